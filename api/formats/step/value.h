// Decodes a STEP file's entities where they stand, as they are asked for.
//
// As with Output, a failure is recorded in the context and checked once: a value that cannot be had
// is absent, and whatever is read from an absent one is absent or zero.
//     double radius = step_length(step_field(circle, 2));
#pragma once

#include <string.h>

#include "api/formats/step/scan.h"

typedef struct StepReader {
    Context *ctx;
    const StepFile *file;
    double length, angle; // of the file's units here: in the scene's, and in radians
    const Affine *motion; // that a replica gives its parent, or NULL
} StepReader;

// An entity, a part of a complex one, or a field or an item of either.
typedef struct Value {
    const StepReader *reader;
    const char *at; // NULL if it is absent
    uint32_t entity;
    uint32_t depth; // the references that were followed to reach it
} Value;

static inline Context *value_context(Value value) {
    return value.reader->ctx;
}

static inline bool value_ok(Value value) {
    return context_ok(value.reader->ctx);
}

// Gives false, with a cause that starts with the entity's number and type.
#define STEP_REFUSE(value, ...) (step_record(value, __VA_ARGS__), failed())
void step_record(Value value, const char *format, ...) PRINTF_LIKE(2, 3);

// Entities

static inline Value step_entity(const StepReader *reader, uint32_t entity) {
    return (Value){reader, reader->file->text + reader->file->entities.items[entity].body, entity};
}

// Whether it is of exactly this type, and so not complex.
static inline bool step_is(Value value, const char *type) {
    return value.at && value.at[strlen(type)] == '(' && memcmp(value.at, type, strlen(type)) == 0;
}

// The same for any of the space-separated types.
bool step_is_any(Value value, const char *types);

static inline bool step_is_complex(Value entity) {
    return entity.at && *entity.at == '(';
}

// The part of a complex entity that is of this type; otherwise absent.
Value step_part(Value entity, const char *type);

// The same, or the entity itself if it is of this type.
static inline Value step_as(Value entity, const char *type) {
    if (step_is_complex(entity)) return step_part(entity, type);
    if (!step_is(entity, type)) entity.at = NULL;
    return entity;
}

Value step_field(Value entity, size_t index);
Value step_follow(Value reference);

static inline Value step_link(Value entity, size_t index) {
    return step_follow(step_field(entity, index));
}

// Lists:  for (Value item = step_first(list); item.at; item = step_next(item)) ...

Value step_first(Value list);
Value step_next(Value item);
size_t step_count(Value list);

// Plain values

// False for "$" and "*".
static inline bool step_given(Value value) {
    return value.at && *value.at != '$' && *value.at != '*';
}

// False only for ".F.".
static inline bool step_flag(Value value) {
    return !value.at || value.at[0] != '.' || value.at[1] != 'F';
}

// It may be typed, as in "LENGTH_MEASURE(1.)".
double step_number(Value value);

static inline double step_length(Value value) {
    return step_number(value) * value.reader->length;
}

// A whole number from `low` to `high`.
size_t step_size(Value value, size_t low, size_t high);

// A list of up to three numbers.
Vec3 step_triple(Value list);

// As UTF-8 in `ctx`; empty if it is no string.
const char *step_string(Context *ctx, Value value);
