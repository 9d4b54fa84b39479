// Cones and cylinders, and with `segments` regular pyramids and prisms.
#include "geometry/solid/implicit/profile.h"
#include "geometry/solid/kinds/kinds.h"

static Box bounds(const Solid *leaf, const Affine *map) {
    return box_union(affine_disc_box(map, leaf->cone.bottom_radius, -leaf->cone.height / 2),
                     affine_disc_box(map, leaf->cone.top_radius, leaf->cone.height / 2));
}

// The most faces of a prism that are simply intersected.
#define FEW_FACES 8

// A regular prism or pyramid.
typedef struct Prism {
    size_t count;
    Vec2 low, high; // the ends of an edge, as radius and z
} Prism;

// The unit vector from the axis to a corner, or between two.
static Vec2 toward_corner(const Prism *prism, double corner) {
    return vec2_from_degrees(360 * corner / (double)prism->count);
}

static FormulaNode *node_faces(FormulaBuilder *builder, const Prism *prism, size_t first,
                               size_t end) {
    Box box = box_empty();
    for (size_t i = first; i <= end; i++) {
        Vec2 radial = toward_corner(prism, (double)i);
        box = box_include(box, affine_point(&builder->map, turned_toward(prism->low, radial)));
        box = box_include(box, affine_point(&builder->map, turned_toward(prism->high, radial)));
    }
    uint32_t home = builder_box(builder, box);
    Vec2 rise = vec2_sub(prism->high, prism->low);
    double inset = toward_corner(prism, 0.5).x;
    Vec2 normal = vec2_direction((Vec2){rise.y, -inset * rise.x});
    double offset = normal.x * inset * (prism->low.x + prism->high.x) / 2;
    FormulaNode *all = node_operator(builder, TERM_ALL);
    for (size_t i = first; i < end; i++) {
        Vec3 outward = turned_toward(normal, toward_corner(prism, (double)i + 0.5));
        all = node_add(all, node_plane(builder, outward, offset, home));
    }
    return all;
}

// Many faces are parted by planes through the axis, so that a point or a cell need meet only few.
// The face that the first such plane may pass through goes to both sides.
static FormulaNode *node_sector(FormulaBuilder *builder, const Prism *prism, size_t first,
                                size_t end) {
    if (end - first <= FEW_FACES) return node_faces(builder, prism, first, end);
    bool is_whole = end - first == prism->count;
    size_t middle = (first + end) / 2;
    Vec2 radial = is_whole ? (Vec2){-1, 0} : toward_corner(prism, (double)middle);
    FormulaNode *before = node_plane(builder, (Vec3){-radial.y, radial.x, 0}, 0, NO_INDEX);
    FormulaNode *after = node_not(node_again(builder, before));
    if (!after) return NULL;
    FormulaNode *early = node_sector(builder, prism, first, middle + (is_whole ? end % 2 : 0));
    FormulaNode *late = node_sector(builder, prism, middle, end);
    early = node_pair(builder, TERM_ANY, after, early);
    return node_pair(builder, TERM_ALL, early, node_pair(builder, TERM_ANY, before, late));
}

static FormulaNode *formula(FormulaBuilder *builder, const Solid *leaf, uint32_t box) {
    double height = leaf->cone.height;
    Prism prism = {leaf->cone.segments,
                   {leaf->cone.bottom_radius, -height / 2},
                   {leaf->cone.top_radius, height / 2}};
    FormulaNode *all = node_layer(builder, node_operator(builder, TERM_ALL), 2, height, box);
    return node_add(all, prism.count ? node_sector(builder, &prism, 0, prism.count)
                                     : node_turned_segment(builder, prism.low, prism.high, box));
}

static bool describe(Context *ctx, Leaf *leaf) {
    leaf->surface = leaf->solid->cone.segments ? SURFACE_PLANE : SURFACE_CONE;
    leaf->radii[0] = leaf->solid->cone.bottom_radius;
    leaf->radii[1] = leaf->solid->cone.top_radius;
    leaf->has_flat_ends[2] = true;
    leaf->known_facets = 4 * (double)leaf->solid->cone.segments;
    return context_ok(ctx);
}

// One end of a cone: a polygon, or a single point.
typedef struct Rim {
    double radius, z;
    uint32_t first, count;
} Rim;

static uint32_t rim_point(Rim rim, uint32_t step) {
    return rim.first + step % rim.count;
}

// Halving the rim again and again keeps most facets small, as a fan would not.
static bool cover_rim(Context *ctx, Body *body, FacetTag facet, uint32_t from, uint32_t to) {
    uint32_t middle = (from + to) / 2;
    if (middle == from || middle == to) return true;
    return cover_rim(ctx, body, facet, from, middle) &&
           body_add_facet(ctx, body, facet, from, middle, to) &&
           cover_rim(ctx, body, facet, middle, to);
}

static bool add_cap(Context *ctx, const Leaf *leaf, Rim rim, Body *body) {
    uint32_t last = rim.first + rim.count - 1;
    return body_add_plane(ctx, body, leaf, (Vec3){0, 0, rim.z}, (Vec3){0, 0, rim.z}) &&
           cover_rim(ctx, body, body_next_polygon(body), rim.z > 0 ? rim.first : last,
                     rim.z > 0 ? last : rim.first);
}

static bool add_prism_side(Context *ctx, const Leaf *leaf, const Rim *rims, uint32_t step,
                           Body *body) {
    double degrees = 180 / (double)leaf->solid->cone.segments;
    Vec2 middle = vec2_from_degrees((2 * step + 1) * degrees);
    double inset = vec2_from_degrees(degrees).x, height = rims[1].z - rims[0].z;
    Vec2 base = vec2_scale(middle, inset * rims[0].radius);
    Vec3 normal = {middle.x * height, middle.y * height, inset * (rims[0].radius - rims[1].radius)};
    return body_add_plane(ctx, body, leaf, (Vec3){base.x, base.y, rims[0].z}, normal);
}

static bool add_mantle(Context *ctx, const Leaf *leaf, const Rim *rims, Body *body) {
    Vec2 low = {rims[0].radius, rims[0].z}, high = {rims[1].radius, rims[1].z};
    return body_add_turned_line(ctx, body, leaf, low, vec2_sub(high, low));
}

static bool facet(Context *ctx, const Model *model, const Leaf *leaf, Body *body) {
    const Solid *solid = leaf->solid;
    bool is_prism = solid->cone.segments > 0;
    const Ring *ring = is_prism ? NULL : &model->rings.list.items[leaf->ring];
    uint32_t count = (uint32_t)(is_prism ? solid->cone.segments : ring->count);
    Rim rims[] = {{solid->cone.bottom_radius, -solid->cone.height / 2, 0, 1},
                  {solid->cone.top_radius, solid->cone.height / 2, 0, 1}};
    for (int i = 0; i < 2; i++)
        if (rims[i].radius > 0) rims[i].count = count;
    rims[1].first = rims[0].count;
    if (!ARRAY_RESERVE(ctx, &body->points, rims[0].count + rims[1].count) ||
        !ARRAY_RESERVE(ctx, &body->facets, 4 * (size_t)count) ||
        !ARRAY_RESERVE(ctx, &body->indices, 12 * (size_t)count) ||
        (!is_prism && !add_mantle(ctx, leaf, rims, body)))
        return false;
    body->is_ordered = true;
    body->points.count = rims[0].count + rims[1].count;
    for (uint32_t step = 0; step < count; step++) {
        Vec2 direction =
            is_prism ? vec2_from_degrees(360.0 * step / count) : ring_direction(ring, step);
        for (const Rim *rim = rims; rim < rims + 2; rim++)
            body->points.items[rim_point(*rim, step)] =
                affine_point(&leaf->frame.to_world,
                             (Vec3){rim->radius * direction.x, rim->radius * direction.y, rim->z});
        uint32_t quad[] = {rim_point(rims[0], step), rim_point(rims[0], step + 1),
                           rim_point(rims[1], step + 1), rim_point(rims[1], step)};
        if ((is_prism && !add_prism_side(ctx, leaf, rims, step, body)) ||
            !body_add_quad(ctx, body, quad))
            return false;
    }
    return add_cap(ctx, leaf, rims[0], body) && add_cap(ctx, leaf, rims[1], body);
}

const LeafKind CONE_KIND = {bounds, formula, describe, facet, .is_convex = true};
