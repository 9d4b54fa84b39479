#include "api/read/file.h"

#include <string.h>

#include "api/body/body.h"
#include "api/body/gzip.h"
#include "api/formats/step/step.h"
#include "api/formats/words.h"
#include "api/text/base64.h"
#include "api/text/names.h"

// How far into a file its kind is looked for.
#define OPENING_SIZE ((size_t)4096)

// Formats that people take for ours, by a mark in their opening. The first row that fits is taken.
static const struct {
    const char *mark, *name;
    bool is_at_start;
} FOREIGN[] = {
    {"3D/3dmodel", "3MF"},
    {"PK\3\4", "a ZIP archive, such as 3MF", true},
    {"glTF", "GLB", true},
    {"ply\n", "PLY", true},
    {"ply\r", "PLY", true},
    {"OFF", "OFF", true},
    {"%PDF", "PDF", true},
    {"\x89PNG", "PNG", true},
    {"AC10", "DWG", true},
    {"AutoCAD Binary DXF", "DXF", true},
    {"**ABCDEFGHIJKLMNOPQRSTUVWXYZ", "Parasolid", true},
    {"3D Geometry File Format", "Rhino's 3DM", true},
    {"V5_CFV2", "a CATIA document", true},
    {"\xd0\xcf\x11\xe0", "a SolidWorks, Inventor or other native document", true},
    {"Kaydara FBX", "FBX", true},
    {"ACIS BinaryFile", "ACIS", true},
    {"CASCADE Topology", "Open CASCADE's BREP"},
    {"S      1", "IGES"},
    {"S0000001", "IGES"},
    {"\nSECTION", "DXF"},
    {" ACIS ", "ACIS"},
    {"<amf", "AMF"},
    {"<svg", "SVG"},
    {"<?xml", "XML", true},
};

static const char *foreign_name(Text opening) {
    for (size_t i = 0; i < COUNT_OF(FOREIGN); i++) {
        size_t size = strlen(FOREIGN[i].mark);
        size_t within = FOREIGN[i].is_at_start ? size_min(size, opening.size) : opening.size;
        if (memmem(opening.bytes, within, FOREIGN[i].mark, size)) return FOREIGN[i].name;
    }
    return NULL;
}

// UTF-16 has zeros too, but starts with its mark.
static bool is_binary(Text opening) {
    bool is_wide = opening.size > 1 && (memcmp(opening.bytes, "\xff\xfe", 2) == 0 ||
                                        memcmp(opening.bytes, "\xfe\xff", 2) == 0);
    return !is_wide && memchr(opening.bytes, '\0', opening.size);
}

static bool has_obj_vertex(Text text) {
    for (Words words = {NULL, text.bytes, text.bytes + text.size}; words_pass_space(&words);
         words_rest(&words))
        if (word_is(words_next(&words), "v")) return true;
    return false;
}

static Text opening_of(Text bytes) {
    return (Text){bytes.bytes, size_min(bytes.size, OPENING_SIZE)};
}

static bool is_step(Text text) {
    return memmem(text.bytes, opening_of(text).size, "ISO-10303-21", strlen("ISO-10303-21"));
}

static bool refuse_unknown(Context *ctx, Text bytes) {
    const char *name = foreign_name(opening_of(bytes));
    if (name)
        return FAIL(ctx, STATUS_INVALID,
                    "this file is %s, which is not read; send STEP, STL or OBJ", name);
    return FAIL(ctx, STATUS_INVALID,
                "this is not a STEP, STL or OBJ file; curl sends one with --data-binary @FILE");
}

static bool read_text(Context *ctx, Text text, const SceneOptions *options, Scene *scene) {
    Words words = {ctx, text.bytes, text.bytes + text.size};
    if (!words_pass_space(&words)) return FAIL(ctx, STATUS_INVALID, "the file is empty");
    Text first = words_next(&words);
    if (first.size >= strlen("solid") && strncasecmp(first.bytes, "solid", strlen("solid")) == 0)
        return read_text_stl(ctx, text, scene);
    if (is_step(text)) return read_step(ctx, text, options, scene);
    return has_obj_vertex(text) ? read_obj(ctx, text, scene) : refuse_unknown(ctx, text);
}

bool scene_read(Context *ctx, Text bytes, const SceneOptions *options, Scene *scene) {
    *scene = (Scene){0};
    if (bytes.size == 0)
        return FAIL(ctx, STATUS_INVALID, "the file is empty; send STEP, STL or OBJ as the body");
    if (is_binary_stl(bytes)) return read_binary_stl(ctx, bytes, scene);
    if (!is_binary(opening_of(bytes)))
        return text_to_utf8(ctx, bytes, &bytes) && read_text(ctx, bytes, options, scene);
    return foreign_name(opening_of(bytes)) ? refuse_unknown(ctx, bytes)
                                           : read_binary_stl(ctx, bytes, scene);
}

static bool read_data(Node node, Text *bytes) {
    Context *ctx = node_context(node);
    size_t limit = node.document->file_limit;
    if (!json_is_string(node.json)) return MISMATCH(node, "a file as base64");
    Text text = {json_string_value(node.json), json_string_length(node.json)};
    if (!base64_decode(ctx, text, bytes) ||
        (is_gzip(*bytes) && !gzip_unpack(ctx, *bytes, limit, bytes)))
        return BLAME(node);
    return bytes->size <= limit || refuse_large_file(ctx, limit) || BLAME(node);
}

static bool read_upload(Node node, Text *bytes) {
    const FormParts *files = &node.document->files;
    const char *name = NULL;
    if (!read_string(node, &name)) return false;
    for (size_t i = 0; i < files->count; i++) {
        *bytes = files->items[i].content;
        if (strcmp(files->items[i].name, name) == 0) return true;
    }
    return REFUSE(
        node, "the request has no file \"%.40s\"; send it in a form, as curl -F '%.40s=@FILE' does",
        name, name);
}

bool read_file_bytes(Node object, Text *bytes) {
    Node data = optional(object, "data"), upload = optional(object, "upload");
    const FormParts *files = &object.document->files;
    if (!check_exclusive(object, "data upload")) return false;
    if (is_given(data)) return read_data(data, bytes);
    if (is_given(upload)) return read_upload(upload, bytes);
    if (files->count > 1)
        return REFUSE(object, "the form has %zu files; send one, or name it in \"upload\"",
                      files->count);
    if (files->count == 0)
        return MISMATCH(required(object, "data"), "a file as base64, or send it in a form");
    *bytes = files->items[0].content;
    return true;
}

bool read_units(Node node, double *unit, const char **name) {
    static const char *const NAMES[] = {"mm", "cm", "m", "in", "ft"};
    static const double MILLIMETRES[] = {1, 10, 1000, 25.4, 304.8};
    size_t choice = 0;
    if (!read_choice(node, "mm cm m in ft", &choice)) return false;
    *unit = MILLIMETRES[choice];
    *name = NAMES[choice];
    return true;
}
