// A streaming JSON writer. Each call takes the value's key, which is NULL inside a list and at the
// top. As with Output, failures are recorded in the context and checked once at the end.
#pragma once

#include "api/text/number.h"
#include "api/text/table.h"
#include "geometry/math/box.h"

typedef struct Writer {
    Output output;
    int precision;
    uint64_t open_lists; // a bit for each open container, set for a list; the lowest is innermost
    bool needs_comma;
} Writer;

static inline Writer writer_create(Context *ctx) {
    return (Writer){.output = {ctx}, .precision = SHORTEST};
}

void begin_object(Writer *writer, const char *key);
void begin_list(Writer *writer, const char *key);
void end_container(Writer *writer);

void write_null(Writer *writer, const char *key);
void write_bool(Writer *writer, const char *key, bool value);
void write_size(Writer *writer, const char *key, size_t value);

// Bytes that are not UTF-8 become U+FFFD.
void write_string(Writer *writer, const char *key, const char *value);

// Wherever a number is written, NaN and infinity become null.
void write_number(Writer *writer, const char *key, double value);

// Whatever the request's precision.
void write_exact_number(Writer *writer, const char *key, double value);

// A bound on an error, which the request's precision rounds up so that it stays one.
void write_bound(Writer *writer, const char *key, double value);

void write_numbers(Writer *writer, const char *key, const double *values, size_t count);
void write_indices(Writer *writer, const char *key, const uint32_t *values, size_t count);
void write_point(Writer *writer, const char *key, Vec3 point, size_t dimension);
void write_points(Writer *writer, const char *key, const Vec3 *points, size_t count,
                  size_t dimension);
void write_uvs(Writer *writer, const char *key, const Vec2 *uvs, size_t count);

// {"min", "max"}, or null for an empty box.
void write_box(Writer *writer, const char *key, Box box, size_t dimension);

// A list for each row; one list of all the numbers; and the same, whatever the request's precision.
void write_rows(Writer *writer, const char *key, Table table);
void write_flat(Writer *writer, const char *key, Table table);
void write_exact(Writer *writer, const char *key, Table table);

// A value that is JSON already. Its chunks must live as long as the writer's own.
void write_json(Writer *writer, const char *key, const Output *json);
