// Two balls meet in their radical plane, and on each side of it one lies within the other. The
// same holds for parallel rods, and with two planes for a ball on a rod's axis and for equal rods
// whose axes meet: Shene and Johnstone, "On the lower degree intersections of two natural
// quadrics" (1994). Where a cell's half-spaces are all nested so, any formula over them is a
// signed sum of single ones.
#include "geometry/solid/query/nesting.h"

// With f < 0 inside each of two half-spaces, f1 - f2 is a positive multiple of the product of some
// planes' heights, or of its negative. Where it is positive, the first lies within the second.
typedef struct Radical {
    bool is_negative;
    size_t count;
    Plane planes[2];
} Radical;

// A ball or a rod in the frame of another.
typedef struct Round {
    Vec3 center; // of a rod, the point nearest to the origin
    Vec3 axis;   // 0 for a ball
    double radius;
} Round;

// False if it is not round there.
static bool view_round(const HalfSpace *round, const Frame *frame, double tolerance, Round *view) {
    Affine map = affine_then(&frame->to_world, &round->frame->to_local);
    bool is_ball = round->kind == HALF_SPACE_BALL;
    Vec3 rows[3] = {
        {map.x.x, map.y.x, map.z.x}, {map.x.y, map.y.y, map.z.y}, {map.x.z, map.y.z, map.z.z}};
    double scale = vec3_dot(rows[0], rows[0]);
    *view = (Round){.radius = 1 / sqrt(scale)};
    for (int i = 0; i < (is_ball ? 3 : 2); i++) {
        for (int j = 0; j <= i; j++)
            if (fabs(vec3_dot(rows[i], rows[j]) / scale - (i == j)) * view->radius > tolerance)
                return false;
        view->center = vec3_add_scaled(view->center, rows[i], -vec3_at(map.origin, i) / scale);
    }
    if (!is_ball) view->axis = vec3_unit(vec3_cross(rows[0], rows[1]));
    return true;
}

static Radical radical_of_alike(const Frame *frame, Round other, double tolerance) {
    if (vec3_length(other.center) <= tolerance) return (Radical){other.radius < 1};
    double level = (vec3_dot(other.center, other.center) + 1 - square(other.radius)) / 2;
    return (Radical){false, 1, {frame_plane(frame, other.center, level)}};
}

static Radical radical_of_rod_and_ball(const Frame *frame, Round ball, double tolerance) {
    if (ball.radius <= 1 + tolerance) return (Radical){.is_negative = true};
    double half = sqrt(square(ball.radius) - 1);
    Vec3 axis = {0, 0, 1};
    return (Radical){true,
                     2,
                     {frame_plane(frame, axis, ball.center.z - half),
                      frame_plane(frame, axis, ball.center.z + half)}};
}

static bool radical_of_crossing_rods(const Frame *frame, Round rod, double tolerance,
                                     Radical *radical) {
    Vec2 center = vec3_xy(rod.center), lean = vec3_xy(rod.axis);
    if (fabs(rod.radius - 1) > tolerance ||
        fabs(vec2_cross(center, lean)) > tolerance * vec2_length(lean))
        return false;
    double height = rod.center.z - rod.axis.z * vec2_dot(center, lean) / vec2_dot(lean, lean);
    Vec3 less = vec3_sub(rod.axis, (Vec3){0, 0, 1}), more = vec3_add(rod.axis, (Vec3){0, 0, 1});
    *radical = (Radical){
        false,
        2,
        {frame_plane(frame, less, less.z * height), frame_plane(frame, more, more.z * height)}};
    return true;
}

static bool find_radical(const HalfSpace *a, const HalfSpace *b, const Cell *cell,
                         Radical *radical) {
    if (a->kind == HALF_SPACE_BALL && b->kind == HALF_SPACE_ROD) {
        if (!find_radical(b, a, cell, radical)) return false;
        radical->is_negative = !radical->is_negative;
        return true;
    }
    const Frame *frame = a->frame;
    double size = greater(vec3_length(frame->to_world.x), vec3_length(frame->to_world.y));
    double tolerance = 8 * greater(a->noise, b->noise) / size;
    Round other;
    if (!view_round(b, frame, tolerance, &other)) return false;
    if (a->kind != b->kind) {
        *radical = radical_of_rod_and_ball(frame, other, tolerance);
        return vec2_length(vec3_xy(other.center)) <= tolerance;
    }
    double length = box_magnitude(affine_box(&frame->to_local, cell->box));
    if (vec2_length(vec3_xy(other.axis)) * length > tolerance)
        return radical_of_crossing_rods(frame, other, tolerance, radical);
    *radical = radical_of_alike(frame, other, tolerance);
    return true;
}

// What is known of a cell's variables.
typedef struct Logic {
    Variables variables;
    const HalfSpace *rounds[MAX_VARIABLES];
    TruthTable possible; // the combinations of values that the nestings allow
    // For i < j:
    NestingKind kinds[MAX_VARIABLES][MAX_VARIABLES];
    Plane pending[MAX_VARIABLES][MAX_VARIABLES];
} Logic;

static NestingKind relate(Logic *logic, const Cell *cell, size_t i, size_t j) {
    Radical radical;
    if (!find_radical(logic->rounds[i], logic->rounds[j], cell, &radical)) return NESTING_NONE;
    double noise = 4 * greater(logic->rounds[i]->noise, logic->rounds[j]->noise);
    for (size_t k = 0; k < radical.count; k++) {
        Plane plane = radical.planes[k];
        Interval range = polytope_range(&cell->shape, plane.normal);
        double above = range.high - plane.offset, below = plane.offset - range.low;
        logic->pending[i][j] = plane;
        if (lesser(above, below) > noise) return NESTING_PENDING;
        radical.is_negative ^= below > above;
    }
    size_t inner = radical.is_negative ? j : i, outer = i + j - inner;
    logic->possible &= ~truth_of_variable(inner) | truth_of_variable(outer);
    return NESTING_FOUND;
}

// Forgets the variables that the others make needless, and gives the set of the rest as bits.
static unsigned find_needed(Logic *logic, TruthTable *table) {
    TruthTable inside = *table & logic->possible, outside = ~*table & logic->possible;
    unsigned needed = 0;
    for (size_t i = 0; i < logic->variables.count; i++) {
        TruthTable may_be_inside = truth_for_either(inside, i);
        TruthTable may_be_outside = truth_for_either(outside, i);
        if (may_be_inside & may_be_outside) {
            needed |= 1U << i;
        } else {
            inside = may_be_inside;
            outside = may_be_outside;
        }
    }
    *table = inside;
    logic->possible = inside | outside;
    return needed;
}

// Enters the half-spaces from the outermost in, noting where the formula's value changes.
static bool sum_chain(const Logic *logic, TruthTable table, unsigned needed, Nesting *nesting) {
    unsigned entered = 0;
    nesting->cell_factor = (int)(table & 1);
    nesting->count = 0;
    while (entered != needed) {
        unsigned next = entered;
        size_t i = 0;
        for (; i < logic->variables.count; i++) {
            next = entered | (needed & 1U << i);
            if (next != entered && logic->possible >> next & 1) break;
        }
        if (i == logic->variables.count) return false;
        nesting->rounds[nesting->count] = logic->rounds[i];
        nesting->factors[nesting->count++] = (int)(table >> next & 1) - (int)(table >> entered & 1);
        entered = next;
    }
    return true;
}

NestingKind cell_nesting(const Implicit *implicit, const Cell *cell, Nesting *nesting) {
    Logic logic;
    logic.possible = UINT64_MAX;
    if (!formula_variables(cell->formula.items, &logic.variables)) return NESTING_NONE;
    for (size_t j = 0; j < logic.variables.count; j++) {
        logic.rounds[j] = &implicit->half_spaces.items[logic.variables.terms[j]->half_space];
        if (!half_space_is_round(logic.rounds[j])) return NESTING_NONE;
        for (size_t i = 0; i < j; i++)
            logic.kinds[i][j] = relate(&logic, cell, i, j);
    }
    TruthTable table = formula_truth(cell->formula.items, &logic.variables);
    unsigned needed = find_needed(&logic, &table);
    bool is_pending = false;
    for (size_t j = 0; j < logic.variables.count; j++) {
        for (size_t i = 0; i < j; i++) {
            if (!(needed >> i & needed >> j & 1) || logic.kinds[i][j] == NESTING_FOUND) continue;
            if (logic.kinds[i][j] == NESTING_NONE) return NESTING_NONE;
            nesting->cut = cut_along(logic.pending[i][j]);
            is_pending = true;
        }
    }
    if (is_pending) return NESTING_PENDING;
    return sum_chain(&logic, table, needed, nesting) ? NESTING_FOUND : NESTING_NONE;
}
