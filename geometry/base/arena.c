// A context's memory: small allocations share blocks, and each large one has a block of its own,
// so that it can grow without leaving copies behind. Every block counts against the budget.
#include <stdalign.h>
#include <stdlib.h>
#include <string.h>

#include "geometry/base/context.h"

#ifdef __SANITIZE_ADDRESS__
// A block for every allocation lets AddressSanitizer see each overrun.
#define LARGE_SIZE ((size_t)0) // gets a block of its own, so that it can grow and be freed
#else
#define LARGE_SIZE ((size_t)16 << 10)
#endif

#define FIRST_BLOCK_SIZE ((size_t)4 << 10)  // most requests need no more
#define LAST_BLOCK_SIZE ((size_t)256 << 10) // fewer calls to malloc, against unused room

struct Block {
    Block *next, *previous; // a ring
    size_t size;
    alignas(max_align_t) char bytes[];
};

static bool is_large(size_t size) {
    return size + 1 > LARGE_SIZE;
}

// Saturates far above any limit, where sums of sizes still cannot overflow.
static size_t byte_count(size_t count, size_t item_size) {
    size_t size = 0;
    return __builtin_mul_overflow(count, item_size, &size) ? SIZE_MAX / 256
                                                           : size_min(size, SIZE_MAX / 256);
}

static void refund(Context *ctx, size_t size) {
    atomic_fetch_sub_explicit(&budget_whole(ctx->budget)->bytes, size, memory_order_relaxed);
}

static bool charge(Context *ctx, size_t size) {
    Budget *budget = budget_whole(ctx->budget);
    size_t limit = budget->limits.bytes;
    if (size <= limit) {
        size_t before = atomic_fetch_add_explicit(&budget->bytes, size, memory_order_relaxed);
        if (before + size <= limit) return true;
        refund(ctx, size);
    }
    budget->ran_out = true;
    return FAIL(ctx, STATUS_TOO_MANY_BYTES, "the work needs more than %zu bytes of memory", limit);
}

// Resizes `block`, or makes one from NULL. The caller mends the ring.
static Block *resize_block(Context *ctx, Block *block, size_t size) {
    size_t total = sizeof(Block) + size, before = block ? block->size : 0;
    size_t extra = block ? total - size_min(before, total) : total;
    if (!charge(ctx, extra)) return NULL;
    Block *resized = realloc(block, total);
    if (!resized) {
        refund(ctx, extra);
        failure_record(ctx->failure, STATUS_NO_MEMORY, "the system is out of memory");
        return NULL;
    }
    if (total < before) refund(ctx, before - total);
    resized->size = total;
    return resized;
}

static void splice_ring(Arena *arena, Block *ring) {
    Block *first = arena->blocks;
    arena->blocks = ring;
    if (!first) return;
    Block *last = ring->previous;
    ring->previous = first->previous;
    ring->previous->next = ring;
    last->next = first;
    first->previous = last;
}

static char *add_block(Context *ctx, size_t size) {
    Block *block = resize_block(ctx, NULL, size);
    if (!block) return NULL;
    block->next = block->previous = block;
    splice_ring(&ctx->arena, block);
    return block->bytes;
}

void *context_allocate(Context *ctx, size_t count, size_t item_size) {
    size_t size = byte_count(count, item_size);
    if (is_large(size)) return add_block(ctx, size);

    Arena *arena = &ctx->arena;
    size = (size + alignof(max_align_t) - 1) & ~(alignof(max_align_t) - 1);
    if (size >= arena->free_size) {
        size_t block_size = size_min(2 * arena->block_size, LAST_BLOCK_SIZE);
        block_size = size_max(size_max(block_size, FIRST_BLOCK_SIZE), 2 * size);
        char *bytes = add_block(ctx, block_size);
        if (!bytes) return NULL;
        arena->free = bytes;
        arena->free_size = arena->block_size = block_size;
    }
    char *memory = arena->free;
    arena->free += size;
    arena->free_size -= size;
    return memory;
}

void *context_allocate_zeroed(Context *ctx, size_t count, size_t item_size) {
    void *memory = context_allocate(ctx, count, item_size);
    return memory ? memset(memory, 0, count * item_size) : NULL;
}

void *context_copy(Context *ctx, const void *items, size_t count, size_t item_size) {
    void *memory = context_allocate(ctx, count, item_size);
    return memory && count ? memcpy(memory, items, count * item_size) : memory;
}

static void *resize_large(Context *ctx, void *items, size_t size) {
    Block *block = (Block *)((char *)items - offsetof(Block, bytes));
    bool alone = block->next == block, first = ctx->arena.blocks == block;
    block = resize_block(ctx, block, size);
    if (!block) return NULL;
    if (alone) block->next = block->previous = block;
    block->next->previous = block->previous->next = block;
    if (first) ctx->arena.blocks = block;
    return block->bytes;
}

void *context_grow(Context *ctx, void *items, size_t old_count, size_t new_count,
                   size_t item_size) {
    size_t old_size = old_count * item_size;
    if (items && is_large(old_size))
        return resize_large(ctx, items, byte_count(new_count, item_size));
    void *memory = context_allocate(ctx, new_count, item_size);
    return memory && items ? memcpy(memory, items, old_size) : memory;
}

void *context_shrink(Context *ctx, void *bytes, size_t old_size, size_t new_size) {
    return is_large(old_size) ? resize_large(ctx, bytes, new_size) : bytes;
}

void context_adopt(Context *ctx, Context *other) {
    if (other->arena.blocks) splice_ring(&ctx->arena, other->arena.blocks);
    other->arena = (Arena){0};
}

void context_release(Context *ctx) {
    Block *block = ctx->arena.blocks;
    ctx->arena = (Arena){0};
    if (!block) return;

    size_t total = 0;
    block->previous->next = NULL;
    while (block) {
        Block *next = block->next;
        total += block->size;
        free(block);
        block = next;
    }
    refund(ctx, total);
}
