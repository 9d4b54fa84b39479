// The usual causes: a JavaScript or Python literal, a word processor, a shell that ate the quotes.
#include "api/body/advice.h"

#include <ctype.h>
#include <string.h>

#include "api/text/names.h"

// By how the refused token starts. The first row that fits is taken.
static const struct {
    const char *starts, *advice;
} BY_TOKEN[] = {
    {"\x1f\x8b PK\3\4 (\xb5/\xfd", "the body is compressed; send it plain, or gzipped once"},
    {"`", "remove the Markdown fence around the body"},
    {"// /* #", "JSON has no comments; notes can go in a \"meta\" field"},
    {"' \xe2\x80\x98 \xe2\x80\x9c \xe2\x80\x9d \xe2\x80\x9e", "put text in plain double quotes"},
    {"\xc2\xa0", "this is a no-break space; use an ordinary one"},
    {"\xe2\x88\x92 \xe2\x80\x93", "write a minus sign as a plain -"},
    {"NaN nan -nan Inf inf -Inf -inf", "numbers must be finite"},
    {"True False None TRUE FALSE NULL", "write true, false and null, in lower case"},
    {". -. +", "write numbers like 0.5 and -0.5"},
};

static bool starts_with_any(Text text, const char *starts) {
    for (Text start; names_next(&starts, &start);)
        if (start.size <= text.size && memcmp(text.bytes, start.bytes, start.size) == 0)
            return true;
    return false;
}

// The last character before the fault that is not white space, or 0.
static char character_before(Text text, Text fault) {
    const char *end = fault.bytes;
    while (end > text.bytes && isspace((unsigned char)end[-1]))
        end--;
    return (char)(end > text.bytes ? end[-1] : '\0');
}

const char *syntax_advice(Text text, Text fault, enum json_error_code code) {
    for (size_t i = 0; i < COUNT_OF(BY_TOKEN); i++)
        if (starts_with_any(fault, BY_TOKEN[i].starts)) return BY_TOKEN[i].advice;
    if (code == json_error_invalid_utf8) return "save the body as UTF-8";
    if (code == json_error_null_character) return "remove it";

    char before = character_before(text, fault);
    if (!before) return "send a JSON object; curl needs -d @FILE to send a file";
    if (code == json_error_premature_end_of_input) return "the body is cut short";
    if (code == json_error_end_of_input_expected && starts_with_any(fault, "{"))
        return "send one object, or several through /v1/batch";
    if (before == ',' && starts_with_any(fault, "] }")) return "remove the last comma";
    if (fault.size > 0 && isalpha((unsigned char)fault.bytes[0]))
        return "put names and text in double quotes, and see that the shell keeps them";
    return NULL;
}
