// Where n leaves all overlap, they cross in n^3 places, nearly all of them buried. Such a group of
// one operation's operands is combined beforehand, a few at a time, into one body.
#pragma once

#include "geometry/solid/facet/body.h"

typedef struct BodyGroup {
    BodyArray bodies; // in the order of their leaves
    bool needs_all;   // their intersection is wanted, and not their union
} BodyGroup;

typedef ARRAY(BodyGroup) BodyGroupArray;

// Moves the bodies that are crowded out of the list.
MUST_CHECK bool find_groups(Context *ctx, const Model *model, BodyArray *bodies,
                            BodyGroupArray *groups);
