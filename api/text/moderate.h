// The text of doubles of moderate size, as nearly all coordinates are, four at a time. It is the
// text that number.c defines.
#pragma once

#include <stddef.h>

#include "geometry/math/vector_path.h"

#define BLOCK_LENGTH 96

// What follows a number.
typedef struct Separator {
    char bytes[7];
    unsigned char size;
} Separator;

// Few enough numbers to stay in the nearest cache between the passes over them.
typedef struct NumberBlock {
    size_t count;
    int precision;
    double values[BLOCK_LENGTH];
    Separator separators[BLOCK_LENGTH];
} NumberBlock;

// Writes each number with its separator, and returns the end. It may use NUMBER_ROOM bytes beyond.
char *block_format(VectorPath path, char *text, NumberBlock *block);
