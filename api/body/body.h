// From the bytes that were sent to a request's JSON and its files. What they are is told from the
// bytes themselves, never from a header.
#pragma once

#include "api/body/form.h"

// Both count unpacked bytes.
typedef struct BodyLimits {
    size_t json, file;
} BodyLimits;

#define DEFAULT_BODY_LIMITS ((BodyLimits){.json = (size_t)32 << 20, .file = (size_t)256 << 20})

// The bound on a whole body, before anything is known of its parts.
static inline size_t body_limit(BodyLimits limits, bool holds_files) {
    return limits.json + (holds_files ? limits.file : 0);
}

// Records that a whole body is over that bound, and gives false.
bool refuse_large_body(Context *ctx, BodyLimits limits, bool holds_files);

// The same for one file.
bool refuse_large_file(Context *ctx, size_t limit);

typedef struct Body {
    Text json;
    FormParts fields; // the parts of a form that give options
    FormParts files;  // the other parts of a form, unpacked
} Body;

// In a form, the JSON is the part named "request", or else the only part that opens as an object.
MUST_CHECK bool body_read(Context *ctx, Text bytes, BodyLimits limits, bool holds_files,
                          Body *body);

// For a route that takes a file, which may be the whole body. The JSON is then an empty object.
// A form's parts that are named as one of the space-separated `options` are not files.
MUST_CHECK bool body_read_file(Context *ctx, Text bytes, BodyLimits limits, const char *options,
                               Body *body);
