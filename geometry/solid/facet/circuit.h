// A solid's tree as a circuit of threshold gates, whose value is kept up to date as a point moves
// in and out of leaves. Nested operations of one kind share a gate, so a long chain is one step.
#pragma once

#include "geometry/base/array.h"

// A gate is on when its sum reaches its threshold. A leaf's sum is its winding number.
typedef struct Gate {
    uint32_t parent; // NO_INDEX for the root, which is gate 0
    int32_t threshold;
    int32_t weight; // added to the parent's sum while this gate is on
} Gate;

typedef struct Circuit {
    const Gate *gates;
    int32_t *sums; // all 0 for a point outside every leaf
} Circuit;

static inline void circuit_add(Circuit circuit, uint32_t gate, int32_t change) {
    while (change != 0 && gate != NO_INDEX) {
        const Gate *at = &circuit.gates[gate];
        int32_t before = circuit.sums[gate], after = circuit.sums[gate] += change;
        change = ((after >= at->threshold) - (before >= at->threshold)) * at->weight;
        gate = at->parent;
    }
}

// What entering a leaf would add to the solid's value, which is 1 inside and 0 outside.
static inline int32_t circuit_slope(Circuit circuit, uint32_t gate) {
    int32_t change = 1;
    while (change != 0 && gate != NO_INDEX) {
        const Gate *at = &circuit.gates[gate];
        int32_t before = circuit.sums[gate], after = before + change;
        change = ((after >= at->threshold) - (before >= at->threshold)) * at->weight;
        gate = at->parent;
    }
    return change;
}
