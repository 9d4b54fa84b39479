// Where a point or a small volume lies, against a face, a half-space or a solid.
#pragma once

#include <stdbool.h>

typedef enum Side {
    SIDE_OUTSIDE,
    SIDE_INSIDE,
    SIDE_BOUNDARY, // or, for a volume, not known to be either
} Side;

static inline Side side_if_inside(bool is_inside) {
    return is_inside ? SIDE_INSIDE : SIDE_OUTSIDE;
}
