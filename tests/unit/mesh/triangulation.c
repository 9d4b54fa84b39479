#include "geometry/mesh/triangulation.h"

#include "geometry/math/predicates.h"
#include "tests/support/check.h"
#include "tests/support/shapes.h"

#define CORNERS 24
#define POINTS (FRAME_POINTS + CORNERS)

static const Metric PLAIN = {1, 0, 1};

static void triangulate(Context *ctx, const Vec2 *corners, Triangulation *mesh, uint32_t *indices) {
    expect_ok(triangulation_create(ctx, (Box){{0, 0, 0}, {8, 8, 0}}, mesh));
    for (size_t i = 0; i < CORNERS; i++)
        expect_ok(triangulation_add_point(
            mesh, corners[i], triangulation_locate(mesh, corners[i], 0), PLAIN, &indices[i]));
    for (size_t i = 0; i < CORNERS; i++)
        expect_ok(triangulation_add_segment(mesh, indices[i], indices[(i + 1) % CORNERS], PLAIN));
    expect_ok(triangulation_wind(mesh));
}

// Points on a small lattice repeat and line up, and the segments between them cross and overlap.
TEST(triangles_and_fillers_have_the_segments_as_their_boundary) {
    Random random = {1};
    for (int trial = 0; trial < 500; trial++) {
        Vec2 corners[CORNERS];
        for (size_t i = 0; i < CORNERS; i++) {
            Vec3 point = vec3_add(random_point(&random, 4), xyz(4, 4, 0));
            corners[i] = trial % 2 ? vec3_xy(point) : (Vec2){round(point.x), round(point.y)};
        }
        Triangulation mesh;
        uint32_t indices[CORNERS];
        triangulate(ctx, corners, &mesh, indices);

        int uses[POINTS][POINTS] = {0};
        const Vec2 *points = mesh.points.items;
        for (size_t i = 0; i < CORNERS; i++)
            uses[indices[i]][indices[(i + 1) % CORNERS]]--;
        for (uint32_t edge = 0; edge < mesh.edges.count; edge++) {
            if (edge_next(&mesh, edge) == NO_INDEX) continue;
            uint32_t from = edge_from(&mesh, edge), to = edge_to(&mesh, edge);
            assert_true(orient2d(points[from], points[to], points[edge_apex(&mesh, edge)]) > 0);
            uses[from][to] += mesh.edges.items[edge].winding;
        }
        for (size_t i = 0; i < 3 * mesh.fillers.count; i++) {
            Filler filler = mesh.fillers.items[i / 3];
            uses[filler.corners[i % 3]][filler.corners[(i + 1) % 3]] += filler.winding;
        }
        for (size_t a = 0; a < POINTS; a++)
            for (size_t b = 0; b < a; b++)
                assert_int_equal(uses[a][b], uses[b][a]);
        context_release(ctx);
    }
}

static double angle_at_apex(const Triangulation *mesh, uint32_t edge) {
    const Vec2 *points = mesh->points.items, apex = points[edge_apex(mesh, edge)];
    Vec2 a = vec2_sub(points[edge_from(mesh, edge)], apex),
         b = vec2_sub(points[edge_to(mesh, edge)], apex);
    return atan2(vec2_cross(a, b), vec2_dot(a, b));
}

TEST(a_simple_polygon_is_delaunay_and_needs_no_filler) {
    Random random = {2};
    for (int trial = 0; trial < 200; trial++) {
        Vec2 corners[CORNERS];
        for (size_t i = 0; i < CORNERS; i++) {
            Vec2 ray = vec2_from_degrees(360.0 * (double)i / CORNERS);
            corners[i] = vec2_add((Vec2){4, 4}, vec2_scale(ray, random_between(&random, 0.2, 4)));
        }
        Triangulation mesh;
        uint32_t indices[CORNERS], inside = 0;
        triangulate(ctx, corners, &mesh, indices);
        for (uint32_t edge = 0; edge < mesh.edges.count; edge++) {
            inside += (uint32_t)mesh.edges.items[edge].winding;
            if (!mesh.edges.items[edge].fixed)
                expect_at_most(angle_at_apex(&mesh, edge) + angle_at_apex(&mesh, edge ^ 1),
                               PI + 1e-9);
        }
        assert_int_equal(inside, 3 * (CORNERS - 2));
        assert_int_equal(mesh.fillers.count, 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(triangles_and_fillers_have_the_segments_as_their_boundary),
        CASE(a_simple_polygon_is_delaunay_and_needs_no_filler),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
