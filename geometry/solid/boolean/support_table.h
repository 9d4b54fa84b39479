// Each surface of a solid's boundary once, however many leaves have a part in it.
#pragma once

#include "geometry/solid/boolean/mend.h"

// Faces that adjoin, that look the same way, and whose planes, quadrics or tori agree within the
// snap distance have one entry. Any other face has its own.
typedef struct SupportTable {
    ARRAY(const SupportSurface *) surfaces; // in the order of their first triangles
    uint32_t *of_triangle;
} SupportTable;

MUST_CHECK bool support_table_create(Context *ctx, const Model *model, const BoundaryMesh *boundary,
                                     SupportTable *table);

// Whether a half-edge has another surface across it. The two may cross there, or be tangent.
static inline bool is_border(const SupportTable *table, const BoundaryMesh *boundary,
                             uint32_t edge) {
    return table->of_triangle[edge / 3] != table->of_triangle[boundary->twins[edge] / 3];
}
