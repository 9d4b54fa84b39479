// What all routes share in reading a request and in writing a reply.
#include <stdlib.h>
#include <string.h>

#include "tests/support/client.h"

#define EVALUATE "curves/evaluate"
#define ARCH "{'type': 'bezier', 'points': [[0, 0], [1, 2], [3, 2], [4, 0]]}"
#define ARCH_REQUEST "{'curve': " ARCH ", 'count': 3}"
#define ARCH_REPLY "{'t':[0,0.5,1],'points':[[0,0],[2,1.5],[4,0]]}"

#define expect_body(response, wanted) assert_string_equal((response).body, quoted(wanted))

static Response post_with(const char *path, const char *header_line, const char *body) {
    return http((HttpRequest){.path = path, .headers = LIST(header_line), .body = quoted(body)});
}

static Response start_of(const char *points, const char *more) {
    return post(EVALUATE, "{'curve': {'type': 'bezier', 'points': %s%s}, 't': 0}", points, more);
}

static Response transformed(const char *point, const char *transform) {
    return start_of(text("[%s, %s]", point, point), text(", 'transform': %s", transform));
}

TEST(any_content_type_is_read_as_json) {
    const char *const *lines = LIST("Content-Type:", "Content-Type: text/plain; charset=latin1",
                                    "Content-Type: application/x-www-form-urlencoded",
                                    "Transfer-Encoding: chunked", "Expect: 100-continue");
    for (; *lines; lines++)
        expect_body(post_with("/v1/" EVALUATE, *lines, ARCH_REQUEST), ARCH_REPLY);
}

TEST(points_keep_their_dimension_in_any_notation) {
    expect_body(start_of("[7, 8]", ""), "{'t':[0],'points':[[7]]}");
    expect_body(start_of("[[7], {'x': 8}]", ""), "{'t':[0],'points':[[7]]}");
    expect_body(start_of("[{'y': 2, 'x': 1}, [3, 4]]", ""), "{'t':[0],'points':[[1,2]]}");
    expect_body(start_of("[[1, 2, 0], [1, 2, 0]]", ""), "{'t':[0],'points':[[1,2,0]]}");
    expect_invalid(start_of("[[0, 0], [1, 1], [2, 2, 2], [3]]", ""), "/curve/points/2");
    expect_invalid(start_of("[[0, 0, 0, 1], [1, 1, 1, 1]]", ""), "/curve/points/0");
    expect_invalid(start_of("[{'x': 1, 'z': 2}, [1, 1, 1]]", ""), "/curve/points/0/y");
}

TEST(surfaces_lift_2d_points) {
    Response r = post_ok("surfaces/evaluate", "{'surface': {'type': 'bezier', 'points': "
                                              "[[[0, 0], [0, 4]], [[2, 0], [2, 4]]]}, "
                                              "'uv': [[0.5, 0.5]]}");
    assert_string_equal(text_at(r, "/points"), "[[1.0,2.0,0.0]]");
}

TEST(transforms_apply_in_order) {
    static const struct {
        const char *point, *transform, *wanted;
    } CASES[] = {
        {"[1, 2]", "{'translate': [10, 20]}", "[11,22]"},
        {"[1, 2]", "{'translate': [0, 0, 5]}", "[1,2,5]"},
        {"[1, 2, 3]", "{'scale': 2}", "[2,4,6]"},
        {"[1, 2, 3]", "{'scale': [2, 3, -1]}", "[2,6,-3]"},
        {"[1, 2]", "{'rotate': {'degrees': 90}}", "[-2,1]"},
        {"[1, 2, 3]", "{'rotate': {'axis': [5, 0, 0], 'degrees': 90}}", "[1,-3,2]"},
        {"[1, 2, 3]", "{'mirror': [0, 3, 0]}", "[1,-2,3]"},
        {"[1, 2]", "{'matrix': [[1, 1, 10], [0, 2, 20]]}", "[13,24]"},
        {"[1, 2, 3]", "{'matrix': [[0, 1, 0, 5], [1, 0, 0, 6], [0, 0, 2, 7]]}", "[7,7,13]"},
        {"[1, 2, 3]", "{'matrix': [[1,0,0,1], [0,1,0,1], [0,0,1,1], [0,0,0,1]]}", "[2,3,4]"},
        {"[1, 2]", "[{'translate': [1, 0]}, {'scale': 10}]", "[20,20]"},
        {"[1, 2]", "[{'scale': 10}, {'translate': [1, 0]}]", "[11,20]"},
        {"[1, 2]", "[]", "[1,2]"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        expect_body(transformed(CASES[i].point, CASES[i].transform),
                    text("{'t':[0],'points':[%s]}", CASES[i].wanted));
}

TEST(doubtful_transforms_are_refused) {
    expect_invalid(transformed("[1, 2]", "{'scale': 2, 'translate': [1, 1]}"), "/curve/transform");
    expect_invalid(transformed("[1, 2]", "[{'mirror': [0, 0]}]"), "/curve/transform/0/mirror");
    expect_invalid(
        transformed("[1, 2]", "{'matrix': [[1,0,0,0], [0,1,0,0], [0,0,1,0], [0,0,1,1]]}"),
        "/curve/transform/matrix/3");
    expect_invalid(transformed("[1e40, 2]", "{'scale': 1e40}"), "/curve/transform");
}

static Response flatten_arch(double scale, double shift, const char *more) {
    return post("curves/tessellate",
                "{'curve': {'type': 'bezier', 'points': [[0, 0], [1, 4], [2, 4], [3, 0]], "
                "'transform': [{'scale': %g}, {'translate': [%g, 0]}]}%s}",
                scale, shift, more);
}

TEST(the_default_tolerance_follows_the_model) {
    Response unit = flatten_arch(1, 0, "");
    expect_at_most(number_at(unit, "/error_bound"), 1e-3 * hypot(3, 3));
    const Response others[] = {flatten_arch(1e-6, 0, ""), flatten_arch(1e6, 0, ""),
                               flatten_arch(1, 1e6, "")};
    for (size_t i = 0; i < COUNT_OF(others); i++)
        assert_int_equal(length_at(others[i], "/polylines/0/t"), length_at(unit, "/polylines/0/t"));
    expect_invalid(flatten_arch(1, 0, ", 'tolerance': -1"), "/tolerance");
}

TEST(numbers_are_shortest_unless_rounded) {
    expect_body(start_of("[[0.1, 1e21, -0.0], [0, 0, 0]]", ""),
                "{'t':[0],'points':[[0.1,1e21,0]]}");
    const char *third = "{'curve': " ARCH ", 't': 0.3333333333333333, 'precision': %d}";
    expect_body(post(EVALUATE, third, 2), "{'t':[0.33],'points':[[1.26,1.33]]}");
    expect_body(post(EVALUATE, third, 0), "{'t':[0],'points':[[1,1]]}");
    expect_invalid(post(EVALUATE, third, 16), "/precision");
}

TEST(the_format_comes_from_body_then_query_then_accept) {
    static const struct {
        const char *query, *accept, *field, *wanted;
    } CASES[] = {
        {"", "*/*", "", "application/json"},
        {"", "text/html, model/stl", "", "application/json"},
        {"", "text/csv;q=0.5, IMAGE/SVG+XML", "", "image/svg+xml"},
        {"", "text/csv;q=0.5, application/json", "", "application/json"},
        {"?format=CSV", "image/svg+xml", "", "text/csv"},
        {"?format=csv", "text/csv", ", 'format': 'svg'", "image/svg+xml"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Response r = post_with(text("/v1/curves/tessellate%s", CASES[i].query),
                               text("Accept: %s", CASES[i].accept),
                               text("{'curve': " ARCH "%s}", CASES[i].field));
        assert_string_equal(header(r, "Content-Type"), CASES[i].wanted);
    }
    expect_detail(post("curves/tessellate?format=stl", "{'curve': " ARCH "}"), "json, svg, csv");
    expect_invalid(post("curves/tessellate?format=svg", "{}"), "/curve");
}

// Each ASCII character as a code unit of UTF-16 or UTF-32.
static Response post_wide(const char *body, size_t unit, bool big_endian, bool marked) {
    size_t count = strlen(body) + marked;
    char *bytes = keep(calloc(count, unit));
    for (size_t i = 0; i < count; i++) {
        unsigned code = marked && i == 0 ? 0xfeff : (unsigned char)body[i - marked];
        for (size_t j = 0; j < 2; j++)
            bytes[i * unit + (big_endian ? unit - 1 - j : j)] = (char)(code >> 8 * j);
    }
    return http((HttpRequest){.path = "/v1/" EVALUATE, .body = bytes, .size = count * unit});
}

TEST(every_unicode_encoding_reads_alike) {
    expect_body(post(EVALUATE, "\xef\xbb\xbf" ARCH_REQUEST "\r\n"), ARCH_REPLY);
    for (unsigned form = 0; form < 8; form++)
        expect_body(post_wide(quoted(ARCH_REQUEST), form & 1 ? 4 : 2, form & 2, form & 4),
                    ARCH_REPLY);
}

TEST(loose_spellings_are_read_as_meant) {
    expect_body(post(EVALUATE,
                     "{'name': 'B\xc3\xa9zier', 'meta': {'any': [1]}, 'count': 3.0,\r\n"
                     " 'timeoutMs': '60000', 'precision': null, 'normalized': 'TRUE',\r\n"
                     " 'curve': {'type': 'BEZIER', 'weights': null, 'name': 7, 'points':"
                     "  [['0', 0], {'x': 1, 'y': ' 2 ', 'name': 'b'}, [3, '2e0'], [4, 0]]}}"),
                ARCH_REPLY);
    const char *spline = "{'curve': {'type': '%s', 'points': [0, 1, 3]}}";
    assert_string_equal(post_ok(EVALUATE, spline, "Catmull-Rom").body,
                        post_ok(EVALUATE, spline, "catmull_rom").body);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(any_content_type_is_read_as_json),
        CASE(points_keep_their_dimension_in_any_notation),
        CASE(surfaces_lift_2d_points),
        CASE(transforms_apply_in_order),
        CASE(doubtful_transforms_are_refused),
        CASE(the_default_tolerance_follows_the_model),
        CASE(numbers_are_shortest_unless_rounded),
        CASE(the_format_comes_from_body_then_query_then_accept),
        CASE(every_unicode_encoding_reads_alike),
        CASE(loose_spellings_are_read_as_meant),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
