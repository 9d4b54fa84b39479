// Creases are chained through every vertex at which just two meet without a turn. Each chord is
// then halved until the exact curve keeps within tolerance of it.
#include "geometry/base/buckets.h"
#include "geometry/solid/boolean/crease.h"
#include "geometry/solid/boolean/evaluate.h"
#include "geometry/solid/extract/extract.h"

// The share of the tolerance allowed at a chord's three samples. The rest is for between them.
#define ALLOWED 0.92
#define MAX_HALVINGS 16 // each quarters the deflection

// Where the surfaces meet at a shallow angle, their facets cross in a zigzag, parts of which run
// backward along the exact curve.
#define BACKWARD_COSINE (-0.95)

// Directions are found less surely than angles between faces are.
#define CORNER_SINES 10

// A point of a chain, with the crease that leads to it.
typedef struct Waypoint {
    Vec3 point;
    const Crease *crease;
} Waypoint;

typedef struct Chaining {
    const Model *model;
    Creases creases;
    Buckets ends; // at each vertex: 2 i for the start of crease i, and 2 i + 1 for its end
    bool *is_used;
    ARRAY(Waypoint) chain;
    ARRAY(uint64_t) leaves; // along the chain
    size_t point_count;
} Chaining;

static bool have_same_faces(const Crease *a, const Crease *b) {
    uint32_t left = a->supports[0]->face, right = a->supports[1]->face;
    return edge_key(left, right) == edge_key(b->supports[0]->face, b->supports[1]->face);
}

static uint32_t end_vertex(const Chaining *chaining, uint32_t end) {
    return chaining->creases.list.items[end / 2].ends[end % 2];
}

// The exact direction of a crease at one of its ends, either way along it.
static Vec3 direction_at(const Chaining *chaining, uint32_t end) {
    const Crease *crease = &chaining->creases.list.items[end / 2];
    Vec3 point = chaining->creases.points[end_vertex(chaining, end)];
    return vec3_unit(
        vec3_cross(support_tangent(chaining->model, crease->supports[0], point).normal,
                   support_tangent(chaining->model, crease->supports[1], point).normal));
}

static bool is_corner(const Chaining *chaining, uint32_t vertex) {
    if (bucket_size(chaining->ends, vertex) != 2) return true;
    const uint32_t *ends = bucket_items(chaining->ends, vertex);
    const Crease *a = &chaining->creases.list.items[ends[0] / 2];
    const Crease *b = &chaining->creases.list.items[ends[1] / 2];
    if (have_same_faces(a, b)) return false;
    Vec3 turn = vec3_cross(direction_at(chaining, ends[0]), direction_at(chaining, ends[1]));
    return vec3_length(turn) > CORNER_SINES * greater(crease_least_sine(a), crease_least_sine(b));
}

static bool turns_back(const Chaining *chaining, Waypoint next) {
    const Waypoint *last = &ARRAY_LAST(&chaining->chain);
    Vec3 before = vec3_sub(last->point, last[-1].point), after = vec3_sub(next.point, last->point);
    return have_same_faces(last->crease, next.crease) &&
           vec3_dot(before, after) <= BACKWARD_COSINE * vec3_length(before) * vec3_length(after);
}

// Follows creases from one end up to a corner, or back to where they began.
static bool follow_chain(Context *ctx, Chaining *chaining, uint32_t end) {
    const Vec3 *points = chaining->creases.points;
    chaining->chain.count = chaining->leaves.count = 0;
    if (!ARRAY_PUSH(ctx, &chaining->chain, (Waypoint){points[end_vertex(chaining, end)]}))
        return false;
    while (!chaining->is_used[end / 2]) {
        chaining->is_used[end / 2] = true;
        uint32_t vertex = end_vertex(chaining, end ^ 1);
        Waypoint next = {points[vertex], &chaining->creases.list.items[end / 2]};
        while (chaining->chain.count > 1 && turns_back(chaining, next))
            chaining->chain.count--;
        if (!context_poll(ctx) || !ARRAY_PUSH(ctx, &chaining->chain, next) ||
            !ARRAY_PUSH(ctx, &chaining->leaves, next.crease->supports[0]->leaf) ||
            !ARRAY_PUSH(ctx, &chaining->leaves, next.crease->supports[1]->leaf))
            return false;
        if (is_corner(chaining, vertex)) break;
        const uint32_t *ends = bucket_items(chaining->ends, vertex);
        end = ends[ends[0] == (end ^ 1)];
    }
    return true;
}

// A point that only divides a straight line gives way to the next.
static bool add_point(Context *ctx, const Model *model, Vec3Array *points, Vec3 point) {
    if (points->count > 1 && segment_distance(points->items[points->count - 2], point,
                                              ARRAY_LAST(points)) <= model->snap)
        points->count--;
    return context_poll(ctx) && ARRAY_PUSH(ctx, points, point);
}

static bool add_chord(Context *ctx, const Model *model, Waypoint to, int halvings,
                      Vec3Array *points) {
    Vec3 from = ARRAY_LAST(points);
    Waypoint farthest = to;
    double deviation = 0;
    for (int i = 1; halvings < MAX_HALVINGS && i <= 3; i++) {
        Vec3 sample = vec3_lerp(from, to.point, i / 4.0);
        if (!crease_project(model, to.crease, &sample)) continue;
        double distance = segment_distance(from, to.point, sample);
        if (distance > deviation) farthest.point = sample;
        deviation = greater(deviation, distance);
    }
    if (deviation <= ALLOWED * model->tolerance || deviation > vec3_distance(from, to.point))
        return add_point(ctx, model, points, to.point);
    return add_chord(ctx, model, farthest, halvings + 1, points) &&
           add_chord(ctx, model, to, halvings + 1, points);
}

static bool add_edge(Context *ctx, Chaining *chaining, bool closed, SolidEdgeArray *edges) {
    const Waypoint *chain = chaining->chain.items;
    size_t count = chaining->chain.count;
    if (count < 4 && vec3_equal(chain[0].point, chain[count - 1].point)) return true;
    SolidEdge edge = {.closed = closed};
    if (!ARRAY_PUSH(ctx, &edge.points, chain[0].point)) return false;
    for (size_t i = 1; i < count; i++)
        if (!add_chord(ctx, chaining->model, chain[i], 0, &edge.points)) return false;

    const uint64_t *leaves = chaining->leaves.items;
    sort_keys(chaining->leaves.items, chaining->leaves.count);
    for (size_t i = 0; i < chaining->leaves.count; i++)
        if ((i == 0 || leaves[i] != leaves[i - 1]) &&
            !ARRAY_PUSH(ctx, &edge.primitives, (uint32_t)leaves[i]))
            return false;
    chaining->point_count += edge.points.count;
    return context_allow_points(ctx, (double)chaining->point_count) && ARRAY_PUSH(ctx, edges, edge);
}

static bool chain_creases(Context *ctx, Context *scratch, Chaining *chaining, size_t vertex_count,
                          SolidEdgeArray *edges) {
    size_t end_count = 2 * chaining->creases.list.count;
    uint32_t *vertices = NEW(scratch, uint32_t, end_count);
    chaining->is_used = NEW_ZEROED(scratch, bool, end_count / 2);
    if (!vertices || !chaining->is_used) return false;
    for (uint32_t end = 0; end < end_count; end++)
        vertices[end] = end_vertex(chaining, end);
    if (!buckets_create(scratch, vertices, end_count, vertex_count, &chaining->ends)) return false;
    // What is left after the chains from corners can only be loops.
    for (int closed = 0; closed < 2; closed++)
        for (uint32_t end = 0; end < end_count; end++) {
            if (chaining->is_used[end / 2] || !(closed || is_corner(chaining, vertices[end])))
                continue;
            if (!follow_chain(scratch, chaining, end) || !add_edge(ctx, chaining, closed, edges))
                return false;
        }
    return true;
}

bool solid_edges(Context *ctx, const Solid *solid, double tolerance, SolidEdgeArray *edges) {
    *edges = (SolidEdgeArray){0};
    SCRATCH(scratch, ctx);
    Model model;
    BoundaryMesh boundary;
    Chaining chaining = {.model = &model};
    return model_create(&scratch, solid, tolerance, &model) &&
           evaluate_boundary(&scratch, &model, GOAL_CREASES, &boundary) &&
           find_creases(&scratch, &model, &boundary, &chaining.creases) &&
           chain_creases(ctx, &scratch, &chaining, boundary.mesh.vertex_count, edges);
}
