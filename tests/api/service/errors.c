// Each kind of mistake gets a problem that names its place and its cause.
#include <string.h>

#include "tests/support/client.h"

#define EVALUATE "curves/evaluate"
#define LINE "{'type': 'polyline', 'points': [0, 1]}"

TEST(broken_json_is_placed_by_line_and_column) {
    Response r = post(EVALUATE, "{\n  'count': 3\n  't': 1}");
    expect_problem(r, 400, "invalid_json", NULL);
    expect_detail(r, "line 3, column 5");
}

TEST(text_that_is_nearly_json_is_told_what_to_change) {
    static const struct {
        const char *body, *advice;
    } CASES[] = {
        {"", "empty"},
        {"{\"name\": \"B\xe9zier\"}", "UTF-8"},
        {"{'count': 3}", "double quotes"},
        {"{count: 3}", "double quotes"},
        {"{\xe2\x80\x9c"
         "count\xe2\x80\x9d: 3}",
         "double quotes"},
        {"{\"t\": [0, 1,]}", "last comma"},
        {"{\"count\": 3,\n}", "last comma"},
        {"{\"count\": 3 // few\n}", "comments"},
        {"{\"t\": NaN}", "finite"},
        {"{\"t\": -Infinity}", "finite"},
        {"{\"t\": .5}", "0.5"},
        {"{\"normalized\": True}", "lower case"},
        {"{\"count\":\xc2\xa0"
         "3}",
         "no-break space"},
        {"{}\n{}", "/v1/batch"},
        {"```json\n{}\n```", "Markdown"},
        {"{\"t\": [1", "cut short"},
        {"\x1f\x8b\x08", "compressed"},
        {"curve=bezier&count=3", "JSON object"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Response r = http((HttpRequest){.path = "/v1/" EVALUATE, .body = CASES[i].body});
        expect_problem(r, 400, "invalid_json", NULL);
        expect_detail(r, CASES[i].advice);
    }
}

TEST(an_unknown_name_gets_the_nearest_known_one) {
    Response r = post(EVALUATE, "{'curve': {'type': 'bezier', 'wieghts': []}}");
    expect_invalid(r, "/curve/wieghts");
    expect_detail(r, "the nearest is \"weights\"");
    r = post(EVALUATE, "{'curve': {'type': 'nurb'}}");
    expect_invalid(r, "/curve/type");
    expect_detail(r, "the nearest is \"nurbs\"");
}

TEST(pointers_escape_their_keys) {
    expect_invalid(post(EVALUATE, "{'a/b~\\n\\\\': 1}"), "/a~1b~0\n\\");
}

TEST(a_key_given_twice_is_refused) {
    expect_invalid(post(EVALUATE, "{'curve': {'points': [{'x': 1, 'x': 2}]}}"),
                   "/curve/points/0/x");
    expect_invalid(post(EVALUATE, "{'timeout_ms': 9000, 'timeoutMs': 1}"), "/timeoutMs");
}

TEST(a_decimal_comma_is_named) {
    const Response responses[] = {post(EVALUATE, "{'curve': " LINE ", 't': '0,5'}"),
                                  post(EVALUATE, "{'curve': " LINE ", 't': 0,5}")};
    for (size_t i = 0; i < COUNT_OF(responses); i++) {
        expect_invalid(responses[i], "/t");
        expect_detail(responses[i], "decimal comma");
    }
}

TEST(missing_and_mistyped_values_are_placed) {
    expect_invalid(post(EVALUATE, "[]"), "");
    expect_invalid(post(EVALUATE, "{'curve': null}"), "/curve");
    expect_invalid(post(EVALUATE, "{'curve': {'type': 'bezier'}}"), "/curve/points");
    expect_invalid(post(EVALUATE, "{'curve': " LINE ", 'count': 2.5}"), "/count");
    const char *const *numbers = LIST("'nan'", "'0x1'", "''", "true", "null", "1e51", "1.01");
    for (; *numbers; numbers++)
        expect_invalid(post(EVALUATE, "{'curve': " LINE ", 't': [0, %s]}", *numbers), "/t/1");
}

TEST(an_unknown_path_gets_the_nearest_route) {
    Response r = post("curve/evaluate/", "{}");
    expect_problem(r, 404, "not_found", NULL);
    expect_detail(r, "the nearest is /v1/" EVALUATE);
    expect_problem(get("/%ff%0d%0a%22"), 404, "not_found", NULL);
    expect_problem(get("/playground/%2e%2e/%2e%2e/Makefile"), 404, "not_found", NULL);
}

TEST(a_wrong_method_is_told_the_right_ones) {
    Response r = get("/v1/" EVALUATE);
    expect_problem(r, 405, "method_not_allowed", NULL);
    assert_string_equal(header(r, "Allow"), "POST, OPTIONS");
    r = http((HttpRequest){.path = "/healthz", .body = "{}"});
    expect_problem(r, 405, "method_not_allowed", NULL);
    assert_string_equal(header(r, "Allow"), "GET, HEAD, OPTIONS");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(broken_json_is_placed_by_line_and_column),
        CASE(text_that_is_nearly_json_is_told_what_to_change),
        CASE(an_unknown_name_gets_the_nearest_known_one),
        CASE(pointers_escape_their_keys),
        CASE(a_key_given_twice_is_refused),
        CASE(a_decimal_comma_is_named),
        CASE(missing_and_mistyped_values_are_placed),
        CASE(an_unknown_path_gets_the_nearest_route),
        CASE(a_wrong_method_is_told_the_right_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
