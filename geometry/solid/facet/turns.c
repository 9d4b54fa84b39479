// A matrix that is orthogonal to six digits becomes the turn about x, y and z by round angles that
// has those digits, or if there is none, is made orthogonal by Gram-Schmidt.
#include "geometry/solid/facet/turns.h"

// How far the columns of a matrix with six digits can lie from those of its turn.
#define WRITTEN_ERROR 2e-6
// Angles are tried to a quarter of a degree. Finer ones would fit digits that never had them.
#define ANGLES_PER_DEGREE 4

static double column_error(const Affine *a, const Affine *b) {
    return sqrt(square(vec3_distance(a->x, b->x)) + square(vec3_distance(a->y, b->y)) +
                square(vec3_distance(a->z, b->z)));
}

static double round_angle(double x, double y) {
    return round(degrees_of((Vec2){x, y}) * ANGLES_PER_DEGREE) / ANGLES_PER_DEGREE;
}

// The turns about z and y are read from the first column, and that about x from what they leave.
static Affine turn_by_round_angles(const Affine *map) {
    Vec2 across = vec3_xy(map->x);
    Affine about_z = affine_rotation(
        vec3_axis(2), vec2_length(across) > WRITTEN_ERROR ? round_angle(across.x, across.y) : 0);
    Affine about_y = affine_rotation(vec3_axis(1), round_angle(vec2_length(across), -map->x.z));
    Affine both = affine_then(&about_y, &about_z);
    Affine about_x = affine_rotation(
        vec3_axis(0), round_angle(vec3_dot(map->y, both.y), vec3_dot(map->y, both.z)));
    return affine_then(&about_x, &both);
}

static Affine nearest_turn(const Affine *map) {
    Affine turn = {vec3_unit(map->x), .z = vec3_unit(vec3_cross(map->x, map->y))};
    turn.y = vec3_cross(turn.z, turn.x);
    Affine round = turn_by_round_angles(&turn);
    if (column_error(&round, &turn) <= WRITTEN_ERROR) turn = round;
    if (affine_determinant(map) < 0) turn.z = vec3_scale(turn.z, -1);

    return turn;
}

// A matrix that keeps the axes and is a millionth off is a scale that was meant.
static bool keeps_axes(const Affine *map) {
    return vec3_magnitude(map->x) == vec3_length(map->x) &&
           vec3_magnitude(map->y) == vec3_length(map->y);
}

// Gives how far it has moved the points within `bounds`, at most.
static double restore_turn(Solid *solid, const Affine *outer, Box bounds, double allowance) {
    const Affine *map = &solid->transform;
    if (keeps_axes(map)) return 0;
    Affine turn = nearest_turn(map), whole = affine_then(map, outer);
    double error = column_error(&turn, map);
    if (error <= MODEL_PRECISION || error > WRITTEN_ERROR) return 0;
    Affine inverse = affine_inverse(&whole);
    double reach = vec3_distance(whole.origin, box_center(bounds)) + box_diagonal(bounds) / 2;
    double move = error * (reach * affine_max_scale(&inverse) + vec3_length(solid->center)) *
                  affine_max_scale(outer);
    if (move > allowance) return 0;
    turn.origin = vec3_add(map->origin, vec3_sub(affine_vector(&turn, solid->center),
                                                 affine_vector(map, solid->center)));
    solid->transform = turn;
    return move;
}

static bool restore_under(Context *ctx, Solid *solid, const Affine *outer, Box bounds,
                          double allowance) {
    allowance -= restore_turn(solid, outer, bounds, allowance);
    if (solid_is_leaf(solid) || solid->children.count == 0) return context_poll(ctx);
    Affine map = affine_then(&solid->transform, outer);
    solid->children.items = NEW_COPY(ctx, Solid, solid->children.items, solid->children.count);
    if (!solid->children.items) return false;
    for (size_t i = 0; i < solid->children.count; i++)
        if (!restore_under(ctx, &solid->children.items[i], &map, bounds, allowance)) return false;
    return true;
}

bool solid_restore_turns(Context *ctx, const Solid *solid, Box bounds, double allowance,
                         const Solid **restored) {
    Affine identity = affine_identity();
    Solid *copy = NEW_COPY(ctx, Solid, solid, 1);
    *restored = copy;
    return copy && (box_is_empty(bounds) || restore_under(ctx, copy, &identity, bounds, allowance));
}
