// Points are located by Newton's method from a neighbour, and by a global search only where that
// ends farther off than the edges are known to lie.
#include "geometry/brep/project/chart.h"

#define SIDE_PROBES 8 // along a side of the domain, to see whether it is a seam or a pole
// A seam or a pole is this much narrower than the surface across its middle, which tells it from
// the sides of a surface that is merely thin.
#define NARROWNESS 64
#define QUICK_STEPS 5   // of Gauss-Newton, before the safer descent takes over
#define STEPS_PER_ARC 4 // so that no step of a circle turns by much over 20 degrees
#define LEAST_STEPS 8   // along an edge, so that a pcurve that only looks straight is found out

// On a turned surface three points settle a line, and five a conic.
bool chart_probes(Context *ctx, const Chart *chart, const Curve *curve, NumberArray *t) {
    const Basis *basis = &curve->basis;
    size_t least = chart->turned && basis->degree <= 2 ? 2 * basis->degree : LEAST_STEPS;
    size_t pieces = basis_piece_count(basis);
    size_t steps = size_max((least + pieces - 1) / pieces, 2);
    if (basis->degree > 1 && basis->count > 2 * pieces) steps = size_max(steps, STEPS_PER_ARC);
    t->count = 0;
    if (!context_poll(ctx) || !ARRAY_RESERVE(ctx, t, pieces * steps + 1)) return false;
    for (size_t s = basis_span_from(basis, 0); s < basis->count; s = basis_span_from(basis, s + 1))
        for (size_t i = 0; i < steps; i++)
            t->items[t->count++] =
                interval_at(basis_span_range(basis, s), (double)i / (double)steps);
    t->items[t->count++] = curve_domain(curve).high;
    return true;
}

static void find_sides(Chart *chart, Direction fixed) {
    Interval domain = chart_domain(chart, fixed),
             along = chart_domain(chart, direction_other(fixed));
    Box sides[] = {box_empty(), box_empty(), box_empty()}; // low, high and the middle
    double seam = 0, width = 0;
    for (int i = 0; i <= SIDE_PROBES; i++) {
        double t = interval_at(along, (double)i / SIDE_PROBES);
        double values[] = {domain.low, domain.high, interval_at(domain, 0.5)};
        Vec3 points[3];
        for (size_t k = 0; k < 3; k++) {
            points[k] = surface_point(&chart->surface, uv_on_isocurve(fixed, values[k], t));
            sides[k] = box_include(sides[k], points[k]);
        }
        seam = greater(seam, vec3_distance(points[0], points[1]));
        width = greater(width, vec3_distance(points[0], points[2]));
    }
    size_t first_pole = chart->pole_count;
    for (size_t k = 0; k < 2; k++) {
        double size = box_diagonal(sides[k]);
        if (size <= chart->snap && NARROWNESS * size < box_diagonal(sides[2]))
            chart->poles[chart->pole_count++] =
                (Pole){box_center(sides[k]), fixed, k ? domain.high : domain.low};
    }
    double allowed = greater(chart->snap, DEFAULT_STITCH_TOLERANCE * width);
    chart->is_closed[fixed] =
        chart->pole_count == first_pole && seam <= allowed && NARROWNESS * seam < width;
}

// Files round a pole's controls apart, which leaves the normal near it to chance.
static bool close_pole(Context *ctx, Chart *chart, Pole pole) {
    Surface *surface = &chart->surface;
    const Basis *across = surface_basis(surface, pole.fixed);
    bool is_low = pole.value == basis_domain(across).low;
    if (across->knots[is_low ? 0 : basis_knot_count(across) - 1] != pole.value) return true;
    surface->controls = NEW_COPY(ctx, Control, surface->controls, surface_control_count(surface));
    size_t line = is_low ? 0 : across->count - 1, columns = surface->v.count;
    for (size_t i = 0;
         surface->controls && i < surface_basis(surface, direction_other(pole.fixed))->count; i++) {
        Control *control =
            &surface->controls[pole.fixed == DIRECTION_U ? line * columns + i : i * columns + line];
        if (vec3_distance(control->point, pole.point) <= chart->snap) control->point = pole.point;
    }
    return surface->controls != NULL;
}

bool chart_freeform(Context *ctx, const Surface *surface, double snap, Chart *chart) {
    *chart = (Chart){*surface, .snap = snap};
    find_sides(chart, DIRECTION_U);
    find_sides(chart, DIRECTION_V);
    for (size_t i = 0; i < chart->pole_count; i++)
        if (!close_pole(ctx, chart, chart->poles[i])) return false;
    return context_poll(ctx);
}

const Pole *chart_pole_at(const Chart *chart, Vec3 point, Vec2 near) {
    const Pole *nearest = NULL;
    double least = INFINITY;
    for (const Pole *pole = chart->poles; pole < chart->poles + chart->pole_count; pole++) {
        double turns = fabs(uv_at(near, pole->fixed) - pole->value) /
                       interval_width(chart_domain(chart, pole->fixed));
        if (vec3_distance(pole->point, point) > chart->snap || turns >= least) continue;
        nearest = pole;
        least = turns;
    }
    return nearest;
}

// The same place, by whole turns nearest to `near`.
static Vec2 turn_toward(const Chart *chart, Vec2 uv, Vec2 near) {
    for (Direction direction = DIRECTION_U; direction <= DIRECTION_V; direction++) {
        if (!chart->is_closed[direction]) continue;
        double period = interval_width(chart_domain(chart, direction)),
               value = uv_at(uv, direction);
        uv_set(&uv, direction, value + period * round((uv_at(near, direction) - value) / period));
    }
    return uv;
}

// The Gauss-Newton step, with a parameter held where it would leave the domain. False where that is
// at a seam, or the surface is singular.
static bool tangent_step(const Chart *chart, Vec2 uv, const SurfaceJet *jet, Vec3 offset,
                         Vec2 *next) {
    double uu = vec3_dot(jet->du, jet->du), twist = vec3_dot(jet->du, jet->dv),
           vv = vec3_dot(jet->dv, jet->dv);
    double determinant = uu * vv - square(twist), along_u = vec3_dot(offset, jet->du),
           along_v = vec3_dot(offset, jet->dv);
    if (!(SIGNIFICANCE * determinant > uu * vv)) return false;
    Vec2 goal = {uv.x + (vv * along_u - twist * along_v) / determinant,
                 uv.y + (uu * along_v - twist * along_u) / determinant};
    *next = surface_clamp(&chart->surface, goal);
    bool holds_u = next->x != goal.x, holds_v = next->y != goal.y;
    if (holds_u) goal.y = uv.y + (along_v - twist * (next->x - uv.x)) / vv;
    if (holds_v) goal.x = uv.x + (along_u - twist * (next->y - uv.y)) / uu;
    if (holds_u != holds_v) *next = surface_clamp(&chart->surface, goal);
    return !(holds_u && chart->is_closed[DIRECTION_U]) &&
           !(holds_v && chart->is_closed[DIRECTION_V]);
}

// For a point that is on the surface and near `uv`, first derivatives do, and the last step need
// not be checked. False if it does not settle at once.
static bool step_onto(const Chart *chart, Vec3 point, Vec2 uv, ChartPoint *foot) {
    for (int step = 0; step < QUICK_STEPS; step++) {
        SurfaceJet jet = surface_jet(&chart->surface, uv, 1);
        Vec3 offset = vec3_sub(point, jet.point);
        if (!tangent_step(chart, uv, &jet, offset, &foot->uv)) return false;
        Vec3 move =
            vec3_add_scaled(vec3_scale(jet.du, foot->uv.x - uv.x), jet.dv, foot->uv.y - uv.y);
        uv = foot->uv;
        if (vec3_length(move) > chart->snap) continue;
        *foot = (ChartPoint){
            .uv = uv, {vec3_length(jet.du), vec3_length(jet.dv)}, vec3_distance(offset, move)};
        return true;
    }
    return false;
}

// A descent that a seam stops goes on from its other side.
static SurfaceFoot descend_across(const Chart *chart, Vec3 point, Vec2 start) {
    const Surface *surface = &chart->surface;
    SurfaceFoot foot = surface_descend(surface, point, start);
    for (Direction direction = DIRECTION_U; direction <= DIRECTION_V; direction++) {
        Interval domain = chart_domain(chart, direction);
        double value = uv_at(foot.uv, direction);
        if (!chart->is_closed[direction] || (value > domain.low && value < domain.high)) continue;
        start = foot.uv;
        uv_set(&start, direction, value > domain.low ? domain.low : domain.high);
        SurfaceFoot other = surface_descend(surface, point, start);
        if (other.distance < foot.distance) foot = other;
    }
    return foot;
}

// The mean of the knots over which a control acts, kept off the sides, where poles would hold it.
static double greville(const Basis *basis, size_t index) {
    double sum = 0;
    for (size_t i = 1; i <= basis->degree; i++)
        sum += basis->knots[index + i];
    Interval domain = basis_domain(basis);
    double inset = 0.25 / (double)basis->count;
    return interval_at(
        domain, clamp(interval_share(domain, sum / (double)basis->degree), inset, 1 - inset));
}

static Vec2 nearest_control_uv(const Surface *surface, Vec3 point) {
    size_t nearest = 0;
    double least = INFINITY;
    for (size_t i = 0; i < surface_control_count(surface); i++) {
        Vec3 offset = vec3_sub(surface->controls[i].point, point);
        if (vec3_dot(offset, offset) < least) nearest = i;
        least = lesser(least, vec3_dot(offset, offset));
    }
    return (Vec2){greville(&surface->u, nearest / surface->v.count),
                  greville(&surface->v, nearest % surface->v.count)};
}

static bool locate_freeform(Context *ctx, Chart *chart, Vec3 point, const Vec2 *near,
                            ChartPoint *result) {
    const Surface *surface = &chart->surface;
    Vec2 start = near ? turn_toward(chart, *near, vec3_xy(box_center(surface_domain_box(surface))))
                      : nearest_control_uv(surface, point);
    double expected_gap = chart->snap + ESTIMATE_MARGIN * chart->known_gap;
    if (step_onto(chart, point, surface_clamp(surface, start), result) &&
        result->gap <= expected_gap)
        return true;
    SurfaceFoot foot = descend_across(chart, point, start);
    if (foot.distance > expected_gap) {
        SurfaceFoot best;
        if ((!chart->tree.grid.patches &&
             !surface_tree_build(ctx, &chart->surface, &chart->tree)) ||
            !surface_closest(ctx, &chart->tree, point, foot.distance / 2, &best))
            return false;
        if (best.distance < foot.distance) foot = best;
        chart->known_gap = greater(chart->known_gap, foot.distance);
    }
    SurfaceJet jet = surface_jet(&chart->surface, foot.uv, 1);
    *result =
        (ChartPoint){.uv = foot.uv, {vec3_length(jet.du), vec3_length(jet.dv)}, foot.distance};
    return true;
}

bool chart_locate(Context *ctx, Chart *chart, Vec3 point, const Vec2 *near, ChartPoint *foot) {
    if (chart->turned)
        *foot = chart_turned_locate(chart, point);
    else if (!locate_freeform(ctx, chart, point, near, foot))
        return false;
    if (near) foot->uv = turn_toward(chart, foot->uv, *near);
    return context_poll(ctx);
}
