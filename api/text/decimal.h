// Decimal text as doubles, for the millions of numbers in a model's file.
#pragma once

// Reads a number such as "-1.5", "2." or ".5E-3" from the text up to `end`. Returns where it stops,
// or NULL if there is none, or if it is larger than MAX_MAGNITUDE.
const char *decimal_read(const char *text, const char *end, double *value);
