#include "api/text/unicode.h"

#include <string.h>

#define BYTE_ORDER_MARK 0xfeffU
#define LAST_CODE_POINT 0x10ffffU

static bool is_surrogate(uint32_t code) {
    return code >= 0xd800 && code < 0xe000;
}

static size_t encoded_size(uint32_t code) {
    return code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
}

size_t utf8_character_size(Text text) {
    if (text.size == 0) return 0;
    const uint8_t *bytes = (const uint8_t *)text.bytes;
    if (bytes[0] < 0x80) return 1;
    size_t size = bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
    if (bytes[0] < 0xc0 || bytes[0] >= 0xf8 || size > text.size) return 0;
    uint32_t code = bytes[0] & (0x7fU >> size);
    for (size_t i = 1; i < size; i++) {
        if (bytes[i] >> 6 != 2) return 0;
        code = code << 6 | (bytes[i] & 0x3fU);
    }
    return encoded_size(code) == size && !is_surrogate(code) && code <= LAST_CODE_POINT ? size : 0;
}

char *utf8_encode(char *text, uint32_t code) {
    size_t size = encoded_size(code);
    for (size_t i = size - 1; i > 0; i--, code >>= 6)
        text[i] = (char)(0x80 | (code & 0x3f));
    text[0] = (char)(size == 1 ? code : code | 0xf00U >> size);
    return text + size;
}

typedef struct Encoding {
    size_t unit_size;
    bool big_endian;
} Encoding;

static uint32_t unit_at(Text text, Encoding encoding, size_t offset) {
    uint32_t unit = 0;
    for (size_t i = 0; i < encoding.unit_size; i++) {
        size_t byte = encoding.big_endian ? i : encoding.unit_size - 1 - i;
        unit = unit << 8 | (uint8_t)text.bytes[offset + byte];
    }
    return unit;
}

// JSON starts with a mark or an ASCII character, which only one encoding reads as such.
static Encoding detect_encoding(Text text) {
    static const Encoding WIDE[] = {{4, false}, {4, true}, {2, false}, {2, true}};
    for (size_t i = 0; i < COUNT_OF(WIDE); i++) {
        uint32_t first = text.size >= WIDE[i].unit_size ? unit_at(text, WIDE[i], 0) : 0;
        if (first == BYTE_ORDER_MARK || (first > 0 && first < 0x80)) return WIDE[i];
    }
    return (Encoding){1, false};
}

static bool transcode(Context *ctx, Text text, Encoding encoding, Text *utf8) {
    size_t step = encoding.unit_size;
    if (text.size % step != 0)
        return FAIL(ctx, STATUS_MALFORMED, "the body is UTF-%zu, but ends inside a character",
                    8 * step);
    char *start = NEW(ctx, char, text.size / 2 * 3), *end = start;
    if (!start) return false;
    for (size_t at = 0; at < text.size; at += step) {
        uint32_t code = unit_at(text, encoding, at);
        uint32_t next = at + step < text.size ? unit_at(text, encoding, at + step) : 0;
        if (step == 2 && code >> 10 == 0xd800 >> 10 && next >> 10 == 0xdc00 >> 10) {
            code = 0x10000 + ((code & 0x3ff) << 10 | (next & 0x3ff));
            at += step;
        }
        if (is_surrogate(code) || code > LAST_CODE_POINT)
            return FAIL(ctx, STATUS_MALFORMED,
                        "the body is UTF-%zu, but byte %zu starts no character", 8 * step, at);
        if (!context_poll(ctx)) return false;
        end = utf8_encode(end, code);
    }
    *utf8 = (Text){start, (size_t)(end - start)};
    return true;
}

bool text_to_utf8(Context *ctx, Text text, Text *utf8) {
    Encoding encoding = detect_encoding(text);
    if (encoding.unit_size > 1 && !transcode(ctx, text, encoding, &text)) return false;
    bool marked = text.size >= 3 && memcmp(text.bytes, "\xef\xbb\xbf", 3) == 0;
    *utf8 = marked ? (Text){text.bytes + 3, text.size - 3} : text;
    return true;
}
