// Decimal digits, eight to a word and one to a byte, with the first in the lowest byte.
#pragma once

#include <stdint.h>
#include <string.h>

#define TEN_TO_THE_EIGHTH 100000000
#define ZERO_DIGITS UINT64_C(0x3030303030303030)

// Sixteen digits: the front eight, and the back eight.
typedef uint64_t Spread __attribute__((vector_size(16)));

// The same bytes, as groups of four digits and of two.
typedef int32_t Fours __attribute__((vector_size(16)));
typedef float RealFours __attribute__((vector_size(16)));
typedef uint16_t Pairs __attribute__((vector_size(16)));

static inline uint64_t bits_of(double value) {
    uint64_t bits = 0;
    memcpy(&bits, &value, sizeof bits);
    return bits;
}

static inline uint64_t split_in_fours(uint32_t value) {
    return ((uint64_t)value << 32) - (value / 10000) * ((UINT64_C(10000) << 32) - 1);
}

// For two values below 10^8. Each step divides every group at once, and moves the remainders up
// beside the quotients. The reciprocals are a little large, and exact for groups of this size.
static inline Spread spread_digits(uint32_t front, uint32_t back) {
    Fours fours = (Fours)(Spread){split_in_fours(front), split_in_fours(back)};
    Fours hundreds =
        __builtin_convertvector(__builtin_convertvector(fours, RealFours) * 0.0100001F, Fours);
    Pairs pairs = (Pairs)(hundreds | (Fours)((Pairs)fours - 100 * (Pairs)hundreds) << 16);
    Pairs tens = pairs * 103 >> 10;
    return (Spread)(tens | (pairs - 10 * tens) << 8);
}

static inline uint64_t in_text_order(uint64_t word) {
    return __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__ ? __builtin_bswap64(word) : word;
}

static inline void store_word(char *text, uint64_t word) {
    word = in_text_order(word);
    memcpy(text, &word, sizeof word);
}

static inline uint64_t load_word(const char *text) {
    uint64_t word = 0;
    memcpy(&word, text, sizeof word);
    return in_text_order(word);
}

static inline void store_digits(char *text, uint64_t spread) {
    store_word(text, spread + ZERO_DIGITS);
}

// How many digits remain without the trailing zeros. They must not all be zero.
static inline size_t significant_digits(uint64_t spread) {
    return 8 - (unsigned)__builtin_ctzll(__builtin_bswap64(spread)) / 8; // quicker than clz on AMD
}
