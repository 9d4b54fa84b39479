#include "geometry/base/array.h"

#include <stdlib.h>
#include <string.h>

bool array_grow(Context *ctx, void *items_field, size_t *capacity, size_t needed,
                size_t item_size) {
    void *items = NULL;
    memcpy(&items, items_field, sizeof items);
    size_t grown = size_max(size_max(needed, 8), 2 * *capacity);
    items = context_grow(ctx, items, *capacity, grown, item_size);
    if (!items) return false;
    memcpy(items_field, &items, sizeof items);
    *capacity = grown;
    return true;
}

static int by_value(const void *a, const void *b) {
    return compare_numbers(*(const double *)a, *(const double *)b);
}

void sort_numbers(double *numbers, size_t count) {
    if (count > 1) qsort(numbers, count, sizeof *numbers, by_value);
}
