// Reads STL, binary or text, as one part. Its normals are ignored: the order of the corners says
// the same, and is more often right.
#include "api/formats/binary.h"
#include "api/formats/scene.h"
#include "api/formats/words.h"
#include "geometry/base/pace.h"

#define TITLE_BYTES 80
#define HEADER_BYTES (TITLE_BYTES + sizeof(uint32_t))
#define FACET_BYTES (4 * VEC3_BYTES + sizeof(uint16_t))

static bool add_triangles(Context *ctx, const char *name, Vec3 *corners, size_t count,
                          Scene *scene) {
    if (count == 0) return FAIL(ctx, STATUS_INVALID, "the STL file has no triangles");
    Mesh mesh;
    scene->holds_floats = true;
    return mesh_from_corners(ctx, (Vec3Array){corners, count}, &mesh) &&
           scene_add_mesh(ctx, scene, name, mesh);
}

static size_t facet_room(Text bytes) {
    return (bytes.size - HEADER_BYTES) / FACET_BYTES;
}

bool is_binary_stl(Text bytes) {
    return bytes.size >= HEADER_BYTES + FACET_BYTES &&
           get_uint32(bytes.bytes + TITLE_BYTES) == facet_room(bytes);
}

static double get_float(const char *bytes) {
    uint32_t bits = get_uint32(bytes);
    float value = 0;
    memcpy(&value, &bits, sizeof value);
    return (double)value;
}

bool read_binary_stl(Context *ctx, Text bytes, Scene *scene) {
    if (bytes.size < HEADER_BYTES)
        return FAIL(ctx, STATUS_INVALID, "the file is cut short, or is not STEP, STL or OBJ");
    size_t count = get_uint32(bytes.bytes + TITLE_BYTES);
    if (count > facet_room(bytes))
        return FAIL(
            ctx, STATUS_INVALID,
            "the file is cut short: as binary STL it counts %zu triangles, but has room for "
            "%zu. If it was sent with curl -d, use --data-binary",
            count, facet_room(bytes));
    // Writers that stream their triangles may leave the count at 0.
    if (count == 0 && (bytes.size - HEADER_BYTES) % FACET_BYTES == 0) count = facet_room(bytes);
    Vec3 *corners = context_allow_triangles(ctx, (double)count) ? NEW(ctx, Vec3, 3 * count) : NULL;
    if (!corners) return false;
    for (size_t i = 0; i < 3 * count; i++) {
        const char *at =
            bytes.bytes + HEADER_BYTES + i / 3 * FACET_BYTES + (1 + i % 3) * VEC3_BYTES;
        corners[i] = (Vec3){get_float(at), get_float(at + 4), get_float(at + 8)};
        if (!isfinite(corners[i].x + corners[i].y + corners[i].z))
            return FAIL(ctx, STATUS_INVALID, "triangle %zu has a corner that is not finite",
                        i / 3 + 1);
        if (!context_pace(ctx, i)) return false;
    }
    return add_triangles(ctx, "", corners, 3 * count, scene);
}

// Keywords are matched by their ends, since `curl -d` runs the lines together.
static bool ends_with(Text word, const char *keyword) {
    return word.size >= strlen(keyword) &&
           word_is(text_after(word, word.size - strlen(keyword)), keyword);
}

static bool holds(Text word, const char *keyword) {
    for (; word.size >= strlen(keyword); word.size--)
        if (ends_with(word, keyword)) return true;
    return false;
}

// A loop of more than three corners is a fan.
static bool read_loop(Words *words, Vec3Array *corners) {
    Context *ctx = words->ctx;
    Vec3 first = {0}, last = {0}, point = {0};
    size_t count = 0;
    for (Words before = *words; words_pass_space(words); before = *words, last = point, count++) {
        if (!word_is(words_next(words), "vertex")) {
            *words = before;
            return count >= 3 || REFUSE_LINE(words, "a facet needs 3 vertices, not %zu", count);
        }
        if (!context_poll(ctx) || !words_read_point(words, &point)) return false;
        if (count == 0) first = point;
        if (count >= 2 && !(ARRAY_PUSH(ctx, corners, first) && ARRAY_PUSH(ctx, corners, last) &&
                            ARRAY_PUSH(ctx, corners, point)))
            return false;
    }
    return true;
}

bool read_text_stl(Context *ctx, Text text, Scene *scene) {
    Words words = {ctx, text.bytes, text.bytes + text.size, 1};
    words_pass_space(&words);
    Words title = words;
    words_next(&title);
    Text name = words_rest(&title);
    Vec3Array corners = {0};
    bool is_ended = false;
    for (Text word = {0}, previous = {0}; words_pass_space(&words); previous = word) {
        word = words_next(&words);
        if (!context_poll(ctx)) return false;
        if (word.size >= strlen("loop") && ends_with(previous, "outer")) {
            words.at = word.bytes + strlen("loop");
            is_ended = false;
            if (!read_loop(&words, &corners)) return false;
        } else if (!is_ended && (word.bytes[0] | ' ') == 'e') {
            is_ended = holds(word, "endsolid") || word_is(word, "end");
        }
    }
    if (!is_ended)
        return FAIL(ctx, STATUS_INVALID, "the file is cut short: it has no \"endsolid\"");
    const char *kept = scene_name(ctx, title.at == title.end ? (Text){""} : name);
    return kept && context_allow_triangles(ctx, (double)corners.count / 3) &&
           add_triangles(ctx, kept, corners.items, corners.count, scene);
}
