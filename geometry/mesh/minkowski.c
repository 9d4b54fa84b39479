// The sum's boundary is part of the convolution, which pairs features that share a normal: Guibas,
// Ramshaw and Stolfi, "A kinetic framework for computational geometry" (1983). A face of the base
// goes with a vertex of the convex body, a convex edge with a path of its edges, and a convex
// vertex with a patch of its faces. That surface is open beside concave edges, and walls close it
// from there down to the base. It then bounds the base plus a prism, a wedge or a cone for each
// pair, so the sum is what it winds round at least once.
#include "geometry/mesh/minkowski.h"

#include "geometry/math/affine.h"
#include "geometry/mesh/convex_hull.h"
#include "geometry/mesh/edges.h"
#include "geometry/mesh/flat_faces.h"
#include "geometry/mesh/manifold.h"
#include "geometry/mesh/moments.h"
#include "geometry/mesh/self_union.h"
#include "geometry/mesh/spatial_order.h"
#include "geometry/mesh/triangle.h"

// Features are paired as though the base were turned by so many degrees about a skew axis, so that
// parallel ones do not tie. It is far above rounding, and below any angle that is drawn.
#define TIE_BREAKING_TURN 1e-5
#define SKEW_AXIS ((Vec3){0.4135, 0.7219, 0.5549})

// A mesh with its connectivity.
typedef struct Operand {
    const Mesh *mesh;
    uint32_t *twins;
    Buckets leaving; // the half-edges from each vertex
} Operand;

typedef struct VertexPair {
    uint32_t base, convex; // the latter is NO_INDEX for the convex body's centre
} VertexPair;

typedef struct Convolution {
    Operand base, convex;
    Vec3 center;
    Vec3 *turned;       // the base's vertices
    Vec3 *normals;      // of its turned triangles
    uint32_t *extremes; // for each of those: the convex body's vertex that is farthest along it
    IndexMap numbers;   // of the points, by their pairs
    IndexMap tried;     // pairs of a base vertex and a convex face
    ARRAY(VertexPair) pairs;
    Vec3Array points;
    IndexArray indices, stack;
} Convolution;

static bool operand_create(Context *ctx, const Mesh *mesh, Operand *operand) {
    size_t count = 3 * mesh->triangle_count;
    *operand = (Operand){mesh, NEW(ctx, uint32_t, count)};
    return operand->twins && mesh_find_twins(ctx, mesh, operand->twins) &&
           buckets_create(ctx, mesh->indices, count, mesh->vertex_count, &operand->leaving);
}

static uint32_t edge_end(const Operand *operand, uint32_t edge) {
    return operand->mesh->indices[half_edge_next(edge)];
}

// As a direction turns from `from` to `to`, the half-edge along which the farthest vertex next
// moves on from `vertex`; NO_INDEX if it stays. With no `from`, just the steepest way up.
static uint32_t next_step(const Operand *convex, uint32_t vertex, Vec3 from, Vec3 to) {
    const Vec3 *points = convex->mesh->positions;
    const uint32_t *edges = bucket_items(convex->leaving, vertex);
    uint32_t best = NO_INDEX;
    double earliest = -INFINITY;
    for (size_t i = 0; i < bucket_size(convex->leaving, vertex); i++) {
        Vec3 step = vec3_sub(points[edge_end(convex, edges[i])], points[vertex]);
        double rise = vec3_dot(to, step);
        if (rise <= rounding_at(vec3_magnitude(step))) continue;
        double earliness = vec3_magnitude(from) > 0 ? vec3_dot(from, step) / rise : rise;
        if (earliness > earliest) best = edges[i];
        earliest = greater(earliest, earliness);
    }
    return best;
}

static bool add_corner(Context *ctx, Convolution *sum, VertexPair pair) {
    uint32_t *number = index_map_entry(ctx, &sum->numbers, index_pair(pair.base, pair.convex));
    if (!number) return false;
    if (*number == NO_INDEX) {
        Vec3 offset =
            pair.convex == NO_INDEX ? sum->center : sum->convex.mesh->positions[pair.convex];
        *number = (uint32_t)sum->points.count;
        if (!ARRAY_PUSH(ctx, &sum->pairs, pair) ||
            !ARRAY_PUSH(ctx, &sum->points, vec3_add(sum->base.mesh->positions[pair.base], offset)))
            return false;
    }
    return ARRAY_PUSH(ctx, &sum->indices, *number);
}

static bool add_triangle(Context *ctx, Convolution *sum, VertexPair a, VertexPair b, VertexPair c) {
    return context_poll(ctx) && context_allow_triangles(ctx, (double)sum->indices.count / 3) &&
           add_corner(ctx, sum, a) && add_corner(ctx, sum, b) && add_corner(ctx, sum, c);
}

static bool add_faces(Context *ctx, Convolution *sum) {
    uint32_t vertex = 0;
    for (size_t i = 0; i < sum->base.mesh->triangle_count; i++) {
        const uint32_t *corners = &sum->base.mesh->indices[3 * i];
        Vec3 normal = sum->normals[i] = vec3_unit(triangle_cross(sum->turned, corners));
        for (uint32_t edge;
             (edge = next_step(&sum->convex, vertex, (Vec3){0}, normal)) != NO_INDEX;)
            vertex = edge_end(&sum->convex, edge);
        sum->extremes[i] = vertex;
        if (!add_triangle(ctx, sum, (VertexPair){corners[0], vertex},
                          (VertexPair){corners[1], vertex}, (VertexPair){corners[2], vertex}))
            return false;
    }
    return true;
}

// Whether a vertex of the base is farther along a direction than all its neighbours.
static bool is_extreme(const Convolution *sum, uint32_t vertex, Vec3 direction) {
    const uint32_t *edges = bucket_items(sum->base.leaving, vertex);
    for (size_t i = 0; i < bucket_size(sum->base.leaving, vertex); i++) {
        Vec3 step = vec3_sub(sum->turned[edge_end(&sum->base, edges[i])], sum->turned[vertex]);
        if (vec3_dot(direction, step) >= 0) return false;
    }
    return true;
}

// Adds the convex body's faces that go with a vertex, by flooding from both sides of a half-edge.
static bool add_patch(Context *ctx, Convolution *sum, uint32_t vertex, uint32_t edge) {
    const Operand *convex = &sum->convex;
    if (!ARRAY_PUSH(ctx, &sum->stack, edge / 3) ||
        !ARRAY_PUSH(ctx, &sum->stack, convex->twins[edge] / 3))
        return false;
    while (sum->stack.count > 0) {
        size_t face = ARRAY_POP(&sum->stack);
        const uint32_t *corners = &convex->mesh->indices[3 * face];
        if (!is_extreme(sum, vertex, triangle_cross(convex->mesh->positions, corners))) continue;
        uint32_t *tried = index_map_entry(ctx, &sum->tried, index_pair(vertex, (uint32_t)face));
        if (!tried) return false;
        if (*tried != NO_INDEX) continue;
        *tried = 0;
        if (!add_triangle(ctx, sum, (VertexPair){vertex, corners[0]},
                          (VertexPair){vertex, corners[1]}, (VertexPair){vertex, corners[2]}))
            return false;
        for (size_t k = 0; k < 3; k++)
            if (!ARRAY_PUSH(ctx, &sum->stack, convex->twins[3 * face + k] / 3)) return false;
    }
    return true;
}

// Adds the strip along an edge of the base, if that is convex, and the patches at its ends.
static bool add_strip(Context *ctx, Convolution *sum, uint32_t edge) {
    const uint32_t *indices = sum->base.mesh->indices;
    uint32_t twin = sum->base.twins[edge], start = indices[edge], end = indices[twin];
    uint32_t at = sum->extremes[edge / 3];
    Vec3 from = sum->normals[edge / 3], to = sum->normals[twin / 3];
    if (vec3_dot(vec3_cross(from, to), vec3_sub(sum->turned[end], sum->turned[start])) <= 0)
        return true;
    for (uint32_t step; (step = next_step(&sum->convex, at, from, to)) != NO_INDEX;) {
        uint32_t next = edge_end(&sum->convex, step);
        VertexPair quad[] = {{end, at}, {start, at}, {start, next}, {end, next}};
        if (!add_triangle(ctx, sum, quad[0], quad[1], quad[2]) ||
            !add_triangle(ctx, sum, quad[0], quad[2], quad[3]) ||
            !add_patch(ctx, sum, start, step) || !add_patch(ctx, sum, end, step))
            return false;
        at = next;
    }
    return true;
}

static bool add_wall(Context *ctx, Convolution *sum, uint32_t edge) {
    VertexPair from = sum->pairs.items[sum->indices.items[edge]];
    VertexPair to = sum->pairs.items[sum->indices.items[half_edge_next(edge)]];
    VertexPair foot = {from.base, NO_INDEX};
    return add_triangle(ctx, sum, to, from, foot) &&
           (from.base == to.base ||
            add_triangle(ctx, sum, to, foot, (VertexPair){to.base, NO_INDEX}));
}

static bool add_walls(Context *ctx, Convolution *sum) {
    MeshEdges edges;
    if (!mesh_edges(ctx, sum->indices.items, sum->indices.count / 3, sum->points.count, &edges))
        return false;
    for (size_t i = 0; i < edges.count; i++) {
        const uint32_t *uses = bucket_items(edges.uses, i);
        int excess = 0;
        for (size_t k = 0; k < bucket_size(edges.uses, i); k++)
            excess += half_edge_sense(sum->indices.items, uses[k]);
        for (size_t k = 0; excess != 0; k++) {
            int sense = half_edge_sense(sum->indices.items, uses[k]);
            if (sense * excess < 0) continue;
            excess -= sense;
            if (!add_wall(ctx, sum, uses[k])) return false;
        }
    }
    return true;
}

static bool convolve(Context *ctx, const Mesh *base, const Mesh *convex, Convolution *sum) {
    *sum = (Convolution){.turned = NEW(ctx, Vec3, base->vertex_count),
                         .normals = NEW(ctx, Vec3, base->triangle_count),
                         .extremes = NEW(ctx, uint32_t, base->triangle_count)};
    if (!sum->turned || !sum->normals || !sum->extremes || !operand_create(ctx, base, &sum->base) ||
        !operand_create(ctx, convex, &sum->convex))
        return false;
    Affine turn = affine_rotation(vec3_unit(SKEW_AXIS), TIE_BREAKING_TURN);
    for (size_t i = 0; i < base->vertex_count; i++)
        sum->turned[i] = affine_vector(&turn, vec3_sub(base->positions[i], base->positions[0]));
    for (size_t i = 0; i < convex->vertex_count; i++)
        sum->center =
            vec3_add_scaled(sum->center, convex->positions[i], 1 / (double)convex->vertex_count);
    if (!add_faces(ctx, sum)) return false;
    for (uint32_t edge = 0; edge < 3 * base->triangle_count; edge++)
        if (edge < sum->base.twins[edge] && !add_strip(ctx, sum, edge)) return false;
    return true;
}

static bool resolve(Context *ctx, Context *scratch, const Convolution *convolution, Mesh *sum) {
    size_t count = convolution->indices.count;
    *sum = (Mesh){convolution->points.count, count / 3, .positions = convolution->points.items,
                  .indices = convolution->indices.items};
    const uint32_t *order = mesh_spatial_order(scratch, sum);
    uint32_t *twins = NEW(scratch, uint32_t, count), *sources = NULL;
    sum->indices = NEW(ctx, uint32_t, count);
    if (!order || !twins || !sum->indices) return false;
    for (size_t i = 0; i < count; i++)
        sum->indices[i] = convolution->indices.items[3 * (size_t)order[i / 3] + i % 3];
    Box box = mesh_moments(sum).bounds;
    Interval snaps = {2 * precision_at(box_magnitude(box)), COARSE_SNAP * box_diagonal(box)};
    return mesh_make_manifold(ctx, sum, twins) &&
           mesh_self_union_within(ctx, snaps, sum, &sources) && mesh_join_flat_faces(ctx, sum);
}

bool mesh_minkowski_sum(Context *ctx, const Mesh *base, bool is_base_convex, const Mesh *convex,
                        Mesh *sum) {
    SCRATCH(scratch, ctx);
    Convolution convolution;
    *sum = (Mesh){0};
    if (base->triangle_count == 0 || convex->triangle_count == 0) return true;
    if (!convolve(&scratch, base, convex, &convolution)) return false;
    if (is_base_convex)
        return mesh_convex_hull(ctx, convolution.points.items, convolution.points.count, sum);
    return add_walls(&scratch, &convolution) && resolve(ctx, &scratch, &convolution, sum);
}
