// The crossing test, written as a formula: a point is inside if an odd number of the profile's
// pieces pass it on the right. Loops are cut into pieces that only rise or only fall, and each
// gives the term "level with the piece, and left of it". Segments and circular arcs become planes,
// rods, cones, balls and tori, so that they are measured exactly and coincide with other leaves.
#include "geometry/solid/implicit/profile.h"

#include "geometry/curve/conic.h"

// Consecutive pieces are nested this many to a term, so that pruning can skip most.
#define RUN_LENGTH ((size_t)4)

typedef struct Sweep {
    Drafter *drafter;
    bool turns;
    double height;           // of an extrusion
    const LocalFrame *frame; // the leaf's own
    // The loop in hand:
    double left, slack; // in the profile's units
    Vec2 point;         // how far it has been followed
    const Draft *level; // below that point
    ARRAY(Draft *) terms;
} Sweep;

// The world's box around the sweep of a box in the profile.
static Box swept_box(const Sweep *sweep, Box box) {
    if (sweep->turns)
        box = (Box){{-box.max.x, -box.max.x, box.min.y}, {box.max.x, box.max.x, box.max.y}};
    else
        box.max.z = sweep->height;
    return affine_box(&sweep->drafter->map, box);
}

static Draft *draft_below(const Sweep *sweep, double y) {
    return draft_plane(sweep->drafter, sweep->turns ? (Vec3){0, 0, 1} : (Vec3){0, 1, 0}, y,
                       NO_INDEX);
}

Draft *draft_turned_segment(Drafter *drafter, Vec2 low, Vec2 high, uint32_t box) {
    double radius = greater(low.x, high.x);
    Vec3 origin = {0, 0, (low.y + high.y) / 2};
    if (radius <= MODEL_PRECISION * greater(fabs(low.y), fabs(high.y)))
        return draft_operator(drafter, TERM_ANY);
    if (fabs(high.x - low.x) <= ROUNDING_GAP * radius)
        return draft_cylinder(drafter, origin, radius, box);
    Vec2 normal = vec2_direction((Vec2){high.y - low.y, low.x - high.x});
    HalfSpace cone = {analytic_turned_line(drafter_frame(drafter, origin, 1), normal,
                                           normal.x * (low.x + high.x) / 2)};
    return draft_half_space(drafter, cone, box);
}

static Draft *left_of_segment(const Sweep *sweep, Vec2 low, Vec2 high, uint32_t box) {
    Drafter *drafter = sweep->drafter;
    if (sweep->turns) return draft_turned_segment(drafter, low, high, box);
    Vec2 normal = vec2_direction((Vec2){high.y - low.y, low.x - high.x});
    Plane plane = drafter_plane(drafter, (Vec3){normal.x, normal.y, 0}, vec2_dot(normal, low));
    if (low.x == high.x) return draft_half_space(drafter, (HalfSpace){analytic_plane(plane)}, box);
    Plane first = drafter_plane(drafter, (Vec3){1, 0, 0}, lesser(low.x, high.x));
    Plane last = drafter_plane(drafter, (Vec3){1, 0, 0}, greater(low.x, high.x));
    HalfSpace wall = {analytic_plane(plane), .wall = {first.normal, {first.offset, last.offset}}};
    return draft_half_space(drafter, wall, box);
}

static Draft *within_circle(const Sweep *sweep, Circle circle, uint32_t box) {
    Drafter *drafter = sweep->drafter;
    Vec2 center = vec3_xy(circle.center);
    if (!sweep->turns) return draft_cylinder(drafter, circle.center, circle.radius, box);
    if (center.x == 0) return draft_sphere(drafter, (Vec3){0, 0, center.y}, circle.radius, box);
    return draft_half_space(
        drafter, (HalfSpace){analytic_turned_circle(sweep->frame, center, circle.radius)}, box);
}

static Draft *left_of_arc(const Sweep *sweep, Circle circle, bool is_right_half, uint32_t box) {
    if (sweep->turns && fabs(circle.center.x) <= sweep->slack) circle.center.x = 0;
    Draft *disc = within_circle(sweep, circle, box);
    if (sweep->turns && circle.center.x <= 0) return disc;
    Vec2 top = {circle.center.x, circle.center.y + circle.radius};
    Draft *left_of_center =
        left_of_segment(sweep, vec3_xy(circle.center), top, sweep->turns ? box : NO_INDEX);
    return is_right_half ? draft_pair(sweep->drafter, TERM_ANY, left_of_center, disc)
                         : draft_pair(sweep->drafter, TERM_ALL, left_of_center, draft_not(disc));
}

static Draft *left_of_strand(const Sweep *sweep, const Bezier *piece, bool rises, uint32_t box) {
    Control *controls = NEW(sweep->drafter->ctx, Control, piece->degree + 1);
    if (!controls) return NULL;
    for (size_t i = 0; i <= piece->degree; i++)
        controls[i] = piece->controls[rises ? i : piece->degree - i];
    HalfSpace left = {{sweep->turns ? SURFACE_REVOLVED : SURFACE_EXTRUDED, sweep->frame},
                      .strand = {piece->degree, controls}};
    return draft_half_space(sweep->drafter, left, box);
}

// Adds the term of a piece that never turns back in x or y. `circle` is NULL unless it is an arc.
static bool add_monotone_piece(Sweep *sweep, const Bezier *piece, const Circle *circle) {
    Drafter *drafter = sweep->drafter;
    Vec2 start = vec3_xy(bezier_start(piece)), end = vec3_xy(bezier_end(piece));
    if (fabs(end.y - sweep->point.y) <= sweep->slack) return true;
    bool rises = end.y > sweep->point.y;
    Box box = box_between(bezier_start(piece), bezier_end(piece));
    uint32_t home = drafter_box(drafter, swept_box(sweep, box));
    Draft *left = NULL, *level = draft_below(sweep, end.y);
    if (circle)
        left = left_of_arc(sweep, *circle, box_center(box).x > circle->center.x, home);
    else if (bezier_is_line(piece, sweep->slack))
        left = left_of_segment(sweep, rises ? start : end, rises ? end : start, home);
    else
        left = left_of_strand(sweep, piece, rises, home);

    Draft *band = draft_pair(drafter, TERM_ODD, draft_again(drafter, sweep->level), level);
    box = box_include(box, (Vec3){sweep->left, sweep->point.y, 0});
    Draft *term = draft_within(draft_pair(drafter, TERM_ALL, band, left), swept_box(sweep, box));
    sweep->point = end;
    sweep->level = level;
    return term && ARRAY_PUSH(&drafter->scratch, &sweep->terms, term);
}

static bool add_piece(Sweep *sweep, const Bezier *piece) {
    if (bezier_is_line(piece, sweep->slack)) return add_monotone_piece(sweep, piece, NULL);
    Circle circle;
    bool is_arc = bezier_as_circle(piece, sweep->slack, &circle);
    double turns[4 * MAX_DEGREE + 1], from = 0;
    size_t count = bezier_extrema(piece, (Vec3){1, 0, 0}, turns);
    count += bezier_extrema(piece, (Vec3){0, 1, 0}, turns + count);
    sort_numbers(turns, count);
    turns[count++] = 1;
    for (size_t i = 0; i < count; i++) {
        // So near an end, a turn moves the curve by less than rounding.
        if (i + 1 < count && lesser(turns[i] - from, 1 - turns[i]) < sqrt(DBL_EPSILON)) continue;
        Bezier part;
        bezier_narrow(piece, (Interval){from, turns[i]}, &part);
        if (!add_monotone_piece(sweep, &part, is_arc ? &circle : NULL)) return false;
        from = turns[i];
    }
    return true;
}

static Draft *nest_run(Drafter *drafter, Draft *const *terms, size_t count) {
    Draft *parity = draft_operator(drafter, TERM_ODD);
    size_t step = (count + RUN_LENGTH - 1) / RUN_LENGTH;
    for (size_t i = 0; i < count; i += step)
        parity = draft_add(
            parity, step == 1 ? terms[i] : nest_run(drafter, terms + i, size_min(step, count - i)));
    return parity;
}

static Draft *draft_loop(Sweep *sweep, const Curve *loop) {
    Drafter *drafter = sweep->drafter;
    const Basis *basis = &loop->basis;
    Box box;
    if (!curve_bounds(drafter->ctx, loop, &box)) return NULL;
    sweep->left = box.min.x;
    sweep->slack = precision_at(box_magnitude(box)) / RECOGNITION_MARGIN;
    sweep->point = vec3_xy(loop->controls[0].point);
    sweep->level = draft_below(sweep, sweep->point.y);
    sweep->terms.count = 0;
    for (size_t s = basis_span_from(basis, 0); s < basis->count;
         s = basis_span_from(basis, s + 1)) {
        Bezier piece;
        curve_piece(loop, s, &piece);
        if (!context_poll(drafter->ctx) || !add_piece(sweep, &piece)) return NULL;
    }
    Draft *parity = nest_run(drafter, sweep->terms.items, sweep->terms.count);
    if (sweep->turns) return parity;

    // The terms' boxes stop at the loop's left, so what they say beyond it must not count.
    Draft *guard = draft_plane(drafter, (Vec3){-1, 0, 0}, -sweep->left, NO_INDEX);
    return draft_pair(drafter, TERM_ALL, guard, parity);
}

static Draft *draft_profile(Sweep *sweep, const Profile *profile) {
    Draft *parity = draft_operator(sweep->drafter, TERM_ODD);
    sweep->frame = drafter_frame(sweep->drafter, (Vec3){0}, 1);
    for (size_t i = 0; parity && i < profile->count; i++)
        parity = draft_add(parity, draft_loop(sweep, &profile->loops[i]));
    return draft_cluster(sweep->drafter, parity);
}

Draft *draft_extrusion(Drafter *drafter, const Profile *profile, double height) {
    Draft *bottom = draft_plane(drafter, (Vec3){0, 0, -1}, 0, NO_INDEX);
    Draft *top = draft_plane(drafter, (Vec3){0, 0, 1}, height, NO_INDEX);
    Draft *layer = draft_pair(drafter, TERM_ALL, bottom, top);
    return draft_add(layer, draft_profile(&(Sweep){drafter, .height = height}, profile));
}

Draft *draft_revolution(Drafter *drafter, const Profile *profile, double degrees) {
    Draft *whole = draft_profile(&(Sweep){drafter, .turns = true}, profile);
    if (degrees >= 360) return whole;
    Vec2 end = vec2_from_degrees(degrees);
    Draft *after_start = draft_plane(drafter, (Vec3){0, -1, 0}, 0, NO_INDEX);
    Draft *before_end = draft_plane(drafter, (Vec3){-end.y, end.x, 0}, 0, NO_INDEX);
    Draft *wedge =
        draft_pair(drafter, degrees <= 180 ? TERM_ALL : TERM_ANY, after_start, before_end);
    return draft_pair(drafter, TERM_ALL, wedge, whole);
}
