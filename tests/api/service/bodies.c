// The ways a request may be sent, and a reply encoded: query strings, gzip, forms and caching.
#include <stdlib.h>
#include <string.h>

#define ZLIB_CONST
#include <zlib.h>

#include "api/text/names.h"
#include "tests/support/wire.h"

#define EVALUATE "/v1/curves/evaluate"
#define LINE "{'type': 'polyline', 'points': [0, 8]}"
#define MIDDLE "{'curve': " LINE ", 't': 0.5}"
#define ROOM ((size_t)1 << 20)
#define GZIP_WINDOW (MAX_WBITS + 16)

static Text through_zlib(Text input, bool packs) {
    Bytef *room = keep(calloc(ROOM, 1));
    z_stream stream = {(const Bytef *)input.bytes, (unsigned)input.size, .next_out = room,
                       .avail_out = ROOM - 1};
    assert_int_equal(packs ? deflateInit2(&stream, 6, Z_DEFLATED, GZIP_WINDOW, 8, 0)
                           : inflateInit2(&stream, GZIP_WINDOW),
                     Z_OK);
    assert_int_equal((packs ? deflate : inflate)(&stream, Z_FINISH), Z_STREAM_END);
    (packs ? deflateEnd : inflateEnd)(&stream);
    return (Text){(const char *)room, stream.total_out};
}

static Text packed(const char *json) {
    return through_zlib(text_of(quoted(json)), true);
}

static Text joined(Text a, Text b) {
    char *bytes = keep(malloc(a.size + b.size));
    memcpy(mempcpy(bytes, a.bytes, a.size), b.bytes, b.size);
    return (Text){bytes, a.size + b.size};
}

static Response send_bytes(const Process *server, Text body) {
    return http((HttpRequest){server, .path = EVALUATE, .body = body.bytes, .size = body.size});
}

static const char *part(const char *name, const char *content) {
    return text("--x\r\nContent-Disposition: form-data; name=\"%s\"\r\n\r\n%s\r\n", name,
                quoted(content));
}

static Response send_form(const char *first, const char *second) {
    return send_bytes(NULL, text_of(text("%s%s--x--\r\n", first, second)));
}

TEST(plain_fields_come_from_the_query_unless_the_body_has_them) {
    const char *route = "curves/evaluate?count=3&t=17&cache=1&spacing=arclength";
    assert_int_equal(length_at(post_ok(route, "{'curve': " LINE "}"), "/t"), 3);
    assert_int_equal(length_at(post_ok(route, "{'curve': " LINE ", 'count': 5}"), "/t"), 5);
    expect_near(number_at(post_ok(route, MIDDLE), "/points/0/0"), 4, 0);
    expect_invalid(post("curves/evaluate?count=many", "{'curve': " LINE "}"), "/count");
}

TEST(objects_take_an_id_and_points_take_capitals) {
    Response r =
        post_ok("curves/evaluate", "{'id': 7, 't': 1, 'curve': {'id': 'a', 'type': "
                                   "'polyline', 'points': [{'X': 0, 'Y': 0}, {'X': 2, 'Y': 3}]}}");
    expect_point(point_at(r, "/points/0"), xyz(2, 3, 0), 0);
}

TEST(a_gzipped_body_is_read_in_one_member_or_several) {
    expect_near(number_at(send_bytes(NULL, packed(MIDDLE)), "/points/0/0"), 4, 0);
    Text members = joined(packed("{'curve': " LINE), packed(", 't': 0.25}"));
    expect_near(number_at(send_bytes(NULL, members), "/points/0/0"), 2, 0);
    members.size -= 5;
    expect_detail(send_bytes(NULL, members), "cut short");
}

TEST(a_body_that_unpacks_past_the_limit_is_refused_without_being_held) {
    Process server = server_start(LIST("--max-body", "4M", "--max-memory", "1M"));
    expect_problem(send_bytes(&server, packed(text("%9000000s", MIDDLE))), 413, "body_too_large",
                   NULL);
    server_stop(&server);
}

TEST(a_form_holds_the_request_by_name_or_as_its_only_json) {
    const char *file = part("model", "solid a\r\n--xy\r\n");
    expect_near(number_at(send_form(part("other", "{}"), part("request", MIDDLE)), "/t/0"), 0.5, 0);
    expect_near(number_at(send_form(file, part("any", MIDDLE)), "/t/0"), 0.5, 0);
    expect_detail(send_form(part("a", MIDDLE), part("b", MIDDLE)), "several parts");
    expect_detail(send_form(file, ""), "no JSON part");
    expect_detail(send_bytes(NULL, text_of(part("request", MIDDLE))), "cut short");
}

TEST(replies_are_gzipped_only_if_large_accepted_and_worth_it) {
    Process always = server_start(LIST("--compress", "always"));
    HttpRequest request = {NULL, .path = EVALUATE, LIST("Accept-Encoding: br, gzip"),
                           quoted("{'curve': " LINE ", 'count': 20000}")};
    Response plain = http(request);
    assert_string_equal(header(plain, "Content-Encoding"), "");

    Text wire = text_of(text("POST " EVALUATE " HTTP/1.1\r\nHost: test\r\nAccept-Encoding: gzip\r\n"
                             "Content-Length: %zu\r\n\r\n%s",
                             strlen(request.body), request.body));
    int socket = wire_open(&always);
    assert_true(wire_send(socket, wire));
    Response small = wire_receive(socket);
    keep(small.headers);
    assert_string_equal(header(small, "Content-Encoding"), "gzip");
    assert_string_equal(through_zlib((Text){small.body, small.size}, false).bytes, plain.body);

    HttpRequest tiny = {&always, .path = EVALUATE, request.headers, quoted(MIDDLE)};
    assert_string_equal(header(http(tiny), "Content-Encoding"), "");
    request.server = &always;
    request.headers = LIST("Accept-Encoding: *, gzip;q=0");
    assert_string_equal(header(http(request), "Content-Encoding"), "");
    server_stop(&always);
}

TEST(accept_has_wildcards_and_qualities_in_either_case) {
    static const char *const CASES[][2] = {
        {"text/csv;q=0.1, */*", "application/json"},
        {"text/csv;Q=0", "application/json"},
        {"text/*", "text/csv"},
        {"*/*, text/csv", "text/csv"},
        {"image/*;q=0.5, */*;q=0.1", "image/svg+xml"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++) {
        Response r = http(
            (HttpRequest){.path = EVALUATE, LIST(text("Accept: %s", CASES[i][0])), quoted(MIDDLE)});
        expect_contains(header(r, "Content-Type"), CASES[i][1]);
    }
}

TEST(a_target_may_be_a_whole_url) {
    int socket = wire_open(shared_server());
    assert_true(
        wire_send(socket, text_of("GET http://test/healthz HTTP/1.1\r\nHost: test\r\n\r\n")));
    assert_int_equal(wire_response(socket).status, 200);
}

TEST(embedded_files_answer_304_to_their_own_tag) {
    const char *page_tag = header(get("/"), "ETag");
    const char *const *condition = LIST(text("If-None-Match: \"old\", %s", page_tag));
    Response same = http((HttpRequest){.path = "/", condition});
    assert_int_equal(same.status, 304);
    assert_int_equal(same.size, 0);
    assert_int_equal(http((HttpRequest){.path = "/openapi.json", condition}).status, 200);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(plain_fields_come_from_the_query_unless_the_body_has_them),
        CASE(objects_take_an_id_and_points_take_capitals),
        CASE(a_gzipped_body_is_read_in_one_member_or_several),
        CASE(a_body_that_unpacks_past_the_limit_is_refused_without_being_held),
        CASE(a_form_holds_the_request_by_name_or_as_its_only_json),
        CASE(replies_are_gzipped_only_if_large_accepted_and_worth_it),
        CASE(accept_has_wildcards_and_qualities_in_either_case),
        CASE(a_target_may_be_a_whole_url),
        CASE(embedded_files_answer_304_to_their_own_tag),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
