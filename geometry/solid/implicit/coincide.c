// Surfaces are sorted by their distance from an arbitrary point. Neighbours in that order are the
// same if points spread over each lie on the other, however differently the two were described.
#include "geometry/solid/implicit/coincide.h"

#include <stdlib.h>

// More points than two different quadrics or tori can share by chance.
#define PROBE_COUNT ((size_t)16)

// Keys magnify a difference between surfaces, by this much at most.
#define KEY_LEVERAGE 1e3

typedef struct Candidate {
    double key;
    uint32_t half_space, box;
} Candidate;

static double sorting_key(const Implicit *implicit, const HalfSpace *half_space) {
    Vec3 size = box_size(implicit->bounds);
    Vec3 offset = {0.31830989 * size.x, 0.57721566 * size.y, 0.69314718 * size.z};
    Vec3 point = vec3_add(implicit->bounds.min, offset);
    if (half_space->surface.kind == SURFACE_FREEFORM)
        return vec3_distance(point, half_space->mesh->mesh.triangle_count
                                        ? mesh_solid_bounds(half_space->mesh).min
                                        : point);
    return half_space_foot(half_space, point).height;
}

static int compare_candidates(const void *first, const void *second) {
    const Candidate *a = first, *b = second;
    return a->key != b->key ? compare_numbers(a->key, b->key)
                            : compare_numbers(a->half_space, b->half_space);
}

// A point of the profile, for a share from 0 to 1. Endless ones are followed over `heights`.
static Vec2 profile_probe(const HalfSpace *half_space, Interval heights, double share) {
    Vec2 turn = vec2_from_degrees(180 * share - 90);
    double y = interval_at(heights, share);
    switch (half_space->surface.kind) {
    case SURFACE_SPHERE:
        return turn;
    case SURFACE_CYLINDER:
        return (Vec2){1, y};
    case SURFACE_CONE: {
        Vec2 normal = half_space->surface.line.normal;
        double radius = half_space->surface.line.offset / normal.x, reach = share - 0.5;
        return (Vec2){radius * (1 - normal.y * reach), radius * normal.x * reach};
    }
    case SURFACE_TORUS: {
        Vec2 center = half_space->surface.circle.center;
        double radius = half_space->surface.circle.radius;
        double widest = acos(clamp(-center.x / radius, -1, 1)),
               angle = widest * (1.8 * share - 0.9);
        return vec2_add(center, vec2_scale((Vec2){cos(angle), sin(angle)}, radius));
    }
    default:
        return monotone_arc_point(half_space->arc, share);
    }
}

static bool lies_on(const HalfSpace *a, Box box, const HalfSpace *b) {
    Box local = affine_box(&a->surface.frame->to_local, box);
    Interval heights = {local.min.z, local.max.z};
    size_t count = PROBE_COUNT + (a->surface.kind >= SURFACE_REVOLVED ? 2 * a->arc.degree : 0);
    for (size_t i = 0; i < count; i++) {
        Vec2 probe = profile_probe(a, heights, (double)i / (double)(count - 1));
        Vec3 point = a->surface.kind == SURFACE_EXTRUDED
                         ? (Vec3){probe.x, probe.y, i % 2 ? heights.low : heights.high}
                         : turned_toward(probe, vec2_from_degrees(137.5 * (double)i));
        point = affine_point(&a->surface.frame->to_world, point);
        if (vec3_distance(half_space_foot(b, point).point, point) >
            greater(a->precision, b->precision))
            return false;
    }
    return true;
}

// Left of an arc means the same only if x runs the same way in both frames.
static bool are_aligned(const LocalFrame *a, const LocalFrame *b) {
    Vec3 across = affine_vector(&b->to_local, a->to_world.x);
    return fabs(across.y) <= MODEL_PRECISION * across.x;
}

static bool are_same_mesh(const MeshSolid *a, const MeshSolid *b, double precision) {
    if (a->mesh.triangle_count != b->mesh.triangle_count) return false;
    for (size_t i = 0; i < 3 * a->mesh.triangle_count; i++)
        if (vec3_distance(a->mesh.positions[a->mesh.indices[i]],
                          b->mesh.positions[b->mesh.indices[i]]) > precision)
            return false;
    return true;
}

// The same mesh might stand for surfaces that differ by less than its tolerance.
static bool are_same_shell(const Shell *a, const Shell *b, double precision) {
    if (!a || !b || a->smooth_count != b->smooth_count) return a == b;
    for (size_t i = 0; i < a->smooth_count; i++) {
        const Surface *first = &a->smooth_faces[i].surface, *second = &b->smooth_faces[i].surface;
        if (surface_control_count(first) != surface_control_count(second)) return false;
        for (size_t j = 0; j < surface_control_count(first); j++)
            if (vec3_distance(first->controls[j].point, second->controls[j].point) > precision ||
                first->controls[j].weight != second->controls[j].weight)
                return false;
    }
    return true;
}

static bool coincide(const Implicit *implicit, Candidate first, Candidate second) {
    const HalfSpace *a = &implicit->half_spaces.items[first.half_space];
    const HalfSpace *b = &implicit->half_spaces.items[second.half_space];
    double precision = greater(a->precision, b->precision);
    if (a->surface.kind != b->surface.kind) return false;
    if (a->surface.kind == SURFACE_FREEFORM)
        return are_same_mesh(a->mesh, b->mesh, precision) &&
               are_same_shell(a->shell, b->shell, precision);
    return (a->surface.kind != SURFACE_EXTRUDED ||
            are_aligned(a->surface.frame, b->surface.frame)) &&
           lies_on(a, implicit->boxes.items[first.box], b) &&
           lies_on(b, implicit->boxes.items[second.box], a);
}

// Moves the candidates that stand for others to the front, and renames the rest.
static bool find_originals(Context *ctx, const Implicit *implicit, Candidate *candidates,
                           size_t count, uint32_t *renamed) {
    size_t originals = 0;
    for (size_t i = 0; i < count; i++) {
        Candidate candidate = candidates[i];
        uint32_t *name = &renamed[candidate.half_space];
        *name = candidate.half_space;
        double lowest = candidate.key - KEY_LEVERAGE * implicit->half_spaces.items[*name].precision;
        for (size_t j = originals; j > 0 && candidates[j - 1].key >= lowest; j--) {
            if (!context_poll(ctx)) return false;
            if (!coincide(implicit, candidates[j - 1], candidate)) continue;
            *name = candidates[j - 1].half_space;
            break;
        }
        if (*name == candidate.half_space) candidates[originals++] = candidate;
    }
    return true;
}

static bool is_curved(const Implicit *implicit, const Term *term) {
    return term->kind == TERM_HALF_SPACE &&
           !half_space_is_flat(&implicit->half_spaces.items[term->half_space]);
}

bool merge_coincident(Context *ctx, Implicit *implicit) {
    ARRAY(Candidate) candidates = {0};
    Term *terms = implicit->formula.items;
    for (size_t i = 0; i < implicit->formula.count; i++) {
        if (!is_curved(implicit, &terms[i])) continue;
        double key = sorting_key(implicit, &implicit->half_spaces.items[terms[i].half_space]);
        if (!context_poll(ctx) ||
            !ARRAY_PUSH(ctx, &candidates, (Candidate){key, terms[i].half_space, terms[i].box}))
            return false;
    }
    if (candidates.count < 2) return true;
    qsort(candidates.items, candidates.count, sizeof *candidates.items, compare_candidates);
    uint32_t *renamed = NEW(ctx, uint32_t, implicit->half_spaces.count);
    if (!renamed || !find_originals(ctx, implicit, candidates.items, candidates.count, renamed))
        return false;
    for (size_t i = 0; i < implicit->formula.count; i++)
        if (is_curved(implicit, &terms[i])) terms[i].half_space = renamed[terms[i].half_space];
    return true;
}
