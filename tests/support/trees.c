#include "tests/support/trees.h"

#include <stdio.h>
#include <stdlib.h>

#include "geometry/curve/arc.h"
#include "geometry/curve/construct.h"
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

Solid pair_of(Context *ctx, SolidKind kind, Solid a, Solid b) {
    return operation_of(ctx, kind, (Solid[]){a, b}, 2);
}

Solid mapped(Solid solid, Affine map) {
    solid.transform = affine_then(&solid.transform, &map);
    return solid;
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

static Affine random_step_turn(Random *random, size_t steps) {
    Vec3 axis = AXES[random_below(random, 3)];
    return affine_rotation(axis, 360 * (double)random_below(random, steps) / (double)steps);
}

static Curve *rectangle(Context *ctx, Vec2 low, Vec2 high) {
    Vec3 corners[] = {{low.x, low.y, 0},
                      {high.x, low.y, 0},
                      {high.x, high.y, 0},
                      {low.x, high.y, 0}};
    PointList points = {2, COUNT_OF(corners), corners};
Curve *loop = NEW(ctx, Curve, 1);
    expect_ok(loop && curve_polyline(ctx, &points, true, loop));
    return loop;
}

static Solid cube_mesh(Context *ctx) {
    static const uint32_t INDICES[] = {0, 4, 6, 0, 6, 2, 1, 3, 7, 1, 7, 5, 0, 1, 5, 0, 5, 4,
                                       2, 6, 7, 2, 7, 3, 0, 2, 3, 0, 3, 1, 4, 5, 7, 4, 7, 6};
    Mesh mesh = {8, 12, 0, NEW(ctx, Vec3, 8), .indices = NEW_COPY(ctx, uint32_t, INDICES, 36)};
    expect_ok(mesh.positions && mesh.indices);
    for (unsigned i = 0; i < 8; i++)
        mesh.positions[i] = (Vec3){i & 1 ? 0.5 : -0.5, i & 2 ? 0.5 : -0.5, i & 4 ? 0.5 : -0.5};
    return (Solid){SOLID_MESH, affine_identity(), .mesh = mesh};
}

static Solid random_unit_cube(Context *ctx, Random *random) {
    Solid cube = box_at(xyz(1, 1, 1), xyz(0, 0, 0));
    size_t kind = random_below(random, 6);
    if (kind == 0) cube = cube_mesh(ctx);
    if (kind == 1)
        cube = (Solid){SOLID_CONE, affine_rotation(AXES[2], 45),
                       .cone = {sqrt(0.5), sqrt(0.5), 1, 4}};
    if (kind == 2)
        cube = (Solid){SOLID_EXTRUDE, affine_translation(xyz(-0.5, -0.5, -0.5)),
                       .extrude = {{1, rectangle(ctx, (Vec2){0, 0}, (Vec2){1, 1})}, 1}};
    if (random_below(random, 4) == 0) cube = mapped(cube, affine_mirror(xyz(1, 1, 0)));
    return mapped(cube, random_step_turn(random, 4));
}

static LatticeTree random_lattice_box(Context *ctx, Random *random) {
    size_t low[3], high[3];
    for (int axis = 0; axis < 3; axis++) {
        size_t a = random_below(random, LATTICE + 1), b = random_below(random, LATTICE);
        low[axis] = size_min(a, b);
        high[axis] = b >= a ? b + 1 : a;
    }
    Box box = {{(double)low[0], (double)low[1], (double)low[2]},
               {(double)high[0], (double)high[1], (double)high[2]}};
    Solid cube = mapped(random_unit_cube(ctx, random), affine_scaling(box_size(box)));
    LatticeTree tree = {mapped(cube, affine_translation(box_center(box)))};
    for (size_t x = low[0]; x < high[0]; x++)
        for (size_t y = low[1]; y < high[1]; y++)
            for (size_t z = low[2]; z < high[2]; z++)
                tree.cells[x][y][z] = true;
    return tree;
}

static SolidKind random_operation(Random *random) {
    size_t draw = random_below(random, 20);
    return draw < 11 ? SOLID_UNION : draw < 18 ? SOLID_DIFFERENCE : SOLID_INTERSECTION;
}

LatticeTree random_lattice_tree(Context *ctx, Random *random, int depth) {
    if (depth == 0) return random_lattice_box(ctx, random);
    LatticeTree a = random_lattice_tree(ctx, random, depth - 1);
    LatticeTree b = random_lattice_tree(ctx, random, depth - 1);
    SolidKind kind = random_operation(random);
    a.solid = pair_of(ctx, kind, a.solid, b.solid);
    for (int i = 0; i < LATTICE * LATTICE * LATTICE; i++) {
        int x = i / LATTICE / LATTICE, y = i / LATTICE % LATTICE, z = i % LATTICE;
        bool *cell = &a.cells[x][y][z], other = b.cells[x][y][z];
        *cell = kind == SOLID_UNION ? *cell || other : *cell && other == (kind != SOLID_DIFFERENCE);
    }
    return a;
}

static bool is_filled(const LatticeTree *tree, int x, int y, int z) {
    return x < LATTICE && y < LATTICE && z < LATTICE && tree->cells[x][y][z];
}

double lattice_volume(const LatticeTree *tree) {
    int count = 0;
    for (int i = 0; i < LATTICE * LATTICE * LATTICE; i++)
        count += is_filled(tree, i / LATTICE / LATTICE, i / LATTICE % LATTICE, i % LATTICE);
    return count;
}

// As many faces look one way along an axis as the other.
double lattice_area(const LatticeTree *tree) {
    int count = 0;
    for (int i = 0; i < LATTICE * LATTICE * LATTICE; i++) {
        int x = i / LATTICE / LATTICE, y = i / LATTICE % LATTICE, z = i % LATTICE;
        if (is_filled(tree, x, y, z))
            count += 3 - is_filled(tree, x + 1, y, z) - is_filled(tree, x, y + 1, z) -
                     is_filled(tree, x, y, z + 1);
    }
    return 2 * count;
}

static double random_size(Random *random, Placing placing) {
    return placing == PLACED_ANYHOW ? random_between(random, 1, 2)
                                    : 1 + (double)random_below(random, 2);
}

static Solid random_profile_leaf(Context *ctx, Random *random, double a, double b) {
    Curve *loops = NEW(ctx, Curve, 2);
    expect_ok(loops);
    loops[0] = *rectangle(ctx, (Vec2){a - 1, -1}, (Vec2){2, b - 0.5});
    if (random_below(random, 2))
        return (Solid){SOLID_REVOLVE, affine_identity(),
                       .revolve = {{1, loops}, 90 * (double)(1 + random_below(random, 4))}};
    Arc circle = {.dimension = 2, .x = {a, 0, 0}, .y = {0, a, 0}, .end_degrees = 360};
    expect_ok(curve_arc(ctx, &circle, &loops[1]));
    return (Solid){SOLID_EXTRUDE, affine_identity(), .extrude = {{2, loops}, b}};
}

static Solid random_leaf(Context *ctx, Random *random, Placing placing) {
    double a = random_size(random, placing), b = random_size(random, placing);
    Solid rod = rod_at(a, 2 * b, xyz(0, 0, 0));
    switch (random_below(random, 10)) {
    case 0:
    case 1:
        return box_at(xyz(2 * a, 2 * b, 2 * random_size(random, placing)), xyz(0, 0, 0));
    case 2:
    case 3:
        return ball_at(a, xyz(0, 0, 0));
    case 4:
        rod.cone.top_radius = a - 1;
        return rod;
    case 5:
        rod.cone.segments = 3 + random_below(random, 4);
        return rod;
    case 6:
        return (Solid){SOLID_TORUS, affine_identity(), .torus = {a, b / 2}};
    case 7:
        return random_profile_leaf(ctx, random, a, b);
    default:
        return rod;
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

static Affine random_placement(Random *random, Placing placing) {
    Affine map = placing == PLACED_ANYHOW ? random_turn(random) : random_step_turn(random, 4);
    map.origin = random_point(random, 1);
    if (placing != PLACED_ANYHOW)
        map.origin = (Vec3){round(0.7 * map.origin.x), round(0.7 * map.origin.y),
                            round(1.4 * map.origin.z)};
    return map;
}

static Solid random_branch(Context *ctx, Random *random, Placing placing, const Affine *shared,
                           int depth) {
    if (depth > 0) {
        Solid a = random_branch(ctx, random, placing, shared, depth - 1);
        Solid b = random_branch(ctx, random, placing, shared, (int)random_below(random, (size_t)depth));
        return pair_of(ctx, random_operation(random), a, b);
    }
    Solid leaf = random_leaf(ctx, random, placing);
    leaf.transform = random_placement(random, placing);
    if (placing != PLACED_TO_SIX_DIGITS) return leaf;
    if (random_below(random, 3) == 0) leaf = mapped(leaf, random_step_turn(random, 12));
    Affine map = affine_then(&leaf.transform, shared);
    leaf.transform = (Affine){to_six_digits(map.x), to_six_digits(map.y), to_six_digits(map.z),
                              to_six_digits(map.origin)};
    return leaf;
}

Solid random_tree(Context *ctx, Random *random, Placing placing, int depth) {
    Affine shared = random_below(random, 2) ? random_turn(random) : random_step_turn(random, 12);
    return random_branch(ctx, random, placing, &shared, depth);
}
