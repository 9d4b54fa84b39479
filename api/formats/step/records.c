// The clear text encoding of ISO 10303-21.
#include "api/formats/step/records.h"

#include <stdarg.h>
#include <string.h>

#include "api/text/number.h"
#include "api/text/unicode.h"
#include "geometry/math/vec.h"

#define NUMBERS_PER_LINE 8 // of a list, since some readers have a short buffer for lines

static void write_count(Output *output, const char *prefix, size_t value) {
    char *text = output_reserve(output, strlen(prefix) + NUMBER_ROOM);
    if (text) output_commit(output, number_format_index(stpcpy(text, prefix), value));
}

// A real always has a point, and its exponent a capital.
static void write_real(Output *output, double value) {
    char text[NUMBER_ROOM];
    *number_format(text, value, SHORTEST) = '\0';
    size_t digits = strcspn(text, "e");
    output_bytes(output, text, digits);
    if (!strchr(text, '.')) output_text(output, ".");
    if (!text[digits]) return;
    text[digits] = 'E';
    output_text(output, text + digits);
}

static void write_vector(Output *output, Vec3 vector) {
    for (int axis = 0; axis < 3; axis++) {
        output_text(output, axis ? "," : "(");
        write_real(output, vec3_at(vector, axis));
    }
    output_text(output, ")");
}

static void write_list(Output *output, const IndexArray *list) {
    output_text(output, "(");
    for (size_t i = 0; i < list->count; i++)
        write_count(output, i == 0 ? "#" : i % NUMBERS_PER_LINE ? ",#" : ",\n#", list->items[i]);
    output_text(output, ")");
}

// All but printable ASCII is written by its code.
static void write_quoted(Output *output, const char *name) {
    output_text(output, "'");
    for (Text text = {name, strlen(name)}; text.size > 0;) {
        size_t size = utf8_character_size(text);
        uint32_t code =
            size == 0 ? 0xfffd : (uint8_t)*text.bytes & (size > 1 ? 0xffU >> size : 0x7f);
        for (size_t i = 1; i < size; i++)
            code = code << 6 | ((uint8_t)text.bytes[i] & 0x3fU);
        if (code < ' ' || code > '~')
            output_printf(output, code > 0xffff ? "\\X4\\%08X\\X0\\" : "\\X2\\%04X\\X0\\", code);
        else
            output_bytes(output, (char[]){*text.bytes, *text.bytes},
                         code == '\'' || code == '\\' ? 2 : 1);
        text = text_after(text, size_max(size, 1));
    }
    output_text(output, "'");
}

static void write_value(Output *output, char kind, va_list *values) {
    switch (kind) {
    case 'r':
        write_count(output, "#", va_arg(*values, uint32_t));
        break;
    case 'R':
        write_list(output, va_arg(*values, const IndexArray *));
        break;
    case 'f':
        write_real(output, va_arg(*values, double));
        break;
    case 'v':
        write_vector(output, va_arg(*values, Vec3));
        break;
    case 'z':
        write_count(output, "", va_arg(*values, size_t));
        break;
    case 'b':
        output_text(output, va_arg(*values, int) ? ".T." : ".F.");
        break;
    case 'q':
        write_quoted(output, va_arg(*values, const char *));
        break;
    default:
        output_text(output, va_arg(*values, const char *));
    }
}

static void write_pattern(Output *output, const char *pattern, va_list *values) {
    while (*pattern) {
        size_t plain = strcspn(pattern, "%");
        output_bytes(output, pattern, plain);
        if (!pattern[plain]) return;
        write_value(output, pattern[plain + 1], values);
        pattern += plain + 2;
    }
}

uint32_t record_open(Records *records) {
    write_count(records->output, "#", ++records->count);
    output_text(records->output, "=");
    return records->count;
}

void record_add(Records *records, const char *pattern, ...) {
    va_list values;
    va_start(values, pattern);
    write_pattern(records->output, pattern, &values);
    va_end(values);
}

void record_close(Records *records) {
    output_text(records->output, ";\n");
}

uint32_t record(Records *records, const char *pattern, ...) {
    va_list values;
    va_start(values, pattern);
    record_open(records);
    write_pattern(records->output, pattern, &values);
    record_close(records);
    va_end(values);
    return records->count;
}
