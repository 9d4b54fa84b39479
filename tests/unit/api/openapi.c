// The OpenAPI document lists exactly the route table. tests/clients/ checks its schemas.
#include <jansson.h>

#include "api/api.h"
#include "server/playground/assets.h"
#include "tests/support/check.h"

static json_t *load_document(void) {
    const Asset *asset = asset_find("/openapi.json");
    expect(asset, "the document is not embedded");
    json_error_t error;
    json_t *document =
        json_loadb(asset->plain.bytes, asset->plain.size, JSON_REJECT_DUPLICATES, &error);
    expect(document, "line %d: %s", error.line, error.text);
    return document;
}

TEST(every_route_is_described) {
    json_t *document = load_document(), *paths = json_object_get(document, "paths");
    for (size_t i = 0; api_route(i); i++)
        expect(json_object_get(paths, api_route(i)->path), "%s is missing", api_route(i)->path);
    json_decref(document);
}

TEST(every_described_route_exists) {
    json_t *document = load_document(), *item = NULL;
    const char *path = NULL;
    json_object_foreach (json_object_get(document, "paths"), path, item)
        expect(!json_object_get(item, "post") || api_find_route(path), "%s is no route", path);
    json_decref(document);
}

TEST(the_document_has_the_binarys_version) {
    json_t *document = load_document(), *info = json_object_get(document, "info");
    assert_string_equal(json_string_value(json_object_get(info, "version")), SPLINED_VERSION);
    json_decref(document);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(every_route_is_described),
        CASE(every_described_route_exists),
        CASE(the_document_has_the_binarys_version),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
