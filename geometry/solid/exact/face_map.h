// The triangles of a solid's mesh, gathered into connected faces of one surface each.
#pragma once

#include "geometry/brep/curve_on_surface.h"
#include "geometry/solid/boolean/mend.h"
#include "geometry/solid/exact/face_geometry.h"

// The distances by which exact faces are found, from the largest down.
typedef struct Distances {
    double reach;     // a point of the mesh may lie so far from where tangent surfaces meet
    double tolerance; // the user's
    double accuracy;  // that curves aim at: the tolerance, or the default if that is finer
    double precision; // surfaces that come this near touch
    double snap;      // and these coincide
} Distances;

typedef struct MeshFace {
    FaceGeometry geometry;
    uint32_t triangle; // the first
    uint32_t leaf;     // the first that it lies on
    Box box;
    double area, perimeter;
} MeshFace;

// The borders of one of a shell's smooth faces, in its leaf's own space.
typedef struct ShellBorders {
    size_t count;
    CurveOnSurface *items;
} ShellBorders;

typedef struct FaceMap {
    const Model *model;
    const BoundaryMesh *boundary;
    Distances distances;
    const uint32_t *primitives; // of each leaf
    ARRAY(MeshFace) faces;
    uint32_t *of_triangle;
    ARRAY(ShellBorders) shell_borders;
    IndexMap shell_indices; // among those, by the address of the smooth face's surface
} FaceMap;

// The map comes with its first four fields.
MUST_CHECK bool face_map_fill(Context *ctx, FaceMap *map);

// Whether the exact solid has an edge along a half-edge: between two faces, or where the ends of
// one spline meet at an angle.
bool face_map_is_border(const FaceMap *map, uint32_t half_edge);
// Whether the faces of two triangles lie on one surface.
bool face_map_coincide(const FaceMap *map, uint32_t first, uint32_t second);

static inline const FaceGeometry *face_map_geometry(const FaceMap *map, uint32_t triangle) {
    return &map->faces.items[map->of_triangle[triangle]].geometry;
}

static inline bool face_map_is_flat(const FaceMap *map, uint32_t triangle) {
    return face_map_geometry(map, triangle)->surface.kind == SURFACE_PLANE;
}

// The tangent plane of a triangle's face, for a point near the triangle.
static inline Tangent face_map_tangent(const FaceMap *map, uint32_t triangle, Vec3 point) {
    return face_geometry_tangent(map->model, face_map_geometry(map, triangle),
                                 map->boundary->supports[triangle], point);
}

// Fails as not converged: where the triangles' primitives meet near the point, `what` is wrong.
MUST_CHECK bool face_map_refuse(Context *ctx, const FaceMap *map, const uint32_t *triangles,
                                size_t count, Vec3 point, const char *what);
// The same for a gap that is wider than the tolerance.
MUST_CHECK bool face_map_refuse_gap(Context *ctx, const FaceMap *map, const uint32_t *triangles,
                                    size_t count, Vec3 point, double gap);
