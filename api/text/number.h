// Doubles as decimal text, in JSON's grammar.
#pragma once

#include <stddef.h>
#include <stdint.h>

// The room that the formatters need. They may scribble past the text's end within it.
#define NUMBER_ROOM 48

// The longest text, with a separator.
#define NUMBER_LENGTH 26

// As a precision: as many digits as it takes to read back the same double, and no more.
#define SHORTEST (-1)
#define MAX_PRECISION 15

// Must be called before the first number is formatted. Calling it again does nothing.
void number_format_prepare(void);

// Writes a value, rounded to `precision` decimals unless that is SHORTEST, and returns the
// end of the text. There is no terminator. Zero has no sign, and NaN and infinity are null.
char *number_format(char *text, double value, int precision);

char *number_format_index(char *text, size_t value);
