// Decimal digits eight at a time, one to a byte of a word, with the first in the lowest byte.
#pragma once

#include <stdint.h>
#include <string.h>

#define TEN_TO_THE_EIGHTH 100000000

__extension__ typedef unsigned __int128 Wide;

// The digits of a value below 10^8. Each step divides several lanes of the word at once, and moves
// the remainders up beside the quotients.
static inline uint64_t spread_digits(uint64_t value) {
    uint64_t myriads = (uint32_t)value / 10000;
    uint64_t fours = (value << 32) - myriads * ((UINT64_C(10000) << 32) - 1);
    uint64_t hundreds = fours * 10486 >> 20 & 0x7f0000007f;
    uint64_t pairs = (fours << 16) - hundreds * ((100 << 16) - 1);
    uint64_t tens = pairs * 103 >> 10 & 0x000f000f000f000f;
    return (pairs << 8) - tens * ((10 << 8) - 1);
}

static inline void store_digits(char *text, uint64_t spread) {
    if (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__) spread = __builtin_bswap64(spread);
    spread += 0x3030303030303030;
    memcpy(text, &spread, sizeof spread);
}

// How many digits remain without the trailing zeros. They must not all be zero.
static inline int significant_digits(uint64_t spread) {
    return 8 - __builtin_ctzll(__builtin_bswap64(spread)) / 8;
}
