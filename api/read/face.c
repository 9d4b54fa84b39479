#include "api/read/face.h"

#include <string.h>

#include "api/read/curve.h"
#include "api/read/surface.h"
#include "api/text/names.h"
#include "api/text/number.h"
#include "geometry/base/random.h"
#include "geometry/brep/unroll.h"

// A number's name is its text, so 7 and "7" are one edge.
static Text edge_text(const json_t *value, char *room) {
    if (json_is_string(value)) return text_of(json_string_value(value));
    return (Text){room, (size_t)(number_format(room, json_number_value(value), SHORTEST) - room)};
}

static bool read_edge(Node node, EdgeNames *names, uint32_t *edge) {
    if (is_skipped(node)) return true;
    if (!json_is_number(node.json) && !json_is_string(node.json))
        return MISMATCH(node, "a number or a string that names the edge");
    char room[NUMBER_ROOM], other_room[NUMBER_ROOM];
    Text name = edge_text(node.json, room);
    uint64_t key = 0;
    for (size_t i = 0; i < name.size; i++)
        key = hash_bits(key + (uint8_t)name.bytes[i]);

    // Different names with one hash move on to the next key.
    for (;; key++) {
        uint32_t *index = index_map_entry(node_context(node), &names->indices, key);
        if (!index) return false;
        if (*index == NO_INDEX) {
            *edge = *index = (uint32_t)names->values.count;
            return ARRAY_PUSH(node_context(node), &names->values, node.json);
        }
        *edge = *index;
        Text other = edge_text(names->values.items[*index], other_room);
        if (other.size == name.size && memcmp(other.bytes, name.bytes, name.size) == 0) return true;
    }
}

static bool read_trim(Node node, EdgeNames *names, Trim *trim) {
    trim->edge = NO_INDEX;
    if (!read_trim_curve(node, &trim->curve)) return false;
    if (trim->curve.dimension != 2)
        return REFUSE(node, "a trim is a 2D curve in its surface's parameters, but this is %zuD",
                      trim->curve.dimension);
    return read_edge(optional(node, "edge"), names, &trim->edge);
}

static bool read_loop(Node node, EdgeNames *names, Loop *loop) {
    bool is_list = json_is_array(node.json);
    loop->count = 1;
    if (is_list && !read_length(node, "curves", 1, SIZE_MAX, &loop->count)) return false;
    loop->trims = NEW(node_context(node), Trim, loop->count);
    if (!loop->trims) return false;
    for (size_t i = 0; i < loop->count; i++)
        if (!read_trim(is_list ? element(node, i) : node, names, &loop->trims[i])) return false;
    return true;
}

static bool read_loops(Node node, EdgeNames *names, LoopList *loops) {
    *loops = (LoopList){0};
    if (!read_length(node, "loops", 0, SIZE_MAX, &loops->count)) return false;
    loops->items = NEW(node_context(node), Loop, loops->count);
    if (!loops->items) return false;
    for (size_t i = 0; i < loops->count; i++)
        if (!read_loop(element(node, i), names, &loops->items[i])) return false;
    return true;
}

bool read_face(Node node, EdgeNames *names, Face *face) {
    *face = (Face){0};
    return check_fields(node, "surface loops holes reversed", "primitive source") &&
           read_surface(required(node, "surface"), &face->surface) &&
           read_loops(optional(node, "loops"), names, &face->loops) &&
           read_loops(optional(node, "holes"), names, &face->holes) &&
           read_bool(optional(node, "reversed"), &face->reversed) &&
           (face_unroll(node_context(node), face) || BLAME(node));
}

bool read_faces(Node node, FaceList *faces) {
    EdgeNames names = {0};
    if (!read_length(node, "faces", 1, SIZE_MAX, &faces->count)) return false;
    faces->items = NEW(node_context(node), Face, faces->count);
    if (!faces->items) return false;
    for (size_t i = 0; i < faces->count; i++)
        if (!read_face(element(node, i), &names, &faces->items[i])) return false;
    return true;
}
