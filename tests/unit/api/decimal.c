// The reader of decimals, against the C library's.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/text/decimal.h"
#include "geometry/base/random.h"
#include "tests/support/check.h"

TEST(decimals_are_exact_when_short_and_within_rounding_otherwise) {
    Random random = {1};
    for (int i = 0; i < 20000; i++) {
        char text[64];
        int digits = i % 24, exponent = (int)random_below(&random, 80) - 40;
        int size = snprintf(text, sizeof text, "%#.*E", digits,
                            random_between(&random, -1, 1) * pow(10, exponent));
        double got = 0, wanted = strtod(text, NULL);
        assert_ptr_equal(decimal_read(text, text + size, &got), text + size);
        expect_near(got, wanted,
                    digits < 15 && abs(exponent) < 4 ? 0 : 2 * DBL_EPSILON * fabs(wanted));
    }
}

TEST(what_is_no_number_or_too_large_is_refused) {
    const char *texts[] = {"", "-", ".", "E5", "nan", "1E51", "1E99999999999999999999"};
    double value = 0;
    for (size_t i = 0; i < COUNT_OF(texts); i++)
        assert_null(decimal_read(texts[i], texts[i] + strlen(texts[i]), &value));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(decimals_are_exact_when_short_and_within_rounding_otherwise),
        CASE(what_is_no_number_or_too_large_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
