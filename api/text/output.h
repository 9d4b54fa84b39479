// The bytes of a reply, as a chain of chunks in an arena. Nothing is moved once written, so chains
// written in parallel join for free, and no reply needs one large block.
//
// A failure, such as running out of memory, is recorded in the context and makes later writes do
// nothing. Callers check the context once, at the end.
#pragma once

#include "geometry/base/context.h"

typedef struct Chunk {
    struct Chunk *next;
    size_t size, capacity;
    char bytes[];
} Chunk;

typedef struct Output {
    Context *ctx;
    Chunk *first, *last;
} Output;

// Room for at least `size` bytes, or NULL. Follow it with output_commit.
MUST_CHECK char *output_reserve(Output *output, size_t size);

// Keeps what was written into the reserved room, up to `end`.
static inline void output_commit(Output *output, const char *end) {
    output->last->size = (size_t)(end - output->last->bytes);
}

void output_bytes(Output *output, const void *bytes, size_t size);
void output_text(Output *output, const char *text);
void output_printf(Output *output, const char *format, ...) PRINTF_LIKE(2, 3);

// Moves the chunks of `tail`, which must live as long as the output's own, to the output's end.
void output_append(Output *output, const Output *tail);

size_t output_size(const Output *output);

// Copies all the bytes to `room`, and returns their end.
char *output_join(const Output *output, char *room);

// Writes item `index` at `text` and returns its end. It may use NUMBER_ROOM bytes beyond that.
typedef char *ItemFormatter(char *text, const void *items, size_t index);

// Writes `count` items of at most `item_size` bytes each, on every idle worker.
void output_items(Output *output, const void *items, size_t count, size_t item_size,
                  ItemFormatter *format);
