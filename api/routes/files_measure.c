// Measures a model's file: each part once on its exact surfaces, and the whole from its instances.
#include "api/routes/files.h"
#include "api/routes/handlers.h"
#include "geometry/brep/bounds.h"
#include "geometry/brep/measure.h"
#include "geometry/brep/stitch/stitch.h"
#include "geometry/mesh/inertia.h"
#include "geometry/mesh/moments.h"
#include "geometry/mesh/repair.h"

typedef struct Measures {
    FaceMeasures of;
    Box bounds;
    bool is_closed;
} Measures;

typedef struct FileMeasurer {
    FileRequest file;
    Measures *parts;
} FileMeasurer;

// A mesh that is open may only be untidy, and encloses what it does once it is mended.
static bool close_mesh(Context *ctx, Mesh *mesh, bool *is_closed) {
    OpenEdges open;
    if (!mesh_open_edges(ctx, mesh, &open)) return false;
    *is_closed = open.count == 0 || polyhedron_mend(ctx, 0, mesh);
    if (ctx->failure->status == STATUS_INVALID) failure_clear(ctx->failure);
    if (*is_closed) polyhedron_face_outward(mesh);
    return context_ok(ctx);
}

static bool measure_mesh(Context *ctx, const Mesh *mesh, Measures *measures) {
    MeshMoments moments = mesh_moments(mesh);
    *measures = (Measures){{moments.area}, moments.bounds};
    Mesh solid = {mesh->vertex_count, mesh->triangle_count,
                  .positions = NEW_COPY(ctx, Vec3, mesh->positions, mesh->vertex_count),
                  .indices = NEW_COPY(ctx, uint32_t, mesh->indices, 3 * mesh->triangle_count)};
    if (!context_ok(ctx) ||
        (mesh->triangle_count > 0 && !close_mesh(ctx, &solid, &measures->is_closed)))
        return false;
    if (!measures->is_closed) return true;
    moments = mesh_moments(&solid);
    measures->of.volume = moments.volume;
    measures->of.centroid = moments.centroid;
    mesh_inertia(&solid, moments.centroid, measures->of.inertia);
    return true;
}

static bool measure_part(Context *ctx, void *job, size_t index, bool is_retry) {
    (void)is_retry;
    const FileMeasurer *measurer = job;
    const ScenePart *part = &measurer->file.scene.parts.items[index];
    Measures *measures = &measurer->parts[index];
    SCRATCH(scratch, ctx);
    SmoothPart smooth;
    if (part->faces.count == 0) return measure_mesh(&scratch, &part->mesh, measures);
    if (!smooth_part_create(&scratch, part, &smooth) ||
        !smooth_faces_measure(ctx, &smooth.faces, &measures->of) ||
        !smooth_faces_bounds(&scratch, &smooth.faces, &measures->bounds) ||
        !smooth_faces_are_closed(&scratch, &smooth.faces, smooth.stitch_tolerance,
                                 &measures->is_closed))
        return false;
    // A solid whose faces all look inward is still that solid.
    for (size_t i = 0; i < 3; i++)
        measures->of.inertia[i] =
            vec3_scale(measures->of.inertia[i], copysign(1, measures->of.volume));
    measures->of.volume = fabs(measures->of.volume);
    return true;
}

static bool keeps_axes(const Affine *map) {
    Vec3 axes[] = {map->x, map->y, map->z};
    for (size_t i = 0; i < 3; i++)
        if (fabs(axes[i].x) + fabs(axes[i].y) + fabs(axes[i].z) >
            (1 + MODEL_PRECISION) * vec3_magnitude(axes[i]))
            return false;
    return true;
}

// Widens the box by those of the part's faces that may reach past it.
static bool include_turned(Context *ctx, const ScenePart *part, const Affine *map, Box *bounds) {
    SCRATCH(scratch, ctx);
    ARRAY(Face) faces = {0};
    for (size_t i = 0; i < part->faces.count; i++) {
        Face face = part->faces.items[i];
        if (box_holds(*bounds, affine_box(map, surface_control_box(&face.surface)))) continue;
        face.widest_gap *= vec3_length(map->x);
        if (!surface_transform(&scratch, &part->faces.items[i].surface, map, &face.surface) ||
            !ARRAY_PUSH(&scratch, &faces, face))
            return false;
    }
    SmoothFaceList smooth;
    Box box = placed_mesh_bounds(&part->mesh, map);
    if (faces.count > 0 &&
        !(smooth_faces_create(&scratch, &(FaceList){faces.count, faces.items}, &smooth) &&
          smooth_faces_bounds(&scratch, &smooth, &box))) {
        failure_forget_place(ctx->failure);
        return false;
    }
    *bounds = box_union(*bounds, box);
    return true;
}

// Instances that keep the axes go first, since their boxes are free and may hold the others.
static bool find_bounds(Context *ctx, const FileMeasurer *measurer, Box *bounds) {
    const Scene *scene = &measurer->file.scene;
    *bounds = box_empty();
    for (int pass = 0; pass < 2; pass++) {
        for (size_t i = 0; i < scene->nodes.count; i++) {
            const SceneNode *node = &scene->nodes.items[i];
            if (node->part == NO_INDEX) continue;
            Box loose = affine_box(&node->to_world, measurer->parts[node->part].bounds);
            if (keeps_axes(&node->to_world)) *bounds = box_union(*bounds, loose);
            if (!context_poll(ctx) ||
                (pass == 1 && !box_holds(*bounds, loose) &&
                 !include_turned(ctx, &scene->parts.items[node->part], &node->to_world, bounds)))
                return false;
        }
    }
    return true;
}

static bool has_volume(const Measures *measures) {
    return measures->is_closed && measures->of.volume > 0;
}

// Each instance is joined to those before it, by the parallel axis theorem.
static void add_instance(Measures *whole, const Measures *part, const Affine *map) {
    whole->of.area += part->of.area * vec3_dot(map->x, map->x);
    whole->is_closed |= part->is_closed;
    if (!has_volume(part)) return;
    double volume = part->of.volume * fabs(affine_determinant(map)),
           share = volume / (whole->of.volume + volume);
    Vec3 offset = vec3_sub(affine_point(map, part->of.centroid), whole->of.centroid);
    inertia_add_mapped(whole->of.inertia, part->of.inertia, map);
    inertia_add_mass(whole->of.inertia, offset, whole->of.volume * share);
    whole->of.centroid = vec3_add_scaled(whole->of.centroid, offset, share);
    whole->of.volume += volume;
}

static void write_measures(Writer *writer, const Measures *measures) {
    write_number(writer, "area", measures->of.area);
    write_number(writer, "volume", measures->is_closed ? measures->of.volume : (double)NAN);
    if (has_volume(measures)) {
        write_point(writer, "centroid", measures->of.centroid, 3);
        write_points(writer, "inertia", measures->of.inertia, 3, 3);
    } else {
        write_null(writer, "centroid");
        write_null(writer, "inertia");
    }
    write_box(writer, "bounds", measures->bounds, 3);
}

bool handle_files_measure(Request *request) {
    FileMeasurer measurer;
    const Scene *scene = &measurer.file.scene;
    Measures whole = {0};
    if (!read_file_request(request, 0, &measurer.file)) return false;
    measurer.parts = NEW_ZEROED(request->ctx, Measures, scene->parts.count);
    if (!measurer.parts || !for_each_part(&measurer.file, measure_part, &measurer) ||
        !find_bounds(request->ctx, &measurer, &whole.bounds) || !write_scene_fields(&measurer.file))
        return false;
    for (size_t i = 0; i < scene->nodes.count; i++)
        if (scene->nodes.items[i].part != NO_INDEX)
            add_instance(&whole, &measurer.parts[scene->nodes.items[i].part],
                         &scene->nodes.items[i].to_world);
    write_measures(request->reply, &whole);
    begin_list(request->reply, "parts");
    for (size_t i = 0; i < scene->parts.count; i++) {
        const ScenePart *part = &scene->parts.items[i];
        begin_part(request->reply, part);
        write_measures(request->reply, &measurer.parts[i]);
        write_bool(request->reply, "closed", measurer.parts[i].is_closed);
        write_size(request->reply, "face_count", part->faces.count + part->mesh.triangle_count);
        end_container(request->reply);
    }
    end_container(request->reply);
    return true;
}
