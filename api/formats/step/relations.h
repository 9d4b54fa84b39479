// The relations between a STEP file's products and representations, turned round: the file points
// from a relation to its two ends, and the reader must go from one end to the other.
#pragma once

#include "api/formats/step/style.h"

typedef enum RelationKind {
    RELATION_SHAPE,      // from a product or an occurrence to a representation of it
    RELATION_OWNER,      // and back
    RELATION_ASPECT,     // from a product to a representation of a part of it
    RELATION_SAME_SPACE, // between two representations, both ways
    RELATION_OCCURRENCE, // from an assembly to a NEXT_ASSEMBLY_USAGE_OCCURRENCE in it
    RELATION_PLACEMENT,  // from that to the relationship that places it
    RELATION_PLACES,     // and back
    RELATION_INSERT,     // from a representation to a relationship that may place another in it
    RELATION_DOCUMENT,   // from a product to a DOCUMENT_FILE
} RelationKind;

typedef struct StepRelation {
    uint32_t to, through;
    uint32_t next, last; // from the same entity and of the same kind; the first knows the last
} StepRelation;

typedef struct Relations {
    IndexMap firsts;
    ARRAY(StepRelation) items;
    IndexArray products, representations, solids; // all there are
    Styles styles;
} Relations;

MUST_CHECK bool relations_find(const StepReader *reader, Relations *relations);

// In the order of the file. Both give NULL at the end.
const StepRelation *relations_first(const Relations *relations, uint32_t from, RelationKind kind);
const StepRelation *relations_next(const Relations *relations, const StepRelation *relation);

// The fields of a REPRESENTATION_RELATIONSHIP, whether or not it is complex.
Value step_relationship(Value entity);

// Its transformation, which is absent if it has none.
Value step_transformation(Value relationship);
