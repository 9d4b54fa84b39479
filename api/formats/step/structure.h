// A STEP file's products, each described once with the parts and the other products that it holds.
#pragma once

#include "api/formats/step/part.h"
#include "api/formats/step/relations.h"

// A part, or a use of another definition.
typedef struct Member {
    const char *name;
    uint32_t part, definition; // one is NO_INDEX
    Affine placement;
    Color color; // of this use alone
} Member;

// A product, or a representation that belongs to none.
typedef struct Definition {
    const char *name;
    ARRAY(Member) members;
    bool is_used; // by another
    bool is_open; // its members are being read
} Definition;

typedef struct Structure {
    ARRAY(Definition) definitions; // each comes after those that it uses, in `order`
    IndexArray order;
    PartSources parts;
} Structure;

// Names are made in `ctx`, and all else in the reader's context. Sets the scene's uncertainty, and
// omits the products that are in other files.
MUST_CHECK bool structure_read(Context *ctx, const StepReader *reader, const Relations *relations,
                               const SceneOptions *options, Scene *scene, Structure *structure);
