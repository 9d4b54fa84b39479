// Reads a STEP file on one thread, again and again.
//
//     reader FILE SECONDS
//
// Prints the best seconds for finding its entities and for reading it as faces, and the memory
// that the first reading took, with the file itself.
#include <sys/stat.h>

#include "api/formats/step/scan.h"
#include "api/formats/step/step.h"
#include "tests/bench/usage.h"

typedef bool Stage(Context *ctx, Text text);

static bool scan(Context *ctx, Text text) {
    StepFile file;
    return step_scan(ctx, text, &file);
}

static bool read_faces(Context *ctx, Text text) {
    Scene scene = {0};
    return read_step(ctx, text, &(SceneOptions){.unit = 1}, &scene);
}

static bool load(Context *ctx, const char *path, Text *text) {
    struct stat status;
    FILE *file = stat(path, &status) == 0 ? fopen(path, "rb") : NULL;
    if (!file) return FAIL(ctx, STATUS_INVALID, "cannot open %s", path);
    char *bytes = NEW_ZEROED(ctx, char, (size_t)status.st_size + 1);
    if (bytes) *text = (Text){bytes, fread(bytes, 1, (size_t)status.st_size, file)};
    fclose(file);
    return bytes != NULL;
}

// Lowers `best` to the shortest run, of as many as start within `seconds` and at least one.
static bool repeat(Context *ctx, Stage *stage, Text text, double seconds, double *best) {
    double end = wall_seconds() + seconds;
    do {
        SCRATCH(scratch, ctx);
        double start = wall_seconds();
        if (!stage(&scratch, text)) return false;
        *best = lesser(*best, wall_seconds() - start);
    } while (wall_seconds() < end);
    return true;
}

static bool measure(Context *ctx, const char *path, double seconds) {
    double idle = peak_bytes(), scanning = INFINITY, reading = INFINITY;
    Text text;
    if (!load(ctx, path, &text) || !repeat(ctx, read_faces, text, 0, &reading)) return false;
    double bytes = peak_bytes() - idle;
    if (reading < seconds && !repeat(ctx, read_faces, text, seconds - reading, &reading))
        return false;
    if (!repeat(ctx, scan, text, lesser(seconds, reading), &scanning)) return false;
    printf("{\"scanning\":%g,\"reading\":%g,\"bytes\":%g}\n", scanning, reading, bytes);
    return true;
}

int main(int count, char **arguments) {
    Budget budget = {DEFAULT_LIMITS};
    Failure failure = {0};
    Context ctx = context_create(&budget, &failure);
    if (count == 3 && measure(&ctx, arguments[1], strtod(arguments[2], NULL))) return 0;
    fprintf(stderr, "reader: %s\n", failure.status ? failure.detail : "name a file and seconds");
    return 1;
}
