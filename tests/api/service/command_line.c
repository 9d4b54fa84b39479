#include <stdlib.h>
#include <string.h>

#include "tests/support/wire.h"

#define REQUEST "{\"curve\": {\"type\": \"polyline\", \"points\": [[0, 0], [4, 2]]}, \"t\": 0.5}"
#define REPLY "{\"t\":[0.5],\"points\":[[2,1]]}"

// Runs the program, which must exit with `status`, and gives all that it wrote.
static const char *run(int status, const char *const *arguments, const char *input) {
    Process process = process_start(arguments, input);
    int got = process_wait(&process);
    const char *output = text("%s%s", process_text(process.output), process_text(process.errors));
    expect(got == status, "the program exited with %d, not %d: %s", got, status, output);
    return output;
}

TEST(help_and_version) {
    expect_contains(run(0, LIST("--help"), ""), "size of a request's JSON (32MiB)");
    expect_contains(run(0, LIST("call", "-h"), ""), "Usage");
    assert_string_equal(run(0, LIST("--version"), ""), "splined " SPLINED_VERSION "\n");
}

TEST(mistakes_say_what_would_be_right) {
    expect_contains(run(2, LIST("--max_body=1"), ""), "the nearest is --max-body");
    expect_contains(run(2, LIST("--port"), ""), "--port needs a value");
    expect_contains(run(2, LIST("--port", "65536"), ""), "from 0 to 65535");
    expect_contains(run(2, LIST("--workers", "1.5"), ""), "whole number");
    expect_contains(run(2, LIST("--timeout-ms", "30s"), ""), "whole number");
    expect_contains(run(2, LIST("--max-memory", "512"), ""), "such as 64MiB");
    expect_contains(run(2, LIST("--log", "loud"), ""), "all, errors or none");
    expect_contains(run(2, LIST("8080"), ""), "unexpected argument");
    expect_contains(run(2, LIST("call"), ""), "needs a route");
}

TEST(call_answers_without_a_server) {
    const char *route = "/v1/curves/evaluate";
    assert_string_equal(run(0, LIST("call", route), REQUEST), REPLY);
    assert_string_equal(run(0, LIST("call", route, "-"), REQUEST), REPLY);
    assert_string_equal(run(0, LIST("call", route, temporary_file(REQUEST)), ""), REPLY);
    expect_contains(run(0, LIST("call", text("%s?format=csv", route)), REQUEST), "0.5,2,1");
    expect_contains(run(1, LIST("call", route), "{}"), "\"pointer\":\"/curve\"");
    expect_contains(run(1, LIST("call", route, "--max-body", "10"), REQUEST), "body_too_large");
    expect_contains(run(1, LIST("call", route, "/nonexistent"), ""), "cannot read /nonexistent");
    expect_contains(run(1, LIST("call", "curves/evaluate"), ""), route);
}

static double workers_with(const char *const *options) {
    Process server = server_start(options);
    double workers = metric(&server, "splined_workers");
    server_stop(&server);
    return workers;
}

TEST(flags_come_before_the_environment) {
    setenv("SPLINED_WORKERS", "7", true);
    expect_near(workers_with(NULL), 7, 0);
    expect_near(workers_with(LIST("--workers=3")), 3, 0);
    setenv("SPLINED_WORKERS", "many", true);
    expect_contains(run(2, LIST("call", "/v1/batch"), ""), "SPLINED_WORKERS");
    unsetenv("SPLINED_WORKERS");
}

TEST(health_finds_the_server_as_a_container_would) {
    Process server = server_start(NULL);
    const char *port = text("%u", server.port);
    setenv("PORT", port, true);
    setenv("SPLINED_PORT", "tcp://splined:80", true); // as Kubernetes sets it
    run(0, LIST("health"), "");
    expect_contains(run(1, LIST("--port", port), ""), "Address already in use");
    server_stop(&server);
    expect_contains(run(1, LIST("health"), ""), "cannot reach");
    unsetenv("PORT");
    unsetenv("SPLINED_PORT");
}

TEST(the_greeting_has_a_request_that_works) {
    const char *greeting = process_text(shared_server()->errors), *body = strstr(greeting, "-d '");
    expect_contains(greeting, text("curl 127.0.0.1:%u/v1/curves/evaluate", shared_server()->port));
    expect(body, "there is no body in: %s", greeting);
    body += strlen("-d '");
    post_ok("curves/evaluate", "%.*s", (int)strcspn(body, "'"), body);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(help_and_version),
        CASE(mistakes_say_what_would_be_right),
        CASE(call_answers_without_a_server),
        CASE(flags_come_before_the_environment),
        CASE(health_finds_the_server_as_a_container_would),
        CASE(the_greeting_has_a_request_that_works),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
