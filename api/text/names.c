#include "api/text/names.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

// Longer names are compared by their start.
#define MAX_NAME 40

Text text_of(const char *string) {
    return (Text){string, strlen(string)};
}

bool names_next(const char **list, Text *name) {
    const char *start = *list, *end = NULL;
    while (*start == ' ')
        start++;
    for (end = start; *end && *end != ' ';)
        end++;
    *name = (Text){start, (size_t)(end - start)};
    *list = end;
    return name->size > 0;
}

bool is_field_name(Text name, const char *given) {
    for (size_t i = 0; i < name.size; i++, given++) {
        bool is_hump = name.bytes[i] == '_' && *given != '_' && i + 1 < name.size;
        if (*given != (is_hump ? toupper(name.bytes[++i]) : name.bytes[i])) return false;
    }
    return *given == '\0';
}

static bool is_separator(char c) {
    return c == '_' || c == '-' || c == ' ';
}

bool is_word(Text word, const char *given) {
    for (size_t i = 0;; i++, given++) {
        while (i < word.size && is_separator(word.bytes[i]))
            i++;
        while (is_separator(*given))
            given++;
        if (i == word.size) return *given == '\0';
        if (tolower((unsigned char)*given) != word.bytes[i]) return false;
    }
}

// Levenshtein's distance, ignoring the letter case of `given`.
static size_t edit_distance(Text name, const char *given) {
    size_t row[MAX_NAME + 1], length = size_min(name.size, MAX_NAME);
    for (size_t j = 0; j <= length; j++)
        row[j] = j;
    for (size_t i = 0; given[i] && i < MAX_NAME; i++) {
        size_t diagonal = row[0]++;
        for (size_t j = 1; j <= length; j++) {
            size_t replaced = diagonal + (tolower((unsigned char)given[i]) != name.bytes[j - 1]);
            diagonal = row[j];
            row[j] = size_min(replaced, size_min(row[j], row[j - 1]) + 1);
        }
    }
    return row[length];
}

void suggestion_offer(Suggestion *suggestion, const char *list) {
    for (Text name; names_next(&list, &name);) {
        size_t distance = edit_distance(name, suggestion->given), used = strlen(suggestion->all);
        if (!suggestion->nearest.bytes || distance < suggestion->distance) {
            suggestion->nearest = name;
            suggestion->distance = distance;
        }
        snprintf(suggestion->all + used, sizeof suggestion->all - used, "%s%.*s", used ? ", " : "",
                 (int)name.size, name.bytes);
    }
}
