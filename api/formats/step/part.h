// STEP's solids and shells as the parts of a scene.
#pragma once

#include "api/formats/step/style.h"

// Where a part is in the file.
typedef struct PartSource {
    StepReader reader; // with its representation's units
    uint32_t entity;
    const char *name;
    double uncertainty;
    Color color; // that it inherits
} PartSource;

typedef ARRAY(PartSource) PartSources;

typedef enum PartKind {
    PART_NONE, // a curve, a point, an annotation or the like
    PART_FACES,
    PART_SHELLS, // a list of shells, each of which is a part
    PART_TESSELLATED,
    PART_UNREAD, // a solid of a kind that is not read
} PartKind;

PartKind step_part_kind(Value item);

// Makes a part of the scene from each source. One that has nothing left has no faces and no groups.
MUST_CHECK bool step_build_parts(Context *ctx, const PartSources *sources, const Styles *styles,
                                 const SceneOptions *options, Scene *scene);

// An AP242 tessellated solid, shell or surface set, with a group for each of its faces. The part is
// made in `ctx`.
MUST_CHECK bool step_tessellated_part(Context *ctx, Value entity, const Styles *styles, Color color,
                                      ScenePart *part);
