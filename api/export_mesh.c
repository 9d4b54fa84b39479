// Meshes and scenes as OBJ, STL and GLB, whose floats must keep the tolerance.
#include <float.h>

#include "api/export.h"
#include "api/formats/binary.h"
#include "api/formats/scene_write.h"
#include "geometry/curve/construct.h"

#define MILLIMETRES_PER_METRE 1000

static Box vertex_bounds(const Mesh *mesh) {
    return points_box(&(PointList){3, mesh->vertex_count, mesh->positions});
}

// The farthest that a vertex moves when it is stored in floats, relative to `origin`.
static double float_rounding(const Mesh *mesh, Vec3 origin) {
    double worst = 0;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        Vec3 offset = vec3_sub(mesh->positions[i], origin);
        Vec3 error = vec3_sub(vec3_as_floats(offset), offset);
        worst = greater(worst, vec3_dot(error, error));
    }
    return sqrt(worst);
}

static bool check_floats_suffice(Request *request, const Mesh *mesh, Vec3 origin,
                                 double tolerance) {
    double rounding = float_rounding(mesh, origin);
    return rounding <= tolerance ||
           FAIL(request->ctx, STATUS_NOT_CONVERGED,
                "this format holds 32-bit floats, which would move a vertex by %.3g, more than the "
                "tolerance of %.3g; ask for %s",
                rounding, tolerance,
                request->format == FORMAT_STL ? "glb or obj, or move the model to the origin"
                                              : "obj or json");
}

// A model that lies farther off than its own size is stored about its centre, if a viewer's
// floats can hold that.
static Vec3 local_origin(Box bounds) {
    double distance = box_magnitude(bounds);
    return distance > 2 * box_diagonal(bounds) && distance <= (double)FLT_MAX ? box_center(bounds)
                                                                              : (Vec3){0};
}

bool export_mesh(Request *request, const Mesh *mesh) {
    Output *output = &request->reply->output;
    if (request->format == FORMAT_OBJ) {
        write_obj(output, mesh, request->reply->precision);
        return context_ok(request->ctx);
    }
    Box bounds = vertex_bounds(mesh);
    Vec3 origin = request->format == FORMAT_GLB ? local_origin(bounds) : (Vec3){0};
    double tolerance = 0;
    if (!read_tolerance(optional(request->body, "tolerance"), bounds, DEFAULT_TOLERANCE,
                        &tolerance) ||
        !check_floats_suffice(request, mesh, origin, tolerance))
        return false;
    if (request->format == FORMAT_GLB)
        write_glb(output, mesh, bounds, origin);
    else
        write_stl(output, mesh);
    return context_ok(request->ctx);
}

// glTF is in metres with y up, where STEP has z up.
static bool export_nodes(Request *request, const Scene *scene, double unit, double tolerance) {
    GlbFrame *frames = NEW(request->ctx, GlbFrame, scene->parts.count);
    if (!frames) return false;
    for (size_t i = 0; i < scene->parts.count; i++) {
        const Mesh *mesh = &scene->parts.items[i].mesh;
        Box bounds = vertex_bounds(mesh);
        frames[i] = (GlbFrame){bounds, local_origin(bounds)};
        if (!check_floats_suffice(request, mesh, frames[i].origin, tolerance)) return false;
    }
    double scale = unit / MILLIMETRES_PER_METRE;
    Affine upright = {{scale, 0, 0}, {0, 0, -scale}, {0, scale, 0}};
    write_glb_scene(&request->reply->output, scene, frames, scene->has_units ? &upright : NULL);
    return context_ok(request->ctx);
}

// `whole` has room for it. A mirrored instance has its triangles turned, to stay outward.
static void append_instance(Mesh *whole, const Mesh *mesh, const Affine *map) {
    bool mirrors = affine_determinant(map) < 0;
    for (size_t i = 0; i < mesh->vertex_count; i++) {
        whole->positions[whole->vertex_count + i] = affine_point(map, mesh->positions[i]);
        if (whole->normals)
            whole->normals[whole->vertex_count + i] =
                vec3_unit(affine_vector(map, mesh->normals[i]));
    }
    for (size_t i = 0; i < 3 * mesh->triangle_count; i++)
        whole->indices[3 * whole->triangle_count + i] =
            (uint32_t)whole->vertex_count + mesh->indices[mirrors ? i + 2 - 2 * (i % 3) : i];
    for (size_t i = 0; i < mesh->group_count; i++) {
        whole->groups[whole->group_count] = mesh->groups[i];
        whole->groups[whole->group_count++].first_triangle += whole->triangle_count;
    }
    whole->vertex_count += mesh->vertex_count;
    whole->triangle_count += mesh->triangle_count;
}

// An empty mesh with room for every instance.
static bool allocate_whole(Context *ctx, const Scene *scene, bool has_normals, Mesh *whole) {
    Mesh total = {0};
    for (size_t i = 0; i < scene->nodes.count; i++) {
        if (scene->nodes.items[i].part == NO_INDEX) continue;
        const Mesh *mesh = &scene->parts.items[scene->nodes.items[i].part].mesh;
        total.vertex_count += mesh->vertex_count;
        total.triangle_count += mesh->triangle_count;
        total.group_count += mesh->group_count;
        has_normals &= mesh->normals != NULL;
    }
    if (!context_allow_triangles(ctx, (double)total.triangle_count)) return false;
    *whole = (Mesh){.positions = NEW(ctx, Vec3, total.vertex_count),
                    .normals = has_normals ? NEW(ctx, Vec3, total.vertex_count) : NULL,
                    .indices = NEW(ctx, uint32_t, 3 * total.triangle_count),
                    .groups = NEW(ctx, MeshGroup, total.group_count)};
    return context_ok(ctx);
}

bool export_scene(Request *request, const Scene *scene, double unit, double tolerance) {
    if (request->format == FORMAT_GLB) return export_nodes(request, scene, unit, tolerance);
    Context *ctx = request->ctx;
    Mesh whole;
    ARRAY(ObjObject) objects = {0};
    if (!allocate_whole(ctx, scene, request->format == FORMAT_OBJ, &whole)) return false;
    for (size_t i = 0; i < scene->nodes.count; i++) {
        const SceneNode *node = &scene->nodes.items[i];
        if (node->part == NO_INDEX) continue;
        if (!context_poll(ctx) ||
            !ARRAY_PUSH(ctx, &objects, (ObjObject){node->name, whole.group_count}))
            return false;
        append_instance(&whole, &scene->parts.items[node->part].mesh, &node->to_world);
    }
    if (request->format == FORMAT_OBJ)
        write_obj_objects(&request->reply->output, &whole, objects.items, objects.count,
                          request->reply->precision);
    else if (check_floats_suffice(request, &whole, (Vec3){0}, tolerance))
        write_stl(&request->reply->output, &whole);
    return context_ok(ctx);
}
