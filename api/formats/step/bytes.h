// Searches text sixteen bytes at a time, in whatever vectors the processor has.
//     size_t length = bytes_before(bytes_at(text) == ',');
#pragma once

#include <stdint.h>
#include <string.h>

// Signed, so that bytes past ASCII compare below the blank.
typedef signed char Bytes __attribute__((vector_size(16)));

static inline Bytes bytes_at(const char *text) {
    Bytes bytes;
    memcpy(&bytes, text, sizeof bytes);
    return bytes;
}

// How many come before the first for which a comparison holds; all of them if it holds for none.
static inline size_t bytes_before(Bytes holds) {
#ifdef __SSE2__
    typedef char Plain __attribute__((vector_size(sizeof holds)));
    return (size_t)__builtin_ctz((unsigned)__builtin_ia32_pmovmskb128((Plain)holds) |
                                 1U << sizeof holds);
#else
    size_t count = 0;
    while (count < sizeof holds && !holds[count])
        count++;
    return count;
#endif
}
