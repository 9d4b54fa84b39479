// A face is flooded from one triangle, over all that lie on that one's surface. Flat faces start
// from their largest triangles, whose planes are the best known.
#include "geometry/solid/exact/face_map.h"

#include <stdio.h>
#include <string.h>

#include "geometry/base/buckets.h"
#include "geometry/base/pace.h"
#include "geometry/mesh/triangle.h"

#define MOST_NAMED 6 // primitives in one message

static Vec3 center_of(const FaceMap *map, uint32_t triangle) {
    const Mesh *mesh = &map->boundary->mesh;
    return triangle_center(mesh->positions, &mesh->indices[3 * (size_t)triangle]);
}

static double area_of(const FaceMap *map, uint32_t triangle) {
    const Mesh *mesh = &map->boundary->mesh;
    return vec3_length(triangle_cross(mesh->positions, &mesh->indices[3 * (size_t)triangle])) / 2;
}

static bool lies_on(const FaceMap *map, const FaceGeometry *geometry, uint32_t triangle) {
    const Mesh *mesh = &map->boundary->mesh;
    const SupportSurface *support = map->boundary->supports[triangle];
    if (support->face == geometry->support->face) return true;
    if (support_is_plane(support) != support_is_plane(geometry->support)) return false;
    const uint32_t *at = &mesh->indices[3 * (size_t)triangle];
    Vec3 corners[] = {mesh->positions[at[0]], mesh->positions[at[1]], mesh->positions[at[2]]};
    FaceGeometry other = face_geometry_of(map->model, support, center_of(map, triangle));
    return face_geometries_coincide(map->model, geometry, &other, corners, map->distances.snap);
}

bool face_map_coincide(const FaceMap *map, uint32_t first, uint32_t second) {
    return lies_on(map, face_map_geometry(map, first),
                   map->faces.items[map->of_triangle[second]].triangle);
}

bool face_map_is_border(const FaceMap *map, uint32_t half_edge) {
    const BoundaryMesh *boundary = map->boundary;
    uint32_t twin = boundary->twins[half_edge], left = half_edge / 3, right = twin / 3;
    if (map->of_triangle[left] != map->of_triangle[right]) return true;
    if (boundary->supports[left]->face == boundary->supports[right]->face ||
        face_geometry_is_analytic(face_map_geometry(map, left)))
        return false;
    const Mesh *mesh = &boundary->mesh;
    Vec3 middle = vec3_scale(
        vec3_add(mesh->positions[mesh->indices[half_edge]], mesh->positions[mesh->indices[twin]]),
        0.5);
    return vec3_distance(face_map_tangent(map, left, middle).normal,
                         face_map_tangent(map, right, middle).normal) > CREASE_ANGLE;
}

static bool lift_borders(Context *ctx, FaceMap *map, const SupportSurface *support) {
    uint32_t *index = index_map_entry(ctx, &map->shell_indices, (uintptr_t)support->freeform);
    if (!index || *index != NO_INDEX) return index;
    *index = (uint32_t)map->shell_borders.count;
    const SmoothFace *smooth = (const SmoothFace *)support->freeform; // its first field
    ShellBorders borders = {smooth->region.count, NEW(ctx, CurveOnSurface, smooth->region.count)};
    for (size_t i = 0; borders.items && i < borders.count; i++)
        if (!curve_on_surface_create(ctx, smooth, &smooth->region.borders[i], &borders.items[i]))
            return false;
    return borders.items && ARRAY_PUSH(ctx, &map->shell_borders, borders);
}

static bool flood_face(Context *ctx, FaceMap *map, uint32_t seed, uint32_t *pending) {
    const BoundaryMesh *boundary = map->boundary;
    const Mesh *mesh = &boundary->mesh;
    uint32_t index = map->of_triangle[seed] = (uint32_t)map->faces.count;
    MeshFace face = {face_geometry_of(map->model, boundary->supports[seed], center_of(map, seed)),
                     seed, NO_INDEX, box_empty()};
    *pending = seed;
    for (size_t count = 1, done = 0; count > 0; done++) {
        uint32_t triangle = pending[--count];
        const SupportSurface *support = boundary->supports[triangle];
        if (!context_pace(ctx, done) ||
            (support->surface.kind == SURFACE_FREEFORM && !lift_borders(ctx, map, support)))
            return false;
        face.leaf = support->leaf < face.leaf ? support->leaf : face.leaf;
        face.area += area_of(map, triangle);
        for (uint32_t edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
            uint32_t twin = boundary->twins[edge], *other = &map->of_triangle[twin / 3];
            Vec3 corner = mesh->positions[mesh->indices[edge]];
            face.box = box_include(face.box, corner);
            bool is_alike = boundary->supports[twin / 3]->face == support->face;
            if (*other == NO_INDEX && (is_alike || lies_on(map, &face.geometry, twin / 3))) {
                *other = index;
                pending[count++] = twin / 3;
            }
            if (*other != index)
                face.perimeter += vec3_distance(corner, mesh->positions[mesh->indices[twin]]);
        }
    }
    return ARRAY_PUSH(ctx, &map->faces, face);
}

// Falling areas, as floats, are the high halves of the keys.
static uint64_t seed_key(const FaceMap *map, uint32_t triangle) {
    float area = (float)(area_of(map, triangle) / square(box_diagonal(map->model->bounds)));
    uint32_t bits = 0;
    memcpy(&bits, &area, sizeof bits);
    return index_pair(~bits, triangle);
}

bool face_map_fill(Context *ctx, FaceMap *map) {
    SCRATCH(scratch, ctx);
    const BoundaryMesh *boundary = map->boundary;
    size_t count = boundary->mesh.triangle_count;
    uint32_t *pending = NEW(&scratch, uint32_t, count);
    ARRAY(uint64_t) flat = {0};
    map->of_triangle = NEW(ctx, uint32_t, count);
    if (!pending || !map->of_triangle) return false;
    memset(map->of_triangle, 0xff, count * sizeof *map->of_triangle);
    for (uint32_t i = 0; i < count; i++) {
        if (map->of_triangle[i] != NO_INDEX) continue;
        if (!support_is_plane(boundary->supports[i])) {
            if (!flood_face(ctx, map, i, pending)) return false;
        } else if ((i == 0 || boundary->supports[i] != boundary->supports[i - 1]) &&
                   !ARRAY_PUSH(&scratch, &flat, seed_key(map, i))) {
            return false;
        }
    }
    sort_keys(flat.items, flat.count);
    for (size_t i = 0; i < flat.count + count; i++) {
        uint32_t seed = (uint32_t)(i < flat.count ? flat.items[i] : i - flat.count);
        if (map->of_triangle[seed] == NO_INDEX && !flood_face(ctx, map, seed, pending))
            return false;
    }
    return true;
}

bool face_map_refuse(Context *ctx, const FaceMap *map, const uint32_t *triangles, size_t count,
                     Vec3 point, const char *what) {
    uint64_t numbers[MOST_NAMED];
    size_t named = 0;
    for (size_t i = 0; i < count && named < MOST_NAMED; i++) {
        numbers[named] = map->primitives[map->boundary->supports[triangles[i]]->leaf];
        size_t first = 0;
        while (numbers[first] != numbers[named])
            first++;
        named += first == named;
    }
    sort_keys(numbers, named);
    char list[MOST_NAMED * sizeof " and 4294967295"], *end = list;
    for (size_t i = 0; i < named; i++) {
        const char *separator = i + 1 < named ? ", " : " and ";
        end += snprintf(end, sizeof " and 4294967295", "%s%u", i ? separator : "",
                        (unsigned)numbers[i]);
    }
    *end = '\0';
    return FAIL(ctx, STATUS_NOT_CONVERGED,
                "there are no exact faces where %s %s meet, near (%.6g, %.6g, %.6g): %s",
                named > 1 ? "primitives" : "faces of primitive", list, point.x, point.y, point.z,
                what);
}

bool face_map_refuse_gap(Context *ctx, const FaceMap *map, const uint32_t *triangles, size_t count,
                         Vec3 point, double gap) {
    char what[96];
    snprintf(what, sizeof what, "they leave a gap of %.3g, and the tolerance is %.3g", gap,
             map->distances.tolerance);
    return face_map_refuse(ctx, map, triangles, count, point, what);
}
