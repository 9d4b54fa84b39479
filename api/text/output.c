#include "api/text/output.h"

#include <stdio.h>
#include <string.h>

#include "api/text/number.h"
#include "geometry/base/parallel.h"

#define FIRST_CHUNK_SIZE ((size_t)1 << 10)
#define LAST_CHUNK_SIZE ((size_t)64 << 10)

// The most that one task of output_items writes.
#define BATCH_SIZE ((size_t)256 << 10)

void output_append(Output *output, const Output *tail) {
    if (!tail->first) return;
    *(output->last ? &output->last->next : &output->first) = tail->first;
    output->last = tail->last;
}

char *output_reserve(Output *output, size_t size) {
    if (!context_ok(output->ctx) || !context_poll(output->ctx)) return NULL;
    Chunk *last = output->last;
    if (last && size <= last->capacity - last->size) return last->bytes + last->size;

    size_t capacity = last ? size_min(4 * last->capacity, LAST_CHUNK_SIZE) : FIRST_CHUNK_SIZE;
    capacity = size_max(capacity, size);
    Chunk *chunk = context_allocate(output->ctx, 1, sizeof(Chunk) + capacity);
    if (!chunk) return NULL;
    *chunk = (Chunk){.capacity = capacity};
    output_append(output, &(Output){.first = chunk, .last = chunk});
    return chunk->bytes;
}

void output_bytes(Output *output, const void *bytes, size_t size) {
    char *room = size ? output_reserve(output, size) : NULL;
    if (room) output_commit(output, (char *)memcpy(room, bytes, size) + size);
}

void output_text(Output *output, const char *text) {
    output_bytes(output, text, strlen(text));
}

void output_printf(Output *output, const char *format, ...) {
    va_list arguments, again;
    va_start(arguments, format);
    va_copy(again, arguments);
    size_t size = (size_t)vsnprintf(NULL, 0, format, arguments) + 1;
    char *room = output_reserve(output, size);
    if (room) output_commit(output, room + vsnprintf(room, size, format, again));
    va_end(again);
    va_end(arguments);
}

size_t output_size(const Output *output) {
    size_t size = 0;
    for (const Chunk *chunk = output->first; chunk; chunk = chunk->next)
        size += chunk->size;
    return size;
}

char *output_join(const Output *output, char *room) {
    for (const Chunk *chunk = output->first; chunk; chunk = chunk->next)
        room = mempcpy(room, chunk->bytes, chunk->size);
    return room;
}

typedef struct Batches {
    const void *items;
    size_t item_size, batch_length;
    ItemFormatter *format;
    Output *parts;
} Batches;

static void format_items(Output *output, const Batches *batches, size_t begin, size_t end) {
    char *text = output_reserve(output, (end - begin) * batches->item_size + NUMBER_ROOM);
    if (!text) return;
    for (size_t i = begin; i < end; i++)
        text = batches->format(text, batches->items, i);
    output_commit(output, text);
}

static bool format_batch(Context *ctx, void *job, size_t begin, size_t end) {
    const Batches *batches = job;
    Output *part = &batches->parts[begin / batches->batch_length];
    *part = (Output){ctx};
    format_items(part, batches, begin, end);
    if (!context_ok(ctx)) return false;

    // Room was made for the longest items, and a slow client would keep all of it from others.
    Chunk *chunk = part->first;
    chunk =
        context_shrink(ctx, chunk, sizeof *chunk + chunk->capacity, sizeof *chunk + chunk->size);
    if (chunk) chunk->capacity = chunk->size;
    part->first = part->last = chunk;
    return chunk != NULL;
}

void output_items(Output *output, const void *items, size_t count, size_t item_size,
                  ItemFormatter *format) {
    Batches batches = {items, item_size, BATCH_SIZE / item_size + 1, format};
    if (count <= batches.batch_length) {
        format_items(output, &batches, 0, count);
        return;
    }
    size_t part_count = (count + batches.batch_length - 1) / batches.batch_length;
    batches.parts = context_ok(output->ctx) ? NEW(output->ctx, Output, part_count) : NULL;
    if (!batches.parts ||
        !parallel_ranges(output->ctx, count, batches.batch_length, format_batch, &batches))
        return;
    for (size_t i = 0; i < part_count; i++)
        output_append(output, &batches.parts[i]);
}
