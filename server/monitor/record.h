// What the log and the metrics are told of each request.
#pragma once

#include <stdint.h>

#include "api/request.h"

// As nginx has it: the connection closed before there was a reply.
#define STATUS_CLIENT_GONE 499U

#define MAX_ID_LENGTH 64

// Its text is printable ASCII, with no quote or backslash.
typedef struct Record {
    char id[MAX_ID_LENGTH + 1], method[16], path[128];
    const char *client;
    const Route *route; // NULL for anything but geometry
    unsigned status;
    const char *code; // the problem's, or NULL
    size_t bytes_in, bytes_out;
    int64_t started, microseconds;
} Record;

// Starts the clock. The request keeps the id that it came with, which may be NULL, if that is
// plain text; otherwise it gets a new one.
void record_begin(Record *record, const char *method, const char *path, const char *id);

// Brings `microseconds` up to date.
void record_time(Record *record);
