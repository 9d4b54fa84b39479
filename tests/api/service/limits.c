// Each limit on one request lets through what is just inside it, and names its flag otherwise.
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "api/text/names.h"
#include "tests/support/wire.h"

#define LINE "{'type': 'polyline', 'points': [0, 3]}"
#define SQUARE "{'type': 'bezier', 'points': [[[0, 0], [0, 1]], [[1, 0], [1, 1]]]}"

static Response ask(const Process *server, const char *route, const char *body) {
    return http((HttpRequest){server, .path = text("/v1/%s", route), .body = quoted(body)});
}

static Response evaluate(const Process *server, const char *fields) {
    return ask(server, "curves/evaluate", text("{'curve': " LINE ", %s}", fields));
}

static void expect_limit(Response response, const char *flag) {
    expect_problem(response, 422, "limit_exceeded", NULL);
    expect_detail(response, flag);
}

static const char *repeated(const char *part, size_t count) {
    char *whole = keep(calloc(count * strlen(part) + 1, 1));
    for (char *end = whole; count > 0; count--)
        end = stpcpy(end, part);
    return whole;
}

TEST(too_many_points_or_triangles_are_refused) {
    Process server = server_start(LIST("--max-points", "100", "--max-triangles", "8"));
    assert_int_equal(evaluate(&server, "'count': 100").status, 200);
    expect_limit(evaluate(&server, "'count': 101"), "--max-points");
    const char *grid = "{'surface': " SQUARE ", 'grid': [3, %d]}";
    assert_int_equal(ask(&server, "surfaces/tessellate", text(grid, 3)).status, 200);
    expect_limit(ask(&server, "surfaces/tessellate", text(grid, 4)), "--max-triangles");
    server_stop(&server);
}

TEST(memory_counts_the_parsed_body_and_the_reply) {
    Process server = server_start(LIST("--max-memory", "2MiB"));
    assert_int_equal(evaluate(&server, "'count': 5000").status, 200);
    expect_limit(evaluate(&server, "'count': 50000"), "--max-memory");
    expect_limit(evaluate(&server, text("'meta': [%s{}]", repeated("{},", 50000))), "--max-memory");
    server_stop(&server);
}

static const char *nested_meta(size_t depth) {
    return text("'meta': %s%s", repeated("[", depth - 1), repeated("]", depth - 1));
}

TEST(deep_nesting_is_refused) {
    Process server = server_start(LIST("--max-depth", "10"));
    assert_int_equal(evaluate(&server, nested_meta(10)).status, 200);
    expect_limit(evaluate(&server, nested_meta(11)), "--max-depth");
    server_stop(&server);
    expect_limit(post("curves/evaluate", "%s", repeated("[", 100000)), "--max-depth");
}

TEST(the_deepest_request_fits_the_stack) {
    size_t levels = 998; // each is an object and a list
    Response r =
        post_ok("curves/evaluate", "{'curve': %s" LINE "%s, 't': 1}",
                repeated("{'type': 'composite', 'curves': [", levels), repeated("]}", levels));
    expect_near(number_at(r, "/points/0/0"), 3, 0);
    r = post_ok("csg/contains", "{'solid': %s{'type': 'box', 'size': 1}%s, 'points': [[0, 0, 0]]}",
                repeated("{'type': 'union', 'children': [", levels), repeated("]}", levels));
    assert_string_equal(string_at(r, "/classes/0"), "inside");
}

TEST(the_body_however_it_is_sent) {
    Process server = server_start(LIST("--max-body", "100k"));
    const char *request = quoted("{'curve': " LINE "}");
    const char *const *ways = LIST("Expect:", "Expect: 100-continue", "Transfer-Encoding: chunked");
    for (; *ways; ways++) {
        HttpRequest padded = {&server, "POST", "/v1/curves/evaluate", LIST(*ways)};
        padded.body = text("%-102400s", request);
        assert_int_equal(http(padded).status, 200);
        padded.body = text("%-102401s", request);
        expect_problem(http(padded), 413, "body_too_large", NULL);
    }
    server_stop(&server);
}

TEST(a_refused_body_leaves_its_connection_usable) {
    Process server = server_start(LIST("--max-body", "100"));
    int socket = wire_post(&server, "curves/evaluate", repeated(" ", 8 << 20));
    expect_detail(wire_response(socket), "--max-body");
    assert_true(wire_send_post(socket, "batch", text_of("{\"requests\": []}")));
    assert_int_equal(wire_response(socket).status, 200);

    assert_true(wire_send(socket, text_of("POST /v1/batch HTTP/1.1\r\nHost: test\r\n"
                                          "Content-Length: 999999999999\r\n\r\n")));
    expect_problem(wire_response(socket), 413, "body_too_large", NULL);
    server_stop(&server);
}

TEST(a_request_can_shorten_its_time_but_not_extend_it) {
    Process server = server_start(LIST("--timeout-ms", "100"));
    Response r = wire_response(wire_post_endless(&server, ", 'timeout_ms': 1e9"));
    expect_problem(r, 504, "deadline_exceeded", NULL);
    expect_detail(r, "--timeout-ms");
    expect_near(metric(&server, "splined_requests_running"), 0, 0);
    server_stop(&server);

    r = wire_response(wire_post_endless(shared_server(), ", 'timeout_ms': 100"));
    expect_problem(r, 504, "deadline_exceeded", NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(too_many_points_or_triangles_are_refused),
        CASE(memory_counts_the_parsed_body_and_the_reply),
        CASE(deep_nesting_is_refused),
        CASE(the_deepest_request_fits_the_stack),
        CASE(the_body_however_it_is_sent),
        CASE(a_refused_body_leaves_its_connection_usable),
        CASE(a_request_can_shorten_its_time_but_not_extend_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
