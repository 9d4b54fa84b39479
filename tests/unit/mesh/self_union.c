// Meshes that cross themselves, against the winding numbers of the mesh as it was given.
#include "geometry/mesh/self_union.h"

#include "geometry/base/random.h"
#include "geometry/mesh/mesh_solid.h"
#include "geometry/mesh/spatial_order.h"
#include "geometry/mesh/triangle.h"
#include "tests/support/check.h"

// A torus's triangles, with vertices yet to be placed.
static Mesh grid_torus(Context *ctx, uint32_t side) {
    size_t count = (size_t)side * side;
    Mesh mesh = {count, 2 * count, .positions = NEW(ctx, Vec3, count),
                 .indices = NEW(ctx, uint32_t, 6 * count)};
    expect_ok(mesh.positions && mesh.indices);
    static const uint32_t STEPS[6][2] = {{0, 0}, {1, 0}, {1, 1}, {0, 0}, {1, 1}, {0, 1}};
    for (uint32_t i = 0; i < 6 * count; i++)
        mesh.indices[i] =
            (i / 6 / side + STEPS[i % 6][0]) % side * side + (i / 6 + STEPS[i % 6][1]) % side;
    return mesh;
}

static Mesh round_torus(Context *ctx, uint32_t side) {
    Mesh mesh = grid_torus(ctx, side);
    for (uint32_t i = 0; i < mesh.vertex_count; i++) {
        uint32_t row = i / side;
        Vec2 ring = vec2_from_degrees(360.0 * row / side),
             tube = vec2_from_degrees(360.0 * i / side);
        mesh.positions[i] = (Vec3){(3 + tube.x) * ring.x, (3 + tube.x) * ring.y, tube.y};
    }
    return mesh;
}

static Vec3 random_point(Random *random) {
    Vec3 point;
    point.x = random_between(random, 0, 5);
    point.y = random_between(random, 0, 5);
    point.z = random_between(random, 0, 5);
    return point;
}

static void expect_positive_part(Context *ctx, Mesh given, double snap, Random *random) {
    Mesh united = given;
    uint32_t *sources = NULL;
    MeshSolid before, after;
    OpenEdges open;
    Affine identity = affine_identity();
    expect_ok(mesh_self_union(ctx, snap, &united, &sources) && sources);
    expect_ok(mesh_unbalanced_edges(ctx, &united, &open) && open.count == 0);
    expect_ok(mesh_solid_from_mesh(ctx, &given, &identity, &before) &&
              mesh_solid_from_mesh(ctx, &united, &identity, &after));
    for (int i = 0; i < 300; i++) {
        Vec3 point = random_point(random);
        assert_int_equal(mesh_solid_winding(&after, point), mesh_solid_winding(&before, point) > 0);
    }
    for (size_t i = 0; i < united.triangle_count; i++) {
        const uint32_t *source = &given.indices[3 * (size_t)sources[i]];
        Vec3 offset = vec3_sub(triangle_center(united.positions, &united.indices[3 * i]),
                               given.positions[*source]);
        expect_near(vec3_dot(offset, triangle_cross(given.positions, source)), 0, 100 * snap);
    }
}

TEST(a_tangle_becomes_the_space_that_it_winds_round) {
    Random random = {1};
    for (uint32_t trial = 0; trial < 12; trial++) {
        Mesh mesh = grid_torus(ctx, 3 + trial % 3);
        for (size_t i = 0; i < mesh.vertex_count; i++)
            mesh.positions[i] = random_point(&random);
        expect_positive_part(ctx, mesh, 1e-11, &random);
    }
}

TEST(a_tangle_on_a_lattice_has_its_coplanar_faces_resolved) {
    Random random = {2};
    for (uint32_t trial = 0; trial < 24; trial++) {
        Mesh mesh = grid_torus(ctx, 3 + trial % 2);
        for (size_t i = 0; i < mesh.vertex_count; i++) {
            Vec3 point = random_point(&random);
            mesh.positions[i] = (Vec3){floor(point.x), floor(point.y), 2 * floor(point.z / 2)};
        }
        expect_positive_part(ctx, mesh, 1e-7, &random);
    }
}

TEST(a_mesh_that_keeps_clear_of_itself_is_left_alone) {
    Mesh mesh = round_torus(ctx, 40);
    const uint32_t *indices = mesh.indices;
    uint32_t *sources = NULL;
    expect_ok(mesh_self_union(ctx, 1e-11, &mesh, &sources));
    expect(!sources && mesh.indices == indices, "the mesh was rebuilt");
}

TEST(the_spatial_order_takes_short_steps) {
    Mesh mesh = round_torus(ctx, 60);
    const uint32_t *order = mesh_spatial_order(ctx, &mesh);
    double length = 0;
    expect_ok(order);
    for (size_t i = 1; i < mesh.triangle_count; i++)
        length +=
            vec3_distance(triangle_center(mesh.positions, &mesh.indices[3 * (size_t)order[i]]),
                          triangle_center(mesh.positions, &mesh.indices[3 * (size_t)order[i - 1]]));
    double spacing = sqrt(12 * PI * PI / (double)mesh.triangle_count);
    expect_at_most(length / (double)mesh.triangle_count, 1.6 * spacing);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_tangle_becomes_the_space_that_it_winds_round),
        CASE(a_tangle_on_a_lattice_has_its_coplanar_faces_resolved),
        CASE(a_mesh_that_keeps_clear_of_itself_is_left_alone),
        CASE(the_spatial_order_takes_short_steps),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
