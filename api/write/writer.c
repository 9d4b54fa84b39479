#include "api/write/writer.h"

#include <string.h>

#include "api/text/names.h"

#define INDEX_LENGTH 11 // with its comma

// Keys are the service's own, and need no escaping.
static void begin_value(Writer *writer, const char *key) {
    size_t length = key ? strlen(key) : 0;
    char *text = output_reserve(&writer->output, length + sizeof ",\"\":");
    if (!text) return;
    if (writer->needs_comma) *text++ = ',';
    if (key) text = stpcpy(stpcpy(stpcpy(text, "\""), key), "\":");
    output_commit(&writer->output, text);
    writer->needs_comma = true;
}

static void begin_container(Writer *writer, const char *key, bool is_list) {
    begin_value(writer, key);
    output_text(&writer->output, is_list ? "[" : "{");
    writer->open_lists = writer->open_lists << 1 | is_list;
    writer->needs_comma = false;
}

void begin_object(Writer *writer, const char *key) {
    begin_container(writer, key, false);
}

void begin_list(Writer *writer, const char *key) {
    begin_container(writer, key, true);
}

void end_container(Writer *writer) {
    output_text(&writer->output, writer->open_lists & 1 ? "]" : "}");
    writer->open_lists >>= 1;
    writer->needs_comma = true;
}

void write_null(Writer *writer, const char *key) {
    begin_value(writer, key);
    output_text(&writer->output, "null");
}

void write_bool(Writer *writer, const char *key, bool value) {
    begin_value(writer, key);
    output_text(&writer->output, value ? "true" : "false");
}

static void write_rounded(Writer *writer, const char *key, double value, int precision) {
    begin_value(writer, key);
    char *text = output_reserve(&writer->output, NUMBER_ROOM);
    if (text) output_commit(&writer->output, number_format(text, value, precision));
}

void write_exact_number(Writer *writer, const char *key, double value) {
    write_rounded(writer, key, value, SHORTEST);
}

void write_size(Writer *writer, const char *key, size_t value) {
    write_rounded(writer, key, (double)value, SHORTEST);
}

void write_number(Writer *writer, const char *key, double value) {
    write_rounded(writer, key, value, writer->precision);
}

void write_bound(Writer *writer, const char *key, double value) {
    double scale = writer->precision == SHORTEST ? 0 : pow(10, writer->precision);
    write_number(writer, key, scale ? ceil(value * scale) / scale : value);
}

void write_string(Writer *writer, const char *key, const char *value) {
    Output *output = &writer->output;
    begin_value(writer, key);
    output_text(output, "\"");
    for (Text rest = text_of(value); rest.size > 0;) {
        size_t size = utf8_character_size(rest);
        unsigned char first = (unsigned char)rest.bytes[0];
        if (size == 0)
            output_text(output, "\\ufffd");
        else if (first < ' ' || first == 0x7f)
            output_printf(output, "\\u%04x", first);
        else if (first == '"' || first == '\\')
            output_printf(output, "\\%c", first);
        else
            output_bytes(output, rest.bytes, size);
        size = size_max(size, 1);
        rest = (Text){rest.bytes + size, rest.size - size};
    }
    output_text(output, "\"");
}

static void write_table(Writer *writer, const char *key, Table table,
                        const Punctuation *punctuation, int precision) {
    begin_list(writer, key);
    output_table(&writer->output, table, punctuation, precision);
    end_container(writer);
}

static const Punctuation FLAT = {"", ",", ",", ""}, NESTED = {"[", ",", "],[", "]"};

void write_rows(Writer *writer, const char *key, Table table) {
    write_table(writer, key, table, &NESTED, writer->precision);
}

void write_flat(Writer *writer, const char *key, Table table) {
    write_table(writer, key, table, &FLAT, writer->precision);
}

void write_exact(Writer *writer, const char *key, Table table) {
    write_table(writer, key, table, &FLAT, SHORTEST);
}

static char *format_index(char *text, const void *items, size_t index) {
    if (index > 0) *text++ = ',';
    return number_format_index(text, ((const uint32_t *)items)[index]);
}

void write_indices(Writer *writer, const char *key, const uint32_t *values, size_t count) {
    begin_list(writer, key);
    output_items(&writer->output, values, count, INDEX_LENGTH, format_index);
    end_container(writer);
}

void write_numbers(Writer *writer, const char *key, const double *values, size_t count) {
    write_flat(writer, key, (Table){values, count, sizeof *values, 1});
}

void write_point(Writer *writer, const char *key, Vec3 point, size_t dimension) {
    write_flat(writer, key, (Table){&point, 1, sizeof point, dimension});
}

void write_points(Writer *writer, const char *key, const Vec3 *points, size_t count,
                  size_t dimension) {
    write_rows(writer, key, (Table){points, count, sizeof *points, dimension});
}

void write_uvs(Writer *writer, const char *key, const Vec2 *uvs, size_t count) {
    write_rows(writer, key, (Table){uvs, count, sizeof *uvs, 2});
}

void write_box(Writer *writer, const char *key, Box box, size_t dimension) {
    if (box_is_empty(box)) {
        write_null(writer, key);
        return;
    }
    begin_object(writer, key);
    write_point(writer, "min", box.min, dimension);
    write_point(writer, "max", box.max, dimension);
    end_container(writer);
}

void write_json(Writer *writer, const char *key, const Output *json) {
    begin_value(writer, key);
    output_append(&writer->output, json);
}
