// Meshes a model's file: each part once, however often it is used.
#include "api/export.h"
#include "api/routes/files.h"
#include "api/routes/handlers.h"
#include "geometry/brep/tessellate/tessellate.h"
#include "geometry/mesh/repair.h"

#define DEFAULT_MAX_ANGLE 30 // in degrees; a small hole then still looks round

typedef struct MeshedPart {
    SmoothPart smooth;
    double scale; // the largest of its instances'
    Tessellation result;
    bool is_watertight;
} MeshedPart;

typedef struct FileMesher {
    FileRequest file;
    MeshOptions options;
    bool weld;
    MeshedPart *parts;
} FileMesher;

static bool prepare_part(Context *ctx, void *job, size_t index, bool is_retry) {
    (void)is_retry;
    const FileMesher *mesher = job;
    return smooth_part_create(ctx, &mesher->file.scene.parts.items[index],
                              &mesher->parts[index].smooth);
}

static bool mesh_part(Context *ctx, void *job, size_t index, bool is_retry) {
    const FileMesher *mesher = job;
    ScenePart *part = &mesher->file.scene.parts.items[index];
    MeshedPart *meshed = &mesher->parts[index];
    Mesh *mesh = &part->mesh;
    if (is_retry && !prepare_part(ctx, job, index, true)) return false;
    if (part->faces.count > 0) {
        MeshOptions options = mesher->options;
        options.tolerance /= meshed->scale;
        options.stitch_tolerance = meshed->smooth.stitch_tolerance;
        if (!smooth_faces_tessellate(ctx, &meshed->smooth.faces, &options, &meshed->result))
            return false;
        *mesh = meshed->result.mesh;
    }
    OpenEdges open;
    if (!mesh_open_edges(ctx, mesh, &open)) return false;
    meshed->is_watertight = open.count == 0 && mesh->triangle_count > 0;
    if (meshed->is_watertight && polyhedron_face_outward(mesh))
        for (size_t i = 0; mesh->normals && i < mesh->vertex_count; i++)
            mesh->normals[i] = vec3_scale(mesh->normals[i], -1);
    if (mesher->file.request->format != FORMAT_JSON) mesh->uvs = NULL;
    return !mesher->weld || mesh_weld(ctx, mesh);
}

// Finds each part's scale, and gives the rough box of the whole.
static Box survey_instances(const FileMesher *mesher) {
    const Scene *scene = &mesher->file.scene;
    Box bounds = box_empty();
    for (size_t i = 0; i < scene->nodes.count; i++) {
        const SceneNode *node = &scene->nodes.items[i];
        if (node->part == NO_INDEX) continue;
        MeshedPart *part = &mesher->parts[node->part];
        double scale = vec3_length(node->to_world.x);
        part->scale = greater(part->scale, fabs(scale - 1) <= MODEL_PRECISION ? 1 : scale);
        bounds = box_union(bounds, affine_box(&node->to_world, part->smooth.bounds));
    }
    return bounds;
}

static bool mesh_bounds(Context *ctx, const Scene *scene, Box *bounds) {
    Box *boxes = NEW(ctx, Box, scene->parts.count);
    Affine identity = affine_identity();
    *bounds = box_empty();
    for (size_t i = 0; boxes && i < scene->parts.count; i++)
        boxes[i] = placed_mesh_bounds(&scene->parts.items[i].mesh, &identity);
    for (size_t i = 0; boxes && i < scene->nodes.count && context_poll(ctx); i++) {
        const SceneNode *node = &scene->nodes.items[i];
        if (node->part != NO_INDEX &&
            !box_holds(*bounds, affine_box(&node->to_world, boxes[node->part])))
            *bounds = box_union(
                *bounds, placed_mesh_bounds(&scene->parts.items[node->part].mesh, &node->to_world));
    }
    return context_ok(ctx);
}

static void write_edges(Writer *writer, const EdgePolylines *edges) {
    begin_list(writer, "edges");
    for (size_t i = 0; i < edges->count; i++)
        write_points(writer, NULL, edges->items[i].points, edges->items[i].count, 3);
    end_container(writer);
}

static bool write_reply(const FileMesher *mesher) {
    Request *request = mesher->file.request;
    const Scene *scene = &mesher->file.scene;
    Writer *writer = request->reply;
    double error_bound = 0, max_gap = 0;
    Box bounds;
    if (!write_scene_fields(&mesher->file) || !mesh_bounds(request->ctx, scene, &bounds))
        return false;
    begin_list(writer, "parts");
    for (size_t i = 0; i < scene->parts.count; i++) {
        const MeshedPart *meshed = &mesher->parts[i];
        begin_part(writer, &scene->parts.items[i]);
        write_part_mesh(writer, &scene->parts.items[i]);
        write_bool(writer, "watertight", meshed->is_watertight);
        if (mesher->options.lists_edges) write_edges(writer, &meshed->result.edges);
        end_container(writer);
        error_bound = greater(error_bound, meshed->scale * meshed->result.error_bound);
        max_gap = greater(max_gap, meshed->scale * greater(meshed->result.max_gap,
                                                           scene->parts.items[i].max_gap));
    }
    end_container(writer);
    write_box(writer, "bounds", bounds, 3);
    write_bound(writer, "error_bound", lesser(error_bound, mesher->options.tolerance));
    write_bound(writer, "max_gap", max_gap);
    write_bool(writer, "watertight", request->summary.open_parts + scene->skipped.count == 0);
    return true;
}

static Summary summarize(const FileMesher *mesher) {
    const Scene *scene = &mesher->file.scene;
    Summary summary = {.parts = scene->parts.count, .skipped = scene->skipped.count};
    for (size_t i = 0; i < scene->nodes.count; i++)
        summary.instances += scene->nodes.items[i].part != NO_INDEX;
    for (size_t i = 0; i < scene->parts.count; i++) {
        summary.triangles += scene->parts.items[i].mesh.triangle_count;
        summary.open_parts += !mesher->parts[i].is_watertight;
    }
    return summary;
}

bool handle_files_mesh(Request *request) {
    Node body = request->body, tolerance = optional(body, "tolerance"),
         angle = optional(body, "max_angle_degrees");
    FileMesher mesher = {.options.tolerance = INFINITY};
    double degrees = DEFAULT_MAX_ANGLE;
    if (!read_positive(tolerance, &mesher.options.tolerance) || !read_positive(angle, &degrees) ||
        !read_between(angle, 0, 180, &degrees) ||
        !read_bool(optional(body, "weld"), &mesher.weld) ||
        !read_bool(optional(body, "edges"), &mesher.options.lists_edges) ||
        !read_file_request(request, mesher.options.tolerance, &mesher.file))
        return false;
    mesher.options.max_angle = degrees * PI / 180;
    mesher.parts = NEW_ZEROED(request->ctx, MeshedPart, mesher.file.scene.parts.count);
    if (!mesher.parts || !for_each_part(&mesher.file, prepare_part, &mesher) ||
        !read_tolerance(tolerance, survey_instances(&mesher), DEFAULT_TOLERANCE,
                        &mesher.options.tolerance) ||
        !for_each_part(&mesher.file, mesh_part, &mesher))
        return false;
    request->summary = summarize(&mesher);
    if (!context_allow_triangles(request->ctx, (double)request->summary.triangles)) return false;
    if (request->format == FORMAT_JSON) return write_reply(&mesher);
    return export_scene(request, &mesher.file.scene, mesher.file.options.unit,
                        mesher.options.tolerance);
}
