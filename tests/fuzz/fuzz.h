// libFuzzer's interface, and what the targets share.
#pragma once

#include <stdio.h>
#include <stdlib.h>

#include "geometry/base/context.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);
int LLVMFuzzerInitialize(const int *argc, char ***argv);
size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t room);
size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed);
size_t LLVMFuzzerCustomCrossOver(const uint8_t *a, size_t a_size, const uint8_t *b, size_t b_size,
                                 uint8_t *child, size_t room, unsigned seed);

// Ends the run with a finding unless the condition holds.
#define require(condition, ...)                                                                    \
    ((condition) ? (void)0 : (fprintf(stderr, __VA_ARGS__), fputc('\n', stderr), abort()))

// Small, so that the time goes to many inputs rather than to large ones.
static inline Budget fuzz_budget(int64_t milliseconds) {
    Limits limits = {.points = 5000, .triangles = 20000, .bytes = 64 << 20, .depth = 100};
    return (Budget){limits, clock_milliseconds() + milliseconds};
}

// Releases the context, and requires that to be the last of its budget's memory.
static inline void fuzz_finish(Context *ctx) {
    context_release(ctx);
    failure_clear(ctx->failure);
    require(ctx->budget->bytes == 0, "memory was left in a scratch context");
}
