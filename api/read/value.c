// The readers of plain values that node.h declares.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/read/node.h"
#include "api/text/names.h"

bool read_bool(Node node, bool *value) {
    if (is_skipped(node)) return true;
    const char *word = json_is_string(node.json) ? json_string_value(node.json) : "";
    bool yes = json_is_true(node.json) || is_word(text_of("true"), word);
    if (!yes && !json_is_false(node.json) && !is_word(text_of("false"), word))
        return MISMATCH(node, "true or false");
    *value = yes;
    return true;
}

bool read_string(Node node, const char **value) {
    if (is_skipped(node)) return true;
    if (!json_is_string(node.json)) return MISMATCH(node, "a string");
    *value = json_string_value(node.json);
    return true;
}

// Decimal notation only: strtod alone would also take "nan" and "0x10".
static bool read_number_in_string(Node node, double *value) {
    const char *text = json_string_value(node.json);
    char *end = NULL;
    *value = strtod(text, &end);
    bool decimal = text[strspn(text, "0123456789+-.,eE \t\r\n")] == '\0';
    if (decimal && *end == ',' && end[1] >= '0' && end[1] <= '9')
        return REFUSE(node,
                      "\"%.40s\" has a decimal comma or a thousands separator; write a number "
                      "like 1234.5",
                      text);
    return (decimal && end != text && end[strspn(end, " \t\r\n")] == '\0') ||
           MISMATCH(node, "a number");
}

bool read_number(Node node, double *value) {
    if (is_skipped(node)) return true;
    if (json_is_number(node.json))
        *value = json_number_value(node.json);
    else if (!json_is_string(node.json))
        return MISMATCH(node, "a number");
    else if (!read_number_in_string(node, value))
        return false;
    if (fabs(*value) <= MAX_MAGNITUDE) return context_poll(node_context(node));
    return REFUSE(node, "this number is too large; the largest size allowed is %g", MAX_MAGNITUDE);
}

bool read_positive(Node node, double *value) {
    if (is_skipped(node)) return true;
    if (!read_number(node, value)) return false;
    if (*value <= 0) return MISMATCH(node, "a number above 0");
    return *value >= 1 / MAX_MAGNITUDE ||
           REFUSE(node, "this number is too small; the least allowed is %g", 1 / MAX_MAGNITUDE);
}

bool read_between(Node node, double low, double high, double *value) {
    if (is_skipped(node)) return true;
    return read_number(node, value) &&
           ((*value >= low && *value <= high) ||
            REFUSE(node, "expected a number from %.15g to %.15g, not %.15g", low, high, *value));
}

bool read_size(Node node, size_t low, size_t high, size_t *value) {
    double number = 0;
    if (is_skipped(node)) return true;
    if (!read_number(node, &number)) return false;
    if (number == floor(number) && number >= (double)low &&
        (high == SIZE_MAX || number <= (double)high)) {
        *value = (size_t)lesser(number, (double)(SIZE_MAX / 2));
        return true;
    }
    if (high == SIZE_MAX)
        return REFUSE(node, "expected a whole number of at least %zu, not %.15g", low, number);
    return REFUSE(node, "expected a whole number from %zu to %zu, not %.15g", low, high, number);
}

bool read_choice(Node node, const char *words, size_t *position) {
    if (is_skipped(node)) return true;
    Suggestion suggestion = {json_is_string(node.json) ? json_string_value(node.json) : ""};
    const char *rest = words;
    Text word;
    for (size_t i = 0; names_next(&rest, &word); i++) {
        if (!is_word(word, suggestion.given)) continue;
        *position = i;
        return true;
    }
    char expected[sizeof suggestion.all + 8];
    suggestion_offer(&suggestion, words);
    snprintf(expected, sizeof expected, "one of %s", suggestion.all);
    return MISMATCH(node, expected);
}

bool read_length(Node node, const char *noun, size_t low, size_t high, size_t *length) {
    if (is_skipped(node)) return true;
    if (!json_is_array(node.json)) {
        char expected[80];
        snprintf(expected, sizeof expected, "a list of %s", noun);
        return MISMATCH(node, expected);
    }
    *length = json_array_size(node.json);
    if (*length >= low && *length <= high) return true;
    const char *bound = low == high ? "exactly" : *length < low ? "at least" : "at most";
    return REFUSE(node, "the number of %s must be %s %zu, not %zu", noun, bound,
                  *length < low ? low : high, *length);
}

bool read_numbers(Node node, size_t low, size_t high, NumberArray *numbers) {
    size_t count = 0;
    if (is_skipped(node)) return true;
    if (!read_length(node, "numbers", low, high, &count)) return false;
    *numbers = (NumberArray){NEW(node_context(node), double, count), count, count};
    if (!numbers->items) return false;
    for (size_t i = 0; i < count; i++)
        if (!read_number(element(node, i), &numbers->items[i])) return false;
    return true;
}
