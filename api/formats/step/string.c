// The escapes of ISO 10303-21, 6.4.3: \X\ and \S\ for one byte, \P.\ for the part of ISO 8859 that
// \S\ is in, and \X2\ and \X4\ for runs of Unicode.
#include <ctype.h>
#include <iconv.h>
#include <stdio.h>

#include "api/formats/step/value.h"

#define REPLACEMENT 0xfffdU

typedef struct Decoder {
    const char *at;
    char *out;
    char page; // 'A' for ISO 8859-1, and so on
} Decoder;

static bool take(Decoder *decoder, const char *start) {
    if (strncmp(decoder->at, start, strlen(start)) != 0) return false;
    decoder->at += strlen(start);
    return true;
}

static bool take_hex(Decoder *decoder, size_t digits, uint32_t *code) {
    *code = 0;
    for (size_t i = 0; i < digits; i++) {
        int digit = (unsigned char)decoder->at[i];
        if (!isxdigit(digit)) return false;
        *code = *code << 4 | (uint32_t)(isdigit(digit) ? digit - '0' : tolower(digit) - 'a' + 10);
    }
    decoder->at += digits;
    return true;
}

static void put(Decoder *decoder, uint32_t code) {
    bool is_character = code > 0 && code <= 0x10ffff && code >> 11 != 0xd800 >> 11;
    decoder->out = utf8_encode(decoder->out, is_character ? code : REPLACEMENT);
}

static void decode_run(Decoder *decoder, size_t digits) {
    for (uint32_t code = 0, low = 0; take_hex(decoder, digits, &code); put(decoder, code))
        if (code >> 10 == 0xd800 >> 10 && take_hex(decoder, digits, &low))
            code = 0x10000 + ((code & 0x3ff) << 10 | (low & 0x3ff));
    take(decoder, "\\X0\\");
}

static void put_in_page(Decoder *decoder, char byte) {
    char name[sizeof "ISO-8859-" + 11], *in = &byte;
    snprintf(name, sizeof name, "ISO-8859-%d", decoder->page - 'A' + 1);
    iconv_t converter = iconv_open("UTF-8", name);
    size_t left = 1, room = 3;
    bool is_open = (intptr_t)converter != -1;
    if (!is_open || iconv(converter, &in, &left, &decoder->out, &room) == (size_t)-1)
        put(decoder, REPLACEMENT);
    if (is_open) iconv_close(converter);
}

static char take_byte(Decoder *decoder) {
    char byte = *decoder->at++;
    return (char)(byte == INNER_APOSTROPHE ? '\'' : byte);
}

static void decode_next(Decoder *decoder) {
    const char *at = decoder->at;
    uint32_t code = 0;
    if (take(decoder, "\\X2\\") || take(decoder, "\\X4\\")) {
        decode_run(decoder, at[2] == '2' ? 4 : 8);
    } else if (take(decoder, "\\X\\") && take_hex(decoder, 2, &code)) {
        put(decoder, code);
    } else if (decoder->at == at && take(decoder, "\\S\\") && *decoder->at != '\'') {
        code = (uint8_t)take_byte(decoder) | 0x80U;
        if (decoder->page == 'A')
            put(decoder, code);
        else
            put_in_page(decoder, (char)code);
    } else if (strncmp(at, "\\P", 2) == 0 && at[2] >= 'A' && at[2] <= 'I' && at[3] == '\\') {
        decoder->page = at[2];
        decoder->at += strlen("\\PA\\");
    } else {
        decoder->at = at + (strncmp(at, "\\\\", 2) == 0);
        *decoder->out++ = take_byte(decoder);
    }
}

const char *step_string(Context *ctx, Value value) {
    if (!value.at || *value.at != '\'') return "";
    const char *end = strchr(value.at + 1, '\'');
    char *start = NEW(ctx, char, (size_t)(end - value.at)); // no escape is shorter than its meaning
    if (!start) return "";
    Decoder decoder = {value.at + 1, start, 'A'};
    while (decoder.at < end && context_poll(ctx))
        decode_next(&decoder);
    const char *name = scene_name(ctx, (Text){start, (size_t)(decoder.out - start)});
    return name ? name : "";
}
