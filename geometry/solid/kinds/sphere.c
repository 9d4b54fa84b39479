// A sphere as a subdivided octahedron. Its three equators are cut into equal steps, as the rim of a
// cylinder is, so the two can meet without a ledge. Where a demand asks for less sag, edges are
// bisected. That depends on the edge alone, so the facets on its two sides agree.
#include "geometry/mesh/half_edge.h"
#include "geometry/solid/kinds/kinds.h"

static Box bounds(const Solid *leaf, const Affine *map) {
    return affine_ball_box(map, leaf->sphere.radius);
}

static Draft *formula(Drafter *drafter, const Solid *leaf, uint32_t box) {
    return draft_sphere(drafter, (Vec3){0}, leaf->sphere.radius, box);
}

static bool describe(Context *ctx, Leaf *leaf) {
    leaf->surface = SURFACE_SPHERE;
    leaf->radii[0] = leaf->radii[1] = leaf->solid->sphere.radius;
    return context_ok(ctx);
}

typedef struct Globe {
    const Demand *demands;
    BoxTree demand_tree;
    double least_sag;
    Affine map;    // from the unit sphere
    double radius; // the longest, in the model's space
    uint32_t steps;
    Vec3Array directions; // of the points
    IndexMap middles;     // of bisected edges
    Body *body;
} Globe;

// The leader's axes, as nearly as a turn or a mirroring of the sphere's own can match them.
static Affine globe_map(const Model *model, const Leaf *leaf) {
    const Ring *leader = &model->rings.items[model->rings.items[leaf->ring].leader];
    Affine frame = affine_identity();
    if (&model->leaves.items[leader->leaf] != leaf) {
        Affine seen =
            affine_then(&model->leaves.items[leader->leaf].frame.to_world, &leaf->frame.to_local);
        frame.x = vec3_unit(seen.x);
        frame.z = vec3_unit(vec3_cross(seen.x, seen.y));
        frame.y = vec3_cross(frame.z, frame.x);
    }
    double radius = leaf->solid->sphere.radius;
    frame = (Affine){vec3_scale(frame.x, radius), vec3_scale(frame.y, radius),
                     vec3_scale(frame.z, radius)};
    return affine_then(&frame, &leaf->frame.to_world);
}

static bool add_point(Context *ctx, Globe *globe, Vec3 direction) {
    direction = vec3_unit(direction);
    return (!globe->demands || ARRAY_PUSH(ctx, &globe->directions, direction)) &&
           ARRAY_PUSH(ctx, &globe->body->points, affine_point(&globe->map, direction));
}

// The squared length of an edge on the unit sphere if it must be bisected, and otherwise 0. Facets
// with no side longer than L sag by at most L^2 / 6. A demand reaches as far as the edge is long,
// so that sizes change gradually.
static double excess_length(const Globe *globe, uint32_t a, uint32_t b) {
    Vec3 chord = vec3_sub(globe->directions.items[a], globe->directions.items[b]);
    double squared = vec3_dot(chord, chord), sag = globe->radius * squared * (1 + squared) / 6;
    if (sag <= globe->least_sag) return 0;
    const Vec3 *points = globe->body->points.items;
    Box near = box_inflate(box_between(points[a], points[b]), globe->radius * sqrt(squared) / 2);
    for (uint32_t cursor = 0, item; box_tree_next(&globe->demand_tree, near, &cursor, &item);)
        if (sag > globe->demands[item].sag) return squared;
    return 0;
}

typedef struct Corner {
    uint32_t point;
    double excess; // of the side that starts here
} Corner;

static bool add_bisected(Context *ctx, Globe *globe, Corner a, Corner b, Corner c) {
    if (b.excess > a.excess || c.excess > a.excess) return add_bisected(ctx, globe, b, c, a);
    Body *body = globe->body;
    if (a.excess == 0)
        return body_add_facet(ctx, body, body_next_polygon(body), a.point, b.point, c.point);

    uint32_t *entry = index_map_entry(ctx, &globe->middles, edge_key(a.point, b.point));
    if (!entry || !context_allow_triangles(ctx, (double)body->facets.count)) return false;
    if (*entry == NO_INDEX) {
        *entry = (uint32_t)body->points.count;
        const Vec3 *directions = globe->directions.items;
        if (!add_point(ctx, globe, vec3_add(directions[a.point], directions[b.point])))
            return false;
    }
    uint32_t middle = *entry;
    double across = excess_length(globe, middle, c.point);
    return add_bisected(ctx, globe, (Corner){a.point, excess_length(globe, a.point, middle)},
                        (Corner){middle, across}, c) &&
           add_bisected(ctx, globe, (Corner){middle, excess_length(globe, middle, b.point)}, b,
                        (Corner){c.point, across});
}

static bool add_triangle(Context *ctx, Globe *globe, uint32_t a, uint32_t b, uint32_t c) {
    if (!globe->demands)
        return body_add_facet(ctx, globe->body, body_next_polygon(globe->body), a, b, c);
    return add_bisected(ctx, globe, (Corner){a, excess_length(globe, a, b)},
                        (Corner){b, excess_length(globe, b, c)},
                        (Corner){c, excess_length(globe, c, a)});
}

// A row is `level` steps from its pole, and has as many points in each quarter.
typedef struct Row {
    uint32_t first, level;
} Row;

static uint32_t row_point(Row row, uint32_t quarter, uint32_t step) {
    uint32_t index = quarter * row.level + step;
    return row.first + (index == 4 * row.level ? 0 : index);
}

static bool add_row(Context *ctx, Globe *globe, const double *sines, double side, Row *row) {
    row->first = (uint32_t)globe->body->points.count;
    double z = side * sines[globe->steps - row->level];
    if (row->level == 0) return add_point(ctx, globe, (Vec3){0, 0, z});
    for (uint32_t quarter = 0; quarter < 4; quarter++)
        for (uint32_t step = 0; step < row->level; step++) {
            double sign = quarter < 2 ? 1 : -1;
            double along = sign * sines[row->level - step], across = sign * sines[step];
            Vec3 direction = quarter % 2 ? (Vec3){-across, along, z} : (Vec3){along, across, z};
            if (!add_point(ctx, globe, direction)) return false;
        }
    return true;
}

typedef struct Octant {
    const Row *pole; // the first of a list of rows, or the last
    ptrdiff_t stride;
    uint32_t quarter;
} Octant;

// Facets `first` up to `end` in each of some bands. Band n, from row n, has 2 n + 1 in all.
typedef struct Plot {
    uint32_t first_band, end_band, first, end;
} Plot;

// Halving the plot again and again keeps facets that are close in space close in the list.
static bool add_plot(Context *ctx, Globe *globe, const Octant *octant, Plot plot) {
    uint32_t height = plot.end_band - plot.first_band, width = plot.end - plot.first;
    if (plot.first >= 2 * plot.end_band - 1) return true;
    if (height > 2 || width > 4) {
        Plot rest = plot;
        if (2 * height >= width)
            plot.end_band = rest.first_band += height / 2;
        else
            plot.end = rest.first += width / 2;
        return add_plot(ctx, globe, octant, plot) && add_plot(ctx, globe, octant, rest);
    }
    for (uint32_t band = plot.first_band; band < plot.end_band; band++) {
        Row inner = octant->pole[band * octant->stride],
            outer = octant->pole[(band + 1) * octant->stride];
        for (uint32_t i = plot.first; i < plot.end && i <= 2 * band; i++) {
            uint32_t a = row_point(inner, octant->quarter, i / 2);
            uint32_t b = row_point(outer, octant->quarter, (i + 1) / 2);
            uint32_t c = row_point(i % 2 ? inner : outer, octant->quarter, i / 2 + 1);
            bool is_north = octant->stride > 0;
            if (!add_triangle(ctx, globe, a, is_north ? b : c, is_north ? c : b)) return false;
        }
    }
    return true;
}

static bool index_demands(Context *ctx, const Leaf *family, Globe *globe) {
    size_t count = family->demands.count;
    if (count == 0) return true;
    Box *boxes = NEW(ctx, Box, count);
    if (!boxes) return false;
    globe->demands = family->demands.items;
    globe->least_sag = INFINITY;
    for (size_t i = 0; i < count; i++) {
        boxes[i] = globe->demands[i].box;
        globe->least_sag = lesser(globe->least_sag, globe->demands[i].sag);
    }
    return box_tree_build(ctx, boxes, count, &globe->demand_tree);
}

static bool facet(Context *ctx, const Model *model, const Leaf *leaf, Body *body) {
    double radius = leaf->solid->sphere.radius;
    uint32_t steps = (uint32_t)model->rings.items[leaf->ring].quarter;
    Globe globe = {.map = globe_map(model, leaf),
                   .radius = radius * leaf->stretch,
                   .steps = steps,
                   .body = body};
    Carrier carrier = {analytic_turned_circle(&leaf->frame, (Vec2){0}, radius), 1,
                       .ring = leaf->ring};
    body->is_ordered = true;
    double *sines = NEW(ctx, double, steps + 1);
    Row *rows = NEW(ctx, Row, 2 * (size_t)steps + 1);
    size_t count = (size_t)8 * steps * steps;
    if (!sines || !rows || !body_add_carrier(ctx, body, carrier) ||
        !index_demands(ctx, leaf_family(model, leaf), &globe) ||
        !ARRAY_RESERVE(ctx, &body->points, count / 2 + 2) ||
        !ARRAY_RESERVE(ctx, &body->indices, 3 * count) || !ARRAY_RESERVE(ctx, &body->facets, count))
        return false;
    for (uint32_t i = 0; i <= steps; i++)
        sines[i] = vec2_from_degrees(90.0 * i / steps).y;

    for (uint32_t i = 0; i <= 2 * steps; i++) {
        rows[i].level = i <= steps ? i : 2 * steps - i;
        if (!context_poll(ctx) || !add_row(ctx, &globe, sines, i <= steps ? 1 : -1, &rows[i]))
            return false;
    }
    for (uint32_t i = 0; i < 8; i++) {
        Octant octant = {&rows[i % 2 ? 2 * steps : 0], i % 2 ? -1 : 1, i / 2};
        if (!add_plot(ctx, &globe, &octant, (Plot){0, steps, 0, 2 * steps})) return false;
    }
    return true;
}

const LeafKind SPHERE_KIND = {bounds, formula, describe, facet};
