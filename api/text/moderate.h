// The shortest text of a double of moderate size, as nearly all coordinates are. It is the text
// that number.c defines, found with one exact multiplication.
//
// A double is c 2^q. Scale it by the power of ten that brings 2^q, the step to its neighbours, into
// [0.1, 1). For moderate q that scaled step fits a 64-bit fraction exactly, and so c times it gives
// 15 or 16 whole digits and an exact remainder. Any decimal within half a step reads back as this
// double: the nearest whole number if that is so near, or else the nearest tenth.
#pragma once

#include <stdbool.h>

#include "api/text/digits.h"

// Sizes from 2^-19 up to 2^23 are written with no exponent, and at most 7 digits before the point.
#define LEAST_MODERATE (-19)
#define MODERATE_COUNT 42

#define FRACTION_BITS 52
#define EXPONENT_BIAS 1023

typedef struct Scaling {
    uint64_t step; // in units of 2^-64
    int power;     // of ten
} Scaling;

static inline Scaling moderate_scaling(int index) {
    int q = LEAST_MODERATE + index - FRACTION_BITS;
    Wide one = (Wide)1 << -q, scale = 1;
    int power = 0;
    for (; 10 * scale < one; power++)
        scale *= 10;
    return (Scaling){(uint64_t)((scale >> power) << (64 + q + power)), power};
}

// Below MODERATE_COUNT for a moderate double, whatever its sign.
static inline unsigned moderate_index(uint64_t bits) {
    return (unsigned)(bits << 1 >> (FRACTION_BITS + 1)) - (EXPONENT_BIAS + LEAST_MODERATE);
}

typedef struct Figures {
    uint64_t leading; // 16 digits
    uint32_t last;    // the 17th
    int point;        // digits before it
} Figures;

// The choices here are as good as random, so they are made with masks rather than branches.
static inline Figures moderate_figures(uint64_t bits, Scaling scaling) {
    uint64_t top = UINT64_C(1) << FRACTION_BITS;
    Wide scaled = (Wide)((bits & (top - 1)) | top) * scaling.step;
    uint64_t rest = (uint64_t)scaled, reach = rest + scaling.step / 2;
    uint64_t whole = (uint64_t)(scaled >> 64) + (reach < rest);

    // The remainder's lowest bits are zeros, which leaves room to multiply it.
    uint64_t tenths = (rest >> 4) * 10, odd = tenths >> 60 & 1; // a tie goes to the even digit
    uint64_t last =
        (tenths + odd + (UINT64_C(1) << 59) - 1) >> 60 & -(uint64_t)(reach > scaling.step);

    uint64_t is_short = -(uint64_t)(whole < 1000000000000000);
    return (Figures){whole + ((9 * whole + last) & is_short), (uint32_t)(last & ~is_short),
                     16 - scaling.power - (int)(is_short & 1)};
}

static inline char *write_figures(char *text, Figures figures) {
    Spread spread = spread_digits((uint32_t)(figures.leading / TEN_TO_THE_EIGHTH),
                                  (uint32_t)(figures.leading % TEN_TO_THE_EIGHTH));
    uint64_t front = spread[0], back = spread[1];
    int count = back ? 8 + significant_digits(back) : significant_digits(front);
    count += (17 - count) & -(figures.last != 0);

    if (figures.point > 0) {
        store_digits(text, front);
        store_digits(text + figures.point + 1, front >> 8 * figures.point);
        text[figures.point] = '.';
        text++;
        if (count <= figures.point) return text + figures.point - 1;
    } else {
        store_digits(text, 0);
        text[1] = '.';
        text += 2 - figures.point;
        store_digits(text, front);
    }
    store_digits(text + 8, back);
    text[16] = (char)('0' + figures.last);
    return text + count;
}
