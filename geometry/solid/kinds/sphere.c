// A sphere as a subdivided octahedron, unless other faces touch it along circles: it is then a
// turned semicircle. Where a demand asks for less deflection, edges are bisected. That depends on
// the edge alone, so the facets on its two sides agree.
#include "geometry/base/pace.h"
#include "geometry/mesh/half_edge.h"
#include "geometry/solid/kinds/kinds.h"

static Box bounds(const Solid *leaf, const Affine *map) {
    return affine_ball_box(map, leaf->sphere.radius);
}

static FormulaNode *formula(FormulaBuilder *builder, const Solid *leaf, uint32_t box) {
    return node_sphere(builder, (Vec3){0}, leaf->sphere.radius, box);
}

static bool describe(Context *ctx, Leaf *leaf) {
    leaf->surface = SURFACE_SPHERE;
    leaf->radii[0] = leaf->radii[1] = leaf->solid->sphere.radius;
    return context_ok(ctx);
}

typedef struct SphereFaceter {
    DemandTree demands;
    Affine map;          // from the unit sphere
    double radius;       // the longest, in the model's space
    double inward_share; // of a facet's depth, once its corners are raised
    uint32_t steps;
    Vec3Array directions; // of the points
    IndexMap middles;     // of bisected edges
    Body *body;
} SphereFaceter;

static bool add_point(Context *ctx, SphereFaceter *faceter, Vec3 direction) {
    direction = vec3_unit(direction);
    return (!faceter->demands.demands || ARRAY_PUSH(ctx, &faceter->directions, direction)) &&
           ARRAY_PUSH(ctx, &faceter->body->points, affine_point(&faceter->map, direction));
}

// The squared length of an edge on the unit sphere if it must be bisected, and otherwise 0. Facets
// with no side longer than L deflection by at most L^2 / 6. A demand reaches as far as the edge is
// long, so that sizes change gradually.
static double excess_length(const SphereFaceter *faceter, uint32_t a, uint32_t b) {
    Vec3 chord = vec3_sub(faceter->directions.items[a], faceter->directions.items[b]);
    double squared = vec3_dot(chord, chord),
           deflection = faceter->inward_share * faceter->radius * squared * (1 + squared) / 6;
    if (deflection <= faceter->demands.least) return 0;
    const Vec3 *points = faceter->body->points.items;
    Box near = box_inflate(box_between(points[a], points[b]), faceter->radius * sqrt(squared) / 2);
    return demand_tree_forbids(&faceter->demands, near, deflection) ? squared : 0;
}

typedef struct Corner {
    uint32_t point;
    double excess; // of the side that starts here
} Corner;

static bool add_bisected(Context *ctx, SphereFaceter *faceter, Corner a, Corner b, Corner c) {
    if (b.excess > a.excess || c.excess > a.excess) return add_bisected(ctx, faceter, b, c, a);
    Body *body = faceter->body;
    if (a.excess == 0)
        return body_add_facet(ctx, body, body_next_polygon(body), a.point, b.point, c.point);

    uint32_t *entry = index_map_entry(ctx, &faceter->middles, edge_key(a.point, b.point));
    if (!entry || !context_allow_triangles(ctx, (double)body->facets.count)) return false;
    if (*entry == NO_INDEX) {
        *entry = (uint32_t)body->points.count;
        const Vec3 *directions = faceter->directions.items;
        if (!add_point(ctx, faceter, vec3_add(directions[a.point], directions[b.point])))
            return false;
    }
    uint32_t middle = *entry;
    double across = excess_length(faceter, middle, c.point);
    return add_bisected(ctx, faceter, (Corner){a.point, excess_length(faceter, a.point, middle)},
                        (Corner){middle, across}, c) &&
           add_bisected(ctx, faceter, (Corner){middle, excess_length(faceter, middle, b.point)}, b,
                        (Corner){c.point, across});
}

static bool add_triangle(Context *ctx, SphereFaceter *faceter, uint32_t a, uint32_t b, uint32_t c) {
    if (!faceter->demands.demands)
        return body_add_facet(ctx, faceter->body, body_next_polygon(faceter->body), a, b, c);
    return add_bisected(ctx, faceter, (Corner){a, excess_length(faceter, a, b)},
                        (Corner){b, excess_length(faceter, b, c)},
                        (Corner){c, excess_length(faceter, c, a)});
}

// A row is `level` steps from its pole, and has as many points in each quarter.
typedef struct Row {
    uint32_t first, level;
} Row;

static uint32_t row_point(Row row, uint32_t quarter, uint32_t step) {
    uint32_t index = quarter * row.level + step;
    return row.first + (index == 4 * row.level ? 0 : index);
}

static bool add_row(Context *ctx, SphereFaceter *faceter, const double *sines, double side,
                    Row *row) {
    row->first = (uint32_t)faceter->body->points.count;
    double z = side * sines[faceter->steps - row->level];
    if (row->level == 0) return add_point(ctx, faceter, (Vec3){0, 0, z});
    for (uint32_t quarter = 0; quarter < 4; quarter++)
        for (uint32_t step = 0; step < row->level; step++) {
            double sign = quarter < 2 ? 1 : -1;
            double along = sign * sines[row->level - step], across = sign * sines[step];
            Vec3 direction = quarter % 2 ? (Vec3){-across, along, z} : (Vec3){along, across, z};
            if (!add_point(ctx, faceter, direction)) return false;
        }
    return true;
}

typedef struct Octant {
    const Row *pole; // the first of a list of rows, or the last
    ptrdiff_t stride;
    uint32_t quarter;
} Octant;

// Facets `first` up to `end` in each of some bands. Band n, from row n, has 2 n + 1 in all.
typedef struct FacetRange {
    uint32_t first_band, end_band, first, end;
} FacetRange;

// Halving the plot again and again keeps facets that are close in space close in the list.
static bool add_plot(Context *ctx, SphereFaceter *faceter, const Octant *octant, FacetRange range) {
    uint32_t height = range.end_band - range.first_band, width = range.end - range.first;
    if (range.first >= 2 * range.end_band - 1) return true;
    if (height > 2 || width > 4) {
        FacetRange rest = range;
        if (2 * height >= width)
            range.end_band = rest.first_band += height / 2;
        else
            range.end = rest.first += width / 2;
        return add_plot(ctx, faceter, octant, range) && add_plot(ctx, faceter, octant, rest);
    }
    for (uint32_t band = range.first_band; band < range.end_band; band++) {
        Row inner = octant->pole[band * octant->stride],
            outer = octant->pole[(band + 1) * octant->stride];
        for (uint32_t i = range.first; i < range.end && i <= 2 * band; i++) {
            uint32_t a = row_point(inner, octant->quarter, i / 2);
            uint32_t b = row_point(outer, octant->quarter, (i + 1) / 2);
            uint32_t c = row_point(i % 2 ? inner : outer, octant->quarter, i / 2 + 1);
            bool is_north = octant->stride > 0;
            if (!add_triangle(ctx, faceter, a, is_north ? b : c, is_north ? c : b)) return false;
        }
    }
    return true;
}

// Moves each point outward by a share of the depth of the deepest facet at it.
static bool raise_points(Context *ctx, const SphereFaceter *faceter) {
    SCRATCH(scratch, ctx);
    const Body *body = faceter->body;
    Vec3 *points = body->points.items, center = faceter->map.origin;
    double *longest = NEW_ZEROED(&scratch, double, body->points.count); // sides, squared
    if (!longest) return false;
    for (size_t i = 0; i < body->facets.count; i++) {
        const uint32_t *corners = &body->indices.items[3 * i];
        double squared = 0;
        for (uint32_t k = 0; k < 3; k++) {
            Vec3 side = vec3_sub(points[corners[k]], points[corners[half_edge_next(k)]]);
            squared = greater(squared, vec3_dot(side, side));
        }
        for (int k = 0; k < 3; k++)
            longest[corners[k]] = greater(longest[corners[k]], squared);
        if (!context_pace(ctx, i)) return false;
    }
    double deepest = square(PI / 2 / faceter->steps) / 3;
    for (size_t i = 0; i < body->points.count; i++) {
        double squared = longest[i] / square(faceter->radius);
        double depth = lesser(squared * (1 + squared) / 6, deepest);
        points[i] = vec3_add_scaled(points[i], vec3_sub(points[i], center), RAISED_SHARE * depth);
    }
    return true;
}

static bool facet(Context *ctx, const Model *model, const Leaf *leaf, Body *body) {
    if (leaf_is_turned(leaf)) return facet_profile(ctx, model, leaf, body);
    double radius = leaf->solid->sphere.radius;
    uint32_t steps = (uint32_t)leaf->lattice_steps;
    Affine scaling = affine_scaling((Vec3){radius, radius, radius});
    SphereFaceter faceter = {.map = affine_then(&scaling, &leaf->frame.to_world),
                             .radius = radius * leaf->max_scale,
                             .inward_share = leaf->is_raised ? 1 - RAISED_SHARE : 1,
                             .steps = steps,
                             .body = body};
    SupportSurface support = {analytic_turned_circle(&leaf->frame, (Vec2){0}, radius), 1,
                              .ring = leaf->ring};
    body->is_ordered = true;
    double *sines = NEW(ctx, double, steps + 1);
    Row *rows = NEW(ctx, Row, 2 * (size_t)steps + 1);
    size_t count = (size_t)8 * steps * steps;
    if (!sines || !rows || !body_add_support(ctx, body, support) ||
        !demand_tree_build(ctx, &leaf_family(model, leaf)->demands, &faceter.demands) ||
        !ARRAY_RESERVE(ctx, &body->points, count / 2 + 2) ||
        !ARRAY_RESERVE(ctx, &body->indices, 3 * count) || !ARRAY_RESERVE(ctx, &body->facets, count))
        return false;
    for (uint32_t i = 0; i <= steps; i++)
        sines[i] = vec2_from_degrees(90.0 * i / steps).y;

    for (uint32_t i = 0; i <= 2 * steps; i++) {
        rows[i].level = i <= steps ? i : 2 * steps - i;
        if (!context_poll(ctx) || !add_row(ctx, &faceter, sines, i <= steps ? 1 : -1, &rows[i]))
            return false;
    }
    for (uint32_t i = 0; i < 8; i++) {
        Octant octant = {&rows[i % 2 ? 2 * steps : 0], i % 2 ? -1 : 1, i / 2};
        if (!add_plot(ctx, &faceter, &octant, (FacetRange){0, steps, 0, 2 * steps})) return false;
    }
    return !leaf->is_raised || raise_points(ctx, &faceter);
}

const LeafKind SPHERE_KIND = {bounds, formula, describe, facet, .is_convex = true};
