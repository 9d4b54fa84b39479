// Decimal text as doubles, for the millions of numbers in a model's file.
#pragma once

#include <stdint.h>
#include <string.h>

// Reads a number such as "-1.5", "2." or ".5E-3" from the text up to `end`. Returns where it stops,
// or NULL if there is none, or if it is larger than MAX_MAGNITUDE.
const char *decimal_read(const char *text, const char *end, double *value);

#define DIGITS_AT_ONCE 8

// The first byte is the lowest.
static inline uint64_t decimal_word(const char *text) {
    uint64_t word = 0;
    memcpy(&word, text, sizeof word);
    return __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ ? word : __builtin_bswap64(word);
}

// The value of 1 to DIGITS_AT_ONCE digits, summed in pairs, then fours, then eights. That many
// bytes must be readable.
static inline uint64_t decimal_digits(const char *text, size_t count) {
    uint64_t sums = (decimal_word(text) & 0x0f0f0f0f0f0f0f0f) << 8 * (DIGITS_AT_ONCE - count);
    sums = (10 * sums + (sums >> 8)) & 0x00ff00ff00ff00ff;
    sums = (100 * sums + (sums >> 16)) & 0x0000ffff0000ffff;
    return (10000 * sums + (sums >> 32)) & 0xffffffff;
}
