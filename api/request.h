// What a route's handler is given, and the few things that many handlers ask of it.
#pragma once

#include "api/read/point.h"
#include "api/write/writer.h"

typedef enum Format {
    FORMAT_JSON,
    FORMAT_SVG,
    FORMAT_CSV,
    FORMAT_DXF,
    FORMAT_OBJ,
    FORMAT_STL,
    FORMAT_GLB,
    FORMAT_STEP
} Format;

// Sets of formats, besides JSON.
#define LINE_FORMATS (1U << FORMAT_SVG | 1U << FORMAT_CSV)
#define OUTLINE_FORMATS (1U << FORMAT_SVG | 1U << FORMAT_DXF)
#define MESH_FORMATS (1U << FORMAT_OBJ | 1U << FORMAT_STL | 1U << FORMAT_GLB)
#define BREP_FORMATS (1U << FORMAT_STEP)

// What a reply to a model's file holds, for a reader who will not parse it.
typedef struct Summary {
    size_t parts, instances, triangles; // a part's triangles count once
    size_t open_parts, skipped;
} Summary;

typedef struct Request {
    Context *ctx; // released once the reply is written
    Node body;    // an object with no fields but its route's
    Format format;
    bool normalized;
    Summary summary;
    Writer *reply; // for JSON, inside the reply's object; otherwise still empty
} Request;

// Reads the body, calls the kernel and writes the reply's fields.
typedef bool Handler(Request *request);

typedef struct Route {
    const char *path;
    Handler *handle;
    // Both are space-separated. Options are the numbers, flags and keywords that the query string
    // may give too. No field of one letter is among them, since "?t=" is a common cache buster.
    const char *fields;
    char options[128];
    unsigned formats;
    bool takes_file; // as its whole body, if it likes
} Route;

static inline Domain request_domain(const Request *request, Interval range) {
    return (Domain){range, request->normalized};
}
