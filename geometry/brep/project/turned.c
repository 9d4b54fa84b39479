// Charts of cylinders, cones, spheres and tori. The wires are probed in angles and lengths, the
// surface is built over what they cover, and points are then located in closed form.
#include <stdlib.h>

#include "geometry/brep/project/chart.h"
#include "geometry/curve/arc.h"
#include "geometry/curve/construct.h"
#include "geometry/surface/extrude_revolve.h"

#define TURN (2 * PI)
// The surface reaches this share of its extent past the probes, since edges bulge between them.
#define MARGIN 0.125
#define SEAM_CANDIDATES 16 // each is tried against every edge
#define OTHER_SEAMS 6
#define GRAZING_COST 4       // in edges that are cut
#define WIDEST_STEP (PI / 4) // between probes, beyond which an edge is passing a pole

// Where a point of an edge lies: x along the meridian, as a length or an angle, and y round the
// axis.
typedef struct Probe {
    Vec2 at;
    bool starts_edge, is_on_axis;
} Probe;

typedef ARRAY(Probe) Probes;

// Clockwise, which makes the normal of the turned surface point outward.
static Vec2 slant_direction(const AnalyticSurface *surface) {
    return (Vec2){surface->line.normal.y, -surface->line.normal.x};
}

static double meridian_coordinate(const AnalyticSurface *surface, Vec2 point, double *gap) {
    if (analytic_is_straight(surface)) {
        *gap = fabs(vec2_dot(surface->line.normal, point) - surface->line.offset);
        return vec2_dot(slant_direction(surface), point);
    }
    Vec2 offset = vec2_sub(point, surface->circle.center);
    *gap = fabs(vec2_length(offset) - surface->circle.radius);
    return atan2(-offset.y, offset.x);
}

static double within_half_turn(double angle) {
    return angle - TURN * round(angle / TURN);
}

static double within_turn(double angle) {
    return angle - TURN * floor(angle / TURN);
}

static ArcRange arc_range(double start, double sweep) {
    double pieces = greater(1, ceil(sweep / (PI / 2) * (1 - MODEL_PRECISION)));
    return (ArcRange){start, sweep, pieces, tan(sweep / pieces / 4)};
}

static double arc_parameter(const ArcRange *arc, double angle) {
    double half = arc->sweep / 2, step = arc->sweep / arc->pieces;
    double past = half + within_half_turn(angle - arc->start - half);
    double piece = clamp(floor(past / step), 0, arc->pieces - 1);
    double share = 0.5 + tan((past - (piece + 0.5) * step) / 2) / (2 * arc->tangent);
    return (piece + clamp(share, 0, 1)) / arc->pieces;
}

ChartPoint chart_turned_locate(const Chart *chart, Vec3 point) {
    const AnalyticSurface *surface = chart->turned;
    Vec3 local = frame_local(surface->frame, point);
    Vec2 profile = profile_point(surface->kind, local);
    ChartPoint foot = {.uv.y = arc_parameter(&chart->around, atan2(local.y, local.x)),
                       .speed.y = profile.x * chart->around.sweep};
    double along = meridian_coordinate(surface, profile, &foot.gap);
    if (analytic_is_straight(surface)) {
        foot.uv.x = clamp(interval_share(chart->slant, along), 0, 1);
        foot.speed.x = interval_width(chart->slant);
    } else {
        foot.uv.x = arc_parameter(&chart->meridian, along);
        foot.speed.x = surface->circle.radius * chart->meridian.sweep;
    }
    return foot;
}

// Angles run on along an edge, and a probe on the axis takes its neighbour's.
static void unwrap_edge(Probe *probes, size_t count, bool is_round) {
    size_t first = 0;
    while (first + 1 < count && probes[first].is_on_axis)
        first++;
    Vec2 last = probes[first].at;
    for (Probe *probe = probes; probe < probes + count; last = probe++->at) {
        probe->at.y = last.y + (probe->is_on_axis ? 0 : within_half_turn(probe->at.y - last.y));
        if (is_round) probe->at.x = last.x + within_half_turn(probe->at.x - last.x);
    }
}

static bool probe_wires(Context *ctx, const Chart *chart, const Wires *wires, Probes *probes) {
    const AnalyticSurface *surface = chart->turned;
    NumberArray t = {0};
    for (const Wire *wire = wires->items; wire < wires->items + wires->count; wire++) {
        for (const WireEdge *edge = wire->items; edge < wire->items + wire->count; edge++) {
            if (!chart_probes(ctx, chart, &edge->curve, &t) || !ARRAY_RESERVE(ctx, probes, t.count))
                return false;
            for (size_t i = 0; i < t.count; i++) {
                Vec3 local = frame_local(surface->frame, curve_point(&edge->curve, t.items[i]));
                Vec2 profile = profile_point(surface->kind, local);
                double gap = 0, along = meridian_coordinate(surface, profile, &gap);
                probes->items[probes->count++] =
                    (Probe){{along, atan2(local.y, local.x)},
                            i == 0,
                            surface->kind != SURFACE_CYLINDER && profile.x <= chart->snap};
            }
            unwrap_edge(probes->items + probes->count - t.count, t.count,
                        !analytic_is_straight(surface));
        }
    }
    return true;
}

// The angles that the edges cover along one direction.
typedef struct Coverage {
    const Probes *probes;
    Direction direction;
    double sense; // -1 if the face lies on the right of the wires, in the surface's parameters
    ARRAY(Interval) edges; // each starts within the first turn
    double widest_step;
} Coverage;

static int by_start(const void *a, const void *b) {
    return compare_numbers(((const Interval *)a)->low, ((const Interval *)b)->low);
}

static bool find_coverage(Context *ctx, Coverage *coverage) {
    const Probe *probes = coverage->probes->items;
    for (size_t i = 0; i < coverage->probes->count; i++) {
        double angle = uv_at(probes[i].at, coverage->direction);
        if (i == 0 || probes[i].starts_edge) {
            if (!ARRAY_PUSH(ctx, &coverage->edges, (Interval){angle, angle})) return false;
            continue;
        }
        ARRAY_LAST(&coverage->edges) = interval_include(ARRAY_LAST(&coverage->edges), angle);
        coverage->widest_step = greater(coverage->widest_step,
                                        fabs(angle - uv_at(probes[i - 1].at, coverage->direction)));
    }
    for (size_t i = 0; i < coverage->edges.count; i++) {
        Interval *edge = &coverage->edges.items[i];
        *edge = (Interval){within_turn(edge->low), within_turn(edge->low) + interval_width(*edge)};
    }
    qsort(coverage->edges.items, coverage->edges.count, sizeof(Interval), by_start);
    return true;
}

// Whether the face lies at an angle that no edge crosses. Measured from there, Green's theorem
// gives the face's area if not, and otherwise minus that of the rest.
static bool holds_angle(const Coverage *coverage, double angle) {
    const Probe *probes = coverage->probes->items;
    Direction direction = coverage->direction;
    double area = 0;
    for (size_t i = 1; i < coverage->probes->count; i++) {
        if (probes[i].starts_edge) continue;
        Vec2 middle = vec2_lerp(probes[i - 1].at, probes[i].at, 0.5),
             step = vec2_sub(probes[i].at, probes[i - 1].at);
        area += within_turn(uv_at(middle, direction) - angle) *
                (direction == DIRECTION_U ? step.y : -step.x);
    }
    return coverage->sense * area < 0;
}

// The widest range of angles that holds no edge and, if it `may_hold` the face, not that either.
// Failing that it gives the widest that holds no edge, and false.
static bool find_opening(const Coverage *coverage, bool may_hold, Interval *opening) {
    Interval widest[2] = {{0, 0}, {0, 0}};
    double reached = -INFINITY;
    for (size_t i = 0; i < coverage->edges.count; i++)
        reached = greater(reached, coverage->edges.items[i].high - TURN);
    for (size_t i = 0; i < coverage->edges.count; i++) {
        Interval gap = {reached, coverage->edges.items[i].low};
        reached = greater(reached, coverage->edges.items[i].high);
        if (interval_width(gap) <= interval_width(widest[1])) continue;
        bool is_widest = interval_width(gap) > interval_width(widest[0]);
        widest[1] = is_widest ? widest[0] : gap;
        if (is_widest) widest[0] = gap;
    }
    for (size_t i = 0; i < 2; i++) {
        *opening = widest[i];
        if (interval_width(widest[i]) > MARGIN * MARGIN &&
            !(may_hold && holds_angle(coverage, interval_at(widest[i], 0.5))))
            return true;
    }
    *opening = widest[0];
    return false;
}

// The edges that a seam would cut. One along it counts too, as its side of it is in doubt, and one
// that turns back close to it counts for more, as it might waver across. So does a vertex that the
// wires pass twice.
static size_t seam_cost(const Coverage *coverage, double angle) {
    double slack = sqrt(MODEL_PRECISION);
    size_t cost = 0;
    for (size_t k = 0; k < coverage->edges.count; k++) {
        Interval edge = coverage->edges.items[k];
        cost += within_turn(angle - edge.low - slack) < interval_width(edge) - 2 * slack ||
                (interval_width(edge) < slack && fabs(within_half_turn(angle - edge.low)) < slack);
    }
    const Probe *probes = coverage->probes->items;
    const Probe *vertex = NULL;
    for (const Probe *at = probes; at < probes + coverage->probes->count; at++) {
        if (!at->starts_edge || at->is_on_axis ||
            fabs(within_half_turn(angle - uv_at(at->at, coverage->direction))) > slack)
            continue;
        if (vertex &&
            fabs(uv_at(vec2_sub(at->at, vertex->at), direction_other(coverage->direction))) < slack)
            cost += GRAZING_COST;
        vertex = at;
    }
    for (size_t i = 2; i < coverage->probes->count; i++) {
        if (probes[i].starts_edge || probes[i - 1].starts_edge) continue;
        double at[3];
        for (size_t k = 0; k < 3; k++)
            at[k] = uv_at(probes[i - 2 + k].at, coverage->direction);
        double slope = fabs(at[2] - at[0]) / 2, bend = fabs(at[0] - 2 * at[1] + at[2]);
        bool is_turning = bend > slack && slope < 2 * bend;
        cost += is_turning && fabs(within_half_turn(angle - at[1])) < 2 * bend ? GRAZING_COST : 0;
    }
    return cost;
}

// The angle of the vertex at which a seam costs least, unless one of a few others is better.
static double best_seam(const Coverage *coverage) {
    double angles[SEAM_CANDIDATES + OTHER_SEAMS], best = 0;
    size_t count = 0, least = SIZE_MAX;
    for (size_t i = 0; i < coverage->probes->count && count < SEAM_CANDIDATES; i++) {
        Probe probe = coverage->probes->items[i];
        if (probe.starts_edge && !probe.is_on_axis)
            angles[count++] = uv_at(probe.at, coverage->direction);
    }
    for (size_t i = 1; i <= OTHER_SEAMS; i++)
        angles[count++] = (double)i; // radians, and so at no round angle
    for (size_t i = 0; i < count && least > 0; i++) {
        size_t cost = seam_cost(coverage, angles[i]);
        if (cost < least) best = angles[i];
        least = size_min(least, cost);
    }
    return best;
}

static bool choose_arc(Context *ctx, Coverage coverage, bool may_hold, ArcRange *arc) {
    *arc = arc_range(0, TURN);
    if (coverage.probes->count == 0) return true;
    if (!find_coverage(ctx, &coverage)) return false;
    Interval opening;
    bool is_open = find_opening(&coverage, may_hold, &opening);
    double width = interval_width(opening),
           margin = MARGIN * (TURN - width) + sqrt(MODEL_PRECISION);
    if (is_open && width > 4 * margin && coverage.widest_step < WIDEST_STEP)
        *arc = arc_range(opening.high - margin, TURN - width + 2 * margin);
    else
        arc->start = width > MARGIN * MARGIN ? interval_at(opening, 0.5) : best_seam(&coverage);
    return true;
}

static Vec3 meridian_vector(const Chart *chart, Vec2 profile) {
    Vec2 radial = {cos(chart->around.start), sin(chart->around.start)};
    return affine_vector(&chart->turned->frame->to_world, turned_toward(profile, radial));
}

static Vec3 meridian_point(const Chart *chart, Vec2 profile) {
    return vec3_add(chart->turned->frame->to_world.origin, meridian_vector(chart, profile));
}

static Vec3 add_pole(Chart *chart, double height, double u) {
    Vec3 point = meridian_point(chart, (Vec2){0, height});
    chart->poles[chart->pole_count++] = (Pole){point, DIRECTION_U, u};
    return point;
}

// A cone reaches its apex if the wires come near that, or go round it.
static bool straight_meridian(Context *ctx, const Probes *probes, Chart *chart, Curve *meridian) {
    const AnalyticSurface *surface = chart->turned;
    Interval range = interval_empty();
    double winding = 0;
    for (size_t i = 0; i < probes->count; i++) {
        range = interval_include(range, probes->items[i].at.x);
        if (!probes->items[i].starts_edge)
            winding += probes->items[i].at.y - probes->items[i - 1].at.y;
    }
    double margin = MARGIN * interval_width(range) + chart->snap;
    double limits[] = {range.low - margin, range.high + margin};
    Vec2 along = slant_direction(surface),
         base = vec2_scale(surface->line.normal, surface->line.offset);
    Vec3 ends[2];
    for (size_t i = 0; i < 2; i++) {
        Vec2 end = vec2_add(base, vec2_scale(along, limits[i]));
        ends[i] = meridian_point(chart, end);
        if (along.x == 0 || (along.x < 0) != (i == 1) || (end.x > 0 && fabs(winding) < PI))
            continue;
        limits[i] = -base.x / along.x;
        ends[i] = add_pole(chart, base.y + limits[i] * along.y, (double)i);
    }
    chart->slant = (Interval){limits[0], limits[1]};
    return (limits[0] < limits[1] ||
            FAIL(ctx, STATUS_INVALID, "its edges do not lie on its cone")) &&
           curve_polyline(ctx, &(PointList){3, 2, ends}, false, meridian);
}

// A circle that crosses the axis, as a sphere's does, is kept on its one side.
static bool round_meridian(Context *ctx, Coverage coverage, Chart *chart, Curve *meridian) {
    Vec2 center = chart->turned->circle.center;
    double radius = chart->turned->circle.radius;
    bool has_poles = center.x <= radius + chart->snap;
    double limit = acos(clamp(-center.x / radius, -1, 1));
    if (has_poles)
        chart->meridian = arc_range(-limit, 2 * limit);
    else if (!choose_arc(ctx, coverage, true, &chart->meridian))
        return false;
    chart->is_closed[DIRECTION_U] = !has_poles && chart->meridian.sweep == TURN;
    double start = chart->meridian.start * (180 / PI);
    Arc arc = {3,
               meridian_point(chart, center),
               meridian_vector(chart, (Vec2){radius, 0}),
               meridian_vector(chart, (Vec2){0, -radius}),
               start,
               start + chart->meridian.sweep * (180 / PI)};
    if (!curve_arc(ctx, &arc, meridian)) return false;
    for (size_t i = 0; has_poles && i < 2; i++)
        meridian->controls[i * (meridian->basis.count - 1)].point =
            add_pole(chart, center.y + radius * sin(i ? -limit : limit), (double)i);
    return true;
}

bool chart_turned(Context *ctx, const WiredFace *wired, const Wires *wires, Chart *chart) {
    const AnalyticSurface *analytic = wired->analytic;
    *chart = (Chart){.snap = wired->snap, .turned = analytic};
    SCRATCH(scratch, ctx);
    Probes probes = {0};
    if (!probe_wires(&scratch, chart, wires, &probes)) return false;
    bool straight = analytic_is_straight(analytic);
    if (straight && probes.count == 0)
        return FAIL(ctx, STATUS_INVALID, "no edges bound its surface");
    Coverage coverage = {&probes, DIRECTION_V, wired->reversed ? -1 : 1};
    if (!choose_arc(&scratch, coverage, !straight, &chart->around)) return false;
    chart->is_closed[DIRECTION_V] = chart->around.sweep == TURN;
    coverage.direction = DIRECTION_U;
    Curve meridian;
    const Affine *frame = &analytic->frame->to_world;
    Revolution revolution = {frame->origin, frame->z, chart->around.sweep * (180 / PI)};
    if (!(straight ? straight_meridian(&scratch, &probes, chart, &meridian)
                   : round_meridian(&scratch, coverage, chart, &meridian)) ||
        !surface_revolve(ctx, &meridian, &revolution, &chart->surface))
        return false;
    AnalyticSurface kept = *analytic;
    kept.frame = NEW_COPY(ctx, LocalFrame, analytic->frame, 1);
    chart->surface.analytic = NEW_COPY(ctx, AnalyticSurface, &kept, 1);
    return context_ok(ctx);
}
