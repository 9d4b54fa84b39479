#include "tests/support/client.h"

#define ARCH "{'type': 'bezier', 'points': [[0, 0], [1, 2], [3, 2], [4, 0]]}"

TEST(a_curve_is_evaluated) {
    Response r = post_ok("curves/evaluate", "{'curve': %s, 't': 0.5}", ARCH);
    expect_point(point_at(r, "/points/0"), xyz(2, 1.5, 0), 0);
    assert_int_equal(
        length_at(post_ok("curves/evaluate", "{'curve': %s, 'count': 50000}", ARCH), "/t"), 50000);
    expect_invalid(post("curves/evaluate", "{}"), "/curve");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_curve_is_evaluated),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
