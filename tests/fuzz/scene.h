// What the targets for models' files share. What a reader accepts must be a sound scene.
#pragma once

#include "api/formats/scene.h"
#include "tests/fuzz/fuzz.h"

#define MILLISECONDS 2000

typedef bool SceneReader(Context *ctx, Text bytes, Scene *scene);

static inline void check_part(const ScenePart *part) {
    for (size_t i = 0; i < 3 * part->mesh.triangle_count; i++)
        require(part->mesh.indices[i] < part->mesh.vertex_count, "a triangle has no vertex");
    for (size_t i = 0; i < part->faces.count; i++)
        require(isfinite(box_diagonal(surface_control_box(&part->faces.items[i].surface))),
                "a surface is not finite");
}

static inline int fuzz_scene(SceneReader *read, const uint8_t *data, size_t size) {
    Budget budget = fuzz_budget(MILLISECONDS);
    Failure failure = {0};
    Context ctx = context_create(&budget, &failure);
    Scene scene = {0};
    bool ok = read(&ctx, (Text){(const char *)data, size}, &scene);
    require(ok == context_ok(&ctx), "a failure has no cause, or a success has one: %s",
            failure.detail);
    for (size_t i = 0; ok && i < scene.parts.count; i++)
        check_part(&scene.parts.items[i]);
    for (size_t i = 0; ok && i < scene.nodes.count; i++) {
        SceneNode node = scene.nodes.items[i];
        require(node.parent == NO_INDEX || node.parent < i, "a node comes before its parent");
        require(node.part == NO_INDEX || node.part < scene.parts.count, "a node has no part");
    }
    fuzz_finish(&ctx);
    return 0;
}
