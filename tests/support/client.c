#include "tests/support/client.h"

#include <curl/curl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#define TIMEOUT_SECONDS 300L

// Declares `name` as the text that a function's printf-like arguments make.
#define FORMATTED(name, format)                                                                    \
    va_list arguments;                                                                             \
    va_start(arguments, format);                                                                   \
    const char *name = format_list(format, arguments); /* NOLINT(bugprone-macro-parentheses) */    \
    va_end(arguments)

static Process shared;

PRINTF_LIKE(1, 0) static const char *format_list(const char *format, va_list arguments) {
    char *result = NULL;
    return keep(vasprintf(&result, format, arguments) < 0 ? NULL : result);
}

// No test is running any more, so only the program's exit status can tell of a fault.
static void stop_shared_server(void) {
    kill(shared.id, SIGTERM);
    int status = process_wait(&shared);
    if (status == 0) return;
    fflush(stdout);
    fprintf(stderr, "%s\nthe server exited with %d\n", process_text(shared.errors), status);
    _exit(EXIT_FAILURE);
}

const Process *shared_server(void) {
    if (!shared.id) {
        // Sanitizers and a busy machine must not turn an answer into a missed deadline.
        shared = server_start(LIST("--timeout-ms", "240000", "--log", "none"));
        atexit(stop_shared_server);
    }
    return &shared;
}

static CURLcode transfer(const HttpRequest *request, FILE *headers, FILE *body, long *status) {
    struct curl_slist *lines = NULL;
    for (size_t i = 0; request->headers && request->headers[i]; i++)
        lines = curl_slist_append(lines, request->headers[i]);
    CURL *curl = curl_easy_init();
    curl_easy_setopt(curl, CURLOPT_URL,
                     text("http://127.0.0.1:%u%s", request->server->port, request->path));
    curl_easy_setopt(curl, CURLOPT_NOPROXY, "*");
    curl_easy_setopt(curl, CURLOPT_TIMEOUT, TIMEOUT_SECONDS);
    curl_easy_setopt(curl, CURLOPT_HTTPHEADER, lines);
    curl_easy_setopt(curl, CURLOPT_HEADERDATA, headers);
    curl_easy_setopt(curl, CURLOPT_WRITEDATA, body);
    curl_easy_setopt(curl, CURLOPT_CUSTOMREQUEST, request->method);
    if (request->method && strcmp(request->method, "HEAD") == 0)
        curl_easy_setopt(curl, CURLOPT_NOBODY, 1L);
    if (request->body) {
        size_t size = request->size ? request->size : strlen(request->body);
        curl_easy_setopt(curl, CURLOPT_POSTFIELDSIZE_LARGE, (curl_off_t)size);
        curl_easy_setopt(curl, CURLOPT_POSTFIELDS, request->body);
    }
    CURLcode result = curl_easy_perform(curl);
    curl_easy_getinfo(curl, CURLINFO_RESPONSE_CODE, status);
    curl_easy_cleanup(curl);
    curl_slist_free_all(lines);
    return result;
}

Response with_json(Response response) {
    static json_t *kept;
    if (response.size == 0 || !strstr(header(response, "Content-Type"), "json")) return response;
    json_error_t error;
    json_t *json = json_loadb(response.body, response.size,
                              JSON_DECODE_INT_AS_REAL | JSON_REJECT_DUPLICATES, &error);
    expect(json, "the reply is not JSON (%s): %.300s", error.text, response.body);
    if (!kept) kept = json_array();
    json_array_append_new(kept, json);
    response.json = json;
    return response;
}

Response http(HttpRequest request) {
    if (!request.server) request.server = shared_server();
    Response response = {0};
    char *headers = NULL, *body = NULL;
    size_t headers_size = 0;
    FILE *headers_file = open_memstream(&headers, &headers_size);
    FILE *body_file = open_memstream(&body, &response.size);
    CURLcode result = transfer(&request, headers_file, body_file, &response.status);
    fclose(headers_file);
    fclose(body_file);
    response.headers = keep(headers);
    response.body = keep(body);
    expect(result == CURLE_OK, "%s: %s", request.path, curl_easy_strerror(result));
    return with_json(response);
}

const char *quoted(const char *json) {
    char *copy = keep(strdup(json));
    for (char *quote = copy; (quote = strchr(quote, '\''));)
        *quote = '"';
    return copy;
}

Response post(const char *route, const char *format, ...) {
    FORMATTED(body, format);
    return http((HttpRequest){.path = text("/v1/%s", route), .body = quoted(body)});
}

Response post_ok(const char *route, const char *format, ...) {
    FORMATTED(body, format);
    Response response = post(route, "%s", body);
    expect(response.status == 200, "%s answered %.400s\nto %.400s", route, response.body, body);
    return response;
}

Response get(const char *path) {
    return http((HttpRequest){.path = path});
}

const char *header(Response response, const char *name) {
    const char *start = text("\r\n%s: ", name), *value = strcasestr(response.headers, start);
    if (!value) return "";
    value += strlen(start);
    return keep(strndup(value, strcspn(value, "\r")));
}

static json_t *follow(json_t *json, const char *pointer) {
    while (json && *pointer++ == '/') {
        size_t length = strcspn(pointer, "/");
        json = json_is_array(json) ? json_array_get(json, strtoul(pointer, NULL, 10))
                                   : json_object_getn(json, pointer, length);
        pointer += length;
    }
    return json;
}

// `types` has a bit for each json_type that will do.
static json_t *find(Response response, const char *place, unsigned types, const char *noun) {
    json_t *json = follow(response.json, place);
    expect(json && (types & 1U << json_typeof(json)), "there is no %s at %s in %.400s", noun, place,
           response.body);
    return json;
}

json_t *json_at(Response response, const char *pointer, ...) {
    FORMATTED(place, pointer);
    return follow(response.json, place);
}

double number_at(Response response, const char *pointer, ...) {
    FORMATTED(place, pointer);
    return json_real_value(find(response, place, 1U << JSON_REAL, "number"));
}

bool bool_at(Response response, const char *pointer, ...) {
    FORMATTED(place, pointer);
    json_t *json = find(response, place, 1U << JSON_TRUE | 1U << JSON_FALSE, "boolean");
    return json_is_true(json);
}

const char *string_at(Response response, const char *pointer, ...) {
    FORMATTED(place, pointer);
    return json_string_value(find(response, place, 1U << JSON_STRING, "string"));
}

size_t length_at(Response response, const char *pointer, ...) {
    FORMATTED(place, pointer);
    return json_array_size(find(response, place, 1U << JSON_ARRAY, "list"));
}

Vec3 point_at(Response response, const char *pointer, ...) {
    FORMATTED(place, pointer);
    double coordinates[3] = {0};
    size_t count = length_at(response, "%s", place);
    expect(count >= 1 && count <= 3, "the point at %s has %zu coordinates", place, count);
    for (size_t i = 0; i < count; i++)
        coordinates[i] = number_at(response, "%s/%zu", place, i);
    return (Vec3){coordinates[0], coordinates[1], coordinates[2]};
}

const char *text_at(Response response, const char *pointer, ...) {
    FORMATTED(place, pointer);
    return keep(json_dumps(find(response, place, ~0U, "value"), JSON_COMPACT | JSON_ENCODE_ANY));
}

static bool has_string(Response response, const char *key, const char *wanted) {
    const char *value = json_string_value(json_object_get(response.json, key));
    return value && (!wanted || strcmp(value, wanted) == 0);
}

void check_problem(Response response, long status, const char *code, const char *pointer,
                   const char *file, int line) {
    if (response.status != status || !has_string(response, "code", code) ||
        (pointer && !has_string(response, "pointer", pointer)))
        fail_test(file, line, "expected %ld %s at \"%s\", not %ld %.400s", status, code,
                  pointer ? pointer : "", response.status, response.body);
    if (strcmp(header(response, "Content-Type"), "application/problem+json") != 0 ||
        number_at(response, "/status") != (double)status || !has_string(response, "title", NULL) ||
        !has_string(response, "detail", NULL) ||
        !has_string(response, "type", text("urn:splined:problem:%s", code)))
        fail_test(file, line, "this is no problem document: %s%s", response.headers, response.body);
}

void check_contains(const char *whole, const char *part, const char *file, int line) {
    if (!strstr(whole, part)) fail_test(file, line, "\"%s\" is not in: %.600s", part, whole);
}
