// Matching the names that people type against lists of known ones, such as "points weights".
#pragma once

#include "api/text/unicode.h"

Text text_of(const char *string);

// Takes the next name off a space-separated list; false at its end.
bool names_next(const char **list, Text *name);

// Whether `given` is the snake_case field name, as it is or in camelCase.
bool is_field_name(Text name, const char *given);

// Whether `given` is the word in any letter case, with or without `_`, `-` and spaces.
bool is_word(Text word, const char *given);

// Keeps the best of the known names offered to it as a correction for a mistyped one.
typedef struct Suggestion {
    const char *given;
    Text nearest;
    size_t distance;
    char all[200]; // the names offered, for a message
} Suggestion;

void suggestion_offer(Suggestion *suggestion, const char *list);
