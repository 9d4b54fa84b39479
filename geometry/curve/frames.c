// A rotation-minimising frame is carried along the tangent's path on the unit sphere without
// turning: Bishop, "There is more than one way to frame a curve" (1975). Carrying it along a great
// circle instead is one rotation, and by the Gauss-Bonnet theorem errs by the area between the two
// paths.
#include "geometry/curve/frames.h"

#include "geometry/base/parallel.h"
#include "geometry/base/search.h"
#include "geometry/curve/local_properties.h"

#define FRAMES_PER_TASK 256
#define ARCS_PER_TASK 64

// A path on the sphere counts as a parabola once its triangle is this small.
#define SMALL_TRIANGLE 1e-6
#define FEWEST_HALVINGS 2 // so that a symmetric arc cannot pass for a straight one
#define MOST_HALVINGS 40  // down to the model's precision

typedef struct Framing {
    const Curve *curve;
    bool minimal;
    FrameTable table; // has marks only for minimal frames
    const double *t;
    Frame *frames;
} Framing;

// The unit vector nearest to `normal` at right angles to the tangent.
static Vec3 square_to(Vec3 tangent, Vec3 normal) {
    Vec3 across = vec3_cross(vec3_cross(tangent, normal), tangent);
    return vec3_length(across) > 0.5 ? vec3_unit(across) : vec3_perpendicular(tangent);
}

// Rotates a normal as the shortest way takes one tangent to another, then about the new one. Where
// the tangent turns right round, the normal stays.
static Vec3 carry(Vec3 normal, Vec3 from, Vec3 to, double twist) {
    Vec3 sum = vec3_add(from, to);
    double squared = vec3_dot(sum, sum);
    if (squared > MODEL_PRECISION)
        normal = vec3_add_scaled(normal, sum, -2 * vec3_dot(normal, sum) / squared);
    normal = square_to(to, normal);
    return vec3_add_scaled(vec3_scale(normal, cos(twist)), vec3_cross(to, normal), sin(twist));
}

// The area between the tangents' path over `range` and the great circle from `from` to `to`.
// Triangles have the area of Van Oosterom and Strackee (1983), and the last ones Archimedes' 4/3.
static double twist_between(const Bezier *piece, Interval range, Vec3 from, Vec3 to, int halvings) {
    double middle = interval_at(range, 0.5);
    Vec3 between = vec3_unit(bezier_jet(piece, middle).velocity);
    double volume = vec3_dot(between, vec3_cross(vec3_sub(to, between), vec3_sub(from, between)));
    double area =
        2 * atan(volume / (1 + vec3_dot(from, to) + vec3_dot(between, vec3_add(from, to))));
    if (halvings == MOST_HALVINGS || (halvings >= FEWEST_HALVINGS && fabs(area) < SMALL_TRIANGLE))
        return area * 4 / 3;
    return area + twist_between(piece, (Interval){range.low, middle}, from, between, halvings + 1) +
           twist_between(piece, (Interval){middle, range.high}, between, to, halvings + 1);
}

static bool survey_range(Context *ctx, void *job, size_t begin, size_t end) {
    const Framing *framing = job;
    const SimpleArcs *arcs = &framing->table.lengths.arcs;
    for (size_t i = begin; i < end; i++) {
        if (!context_poll(ctx)) return false;
        Bezier piece;
        simple_arc_local_piece(arcs, i, &piece);
        double rounding = curve_span_rounding(framing->curve, arcs->items[i].span);
        ArcFrame start = {bezier_start_direction(&piece, rounding),
                          bezier_end_direction(&piece, rounding)};
        if (vec3_magnitude(start.leaving) == 0 || vec3_magnitude(start.arriving) == 0)
            start.leaving = start.arriving = (Vec3){1, 0, 0};
        else if (framing->minimal && piece.degree > 2)
            start.twist = twist_between(&piece, piece.range, start.leaving, start.arriving, 0);
        framing->table.arcs[i] = start;
        framing->table.starts[i] = simple_arc_parameter(arcs, i, 0);
    }
    return true;
}

// Starts from the Frenet normal.
static bool carry_normals(Context *ctx, Framing *framing) {
    const SimpleArcs *arcs = &framing->table.lengths.arcs;
    ArcFrame *arc_frames = framing->table.arcs;
    Vec3 tangent = arc_frames[0].leaving;
    Vec3 first = square_to(
        tangent, curve_bend(framing->curve, arcs->items[0].span, framing->table.starts[0]).normal);
    Vec3 normal = first;
    for (size_t i = 0; i < arcs->count; i++) {
        if (!context_poll(ctx)) return false;
        arc_frames[i].normal = carry(normal, tangent, arc_frames[i].leaving, 0);
        tangent = arc_frames[i].arriving;
        normal = carry(arc_frames[i].normal, arc_frames[i].leaving, tangent, arc_frames[i].twist);
    }
    if (arcs->run_count > 1 || !arcs->runs[0].closed ||
        arc_length_length(&framing->table.lengths) == 0)
        return true;
    normal = carry(normal, tangent, arc_frames[0].leaving, 0);
    double missing =
        atan2(vec3_dot(vec3_cross(normal, first), arc_frames[0].leaving), vec3_dot(normal, first));
    framing->table.closing = missing / arc_length_length(&framing->table.lengths);
    return true;
}

bool frame_table_at(Context *ctx, const FrameTable *table, size_t arc, double share, Vec3 *tangent,
                    Vec3 *normal) {
    const ArcFrame *start = &table->arcs[arc];
    Interval shares = {0, share};
    Bezier piece;
    simple_arc_local_piece(&table->lengths.arcs, arc, &piece);
    *tangent = share == 1 ? start->arriving : vec3_unit(bezier_jet(&piece, share).velocity);
    if (share == 0 || vec3_magnitude(*tangent) == 0) *tangent = start->leaving;

    double length = 0, twist = 0;
    if (piece.degree > 2 && share > 0)
        twist = twist_between(&piece, shares, start->leaving, *tangent, 0);
    if (table->closing != 0 && !simple_arc_length(ctx, &piece, shares, &length)) return false;
    twist += table->closing * (table->lengths.marks[arc] + length);
    *normal = carry(start->normal, start->leaving, *tangent, twist);
    return true;
}

static bool minimal_normal(Context *ctx, const Framing *framing, size_t index, double t,
                           Frame *frame) {
    const FrameTable *table = &framing->table;
    Interval range = {table->starts[index], simple_arc_parameter(&table->lengths.arcs, index, 1)};
    double share = t < range.high ? greater(interval_share(range, t), 0) : 1;
    Vec3 tangent, normal;
    if (!frame_table_at(ctx, table, index, share, &tangent, &normal)) return false;
    frame->normal = carry(normal, tangent, frame->tangent, 0);
    return true;
}

static bool frame_at(Context *ctx, const Framing *framing, double t, Frame *frame) {
    const Curve *curve = framing->curve;
    LocalProperties local = curve_bend(curve, basis_find_span(&curve->basis, t), t);
    size_t index = last_at_most(framing->table.starts, framing->table.lengths.arcs.count, t);
    const ArcFrame *start = &framing->table.arcs[index];
    if (local.reach == 0)
        local.tangent = t <= framing->table.starts[index] ? start->leaving : start->arriving;

    *frame = (Frame){local.tangent, square_to(local.tangent, local.normal),
                     .curvature = local.curvature, .torsion = local.torsion};
    if (curve->dimension == 2) {
        frame->normal = (Vec3){-local.tangent.y, local.tangent.x, 0};
        if (vec3_dot(frame->normal, local.normal) < 0) frame->curvature = -local.curvature;
    }
    if (framing->minimal && !minimal_normal(ctx, framing, index, t, frame)) return false;
    frame->binormal = vec3_cross(frame->tangent, frame->normal);
    return context_poll(ctx);
}

static bool frame_range(Context *ctx, void *job, size_t begin, size_t end) {
    const Framing *framing = job;
    for (size_t i = begin; i < end; i++)
        if (!frame_at(ctx, framing, framing->t[i], &framing->frames[i])) return false;
    return true;
}

static bool prepare(Context *ctx, Framing *framing) {
    SimpleArcs *arcs = &framing->table.lengths.arcs;
    if (framing->minimal ? !arc_length_build(ctx, framing->curve, &framing->table.lengths)
                         : !curve_arcs(ctx, framing->curve, arcs))
        return false;
    framing->table.arcs = NEW(ctx, ArcFrame, arcs->count);
    framing->table.starts = NEW(ctx, double, arcs->count);
    return framing->table.arcs && framing->table.starts &&
           parallel_ranges(ctx, arcs->count, ARCS_PER_TASK, survey_range, framing) &&
           (!framing->minimal || carry_normals(ctx, framing));
}

bool curve_frames(Context *ctx, const Curve *curve, FrameKind kind, const double *t, size_t count,
                  Frame *frames) {
    SCRATCH(scratch, ctx);
    Framing framing = {curve, kind == FRAMES_MINIMAL && curve->dimension == 3, .t = t,
                       .frames = frames};
    return prepare(&scratch, &framing) &&
           parallel_ranges(&scratch, count, FRAMES_PER_TASK, frame_range, &framing);
}

bool frame_table_build(Context *ctx, const Curve *curve, FrameTable *table) {
    Framing framing = {curve, true};
    bool ok = prepare(ctx, &framing);
    *table = framing.table;
    return ok;
}
