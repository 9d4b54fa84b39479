// Files that the command line names.
#pragma once

#include "api/text/output.h"
#include "api/text/unicode.h"

// Reads a file, or standard input if the path is "-". Reading stops once past `limit` bytes.
MUST_CHECK bool file_read(Context *ctx, const char *path, size_t limit, Text *contents);

// Writes a file, or standard output if the path is "-". A regular file appears whole or not at all.
MUST_CHECK bool file_write(Context *ctx, const char *path, const Output *contents);
