// One line of JSON for each request. A thread of its own writes them in batches, so a slow reader
// of the log never holds up a request: lines that find no room are dropped, and counted.
#pragma once

#include "server/monitor/record.h"

typedef struct Log Log;

// Logs to a file descriptor. NULL if the system refuses.
Log *log_create(int file);

// Writes what is left, for as long as the reader keeps taking it.
void log_destroy(Log *log);

void log_request(Log *log, const Record *record);

size_t log_dropped_lines(Log *log);
