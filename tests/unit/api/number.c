#include "api/text/number.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/text/moderate.h"
#include "geometry/base/random.h"
#include "tests/support/check.h"

static const char *formatted(double value, int precision) {
    static char text[NUMBER_ROOM];
    *number_format(text, value, precision) = '\0';
    return text;
}

static int significant_digits(const char *text) {
    int count = 0, zeros = 0;
    for (; *text && *text != 'e'; text++) {
        if (*text == '0' && count) zeros++;
        if (*text < '1' || *text > '9') continue;
        count += zeros + 1;
        zeros = 0;
    }
    return count;
}

static void expect_round_trip(double value) {
    const char *text = formatted(value, SHORTEST);
    expect(strtod(text, NULL) == value && strlen(text) < NUMBER_LENGTH, "%a gave %s", value, text);
}

static void expect_shortest(double value) {
    char shorter[40];
    int digits = significant_digits(formatted(value, SHORTEST));
    expect_round_trip(value);
    if (digits == 1) return;
    snprintf(shorter, sizeof shorter, "%.*e", digits - 2, value);
    expect(strtod(shorter, NULL) != value, "%s can be %s", formatted(value, SHORTEST), shorter);
}

static double random_double(Random *random) {
    uint64_t bits = random_bits(random);
    double value = 0;
    memcpy(&value, &bits, sizeof value);
    return isfinite(value) ? value : 1;
}

TEST(millions_of_doubles_read_back) {
    Random random = {1};
    for (int i = 0; i < 1500000; i++) {
        expect_round_trip(random_double(&random));
        expect_round_trip(random_between(&random, -1000, 1000));
    }
}

TEST(no_shorter_text_would_do) {
    Random random = {2};
    for (int i = 0; i < 100000; i++) {
        expect_shortest(random_double(&random));
        expect_shortest((double)(1 + random_below(&random, 1000000)) / 1000);
    }
    for (int exponent = -1074; exponent < 1024; exponent++) {
        expect_shortest(ldexp(1, exponent));
        expect_shortest(nextafter(ldexp(1, exponent), INFINITY));
    }
    for (int multiple = 1; multiple < 100; multiple++)
        expect_shortest(multiple * DBL_TRUE_MIN);
}

static void expect_plain_text(NumberBlock *block) {
    char plain[(BLOCK_LENGTH + 2) * NUMBER_ROOM], text[sizeof plain];
    *block_format(PATH_PLAIN, plain, block) = '\0';
    for (VectorPath path = PATH_PORTABLE; path <= fastest_path(); path++) {
        *block_format(path, text, block) = '\0';
        assert_string_equal(text, plain);
    }
}

// Doubles of few bits, and short decimals, are the ones that can lie halfway between two decimals.
static double awkward_double(Random *random) {
    int exponent = (int)random_below(random, 53) - 24;
    double value = ldexp(random_between(random, 1, 2), exponent);
    double unit = ldexp(1, exponent - (int)random_below(random, 53));
    double decade = pow(10, (double)random_below(random, 17));
    const double choices[] = {value, floor(value / unit) * unit, round(value * decade) / decade,
                              pow(10, round(log10(value))), random_double(random)};
    value = choices[random_below(random, COUNT_OF(choices))];
    if (random_below(random, 3) == 0)
        value = nextafter(value, random_below(random, 2) ? 0 : INFINITY);
    return random_below(random, 2) ? value : -value;
}

TEST(every_path_gives_the_general_text) {
    Random random = {4};
    for (int turn = 0; turn < 30000; turn++) {
        NumberBlock block = {1 + random_below(&random, BLOCK_LENGTH),
                             turn % 2 ? SHORTEST : (int)random_below(&random, MAX_PRECISION + 1)};
        for (size_t i = 0; i < block.count; i++) {
            block.values[i] = awkward_double(&random);
            block.separators[i] = (Separator){"],[", (unsigned char)(1 + i % 3)};
        }
        expect_plain_text(&block);
    }
    for (int precision = SHORTEST; precision <= MAX_PRECISION; precision++)
        expect_plain_text(&(NumberBlock){6, precision, {0, -0.0, NAN, -NAN, INFINITY, -DBL_MAX}});
}

TEST(notation_and_precision) {
    static const struct {
        double value;
        int precision;
        const char *text;
    } CASES[] = {
        {-0.0, SHORTEST, "0"},
        {0.1 + 0.2, SHORTEST, "0.30000000000000004"},
        {-1200, SHORTEST, "-1200"},
        {0x1p53, SHORTEST, "9007199254740992"},
        {1e16, SHORTEST, "1e16"},
        {1e23, SHORTEST, "1e23"},
        {1e-6, SHORTEST, "0.000001"},
        {1.5e-7, SHORTEST, "1.5e-7"},
        {5e-324, SHORTEST, "5e-324"},
        {DBL_MAX, SHORTEST, "1.7976931348623157e308"},
        {NAN, SHORTEST, "null"},
        {-INFINITY, 2, "null"},
        {1.259, 2, "1.26"},
        {9.996, 2, "10"},
        {-0.004, 2, "0"},
        {-2.5, 0, "-3"},
        {1e-300, 15, "0"},
        {1e20, 3, "1e20"},
    };
    for (size_t i = 0; i < COUNT_OF(CASES); i++)
        assert_string_equal(formatted(CASES[i].value, CASES[i].precision), CASES[i].text);
}

TEST(indices_match_printf) {
    Random random = {3};
    for (int i = 0; i < 10000; i++) {
        char text[NUMBER_ROOM], wanted[NUMBER_ROOM];
        uint32_t index = (uint32_t)random_bits(&random) >> i % 32;
        *number_format_index(text, index) = '\0';
        snprintf(wanted, sizeof wanted, "%u", index);
        assert_string_equal(text, wanted);
    }
}

TEST(every_group_of_four_digits_is_right) {
    for (size_t group = 1; group < 10000; group++) {
        char text[NUMBER_ROOM], wanted[NUMBER_ROOM];
        *number_format_index(text, 10001 * group) = '\0';
        snprintf(wanted, sizeof wanted, "%zu%04zu", group, group);
        assert_string_equal(text, wanted);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(millions_of_doubles_read_back),
        CASE(no_shorter_text_would_do),
        CASE(every_path_gives_the_general_text),
        CASE(notation_and_precision),
        CASE(indices_match_printf),
        CASE(every_group_of_four_digits_is_right),
    };
    number_format_prepare();
    return cmocka_run_group_tests(tests, NULL, NULL);
}
