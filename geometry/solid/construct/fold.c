// A swept tube winds round each point as often as the profile passes it forward, less how often it
// does backward. What the profile covers is therefore the tube, united with the wedges that it
// sweeps backward from one station to the next.
#include "geometry/solid/construct/fold.h"

#include <string.h>

#include "geometry/curve/flatten.h"
#include "geometry/mesh/convex_hull.h"
#include "geometry/mesh/edges.h"
#include "geometry/mesh/polygon_mesh.h"
#include "geometry/mesh/polytope.h"
#include "geometry/solid/construct/operands.h"
#include "geometry/solid/extract/extract.h"

// A point that moves slower than this share of the fastest counts as stopped. It covers the error
// of the profile's points, which are within the next share of its size, and of the samples of a
// piece.
#define STOPPED 0.01
#define ROUGH_PROFILE 1e-3
#define STEPS_PER_PIECE 8
#define MOST_HALVINGS 24 // of a piece: more steps than a mesh may have triangles

// A profile as triangles, which face down, and their outline.
typedef struct Tube {
    Mesh cap;
    DirectedEdgeArray outline; // counter-clockwise
    Vec3Array rim;             // where those edges start
    ARRAY(Affine) stations;
} Tube;

// Its height at a point of the plane is how far that advances from one map to the next.
static Plane advance_between(const Affine *from, const Affine *to) {
    Vec3 ahead = vec3_unit(vec3_cross(vec3_add(from->x, to->x), vec3_add(from->y, to->y)));
    return (Plane){
        {vec3_dot(ahead, vec3_sub(to->x, from->x)), vec3_dot(ahead, vec3_sub(to->y, from->y))},
        vec3_dot(ahead, vec3_sub(from->origin, to->origin))};
}

static bool piece_folds(const MotionPiece *piece, const CurveRun *run) {
    Affine to = piece->controls[0];
    for (int i = 1; i <= STEPS_PER_PIECE; i++) {
        Affine from = to;
        to = motion_piece_at(piece, (double)i / STEPS_PER_PIECE);
        Plane advance = advance_between(&from, &to);
        Interval range = points_range(run->points, run->count, advance.normal);
        if (range.low - advance.offset < STOPPED * (range.high - advance.offset)) return true;
    }
    return false;
}

bool motion_folds(Context *ctx, const Profile *profile, const Motion *motion, bool *folds) {
    SCRATCH(scratch, ctx);
    *folds = false;
    for (size_t i = 0; i < profile->count; i++) {
        Flattening loop;
        if (!curve_flatten(&scratch, &profile->loops[i],
                           ROUGH_PROFILE * box_diagonal(motion->reach), &loop))
            return false;
        for (size_t k = 0; !*folds && k < motion->pieces.count; k++) {
            *folds = piece_folds(&motion->pieces.items[k], loop.runs);
            if (!context_poll(ctx)) return false;
        }
    }
    return true;
}

// The cap is the bottom of an extrusion's mesh.
static bool flatten_profile(Context *ctx, const Profile *profile, double deflection, Tube *tube) {
    Solid prism = {SOLID_EXTRUDE, affine_identity(),
                   .extrude = {*profile, box_diagonal(profile_box(profile))}};
    Mesh *cap = &tube->cap;
    MeshEdges edges;
    if (!operand_mesh(ctx, &prism, deflection, cap)) return false;
    size_t count = 0;
    for (size_t i = 0; i < cap->triangle_count; i++) {
        if (triangle_box(cap->positions, &cap->indices[3 * i]).max.z > 0) continue;
        memmove(&cap->indices[3 * count++], &cap->indices[3 * i], 3 * sizeof *cap->indices);
    }
    cap->triangle_count = count;
    if (!mesh_edges(ctx, cap->indices, count, cap->vertex_count, &edges)) return false;
    for (size_t i = 0; i < edges.count; i++) {
        uint32_t use = *bucket_items(edges.uses, i);
        DirectedEdge edge = {cap->indices[half_edge_next(use)], cap->indices[use]};
        if (bucket_size(edges.uses, i) == 1 &&
            !(ARRAY_PUSH(ctx, &tube->outline, edge) &&
              ARRAY_PUSH(ctx, &tube->rim, cap->positions[edge.from])))
            return false;
    }
    return true;
}

// How far the facets of one step lie from the motion: by the deflection of its chords, and by the
// warp of its quadrilaterals.
static double step_deflection(const Tube *tube, const Affine maps[3]) {
    double deflection = 0;
    for (size_t i = 0; i < tube->outline.count; i++) {
        Vec3 point = tube->rim.items[i];
        Vec3 side = vec3_sub(tube->cap.positions[tube->outline.items[i].to], point);
        Vec3 from = affine_point(&maps[0], point), to = affine_point(&maps[2], point);
        Vec3 before = affine_vector(&maps[0], side), after = affine_vector(&maps[2], side);
        Vec3 normal = vec3_unit(vec3_cross(vec3_add(before, after), vec3_sub(to, from)));
        deflection = greater(deflection, segment_distance(from, to, affine_point(&maps[1], point)) +
                                             fabs(vec3_dot(normal, vec3_sub(after, before))) / 4);
    }
    return deflection;
}

static bool add_stations(Context *ctx, Tube *tube, const MotionPiece *piece, Interval range,
                         double deflection, int halvings) {
    double middle = interval_at(range, 0.5);
    Affine maps[] = {ARRAY_LAST(&tube->stations), motion_piece_at(piece, middle),
                     range.high == 1 ? piece->controls[piece->degree]
                                     : motion_piece_at(piece, range.high)};
    bool may_inflect = halvings == 0 && piece->degree > 1;
    if (halvings == MOST_HALVINGS || (!may_inflect && step_deflection(tube, maps) <= deflection))
        return context_poll(ctx) &&
               context_allow_triangles(ctx, 2 * (double)tube->stations.count *
                                                (double)tube->outline.count) &&
               ARRAY_PUSH(ctx, &tube->stations, maps[2]);
    return add_stations(ctx, tube, piece, (Interval){range.low, middle}, deflection,
                        halvings + 1) &&
           add_stations(ctx, tube, piece, (Interval){middle, range.high}, deflection, halvings + 1);
}

static bool add_corners(Context *ctx, IndexArray *indices, size_t a, size_t b, size_t c) {
    return ARRAY_PUSH(ctx, indices, (uint32_t)a) && ARRAY_PUSH(ctx, indices, (uint32_t)b) &&
           ARRAY_PUSH(ctx, indices, (uint32_t)c);
}

static bool tube_mesh(Context *ctx, const Tube *tube, bool is_closed, Mesh *mesh) {
    size_t width = tube->cap.vertex_count, count = tube->stations.count * width,
           last = count - width;
    Vec3 *points = NEW(ctx, Vec3, count);
    IndexArray indices = {0};
    if (!points) return false;
    for (size_t i = 0; i < count; i++)
        points[i] = affine_point(&tube->stations.items[i / width], tube->cap.positions[i % width]);
    for (size_t row = 0; row < last; row += width)
        for (size_t i = 0; i < tube->outline.count; i++) {
            size_t a = row + tube->outline.items[i].from, b = row + tube->outline.items[i].to;
            if (!context_poll(ctx) || !add_corners(ctx, &indices, a, b, b + width) ||
                !add_corners(ctx, &indices, a, b + width, a + width))
                return false;
        }
    for (size_t i = 0; !is_closed && i < tube->cap.triangle_count; i++) {
        const uint32_t *at = &tube->cap.indices[3 * i];
        if (!add_corners(ctx, &indices, at[0], at[1], at[2]) ||
            !add_corners(ctx, &indices, last + at[2], last + at[1], last + at[0]))
            return false;
    }
    *mesh = (Mesh){count, indices.count / 3, .positions = points, .indices = indices.items};
    return true;
}

// Adds what some edges, which outline a convex part of the profile, sweep backward in one step.
static bool add_wedge(Context *ctx, const Tube *tube, const DirectedEdge *edges, size_t count,
                      const Affine maps[2], SolidArray *parts) {
    SCRATCH(scratch, ctx);
    Plane advance = advance_between(&maps[0], &maps[1]);
    Vec3Array points = {0};
    for (size_t i = 0; i < count; i++) {
        Vec3 side[] = {tube->cap.positions[edges[i].from], tube->cap.positions[edges[i].to]},
             kept[4];
        for (size_t k = 2 * polygon_below(side, 2, advance, kept); k-- > 0;)
            if (!ARRAY_PUSH(&scratch, &points, affine_point(&maps[k % 2], kept[k / 2])))
                return false;
    }
    Solid wedge = {SOLID_MESH, affine_identity()};
    return points.count == 0 || (mesh_convex_hull(ctx, points.items, points.count, &wedge.mesh) &&
                                 ARRAY_PUSH(ctx, parts, wedge));
}

static bool is_convex(const Tube *tube) {
    for (size_t i = 0; i < tube->outline.count; i++) {
        Vec3 side = vec3_sub(tube->cap.positions[tube->outline.items[i].to], tube->rim.items[i]);
        Vec3 outward = vec3_unit((Vec3){side.y, -side.x, 0});
        Interval range = points_range(tube->rim.items, tube->rim.count, outward);
        if (range.high - vec3_dot(outward, tube->rim.items[i]) >
            precision_at(interval_magnitude(range)))
            return false;
    }
    return true;
}

static bool add_wedges(Context *ctx, const Tube *tube, SolidArray *parts) {
    bool is_whole = is_convex(tube);
    for (const Affine *maps = tube->stations.items; maps < &ARRAY_LAST(&tube->stations); maps++) {
        if (is_whole &&
            !add_wedge(ctx, tube, tube->outline.items, tube->outline.count, maps, parts))
            return false;
        for (size_t i = 0; !is_whole && i < tube->cap.triangle_count; i++) {
            const uint32_t *at = &tube->cap.indices[3 * i];
            DirectedEdge sides[] = {{at[0], at[1]}, {at[1], at[2]}, {at[2], at[0]}};
            if (!context_poll(ctx) || !add_wedge(ctx, tube, sides, 3, maps, parts)) return false;
        }
    }
    return true;
}

// The profile and the steps each get half of the deflection.
bool mesh_of_motion(Context *ctx, const Profile *profile, const Motion *motion, double deflection,
                    Mesh *mesh) {
    SCRATCH(scratch, ctx);
    const MotionPiece *pieces = motion->pieces.items;
    double scale = 0;
    for (const MotionPiece *piece = pieces; piece < pieces + motion->pieces.count; piece++)
        scale = greater(scale, greater(affine_max_scale(piece->controls),
                                       affine_max_scale(&piece->controls[piece->degree])));
    Tube tube = {0};
    if (!flatten_profile(&scratch, profile, deflection / 2 / scale, &tube) ||
        !ARRAY_PUSH(&scratch, &tube.stations, pieces->controls[0]))
        return false;
    for (size_t i = 0; i < motion->pieces.count; i++)
        if (!add_stations(&scratch, &tube, &pieces[i], (Interval){0, 1}, deflection / 2, 0))
            return false;
    SolidArray parts = {0};
    Solid whole = {SOLID_MESH, affine_identity()};
    if (!tube_mesh(&scratch, &tube, motion->is_closed, &whole.mesh) ||
        !ARRAY_PUSH(&scratch, &parts, whole) || !add_wedges(&scratch, &tube, &parts))
        return false;
    whole = (Solid){SOLID_UNION, affine_identity(), .children = {parts.count, parts.items}};
    return solid_mesh(ctx, &whole, deflection, MESH_WELDED, mesh);
}
