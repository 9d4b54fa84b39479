#include "tests/support/examples.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>

#include "server/process/file.h"

static bool add(Context *ctx, Examples *examples, const Route *route, Text body) {
    body.bytes = NEW_COPY(ctx, char, body.bytes, body.size);
    return body.bytes && ARRAY_PUSH(ctx, examples, (Example){route, body});
}

static bool add_from_openapi(Context *ctx, json_t *document, const Route *route,
                             Examples *examples) {
    json_t *example = NULL;
    json_unpack(document, "{s:{s:{s:{s:{s:{s:{s:o}}}}}}}", "paths", route->path, "post",
                "requestBody", "content", "application/json", "example", &example);
    char *body = json_dumps(example, JSON_COMPACT);
    bool ok = body ? add(ctx, examples, route, (Text){body, strlen(body)})
                   : FAIL(ctx, STATUS_INVALID, "openapi.json has no example for %s", route->path);
    free(body);
    return ok;
}

// Examples read: localhost:8080/v1/ROUTE ... -d 'BODY'
static bool add_from_page(Context *ctx, const char *path, Examples *examples) {
    Text file;
    if (!file_read(ctx, path, SIZE_MAX, &file)) return false;
    char *page = strndup(file.bytes, file.size);
    bool ok = page != NULL;
    for (char *at = page; ok && (at = strstr(at, "localhost:8080/v1/"));) {
        char *route = strchr(at, '/'), *body = strstr(route, " -d ");
        if (!body) break;
        at = body + strlen(" -d ");
        route[strcspn(route, "?'\" ")] = '\0';
        if (*at == '\'' && api_find_route(route))
            ok = add(ctx, examples, api_find_route(route), (Text){at + 1, strcspn(at + 1, "'")});
    }
    free(page);
    return ok;
}

bool examples_read(Context *ctx, Examples *examples) {
    bool ok = true;
    json_t *document = json_load_file("api/openapi.json", 0, NULL);
    for (size_t i = 0; ok && api_route(i); i++)
        ok = add_from_openapi(ctx, document, api_route(i), examples);
    json_decref(document);

    glob_t pages = {0};
    glob("docs/*.md", 0, NULL, &pages);
    for (size_t i = 0; ok && i < pages.gl_pathc; i++)
        ok = add_from_page(ctx, pages.gl_pathv[i], examples);
    globfree(&pages);
    return ok;
}
