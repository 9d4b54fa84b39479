#include "api/read/mesh.h"

#include "geometry/mesh/polygon.h"

// Rows of three, given one list to a row or all in one flat list.
typedef struct Triples {
    Node list;
    bool nested;
    size_t count;
} Triples;

static bool read_triples(Node node, const char *row, Triples *triples) {
    size_t length = 0, three = 0;
    if (!read_length(node, "numbers", 0, UINT32_MAX, &length)) return false;
    bool nested = json_is_array(element(node, 0).json);
    *triples = (Triples){node, nested, nested ? length : length / 3};
    for (size_t i = 0; nested && i < length; i++)
        if (!read_length(element(node, i), "numbers", 3, 3, &three)) return false;
    return nested || length % 3 == 0 ||
           REFUSE(node, "this needs three numbers for each %s, but has %zu", row, length);
}

static Node triple_item(const Triples *triples, size_t index) {
    return triples->nested ? element(element(triples->list, index / 3), index % 3)
                           : element(triples->list, index);
}

static bool read_positions(Node node, Mesh *mesh) {
    Triples rows;
    if (!read_triples(node, "vertex", &rows)) return false;
    mesh->vertex_count = rows.count;
    mesh->positions = NEW(node_context(node), Vec3, rows.count);
    if (!mesh->positions) return false;
    for (size_t i = 0; i < rows.count; i++)
        if (!read_number(triple_item(&rows, 3 * i), &mesh->positions[i].x) ||
            !read_number(triple_item(&rows, 3 * i + 1), &mesh->positions[i].y) ||
            !read_number(triple_item(&rows, 3 * i + 2), &mesh->positions[i].z))
            return false;
    return true;
}

// Without indices, each three positions are a triangle.
static bool read_indices(Node node, Node positions, Mesh *mesh) {
    Triples rows = {.count = mesh->vertex_count / 3};
    if (is_given(node) && !read_triples(node, "triangle", &rows)) return false;
    if (!is_given(node) && mesh->vertex_count % 3 != 0)
        return REFUSE(positions,
                      "without indices, each triangle needs three vertices, but there "
                      "are %zu in all",
                      mesh->vertex_count);
    if (rows.count > 0 && mesh->vertex_count == 0)
        return REFUSE(positions, "there are indices, but no positions for them to name");
    mesh->triangle_count = rows.count;
    mesh->indices = NEW(node_context(node), uint32_t, 3 * rows.count);
    if (!mesh->indices) return false;
    for (size_t i = 0; i < 3 * rows.count; i++) {
        size_t index = i;
        if (is_given(node) && !read_size(triple_item(&rows, i), 0, mesh->vertex_count - 1, &index))
            return false;
        mesh->indices[i] = (uint32_t)index;
    }
    return true;
}

static bool read_polygon(Node node, const Mesh *mesh, IndexArray *loop) {
    size_t count = 0;
    loop->count = 0;
    if (!read_length(node, "indices", 3, UINT32_MAX, &count)) return false;
    for (size_t i = 0; i < count; i++) {
        size_t index = 0;
        if (!read_size(element(node, i), 0, mesh->vertex_count - 1, &index) ||
            !ARRAY_PUSH(node_context(node), loop, (uint32_t)index))
            return false;
    }
    return true;
}

static bool read_polygons(Node node, Node positions, Mesh *mesh) {
    Context *ctx = node_context(node);
    IndexArray loop = {0}, indices = {0};
    size_t count = 0;
    if (!read_length(node, "faces", 0, SIZE_MAX, &count) ||
        !ARRAY_RESERVE(ctx, &indices, 3 * count))
        return false;
    if (count > 0 && mesh->vertex_count == 0)
        return REFUSE(positions, "there are faces, but no positions for them to name");
    for (size_t i = 0; i < count; i++) {
        if (!read_polygon(element(node, i), mesh, &loop)) return false;
        if (!polygon_triangulate(ctx, mesh->positions, loop.items, loop.count, &indices))
            return BLAME(element(node, i));
    }
    mesh->triangle_count = indices.count / 3;
    mesh->indices = indices.items;
    return true;
}

bool read_mesh(Node node, Mesh *mesh) {
    Node positions = required(node, "positions"), faces = optional(node, "faces");
    *mesh = (Mesh){0};
    return check_exclusive(node, "indices faces") && read_positions(positions, mesh) &&
           (is_given(faces) ? read_polygons(faces, positions, mesh)
                            : read_indices(optional(node, "indices"), positions, mesh));
}
