// Scale a double by the power of ten that brings the step to its neighbours into (0.1, 1). For a
// moderate double that power is exact, and so is the product as a pair of doubles: 15 or 16 whole
// digits and a remainder. Any decimal within half a step reads back as this double: the nearest
// whole number if that is so near, or else the nearest tenth.
#include "api/text/moderate.h"

#include <pthread.h>

#include "api/text/digits.h"
#include "api/text/number.h"
#include "geometry/math/lanes.h"

// Sizes from 2^-19 up to 2^23 are written with no exponent, and at most 7 digits before the point.
#define LEAST_MODERATE (-19)
#define MODERATE_COUNT 42
#define SCALING_COUNT 64 // so that a mask gives any double some scaling

#define FRACTION_BITS 52
#define EXPONENT_BIAS 1023
#define EXPONENT_MASK ((int64_t)0x7ff << FRACTION_BITS)

// Added to a double below 2^51 in size, it leaves the nearest whole number in the lowest bits.
#define ROUNDER 0x1.8p52

// Where digits stand in a Numeral. Zeros come before the first.
#define FIRST_DIGIT 8
#define TENTHS_DIGIT 24

typedef struct Numeral {
    char digits[32];
} Numeral;

typedef struct Scaling {
    double factor;
    size_t point; // the place in a Numeral of the first digit after it
} Scaling;

static Scaling scalings[SCALING_COUNT];

static void prepare(void) {
    for (int i = 0; i < MODERATE_COUNT; i++) {
        double step = ldexp(DBL_EPSILON, LEAST_MODERATE + i);
        Scaling scaling = {1, TENTHS_DIGIT};
        while (10 * scaling.factor * step < 1)
            scaling = (Scaling){10 * scaling.factor, scaling.point - 1};
        scalings[i] = scaling;
    }
}

// Below MODERATE_COUNT for a moderate double, whatever its sign.
LANEWISE size_t moderate_index(uint64_t bits) {
    return (bits << 1 >> (FRACTION_BITS + 1)) - (EXPONENT_BIAS + LEAST_MODERATE);
}

// Finding the digits

LANEWISE Lanes nearest_whole(Lanes a) {
    return a + ROUNDER - ROUNDER;
}

LANEWISE Lanes keep_bits(Lanes a, int64_t mask) {
    return (Lanes)((LaneMask)a & mask);
}

LANEWISE Lanes magnitude(Lanes a) {
    return keep_bits(a, INT64_MAX);
}

LANEWISE Lanes zero_unless_negative(Lanes test, Lanes a) {
    return (Lanes)((LaneMask)a & (LaneMask)test >> 63);
}

// The double nearest to the rounded decimal has that decimal as its shortest. Where the product is
// too near a tie to show the rounding, the result is 0, which is not moderate.
LANEWISE Lanes round_decimals(Lanes values, double factor) {
    Lanes scaled = values * factor, whole = nearest_whole(scaled);
    Lanes doubt = magnitude(scaled - whole) + magnitude(scaled) * (4 * DBL_EPSILON);
    return (Lanes)((LaneMask)(whole / factor) & (doubt < 0.5));
}

// What rounding took from a product, by Dekker, "A floating-point technique for extending the
// available precision" (1971). A factor has at most 49 bits, so its parts need no rounding.
LANEWISE Lanes product_error(Lanes a, Lanes factor, Lanes product) {
    Lanes a_high = keep_bits(a, -(1 << 27)), a_low = a - a_high;
    Lanes high = keep_bits(factor, -(1 << 27)), low = factor - high;
    return a_high * high - product + a_low * high + a_high * low + a_low * low;
}

// A scaled size is 10^8 front + back + rest.
typedef struct Parts {
    Lanes front, back, rest, half_step;
} Parts;

LANEWISE Parts split_scaled(const double *values) {
    Lanes size = magnitude(lanes_load(values)), factor = {0};
#pragma GCC unroll 4
    for (int lane = 0; lane < LANE_COUNT; lane++)
        factor[lane] = scalings[moderate_index(bits_of(values[lane])) % SCALING_COUNT].factor;
    Lanes scaled = size * factor, error = product_error(size, factor, scaled);
    Lanes front = nearest_whole(scaled * 1e-8), behind = scaled - front * 1e8;
    Lanes back = nearest_whole(behind + error);
    return (Parts){front, back, behind - back + error,
                   keep_bits(size, EXPONENT_MASK) * (DBL_EPSILON / 2) * factor};
}

// Leaves the rest as a digit of tenths. Each part was rounded to the nearest, so the next may be
// negative and have to borrow.
LANEWISE void settle_parts(Parts *parts) {
    Lanes tenths = zero_unless_negative(parts->half_step - magnitude(parts->rest),
                                        nearest_whole(10 * parts->rest));
    Lanes back = parts->back - zero_unless_negative(tenths, lanes_of(1));
    parts->front -= zero_unless_negative(back, lanes_of(1));
    parts->back = back + zero_unless_negative(back, lanes_of(1e8));
    parts->rest = tenths + zero_unless_negative(tenths, lanes_of(10));
}

typedef uint64_t Words __attribute__((vector_size(sizeof(Lanes))));
typedef uint32_t Halves __attribute__((vector_size(sizeof(Lanes))));
typedef uint16_t Quarters __attribute__((vector_size(sizeof(Lanes))));

LANEWISE Words whole_bits(Lanes a) {
    return (Words)(a + ROUNDER) - (Words)lanes_of(ROUNDER);
}

// Each step divides every group of digits, and moves the remainders up beside the quotients.
LANEWISE Words eight_characters(Lanes value) {
    Lanes upper = nearest_whole((value - 4999.5) * 1e-4);
    Halves fours = (Halves)whole_bits(upper + (value - 1e4 * upper) * 0x1p32);
    Quarters pairs =
        (Quarters)((fours << 16) - (Halves)((Quarters)fours / 100) * ((100 << 16) - 1));
    return (Words)((pairs << 8) - (pairs * 103 >> 10) * ((10 << 8) - 1)) + ZERO_DIGITS;
}

LANEWISE void spell_parts(const Parts *parts, Numeral *numerals) {
    Words front = eight_characters(parts->front), back = eight_characters(parts->back);
    Words tenths = whole_bits(parts->rest) + ZERO_DIGITS;
#pragma GCC unroll 4
    for (int lane = 0; lane < LANE_COUNT; lane++) {
        store_word(numerals[lane].digits, ZERO_DIGITS);
        store_word(numerals[lane].digits + FIRST_DIGIT, front[lane]);
        store_word(numerals[lane].digits + FIRST_DIGIT + 8, back[lane]);
        store_word(numerals[lane].digits + TENTHS_DIGIT, tenths[lane]);
    }
}

// Writing them

// The place after the last digit that is not zero.
LANEWISE size_t significant_end(const Numeral *numeral) {
    size_t start = TENTHS_DIGIT + 1;
    uint64_t spread = 0;
    do
        spread = load_word(numeral->digits + (start -= 8)) ^ ZERO_DIGITS;
    while (spread == 0);
    return start + significant_digits(spread);
}

// Lengths are as good as random, so the most is always copied, and then partly overwritten.
LANEWISE char *write_numeral(char *text, const Numeral *numeral, size_t point) {
    const char *digits = (const char *)numeral;
    size_t first = size_min(FIRST_DIGIT + (digits[FIRST_DIGIT] == '0'), point - 1);
    size_t end = significant_end(numeral);
    memcpy(text, digits + first, 8);
    text += point - first;
    *text = '.';
    memcpy(text + 1, digits + point, 24);
    return end > point ? text + 1 + (end - point) : text;
}

LANEWISE char *write_separator(char *text, const Separator *separator) {
    memcpy(text, separator, sizeof *separator);
    return text + separator->size;
}

LANEWISE char *write_numerals(char *text, const NumberBlock *block, const double *rounded,
                              const Numeral *numerals) {
    for (size_t i = 0, count = block->count; i < count; i++) {
        uint64_t bits = bits_of(rounded[i]);
        size_t index = moderate_index(bits);
        *text = '-';
        if (__builtin_expect(index < MODERATE_COUNT, true))
            text = write_numeral(text + (bits >> 63), numerals + i, scalings[index].point);
        else
            text = number_format(text, block->values[i], block->precision);
        text = write_separator(text, block->separators + i);
    }
    return text;
}

// Short passes leave the processor more to overlap than one long one would.
LANEWISE char *format_in_lanes(char *text, const NumberBlock *block) {
    size_t count = block->count;
    const double *values = block->values;
    double rounded[BLOCK_LENGTH];
    if (block->precision != SHORTEST) {
        double factor = pow(10, block->precision);
        for (size_t i = 0; i < count; i += LANE_COUNT)
            *(Lanes *)(rounded + i) = round_decimals(lanes_load(values + i), factor);
        values = rounded;
    }
    Parts parts[BLOCK_LENGTH / LANE_COUNT];
    Numeral numerals[BLOCK_LENGTH + 1]; // the last is read past
    for (size_t i = 0; i * LANE_COUNT < count; i++)
        parts[i] = split_scaled(values + i * LANE_COUNT);
    for (size_t i = 0; i * LANE_COUNT < count; i++)
        settle_parts(parts + i);
    for (size_t i = 0; i * LANE_COUNT < count; i++)
        spell_parts(parts + i, numerals + i * LANE_COUNT);
    return write_numerals(text, block, values, numerals);
}

WITH_AVX2 static char *format_in_avx2(char *text, const NumberBlock *block) {
    return format_in_lanes(text, block);
}

char *block_format(VectorPath path, char *text, NumberBlock *block) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, prepare);
    if (path == PATH_PLAIN) {
        for (size_t i = 0; i < block->count; i++)
            text = write_separator(number_format(text, block->values[i], block->precision),
                                   block->separators + i);
        return text;
    }
    for (size_t i = block->count; i % LANE_COUNT != 0; i++)
        block->values[i] = 0;
    return path == PATH_AVX2 ? format_in_avx2(text, block) : format_in_lanes(text, block);
}
