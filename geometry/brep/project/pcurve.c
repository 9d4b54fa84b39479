// An edge is probed, and divided where it passes a pole or crosses a seam. Each part is a line in
// the parameters if its probes allow, and otherwise a chain of cubics through four feet each.
#include "geometry/brep/project/pcurve.h"

#include "geometry/curve/closest.h"
#include "geometry/curve/construct.h"

#define WIDEST_STEP 0.15 // between probes, in turns, so that none is mistaken for the way back
#define MAX_HALVINGS 12  // of a step, near a pole or a kink, where no more would help
#define MAX_PARTS 6 // into which a cubic is divided at once, as far as its error can be trusted
#define SECANT_STEPS 24
// Pcurves need follow an edge no closer than this share of its own gap from the surface.
#define GAP_SHARE 0.25

typedef ARRAY(ChartPoint) ChartPoints;

typedef struct Track {
    Projector *projector;
    Chart *chart;
    const WireEdge *edge;
    double tolerance;
    // Of the part that is being fitted:
    const ChartPoint *probes;
    size_t count;
    Vec3Array controls;
} Track;

static bool locate(const Track *track, double t, const Vec2 *near, ChartPoint *foot) {
    Vec3 point = curve_point(&track->edge->curve, t);
    if (!chart_locate(track->projector->scratch, track->chart, point, near, foot)) return false;
    foot->t = t;
    return true;
}

// The first probe past t, or the last.
static size_t probe_after(const Track *track, double t) {
    size_t low = 1, high = track->count - 1;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (track->probes[middle].t > t)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

static bool locate_on_part(const Track *track, double t, ChartPoint *foot) {
    const ChartPoint *after = &track->probes[probe_after(track, t)], *before = after - 1;
    Vec2 near = vec2_lerp(before->uv, after->uv,
                          clamp(interval_share((Interval){before->t, after->t}, t), 0, 1));
    return locate(track, t, &near, foot);
}

// Feet of a part that is being fitted may be more than half a turn apart.
static bool locate_between(const Track *track, ChartPoint a, ChartPoint b, double share,
                           ChartPoint *foot) {
    if (track->probes) return locate_on_part(track, lerp(a.t, b.t, share), foot);
    Vec2 near = vec2_lerp(a.uv, b.uv, share);
    return locate(track, lerp(a.t, b.t, share), &near, foot);
}

// At a pole, the other parameter is the one with which the edge arrives.
static bool locate_next(const Track *track, ChartPoint last, double t, ChartPoint *foot) {
    const Pole *pole =
        track->chart->pole_count == 0
            ? NULL
            : chart_pole_at(track->chart, curve_point(&track->edge->curve, t), last.uv);
    if (!pole) return locate(track, t, &last.uv, foot);
    ChartPoint near;
    if (!locate(track, lerp(last.t, t, 0.5), &last.uv, &near) ||
        !locate(track, lerp(last.t, t, 0.75), &near.uv, foot))
        return false;
    foot->t = t;
    foot->uv = vec2_lerp(near.uv, foot->uv, 2);
    uv_set(&foot->uv, pole->fixed, pole->value);
    uv_set(&foot->speed, direction_other(pole->fixed), 0);
    return true;
}

static bool is_wide_step(const Chart *chart, Vec2 from, Vec2 to) {
    for (Direction direction = DIRECTION_U; direction <= DIRECTION_V; direction++)
        if (chart->is_closed[direction] &&
            fabs(uv_at(vec2_sub(to, from), direction)) >
                WIDEST_STEP * interval_width(chart_domain(chart, direction)))
            return true;
    return false;
}

static bool step_to(const Track *track, double t, int halvings, ChartPoints *probes) {
    ChartPoint last = ARRAY_LAST(probes), foot;
    if (!locate_next(track, last, t, &foot)) return false;
    if (halvings == MAX_HALVINGS || !is_wide_step(track->chart, last.uv, foot.uv))
        return ARRAY_PUSH(track->projector->scratch, probes, foot);
    return step_to(track, lerp(last.t, t, 0.5), halvings + 1, probes) &&
           step_to(track, t, halvings + 1, probes);
}

// Works outward from the middle, since an end may lie where the surface meets itself.
static bool probe_edge(const Track *track, ChartPoints *probes) {
    Context *scratch = track->projector->scratch;
    const Curve *curve = &track->edge->curve;
    NumberArray t = {0};
    ChartPoint middle;
    if (!chart_probes(scratch, track->chart, curve, &t) ||
        !locate(track, t.items[t.count / 2], NULL, &middle) ||
        !ARRAY_RESERVE(scratch, probes, t.count))
        return false;
    probes->items[probes->count++] = middle;
    for (size_t i = t.count / 2; i-- > 0;)
        if (!step_to(track, t.items[i], 0, probes)) return false;
    REVERSE(probes->items, probes->count);
    for (size_t i = t.count / 2 + 1; i < t.count; i++)
        if (!step_to(track, t.items[i], 0, probes)) return false;
    return true;
}

// Where a parameter has a value that lies between those of two feet, by the Illinois method.
static bool find_crossing(const Track *track, ChartPoint a, ChartPoint b, Direction direction,
                          double value, ChartPoint *crossing) {
    double before = uv_at(a.uv, direction) - value, after = uv_at(b.uv, direction) - value;
    for (int step = 0; step < SECANT_STEPS; step++) {
        if (!locate_between(track, a, b, before / (before - after), crossing)) return false;
        double miss = uv_at(crossing->uv, direction) - value;
        if (fabs(miss) * uv_at(crossing->speed, direction) <= track->tolerance / SIGNIFICANCE)
            break;
        before = signs_differ(miss, after) ? after : before / 2;
        if (signs_differ(miss, after)) a = b;
        b = *crossing;
        after = miss;
    }
    uv_set(&crossing->uv, direction, value);
    return true;
}

// Which turn a foot lies in, or NaN if it is on the seam.
static double turn_of(const Track *track, ChartPoint foot, Direction direction) {
    Interval domain = chart_domain(track->chart, direction);
    double turns = interval_share(domain, uv_at(foot.uv, direction));
    double distance =
        fabs(turns - round(turns)) * interval_width(domain) * uv_at(foot.speed, direction);
    return distance <= track->chart->snap + 2 * foot.gap ? (double)NAN : floor(turns);
}

static bool cut_at_seam(const Track *track, Direction direction, ChartPoints *probes) {
    Context *scratch = track->projector->scratch;
    ChartPoints cut = {0};
    double turn = NAN;
    for (size_t i = 0, last = 0; i < probes->count; i++) {
        ChartPoint foot = probes->items[i], crossing;
        double next = turn_of(track, foot, direction);
        if (cut.items && fabs(next - turn) >= 1) {
            double seam = interval_at(chart_domain(track->chart, direction), greater(next, turn));
            if (last + 1 == i &&
                !(find_crossing(track, probes->items[last], foot, direction, seam, &crossing) &&
                  ARRAY_PUSH(scratch, &cut, crossing)))
                return false;
            ChartPoint *on_seam = &cut.items[cut.count - size_max((i - last) / 2, 1)];
            on_seam->is_cut = true;
            uv_set(&on_seam->uv, direction, seam);
        }
        if (!isnan(next)) turn = next;
        if (!isnan(next)) last = i;
        if (!ARRAY_PUSH(scratch, &cut, foot)) return false;
    }
    *probes = cut;
    return true;
}

// Fitting

static double distance_from(ChartPoint foot, Vec2 uv) {
    return vec2_length(vec2_multiply(vec2_sub(uv, foot.uv), foot.speed));
}

static bool is_line(const Track *track, Vec2 from, Vec2 to) {
    for (const ChartPoint *foot = track->probes; foot < track->probes + track->count; foot++) {
        Vec3 a = vec3_from_xy(vec2_multiply(vec2_sub(from, foot->uv), foot->speed));
        Vec3 b = vec3_from_xy(vec2_multiply(vec2_sub(to, foot->uv), foot->speed));
        if (segment_distance(a, b, (Vec3){0}) > track->tolerance) return false;
    }
    return true;
}

// Whether a parameter keeps one value, which is a side of the domain if that will do.
static bool find_constant(const Track *track, Direction direction, double *value) {
    const ChartPoint *middle = &track->probes[track->count / 2];
    Interval domain = chart_domain(track->chart, direction);
    double values[] = {domain.low, domain.high, uv_at(middle->uv, direction)};
    for (size_t i = 0; i < COUNT_OF(values); i++) {
        double error = 0, length = 0;
        for (const ChartPoint *foot = track->probes; foot < track->probes + track->count; foot++) {
            error = greater(error, fabs(uv_at(foot->uv, direction) - values[i]) *
                                       uv_at(foot->speed, direction));
            length = greater(length, distance_from(*foot, middle->uv));
        }
        *value = values[i];
        if (error <= lesser(track->tolerance, length / SIGNIFICANCE)) return true;
    }
    return false;
}

// How far a foot lies from the cubic near t. A slip along it hardly changes its shape.
static double cubic_error(const Vec2 controls[4], double t, ChartPoint foot) {
    Vec2 middle = vec2_lerp(controls[1], controls[2], t);
    Vec2 a = vec2_lerp(vec2_lerp(controls[0], controls[1], t), middle, t),
         b = vec2_lerp(middle, vec2_lerp(controls[2], controls[3], t), t);
    Vec2 miss = vec2_multiply(vec2_sub(vec2_lerp(a, b, t), foot.uv), foot.speed);
    Vec2 tangent = vec2_direction(vec2_multiply(vec2_sub(b, a), foot.speed));
    return greater(fabs(vec2_cross(miss, tangent)), vec2_length(miss) / SIGNIFICANCE);
}

// The cubic through the feet at Chebyshev's points, 0, 1/4, 3/4 and 1, and its error at the peaks
// between those and at the probes.
static bool fit_cubic(const Track *track, ChartPoint from, ChartPoint to, Vec2 controls[4],
                      double *error) {
    static const double SHARES[] = {0.25, 0.75, 0.1, 0.5, 0.9};
    Interval range = {from.t, to.t};
    ChartPoint feet[COUNT_OF(SHARES)];
    for (size_t i = 0; i < COUNT_OF(SHARES); i++)
        if (!locate_on_part(track, interval_at(range, SHARES[i]), &feet[i])) return false;
    controls[0] = from.uv;
    controls[3] = to.uv;
    for (size_t i = 0; i < 2; i++) {
        Vec2 own = vec2_sub(feet[i].uv, vec2_lerp(from.uv, to.uv, SHARES[i]));
        Vec2 other = vec2_sub(feet[1 - i].uv, vec2_lerp(from.uv, to.uv, SHARES[1 - i]));
        controls[1 + i] = vec2_add(vec2_lerp(from.uv, to.uv, (double)(1 + i) / 3),
                                   vec2_sub(vec2_scale(own, 8.0 / 3), vec2_scale(other, 8.0 / 9)));
    }
    *error = 0;
    for (size_t i = 2; i < COUNT_OF(SHARES); i++)
        *error = greater(*error, cubic_error(controls, SHARES[i], feet[i]));
    for (const ChartPoint *foot = &track->probes[probe_after(track, from.t)]; foot->t < to.t;
         foot++)
        *error = greater(*error, cubic_error(controls, interval_share(range, foot->t), *foot));
    return true;
}

// The knot nearest the middle of a range, and well inside it, at which pieces are merely joined.
static bool find_joint(const Basis *basis, Interval range, double *joint) {
    double best = 0.5 - 1.0 / SIGNIFICANCE;
    bool is_found = false;
    for (size_t s = basis_find_span(basis, range.low) + 1;
         s < basis->count && basis->knots[s] < range.high; s++) {
        double offset = fabs(interval_share(range, basis->knots[s]) - 0.5);
        if (basis->knots[s + basis->degree - 1] != basis->knots[s] || !(offset < best)) continue;
        *joint = basis->knots[s];
        best = offset;
        is_found = true;
    }
    return is_found;
}

// The pcurve bends abruptly at a joint of the edge or of the surface, so cubics end there.
static bool find_bend(const Track *track, ChartPoint from, ChartPoint to, ChartPoint *bend) {
    double joint = 0;
    bend->t = NAN;
    if (find_joint(&track->edge->curve.basis, (Interval){from.t, to.t}, &joint))
        return locate_on_part(track, joint, bend);
    for (Direction direction = DIRECTION_U; direction <= DIRECTION_V; direction++)
        if (find_joint(surface_basis(&track->chart->surface, direction),
                       interval_between(uv_at(from.uv, direction), uv_at(to.uv, direction)),
                       &joint))
            return find_crossing(track, from, to, direction, joint, bend);
    return true;
}

// `effort` is the number of parts into which the range may still be divided.
static bool add_cubics(Track *track, ChartPoint from, ChartPoint to, double effort) {
    Vec2 controls[4];
    double error = 0;
    if (!fit_cubic(track, from, to, controls, &error)) return false;
    if (error <= track->tolerance || effort < 2) {
        for (size_t i = 1; i < 4; i++)
            if (!ARRAY_PUSH(track->projector->scratch, &track->controls, vec3_from_xy(controls[i])))
                return false;
        track->projector->max_gap = greater(track->projector->max_gap, error);
        return true;
    }
    ChartPoint next;
    if (!find_bend(track, from, to, &next)) return false;
    if (next.t > from.t && next.t < to.t)
        return add_cubics(track, from, next, effort / 2) && add_cubics(track, next, to, effort / 2);
    double parts = clamp(ceil(sqrt(sqrt(2 * error / track->tolerance))), 2, MAX_PARTS);
    Interval range = {from.t, to.t};
    for (int i = 1; i < (int)parts; i++, from = next)
        if (!locate_on_part(track, interval_at(range, i / parts), &next) ||
            !add_cubics(track, from, next, effort / parts))
            return false;
    return add_cubics(track, from, to, effort / parts);
}

bool pcurve_line(Context *ctx, Vec2 from, Vec2 to, Curve *line) {
    static const double KNOTS[] = {0, 0, 1, 1};
    Control ends[] = {{vec3_from_xy(from), 1}, {vec3_from_xy(to), 1}};
    *line = (Curve){2, {1, 2, KNOTS}, NEW_COPY(ctx, Control, ends, 2)};
    return line->controls != NULL;
}

static bool fit_part(Track *track, Curve *curve) {
    Context *ctx = track->projector->ctx;
    ChartPoint first = track->probes[0], last = track->probes[track->count - 1];
    Vec2 from = first.uv, to = last.uv;
    for (Direction direction = DIRECTION_U; direction <= DIRECTION_V; direction++) {
        double value = 0;
        if (!find_constant(track, direction, &value)) continue;
        uv_set(&from, direction, value);
        uv_set(&to, direction, value);
        return pcurve_line(ctx, from, to, curve);
    }
    if (track->count > 2 && is_line(track, from, to)) return pcurve_line(ctx, from, to, curve);
    track->controls.count = 0;
    if (!ARRAY_PUSH(track->projector->scratch, &track->controls, vec3_from_xy(from)) ||
        !add_cubics(track, first, last, (double)(track->count << MAX_HALVINGS)) ||
        !curve_of_pieces(ctx, 3, NULL, track->controls.count / 3, curve))
        return false;
    curve->dimension = 2;
    for (size_t i = 0; i < track->controls.count; i++)
        curve->controls[i].point = track->controls.items[i];
    return true;
}

// Moves a part's probes into the domain, and those of its ends that are on the seam exactly onto
// that. Gives its `seam_side`.
static int move_into_domain(const Track *track, ChartPoint *probes, Direction direction) {
    Interval domain = chart_domain(track->chart, direction);
    double turn = NAN;
    for (size_t i = 0; i < track->count && isnan(turn); i++)
        turn = turn_of(track, probes[i], direction);
    for (size_t i = 0; i < track->count; i++) {
        double value = uv_at(probes[i].uv, direction) - turn * interval_width(domain);
        bool is_end = (i == 0 || i + 1 == track->count) && uv_at(probes[i].speed, direction) > 0;
        if (is_end && isnan(turn_of(track, probes[i], direction)))
            value = interval_share(domain, value) < 0.5 ? domain.low : domain.high;
        uv_set(&probes[i].uv, direction, isnan(turn) ? domain.low : interval_clamp(domain, value));
    }
    if (!isnan(turn)) return 0;
    Vec2 travel = vec2_sub(probes[track->count - 1].uv, probes->uv);
    return uv_at(travel, direction_other(direction)) > 0 ? 1 : -1;
}

static bool add_part(Track *track, const ChartPoint *first, size_t count) {
    Projector *projector = track->projector;
    ChartPoint *probes = NEW_COPY(projector->scratch, ChartPoint, first, count);
    if (!probes) return false;
    track->probes = probes;
    track->count = count;
    Pcurve pcurve = {.trim.edge = track->edge->edge};
    for (Direction direction = DIRECTION_U; direction <= DIRECTION_V; direction++)
        if (track->chart->is_closed[direction])
            pcurve.seam_side[direction] = move_into_domain(track, probes, direction);
    return fit_part(track, &pcurve.trim.curve) &&
           ARRAY_PUSH(projector->scratch, &projector->pcurves, pcurve);
}

static bool project_between_poles(Projector *projector, const WireEdge *edge) {
    Track track = {projector, &projector->chart, edge};
    const WiredFace *wired = projector->wired;
    Box box = curve_control_box(&edge->curve);
    ChartPoints probes = {0};
    if (!probe_edge(&track, &probes)) return false;
    double gap = 0;
    for (size_t i = 0; i < probes.count; i++)
        gap = greater(gap, probes.items[i].gap);
    projector->max_gap = greater(projector->max_gap, gap);
    track.tolerance = greater(lesser(wired->accuracy * box_diagonal(box), wired->tolerance),
                              greater(GAP_SHARE * gap, precision_at(box_magnitude(box))));
    for (Direction direction = DIRECTION_U; direction <= DIRECTION_V; direction++)
        if (track.chart->is_closed[direction] && !cut_at_seam(&track, direction, &probes))
            return false;
    for (size_t first = 0, last = 1; last < probes.count; last++) {
        if (last + 1 < probes.count && !probes.items[last].is_cut) continue;
        if (!add_part(&track, probes.items + first, last + 1 - first)) return false;
        first = last;
    }
    return true;
}

// Projects the edge, which passes no pole before the one with this index.
static bool project_past_poles(Projector *projector, const WireEdge *edge, size_t index) {
    const Chart *chart = &projector->chart;
    if (index == chart->pole_count) return project_between_poles(projector, edge);
    const Curve *curve = &edge->curve;
    Interval domain = curve_domain(curve);
    Vec3 pole = chart->poles[index].point;
    Box box = curve_control_box(curve);
    CurvePoint foot = {.distance = INFINITY};
    if (box_distance(box, pole) + box_diagonal(box) <= chart->snap) return true;
    if (box_distance(box, pole) <= chart->snap &&
        vec3_distance(curve_point(curve, domain.low), pole) > chart->snap &&
        vec3_distance(curve_point(curve, domain.high), pole) > chart->snap &&
        !curve_closest_points(projector->scratch, curve, &pole, 1, &foot))
        return false;
    if (foot.distance > chart->snap) return project_past_poles(projector, edge, index + 1);
    Interval halves[] = {{domain.low, foot.t}, {foot.t, domain.high}};
    for (size_t i = 0; i < 2; i++) {
        WireEdge half = *edge;
        if (!curve_restrict(projector->scratch, curve, halves[i], curve->basis.degree,
                            &half.curve) ||
            !project_past_poles(projector, &half, index + 1))
            return false;
    }
    return true;
}

bool project_edge(Projector *projector, const WireEdge *edge) {
    return project_past_poles(projector, edge, 0);
}
