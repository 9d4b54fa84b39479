#include "geometry/brep/smooth_face.h"

#include "geometry/base/parallel.h"
#include "geometry/brep/heal.h"
#include "geometry/brep/singular.h"
#include "geometry/planar/clip.h"

// A surface that moves less than this share of its size across a span has stopped there.
#define STANDSTILL 1e-9

// Within one smooth face, the surface's speed along a parameter varies from span to span by at most
// this factor, so that triangles laid out in parameters are not far from their shape in space.
#define SPEED_RANGE 16

typedef ARRAY(SmoothFace) SmoothFaceArray;

static SurfaceJet jet_across(const Surface *surface, Direction direction, double across,
                             double along) {
    SurfaceJet jet = surface_jet(surface, uv_on_isocurve(direction, across, along), 1);
    if (direction) jet.du = jet.dv;
    return jet;
}

// Whether the surface breaks or turns at the start of a span. A single knot can hide a corner too,
// where repeated control points bring the surface to a halt.
static bool is_crease(const Surface *surface, Direction direction, size_t span, Box extent) {
    const Basis *basis = surface_basis(surface, direction),
                *other = surface_basis(surface, direction_other(direction));
    Interval range = basis_span_range(basis, span);
    bool is_joint = basis->knots[span + 1 - basis->degree] == range.low, moves = false;
    double slowest = STANDSTILL * box_diagonal(extent) / interval_width(range);
    for (size_t s = basis_span_from(other, 0); s < other->count;
         s = basis_span_from(other, s + 1)) {
        for (int sample = 1; sample <= 2; sample++) {
            double along = interval_at(basis_span_range(other, s), sample / 3.0);
            SurfaceJet after = jet_across(surface, direction, range.low, along);
            moves = moves || vec3_length(after.du) > slowest;
            if (!is_joint && moves) return false;
            SurfaceJet before =
                jet_across(surface, direction, nextafter(range.low, -INFINITY), along);
            if (vec3_distance(vec3_unit(before.du), vec3_unit(after.du)) > CREASE_ANGLE ||
                vec3_distance(before.point, after.point) > STANDSTILL * box_magnitude(extent))
                return true;
        }
    }
    return !moves;
}

// How fast the surface crosses a span, going by the control points that shape it.
static double span_speed(const Surface *surface, Direction direction, size_t span) {
    const Basis *basis = surface_basis(surface, direction),
                *other = surface_basis(surface, direction_other(direction));
    size_t stride = direction ? 1 : surface->v.count, step = direction ? surface->v.count : 1;
    double fastest = 0;
    for (size_t i = span + 1 - basis->degree; i <= span; i++) {
        double width = basis->knots[i + basis->degree] - basis->knots[i];
        const Control *at = surface->controls + i * stride;
        for (size_t line = 0; line < other->count; line++, at += step)
            fastest = greater(fastest, vec3_distance(at->point, (at - stride)->point) / width);
    }
    return fastest;
}

static bool find_cuts(Context *ctx, const Surface *surface, Direction direction, Box spanned,
                      NumberArray *cuts) {
    const Basis *basis = surface_basis(surface, direction);
    Interval range = uv_range(spanned, direction);
    Box extent = surface_control_box(surface);
    size_t first = basis_find_span(basis, range.low);
    double speed = span_speed(surface, direction, first);
    Interval speeds = {speed, speed};
    for (size_t s = basis_span_from(basis, first + 1);
         s < basis->count && basis->knots[s] < range.high; s = basis_span_from(basis, s + 1)) {
        if (!context_check_time(ctx)) return false;
        speed = span_speed(surface, direction, s);
        speeds = interval_include(speeds, speed);
        if (speeds.high <= SPEED_RANGE * speeds.low && !is_crease(surface, direction, s, extent))
            continue;
        if (!ARRAY_PUSH(ctx, cuts, basis->knots[s])) return false;
        speeds = (Interval){speed, speed};
    }
    return true;
}

// A pole that falls on a cut adds none.
static bool add_pole_cuts(Context *ctx, const Surface *surface, Direction direction, Box spanned,
                          NumberArray *cuts) {
    Interval range = uv_range(spanned, direction);
    size_t before = cuts->count, kept = 0;
    if (!surface_add_poles(ctx, surface, direction, range, cuts)) return false;
    if (cuts->count == before) return true;
    sort_numbers(cuts->items, cuts->count);
    for (size_t i = 0; i < cuts->count; i++)
        if (kept == 0 ||
            cuts->items[i] - cuts->items[kept - 1] > STANDSTILL * interval_width(range))
            cuts->items[kept++] = cuts->items[i];
    cuts->count = kept;
    return true;
}

// A part of a face, and the cuts that still cross it.
typedef struct Part {
    Surface surface;
    BorderArray borders;
    const double *cuts[2];
    size_t cut_counts[2];
} Part;

static bool narrow_part(Context *ctx, Part *part, HalfPlane half) {
    Basis bases[2] = {part->surface.u, part->surface.v}, *basis = &bases[half.axis];
    Interval range = basis_domain(basis);
    *(half.side > 0 ? &range.low : &range.high) = half.value;
    Surface whole = part->surface;
    return borders_clip(ctx, &part->borders, half) &&
           basis_restrict(ctx, basis, range, basis->degree, basis) &&
           surface_in_bases(ctx, &whole, &bases[0], &bases[1], &part->surface);
}

static bool is_parallelogram(const SmoothFace *smooth) {
    const Control *net = smooth->surface.controls;
    if (surface_control_count(&smooth->surface) != 4 || controls_are_rational(net, 4)) return false;
    Vec3 twist =
        vec3_sub(vec3_sub(net[3].point, net[2].point), vec3_sub(net[1].point, net[0].point));
    return vec3_length(twist) <=
           precision_at(smooth->size) + rounding_at(vec3_magnitude(net->point));
}

bool smooth_face_create(Context *ctx, const Surface *surface, const BorderArray *borders,
                        SmoothFace *smooth) {
    *smooth = (SmoothFace){*surface, .size = box_diagonal(surface_control_box(surface))};
    if (!region_from_borders(ctx, borders->items, borders->count, &smooth->region)) return false;
    smooth->box = box_intersection(smooth->region.box, surface_domain_box(surface));
    smooth->is_parallelogram = is_parallelogram(smooth);
    return surface_patches(ctx, surface, &smooth->grid);
}

bool smooth_face_of_face(Context *ctx, const Face *face, SmoothFace *smooth) {
    BorderArray borders;
    return face_borders(ctx, face, &borders) &&
           smooth_face_create(ctx, &face->surface, &borders, smooth);
}

static bool add_smooth(Context *ctx, const Part *part, SmoothFaceArray *smooth_faces) {
    SmoothFace smooth;
    if (!smooth_face_create(ctx, &part->surface, &part->borders, &smooth)) return false;
    smooth.is_unbroken = true;
    Vec3 extent = box_size(smooth.box);
    return extent.x == 0 || extent.y == 0 || ARRAY_PUSH(ctx, smooth_faces, smooth);
}

// Cutting at the middle each time keeps the work near-linear in their number.
static bool add_smooths(Context *ctx, const Part *part, SmoothFaceArray *smooth_faces) {
    Direction direction = part->cut_counts[1] > part->cut_counts[0];
    size_t count = part->cut_counts[direction], middle = count / 2;
    if (part->borders.count == 0) return true;
    if (count == 0) return add_smooth(ctx, part, smooth_faces);

    Part low = *part, high = *part;
    low.cut_counts[direction] = middle;
    high.cuts[direction] += middle + 1;
    high.cut_counts[direction] -= middle + 1;
    double cut = part->cuts[direction][middle];
    return narrow_part(ctx, &low, (HalfPlane){(int)direction, cut, -1}) &&
           add_smooths(ctx, &low, smooth_faces) &&
           narrow_part(ctx, &high, (HalfPlane){(int)direction, cut, 1}) &&
           add_smooths(ctx, &high, smooth_faces);
}

typedef struct Job {
    const FaceList *faces;
    SmoothFaceArray *smooth_faces; // for each face
    double widest_gap;             // for any face that allows less
} Job;

// Loops are healed before the faces' true box is known, so their corners stand in for it.
static bool find_corner_box(Context *ctx, const FaceList *faces, Box *box) {
    *box = box_empty();
    for (const Face *face = faces->items; face < faces->items + faces->count; face++) {
        if (face->loops.count == 0) *box = box_union(*box, surface_control_box(&face->surface));
        for (size_t i = 0; i < face->loops.count; i++) {
            const Loop *loop = &face->loops.items[i];
            for (size_t k = 0; k < loop->count; k += 2) {
                Vec2 uv =
                    surface_inner_uv(&face->surface, vec3_xy(loop->trims[k].curve.controls->point));
                *box = box_include(*box, surface_point(&face->surface, uv));
                if (!context_poll(ctx)) return false;
            }
        }
    }
    return true;
}

static bool divide_face(Context *ctx, void *argument, size_t index) {
    const Job *job = argument;
    Face face = job->faces->items[index];
    face.widest_gap = greater(face.widest_gap, job->widest_gap);
    Part part = {.surface = face.surface};
    if (!face_borders(ctx, &face, &part.borders)) return FAIL_WITHIN(ctx, "/%zu", index);
    Box spanned = box_empty();
    for (size_t i = 0; i < part.borders.count; i++)
        spanned = box_union(spanned, path_box(&part.borders.items[i].path));
    for (Direction direction = DIRECTION_U; direction <= DIRECTION_V; direction++) {
        NumberArray cuts = {0};
        if (!find_cuts(ctx, &face.surface, direction, spanned, &cuts) ||
            !add_pole_cuts(ctx, &face.surface, direction, spanned, &cuts))
            return false;
        part.cuts[direction] = cuts.items;
        part.cut_counts[direction] = cuts.count;
    }
    return add_smooths(ctx, &part, &job->smooth_faces[index]) || FAIL_WITHIN(ctx, "/%zu", index);
}

bool smooth_faces_create(Context *ctx, const FaceList *faces, SmoothFaceList *smooth_faces) {
    Box corners;
    if (!find_corner_box(ctx, faces, &corners)) return false;
    Job job = {faces, NEW_ZEROED(ctx, SmoothFaceArray, faces->count),
               DEFAULT_STITCH_TOLERANCE * box_diagonal(corners)};
    if (!job.smooth_faces || !parallel_for(ctx, faces->count, divide_face, &job)) return false;
    SmoothFaceArray all = {0};
    if (!ARRAY_RESERVE(ctx, &all, faces->count)) return false;
    for (size_t face = 0; face < faces->count; face++) {
        for (size_t i = 0; i < job.smooth_faces[face].count; i++) {
            SmoothFace smooth = job.smooth_faces[face].items[i];
            smooth.source = face;
            smooth.reversed = faces->items[face].reversed;
            if (!ARRAY_PUSH(ctx, &all, smooth)) return false;
        }
    }
    *smooth_faces = (SmoothFaceList){all.count, all.items, faces->count};
    return true;
}
