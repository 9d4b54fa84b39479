// Where n leaves all overlap, they cross in n^3 places, nearly all of them buried. Such a crowd of
// one operation's operands is combined beforehand, a few at a time, into one body.
#pragma once

#include "geometry/solid/facet/body.h"

typedef struct Crowd {
    BodyArray bodies; // in the order of their leaves
    bool needs_all;   // their intersection is wanted, and not their union
} Crowd;

typedef ARRAY(Crowd) CrowdArray;

// Moves the bodies that are crowded out of the list.
MUST_CHECK bool find_crowds(Context *ctx, const Model *model, BodyArray *bodies,
                            CrowdArray *crowds);
