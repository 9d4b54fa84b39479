#include <string.h>

#include "tests/support/wire.h"

#define LINE "{'type': 'polyline', 'points': [0, 3]}"

static const char *evaluation(const char *fields) {
    return text("{'path': '/v1/curves/evaluate', 'body': {'curve': " LINE ", %s}}", fields);
}

static void expect_statuses(Response r, const double *statuses, size_t count) {
    assert_int_equal(length_at(r, "/responses"), count);
    for (size_t i = 0; i < count; i++)
        expect_near(number_at(r, "/responses/%zu/status", i), statuses[i], 0);
}

TEST(each_reply_is_what_the_request_gets_alone) {
    static const int COUNTS[] = {20000, 1, 300, 7, 2000, 50};
    const char *requests = "", *wanted = "";
    for (size_t i = 0; i < COUNT_OF(COUNTS); i++) {
        const char *comma = i ? "," : "";
        Response alone = post_ok("curves/evaluate", "{'curve': " LINE ", 'count': %d}", COUNTS[i]);
        requests = text("%s%s%s", requests, comma, evaluation(text("'count': %d", COUNTS[i])));
        wanted = text("%s%s{'status':200,'body':%s}", wanted, comma, alone.body);
    }
    assert_string_equal(post_ok("batch", "{'requests': [%s]}", requests).body,
                        quoted(text("{'responses':[%s]}", wanted)));
    assert_string_equal(post_ok("batch", "{'requests': []}").body, quoted("{'responses':[]}"));
}

TEST(a_reply_of_thousands_of_chunks_arrives_whole_beside_large_headers) {
    const char *requests = evaluation("'count': 60");
    for (int doubling = 0; doubling < 11; doubling++)
        requests = text("%s,%s", requests, requests);
    Response r = http((HttpRequest){.path = "/v1/batch",
                                    .headers = LIST(text("X-Padding: %024000d", 0)),
                                    .body = quoted(text("{'requests': [%s]}", requests))});
    assert_int_equal(length_at(r, "/responses"), 2048);
    for (size_t i = 1; i < 2048; i++)
        assert_true(json_equal(json_at(r, "/responses/%zu", i), json_at(r, "/responses/0")));
}

TEST(each_request_fails_alone) {
    Response r = post_ok("batch",
                         "{'requests': [%s, %s, %s, %s, {'path': '/v1/curves/evaluate'}, "
                         "{'path': '/v1/no', 'body': {}}, {'path': '/v1/batch', 'body': {}}, %s]}",
                         evaluation("'t': [0, 2]"), evaluation("'count': 1e12"),
                         evaluation("'count': 9e6, 'timeout_ms': 1"), evaluation("'format': 'csv'"),
                         evaluation("'t': 0.5"));
    expect_statuses(r, (double[]){422, 422, 504, 422, 422, 404, 422, 200}, 8);
    assert_string_equal(string_at(r, "/responses/0/body/pointer"), "/t/1");
    assert_string_equal(string_at(r, "/responses/1/body/code"), "limit_exceeded");
    assert_string_equal(string_at(r, "/responses/3/body/pointer"), "/format");
    expect_near(number_at(r, "/responses/7/body/points/0/0"), 1.5, 0);
}

TEST(a_request_that_needs_too_much_memory_takes_no_other_with_it) {
    Process server = server_start(LIST("--max-memory", "4M", "--workers", "3"));
    const char *small = evaluation("'count': 2000"), *large = evaluation("'count': 100000");
    const char *body =
        text("{'requests': [%s, %s, %s, %s, %s]}", large, small, small, large, small);
    for (int round = 0; round < 10; round++) {
        Response r = wire_response(wire_post(&server, "batch", body));
        expect_statuses(r, (double[]){422, 200, 200, 422, 200}, 5);
        expect_contains(string_at(r, "/responses/0/body/detail"), "--max-memory");
    }
    server_stop(&server);
}

TEST(requests_inherit_the_precision) {
    Response r = post_ok("batch", "{'precision': 1, 'requests': [%s, %s]}",
                         evaluation("'t': 0.111"), evaluation("'t': 0.111, 'precision': 2"));
    expect_near(number_at(r, "/responses/0/body/points/0/0"), 0.3, 0);
    expect_near(number_at(r, "/responses/1/body/points/0/0"), 0.33, 0);
}

TEST(the_batch_itself_can_fail) {
    expect_invalid(post("batch", "{}"), "/requests");
    expect_invalid(post("batch", "{'requests': [{'body': {}}]}"), "/requests/0/path");
    expect_invalid(post("batch", "{'requests': [{'url': '/'}]}"), "/requests/0/url");
    expect_problem(
        post("batch", "{'timeout_ms': 20, 'requests': [%s]}", evaluation("'count': 9e6")), 504,
        "deadline_exceeded", NULL);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(each_reply_is_what_the_request_gets_alone),
        CASE(a_reply_of_thousands_of_chunks_arrives_whole_beside_large_headers),
        CASE(each_request_fails_alone),
        CASE(a_request_that_needs_too_much_memory_takes_no_other_with_it),
        CASE(requests_inherit_the_precision),
        CASE(the_batch_itself_can_fail),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
