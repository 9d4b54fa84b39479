#include "api/text/base64.h"

#include <string.h>

#include "geometry/base/pace.h"

enum {
    DIGIT_COUNT = 64,
    IGNORED,
    INVALID
};

static void list_values(uint8_t values[256]) {
    static const char DIGITS[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    memset(values, INVALID, 256);
    for (size_t i = 0; i < DIGIT_COUNT; i++)
        values[(uint8_t)DIGITS[i]] = (uint8_t)i;
    values['-'] = values['+'];
    values['_'] = values['/'];
    values['='] = values[' '] = values['\t'] = values['\r'] = values['\n'] = IGNORED;
}

static Text after_url_start(Text text) {
    if (text.size < strlen("data:") || memcmp(text.bytes, "data:", strlen("data:")) != 0)
        return text;
    const char *comma = memchr(text.bytes, ',', text.size);
    return comma ? text_after(text, (size_t)(comma + 1 - text.bytes)) : text;
}

bool base64_decode(Context *ctx, Text text, Text *bytes) {
    uint8_t values[256];
    list_values(values);
    text = after_url_start(text);
    char *start = NEW(ctx, char, text.size / 4 * 3 + 2), *end = start;
    if (!start) return false;
    uint32_t bits = 0, held = 0;
    for (size_t i = 0; i < text.size; i++) {
        uint8_t value = values[(uint8_t)text.bytes[i]];
        if (!context_pace(ctx, i)) return false;
        if (value == INVALID)
            return FAIL(ctx, STATUS_INVALID, "this is not base64: see its character %zu", i + 1);
        if (value == IGNORED) continue;
        bits = bits << 6 | value;
        held += 6;
        if (held < 8) continue;
        held -= 8;
        *end++ = (char)(bits >> held & 0xff);
    }
    *bytes = (Text){start, (size_t)(end - start)};
    return true;
}
