#include "api/body/body.h"

#include <string.h>

#include "api/body/gzip.h"
#include "api/text/names.h"

// How far into a part its opening brace is looked for.
#define OPENING_SIZE 256

bool refuse_large_body(Context *ctx, BodyLimits limits, bool holds_files) {
    return FAIL(ctx, STATUS_TOO_LARGE, "the body is larger than %zu bytes; send less, or raise %s",
                body_limit(limits, holds_files),
                holds_files ? "--max-file or --max-body" : "--max-body");
}

bool refuse_large_file(Context *ctx, size_t limit) {
    return FAIL(ctx, STATUS_TOO_LARGE,
                "the file is larger than %zu bytes; send less, or raise --max-file", limit);
}

// Past the limit, only the size is to be used.
static bool unpack(Context *ctx, size_t limit, Text *bytes) {
    return !is_gzip(*bytes) || gzip_unpack(ctx, *bytes, limit, bytes);
}

// White space, byte-order marks and the zeros of wide encodings may come first.
static bool opens_as_object(Text text) {
    for (size_t i = 0; i < size_min(text.size, OPENING_SIZE); i++)
        if (!strchr(" \t\r\n\xef\xbb\xbf\xfe\xff", text.bytes[i])) return text.bytes[i] == '{';
    return false;
}

static bool unpack_parts(Context *ctx, BodyLimits limits, FormParts *parts) {
    for (size_t i = 0; i < parts->count; i++) {
        FormPart *part = &parts->items[i];
        bool is_named = strcmp(part->name, "request") == 0;
        size_t limit = is_named ? limits.json : limits.file;
        if (!unpack(ctx, limit, &part->content)) return false;
        if (part->content.size > limit)
            return FAIL(
                ctx, STATUS_TOO_LARGE,
                "the form's part \"%.40s\" is larger than %zu bytes; send less, or raise %s",
                part->name, limit, is_named ? "--max-body" : "--max-file");
    }
    return true;
}

// Moves the request out of the files.
static bool take_request(Context *ctx, Body *body) {
    FormParts *parts = &body->files;
    size_t named = 0, objects = 0, chosen = 0;
    for (size_t i = 0; i < parts->count; i++) {
        bool is_named = strcmp(parts->items[i].name, "request") == 0;
        bool is_object = opens_as_object(parts->items[i].content);
        if (is_named || (is_object && named == 0)) chosen = i;
        named += is_named;
        objects += is_object;
    }
    size_t candidates = named ? named : objects;
    if (candidates != 1)
        return FAIL(ctx, STATUS_MALFORMED,
                    "the form has %s; send the JSON object as its one part named \"request\"",
                    candidates ? "several parts that could be the request" : "no JSON part");
    body->json = parts->items[chosen].content;
    memmove(parts->items + chosen, parts->items + chosen + 1,
            (--parts->count - chosen) * sizeof *parts->items);
    return true;
}

bool body_read(Context *ctx, Text bytes, BodyLimits limits, bool holds_files, Body *body) {
    size_t limit = body_limit(limits, holds_files);
    if (!unpack(ctx, limit, &bytes)) return false;
    if (bytes.size > limit) return refuse_large_body(ctx, limits, holds_files);
    *body = (Body){bytes};
    if (is_form(bytes) && !(form_read(ctx, bytes, &body->files) &&
                            unpack_parts(ctx, limits, &body->files) && take_request(ctx, body)))
        return false;
    return body->json.size <= limits.json || refuse_large_body(ctx, limits, false);
}

// A binary STL file may have any title, but no encoding of JSON has four zeros in a row.
static bool is_json(Text text) {
    return opens_as_object(text) &&
           !memmem(text.bytes, size_min(text.size, OPENING_SIZE), "\0\0\0\0", 4);
}

static bool is_option(const char *options, const char *name) {
    for (Text option; names_next(&options, &option);)
        if (is_field_name(option, name)) return true;
    return false;
}

static bool sort_parts(Context *ctx, const FormParts *parts, const char *options, Body *body) {
    bool has_request = false;
    for (size_t i = 0; i < parts->count; i++) {
        FormPart part = parts->items[i];
        has_request |= strcmp(part.name, "request") == 0 || is_json(part.content);
        FormParts *list = is_option(options, part.name) ? &body->fields : &body->files;
        if (!ARRAY_PUSH(ctx, list, part)) return false;
    }
    return !has_request || take_request(ctx, body);
}

bool body_read_file(Context *ctx, Text bytes, BodyLimits limits, const char *options, Body *body) {
    size_t limit = body_limit(limits, true);
    if (!unpack(ctx, limit, &bytes)) return false;
    if (bytes.size > limit) return refuse_large_body(ctx, limits, true);
    *body = (Body){text_of("{}")};
    FormParts parts = {0};
    if (is_json(bytes)) {
        body->json = bytes;
    } else if (!is_form(bytes)) {
        return (bytes.size <= limits.file || refuse_large_file(ctx, limits.file)) &&
               ARRAY_PUSH(ctx, &body->files, (FormPart){"", bytes});
    } else if (!form_read(ctx, bytes, &parts) || !unpack_parts(ctx, limits, &parts) ||
               !sort_parts(ctx, &parts, options, body)) {
        return false;
    }
    return body->json.size <= limits.json || refuse_large_body(ctx, limits, false);
}
