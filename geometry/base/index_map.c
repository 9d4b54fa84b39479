// Open addressing with linear probing, at most half full.
#include "geometry/base/index_map.h"

#include "geometry/base/random.h"

static IndexMapSlot *find_slot(const IndexMap *map, uint64_t key) {
    size_t mask = map->capacity - 1, at = hash_bits(key) & mask;
    while (map->slots[at].used && map->slots[at].key != key)
        at = (at + 1) & mask;
    return &map->slots[at];
}

bool index_map_reserve(Context *ctx, IndexMap *map, size_t count) {
    if (2 * count < map->capacity) return true;
    IndexMap grown = {.count = map->count, .capacity = 16};
    while (grown.capacity <= 2 * count)
        grown.capacity *= 2;
    grown.slots = NEW_ZEROED(ctx, IndexMapSlot, grown.capacity);
    if (!grown.slots) return false;
    for (size_t i = 0; i < map->capacity; i++)
        if (map->slots[i].used) *find_slot(&grown, map->slots[i].key) = map->slots[i];
    *map = grown;
    return true;
}

uint32_t *index_map_entry(Context *ctx, IndexMap *map, uint64_t key) {
    if (!context_poll(ctx) || !index_map_reserve(ctx, map, map->count)) return NULL;
    IndexMapSlot *slot = find_slot(map, key);
    if (!slot->used) {
        *slot = (IndexMapSlot){key, NO_INDEX, true};
        map->count++;
    }
    return &slot->value;
}

uint32_t index_map_get(const IndexMap *map, uint64_t key) {
    if (!map->capacity) return NO_INDEX;
    const IndexMapSlot *slot = find_slot(map, key);
    return slot->used ? slot->value : NO_INDEX;
}
