#include "api/text/table.h"

#include "api/text/moderate.h"
#include "api/text/number.h"

typedef struct Layout {
    Table table;
    Separator between_numbers, between_rows, closing;
    int precision;
} Layout;

static Separator separator_of(const char *text) {
    Separator separator = {0};
    for (; text[separator.size]; separator.size++)
        separator.bytes[separator.size] = text[separator.size];
    return separator;
}

static char *format_block(char *text, const void *items, size_t index) {
    const Layout *layout = items;
    Table table = layout->table;
    size_t begin = index * BLOCK_LENGTH, left = table.count * table.width - begin;
    NumberBlock block;
    block.count = size_min(left, BLOCK_LENGTH);
    block.precision = layout->precision;

    const char *row = (const char *)table.first + begin / table.width * table.stride;
    for (size_t i = 0, column = begin % table.width; i < block.count; i++) {
        block.values[i] = ((const double *)row)[column];
        block.separators[i] = layout->between_numbers;
        if (++column < table.width) continue;
        block.separators[i] = layout->between_rows;
        column = 0;
        row += table.stride;
    }
    if (left <= BLOCK_LENGTH) block.separators[left - 1] = layout->closing;
    return block_format(fastest_path(), text, &block);
}

void output_table(Output *output, Table table, const Punctuation *punctuation, int precision) {
    size_t count = table.count * table.width, length = size_min(count, BLOCK_LENGTH);
    if (count == 0) return;
    Layout layout = {table, separator_of(punctuation->between_numbers),
                     separator_of(punctuation->between_rows), separator_of(punctuation->closing),
                     precision};
    size_t block_size = length * (NUMBER_LENGTH + layout.between_numbers.size) +
                        (length / table.width + 1) * layout.between_rows.size + layout.closing.size;
    output_text(output, punctuation->opening);
    output_items(output, &layout, (count + BLOCK_LENGTH - 1) / BLOCK_LENGTH, block_size,
                 format_block);
}
