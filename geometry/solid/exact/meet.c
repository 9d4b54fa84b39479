// Newton's method on the surfaces' heights. Where two are tangent their common root is a double
// one, to which it creeps, and which it finds to only half the digits. The equations that their
// normals agree are then added, which makes the root simple again: this is deflation, as in Ojika,
// Watanabe and Mitsui, "Deflation algorithm for the multiple roots of a system of nonlinear
// equations" (1983).
#include "geometry/solid/exact/meet.h"

// Surfaces that overlap by the precision cross at about this angle, so a smaller one may be a
// touch.
#define TOUCHING_SINE 2e-4
#define LEAST_PIVOT 1e-7     // of an equation that is not implied by the others
#define DEFLATED_PIVOT 1e-5  // which must be above the error of the differences
#define DIFFERENCE_STEP 1e-4 // for the change of a normal, as a share of the reach
#define MAX_STEPS 48         // at a double root each only halves the error
#define MOST_SURFACES 12     // that steer one point
#define MOST_PAIRS 6
// A point of the mesh may stand for an apex, or for an edge of a shell, that is so many deflections
// away.
#define NEARBY 4
// Of a shell's borders near a point, that one is taken which lies best on the other face.
#define HEIGHT_WEIGHT 64

// gradient . step + value = 0
typedef struct Equation {
    Vec3 gradient;
    double value;
} Equation;

typedef struct System {
    const FaceMap *map;
    const uint32_t *triangles;
    size_t count;
    uint32_t pairs[MOST_PAIRS][2]; // of triangles whose normals are to agree
    size_t pair_count;
} System;

double surfaces_gap(const FaceMap *map, const uint32_t *triangles, size_t count, Vec3 point) {
    double gap = 0;
    for (size_t i = 0; i < count; i++)
        gap = greater(gap, fabs(face_map_tangent(map, triangles[i], point).height));
    return gap;
}

// The shortest step that satisfies the equations, by Gram-Schmidt with the most independent next.
static Vec3 shortest_step(Equation *rows, size_t count, double least_pivot) {
    Vec3 step = {0};
    for (size_t rank = 0; rank < size_min(count, 3); rank++) {
        size_t best = rank;
        for (size_t i = rank + 1; rank > 0 && i < count; i++)
            if (vec3_length(rows[i].gradient) > vec3_length(rows[best].gradient)) best = i;
        Equation row = rows[best];
        rows[best] = rows[rank];
        double squared = vec3_dot(row.gradient, row.gradient);
        if (!(squared >= square(least_pivot))) break;
        step = vec3_add_scaled(step, row.gradient, -row.value / squared);
        for (size_t i = rank + 1; i < count; i++) {
            double share = vec3_dot(rows[i].gradient, row.gradient) / squared;
            rows[i].gradient = vec3_add_scaled(rows[i].gradient, row.gradient, -share);
            rows[i].value -= share * row.value;
        }
    }
    return step;
}

// Two equations, scaled by the surfaces' radius of curvature so that they are lengths too.
static void add_normal_equations(const FaceMap *map, const uint32_t pair[2], Vec3 point,
                                 Equation rows[2]) {
    Vec3 first = face_map_tangent(map, pair[0], point).normal,
         second = face_map_tangent(map, pair[1], point).normal;
    double sense = copysign(1, vec3_dot(first, second)), turning = 0;
    double step = greater(DIFFERENCE_STEP * map->distances.reach, map->distances.snap);
    Vec3 axes[] = {vec3_perpendicular(first), {0}, first};
    axes[1] = vec3_cross(first, axes[0]);
    for (size_t k = 0; k < 2; k++)
        rows[k] = (Equation){.value = vec3_dot(vec3_add_scaled(first, second, -sense), axes[k])};
    for (size_t i = 0; i < 3; i++) {
        Vec3 changes[2], ahead = vec3_add_scaled(point, axes[i], step),
                         behind = vec3_add_scaled(point, axes[i], -step);
        for (size_t k = 0; k < 2; k++) {
            changes[k] = vec3_sub(face_map_tangent(map, pair[k], ahead).normal,
                                  face_map_tangent(map, pair[k], behind).normal);
            turning = greater(turning, vec3_length(changes[k]));
        }
        Vec3 change = vec3_add_scaled(changes[0], changes[1], -sense);
        for (size_t k = 0; k < 2; k++)
            rows[k].gradient =
                vec3_add_scaled(rows[k].gradient, axes[i], vec3_dot(change, axes[k]));
    }
    turning = greater(turning, 2 * step / box_diagonal(map->model->bounds));
    for (size_t k = 0; k < 2; k++)
        rows[k] = (Equation){vec3_scale(rows[k].gradient, 1 / turning),
                             rows[k].value * 2 * step / turning};
}

// Gives the best point that it passes.
static Vec3 iterate(const System *system, double least_pivot, Vec3 start) {
    const FaceMap *map = system->map;
    double reach = map->distances.reach, least = INFINITY;
    double rounding = rounding_at(vec3_magnitude(start) + reach) / ESTIMATE_MARGIN;
    Vec3 point = start, best = start;
    for (int i = 0; i < MAX_STEPS && vec3_distance(point, start) <= 2 * reach; i++) {
        Equation rows[MOST_SURFACES + 2 * MOST_PAIRS];
        size_t count = 0;
        for (; count < size_min(system->count, MOST_SURFACES); count++) {
            Tangent tangent = face_map_tangent(map, system->triangles[count], point);
            rows[count] = (Equation){tangent.normal, tangent.height};
        }
        for (size_t k = 0; k < system->pair_count; k++, count += 2)
            add_normal_equations(map, system->pairs[k], point, &rows[count]);
        double residual = 0;
        for (size_t k = 0; k < count; k++)
            residual = greater(residual, fabs(rows[k].value));
        if (residual < least) best = point;
        least = lesser(least, residual);
        Vec3 step = shortest_step(rows, count, least_pivot);
        double length = vec3_length(step);
        if (residual <= rounding || length <= rounding) break;
        point = vec3_add_scaled(point, step, lesser(1, reach / 2 / length));
    }
    return best;
}

// Also lists the pairs whose sine is below `limit`.
static CommonPoint survey(System *system, Vec3 point, double limit) {
    CommonPoint common = {point, .sine = 1};
    Vec3 normals[MOST_SURFACES];
    system->pair_count = 0;
    for (size_t i = 0; i < system->count; i++) {
        Tangent tangent = face_map_tangent(system->map, system->triangles[i], point);
        common.gap = greater(common.gap, fabs(tangent.height));
        if (i >= MOST_SURFACES) continue;
        normals[i] = tangent.normal;
        for (size_t k = 0; k < i; k++) {
            uint32_t a = system->triangles[k], b = system->triangles[i];
            if (face_map_is_flat(system->map, a) && face_map_is_flat(system->map, b)) continue;
            double sine = vec3_length(vec3_cross(normals[k], normals[i]));
            common.sine = lesser(common.sine, sine);
            if (sine >= limit || system->pair_count == MOST_PAIRS) continue;
            system->pairs[system->pair_count][0] = a;
            system->pairs[system->pair_count++][1] = b;
        }
    }
    return common;
}

static CommonPoint solve_heights(System *system, Vec3 start) {
    system->pair_count = 0;
    CommonPoint common = survey(system, iterate(system, CLEAR_SINE, start), 0);
    if (common.gap <= system->map->distances.snap && common.sine >= CLEAR_SINE) return common;
    double rounding = rounding_at(vec3_magnitude(start) + system->map->distances.reach);
    return common.gap <= rounding ? common
                                  : survey(system, iterate(system, LEAST_PIVOT, common.point), 0);
}

// Makes the pairs touch that all but do at `start`. False if that leaves a wider gap than
// `allowed`.
static bool deflate(System *system, Vec3 start, double sine, double allowed, CommonPoint *common) {
    survey(system, start, sine);
    if (system->pair_count == 0) return false;
    CommonPoint touch = survey(system, iterate(system, DEFLATED_PIVOT, start), 0);
    if (touch.gap > allowed || touch.sine > TOUCHING_SINE) return false;
    *common = touch;
    common->is_tangent = true;
    return true;
}

static bool find_apex(const System *system, Vec3 start, double radius, CommonPoint *common) {
    const FaceMap *map = system->map;
    for (size_t i = 0; i < system->count; i++) {
        Vec3 apex;
        if (!face_geometry_apex(face_map_geometry(map, system->triangles[i]), start, &apex) ||
            vec3_distance(apex, start) > radius)
            continue;
        *common = (CommonPoint){apex, surfaces_gap(map, system->triangles, system->count, apex), 1,
                                .is_apex = true};
        if (common->gap <= map->distances.precision) return true;
    }
    return false;
}

bool move_onto_shell_edge(const FaceMap *map, const uint32_t triangles[2], Vec3 *point) {
    const SupportSurface *const *supports = map->boundary->supports;
    size_t side = supports[triangles[0]]->surface.kind != SURFACE_FREEFORM;
    const SupportSurface *support = supports[triangles[side]];
    if (support->surface.kind != SURFACE_FREEFORM ||
        support->leaf != supports[triangles[!side]]->leaf)
        return false;
    const Leaf *leaf = &map->model->leaves.items[support->leaf];
    ShellBorders borders =
        map->shell_borders.items[index_map_get(&map->shell_indices, (uintptr_t)support->freeform)];
    Vec3 start = *point, local = frame_local(&leaf->frame, start);
    double radius = NEARBY * map->model->tolerance / leaf->min_scale, least = INFINITY;
    for (const CurveOnSurface *at = borders.items; at < borders.items + borders.count; at++) {
        if (box_distance(at->box, local) > radius) continue;
        CurvePoint foot =
            curve_on_surface_nearest(at, local, path_range(&at->border->path), radius);
        if (foot.distance > radius) continue;
        Vec3 found = affine_point(&leaf->frame.to_world, foot.point);
        double score = vec3_distance(found, start) +
                       HEIGHT_WEIGHT * surfaces_gap(map, &triangles[!side], 1, found);
        if (score < least) *point = found;
        least = lesser(least, score);
    }
    return least < (double)INFINITY;
}

// Slides a point along a shell's edge, by the secant method, to the surface that is farthest off.
static Vec3 slide_along_edge(const System *system, const uint32_t pair[2], Vec3 point) {
    const FaceMap *map = system->map;
    for (int step = 0; system->count > 2 && step < MAX_STEPS / 4; step++) {
        Tangent farthest = {0};
        for (const uint32_t *at = system->triangles; at < system->triangles + system->count; at++) {
            Tangent tangent = face_map_tangent(map, *at, point);
            if (*at != pair[0] && *at != pair[1] && fabs(tangent.height) > fabs(farthest.height))
                farthest = tangent;
        }
        Vec3 next = vec3_add_scaled(point, farthest.normal, -farthest.height);
        if (fabs(farthest.height) <= map->distances.snap || !move_onto_shell_edge(map, pair, &next))
            break;
        double rise = vec3_dot(vec3_sub(next, point), farthest.normal);
        if (fabs(rise) < square(CLEAR_SINE) * fabs(farthest.height)) break;
        next = vec3_add_scaled(point, vec3_sub(next, point), -farthest.height / rise);
        if (!move_onto_shell_edge(map, pair, &next)) break;
        point = next;
    }
    return point;
}

// A vertex of the shell itself stays where it is.
static bool meet_on_shell(System *system, Vec3 start, CommonPoint *common) {
    const FaceMap *map = system->map;
    const SupportSurface *const *supports = map->boundary->supports;
    bool has_shell = false, is_one_leaf = true;
    for (size_t i = 0; i < system->count; i++) {
        has_shell |= supports[system->triangles[i]]->surface.kind == SURFACE_FREEFORM;
        is_one_leaf &= supports[system->triangles[i]]->leaf == supports[*system->triangles]->leaf;
    }
    if (!has_shell) return false;
    survey(system, start, 2 * CLEAR_SINE);
    for (size_t i = 0; i < system->pair_count; i++) {
        Vec3 point = start;
        if (!move_onto_shell_edge(map, system->pairs[i], &point)) continue;
        bool stays = is_one_leaf && system->count > 2 &&
                     vec3_distance(point, start) <= map->distances.tolerance;
        *common =
            survey(system, stays ? start : slide_along_edge(system, system->pairs[i], point), 0);
        return true;
    }
    return false;
}

CommonPoint surfaces_meet(const FaceMap *map, const uint32_t *triangles, size_t count, Vec3 start) {
    System system = {map, triangles, count};
    double precision = map->distances.precision;
    bool is_flat = true;
    for (size_t i = 0; i < count; i++)
        is_flat &= face_map_is_flat(map, triangles[i]);
    CommonPoint common = {start, is_flat ? surfaces_gap(map, triangles, count, start) : 0, 1};
    if ((is_flat && common.gap <= precision) ||
        find_apex(&system, start, NEARBY * map->model->tolerance, &common) ||
        meet_on_shell(&system, start, &common))
        return common;
    common = solve_heights(&system, start);
    CommonPoint apex;
    if (find_apex(&system, common.point, common.gap > precision ? map->distances.reach : precision,
                  &apex))
        return apex;
    if (common.sine < TOUCHING_SINE &&
        deflate(&system, common.point, TOUCHING_SINE, greater(precision, common.gap), &common))
        return common;
    if (common.gap > precision) deflate(&system, start, 4 * CLEAR_SINE, common.gap, &common);
    return common;
}

CommonPoint surfaces_cross(const FaceMap *map, const uint32_t triangles[2], Vec3 start) {
    return solve_heights(&(System){map, triangles, 2}, start);
}

bool surfaces_touch(const FaceMap *map, const uint32_t triangles[2], Vec3 start,
                    CommonPoint *common) {
    return deflate(&(System){map, triangles, 2}, start, INFINITY, map->distances.precision, common);
}
