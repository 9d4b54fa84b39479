// Growable arrays in a context's arena. A zeroed one is empty, and each must always grow in the
// same context. The macros evaluate `array` more than once.
#pragma once

#include "geometry/base/context.h"

#define ARRAY(Type)                                                                                \
    struct {                                                                                       \
        Type *items; /* NOLINT(bugprone-macro-parentheses): a type */                              \
        size_t count, capacity;                                                                    \
    }

typedef ARRAY(double) NumberArray;
typedef ARRAY(uint32_t) IndexArray;

// Stands for a missing item wherever items are numbered by uint32_t.
#define NO_INDEX UINT32_MAX

// Makes room for `extra` more items; false if it cannot.
#define ARRAY_RESERVE(ctx, array, extra)                                                           \
    (((array)->items && (array)->count + (extra) <= (array)->capacity) ||                          \
     (array_grow(ctx, &(array)->items, &(array)->capacity, (array)->count + (extra),               \
                 sizeof *(array)->items) && /* NOLINT(bugprone-sizeof-expression) */               \
      (array)->items))

// Appends a value, which must not read the array's count; false if it cannot.
#define ARRAY_PUSH(ctx, array, ...)                                                                \
    (ARRAY_RESERVE(ctx, array, 1) && ((array)->items[(array)->count++] = (__VA_ARGS__), true))

#define ARRAY_LAST(array) ((array)->items[(array)->count - 1])
#define ARRAY_POP(array) ((array)->items[--(array)->count])

// Reverses `count` items in place.
#define REVERSE(items, count)                                                                      \
    do {                                                                                           \
        for (size_t low_ = 0, end_ = (count); low_ + 1 < end_; low_++, end_--) {                   \
            __typeof__(*(items)) swapped_ = (items)[low_];                                         \
            (items)[low_] = (items)[end_ - 1];                                                     \
            (items)[end_ - 1] = swapped_;                                                          \
        }                                                                                          \
    } while (0)

// `items_field` is the address of an array's `items`.
MUST_CHECK bool array_grow(Context *ctx, void *items_field, size_t *capacity, size_t needed,
                           size_t item_size);

// Sorts in ascending order.
void sort_numbers(double *numbers, size_t count);
