// Where lines meet the surfaces of half-spaces. Surfaces of revolution reduce to one polynomial in
// the profile's parameter: Kajiya, "New techniques for ray tracing procedurally defined objects"
// (1983). Callers test the stretches between contacts, so one too many does no harm.
#include "geometry/solid/implicit/half_space.h"

// A relative size that arithmetic alone can produce.
#define ROUNDING (COMPOUND_ROUNDING)

typedef struct Search {
    Context *ctx;
    const HalfSpace *half_space;
    Line line, local;
    LineHitArray *contacts;
} Search;

static bool add_contact(const Search *search, double t) {
    if (!(fabs(t) <= square(MAX_MAGNITUDE))) return true;
    LineHit contact = {t, half_space_foot(search->half_space, line_at(search->line, t)).normal};
    return ARRAY_PUSH(search->ctx, search->contacts, contact);
}

// A line as seen from a centre or an axis: at t, its squared distance is
// miss^2 + speed^2 (t - nearest)^2.
typedef struct Approach {
    double nearest, miss, speed;
} Approach;

static Approach approach_origin(Line line) {
    double speed = vec3_length(line.direction);
    double nearest = speed > 0 ? -vec3_dot(line.origin, line.direction) / square(speed) : 0;
    return (Approach){nearest, vec3_length(line_at(line, nearest)), speed};
}

static Approach approach_axis(Line line) {
    bool is_parallel = vec2_length(vec3_xy(line.direction)) <= ROUNDING * fabs(line.direction.z);
    line.origin.z = line.direction.z = 0;
    if (is_parallel) line.direction = (Vec3){0};
    return approach_origin(line);
}

// How long after its nearest approach the line is at a distance; 0 if it never is.
static double time_to_reach(Approach approach, double radius) {
    return sqrt(greater((radius - approach.miss) * (radius + approach.miss), 0)) / approach.speed;
}

static bool meet_radius(const Search *search, Approach approach, double radius) {
    if (approach.speed == 0 || approach.miss > radius) return true;
    double time = time_to_reach(approach, radius);
    return add_contact(search, approach.nearest - time) &&
           add_contact(search, approach.nearest + time);
}

// Solves (n.x radius)^2 = (offset - n.y z)^2, from the line's point nearest to the frame's origin.
static bool meet_cone(const Search *search) {
    Vec2 normal = search->half_space->surface.line.normal;
    double start = approach_origin(search->local).nearest;
    Vec3 point = line_at(search->local, start), step = search->local.direction;
    Vec2 out = vec2_scale(vec3_xy(point), normal.x), drift = vec2_scale(vec3_xy(step), normal.x);
    double reach = search->half_space->surface.line.offset - normal.y * point.z,
           growth = -normal.y * step.z;
    double a = vec2_dot(drift, drift) - square(growth), b = vec2_dot(out, drift) - reach * growth;
    double c = vec2_dot(out, out) - square(reach);

    // This form of b^2 - a c keeps its digits near the apex, which is a double root.
    Vec2 skew = vec2_sub(vec2_scale(drift, reach), vec2_scale(out, growth));
    double discriminant = vec2_dot(skew, skew) - square(vec2_cross(out, drift));
    double q = -(b + copysign(sqrt(greater(discriminant, 0)), b));
    return (a == 0 || add_contact(search, start + q / a)) &&
           (q == 0 || discriminant <= 0 || add_contact(search, start + c / q));
}

// Adds the ends too where they are roots to within rounding, lest a line slip through a joint.
static size_t roots_and_ends(const double *coefficients, size_t degree, double *roots) {
    size_t count = bernstein_roots(coefficients, degree, roots);
    double size = 0;
    for (size_t i = 0; i <= degree; i++)
        size = greater(size, fabs(coefficients[i]));
    if (fabs(coefficients[0]) <= sqrt(ROUNDING) * size) roots[count++] = 0;
    if (fabs(coefficients[degree]) <= sqrt(ROUNDING) * size) roots[count++] = 1;
    return count;
}

static bool meet_extruded(const Search *search, MonotoneArc arc) {
    Vec2 origin = vec3_xy(search->local.origin), step = vec3_xy(search->local.direction);
    if (approach_axis(search->local).speed == 0) return true;
    Bezier piece = monotone_arc_bezier(arc);
    double heights[MAX_ORDER], roots[MAX_DEGREE + 2];
    bezier_height(&piece, vec3_from_xy(origin), (Vec3){step.y, -step.x, 0}, heights);
    for (size_t i = roots_and_ends(heights, arc.degree, roots); i > 0; i--) {
        Vec2 offset = vec2_sub(monotone_arc_point(arc, roots[i - 1]), origin);
        if (!add_contact(search, vec2_dot(offset, step) / vec2_dot(step, step))) return false;
    }
    return true;
}

// The contact on the circle through a profile's point, timed by its height or by its radius:
// whichever changes faster along the line.
static bool meet_circle(const Search *search, Approach approach, Vec2 point) {
    double climb = search->local.direction.z;
    double by_height = (point.y - search->local.origin.z) / climb;
    double time = approach.speed > 0 ? time_to_reach(approach, point.x) : 0;
    if (fabs(climb * point.x) >= square(approach.speed) * time)
        return add_contact(search, by_height);
    return add_contact(search, approach.nearest - time) &&
           add_contact(search, approach.nearest + time);
}

// With the height h measured from the nearest approach, solves
// (speed h)^2 = climb^2 (x^2 - miss^2) along the piece.
static bool meet_turned_piece(const Search *search, Approach approach, const Bezier *piece) {
    size_t degree = piece->degree;
    double level = line_at(search->local, approach.nearest).z, climb = search->local.direction.z;
    double height[MAX_ORDER], inner[MAX_ORDER], outer[MAX_ORDER], sum[2 * MAX_DEGREE + 1] = {0};
    double roots[2 * MAX_DEGREE + 2];
    bezier_height(piece, (Vec3){0, level, 0}, (Vec3){0, approach.speed, 0}, height);
    bezier_height(piece, (Vec3){approach.miss, 0, 0}, (Vec3){climb, 0, 0}, inner);
    bezier_height(piece, (Vec3){-approach.miss, 0, 0}, (Vec3){climb, 0, 0}, outer);

    // A line through the axis, or along it, would have double roots: take the factors apart.
    if (approach.speed == 0 || approach.miss <= ROUNDING * box_magnitude(bezier_box(piece))) {
        for (int sign = approach.speed == 0 ? 1 : -1; sign <= 1; sign += 2) {
            for (size_t i = 0; i <= degree; i++)
                sum[i] = inner[i] + sign * height[i];
            for (size_t i = roots_and_ends(sum, degree, roots); i > 0; i--)
                if (!meet_circle(search, approach, vec3_xy(bezier_point(piece, roots[i - 1]))))
                    return false;
        }
        return true;
    }
    bernstein_add_product(height, degree, height, degree, 1, sum);
    bernstein_add_product(inner, degree, outer, degree, -1, sum);
    for (size_t i = roots_and_ends(sum, 2 * degree, roots); i > 0; i--)
        if (!meet_circle(search, approach, vec3_xy(bezier_point(piece, roots[i - 1]))))
            return false;
    return true;
}

// A nearly level line has its roots in close pairs, which narrowing the arc to the heights that
// the line passes through draws apart again.
static bool meet_revolved(const Search *search, MonotoneArc arc) {
    Approach approach = approach_axis(search->local);
    Bezier piece = monotone_arc_bezier(arc);
    Box box = bezier_box(&piece);
    double rounding = ROUNDING * (box_magnitude(box) + vec3_magnitude(search->local.origin));
    if (approach.miss > box.max.x + rounding) return true;
    if (approach.speed == 0) return meet_turned_piece(search, approach, &piece);

    double level = line_at(search->local, approach.nearest).z;
    double rise = 2 * fabs(search->local.direction.z) * (box.max.x + rounding) / approach.speed;
    if (level + rise < box.min.y - rounding || level - rise > box.max.y + rounding) return true;
    Interval part = {monotone_arc_solve(arc, 1, level - rise),
                     monotone_arc_solve(arc, 1, level + rise)};
    if (rise <= rounding || part.low >= part.high)
        return meet_radius(search, approach, monotone_arc_point(arc, part.low).x);
    controls_narrow(piece.controls, piece.degree, 1, part);
    return meet_turned_piece(search, approach, &piece);
}

static bool meet_torus(const Search *search) {
    Vec3 center = {search->half_space->surface.circle.center.x,
                   search->half_space->surface.circle.center.y, 0};
    double radius = search->half_space->surface.circle.radius;
    for (int quarter = 0; quarter < 4; quarter++) {
        Vec3 side = {quarter % 2 ? radius : -radius, 0, 0};
        Vec3 pole = vec3_add(center, (Vec3){0, quarter < 2 ? -radius : radius, 0});
        Control arc[3] = {{pole, 1}, {vec3_add(pole, side), sqrt(0.5)}, {pole, 1}};
        arc[quarter < 2 ? 2 : 0].point = vec3_add(center, side);
        if (!meet_revolved(search, (MonotoneArc){2, arc})) return false;
    }
    return true;
}

bool half_space_contacts(Context *ctx, const HalfSpace *half_space, Line line,
                         LineHitArray *contacts) {
    Search search = {ctx, half_space, line, .contacts = contacts};
    if (half_space_is_flat(half_space)) {
        double climb = vec3_dot(half_space->surface.plane.normal, line.direction);
        return fabs(climb) <= ROUNDING ||
               add_contact(&search, -plane_height(half_space->surface.plane, line.origin) / climb);
    }
    if (half_space->surface.kind == SURFACE_FREEFORM)
        return half_space->shell
                   ? shell_contacts(ctx, half_space->shell, line, half_space->precision, contacts)
                   : mesh_solid_contacts(ctx, half_space->mesh, line, half_space->precision,
                                         contacts);
    const Affine *to_local = &half_space->surface.frame->to_local;
    search.local =
        (Line){affine_point(to_local, line.origin), affine_vector(to_local, line.direction)};
    switch (half_space->surface.kind) {
    case SURFACE_SPHERE:
        return meet_radius(&search, approach_origin(search.local), 1);
    case SURFACE_CYLINDER:
        return meet_radius(&search, approach_axis(search.local), 1);
    case SURFACE_CONE:
        return meet_cone(&search);
    case SURFACE_TORUS:
        return meet_torus(&search);
    case SURFACE_REVOLVED:
        return meet_revolved(&search, half_space->arc);
    default:
        return meet_extruded(&search, half_space->arc);
    }
}
