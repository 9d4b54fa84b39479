// Text encodings.
#pragma once

#include "geometry/base/context.h"

typedef struct Text {
    const char *bytes;
    size_t size;
} Text;

static inline Text text_after(Text text, size_t count) {
    return (Text){text.bytes + count, text.size - count};
}

// The length of the well-formed UTF-8 character that `text` starts with, or 0 if there is none.
size_t utf8_character_size(Text text);

// Writes a code point in at most four bytes, and returns their end.
char *utf8_encode(char *text, uint32_t code);

// A JSON text as UTF-8 with no byte-order mark, from that or from UTF-16 or UTF-32 in either byte
// order, with or without a mark.
MUST_CHECK bool text_to_utf8(Context *ctx, Text text, Text *utf8);
