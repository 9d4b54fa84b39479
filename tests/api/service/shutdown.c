#include <signal.h>
#include <unistd.h>

#include "api/text/names.h"
#include "tests/support/wire.h"

#define EMPTY_BATCH "{\"requests\": []}"

static Response readiness(const Process *server) {
    return http((HttpRequest){server, .path = "/readyz"});
}

static void terminate(const Process *server) {
    kill(server->id, SIGTERM);
    expect_soon(readiness(server).status == 503);
}

// The request is accepted, as the interim reply shows, but its body is still to come.
static int begin_upload(const Process *server) {
    char interim[64];
    int socket = wire_open(server);
    assert_true(wire_send(socket, text_of("POST /v1/batch HTTP/1.1\r\nHost: test\r\n"
                                          "Expect: 100-continue\r\nContent-Length: 16\r\n\r\n")));
    assert_true(read(socket, interim, sizeof interim) > 0);
    return socket;
}

TEST(accepted_requests_finish_and_new_ones_are_refused) {
    Process server = server_start(LIST("--workers", "1", "--timeout-ms", "600000"));
    int idle = wire_open(&server), running = wire_post_endless(&server, "");
    expect_soon(metric(&server, "splined_requests_running") == 1);
    int queued = wire_post(&server, "curves/evaluate",
                           "{'curve': {'type': 'polyline', 'points': [0, 1]}, 'count': 400000}");
    expect_soon(metric(&server, "splined_requests_queued") == 1);
    int uploading = begin_upload(&server);

    terminate(&server);
    assert_true(wire_send(uploading, text_of(EMPTY_BATCH)));
    expect_problem(readiness(&server), 503, "shutting_down", NULL);
    assert_int_equal(http((HttpRequest){&server, .path = "/healthz"}).status, 200);
    assert_true(wire_send_post(idle, "batch", text_of(EMPTY_BATCH)));
    Response refusal = wire_response(idle);
    expect_problem(refusal, 503, "shutting_down", NULL);
    assert_string_equal(header(refusal, "Retry-After"), "1");

    close(running);
    assert_int_equal(length_at(wire_response(queued), "/points"), 400000);
    assert_int_equal(wire_response(uploading).status, 200);
    assert_int_equal(process_wait(&server), 0);
}

TEST(idle_and_stalled_clients_do_not_hold_it_up) {
    Process server = server_start(LIST("--client-timeout-ms", "600000"));
    wire_open(&server);
    begin_upload(&server);
    server_stop(&server);
}

TEST(the_server_serves_on_while_draining_unless_signalled_again) {
    Process server = server_start(LIST("--drain-ms", "600000"));
    terminate(&server);
    Response r = wire_response(wire_post(&server, "batch", EMPTY_BATCH));
    assert_int_equal(r.status, 200);
    assert_string_equal(header(r, "Connection"), "close");
    kill(server.id, SIGINT);
    assert_int_equal(process_wait(&server), 128 + SIGINT);
}

// Both clients move fast enough never to count as stalled, and would need minutes to finish.
TEST(steady_transfers_are_cut_off_at_the_timeout) {
    static char part[128 << 10];
    Process server = server_start(LIST("--timeout-ms", "3000", "--max-body", "1G"));
    int down = wire_post(&server, "curves/evaluate",
                         "{'curve': {'type': 'polyline', 'points': [0, 1]}, 'count': 500000}");
    int up = wire_open(&server);
    assert_true(wire_send(up, text_of("POST /v1/batch HTTP/1.1\r\nHost: test\r\n"
                                      "Content-Length: 900000000\r\n\r\n")));
    assert_true(read(down, part, sizeof part) > 0);
    terminate(&server);
    int parts = 0;
    for (; parts < 100 && wire_send(up, (Text){part, sizeof part}); parts++) {
        assert_true(read(down, part, sizeof part) != 0);
        sleep_milliseconds(300);
    }
    assert_true(parts < 100);
    assert_int_equal(process_wait(&server), 0);
}

TEST(draining_ends) {
    Process server = server_start(LIST("--drain-ms", "100"));
    server_stop(&server);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(accepted_requests_finish_and_new_ones_are_refused),
        CASE(idle_and_stalled_clients_do_not_hold_it_up),
        CASE(the_server_serves_on_while_draining_unless_signalled_again),
        CASE(steady_transfers_are_cut_off_at_the_timeout),
        CASE(draining_ends),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
