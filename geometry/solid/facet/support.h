// The exact surfaces behind facets.
#pragma once

#include "geometry/solid/facet/model.h"

typedef enum CarrierKind {
    CARRIER_PLANE,
    CARRIER_EXTRUDED, // a section moved along the leaf's z axis
    CARRIER_TURNED,   // a section turned about it
    CARRIER_FREEFORM,
} CarrierKind;

// Part of one smooth face. All but a plane are in the leaf's own space.
typedef struct Carrier {
    CarrierKind kind;
    StretchKind section;
    uint32_t leaf;
    uint32_t face; // the first carrier of the same face
    double sign;   // -1 if the leaf lies on the right of the section, or in front of the surface
    union {
        struct {
            Vec3 point, normal;
        } plane;
        struct {
            Vec2 point, direction;
        } line;
        struct {
            Vec2 center;
            double radius;
            uint32_t ring; // of an extruded one
        } circle;          // counter-clockwise
        struct {
            const Curve *curve;
            double t; // near the carrier
        } curve;
        struct {
            const Surface *surface;
            Vec2 uv; // near the carrier
        } freeform;
    };
} Carrier;

typedef struct Tangent {
    Vec3 normal;     // out of the whole solid, where the carrier is on its boundary
    double height;   // of the point above the tangent plane
    bool is_pointed; // the normal depends on the way there, as at the tip of a cone
} Tangent;

// The tangent plane at the foot of a point that is near the carrier.
Tangent carrier_tangent(const Model *model, const Carrier *carrier, Vec3 point);

// The foot itself.
Vec3 carrier_foot(const Model *model, const Carrier *carrier, Vec3 point);

// Tangent.is_pointed, found quickly, for a carrier that is not free-form.
bool carrier_is_pointed(const Model *model, const Carrier *carrier, Vec3 point);
