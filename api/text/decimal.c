// Clinger's fast path, from "How to read floating point numbers accurately" (1990): digits and a
// power of ten that are both exact give the nearest double in one step. Longer numbers get one
// correction, and the result is within two units in the last place whatever the exponent.
#include "api/text/decimal.h"

#include "geometry/base/scalar.h"

#define EXACT_POWER 22                           // the last power of ten that a double holds
#define FULL_DIGITS UINT64_C(100000000000000000) // one more digit still fits 63 bits
#define LARGEST_EXPONENT 1000                    // past it, all is zero or infinite

static const double POWERS[] = {1e0,  1e1,  1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                1e8,  1e9,  1e10, 1e11, 1e12, 1e13, 1e14, 1e15,
                                1e16, 1e17, 1e18, 1e19, 1e20, 1e21, 1e22};

static bool at_digit(const char *text, const char *end) {
    return text < end && *text >= '0' && *text <= '9';
}

// How many of the next DIGITS_AT_ONCE bytes are digits, before any other.
static size_t count_digits(const char *text) {
    uint64_t values = decimal_word(text) ^ 0x3030303030303030;
    uint64_t others = (values | (values + 0x7676767676767676)) & 0x8080808080808080;
    return others ? (size_t)__builtin_ctzll(others) / 8 : DIGITS_AT_ONCE;
}

// Appends digits to a number for as long as it has room for a whole group of them.
static const char *read_groups(const char *text, const char *end, uint64_t *digits) {
    for (size_t count = DIGITS_AT_ONCE;
         count == DIGITS_AT_ONCE && end - text >= DIGITS_AT_ONCE &&
         *digits < FULL_DIGITS / (uint64_t)POWERS[DIGITS_AT_ONCE - 1];
         text += count) {
        count = count_digits(text);
        if (count > 0)
            *digits = *digits * (uint64_t)(int64_t)POWERS[count] + decimal_digits(text, count);
    }
    return text;
}

static const char *read_sign(const char *text, const char *end, bool *negative) {
    *negative = text < end && *text == '-';
    return text + (*negative || (text < end && *text == '+'));
}

// Fortran writes a D for the E.
static const char *read_exponent(const char *text, const char *end, int64_t *exponent) {
    if (text == end || ((*text | ' ') != 'e' && (*text | ' ') != 'd')) return text;
    bool negative = false;
    const char *at = read_sign(text + 1, end, &negative);
    if (!at_digit(at, end)) return text;
    int64_t value = 0;
    for (; at_digit(at, end); at++)
        if (value < LARGEST_EXPONENT) value = 10 * value + (*at - '0');
    *exponent += negative ? -value : value;
    return at;
}

static double scale(uint64_t digits, int64_t exponent) {
    double value = (double)digits, lost = (double)((int64_t)digits - (int64_t)value);
    if (lost != 0 && exponent < 0 && exponent >= -EXACT_POWER) {
        double power = POWERS[-exponent], quotient = value / power;
        return quotient + (fma(-quotient, power, value) + lost) / power;
    }
    for (; exponent < -EXACT_POWER; exponent += EXACT_POWER)
        value /= POWERS[EXACT_POWER];
    for (; exponent > EXACT_POWER; exponent -= EXACT_POWER)
        value *= POWERS[EXACT_POWER];
    return exponent < 0 ? value / POWERS[-exponent] : value * POWERS[exponent];
}

const char *decimal_read(const char *text, const char *end, double *value) {
    bool negative = false;
    const char *at = read_sign(text, end, &negative);
    if (!at_digit(at, end) && !(at < end && *at == '.' && at_digit(at + 1, end))) return NULL;
    uint64_t digits = 0;
    int64_t exponent = 0;
    for (; at_digit(at, end); at++) {
        if (digits < FULL_DIGITS)
            digits = 10 * digits + (uint64_t)(*at - '0');
        else
            exponent++;
    }
    const char *fraction = at + (at < end && *at == '.');
    at = read_groups(fraction, end, &digits);
    for (exponent -= at - fraction; at_digit(at, end); at++) {
        if (digits >= FULL_DIGITS) continue;
        digits = 10 * digits + (uint64_t)(*at - '0');
        exponent--;
    }
    at = read_exponent(at, end, &exponent);
    double size = scale(digits, exponent);
    *value = negative ? -size : size;
    return size <= MAX_MAGNITUDE ? at : NULL;
}
