// Runs the real binary, which the SPLINED variable names.
#pragma once

#include <sys/types.h>

#include "tests/support/check.h"

// A NULL-terminated list of strings, for arguments and headers.
#define LIST(...) ((const char *const[]){__VA_ARGS__, NULL})

typedef struct Process {
    pid_t id;
    int output, errors; // files that collect its standard output and error
    unsigned port;      // of a server
} Process;

// `input` is all of its standard input.
Process process_start(const char *const *arguments, const char *input);

// Waits for the end, and gives the exit status, or 128 plus the signal that ended it.
int process_wait(Process *process);

// What the process has written so far to one of its two files.
const char *process_text(int file);

// Starts a server on a free loopback port, and waits until it listens. `options` may be NULL.
Process server_start(const char *const *options);

// Sends SIGTERM. Fails the test unless the server exits with 0, as it does not after a leak.
void server_stop(Process *server);

// The path of a file with these contents, which processes started afterwards can open.
const char *temporary_file(const char *contents);

// Memory that lasts until the test program ends.
void *keep(void *allocation);

// printf into such memory.
const char *text(const char *format, ...) PRINTF_LIKE(1, 2);

void sleep_milliseconds(long duration);

// Waits for something that another process brings about. The limit is far beyond any need.
#define expect_soon(condition)                                                                     \
    for (int64_t give_up = clock_milliseconds() + 60000; !(condition); sleep_milliseconds(5))      \
    expect(clock_milliseconds() < give_up, "%s never came true", #condition)

// A size from the process's /proc status, such as "VmRSS", in MiB.
double process_memory(const Process *process, const char *name);
