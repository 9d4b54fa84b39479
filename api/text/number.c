// The shortest decimal comes from Giulietti, "The Schubfach way to render doubles" (2020): scale
// the double's rounding interval by a power of ten, so that it holds at most one multiple of 10
// and at least one integer, and take the shorter.
#include "api/text/number.h"

#include <math.h>
#include <pthread.h>
#include <stdbool.h>

#include "api/text/digits.h"

#define LOWEST_POWER (-292)
#define HIGHEST_POWER 324
#define LIMBS 20 // enough for 10^324, and for 128 good bits of 10^-292
#define DIGITS 17

__extension__ typedef unsigned __int128 Wide;

// The leading 128 bits of each power of ten, rounded up.
static Wide scaled_powers[HIGHEST_POWER - LOWEST_POWER + 1];
static uint64_t powers[20];

static Wide leading_bits(const uint64_t *limbs) {
    int top = LIMBS - 1;
    while (limbs[top] == 0)
        top--;
    int shift = __builtin_clzll(limbs[top]);
    Wide rest = (Wide)limbs[top - 2] << shift;
    Wide bits = ((Wide)limbs[top] << 64 | limbs[top - 1]) << shift | rest >> 64;
    bool inexact = (uint64_t)rest != 0;
    for (int i = 0; i < top - 2; i++)
        inexact = inexact || limbs[i] != 0;
    return bits + inexact;
}

static void compute_powers(void) {
    uint64_t rising[LIMBS] = {[2] = 1}, falling[LIMBS] = {[LIMBS - 1] = 1};
    for (int power = 0; power <= HIGHEST_POWER; power++) {
        scaled_powers[power - LOWEST_POWER] = leading_bits(rising);
        Wide carry = 0;
        for (int i = 0; i < LIMBS; i++, carry >>= 64)
            rising[i] = (uint64_t)(carry += (Wide)rising[i] * 10);
    }
    for (int power = -1; power >= LOWEST_POWER; power--) {
        Wide remainder = 0;
        for (int i = LIMBS - 1; i >= 0; i--, remainder %= 10)
            falling[i] = (uint64_t)((remainder = remainder << 64 | falling[i]) / 10);
        scaled_powers[power - LOWEST_POWER] = leading_bits(falling);
    }
    for (size_t i = 0; i < sizeof powers / sizeof *powers; i++)
        powers[i] = i ? 10 * powers[i - 1] : 1;
}

void number_format_prepare(void) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, compute_powers);
}

// digits x 10^exponent
typedef struct Decimal {
    uint64_t digits;
    int exponent;
} Decimal;

// The product's top 64 bits, made odd if anything was cut off, which keeps comparisons exact.
static uint64_t scale_to_odd(Wide power, uint64_t value) {
    Wide product = (power >> 64) * value + ((Wide)(uint64_t)power * value >> 64);
    return (uint64_t)(product >> 64) | ((uint64_t)product > 1);
}

static Decimal shortest_decimal(uint64_t bits) {
    uint64_t fraction = bits & ((UINT64_C(1) << 52) - 1);
    int biased = (int)(bits >> 52), binary_exponent = (biased ? biased : 1) - 1075;
    uint64_t significand = biased ? fraction | UINT64_C(1) << 52 : fraction;

    // Just above a power of two, the next double down is half as far away as the next one up.
    bool lopsided = fraction == 0 && biased > 1;
    // Fixed-point forms of log10(2), log10(4/3) and log2(10).
    int exponent = (binary_exponent * 1262611 - (lopsided ? 524031 : 0)) >> 22;
    int shift = binary_exponent + ((-exponent * 1741647) >> 19) + 1;

    // In quarters. The interval's ends read back as this double only if its significand is even.
    Wide power = scaled_powers[-exponent - LOWEST_POWER];
    uint64_t odd = significand & 1, value = scale_to_odd(power, 4 * significand << shift);
    uint64_t low = scale_to_odd(power, (4 * significand - 2 + lopsided) << shift) + odd;
    uint64_t high = scale_to_odd(power, (4 * significand + 2) << shift) - odd;

    uint64_t below = value / 4, ten_below = below / 10 * 10;
    bool lower_ten_fits = low <= 4 * ten_below, upper_ten_fits = 4 * ten_below + 40 <= high;
    bool lower_fits = low <= 4 * below, upper_fits = 4 * below + 4 <= high;
    bool upper_is_nearer = value + (below & 1) > 4 * below + 2;
    uint64_t nearest = below + (upper_fits & (!lower_fits | upper_is_nearer));
    uint64_t rounder = ten_below + UINT64_C(10) * upper_ten_fits;
    return (Decimal){lower_ten_fits != upper_ten_fits ? rounder : nearest, exponent};
}

static Decimal round_decimal(Decimal decimal, int precision) {
    int dropped = -precision - decimal.exponent;
    if (dropped <= 0) return decimal;
    if (dropped > DIGITS) return (Decimal){0};
    return (Decimal){(decimal.digits + powers[dropped] / 2) / powers[dropped], -precision};
}

// Writes all 17 digits, and returns how many remain without the trailing zeros.
static size_t write_digits(char *text, uint64_t digits) {
    uint64_t leading = digits / TEN_TO_THE_EIGHTH;
    Spread spread = spread_digits((uint32_t)(leading % TEN_TO_THE_EIGHTH),
                                  (uint32_t)(digits % TEN_TO_THE_EIGHTH));
    uint64_t middle = spread[0], last = spread[1];
    text[0] = (char)('0' + leading / TEN_TO_THE_EIGHTH);
    store_digits(text + 1, middle);
    store_digits(text + 9, last);
    return last ? 9 + significant_digits(last) : middle ? 1 + significant_digits(middle) : 1;
}

static char *write_exponent(char *text, int exponent) {
    *text++ = 'e';
    if (exponent < 0) *text++ = '-';
    int size = exponent < 0 ? -exponent : exponent;
    if (size >= 100) *text++ = (char)('0' + size / 100);
    if (size >= 10) *text++ = (char)('0' + size / 10 % 10);
    *text++ = (char)('0' + size % 10);
    return text;
}

// Plain notation from 1e-6 up to 1e16. Past that, padding with zeros would name another integer.
static char *write_decimal(char *text, Decimal decimal) {
    int length = (64 - __builtin_clzll(decimal.digits)) * 1233 >> 12; // 1233 / 4096 is log10(2)
    length += decimal.digits >= powers[length];
    uint64_t digits = decimal.digits * powers[DIGITS - length];
    int point = length + decimal.exponent; // digits before it

    if (point <= 0 && point > -6) {
        memset(text, '0', 8);
        text[1] = '.';
        text += 2 - point;
        return text + write_digits(text, digits);
    }
    bool plain = point > 0 && point < DIGITS;
    int whole = plain ? point : 1, count = (int)write_digits(text + 1, digits);
    for (int i = 0; i < whole; i++)
        text[i] = text[i + 1];
    text[whole] = '.';
    text += count > whole ? count + 1 : whole;
    return plain ? text : write_exponent(text, point - 1);
}

char *number_format(char *text, double value, int precision) {
    if (!isfinite(value)) return stpcpy(text, "null");
    uint64_t bits = bits_of(value);
    Decimal decimal = value == 0 ? (Decimal){0} : shortest_decimal(bits & INT64_MAX);
    if (precision != SHORTEST) decimal = round_decimal(decimal, precision);
    if (decimal.digits == 0) {
        *text = '0';
        return text + 1;
    }
    *text = '-';
    return write_decimal(text + (bits >> 63), decimal);
}

char *number_format_index(char *text, size_t value) {
    if (value == 0 || value >= TEN_TO_THE_EIGHTH)
        return number_format(text, (double)value, SHORTEST);
    uint64_t spread = spread_digits((uint32_t)value, 0)[0];
    int zeros = __builtin_ctzll(spread) / 8;
    store_digits(text, spread >> 8 * zeros);
    return text + 8 - zeros;
}
