// STL files, each read both as binary and as text.
#include "tests/fuzz/scene.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    return fuzz_scene(read_binary_stl, data, size) | fuzz_scene(read_text_stl, data, size);
}
