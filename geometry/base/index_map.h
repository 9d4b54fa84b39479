// A hash table from 64-bit keys to indices. A zeroed one is empty.
#pragma once

#include "geometry/base/array.h"

typedef struct IndexMapSlot {
    uint64_t key;
    uint32_t value;
    bool used;
} IndexMapSlot;

typedef struct IndexMap {
    IndexMapSlot *slots;
    size_t count, capacity;
} IndexMap;

static inline uint64_t index_pair(uint32_t first, uint32_t second) {
    return (uint64_t)first << 32 | second;
}

// Sizes the table for `count` keys, to save regrowing it.
MUST_CHECK bool index_map_reserve(Context *ctx, IndexMap *map, size_t count);

// Where the key's value is kept, until the next call. A new key starts with NO_INDEX.
MUST_CHECK uint32_t *index_map_entry(Context *ctx, IndexMap *map, uint64_t key);

// NO_INDEX for a key that is absent.
uint32_t index_map_get(const IndexMap *map, uint64_t key);
