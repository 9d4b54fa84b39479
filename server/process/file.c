#include "server/process/file.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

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

static bool write_stream(FILE *file, const Output *contents) {
    if (!file) return false;
    for (const Chunk *chunk = contents->first; chunk; chunk = chunk->next)
        fwrite(chunk->bytes, 1, chunk->size, file);
    bool ok = fflush(file) == 0 && !ferror(file);
    return (file == stdout || fclose(file) == 0) && ok;
}

// Writes beside the file that the path leads to, and renames.
static bool replace_file(const char *path, const Output *contents) {
    char *target = realpath(path, NULL), *draft = NULL;
    if (asprintf(&draft, "%s.%d.part", target ? target : path, getpid()) < 0) draft = NULL;
    bool ok = draft && write_stream(fopen(draft, "wbxe"), contents) &&
              rename(draft, target ? target : path) == 0;
    int cause = errno;
    if (draft && !ok) unlink(draft);
    free(draft);
    free(target);
    errno = cause;
    return ok;
}

bool file_write(Context *ctx, const char *path, const Output *contents) {
    struct stat status;
    bool is_standard = strcmp(path, "-") == 0;
    bool is_stream = is_standard || (stat(path, &status) == 0 && !S_ISREG(status.st_mode));
    return (is_stream ? write_stream(is_standard ? stdout : fopen(path, "wbe"), contents)
                      : replace_file(path, contents)) ||
           FAIL(ctx, STATUS_INVALID, "cannot write %s: %s", is_standard ? "the reply" : path,
                strerror(errno));
}
