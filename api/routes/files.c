// Reading a model's file from a request, and the route that gives its faces as they were read.
#include "api/routes/files.h"

#include <inttypes.h>
#include <stdio.h>
#include <string.h>

#include "api/read/file.h"
#include "api/routes/handlers.h"
#include "api/text/names.h"
#include "api/write/geometry.h"
#include "geometry/base/parallel.h"
#include "geometry/brep/bounds.h"

bool read_file_request(Request *request, double tolerance, FileRequest *file) {
    Node body = request->body;
    Text bytes;
    *file = (FileRequest){request, {.tolerance = tolerance}};
    return read_units(optional(body, "units"), &file->options.unit, &file->units) &&
           read_bool(optional(body, "partial"), &file->options.partial) &&
           read_file_bytes(body, &bytes) &&
           scene_read(request->ctx, bytes, &file->options, &file->scene);
}

typedef struct PartLoop {
    FileRequest *file;
    PartTask *task;
    void *job;
    Omissions *omissions; // of each part
} PartLoop;

static void remove_face(ScenePart *part, size_t index) {
    size_t after = --part->faces.count - index;
    memmove(part->faces.items + index, part->faces.items + index + 1,
            after * sizeof *part->faces.items);
    memmove(part->places + index, part->places + index + 1, after * sizeof *part->places);
    memmove(part->colors + index, part->colors + index + 1, after * sizeof *part->colors);
}

static bool run_on_part(Context *ctx, void *data, size_t index) {
    const PartLoop *loop = data;
    ScenePart *part = &loop->file->scene.parts.items[index];
    for (bool is_retry = false;; is_retry = true) {
        SCRATCH(attempt, ctx);
        if (loop->task(&attempt, loop->job, index, is_retry)) {
            context_adopt(ctx, &attempt);
            return true;
        }
        Status status = ctx->failure->status;
        uint32_t face = face_at_fault(ctx->failure);
        failure_forget_place(ctx->failure);
        if (face >= part->faces.count ||
            (status != STATUS_INVALID && status != STATUS_NOT_CONVERGED))
            return false;
        Omission omission = {part->places[face], part->name,
                             scene_name(ctx, text_of(ctx->failure->detail))};
        if (!omission.reason) return false;
        failure_clear(ctx->failure);
        if (!loop->file->options.partial) return refuse_omission(ctx, status, omission);
        if (!ARRAY_PUSH(ctx, &loop->omissions[index], omission)) return false;
        remove_face(part, face);
    }
}

bool for_each_part(FileRequest *file, PartTask *task, void *job) {
    Context *ctx = file->request->ctx;
    size_t count = file->scene.parts.count;
    PartLoop loop = {file, task, job, NEW_ZEROED(ctx, Omissions, count)};
    if (!loop.omissions || !parallel_for(ctx, count, run_on_part, &loop)) return false;
    for (size_t i = 0; i < count; i++)
        for (size_t k = 0; k < loop.omissions[i].count; k++)
            if (!ARRAY_PUSH(ctx, &file->scene.skipped, loop.omissions[i].items[k])) return false;
    return true;
}

Box placed_mesh_bounds(const Mesh *mesh, const Affine *map) {
    Box bounds = box_empty();
    for (size_t i = 0; i < mesh->vertex_count; i++)
        bounds = box_include(bounds, affine_point(map, mesh->positions[i]));
    return bounds;
}

bool smooth_part_create(Context *ctx, const ScenePart *part, SmoothPart *smooth) {
    Affine identity = affine_identity();
    *smooth = (SmoothPart){.bounds = placed_mesh_bounds(&part->mesh, &identity)};
    if (part->faces.count > 0 && !(smooth_faces_create(ctx, &part->faces, &smooth->faces) &&
                                   smooth_faces_rough_bounds(ctx, &smooth->faces, &smooth->bounds)))
        return false;
    smooth->stitch_tolerance = DEFAULT_STITCH_TOLERANCE * box_diagonal(smooth->bounds);
    return true;
}

// Writing

void begin_part(Writer *writer, const ScenePart *part) {
    begin_object(writer, NULL);
    write_string(writer, "name", part->name);
}

static void write_color(Writer *writer, const Color *color) {
    if (color->is_given) write_exact(writer, "color", (Table){color->rgba, 4, sizeof(double), 1});
}

void write_part_mesh(Writer *writer, const ScenePart *part) {
    begin_object(writer, "mesh");
    write_mesh_arrays(writer, &part->mesh);
    begin_list(writer, "groups");
    for (size_t i = 0; i < part->mesh.group_count; i++) {
        begin_mesh_group(writer, part->mesh.groups[i]);
        write_color(writer, &part->colors[i]);
        end_container(writer);
    }
    end_container(writer);
    end_container(writer);
}

static void write_entity(Writer *writer, const char *key, FilePlace place) {
    char entity[sizeof "#18446744073709551615"];
    snprintf(entity, sizeof entity, "#%" PRIu64, place.entity);
    write_string(writer, key, entity);
}

static void write_path(Writer *writer, const Scene *scene, const SceneNode *node) {
    if (node->parent != NO_INDEX) write_path(writer, scene, &scene->nodes.items[node->parent]);
    write_string(writer, NULL, node->name);
}

static void write_instance(Writer *writer, const Scene *scene, const SceneNode *node) {
    const Affine *map = &node->to_world;
    begin_object(writer, NULL);
    write_size(writer, "part", node->part);
    write_color(writer, &node->color);
    begin_list(writer, "path");
    write_path(writer, scene, node);
    end_container(writer);
    begin_list(writer, "matrix");
    for (int i = 0; i < 3; i++) {
        double row[] = {vec3_at(map->x, i), vec3_at(map->y, i), vec3_at(map->z, i),
                        vec3_at(map->origin, i)};
        write_exact(writer, NULL, (Table){row, COUNT_OF(row), sizeof *row, 1});
    }
    end_container(writer);
    end_container(writer);
}

bool write_scene_fields(const FileRequest *file) {
    const Scene *scene = &file->scene;
    Writer *writer = file->request->reply;
    file->request->summary.skipped = scene->skipped.count;
    if (scene->has_units)
        write_string(writer, "units", file->units);
    else
        write_null(writer, "units");
    begin_list(writer, "instances");
    for (size_t i = 0; i < scene->nodes.count; i++) {
        if (!context_poll(file->request->ctx)) return false;
        if (scene->nodes.items[i].part != NO_INDEX)
            write_instance(writer, scene, &scene->nodes.items[i]);
    }
    end_container(writer);
    if (!file->options.partial) return true;
    begin_list(writer, "skipped");
    for (size_t i = 0; i < scene->skipped.count; i++) {
        Omission omission = scene->skipped.items[i];
        begin_object(writer, NULL);
        write_entity(writer, "entity", omission.place);
        write_size(writer, "line", omission.place.line);
        write_string(writer, "part", omission.part);
        write_string(writer, "reason", omission.reason);
        end_container(writer);
    }
    end_container(writer);
    return true;
}

static void write_face(Writer *writer, const ScenePart *part, size_t index) {
    const Face *face = &part->faces.items[index];
    begin_object(writer, NULL);
    write_entity(writer, "id", part->places[index]);
    write_face_fields(writer, face);
    if (part->colors[index].is_given) {
        begin_object(writer, "meta");
        write_color(writer, &part->colors[index]);
        end_container(writer);
    }
    end_container(writer);
}

bool handle_files_convert(Request *request) {
    FileRequest file;
    Writer *writer = request->reply;
    if (!read_file_request(request, 0, &file) || !write_scene_fields(&file)) return false;
    begin_list(writer, "parts");
    for (size_t i = 0; i < file.scene.parts.count; i++) {
        const ScenePart *part = &file.scene.parts.items[i];
        begin_part(writer, part);
        if (part->faces.count == 0) {
            write_part_mesh(writer, part);
        } else {
            begin_list(writer, "faces");
            for (size_t k = 0; k < part->faces.count && context_poll(request->ctx); k++)
                write_face(writer, part, k);
            end_container(writer);
        }
        end_container(writer);
    }
    end_container(writer);
    return true;
}
