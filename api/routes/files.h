// What the routes that take a model's file share.
#pragma once

#include "api/formats/scene.h"
#include "api/request.h"
#include "geometry/brep/smooth_face.h"

typedef struct FileRequest {
    Request *request;
    SceneOptions options;
    const char *units;
    Scene scene;
} FileRequest;

// `tolerance` is as in SceneOptions.
MUST_CHECK bool read_file_request(Request *request, double tolerance, FileRequest *file);

// Works on the part with this index. A failure's place may start with the index of a face.
typedef bool PartTask(Context *ctx, void *job, size_t index, bool is_retry);

// Runs a task on every part, in parallel. A face at fault is named as the file knows it; or, for a
// partial reply, it is taken out of its part and the task is run again.
MUST_CHECK bool for_each_part(FileRequest *file, PartTask *task, void *job);

// A part's faces, made ready to mesh or measure.
typedef struct SmoothPart {
    SmoothFaceList faces;
    Box bounds; // rough; of the mesh, for a part that is one
    double stitch_tolerance;
} SmoothPart;

MUST_CHECK bool smooth_part_create(Context *ctx, const ScenePart *part, SmoothPart *smooth);

// The box of a mesh's vertices after a map.
Box placed_mesh_bounds(const Mesh *mesh, const Affine *map);

static inline bool box_holds(Box box, Box other) {
    return box_is_empty(other) || (!box_is_empty(box) && box_distance(box, other.min) == 0 &&
                                   box_distance(box, other.max) == 0);
}

// Begins an item of `parts`.
void begin_part(Writer *writer, const ScenePart *part);

// A part's `mesh`, whose groups have their colours.
void write_part_mesh(Writer *writer, const ScenePart *part);

// Writes `units`, `instances` and, for a partial reply, `skipped`.
MUST_CHECK bool write_scene_fields(const FileRequest *file);
