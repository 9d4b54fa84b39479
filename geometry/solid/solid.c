#include "geometry/solid/solid.h"

// The box of an ellipsoid with these conjugate half-axes, any of which may be 0.
static Box ellipsoid_bounds(Vec3 center, Vec3 a, Vec3 b, Vec3 c) {
    Vec3 reach = {vec3_length((Vec3){a.x, b.x, c.x}), vec3_length((Vec3){a.y, b.y, c.y}),
                  vec3_length((Vec3){a.z, b.z, c.z})};
    return (Box){vec3_sub(center, reach), vec3_add(center, reach)};
}

static Box ball_bounds(const Affine *map, Vec3 center, double radius) {
    return ellipsoid_bounds(center, vec3_scale(map->x, radius), vec3_scale(map->y, radius),
                            vec3_scale(map->z, radius));
}

// The image of a disc about the z axis.
static Box disc_bounds(const Affine *map, double radius, double z) {
    return ellipsoid_bounds(affine_point(map, (Vec3){0, 0, z}), vec3_scale(map->x, radius),
                            vec3_scale(map->y, radius), (Vec3){0});
}

static Box profile_control_box(const Profile *profile) {
    Box box = box_empty();
    for (size_t i = 0; i < profile->count; i++)
        box = box_union(box, curve_control_box(&profile->loops[i]));
    return box;
}

static Box torus_bounds(const Solid *leaf, const Affine *map) {
    Box ring = disc_bounds(map, leaf->torus.major_radius, 0);
    Box tube = ball_bounds(map, (Vec3){0}, leaf->torus.minor_radius);
    return (Box){vec3_add(ring.min, tube.min), vec3_add(ring.max, tube.max)};
}

Box leaf_bounds(const Solid *leaf, const Affine *map) {
    Box box = box_empty();
    switch (leaf->kind) {
    case SOLID_BOX:
        return affine_box(map,
                          (Box){vec3_scale(leaf->box.size, -0.5), vec3_scale(leaf->box.size, 0.5)});
    case SOLID_SPHERE:
        return ball_bounds(map, map->origin, leaf->sphere.radius);
    case SOLID_CONE:
        return box_union(disc_bounds(map, leaf->cone.bottom_radius, -leaf->cone.height / 2),
                         disc_bounds(map, leaf->cone.top_radius, leaf->cone.height / 2));
    case SOLID_TORUS:
        return torus_bounds(leaf, map);
    case SOLID_EXTRUDE:
        box = profile_control_box(&leaf->extrude.profile);
        box.max.z = leaf->extrude.height;
        return affine_box(map, box);
    case SOLID_REVOLVE:
        box = profile_control_box(&leaf->revolve.profile);
        return box_union(disc_bounds(map, box.max.x, box.min.y),
                         disc_bounds(map, box.max.x, box.max.y));
    case SOLID_MESH:
        for (size_t i = 0; i < leaf->mesh.vertex_count; i++)
            box = box_include(box, affine_point(map, leaf->mesh.positions[i]));
        return box;
    default:
        for (size_t i = 0; i < leaf->shell.count; i++)
            box = box_union(box, surface_control_box(&leaf->shell.items[i].surface));
        return affine_box(map, box);
    }
}

static bool bounds_under(Context *ctx, const Solid *solid, const Affine *outer, Box *bounds) {
    Affine map = affine_then(&solid->transform, outer);
    if (solid_is_leaf(solid)) {
        *bounds = leaf_bounds(solid, &map);
        return context_poll(ctx);
    }
    size_t count = solid->children.count;
    *bounds = box_empty();
    for (size_t i = 0; i < (solid->kind == SOLID_DIFFERENCE ? size_min(count, 1) : count); i++) {
        Box child;
        if (!bounds_under(ctx, &solid->children.items[i], &map, &child)) return false;
        bool narrows = solid->kind == SOLID_INTERSECTION && i > 0;
        *bounds = narrows ? box_intersection(*bounds, child) : box_union(*bounds, child);
    }
    return true;
}

bool solid_bounds(Context *ctx, const Solid *solid, Box *bounds) {
    Affine identity = affine_identity();
    return bounds_under(ctx, solid, &identity, bounds);
}
