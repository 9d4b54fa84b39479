// Lines and arcs have exact parallels, and cubics are fitted to those of other pieces. An inner
// corner is passed through its vertex: Chen and McMains, "Polygon offsetting by computing winding
// numbers" (2005). Where a bend is tighter than the distance, the path follows the evolute, as in
// Nehab, "Converting stroked primitives to filled primitives" (2020). Such a bend is first made of
// biarcs, whose evolute is just the polyline of their centres.
#include "geometry/region/parallel.h"

#include "geometry/curve/conic.h"
#include "geometry/region/fit.h"

// A turn of less, in radians, opens a gap that the arrangement's snap closes.
#define SMOOTH 5e-10

// Within this sine of turning right round, rounding decides the side. A round join covers both.
#define REVERSAL 1e-3

// A parallel that moves at less than this share of its curve's speed is near a cusp.
#define LEAST_SPEED 0.05

// Curvature is sampled this far inside a piece's ends, at which its speed may be 0.
#define INSET 1e-4

// A cusp is cut out once it is within this share of the tolerance.
#define CUSP_SIZE 0.25

static Vec2 beside(const Parallel *parallel, Vec2 point, Vec2 heading) {
    return vec2_add(point, vec2_scale(vec2_right(heading), parallel->distance));
}

Vec2 parallel_point(const Parallel *parallel) {
    return beside(parallel, parallel->point, parallel->heading);
}

// Moves along the present normal, and readies the pen for what lies at the full distance.
static bool reach(Parallel *parallel, Vec2 point) {
    Pen *pen = &parallel->pen;
    pen->trim = NO_INDEX;
    if (vec2_distance(pen->at, point) > parallel->precision && !pen_line(pen, point)) return false;
    pen->trim = parallel->trim;
    return true;
}

static bool draw_join(Parallel *parallel, Vec2 before, double angle, JoinStyle style) {
    Pen *pen = &parallel->pen;
    Vec2 from = beside(parallel, parallel->point, before), to = parallel_point(parallel);
    if (!reach(parallel, from)) return false;
    if (style == JOIN_ROUND) return pen_arc(pen, to, angle);
    bool has_miter = style == JOIN_MITER && cos(angle / 2) * parallel->join.miter_limit >= 1;
    Vec2 tip = vec2_add(from, vec2_scale(before, parallel->distance * tan(angle / 2)));
    return (!has_miter || pen_line(pen, tip)) && pen_line(pen, to);
}

static bool turn(Parallel *parallel, Vec2 heading, JoinStyle style) {
    Vec2 before = parallel->heading;
    parallel->heading = heading;
    if (vec2_distance(before, heading) <= SMOOTH) return true;
    parallel->is_past_center = false;
    double angle = vec2_angle(before, heading);
    if (style == JOIN_ROUND && angle < REVERSAL - PI) angle += 2 * PI;
    return angle > 0 ? draw_join(parallel, before, angle, style) : reach(parallel, parallel->point);
}

static bool follow_arc(Parallel *parallel, Bulge arc) {
    if (!turn(parallel, bulge_tangent(arc, 0), JOIN_ROUND)) return false;
    Vec2 from = parallel_point(parallel), normal = vec2_right(parallel->heading);
    parallel->point = arc.to;
    parallel->heading = bulge_tangent(arc, 1);
    Bulge rim = {from, parallel_point(parallel), arc.angle};

    double curvature = bulge_curvature(arc);
    bool follows = parallel->is_past_center;
    parallel->is_past_center = -curvature * (parallel->distance + parallel->precision) >= 1;
    if (!parallel->is_past_center)
        return reach(parallel, from) && pen_arc(&parallel->pen, rim.to, rim.angle);
    FarSector sector = {vec2_add(arc.from, vec2_scale(normal, -1 / curvature)), rim, follows};
    return reach(parallel, sector.center) &&
           (!parallel->passes_centers || ARRAY_PUSH(parallel->pen.ctx, &parallel->sectors, sector));
}

// False if the parallel comes near a cusp.
static bool sample_parallel(const Parallel *parallel, const Bezier *piece, Vec2 *points) {
    for (int i = 0; i < FIT_SAMPLES; i++) {
        Jet jet = bezier_jet(piece, clamp(i / (FIT_SAMPLES - 1.0), INSET, 1 - INSET));
        Vec2 velocity = vec3_xy(jet.velocity);
        double speed = vec2_length(velocity);
        double bend = vec2_cross(velocity, vec3_xy(jet.acceleration)) / (speed * square(speed));
        if (!(1 + parallel->distance * bend >= LEAST_SPEED)) return false;
        points[i] = beside(parallel, vec3_xy(jet.point), vec2_scale(velocity, 1 / speed));
    }
    return true;
}

static bool accepts(Parallel *parallel, double error) {
    if (!(error <= parallel->tolerance)) return false;
    parallel->error_bound = greater(parallel->error_bound, error);
    return true;
}

// Past its centre, a normal that leans moves the outline by that much of the radius.
static bool try_biarc(Parallel *parallel, const Bezier *piece, bool *fits) {
    Biarc biarc = fit_biarc(piece, bezier_rounding(piece));
    double radius =
        1 / lesser(fabs(bulge_curvature(biarc.arcs[0])), fabs(bulge_curvature(biarc.arcs[1])));
    double lean = parallel->passes_centers ? biarc.slant * lesser(radius, parallel->distance) : 0;
    *fits = accepts(parallel, biarc.error + lean);
    return !*fits || (follow_arc(parallel, biarc.arcs[0]) && follow_arc(parallel, biarc.arcs[1]));
}

static bool try_fit(Parallel *parallel, const Bezier *piece, bool *fits) {
    Vec2 points[FIT_SAMPLES], end = vec3_xy(bezier_end(piece));
    if (!sample_parallel(parallel, piece, points)) return try_biarc(parallel, piece, fits);
    double rounding = bezier_rounding(piece);
    Samples samples = {points,
                       FIT_SAMPLES,
                       {vec3_xy(bezier_start_direction(piece, rounding)),
                        vec3_xy(bezier_end_direction(piece, rounding))}};
    points[0] = beside(parallel, vec3_xy(bezier_start(piece)), samples.tangents[0]);
    points[FIT_SAMPLES - 1] = beside(parallel, end, samples.tangents[1]);
    Control cubic[4];
    *fits = accepts(parallel, fit_cubic(&samples, cubic));
    if (!*fits) return true;
    if (!turn(parallel, samples.tangents[0], JOIN_ROUND)) return false;
    parallel->point = end;
    parallel->heading = samples.tangents[1];
    parallel->is_past_center = false;
    return reach(parallel, points[0]) && pen_piece(&parallel->pen, cubic, 3);
}

static bool follow_chord(Parallel *parallel, Vec2 to) {
    return vec2_distance(parallel->point, to) <= parallel->precision ||
           follow_arc(parallel, (Bulge){parallel->point, to});
}

// Overwrites the piece. Its halves meet with a round join, which draws any cusp between them.
static bool follow_curve(Parallel *parallel, Bezier *piece) {
    for (bool fits = false;;) {
        double size = box_diagonal(bezier_box(piece)), rounding = bezier_rounding(piece);
        if (!context_poll(parallel->pen.ctx)) return false;
        if (bezier_is_line(piece, rounding))
            return follow_chord(parallel, vec3_xy(bezier_end(piece)));
        if (bezier_turning(piece, rounding) <= FIT_TURNING && !try_fit(parallel, piece, &fits))
            return false;
        if (fits) return true;
        if (size <= CUSP_SIZE * parallel->tolerance && accepts(parallel, size))
            return follow_chord(parallel, vec3_xy(bezier_end(piece)));
        if (interval_width(piece->range) <= DBL_EPSILON)
            return FAIL(parallel->pen.ctx, STATUS_NOT_CONVERGED,
                        "the offset near [%.9g, %.9g] cannot be fitted within %g",
                        parallel->point.x, parallel->point.y, parallel->tolerance);
        Bezier left;
        bezier_split(piece, 0.5, &left, piece);
        if (!follow_curve(parallel, &left)) return false;
    }
}

// The zero vector for a piece too small to have a direction.
static Vec2 heading_of(const Parallel *parallel, const Path *path, int end) {
    Bulge bulge;
    Bezier piece;
    if (box_diagonal(path_box(path)) <= parallel->precision) return (Vec2){0};
    if (piece_shape(path, parallel->precision, &bulge) != SHAPE_CURVE)
        return bulge_tangent(bulge, end);
    path_piece(path, 0, path_range(path), &piece);
    return vec3_xy(
        (end ? bezier_end_direction : bezier_start_direction)(&piece, parallel->precision / 4));
}

static bool follow_piece(Parallel *parallel, const Path *path) {
    Vec2 heading = heading_of(parallel, path, 0);
    Bulge bulge;
    Bezier piece;
    if (vec2_length(heading) == 0) return true;
    if (!turn(parallel, heading, parallel->join.style)) return false;
    if (piece_shape(path, parallel->precision, &bulge) != SHAPE_CURVE)
        return follow_arc(parallel, bulge);
    path_piece(path, 0, path_range(path), &piece);
    return follow_curve(parallel, &piece) &&
           turn(parallel, heading_of(parallel, path, 1), JOIN_ROUND);
}

void parallel_start(Parallel *parallel, const Border *borders, size_t count) {
    parallel->point = path_start(&borders->path);
    parallel->heading = (Vec2){0};
    parallel->is_past_center = false;
    for (size_t i = 0; i < count && vec2_length(parallel->heading) == 0; i++)
        parallel->heading = heading_of(parallel, &borders[i].path, 0);
}

bool parallel_follow(Parallel *parallel, const Border *borders, size_t count, bool closed) {
    Vec2 first = parallel->heading;
    for (size_t i = 0; i < count; i++)
        if (!follow_piece(parallel, &borders[i].path)) return false;
    return (!closed || turn(parallel, first, parallel->join.style)) &&
           reach(parallel, parallel_point(parallel));
}

// Sectors that follow each other share one loop: along their centres, and back along their rims.
bool parallel_finish(Parallel *parallel) {
    const FarSector *sectors = parallel->sectors.items;
    parallel->trim = NO_INDEX;
    for (size_t first = 0, end = 0; first < parallel->sectors.count; first = end) {
        pen_move(&parallel->pen, sectors[first].center);
        for (end = first + 1; end < parallel->sectors.count && sectors[end].follows; end++)
            if (!reach(parallel, sectors[end].center)) return false;
        for (size_t i = end; i-- > first;)
            if (!reach(parallel, sectors[i].rim.to) ||
                !pen_arc(&parallel->pen, sectors[i].rim.from, -sectors[i].rim.angle))
                return false;
        if (!pen_close(&parallel->pen)) return false;
    }
    return true;
}
