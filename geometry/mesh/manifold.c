// Cutting a closed mesh apart where it touches itself, after Rossignac and Cardoze, "Matchmaker:
// manifold BReps for non-manifold r-sets" (1999).
#include "geometry/mesh/manifold.h"

#include <stdlib.h>
#include <string.h>

#include "geometry/base/disjoint_sets.h"
#include "geometry/base/pace.h"
#include "geometry/mesh/edges.h"
#include "geometry/mesh/triangle.h"

// Of two triangles that lie on each other to within this angle, the one that ends a wedge of
// material counts as the earlier.
#define TIED_ANGLE 1e-9

// Searching lists is quicker than sorting while they take this many steps an edge, on average.
#define STEPS_PER_EDGE 12

// One of the triangles around an edge.
typedef struct Wing {
    double angle;
    uint32_t edge;
    bool closes; // material lies before it, and none after
} Wing;

typedef struct Pairing {
    const Mesh *mesh;
    uint32_t *twins;
    ARRAY(Wing) wings;
    IndexArray unclosed;
    IndexArray crowded; // for each edge of over two triangles: its rising half-edges, NO_INDEX
} Pairing;

static bool rises(const Mesh *mesh, uint32_t edge) {
    return mesh->indices[edge] < mesh->indices[half_edge_next(edge)];
}

static void make_twins(uint32_t *twins, uint32_t a, uint32_t b) {
    twins[a] = b;
    twins[b] = a;
}

static int by_angle(const void *first, const void *second) {
    const Wing *a = first, *b = second;
    return a->angle != b->angle ? compare_numbers(a->angle, b->angle)
                                : compare_numbers(a->edge, b->edge);
}

static Wing wing_of(const Mesh *mesh, uint32_t edge) {
    bool closes = rises(mesh, edge);
    Vec3 low = mesh->positions[mesh->indices[closes ? edge : half_edge_next(edge)]];
    Vec3 high = mesh->positions[mesh->indices[closes ? half_edge_next(edge) : edge]];
    Vec3 tip = vec3_sub(mesh->positions[mesh->indices[half_edge_previous(edge)]], low);
    Vec3 axis = vec3_unit(vec3_sub(high, low)), across = vec3_perpendicular(axis);
    double angle = atan2(vec3_dot(tip, vec3_cross(axis, across)), vec3_dot(tip, across));
    angle -= closes ? TIED_ANGLE : 0;
    return (Wing){angle < 1 ? angle + 2 * PI : angle, edge, closes}; // wraps at no common angle
}

static bool fail_open(Context *ctx, const Mesh *mesh, uint32_t edge) {
    Vec3 at = mesh->positions[mesh->indices[edge]];
    return FAIL(ctx, STATUS_NOT_CONVERGED, "the surface does not close near (%g, %g, %g)", at.x,
                at.y, at.z);
}

// Matches the triangles round an edge like brackets. The second turn closes what the first left.
static bool pair_wings(Context *ctx, Pairing *pairing, const uint32_t *edges, size_t count) {
    pairing->wings.count = pairing->unclosed.count = 0;
    if (!ARRAY_RESERVE(ctx, &pairing->wings, count) ||
        !ARRAY_RESERVE(ctx, &pairing->unclosed, count))
        return false;
    Wing *wings = pairing->wings.items;
    size_t closing = 0;
    for (size_t i = 0; i < count; i++) {
        wings[i] = wing_of(pairing->mesh, edges[i]);
        pairing->twins[wings[i].edge] = NO_INDEX;
        closing += wings[i].closes;
    }
    if (2 * closing != count) return fail_open(ctx, pairing->mesh, wings->edge);
    qsort(wings, count, sizeof *wings, by_angle);
    for (size_t i = 0; i < 2 * count; i++) {
        Wing wing = wings[i < count ? i : i - count];
        if (!wing.closes) {
            if (i < count) pairing->unclosed.items[pairing->unclosed.count++] = wing.edge;
        } else if (pairing->twins[wing.edge] == NO_INDEX && pairing->unclosed.count > 0) {
            make_twins(pairing->twins, wing.edge, ARRAY_POP(&pairing->unclosed));
            if (!ARRAY_PUSH(ctx, &pairing->crowded, wing.edge)) return false;
        }
    }
    return ARRAY_PUSH(ctx, &pairing->crowded, NO_INDEX);
}

// A half-edge that waits for its twin, in the list of its lower end.
typedef struct Waiting {
    uint32_t from, to, next;
} Waiting;

// Pairs each half-edge with an earlier one between the same vertices. That settles the usual mesh,
// in which every edge has two triangles, in one pass; for any other, `*is_done` is false.
static bool pair_simple_edges(Context *ctx, const Mesh *mesh, uint32_t *twins, bool *is_done) {
    SCRATCH(scratch, ctx);
    size_t count = 3 * mesh->triangle_count, steps = 0, paired = 0;
    uint32_t *lists = NEW(&scratch, uint32_t, mesh->vertex_count);
    Waiting *waiting = NEW(&scratch, Waiting, count);
    *is_done = false;
    if (!lists || !waiting) return false;
    memset(lists, 0xff, mesh->vertex_count * sizeof *lists);
    for (uint32_t edge = 0; edge < count; edge++) {
        uint32_t from = mesh->indices[edge], to = mesh->indices[half_edge_next(edge)];
        uint32_t *list = &lists[from < to ? from : to], other = *list;
        for (; other != NO_INDEX && (waiting[other].from ^ waiting[other].to) != (from ^ to);
             steps++)
            other = waiting[other].next;
        if (!context_pace(ctx, edge)) return false;
        if (from == to || steps > STEPS_PER_EDGE * count) return true;
        if (other == NO_INDEX) {
            waiting[edge] = (Waiting){from, to, *list};
            twins[edge] = NO_INDEX;
            *list = edge;
            continue;
        }
        if (waiting[other].from == from || twins[other] != NO_INDEX) return true;
        make_twins(twins, edge, other);
        paired += 2;
    }
    *is_done = paired == count;
    return true;
}

static bool pair_half_edges(Context *ctx, Pairing *pairing) {
    const Mesh *mesh = pairing->mesh;
    bool is_done;
    if (!pair_simple_edges(ctx, mesh, pairing->twins, &is_done)) return false;
    if (is_done) return true;

    MeshEdges edges;
    if (!mesh_edges(ctx, mesh->indices, mesh->triangle_count, mesh->vertex_count, &edges))
        return false;
    if (edges.uses.starts[edges.count] != 3 * mesh->triangle_count)
        return FAIL(ctx, STATUS_NOT_CONVERGED, "a triangle of the surface has collapsed");
    for (size_t i = 0; i < edges.count; i++) {
        const uint32_t *uses = bucket_items(edges.uses, i), count = bucket_size(edges.uses, i);
        if (count == 2 && mesh->indices[uses[0]] != mesh->indices[uses[1]])
            make_twins(pairing->twins, uses[0], uses[1]);
        else if (!context_poll(ctx) || !pair_wings(ctx, pairing, uses, count))
            return false;
        if (!context_pace(ctx, i)) return false;
    }
    return true;
}

bool mesh_find_twins(Context *ctx, const Mesh *mesh, uint32_t *twins) {
    SCRATCH(scratch, ctx);
    Pairing pairing = {.mesh = mesh};
    pairing.twins = twins;
    return pair_half_edges(&scratch, &pairing);
}

// The triangles at a vertex form fans, each of which becomes a vertex of its own.
typedef struct Fans {
    const Mesh *mesh;
    uint32_t *twins;
    uint32_t *of_corner;
    Vec3Array positions;
} Fans;

static void label_fan(Fans *fans, uint32_t first, uint32_t label) {
    uint32_t edge = first;
    do {
        fans->of_corner[edge] = label;
        edge = half_edge_next(fans->twins[edge]);
    } while (edge != first);
}

static bool add_fan(Context *ctx, Fans *fans, uint32_t corner) {
    label_fan(fans, corner, (uint32_t)fans->positions.count);
    return context_poll(ctx) &&
           ARRAY_PUSH(ctx, &fans->positions, fans->mesh->positions[fans->mesh->indices[corner]]);
}

// Two wedges may still share both ends of an edge, where material surrounds it at each end. Pairing
// their triangles across the gaps instead cuts the fans at both ends in two.
static bool part_wedges(Context *ctx, Fans *fans, uint32_t a, uint32_t b) {
    uint32_t *twins = fans->twins, a_twin = twins[a], b_twin = twins[b];
    const uint32_t *labels = fans->of_corner;
    if (labels[a] != labels[b] || labels[a_twin] != labels[b_twin]) return context_poll(ctx);
    make_twins(twins, a, b_twin);
    make_twins(twins, b, a_twin);
    return add_fan(ctx, fans, a) && add_fan(ctx, fans, a_twin);
}

static bool find_fans(Context *ctx, Fans *fans, const IndexArray *crowded) {
    size_t corner_count = 3 * fans->mesh->triangle_count;
    memset(fans->of_corner, 0xff, corner_count * sizeof *fans->of_corner);
    if (!ARRAY_RESERVE(ctx, &fans->positions, fans->mesh->triangle_count / 2 + 2)) return false;
    for (uint32_t corner = 0; corner < corner_count; corner++)
        if (fans->of_corner[corner] == NO_INDEX && !add_fan(ctx, fans, corner)) return false;
    const uint32_t *edges = crowded->items;
    for (size_t i = 0; i < crowded->count; i++)
        for (size_t j = i + 1; edges[i] != NO_INDEX && edges[j] != NO_INDEX; j++)
            if (!part_wedges(ctx, fans, edges[i], edges[j])) return false;
    return true;
}

bool mesh_make_manifold(Context *ctx, Mesh *mesh, uint32_t *twins) {
    SCRATCH(scratch, ctx);
    Pairing pairing = {.mesh = mesh};
    Fans fans = {.mesh = mesh, .of_corner = NEW(&scratch, uint32_t, 3 * mesh->triangle_count)};
    pairing.twins = fans.twins = twins;
    bool ok = fans.of_corner && pair_half_edges(&scratch, &pairing) &&
              find_fans(ctx, &fans, &pairing.crowded);
    if (ok) {
        for (size_t i = 0; i < 3 * mesh->triangle_count; i++)
            mesh->indices[i] = fans.of_corner[i];
        mesh->positions = fans.positions.items;
        mesh->vertex_count = fans.positions.count;
    }
    return ok;
}

bool mesh_components(Context *ctx, const Mesh *mesh, MeshComponents *components) {
    DisjointSets sets;
    if (!sets_create(ctx, mesh->vertex_count, &sets)) return false;
    for (size_t i = 0; i < 3 * mesh->triangle_count; i += 3) {
        if (!context_poll(ctx)) return false;
        sets_join(sets, mesh->indices[i], mesh->indices[i + 1]);
        sets_join(sets, mesh->indices[i], mesh->indices[i + 2]);
    }
    // A parent always comes before its children, so it has its number by then.
    Vec3Array origins = {0};
    uint32_t *numbers = sets.parents;
    for (uint32_t v = 0; v < mesh->vertex_count; v++) {
        bool is_root = numbers[v] == v;
        numbers[v] = is_root ? (uint32_t)origins.count : numbers[numbers[v]];
        if (is_root && !ARRAY_PUSH(ctx, &origins, mesh->positions[v])) return false;
    }
    *components = (MeshComponents){origins.count, numbers, NEW_ZEROED(ctx, double, origins.count),
                                   NEW_ZEROED(ctx, double, origins.count)};
    if (!components->volumes || !components->areas) return false;
    for (size_t i = 0; origins.items && i < 3 * mesh->triangle_count; i += 3) {
        if (!context_poll(ctx)) return false;
        const uint32_t *corners = &mesh->indices[i];
        uint32_t component = numbers[corners[0]];
        Vec3 cross = triangle_cross(mesh->positions, corners);
        Vec3 offset = vec3_sub(mesh->positions[corners[0]], origins.items[component]);
        components->volumes[component] += vec3_dot(offset, cross) / 6;
        components->areas[component] += vec3_length(cross) / 2;
    }
    return true;
}
