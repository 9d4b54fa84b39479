// Rows of numbers as text: the bulk of every large reply that is not binary.
#pragma once

#include "api/text/output.h"

// Numbers picked out of an array of structs made of doubles.
typedef struct Table {
    const void *first;
    size_t count;
    size_t stride; // in bytes
    size_t width;  // the numbers taken from each row
} Table;

// Each part is at most 7 bytes long.
typedef struct Punctuation {
    const char *opening, *between_numbers, *between_rows, *closing;
} Punctuation;

// Writes on every idle worker. A table with no numbers gives no text at all.
void output_table(Output *output, Table table, const Punctuation *punctuation, int precision);
