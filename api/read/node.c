// Moving about a document, and failing at a place in it. The readers of values are in value.c.
#include "api/read/node.h"

#include <stdio.h>
#include <string.h>

#include "api/body/parse.h"
#include "api/text/names.h"

Node document_root(const Document *document) {
    return (Node){.document = document, .json = document->root};
}

// Most lookups are of absent fields, which a key's first letter rules out.
static Node find_own_field(Node object, Text name, const char *absent_key) {
    Node field = {.document = object.document, .container = object.json, .key = absent_key};
    for (void *at = json_object_iter(object.json); at;
         at = json_object_iter_next(object.json, at)) {
        const char *key = json_object_iter_key(at);
        if (key[0] != name.bytes[0] || !is_field_name(name, key)) continue;
        json_t *value = json_object_iter_value(at);
        field.key = key;
        field.json = json_is_null(value) ? NULL : value;
        break;
    }
    return field;
}

static QueryField *find_in_query(Node object, Text name) {
    const Document *document = object.document;
    for (size_t i = 0; object.json == document->root && i < document->query.count; i++) {
        QueryField *field = &document->query.items[i];
        if (field->name.size == name.size && memcmp(field->name.bytes, name.bytes, name.size) == 0)
            return field;
    }
    return NULL;
}

static Node find_field(Node object, Text name, const char *absent_key) {
    Node field = find_own_field(object, name, absent_key);
    const QueryField *offered = field.json ? NULL : find_in_query(object, name);
    if (offered) field.json = offered->json;
    return field;
}

Node required(Node object, const char *name) {
    return find_field(object, text_of(name), name);
}

Node optional(Node object, const char *name) {
    Node field = required(object, name);
    field.is_optional = true;
    return field;
}

Node element(Node array, size_t index) {
    json_t *json = json_array_get(array.json, index);
    return (Node){
        .document = array.document, .json = json, .container = array.json, .index = index};
}

// Nodes keep no path, so that reading is cheap. A failure pays for one search from the root.
static bool locate_below(Context *ctx, json_t *json, const json_t *target) {
    if (json == target) return true;
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (json, key, value) {
        if (!locate_below(ctx, value, target)) continue;
        failure_prefix_key(ctx, text_of(key));
        return true;
    }
    for (size_t i = 0; i < json_array_size(json); i++) {
        if (!locate_below(ctx, json_array_get(json, i), target)) continue;
        failure_prefix_place(ctx->failure, "/%zu", i);
        return true;
    }
    return false;
}

void node_locate(Node node) {
    Context *ctx = node_context(node);
    if (!node.container) {
        failure_prefix_place(ctx->failure, "%s", "");
        return;
    }
    if (node.key)
        failure_prefix_key(ctx, text_of(node.key));
    else
        failure_prefix_place(ctx->failure, "/%zu", node.index);
    locate_below(ctx, node.document->root, node.container);
}

void node_record(Node node, const char *format, ...) {
    if (!context_ok(node_context(node))) return;
    va_list arguments;
    va_start(arguments, format);
    failure_record_list(node_context(node)->failure, STATUS_INVALID, format, arguments);
    va_end(arguments);
    node_locate(node);
}

void node_record_mismatch(Node node, const char *expected) {
    static const char *const KINDS[] = {
        [JSON_OBJECT] = "an object", [JSON_ARRAY] = "a list", [JSON_TRUE] = "true",
        [JSON_FALSE] = "false",      [JSON_NULL] = "null",
    };
    if (!node.json)
        node_record(node, "\"%s\" is missing; give %s", node.key ? node.key : "an item", expected);
    else if (json_is_string(node.json))
        node_record(node, "expected %s, not \"%.40s\"", expected, json_string_value(node.json));
    else if (json_is_number(node.json))
        node_record(node, "expected %s, not %.15g", expected, json_number_value(node.json));
    else
        node_record(node, "expected %s, not %s", expected, KINDS[json_typeof(node.json)]);
}

static bool find_name(const char *list, const char *key, Text *name) {
    while (names_next(&list, name))
        if (is_field_name(*name, key)) return true;
    return false;
}

static bool refuse_unknown(Node node, const char *noun, const Suggestion *suggestion) {
    return REFUSE(node, "unknown %s \"%.40s\"; the nearest is \"%.*s\" (known here: %s)", noun,
                  suggestion->given, (int)suggestion->nearest.size, suggestion->nearest.bytes,
                  suggestion->all);
}

bool check_fields(Node node, const char *fields, const char *more_fields) {
    if (!json_is_object(node.json)) return MISMATCH(node, "an object");
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (node.json, key, value) {
        Node field = {node.document, value, node.json, key};
        Text name;
        if (!find_name(fields, key, &name) && !find_name(more_fields, key, &name) &&
            !find_name("id name meta", key, &name)) {
            Suggestion suggestion = {key};
            suggestion_offer(&suggestion, fields);
            suggestion_offer(&suggestion, more_fields);
            return refuse_unknown(field, "field", &suggestion);
        }
        const char *first = find_own_field(node, name, key).key;
        if (first != key)
            return REFUSE(field, "\"%s\" is a duplicate of \"%s\"; give it once", key, first);
    }
    return context_poll(node_context(node));
}

static void overrule_query(Node object, const char *fields) {
    bool has_own = false;
    const char *rest = fields;
    for (Text name; object.document->query.count > 0 && names_next(&rest, &name);)
        has_own |= is_given(find_own_field(object, name, NULL));
    for (Text name; has_own && names_next(&fields, &name);) {
        QueryField *offered = find_in_query(object, name);
        if (offered) offered->json = NULL;
    }
}

bool check_exclusive(Node object, const char *fields) {
    overrule_query(object, fields);
    Text first = {0};
    for (Text name; names_next(&fields, &name);) {
        Node field = find_field(object, name, NULL);
        if (!is_given(field)) continue;
        if (first.size > 0)
            return REFUSE(field.key ? field : object, "give \"%.*s\" or \"%.*s\", not both",
                          (int)first.size, first.bytes, (int)name.size, name.bytes);
        first = name;
    }
    return true;
}

static const TypeName *type_row(const void *table, size_t row_size, size_t row) {
    return (const void *)((const char *)table + row * row_size);
}

const void *find_type(Node object, const void *table, size_t count, size_t row_size,
                      const char *shared_fields) {
    if (!json_is_object(object.json)) {
        node_record_mismatch(object, "an object with a \"type\"");
        return NULL;
    }
    Node type = required(object, "type");
    Suggestion suggestion = {json_is_string(type.json) ? json_string_value(type.json) : ""};
    for (size_t row = 0; row < count; row++) {
        const TypeName *known = type_row(table, row_size, row);
        const char *names = known->names;
        for (Text name; names_next(&names, &name);)
            if (is_word(name, suggestion.given))
                return check_fields(object, known->fields, shared_fields) ? known : NULL;
    }
    for (size_t row = 0; row < count; row++)
        suggestion_offer(&suggestion, type_row(table, row_size, row)->names);
    if (json_is_string(type.json)) {
        refuse_unknown(type, "type", &suggestion);
    } else {
        char expected[sizeof suggestion.all + 8];
        snprintf(expected, sizeof expected, "one of %s", suggestion.all);
        node_record_mismatch(type, expected);
    }
    return NULL;
}
