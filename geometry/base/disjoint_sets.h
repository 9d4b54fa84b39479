// Union-find over the indices below a count. Each set is named by its lowest member.
#pragma once

#include "geometry/base/context.h"

typedef struct DisjointSets {
    uint32_t *parents;
} DisjointSets;

MUST_CHECK static inline bool sets_create(Context *ctx, size_t count, DisjointSets *sets) {
    sets->parents = NEW(ctx, uint32_t, count);
    if (!sets->parents) return false;
    for (uint32_t i = 0; i < count; i++)
        sets->parents[i] = i;
    return true;
}

static inline uint32_t sets_find(DisjointSets sets, uint32_t member) {
    while (sets.parents[member] != member)
        member = sets.parents[member] = sets.parents[sets.parents[member]];
    return member;
}

static inline void sets_join(DisjointSets sets, uint32_t a, uint32_t b) {
    a = sets_find(sets, a);
    b = sets_find(sets, b);
    if (a < b)
        sets.parents[b] = a;
    else
        sets.parents[a] = b;
}
