// Where one simple arc of a curve comes within the contact distance of one patch.
#pragma once

#include "geometry/surface/descend.h"
#include "geometry/surface/intersect/pair.h"

// A point of the arc, with its foot on the patch.
typedef struct ArcFoot {
    double t;
    SurfaceFoot foot;
} ArcFoot;

// A stretch of contact, which is a single point at a clean crossing. One place of contact may be
// found in several parts, and more than once.
typedef struct ArcContact {
    ArcFoot ends[2], nearest;
    double length, widest_gap;
    size_t run; // for the caller to number the curve's runs by
} ArcContact;

typedef ARRAY(ArcContact) ArcContacts;

// Appends the contacts, with shares of the arc for their `t`.
MUST_CHECK bool find_arc_contacts(Context *ctx, const Resolution *resolution, Bezier *arc,
                                  const Patch *patch, ArcContacts *contacts);
