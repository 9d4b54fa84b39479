// The triangles that known shapes take. Each limit is a tenth above today's count, so a mesh that
// keeps its tolerance by waste fails.
#include "tests/support/check.h"
#include "tests/support/meshes.h"

typedef struct Size {
    const char *shape;
    double most_triangles;
} Size;

static void expect_sizes(const char *route, const char *field, const Size *sizes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        Response r = post_ok(route, "{'%s': %s, 'tolerance': 0.001}", field, sizes[i].shape);
        expect_at_most((double)mesh_facts(r).triangles, sizes[i].most_triangles);
    }
}

TEST(surfaces_take_few_triangles) {
    const Size sizes[] = {
        {"{'type': 'revolve', 'axis': [0, 1, 0], 'curve': {'type': 'arc', 'center': [0, 0], "
         "'radius': 1, 'start_degrees': -90, 'end_degrees': 90}}",
         8787},
        {"{'type': 'revolve', 'axis': [0, 1, 0], 'curve': {'type': 'polyline', 'points': [[1, "
         "0], [1, 4]]}}",
         176},
        {"{'type': 'revolve', 'axis': [0, 1, 0], 'curve': {'type': 'arc', 'center': [2, 0], "
         "'radius': 1}}",
         28983},
        {"{'type': 'bezier', 'points': [[[0, 0, 0], [0, 1, 1]], [[1, 0, 1], [1, 1, 0]]]}", 2539},
    };
    expect_sizes("surfaces/tessellate", "surface", sizes, COUNT_OF(sizes));
}

TEST(solids_take_few_triangles) {
    const Size sizes[] = {
        {"{'type': 'sphere', 'radius': 1}", 8457},
        {"{'type': 'cylinder', 'radius': 1, 'height': 4}", 330},
        {"{'type': 'torus', 'major_radius': 2, 'minor_radius': 1}", 43719},
        {"{'type': 'difference', 'children': [{'type': 'box', 'size': 3}, {'type': 'cylinder',"
         " 'radius': 1, 'height': 4}]}",
         352},
        {"{'type': 'difference', 'children': [{'type': 'sphere', 'radius': 1.5}, {'type': "
         "'cylinder', 'radius': 1, 'height': 4}]}",
         12549},
    };
    expect_sizes("csg/mesh", "solid", sizes, COUNT_OF(sizes));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(surfaces_take_few_triangles),
        CASE(solids_take_few_triangles),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
