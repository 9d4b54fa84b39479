// The memory of the optimised server, as the system counts it. Sanitizers would hide it.
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <unistd.h>

#include "api/text/names.h"
#include "tests/support/wire.h"

#define IDLE_MIB 10

static const char *points(long count) {
    return text("{'curve': {'type': 'bezier', 'points': [[0, 0, 1], [1, 2, 0], [4, 0, 3]]}, "
                "'count': %ld}",
                count);
}

static Response fetch_points(const Process *server, long count) {
    int socket = wire_post(server, "curves/evaluate", points(count));
    Response response = wire_receive(socket);
    free(response.headers);
    close(socket);
    return (Response){response.status, .size = response.size};
}

TEST(a_large_request_takes_little_more_than_its_reply_and_gives_it_back) {
    Process server = server_start(LIST("--workers", "2"));
    double idle = process_memory(&server, "VmRSS");
    expect_at_most(idle, IDLE_MIB);
    double reply = (double)fetch_points(&server, 1000000).size / (1 << 20);
    double peak = process_memory(&server, "VmHWM");
    expect_at_most(peak, 3 * reply);
    for (long count = 1000; count < 1000000; count *= 2)
        assert_int_equal(fetch_points(&server, count).status, 200);
    expect_soon(process_memory(&server, "VmRSS") < IDLE_MIB);
    printf("# %.1f MiB idle, %.0f at most for a reply of %.0f, then %.1f\n", idle, peak, reply,
           process_memory(&server, "VmRSS"));
    server_stop(&server);
}

// Unbounded, these clients would have the server hold about 3 GiB.
TEST(a_flood_of_uploads_and_unread_replies_stays_within_the_documented_bound) {
    enum {
        WORKERS = 2,
        MEMORY = 64,
        BODY = 16,
        BUFFERED = 32,
        CONNECTIONS = 256
    };
    double bound =
        176 + (WORKERS + 1) * MEMORY + 2 * BUFFERED + 2 * BODY + CONNECTIONS * 96.0 / 1024;
    Process server = server_start(LIST(
        "--workers", text("%d", WORKERS), "--max-memory", text("%dM", MEMORY), "--max-body",
        text("%dM", BODY), "--max-file", text("%dM", BODY), "--max-buffered", text("%dM", BUFFERED),
        "--max-connections", text("%d", CONNECTIONS), "--timeout-ms", "600000"));
    Text upload = text_of(text("POST /v1/batch HTTP/1.1\r\nHost: test\r\n"
                               "Content-Length: 16000000\r\n\r\n%15000000s",
                               ""));
    int sockets[200];
    for (size_t i = 0; i < COUNT_OF(sockets); i += 2) {
        sockets[i] = wire_post(&server, "curves/evaluate", points(50000 * (long)(1 + i % 11)));
        sockets[i + 1] = wire_open(&server);
        wire_send(sockets[i + 1], upload);
    }
    expect_soon(metric(&server, "splined_requests_queued") == 0);
    double peak = process_memory(&server, "VmHWM");
    printf("# %.0f MiB at most in a flood, against a bound of %.0f\n", peak, bound);
    expect_at_most(peak, bound);

    for (size_t i = 0; i < COUNT_OF(sockets); i++)
        close(sockets[i]);
    expect_soon(process_memory(&server, "VmRSS") < IDLE_MIB);
    server_stop(&server);
}

TEST(a_cap_below_the_bound_gives_503_and_no_crash) {
    Process server = server_start(LIST("--workers", "2"));
    assert_int_equal(fetch_points(&server, 1000).status, 200);
    rlim_t cap = (rlim_t)(process_memory(&server, "VmData") + 100) << 20;
    assert_int_equal(prlimit(server.id, RLIMIT_DATA, &(struct rlimit){cap, cap}, NULL), 0);
    expect_problem(wire_response(wire_post(&server, "curves/evaluate", points(5000000))), 503,
                   "overloaded", NULL);
    assert_int_equal(fetch_points(&server, 1000).status, 200);
    server_stop(&server);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_large_request_takes_little_more_than_its_reply_and_gives_it_back),
        CASE(a_flood_of_uploads_and_unread_replies_stays_within_the_documented_bound),
        CASE(a_cap_below_the_bound_gives_503_and_no_crash),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
