// Where a point lies, against a face or a solid.
#pragma once

typedef enum Placement {
    PLACED_INSIDE,
    PLACED_OUTSIDE,
    PLACED_ON_BOUNDARY,
} Placement;
