// The crossing test, written as a formula: a point is inside if an odd number of the profile's
// pieces pass it on the right. Loops are cut into pieces that only rise or only fall, and each
// gives the term "level with the piece, and left of it". Segments and circular arcs become planes,
// rods, cones, balls and tori, so that they are measured exactly and coincide with other leaves.
#include "geometry/solid/implicit/profile.h"

#include "geometry/curve/conic.h"

// Consecutive pieces are nested this many to a term, so that pruning can skip most.
#define RUN_LENGTH ((size_t)4)

typedef struct ProfileWalk {
    FormulaBuilder *builder;
    bool turns;
    double height;           // of an extrusion
    const LocalFrame *frame; // the leaf's own
    // The loop in hand:
    double left, precision;   // in the profile's units
    Vec2 point;               // how far it has been followed
    const FormulaNode *level; // below that point
    ARRAY(FormulaNode *) terms;
} ProfileWalk;

// The world's box around the sweep of a box in the profile.
static Box swept_box(const ProfileWalk *walk, Box box) {
    if (walk->turns)
        box = (Box){{-box.max.x, -box.max.x, box.min.y}, {box.max.x, box.max.x, box.max.y}};
    else
        box.max.z = walk->height;
    return affine_box(&walk->builder->map, box);
}

static FormulaNode *node_below(const ProfileWalk *walk, double y) {
    return node_plane(walk->builder, walk->turns ? (Vec3){0, 0, 1} : (Vec3){0, 1, 0}, y, NO_INDEX);
}

FormulaNode *node_turned_segment(FormulaBuilder *builder, Vec2 low, Vec2 high, uint32_t box) {
    double radius = greater(low.x, high.x);
    Vec3 origin = {0, 0, (low.y + high.y) / 2};
    if (radius <= MODEL_PRECISION * greater(fabs(low.y), fabs(high.y)))
        return node_operator(builder, TERM_ANY);
    if (fabs(high.x - low.x) <= ROUNDING_GAP * radius)
        return node_cylinder(builder, origin, radius, box);
    Vec2 normal = vec2_direction((Vec2){high.y - low.y, low.x - high.x});
    HalfSpace cone = {analytic_turned_line(builder_frame(builder, origin, 1), normal,
                                           normal.x * (low.x + high.x) / 2)};
    return node_half_space(builder, cone, box);
}

static FormulaNode *left_of_segment(const ProfileWalk *walk, Vec2 low, Vec2 high, uint32_t box) {
    FormulaBuilder *builder = walk->builder;
    if (walk->turns) return node_turned_segment(builder, low, high, box);
    Vec2 normal = vec2_direction((Vec2){high.y - low.y, low.x - high.x});
    Plane plane = builder_plane(builder, (Vec3){normal.x, normal.y, 0}, vec2_dot(normal, low));
    if (low.x == high.x) return node_half_space(builder, (HalfSpace){analytic_plane(plane)}, box);
    Plane first = builder_plane(builder, (Vec3){1, 0, 0}, lesser(low.x, high.x));
    Plane last = builder_plane(builder, (Vec3){1, 0, 0}, greater(low.x, high.x));
    HalfSpace wall = {analytic_plane(plane), .wall = {first.normal, {first.offset, last.offset}}};
    return node_half_space(builder, wall, box);
}

static FormulaNode *within_circle(const ProfileWalk *walk, Circle circle, uint32_t box) {
    FormulaBuilder *builder = walk->builder;
    Vec2 center = vec3_xy(circle.center);
    if (!walk->turns) return node_cylinder(builder, circle.center, circle.radius, box);
    if (center.x == 0) return node_sphere(builder, (Vec3){0, 0, center.y}, circle.radius, box);
    return node_half_space(
        builder, (HalfSpace){analytic_turned_circle(walk->frame, center, circle.radius)}, box);
}

static FormulaNode *left_of_arc(const ProfileWalk *walk, Circle circle, bool is_right_half,
                                uint32_t box) {
    if (walk->turns && fabs(circle.center.x) <= walk->precision) circle.center.x = 0;
    FormulaNode *disc = within_circle(walk, circle, box);
    if (walk->turns && circle.center.x <= 0) return disc;
    Vec2 top = {circle.center.x, circle.center.y + circle.radius};
    FormulaNode *left_of_center =
        left_of_segment(walk, vec3_xy(circle.center), top, walk->turns ? box : NO_INDEX);
    return is_right_half ? node_pair(walk->builder, TERM_ANY, left_of_center, disc)
                         : node_pair(walk->builder, TERM_ALL, left_of_center, node_not(disc));
}

static FormulaNode *left_of_monotone_arc(const ProfileWalk *walk, const Bezier *piece, bool rises,
                                         uint32_t box) {
    Control *controls = NEW(walk->builder->ctx, Control, piece->degree + 1);
    if (!controls) return NULL;
    for (size_t i = 0; i <= piece->degree; i++)
        controls[i] = piece->controls[rises ? i : piece->degree - i];
    HalfSpace left = {{walk->turns ? SURFACE_REVOLVED : SURFACE_EXTRUDED, walk->frame},
                      .arc = {piece->degree, controls}};
    return node_half_space(walk->builder, left, box);
}

// Adds the term of a piece that never turns back in x or y. `circle` is NULL unless it is an arc.
static bool add_monotone_piece(ProfileWalk *walk, const Bezier *piece, const Circle *circle) {
    FormulaBuilder *builder = walk->builder;
    Vec2 start = vec3_xy(bezier_start(piece)), end = vec3_xy(bezier_end(piece));
    if (fabs(end.y - walk->point.y) <= walk->precision) return true;
    bool rises = end.y > walk->point.y;
    Box box = box_between(bezier_start(piece), bezier_end(piece));
    uint32_t home = builder_box(builder, swept_box(walk, box));
    FormulaNode *left = NULL, *level = node_below(walk, end.y);
    if (circle)
        left = left_of_arc(walk, *circle, box_center(box).x > circle->center.x, home);
    else if (bezier_is_line(piece, walk->precision))
        left = left_of_segment(walk, rises ? start : end, rises ? end : start, home);
    else
        left = left_of_monotone_arc(walk, piece, rises, home);

    FormulaNode *band = node_pair(builder, TERM_ODD, node_again(builder, walk->level), level);
    box = box_include(box, (Vec3){walk->left, walk->point.y, 0});
    FormulaNode *term = node_within(node_pair(builder, TERM_ALL, band, left), swept_box(walk, box));
    walk->point = end;
    walk->level = level;
    return term && ARRAY_PUSH(&builder->scratch, &walk->terms, term);
}

static bool add_piece(ProfileWalk *walk, const Bezier *piece) {
    if (bezier_is_line(piece, walk->precision)) return add_monotone_piece(walk, piece, NULL);
    Circle circle;
    bool is_arc = bezier_as_circle(piece, walk->precision, &circle);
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
        if (!add_monotone_piece(walk, &part, is_arc ? &circle : NULL)) return false;
        from = turns[i];
    }
    return true;
}

static FormulaNode *nest_run(FormulaBuilder *builder, FormulaNode *const *terms, size_t count) {
    FormulaNode *parity = node_operator(builder, TERM_ODD);
    size_t step = (count + RUN_LENGTH - 1) / RUN_LENGTH;
    for (size_t i = 0; i < count; i += step)
        parity = node_add(
            parity, step == 1 ? terms[i] : nest_run(builder, terms + i, size_min(step, count - i)));
    return parity;
}

static FormulaNode *node_loop(ProfileWalk *walk, const Curve *loop) {
    FormulaBuilder *builder = walk->builder;
    const Basis *basis = &loop->basis;
    Box box;
    if (!curve_bounds(builder->ctx, loop, &box)) return NULL;
    walk->left = box.min.x;
    walk->precision = precision_at(box_magnitude(box)) / RECOGNITION_MARGIN;
    walk->point = vec3_xy(loop->controls[0].point);
    walk->level = node_below(walk, walk->point.y);
    walk->terms.count = 0;
    for (size_t s = basis_span_from(basis, 0); s < basis->count;
         s = basis_span_from(basis, s + 1)) {
        Bezier piece;
        curve_piece(loop, s, &piece);
        if (!context_poll(builder->ctx) || !add_piece(walk, &piece)) return NULL;
    }
    FormulaNode *parity = nest_run(builder, walk->terms.items, walk->terms.count);
    if (walk->turns) return parity;

    // The terms' boxes stop at the loop's left, so what they say beyond it must not count.
    FormulaNode *guard = node_plane(builder, (Vec3){-1, 0, 0}, -walk->left, NO_INDEX);
    return node_pair(builder, TERM_ALL, guard, parity);
}

static FormulaNode *node_profile(ProfileWalk *walk, const Profile *profile) {
    FormulaNode *parity = node_operator(walk->builder, TERM_ODD);
    walk->frame = builder_frame(walk->builder, (Vec3){0}, 1);
    for (size_t i = 0; parity && i < profile->count; i++)
        parity = node_add(parity, node_loop(walk, &profile->loops[i]));
    return node_cluster(walk->builder, parity);
}

FormulaNode *node_extrusion(FormulaBuilder *builder, const Profile *profile, double height) {
    FormulaNode *bottom = node_plane(builder, (Vec3){0, 0, -1}, 0, NO_INDEX);
    FormulaNode *top = node_plane(builder, (Vec3){0, 0, 1}, height, NO_INDEX);
    FormulaNode *layer = node_pair(builder, TERM_ALL, bottom, top);
    return node_add(layer, node_profile(&(ProfileWalk){builder, .height = height}, profile));
}

FormulaNode *node_revolution(FormulaBuilder *builder, const Profile *profile, double degrees) {
    FormulaNode *whole = node_profile(&(ProfileWalk){builder, .turns = true}, profile);
    if (degrees >= 360) return whole;
    Vec2 end = vec2_from_degrees(degrees);
    FormulaNode *after_start = node_plane(builder, (Vec3){0, -1, 0}, 0, NO_INDEX);
    FormulaNode *before_end = node_plane(builder, (Vec3){-end.y, end.x, 0}, 0, NO_INDEX);
    FormulaNode *wedge =
        node_pair(builder, degrees <= 180 ? TERM_ALL : TERM_ANY, after_start, before_end);
    return node_pair(builder, TERM_ALL, wedge, whole);
}
