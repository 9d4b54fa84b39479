#include "geometry/mesh/repair.h"

#include <string.h>

#include "geometry/math/box_tree.h"
#include "geometry/mesh/moments.h"

static bool refuse_open(Context *ctx, const OpenEdges *open, const char *noun) {
    const Vec3 *ends = open->ends;
    return FAIL(ctx, STATUS_INVALID,
                "the %s is open, or has faces that disagree on which side is outside: %zu edges "
                "have no partner, such as the one from [%.9g, %.9g, %.9g] to [%.9g, %.9g, %.9g]",
                noun, open->count, ends[0].x, ends[0].y, ends[0].z, ends[1].x, ends[1].y,
                ends[1].z);
}

bool polyhedron_check_closed(Context *ctx, const Mesh *mesh, const char *noun) {
    OpenEdges open;
    return mesh_open_edges(ctx, mesh, &open) && (open.count == 0 || refuse_open(ctx, &open, noun));
}

// Moves each vertex onto the first that agrees with it to rounding.
static bool snap_vertices(Context *ctx, Mesh *mesh) {
    Box *boxes = NEW(ctx, Box, mesh->vertex_count), all = box_empty();
    BoxTree tree;
    if (!boxes) return false;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        boxes[i] = (Box){mesh->positions[i], mesh->positions[i]};
        all = box_union(all, boxes[i]);
    }
    if (!box_tree_build(ctx, boxes, mesh->vertex_count, &tree)) return false;
    for (uint32_t i = 0; i < mesh->vertex_count; i++) {
        Box near = box_inflate(boxes[i], precision_at(box_magnitude(all)));
        uint32_t first = i;
        for (uint32_t cursor = 0, other = 0; box_tree_next(&tree, near, &cursor, &other);)
            first = other < first ? other : first;
        mesh->positions[i] = mesh->positions[first];
        if (!context_poll(ctx)) return false;
    }
    return true;
}

static bool weld_closed(Context *ctx, Mesh *mesh) {
    OpenEdges open;
    if (!mesh_weld(ctx, mesh) || !mesh_open_edges(ctx, mesh, &open)) return false;
    if (open.count == 0) return true;
    Context scratch = context_scratch(ctx);
    bool ok = snap_vertices(&scratch, mesh);
    context_release(&scratch);
    return ok && mesh_weld(ctx, mesh) && polyhedron_check_closed(ctx, mesh, "mesh");
}

static void drop_collapsed_triangles(Mesh *mesh) {
    size_t kept = 0;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corners = mesh->indices + 3 * i;
        if (corners[0] != corners[1] && corners[1] != corners[2] && corners[2] != corners[0])
            memmove(mesh->indices + 3 * kept++, corners, 3 * sizeof *corners);
    }
    mesh->triangle_count = kept;
}

static bool drop_unused_vertices(Context *ctx, Mesh *mesh) {
    uint32_t *renamed = NEW_ZEROED(ctx, uint32_t, mesh->vertex_count), kept = 0;
    if (!renamed) return false;
    for (size_t i = 0; i < 3 * mesh->triangle_count; i++)
        renamed[mesh->indices[i]] = NO_INDEX;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        if (renamed[i] != NO_INDEX) continue;
        mesh->positions[kept] = mesh->positions[i];
        renamed[i] = kept++;
    }
    for (size_t i = 0; i < 3 * mesh->triangle_count; i++)
        mesh->indices[i] = renamed[mesh->indices[i]];
    mesh->vertex_count = kept;
    return true;
}

bool polyhedron_face_outward(Mesh *mesh) {
    bool is_inward = mesh_moments(mesh).volume < 0;
    for (size_t i = 0; is_inward && i < 3 * mesh->triangle_count; i += 3) {
        uint32_t first = mesh->indices[i];
        mesh->indices[i] = mesh->indices[i + 1];
        mesh->indices[i + 1] = first;
    }
    return is_inward;
}

bool polyhedron_close(Context *ctx, Mesh *mesh) {
    if (!weld_closed(ctx, mesh)) return false;
    drop_collapsed_triangles(mesh);
    if (!drop_unused_vertices(ctx, mesh)) return false;
    polyhedron_face_outward(mesh);
    return true;
}
