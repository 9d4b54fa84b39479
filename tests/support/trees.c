#include "tests/support/trees.h"

#include <stdio.h>
#include <stdlib.h>

#include "tests/support/check.h"
#include "tests/support/shapes.h"

Solid box_at(Vec3 size, Vec3 center) {
    return (Solid){SOLID_BOX, affine_translation(center), .box = {size}};
}

Solid ball_at(double radius, Vec3 center) {
    return (Solid){SOLID_SPHERE, affine_translation(center), .sphere = {radius}};
}

Solid rod_at(double radius, double height, Vec3 center) {
    return (Solid){SOLID_CONE, affine_translation(center), .cone = {radius, radius, height, 0}};
}

Solid operation_of(Context *ctx, SolidKind kind, const Solid *children, size_t count) {
    Solid *items = NEW_COPY(ctx, Solid, children, count);
    expect_ok(items);
    return (Solid){kind, affine_identity(), .children = {count, items}};
}

Solid mapped_by_leaf(Context *ctx, Solid solid, Affine map) {
    solid = mapped(solid, map);
    if (solid_is_leaf(&solid)) return solid;
    Solid copy = operation_of(ctx, solid.kind, solid.children.items, solid.children.count);
    for (size_t i = 0; i < copy.children.count; i++)
        copy.children.items[i] = mapped_by_leaf(ctx, copy.children.items[i], solid.transform);
    return copy;
}

Affine random_turn(Random *random) {
    Vec3 axis = vec3_unit(random_point(random, 1));
    return affine_rotation(axis, random_between(random, 0, 360));
}

static const Vec3 AXES[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};

static Solid random_unit_cube(Context *ctx, Random *random) {
    static const char *const CUBES[] = {
        "{'type': 'box', 'size': 1}",
        "{'type': 'cylinder', 'radius': 0.7071067811865476, 'height': 1, 'segments': 4,"
        " 'transform': {'rotate': {'degrees': 45}}}",
        "{'type': 'extrude', 'height': 1, 'profile': {'type': 'svg', 'd': 'M0 0 H1 V1 H0 Z'},"
        " 'transform': {'translate': [-0.5, -0.5, -0.5]}}",
        "{'type': 'mesh', 'positions': [0,0,0, 1,0,0, 0,1,0, 1,1,0, 0,0,1, 1,0,1, 0,1,1, 1,1,1],"
        " 'indices': [0,4,6, 0,6,2, 1,3,7, 1,7,5, 0,1,5, 0,5,4, 2,6,7, 2,7,3, 0,2,3, 0,3,1,"
        " 4,5,7, 4,7,6], 'transform': {'translate': [-0.5, -0.5, -0.5]}}"};
    Solid cube =
        solid_of(ctx, CUBES[random_below(random, 2) ? 0 : random_below(random, COUNT_OF(CUBES))]);
    if (random_below(random, 4) == 0) cube = mapped(cube, affine_mirror(xyz(1, 1, 0)));
    Vec3 axis = AXES[random_below(random, 3)];
    return mapped(cube, affine_rotation(axis, 90 * (double)random_below(random, 4)));
}

Solid disguise_boxes(Context *ctx, Random *random, Solid solid) {
    if (solid_is_leaf(&solid))
        return mapped(mapped(random_unit_cube(ctx, random), affine_scaling(solid.box.size)),
                      solid.transform);
    for (size_t i = 0; i < solid.children.count; i++)
        solid.children.items[i] = disguise_boxes(ctx, random, solid.children.items[i]);
    return solid;
}

void measure_voxels(const Voxels *voxels, double *volume, double *area) {
    *volume = *area = 0;
    for (int i = 0; i < VOXELS * VOXELS * VOXELS; i++) {
        int x = i / VOXELS / VOXELS, y = i / VOXELS % VOXELS, z = i % VOXELS;
        Vec3 center = {x + 0.5, y + 0.5, z + 0.5};
        if (!voxels_contain(voxels, center)) continue;
        *volume += 1;
        // As many faces look one way along an axis as the other.
        for (int axis = 0; axis < 3; axis++)
            *area += voxels_contain(voxels, vec3_add(center, AXES[axis])) ? 0 : 2;
    }
}

static Vec3 to_six_digits(Vec3 vector) {
    double values[3];
    for (int axis = 0; axis < 3; axis++) {
        char text[32];
        snprintf(text, sizeof text, "%.6g", vec3_at(vector, axis));
        values[axis] = strtod(text, NULL);
    }
    return (Vec3){values[0], values[1], values[2]};
}

Solid written_with_six_digits(Solid solid) {
    Affine map = solid.transform;
    solid.transform = (Affine){to_six_digits(map.x), to_six_digits(map.y), to_six_digits(map.z),
                               to_six_digits(map.origin)};
    for (size_t i = 0; !solid_is_leaf(&solid) && i < solid.children.count; i++)
        solid.children.items[i] = written_with_six_digits(solid.children.items[i]);
    return solid;
}
