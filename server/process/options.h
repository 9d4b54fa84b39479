// The settings, from flags, the environment and defaults, in that order.
#pragma once

#include <stdio.h>

#include "api/body/body.h"
#include "api/read/query.h"

typedef enum LogLevel {
    LOG_ALL,
    LOG_ERRORS,
    LOG_NONE
} LogLevel;

typedef enum Compression {
    COMPRESS_AUTO, // unless the client is on loopback
    COMPRESS_ALWAYS,
    COMPRESS_NEVER
} Compression;

typedef enum Command {
    COMMAND_SERVE,
    COMMAND_CALL,
    COMMAND_CONVERT,
    COMMAND_HEALTH,
    COMMAND_HELP,
    COMMAND_VERSION
} Command;

typedef ARRAY(Parameter) Parameters;

typedef struct Options {
    Command command;
    const char *route, *file; // for COMMAND_CALL; the file may be NULL
    const char *output;       // for COMMAND_CONVERT, which has a `file` too
    Parameters parameters;    // its flags that are the route's options

    const char *host;
    size_t port;
    size_t workers, queue;
    Limits limits;
    BodyLimits body_limits;
    size_t max_buffered, max_connections;
    size_t timeout_ms, client_timeout_ms, drain_ms;
    const char *cors_origin;
    const char *api_key_file; // or NULL
    LogLevel log;
    Compression compress;
} Options;

// `words` is the command line after the program's name, and ends with NULL.
MUST_CHECK bool options_read(Context *ctx, char *const *words, Options *options);

void options_print_help(FILE *file);
