// A STEP file (ISO 10303-21) as a table of its entities, none of which is decoded yet.
#pragma once

#include "api/formats/scene.h"
#include "geometry/base/index_map.h"

// Stands for an apostrophe inside a string, so that the next real one ends it.
#define INNER_APOSTROPHE '\1'

// Zeros that follow the text, so that the name of a type or a vector may be read from any place.
#define TEXT_PADDING 64

typedef struct Entity {
    uint32_t start; // of its "#"
    uint32_t body;  // past its "="
} Entity;

typedef struct StepFile {
    // In capitals and without blanks, but for strings; without comments and line ends; terminated.
    const char *text, *end;
    ARRAY(Entity) entities;
    IndexArray line_ends; // where each was, in `text`
    uint32_t *by_number;  // the entities with the numbers that are usual
    size_t usual_numbers;
    IndexMap others;
} StepFile;

MUST_CHECK bool step_scan(Context *ctx, Text text, StepFile *file);

// The entity that a reference such as "#12" names, or NO_INDEX.
uint32_t step_find(const StepFile *file, const char *reference);

FilePlace step_place(const StepFile *file, uint32_t entity);
