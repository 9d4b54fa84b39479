#include "geometry/mesh/mesh_solid.h"

#include "geometry/math/predicates.h"
#include "geometry/mesh/polytope.h"
#include "geometry/mesh/triangle.h"
#include "geometry/mesh/winding.h"

static bool build_tree(Context *ctx, MeshSolid *mesh) {
    SCRATCH(scratch, ctx);
    Box *boxes = NEW(&scratch, Box, mesh->mesh.triangle_count);
    for (size_t i = 0; boxes && i < mesh->mesh.triangle_count; i++)
        boxes[i] = triangle_box(mesh->mesh.positions, mesh->mesh.indices + 3 * i);
    return boxes && box_tree_build(ctx, boxes, mesh->mesh.triangle_count, &mesh->tree);
}

bool mesh_solid_over_box(Context *ctx, const Mesh *given, const Affine *map, Box box,
                         MeshSolid *mesh) {
    Mesh placed = {.vertex_count = given->vertex_count,
                   .triangle_count = given->triangle_count,
                   .positions = NEW(ctx, Vec3, given->vertex_count),
                   .indices = NEW(ctx, uint32_t, 3 * given->triangle_count)};
    if (!placed.positions || !placed.indices) return false;
    for (size_t i = 0; i < given->vertex_count; i++)
        placed.positions[i] = affine_point(map, given->positions[i]);
    bool mirrors = affine_determinant(map) < 0;
    box.max.z = INFINITY;
    placed.triangle_count = 0;
    for (size_t i = 0; i < given->triangle_count; i++) {
        uint32_t *corners = &placed.indices[3 * placed.triangle_count];
        for (size_t k = 0; k < 3; k++)
            corners[k] = given->indices[3 * i + (mirrors ? 2 - k : k)];
        placed.triangle_count += box_overlaps(triangle_box(placed.positions, corners), box);
    }
    *mesh = (MeshSolid){.mesh = placed};
    return build_tree(ctx, mesh);
}

bool mesh_solid_from_mesh(Context *ctx, const Mesh *given, const Affine *map, MeshSolid *mesh) {
    return mesh_solid_over_box(ctx, given, map, box_around((Vec3){0}, INFINITY), mesh);
}

// The side of an edge that a point is on, seen from above. A point on its line counts as moved a
// little along x, and far less along y: Edelsbrunner and Muecke, "Simulation of simplicity" (1990).
static int side_of_edge(Vec3 from, Vec3 to, Vec3 point, double *area) {
    *area = orient2d(vec3_xy(from), vec3_xy(to), vec3_xy(point));
    if (*area != 0) return compare_numbers(*area, 0);
    return from.y != to.y ? compare_numbers(from.y, to.y) : compare_numbers(to.x, from.x);
}

typedef struct PointQuery {
    const MeshSolid *mesh;
    Vec3 point;
} PointQuery;

static int crossing_above(const void *data, uint32_t triangle) {
    const PointQuery *query = data;
    Vec3 corners[3], point = query->point;
    mesh_solid_triangle(query->mesh, triangle, corners);
    int sides[3];
    double height = 0;
    for (size_t k = 0; k < 3; k++) {
        double area = 0;
        sides[k] = side_of_edge(corners[(k + 1) % 3], corners[(k + 2) % 3], point, &area);
        if (sides[k] != sides[0]) return 0;
        height += fabs(area) * (corners[k].z - point.z);
    }
    return height > 0 ? sides[0] : 0;
}

int mesh_solid_winding(const MeshSolid *mesh, Vec3 point) {
    return winding_number(&mesh->tree, point, crossing_above, &(PointQuery){mesh, point});
}

bool mesh_solid_next_along(const MeshSolid *mesh, Line line, double reach, uint32_t *cursor,
                           uint32_t *triangle) {
    while (*cursor < mesh->tree.node_count) {
        const BoxNode *node = &mesh->tree.nodes[*cursor];
        bool meets = line_meets_box(line, box_inflate(node->box, reach));
        *cursor = meets ? *cursor + 1 : node->end;
        *triangle = node->item;
        if (meets && node->item != NO_INDEX) return true;
    }
    return false;
}

bool triangle_contact(const Vec3 *corners, Line line, double margin, LineHit *contact) {
    contact->normal = vec3_unit(polygon_area_vector(corners, 3));
    double climb = vec3_dot(contact->normal, line.direction);
    if (fabs(climb) <= COMPOUND_ROUNDING) return false;
    for (size_t k = 0; k < 3; k++) {
        Vec3 across = vec3_cross(vec3_sub(corners[(k + 1) % 3], corners[k]), line.direction);
        double miss = copysign(1, climb) * vec3_dot(across, vec3_sub(line.origin, corners[k]));
        if (miss > margin * vec3_length(across)) return false;
    }
    contact->t = vec3_dot(contact->normal, vec3_sub(corners[0], line.origin)) / climb;
    return true;
}

bool mesh_solid_contacts(Context *ctx, const MeshSolid *mesh, Line line, double margin,
                         LineHitArray *contacts) {
    for (uint32_t cursor = 0, item = 0;
         mesh_solid_next_along(mesh, line, margin, &cursor, &item);) {
        Vec3 corners[3];
        LineHit contact;
        mesh_solid_triangle(mesh, item, corners);
        if (!context_poll(ctx)) return false;
        if (triangle_contact(corners, line, margin, &contact) &&
            !ARRAY_PUSH(ctx, contacts, contact))
            return false;
    }
    return true;
}
