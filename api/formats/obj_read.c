// Reads the polygons of a Wavefront OBJ file. Each object is a part, and each of its groups and
// materials a group of the mesh.
#include "api/formats/scene.h"
#include "api/formats/words.h"
#include "geometry/base/index_map.h"
#include "geometry/mesh/polygon.h"
#include "geometry/mesh/polygon_mesh.h"

typedef struct ObjReader {
    Words words;
    Scene *scene;
    Vec3Array points;
    IndexArray polygon, corners; // of one face, and of its triangles
    // Of the object that is being read:
    Text name;
    TriangleArray triangles; // their sources count its groups
    uint32_t group;
} ObjReader;

static bool read_corner(ObjReader *reader, Text word) {
    double number = 0, count = (double)reader->points.count;
    const char *end = word.bytes + word.size, *after = decimal_read(word.bytes, end, &number);
    double index = number < 0 ? count + number : number - 1;
    if (!after || index != floor(index) || index < 0 || index >= count)
        return REFUSE_LINE(&reader->words, "\"%.*s\" is none of the %zu vertices so far",
                           (int)size_min(word.size, 40), word.bytes, reader->points.count);
    return ARRAY_PUSH(reader->words.ctx, &reader->polygon, (uint32_t)index);
}

static bool add_polygon(ObjReader *reader) {
    Context *ctx = reader->words.ctx;
    IndexArray *corners = &reader->corners;
    corners->count = 0;
    if (!polygon_triangulate(ctx, reader->points.items, reader->polygon.items,
                             reader->polygon.count, corners))
        return false;
    for (const uint32_t *at = corners->items; at < corners->items + corners->count; at += 3)
        if (!ARRAY_PUSH(ctx, &reader->triangles, (Triangle){{at[0], at[1], at[2]}, reader->group}))
            return false;
    return true;
}

static bool read_face(ObjReader *reader) {
    reader->polygon.count = 0;
    for (Text word; (word = words_next(&reader->words)).size > 0 && word.bytes[0] != '#';)
        if (!word_is(word, "\\") && !read_corner(reader, word)) return false;
    if (reader->polygon.count < 3)
        return REFUSE_LINE(&reader->words, "a face needs 3 vertices, not %zu",
                           reader->polygon.count);
    return add_polygon(reader) &&
           context_allow_triangles(reader->words.ctx, (double)reader->triangles.count);
}

// The object keeps only the vertices that it uses.
static bool end_object(ObjReader *reader) {
    Context *ctx = reader->words.ctx;
    size_t count = reader->triangles.count;
    if (count == 0) return true;
    SCRATCH(scratch, ctx);
    IndexMap numbers = {0};
    Vec3Array positions = {0};
    ARRAY(MeshGroup) groups = {0};
    uint32_t *indices = NEW(ctx, uint32_t, 3 * count);
    for (size_t i = 0; indices && i < count; i++) {
        const Triangle *triangle = &reader->triangles.items[i];
        if ((i == 0 || triangle->source != triangle[-1].source) &&
            !ARRAY_PUSH(ctx, &groups, (MeshGroup){i, 0, NO_INDEX}))
            return false;
        ARRAY_LAST(&groups).triangle_count++;
        for (size_t k = 0; k < 3; k++) {
            uint32_t *number = index_map_entry(&scratch, &numbers, triangle->corners[k]);
            if (!number) return false;
            if (*number == NO_INDEX) {
                *number = (uint32_t)positions.count;
                if (!ARRAY_PUSH(ctx, &positions, reader->points.items[triangle->corners[k]]))
                    return false;
            }
            indices[3 * i + k] = *number;
        }
    }
    reader->triangles.count = 0;
    Mesh mesh = {positions.count,    count,       groups.count, positions.items,
                 .indices = indices, groups.items};
    const char *name = scene_name(ctx, reader->name);
    return context_ok(ctx) && scene_add_mesh(ctx, reader->scene, name, mesh);
}

static bool read_statement(ObjReader *reader) {
    Words *words = &reader->words;
    Text keyword = words_next(words);
    Vec3 point;
    if (word_is(keyword, "v"))
        return words_read_point(words, &point) && ARRAY_PUSH(words->ctx, &reader->points, point);
    if (word_is(keyword, "f")) return read_face(reader);
    if (word_is(keyword, "surf"))
        return REFUSE_LINE(words, "%s", "OBJ's free-form surfaces are not read; send STEP");
    if (word_is(keyword, "g") || word_is(keyword, "usemtl")) reader->group++;
    if (!word_is(keyword, "o")) return true;
    if (!end_object(reader)) return false;
    reader->name = words_rest(words);
    return true;
}

bool read_obj(Context *ctx, Text text, Scene *scene) {
    ObjReader reader = {{ctx, text.bytes, text.bytes + text.size, 1}, scene};
    while (words_pass_space(&reader.words)) {
        if (!context_poll(ctx) || !read_statement(&reader)) return false;
        while (!words_at_line_end(&reader.words))
            reader.words.at++;
    }
    scene->holds_floats = true;
    return end_object(&reader) &&
           (scene->parts.count > 0 ||
            FAIL(ctx, STATUS_INVALID, "the OBJ file has no faces%s",
                 reader.words.line > 1 ? "" : ", and no line ends; curl needs --data-binary"));
}
