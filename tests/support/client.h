// An HTTP client for tests of the real binary.
//
//     Response r = post_ok("curves/evaluate", "{'curve': %s, 't': 0.5}", ARCH);
//     expect_near(number_at(r, "/points/0/1"), 1.5, 0);
//     expect_invalid(post("curves/evaluate", "{}"), "/curve");
//
// The first request starts a server, which must exit cleanly when the test program ends. Responses
// last until then, and are never freed by hand.
#pragma once

#include <jansson.h>

#include "tests/support/process.h"

typedef struct Response {
    long status;
    char *headers;
    const char *body; // with a terminator after its `size` bytes
    size_t size;
    json_t *json; // NULL for other formats
} Response;

// Posts to /v1/`route`. The body is a printf format, and each ' in the result becomes ".
Response post(const char *route, const char *format, ...) PRINTF_LIKE(2, 3);

// The same, but any status other than 200 fails the test.
Response post_ok(const char *route, const char *format, ...) PRINTF_LIKE(2, 3);

Response get(const char *path);

typedef struct HttpRequest {
    const Process *server; // by default the shared one
    const char *method;    // by default POST with a body and GET without
    const char *path;
    const char *const *headers; // such as LIST("Accept: text/csv")
    const char *body;           // sent as it is
    size_t size;                // by default the body's strlen
} HttpRequest;

Response http(HttpRequest request);

// Parses the body, if its type is JSON.
Response with_json(Response response);

// The server that requests go to by default.
const Process *shared_server(void);

// The text with each ' turned into ".
const char *quoted(const char *json);

// The value of a header, or "" if there is none.
const char *header(Response response, const char *name);

// Values by JSON Pointer, which is a printf format. One that is missing or of another kind fails
// the test, except that json_at gives NULL.

json_t *json_at(Response response, const char *pointer, ...) PRINTF_LIKE(2, 3);
double number_at(Response response, const char *pointer, ...) PRINTF_LIKE(2, 3);
bool bool_at(Response response, const char *pointer, ...) PRINTF_LIKE(2, 3);
const char *string_at(Response response, const char *pointer, ...) PRINTF_LIKE(2, 3);
size_t length_at(Response response, const char *pointer, ...) PRINTF_LIKE(2, 3);

// A list of one to three numbers, padded with zeros.
Vec3 point_at(Response response, const char *pointer, ...) PRINTF_LIKE(2, 3);

// Any value as JSON text, to send back in another request.
const char *text_at(Response response, const char *pointer, ...) PRINTF_LIKE(2, 3);

// The response is a well-formed problem with this status and code, and this pointer unless NULL.
#define expect_problem(response, status, code, pointer)                                            \
    check_problem(response, status, code, pointer, __FILE__, __LINE__)
#define expect_invalid(response, pointer) expect_problem(response, 422, "invalid_request", pointer)

#define expect_contains(whole, part) check_contains(whole, part, __FILE__, __LINE__)

// The problem's detail has these words in it.
#define expect_detail(response, words) expect_contains(string_at(response, "/detail"), words)

void check_problem(Response response, long status, const char *code, const char *pointer,
                   const char *file, int line);
void check_contains(const char *whole, const char *part, const char *file, int line);
