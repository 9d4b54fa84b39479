// Barber, Dobkin and Huhdanpaa, "The Quickhull algorithm for convex hulls" (1996). Which faces a
// new corner sees is decided exactly, so the hull is convex at every step.
#include "geometry/mesh/convex_hull.h"

#include <string.h>

#include "geometry/base/buckets.h"
#include "geometry/base/pace.h"
#include "geometry/math/predicates.h"
#include "geometry/mesh/half_edge.h"
#include "geometry/mesh/triangle.h"

typedef struct HullFace {
    uint32_t corners[3], twins[3];
    uint32_t outside; // the first of a chain of points above it, which is the highest
    bool is_removed;
    Vec3 normal;     // as long as twice the area, which is also the unit of the next three
    double rounding; // what rounding may add to a height
    double lowest;   // a point counts as outside above this height
    double highest;  // that of `outside`
} HullFace;

// An edge between a face that the new corner sees and one that it does not.
typedef struct HorizonEdge {
    uint32_t from, to, twin;
} HorizonEdge;

typedef struct Quickhull {
    const Vec3 *points;
    size_t count;
    double snap, diagonal;
    uint32_t *next_outside; // for each point
    uint32_t *face_from;    // for each point of the horizon: the new face on its edge from there
    ARRAY(HullFace) faces;
    IndexArray pending, unused, visible, orphans, cone;
    ARRAY(HorizonEdge) horizon;
} Quickhull;

static double face_height(const Quickhull *hull, const HullFace *face, Vec3 point) {
    const Vec3 *points = hull->points;
    return vec3_dot(face->normal, vec3_sub(point, points[face->corners[0]]));
}

static double exact_height(const Quickhull *hull, const HullFace *face, Vec3 point) {
    const Vec3 *points = hull->points;
    return orient3d(points[face->corners[0]], points[face->corners[1]], points[face->corners[2]],
                    point);
}

static bool sees(const Quickhull *hull, const HullFace *face, Vec3 point) {
    double height = face_height(hull, face, point);
    return (fabs(height) > face->rounding ? height : exact_height(hull, face, point)) > 0;
}

static bool add_face(Context *ctx, Quickhull *hull, uint32_t a, uint32_t b, uint32_t c) {
    HullFace face = {{a, b, c}, .outside = NO_INDEX};
    Vec3 ab = vec3_sub(hull->points[b], hull->points[a]);
    Vec3 ac = vec3_sub(hull->points[c], hull->points[a]);
    face.normal = vec3_cross(ab, ac);
    face.rounding = 2 * rounding_at(vec3_magnitude(ab) * vec3_magnitude(ac) * hull->diagonal);
    face.lowest = hull->snap * vec3_length(face.normal);
    uint32_t index = hull->unused.count ? ARRAY_POP(&hull->unused) : (uint32_t)hull->faces.count;
    if (index == hull->faces.count && !ARRAY_PUSH(ctx, &hull->faces, face)) return false;
    hull->faces.items[index] = face;
    return ARRAY_PUSH(ctx, &hull->cone, index);
}

static void link_faces(Quickhull *hull, uint32_t edge, uint32_t twin) {
    hull->faces.items[edge / 3].twins[edge % 3] = twin;
    hull->faces.items[twin / 3].twins[twin % 3] = edge;
}

// Gives the point to the first of the new faces that it is above. Below them all, it is inside.
static void assign_point(Quickhull *hull, uint32_t point) {
    for (size_t i = 0; i < hull->cone.count; i++) {
        HullFace *face = &hull->faces.items[hull->cone.items[i]];
        double height = face_height(hull, face, hull->points[point]);
        if (fabs(height - face->lowest) <= face->rounding)
            height = exact_height(hull, face, hull->points[point]);
        if (height <= face->lowest) continue;
        uint32_t *link =
            height > face->highest ? &face->outside : &hull->next_outside[face->outside];
        face->highest = greater(face->highest, height);
        hull->next_outside[point] = *link;
        *link = point;
        return;
    }
}

static bool assign_orphans(Context *ctx, Quickhull *hull) {
    for (size_t i = 0; i < hull->orphans.count; i++) {
        if (!context_pace(ctx, i)) return false;
        assign_point(hull, hull->orphans.items[i]);
    }
    for (size_t i = 0; i < hull->cone.count; i++)
        if (hull->faces.items[hull->cone.items[i]].outside != NO_INDEX &&
            !ARRAY_PUSH(ctx, &hull->pending, hull->cone.items[i]))
            return false;
    hull->orphans.count = hull->cone.count = 0;
    return true;
}

static bool remove_face(Context *ctx, Quickhull *hull, uint32_t index, uint32_t eye) {
    HullFace *face = &hull->faces.items[index];
    face->is_removed = true;
    for (uint32_t point = face->outside; point != NO_INDEX; point = hull->next_outside[point])
        if (point != eye && !ARRAY_PUSH(ctx, &hull->orphans, point)) return false;
    face->outside = NO_INDEX;
    return ARRAY_PUSH(ctx, &hull->visible, index);
}

static bool remove_visible_faces(Context *ctx, Quickhull *hull, uint32_t first, uint32_t eye) {
    hull->visible.count = hull->horizon.count = 0;
    if (!remove_face(ctx, hull, first, eye)) return false;
    for (size_t i = 0; i < hull->visible.count; i++) {
        const HullFace *face = &hull->faces.items[hull->visible.items[i]];
        for (uint32_t k = 0; k < 3; k++) {
            HorizonEdge edge = {face->corners[k], face->corners[half_edge_next(k)], face->twins[k]};
            const HullFace *other = &hull->faces.items[edge.twin / 3];
            if (other->is_removed) continue;
            if (sees(hull, other, hull->points[eye]) ? !remove_face(ctx, hull, edge.twin / 3, eye)
                                                     : !ARRAY_PUSH(ctx, &hull->horizon, edge))
                return false;
        }
        if (!ARRAY_PUSH(ctx, &hull->unused, hull->visible.items[i])) return false;
    }
    return true;
}

// Covers the horizon with a cone of faces.
static bool add_cone(Context *ctx, Quickhull *hull, uint32_t eye) {
    const HorizonEdge *edges = hull->horizon.items;
    for (size_t i = 0; i < hull->horizon.count; i++) {
        if (!add_face(ctx, hull, edges[i].from, edges[i].to, eye)) return false;
        hull->face_from[edges[i].from] = ARRAY_LAST(&hull->cone);
        link_faces(hull, 3 * ARRAY_LAST(&hull->cone), edges[i].twin);
    }
    for (size_t i = 0; i < hull->horizon.count; i++)
        link_faces(hull, 3 * hull->face_from[edges[i].from] + 1,
                   3 * hull->face_from[edges[i].to] + 2);
    return true;
}

// The point farthest from the space that some corners span along orthonormal axes. That space gains
// an axis toward it, unless it is too near.
static uint32_t farthest_point(const Quickhull *hull, Vec3 origin, Vec3 *axes, size_t rank) {
    uint32_t best = NO_INDEX;
    double largest = square(hull->snap);
    for (uint32_t i = 0; i < hull->count; i++) {
        Vec3 rest = vec3_sub(hull->points[i], origin);
        for (size_t k = 0; k < rank; k++)
            rest = vec3_add_scaled(rest, axes[k], -vec3_dot(rest, axes[k]));
        if (vec3_dot(rest, rest) <= largest) continue;
        largest = vec3_dot(rest, rest);
        best = i;
        axes[rank] = rest;
    }
    for (size_t k = 0; k < rank; k++) // again, for what rounding left of the other axes
        axes[rank] = vec3_add_scaled(axes[rank], axes[k], -vec3_dot(axes[rank], axes[k]));
    axes[rank] = vec3_unit(axes[rank]);
    return best;
}

// Starts with a tetrahedron, if the points span one.
static bool start_hull(Context *ctx, Quickhull *hull) {
    const Vec3 *points = hull->points;
    Vec3 axes[3] = {0};
    uint32_t corners[4] = {farthest_point(hull, points[0], axes, 0)};
    for (size_t k = 0; k < 3 && corners[k] != NO_INDEX; k++)
        corners[k + 1] = farthest_point(hull, points[corners[0]], axes, k);
    for (size_t k = 0; k < 4; k++)
        if (corners[k] == NO_INDEX) return true;
    if (orient3d(points[corners[0]], points[corners[1]], points[corners[2]], points[corners[3]]) >
        0)
        triangle_turn_over(corners);
    if (!add_face(ctx, hull, corners[0], corners[1], corners[2])) return false;
    for (uint32_t k = 0; k < 3; k++)
        if (!ARRAY_PUSH(ctx, &hull->horizon,
                        (HorizonEdge){corners[half_edge_next(k)], corners[k], k}))
            return false;
    if (!add_cone(ctx, hull, corners[3]) || !ARRAY_RESERVE(ctx, &hull->orphans, hull->count))
        return false;
    for (uint32_t i = 0; i < hull->count; i++)
        hull->orphans.items[hull->orphans.count++] = i;
    return assign_orphans(ctx, hull);
}

static bool write_hull(Context *ctx, const Quickhull *hull, Mesh *mesh) {
    size_t count = hull->faces.count - hull->unused.count;
    uint32_t *renamed = hull->face_from;
    memset(renamed, 0xff, hull->count * sizeof *renamed);
    *mesh = (Mesh){.positions = NEW(ctx, Vec3, count / 2 + 2),
                   .indices = NEW(ctx, uint32_t, 3 * count)};
    if (!mesh->positions || !mesh->indices) return false;
    for (size_t i = 0; i < hull->faces.count; i++) {
        const HullFace *face = &hull->faces.items[i];
        if (face->is_removed) continue;
        for (size_t k = 0; k < 3; k++) {
            uint32_t *vertex = &renamed[face->corners[k]];
            if (*vertex == NO_INDEX) {
                *vertex = (uint32_t)mesh->vertex_count++;
                mesh->positions[*vertex] = hull->points[face->corners[k]];
            }
            mesh->indices[3 * mesh->triangle_count + k] = *vertex;
        }
        mesh->triangle_count++;
    }
    return true;
}

// Faces are taken in the order of their making, so that the hull grows evenly all round.
static bool quickhull(Context *ctx, const Vec3 *points, size_t count, Box box, Mesh *mesh) {
    SCRATCH(scratch, ctx);
    Quickhull hull = {points,
                      count,
                      precision_at(box_magnitude(box)),
                      box_diagonal(box),
                      NEW(&scratch, uint32_t, count),
                      NEW(&scratch, uint32_t, count)};
    if (!hull.next_outside || !hull.face_from || (count > 0 && !start_hull(&scratch, &hull)))
        return false;
    for (size_t i = 0; i < hull.pending.count; i++) {
        uint32_t face = hull.pending.items[i], eye = hull.faces.items[face].outside;
        if (eye != NO_INDEX &&
            !(context_poll(ctx) && remove_visible_faces(&scratch, &hull, face, eye) &&
              add_cone(&scratch, &hull, eye) && assign_orphans(&scratch, &hull)))
            return false;
    }
    return write_hull(ctx, &hull, mesh);
}

// Whether a vertex stands out from its neighbours, at which the half-edges that leave it end.
static bool is_corner(const Mesh *mesh, const uint32_t *edges, size_t count, double snap) {
    const Vec3 *points = mesh->positions;
    Vec3 vertex = points[mesh->indices[*edges]], normal = {0};
    for (size_t i = 0; i < count; i++)
        normal = vec3_add(normal, triangle_cross(points, &mesh->indices[edges[i] - edges[i] % 3]));
    normal = vec3_unit(normal);
    Interval depths = interval_empty();
    for (size_t i = 0; i < count; i++) {
        Vec3 neighbor = points[mesh->indices[half_edge_next(edges[i])]];
        depths = interval_include(depths, vec3_dot(normal, vec3_sub(vertex, neighbor)));
    }
    if (depths.low > snap) return true;
    if (interval_magnitude(depths) <= snap) return false;
    for (size_t i = 0; i < count; i++) {
        Vec3 neighbor = points[mesh->indices[half_edge_next(edges[i])]];
        if (fabs(vec3_dot(normal, vec3_sub(vertex, neighbor))) > snap) continue;
        for (size_t k = 0; k < count; k++)
            if (k != i &&
                segment_distance(neighbor, points[mesh->indices[half_edge_next(edges[k])]],
                                 vertex) <= snap)
                return false;
    }
    return true;
}

// A point that was a corner at one time may end up on a face or an edge.
bool mesh_convex_hull(Context *ctx, const Vec3 *points, size_t count, Mesh *hull) {
    SCRATCH(scratch, ctx);
    Box box = box_empty();
    for (size_t i = 0; i < count; i++)
        box = box_include(box, points[i]);
    Buckets leaving;
    Vec3Array corners = {0};
    if (!quickhull(ctx, points, count, box, hull) ||
        !buckets_create(&scratch, hull->indices, 3 * hull->triangle_count, hull->vertex_count,
                        &leaving))
        return false;
    double snap = precision_at(box_magnitude(box)) / ESTIMATE_MARGIN;
    for (size_t i = 0; i < hull->vertex_count; i++)
        if (!context_poll(ctx) ||
            (is_corner(hull, bucket_items(leaving, i), bucket_size(leaving, i), snap) &&
             !ARRAY_PUSH(&scratch, &corners, hull->positions[i])))
            return false;
    return corners.count == hull->vertex_count ||
           quickhull(ctx, corners.items, corners.count, box, hull);
}
