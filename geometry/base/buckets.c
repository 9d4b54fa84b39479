// Counting sort.
#include "geometry/base/buckets.h"

#include <stdlib.h>

#include "geometry/base/pace.h"

#define LONGEST_INSERTION_SORT 32 // beyond which qsort's overhead pays

bool buckets_create(Context *ctx, const uint32_t *keys, size_t count, size_t bucket_count,
                    Buckets *buckets) {
    uint32_t *starts = NEW_ZEROED(ctx, uint32_t, bucket_count + 1);
    if (!starts || !context_check_time(ctx)) return false;
    for (size_t i = 0; i < count; i++) {
        if (!context_pace(ctx, i)) return false;
        if (keys[i] != NO_INDEX) starts[keys[i]]++;
    }
    for (size_t key = 0; key < bucket_count; key++)
        starts[key + 1] += starts[key];

    uint32_t *items = NEW(ctx, uint32_t, starts[bucket_count]);
    if (!items || !context_check_time(ctx)) return false;
    for (size_t i = count; i-- > 0;) {
        if (!context_pace(ctx, i)) return false;
        if (keys[i] != NO_INDEX) items[--starts[keys[i]]] = (uint32_t)i;
    }
    *buckets = (Buckets){starts, items};
    return true;
}

static int by_key(const void *first, const void *second) {
    uint64_t a = *(const uint64_t *)first, b = *(const uint64_t *)second;
    return (a > b) - (a < b);
}

void sort_keys(uint64_t *keys, size_t count) {
    if (count > LONGEST_INSERTION_SORT) {
        qsort(keys, count, sizeof *keys, by_key);
        return;
    }
    for (size_t i = 1; i < count; i++) {
        uint64_t key = keys[i];
        size_t at = i;
        for (; at > 0 && keys[at - 1] > key; at--)
            keys[at] = keys[at - 1];
        keys[at] = key;
    }
}
