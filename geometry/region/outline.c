// A filled outline winds once round its region, so one sum of winding numbers serves every set
// operation, for any number of operands, in a single arrangement.
#include "geometry/region/outline.h"

#include "geometry/curve/conic.h"
#include "geometry/curve/construct.h"
#include "geometry/planar/resolve.h"

double outline_precision(const Outline *outline) {
    return greater(precision_at(box_magnitude(outline_box(outline))) / RECOGNITION_MARGIN,
                   ESTIMATE_MARGIN * outline->moved);
}

double outline_error(const Outline *outline) {
    bool has_moved = outline->closed.loops.count > 0 &&
                     outline->moved > precision_at(box_magnitude(outline_box(outline)));
    return outline->error_bound + (has_moved ? outline->moved : 0);
}

static int32_t sum_of(const WindingArray *windings) {
    return windings->count > 0 ? windings->items->number : 0;
}

static bool fills(FillBy rule, int32_t sum) {
    switch (rule) {
    case FILL_BY_EVEN_ODD:
        return sum % 2 != 0;
    case FILL_BY_NONZERO:
        return sum != 0;
    case FILL_BY_POSITIVE:
        return sum > 0;
    default:
        return sum < 0;
    }
}

static bool is_filled(const void *rule, const WindingArray *windings) {
    return fills(*(const FillBy *)rule, sum_of(windings));
}

static bool is_within_all(const void *count, const WindingArray *windings) {
    return (size_t)sum_of(windings) == *(const size_t *)count;
}

static bool resolve(Context *ctx, Outline *outline, WindingRule rule) {
    ClosedLoops given = outline->closed;
    return loops_outline(ctx, &given, rule, &outline->closed, &outline->moved);
}

bool outline_fill(Context *ctx, Outline *outline, FillBy rule) {
    return resolve(ctx, outline, (WindingRule){is_filled, &rule});
}

static bool append(Context *ctx, const Outline *operand, uint32_t number, Outline *all) {
    ClosedLoops *closed = &all->closed;
    all->error_bound = greater(all->error_bound, operand->error_bound);
    all->moved = greater(all->moved, operand->moved);
    for (size_t i = 0; i < operand->closed.loops.count; i++) {
        ClosedLoop loop = {closed->borders.count, operand->closed.loops.items[i].count, number};
        for (size_t k = 0; k < loop.count; k++) {
            Border border = loop_borders(&operand->closed, i)[k];
            border.loop = (uint32_t)closed->loops.count;
            if (!ARRAY_PUSH(ctx, &closed->borders, border)) return false;
        }
        if (!context_poll(ctx) || !ARRAY_PUSH(ctx, &closed->loops, loop)) return false;
    }
    return true;
}

bool outlines_combine(Context *ctx, Outline *operands, size_t count, SetOperation operation,
                      Outline *result) {
    SCRATCH(scratch, ctx);
    *result = count == 1 ? operands[0] : (Outline){0};
    if (count <= 1) return true;
    for (size_t i = 0; i < count; i++) {
        if (operation == SET_DIFFERENCE && i > 0) outline_reverse(&operands[i]);
        if (!append(&scratch, &operands[i], 0, result)) return false;
    }
    if (operation == SET_INTERSECTION)
        return resolve(ctx, result, (WindingRule){is_within_all, &count});
    return outline_fill(ctx, result, operation == SET_XOR ? FILL_BY_EVEN_ODD : FILL_BY_POSITIVE);
}

typedef struct Combination {
    const FillBy *rules;
    size_t count;
    SetOperation operation;
} Combination;

static bool is_in_combination(const void *data, const WindingArray *windings) {
    const Combination *combination = data;
    size_t within = 0;
    bool is_in_first = false;
    for (size_t i = 0; i < windings->count; i++) {
        Winding winding = windings->items[i];
        if (!fills(combination->rules[winding.operand], winding.number)) continue;
        within++;
        is_in_first |= winding.operand == 0;
    }
    switch (combination->operation) {
    case SET_UNION:
        return within > 0;
    case SET_INTERSECTION:
        return within == combination->count;
    case SET_DIFFERENCE:
        return is_in_first && within == 1;
    default:
        return within % 2 != 0;
    }
}

bool outlines_combine_unfilled(Context *ctx, const Outline *operands, const FillBy *rules,
                               size_t count, SetOperation operation, Outline *result) {
    SCRATCH(scratch, ctx);
    *result = (Outline){0};
    for (uint32_t i = 0; i < count; i++)
        if (!append(&scratch, &operands[i], i, result)) return false;
    Combination combination = {rules, count, operation};
    return resolve(ctx, result, (WindingRule){is_in_combination, &combination});
}

void outline_reverse(Outline *outline) {
    for (size_t i = 0; i < outline->closed.loops.count; i++)
        borders_reverse(loop_borders(&outline->closed, i), outline->closed.loops.items[i].count);
}

void outline_transform(Outline *outline, const Affine *map) {
    for (size_t i = 0; i < outline->closed.borders.count; i++) {
        const Path *path = &outline->closed.borders.items[i].path;
        controls_transform(path->controls, path_control_count(path), map);
    }
    double scale = affine_max_scale(&(Affine){map->x, map->y});
    outline->error_bound *= scale;
    outline->moved *= scale;
    if (vec2_cross(vec3_xy(map->x), vec3_xy(map->y)) < 0) outline_reverse(outline);
}

bool borders_as_curve(Context *ctx, const Border *borders, size_t count, Curve *curve) {
    SCRATCH(scratch, ctx);
    Curve *curves = NEW(&scratch, Curve, count);
    for (size_t i = 0; curves && i < count; i++)
        if (!path_as_curve(&scratch, &borders[i].path, &curves[i])) return false;
    return curves && curve_join(ctx, curves, count, curve);
}
