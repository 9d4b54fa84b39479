// Who may call: API keys, and web pages on other origins.
#include <string.h>

#include "tests/support/client.h"

static Response post_with(const Process *server, const char *line) {
    return http((HttpRequest){server, "POST", "/v1/batch", LIST(line), "{\"requests\": []}"});
}

static Response preflight(const Process *server, const char *origin) {
    return http(
        (HttpRequest){server, "OPTIONS", "/v1/batch",
                      LIST(text("Origin: %s", origin), "Access-Control-Request-Method: POST",
                           "Access-Control-Request-Headers: authorization")});
}

static const char *allowed_origin(Response response) {
    return header(response, "Access-Control-Allow-Origin");
}

static Process start_with_keys(void) {
    const char *file = temporary_file("\xef\xbb\xbfs3cret-one\r\n\r\n# retired\r\n  s3cret-two ");
    return server_start(LIST("--api-key-file", file));
}

TEST(only_a_whole_key_opens_the_routes) {
    Process server = start_with_keys();
    assert_int_equal(post_with(&server, "Authorization: Bearer s3cret-one").status, 200);
    assert_int_equal(post_with(&server, "authorization: bearer  s3cret-two").status, 200);
    const char *const *wrong =
        LIST("", "Bearer", "Bearer s3cret", "Bearer s3cret-one1", "Bearer S3CRET-ONE",
             "Basic s3cret-one", "s3cret-one", "Bearer # retired", text("Bearer %0300d", 0));
    for (; *wrong; wrong++) {
        Response r = post_with(&server, text("Authorization: %s", *wrong));
        expect_problem(r, 401, "unauthorized", NULL);
        assert_string_equal(header(r, "WWW-Authenticate"), "Bearer");
    }
    server_stop(&server);
    assert_null(strcasestr(process_text(server.output), "s3cret"));
    assert_null(strcasestr(process_text(server.errors), "s3cret"));
}

TEST(probes_pages_and_preflights_need_no_key) {
    Process server = start_with_keys();
    const char *const *path = LIST("/healthz", "/readyz", "/version", "/", "/openapi.json");
    for (; *path; path++)
        assert_int_equal(http((HttpRequest){&server, .path = *path}).status, 200);
    assert_int_equal(preflight(&server, "https://app.example").status, 204);
    assert_int_equal(http((HttpRequest){&server, .path = "/metrics"}).status, 401);
    assert_string_equal(allowed_origin(post_with(&server, "Origin: https://app.example")), "*");
    server_stop(&server);
}

TEST(a_bad_key_file_stops_the_start) {
    const char *const *file =
        LIST("/nonexistent", temporary_file("# none\n"), temporary_file("fine\nalice s3cret\n"));
    for (; *file; file++) {
        Process process = process_start(LIST("--port", "0", "--api-key-file", *file), "");
        assert_int_equal(process_wait(&process), 1);
        expect_contains(process_text(process.errors), *file);
        assert_null(strstr(process_text(process.errors), "s3cret"));
    }
}

TEST(any_origin_may_call_by_default) {
    Response r = preflight(NULL, "http://localhost:5173");
    assert_int_equal(r.status, 204);
    assert_string_equal(allowed_origin(r), "*");
    expect_contains(header(r, "Access-Control-Allow-Methods"), "POST");
    expect_contains(header(r, "Access-Control-Allow-Headers"), "Authorization");
    r = post_with(NULL, "Origin: http://localhost:5173");
    assert_string_equal(allowed_origin(r), "*");
    expect_contains(header(r, "Access-Control-Expose-Headers"), "X-Request-Id");
}

TEST(origins_can_be_narrowed) {
    Process server = server_start(LIST("--cors-origin", "https://a.example/, https://B.example"));
    for (const char *const *known = LIST("https://a.example", "https://b.example"); *known; known++)
        assert_string_equal(allowed_origin(preflight(&server, *known)), *known);
    const char *const *other =
        LIST("https://a.example.org", "http://a.example", "https://a", "null");
    for (; *other; other++)
        assert_string_equal(allowed_origin(post_with(&server, text("Origin: %s", *other))), "");
    server_stop(&server);

    server = server_start(LIST("--cors-origin", "none"));
    assert_string_equal(allowed_origin(preflight(&server, "none")), "");
    server_stop(&server);

    Process process = process_start(LIST("--port", "0", "--cors-origin", "a.example"), "");
    assert_int_equal(process_wait(&process), 1);
    expect_contains(process_text(process.errors), "https://example.com");
}

TEST(replies_cannot_run_as_pages) {
    Response r = post_ok("curves/tessellate?format=svg",
                         "{'curve': {'type': 'svg', 'd': 'M0 0H1', 'name': '<script>'}}");
    assert_null(strstr(r.body, "script"));
    assert_string_equal(header(r, "X-Content-Type-Options"), "nosniff");
    expect_contains(header(r, "Content-Security-Policy"), "default-src 'none'");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(only_a_whole_key_opens_the_routes), CASE(probes_pages_and_preflights_need_no_key),
        CASE(a_bad_key_file_stops_the_start),    CASE(any_origin_may_call_by_default),
        CASE(origins_can_be_narrowed),           CASE(replies_cannot_run_as_pages),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
