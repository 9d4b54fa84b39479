#include "server/process/file.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "geometry/base/array.h"

#define READ_SIZE ((size_t)64 << 10)

static bool read_stream(Context *ctx, FILE *file, size_t limit, Text *contents) {
    ARRAY(char) bytes = {0};
    do {
        if (!ARRAY_RESERVE(ctx, &bytes, READ_SIZE)) return false;
        bytes.count += fread(bytes.items + bytes.count, 1, READ_SIZE, file);
    } while (bytes.count <= limit && !feof(file) && !ferror(file));
    *contents = (Text){bytes.items, bytes.count};
    return !ferror(file);
}

bool file_read(Context *ctx, const char *path, size_t limit, Text *contents) {
    FILE *file = strcmp(path, "-") == 0 ? stdin : fopen(path, "rbe");
    bool ok = (file && read_stream(ctx, file, limit, contents)) ||
              FAIL(ctx, STATUS_INVALID, "cannot read %s: %s", path, strerror(errno));
    if (file && file != stdin) fclose(file);
    return ok;
}
