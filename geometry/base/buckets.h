// Groups numbered items by a small key, in linear time.
#pragma once

#include "geometry/base/array.h"

// Bucket k holds items[starts[k]] up to items[starts[k + 1]], in ascending order.
typedef struct Buckets {
    uint32_t *starts, *items;
} Buckets;

// Item i goes into bucket keys[i], which is below `bucket_count`, or into none for NO_INDEX.
MUST_CHECK bool buckets_create(Context *ctx, const uint32_t *keys, size_t count,
                               size_t bucket_count, Buckets *buckets);

static inline uint32_t bucket_size(Buckets buckets, size_t key) {
    return buckets.starts[key + 1] - buckets.starts[key];
}

static inline uint32_t *bucket_items(Buckets buckets, size_t key) {
    return &buckets.items[buckets.starts[key]];
}

// Sorts in ascending order. Quick for the short lists that buckets tend to hold.
void sort_keys(uint64_t *keys, size_t count);
