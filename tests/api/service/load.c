// A server whose workers are all busy, or whose clients are slow or gone.
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "api/text/names.h"
#include "tests/support/wire.h"

#define RUNNING "splined_requests_running"
#define QUEUED "splined_requests_queued"
#define FOREVER "--timeout-ms", "600000"
#define ARCH "{'type': 'bezier', 'points': [[0, 0], [1, 2], [3, 2], [4, 0]]}"

// A reply of 17 MB, far more than the sockets between can hold.
#define LARGE_REQUEST "{'curve': " ARCH ", 'count': 300000}"

#define START_OF_POST "POST /v1/batch HTTP/1.1\r\nHost: test\r\nContent-Length: 9000000\r\n\r\n"

static int occupy(const Process *server) {
    int socket = wire_post_endless(server, "");
    expect_soon(metric(server, RUNNING) == 1);
    return socket;
}

static Response ask(const Process *server, const char *route, const char *body) {
    int socket = wire_post(server, route, body);
    Response response = wire_response(socket);
    close(socket);
    return response;
}

static void expect_overloaded(Response response, const char *flag) {
    expect_problem(response, 503, "overloaded", NULL);
    expect_detail(response, flag);
    assert_string_equal(header(response, "Retry-After"), "1");
}

TEST(a_full_queue_refuses_while_probes_still_answer) {
    Process server = server_start(LIST("--workers", "1", "--queue", "1", FOREVER));
    int running = occupy(&server), waiting = wire_post_endless(&server, "");
    expect_soon(metric(&server, QUEUED) == 1);
    expect_overloaded(wire_response(wire_post_endless(&server, "")), "--queue");
    for (const char *const *path = LIST("/healthz", "/readyz", "/version", "/"); *path; path++)
        assert_int_equal(http((HttpRequest){&server, .path = *path}).status, 200);

    close(waiting);
    expect_soon(metric(&server, QUEUED) == 0);
    close(running);
    expect_soon(metric(&server, RUNNING) == 0);
    server_stop(&server);
    expect_contains(process_text(server.output), "\"status\":499");
}

// On a busy machine a trial can miss its time and fall back to the queue, so it may take a few.
TEST(small_requests_overtake_heavy_ones) {
    Process server = server_start(LIST("--workers", "1", FOREVER));
    const char *body = "{'curve': " ARCH ", 'tolerance': 0.1, 'timeout_ms': 500}";
    Response idle = ask(&server, "curves/tessellate", body), busy;
    int running = occupy(&server);
    expect_soon((busy = ask(&server, "curves/tessellate", body)).status != 504);
    assert_string_equal(busy.body, idle.body);
    close(running);
    server_stop(&server);
}

TEST(a_request_too_large_for_its_trial_is_answered_in_full) {
    Process server = server_start(LIST("--workers", "1", FOREVER));
    int running = occupy(&server);
    int waiting = wire_post(&server, "batch",
                            "{'requests': [{'path': '/v1/curves/evaluate', 'body': {'curve': " ARCH
                            ", 'count': 400000, 'precision': 0}}]}");
    expect_soon(metric(&server, QUEUED) == 1);
    close(running);
    Response r = wire_receive(waiting);
    expect_contains(r.body, "{\"responses\":[{\"status\":200,");
    keep(r.headers);
    server_stop(&server);
}

TEST(time_runs_out_in_the_queue_too) {
    Process server = server_start(LIST("--workers", "1", FOREVER));
    int running = occupy(&server);
    expect_problem(wire_response(wire_post_endless(&server, ", 'timeout_ms': 200")), 504,
                   "deadline_exceeded", NULL);
    close(running);
    server_stop(&server);
}

TEST(a_client_that_only_stops_sending_gets_its_reply) {
    int socket = wire_post_endless(shared_server(), ", 'timeout_ms': 300");
    shutdown(socket, SHUT_WR);
    expect_problem(wire_response(socket), 504, "deadline_exceeded", NULL);
}

TEST(a_client_that_leaves_in_mid_request_is_not_waited_for) {
    Process server = server_start(LIST("--client-timeout-ms", "600000"));
    for (const char *const *start = LIST("GET /", START_OF_POST "{"); *start; start++) {
        int socket = wire_open(&server);
        assert_true(send(socket, *start, strlen(*start), MSG_MORE) > 0); // to go with the end
        shutdown(socket, SHUT_WR);
        expect_soon(wire_is_closed(socket));
    }
    server_stop(&server);
}

TEST(the_bytes_are_the_same_at_any_worker_count) {
    const char *body = "{'curve': " ARCH ", 'count': 30000}";
    const char *wanted = ask(shared_server(), "curves/evaluate", body).body;
    for (const char *const *workers = LIST("1", "5"); *workers; workers++) {
        Process server = server_start(LIST("--workers", *workers, FOREVER));
        int sockets[8];
        for (size_t i = 0; i < COUNT_OF(sockets); i++)
            sockets[i] = wire_post(&server, "curves/evaluate", body);
        for (size_t i = 0; i < COUNT_OF(sockets); i++) {
            Response r = wire_receive(sockets[i]);
            keep(r.headers);
            assert_true(strcmp(r.body, wanted) == 0);
        }
        server_stop(&server);
    }
}

TEST(dripping_earns_no_time) {
    Process server = server_start(LIST("--client-timeout-ms", "300"));
    for (const char *const *start = LIST("GET /", START_OF_POST); *start; start++) {
        int socket = wire_open(&server);
        assert_true(wire_send(socket, text_of(*start)));
        int drips = 0;
        for (; drips < 1000 && wire_send(socket, text_of("1")); drips++)
            sleep_milliseconds(30);
        assert_true(drips < 1000);
    }
    server_stop(&server);
}

TEST(a_steady_upload_may_outlast_the_client_timeout) {
    Process server = server_start(LIST("--client-timeout-ms", "1500"));
    int socket = wire_open(&server);
    assert_true(wire_send(socket, text_of(START_OF_POST)));
    for (int part = 0; part < 30; part++, sleep_milliseconds(80))
        assert_true(wire_send(socket, text_of(text("%300000s", part ? "" : "{\"requests\": []}"))));
    assert_int_equal(wire_response(socket).status, 200);
    server_stop(&server);
}

TEST(a_stalled_upload_loses_its_memory) {
    Process server = server_start(LIST("--max-buffered", "1M", "--client-timeout-ms", "600000"));
    const char *body = text("%2000000s", "{'requests': []}");
    int stalled = wire_open(&server);
    assert_true(wire_send(stalled, text_of(text(START_OF_POST "%2000000s", ""))));
    expect_soon(metric(&server, "splined_upload_bytes") >= 2e6);
    expect_overloaded(ask(&server, "batch", body), "--max-buffered");
    assert_int_equal(ask(&server, "batch", "{'requests': []}").status, 200);

    expect_soon(metric(&server, "splined_upload_bytes") == 0);
    assert_int_equal(ask(&server, "batch", body).status, 200);
    server_stop(&server);
}

TEST(an_unread_reply_loses_its_memory) {
    Process server = server_start(LIST("--max-buffered", "1M", "--client-timeout-ms", "600000"));
    const char *body = "{'curve': " ARCH ", 'count': 20000}";
    int unread = wire_post(&server, "curves/evaluate", LARGE_REQUEST);
    expect_soon(metric(&server, "splined_reply_bytes") > 1e7);
    expect_overloaded(ask(&server, "curves/evaluate", body), "--max-buffered");

    expect_soon(metric(&server, "splined_reply_bytes") == 0);
    expect_soon(wire_is_closed(unread));
    assert_int_equal(ask(&server, "curves/evaluate", body).status, 200);
    server_stop(&server);
}

TEST(large_transfers_leave_room_for_modest_ones) {
    Process server = server_start(LIST("--max-buffered", "1M", "--client-timeout-ms", "600000"));
    int unread = wire_post(&server, "curves/evaluate", LARGE_REQUEST), stalled = wire_open(&server);
    expect_soon(metric(&server, "splined_reply_bytes") > 1e7);
    assert_true(wire_send(stalled, text_of(text(START_OF_POST "%2000000s", ""))));
    expect_soon(metric(&server, "splined_upload_bytes") >= 2e6);
    const char *modest = text("%200000s", "{'curve': " ARCH ", 'count': 2000}");
    assert_int_equal(ask(&server, "curves/evaluate", modest).status, 200);
    close(unread);
    close(stalled);
    server_stop(&server);
}

TEST(a_reply_is_charged_what_it_holds_and_counted_as_far_as_it_was_sent) {
    Process server = server_start(NULL);
    int unread = wire_post(&server, "curves/evaluate", LARGE_REQUEST);
    Response whole = wire_receive(wire_post(shared_server(), "curves/evaluate", LARGE_REQUEST));
    keep(whole.headers);
    double held;
    expect_soon((held = metric(&server, "splined_reply_bytes")) > 0);
    expect_near(held / (double)whole.size, 1.05, 0.05);
    close(unread);
    expect_soon(metric(&server, "splined_reply_bytes") == 0);
    expect_at_most(metric(&server, "splined_sent_bytes_total"), 0.7 * (double)whole.size);
    server_stop(&server);
}

TEST(a_new_client_takes_the_place_of_a_stalled_one) {
    Process server = server_start(LIST("--workers", "1", "--max-connections", "2"));
    int first = wire_open(&server), second = wire_open(&server);
    assert_true(wire_send(first, text_of("POST")) && wire_send(second, text_of(START_OF_POST)));
    expect_soon(ask(&server, "batch", "{'requests': []}").status == 200);
    assert_true(wire_is_closed(first) || wire_is_closed(second));
    close(second);
    server_stop(&server);
}

TEST(connections_beyond_the_limit_are_told_so) {
    Process server = server_start(LIST("--workers", "1", "--max-connections", "1", FOREVER));
    int running = occupy(&server);
    Response r = ask(&server, "batch", "{'requests': []}");
    expect_overloaded(r, "--max-connections");
    assert_string_equal(header(r, "Connection"), "close");
    assert_int_equal(http((HttpRequest){&server, .path = "/healthz"}).status, 200);
    close(running);
    server_stop(&server);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_full_queue_refuses_while_probes_still_answer),
        CASE(small_requests_overtake_heavy_ones),
        CASE(a_request_too_large_for_its_trial_is_answered_in_full),
        CASE(time_runs_out_in_the_queue_too),
        CASE(a_client_that_only_stops_sending_gets_its_reply),
        CASE(a_client_that_leaves_in_mid_request_is_not_waited_for),
        CASE(the_bytes_are_the_same_at_any_worker_count),
        CASE(dripping_earns_no_time),
        CASE(a_steady_upload_may_outlast_the_client_timeout),
        CASE(a_stalled_upload_loses_its_memory),
        CASE(an_unread_reply_loses_its_memory),
        CASE(large_transfers_leave_room_for_modest_ones),
        CASE(a_reply_is_charged_what_it_holds_and_counted_as_far_as_it_was_sent),
        CASE(a_new_client_takes_the_place_of_a_stalled_one),
        CASE(connections_beyond_the_limit_are_told_so),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
