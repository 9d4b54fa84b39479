// What an operator sees: pages, request ids, the log and the metrics.
#include <string.h>

#include "tests/support/wire.h"

static Response post_as(const Process *server, const char *id, const char *body) {
    return http((HttpRequest){server, "POST", "/v1/batch", LIST(text("X-Request-Id: %s", id)),
                              quoted(body)});
}

// The log of a server that has stopped, as a JSON list.
static Response read_log(const Process *server) {
    char *list = keep(strdup(text("[%s", process_text(server->output))));
    for (char *end = list; (end = strchr(end, '\n'));)
        *end = end[1] ? ',' : ']';
    return with_json((Response){200, keep(strdup("\r\nContent-Type: json")), list, strlen(list)});
}

TEST(pages_are_served) {
    assert_string_equal(string_at(get("/healthz"), "/status"), "ok");
    assert_string_equal(string_at(get("/readyz"), "/status"), "ok");
    assert_string_equal(string_at(get("/version"), "/version"), SPLINED_VERSION);
    expect_contains(string_at(get("/openapi.json"), "/openapi"), "3.1");
    Response page = get("/?example=1"), head = http((HttpRequest){.method = "HEAD", .path = "/"});
    expect_contains(header(page, "Content-Type"), "text/html");
    assert_string_equal(header(head, "Content-Length"), text("%zu", page.size));
}

TEST(a_request_keeps_a_plain_id_or_gets_a_new_one) {
    assert_string_equal(header(post_as(NULL, "trace-42", "{}"), "X-Request-Id"), "trace-42");
    const char *previous = "";
    for (const char *const *id = LIST("", "a b", "a\"b", text("%065d", 0)); *id; id++) {
        const char *given = header(post_as(NULL, *id, "{}"), "X-Request-Id");
        assert_int_equal(strspn(given, "0123456789abcdef"), 16);
        assert_string_not_equal(given, previous);
        previous = given;
    }
}

TEST(each_request_is_one_line_of_json) {
    Process server = server_start(LIST("--workers", "1"));
    Response answer = post_as(&server, "first", "{'requests': []}");
    Response refusal = http((HttpRequest){&server, .path = "/%0a%22%5c%ff%1b[31m?key=secret"});
    server_stop(&server);

    Response log = read_log(&server);
    assert_int_equal(length_at(log, "%s", ""), 2);
    assert_string_equal(string_at(log, "/0/id"), "first");
    assert_string_equal(string_at(log, "/0/client"), "127.0.0.1");
    assert_string_equal(string_at(log, "/0/method"), "POST");
    assert_int_equal(strlen(string_at(log, "/0/time")), strlen("2000-01-01T00:00:00.000Z"));
    expect_near(number_at(log, "/0/status"), 200, 0);
    expect_near(number_at(log, "/0/bytes_in"), 16, 0);
    expect_near(number_at(log, "/0/bytes_out"), (double)answer.size, 0);
    assert_string_equal(string_at(log, "/1/id"), header(refusal, "X-Request-Id"));
    assert_string_equal(string_at(log, "/1/path"), "/%0a%22%5c%ff%1b[31m");
    assert_string_equal(string_at(log, "/1/code"), "not_found");
}

TEST(the_log_can_keep_to_errors) {
    Process server = server_start(LIST("--log", "errors"));
    post_as(&server, "good", "{'requests': []}");
    post_as(&server, "bad", "{}");
    server_stop(&server);
    assert_int_equal(length_at(read_log(&server), "%s", ""), 1);
    assert_string_equal(string_at(read_log(&server), "/0/id"), "bad");
}

#define BATCHES "route=\"/v1/batch\""

TEST(metrics_count_by_route_and_status) {
    Process server = server_start(LIST("--workers", "1"));
    post_as(&server, "", "{'requests': []}");
    post_as(&server, "", "{'requests': []}");
    post_as(&server, "", "{");
    http((HttpRequest){&server, .path = "/made-up"});
    const struct {
        const char *series;
        double value;
    } cases[] = {
        {"splined_requests_total{" BATCHES ",status=\"200\"}", 2},
        {"splined_requests_total{" BATCHES ",status=\"400\"}", 1},
        {"splined_requests_total{route=\"other\",status=\"404\"}", 1},
        {"splined_request_duration_seconds_bucket{" BATCHES ",le=\"30\"}", 3},
        {"splined_request_duration_seconds_bucket{" BATCHES ",le=\"+Inf\"}", 3},
        {"splined_request_duration_seconds_count{" BATCHES "}", 3},
        {"splined_received_bytes_total", 33},
        {"splined_workers", 1},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_near(metric(&server, cases[i].series), cases[i].value, 0);
    server_stop(&server);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(pages_are_served),
        CASE(a_request_keeps_a_plain_id_or_gets_a_new_one),
        CASE(each_request_is_one_line_of_json),
        CASE(the_log_can_keep_to_errors),
        CASE(metrics_count_by_route_and_status),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
