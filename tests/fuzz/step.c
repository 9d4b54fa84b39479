// STEP files, read in part so that one bad face does not hide the rest.
#include "api/formats/step/step.h"
#include "tests/fuzz/scene.h"

static bool read_partly(Context *ctx, Text bytes, Scene *scene) {
    return read_step(ctx, bytes, &(SceneOptions){.unit = 1, .partial = true}, scene);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_scene(read_partly, data, size);
}
