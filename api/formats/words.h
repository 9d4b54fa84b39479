// Reading a text of words and numbers, as STL and OBJ files are.
#pragma once

#include <string.h>
#include <strings.h>

#include "api/text/decimal.h"
#include "api/text/unicode.h"
#include "geometry/math/vec.h"

typedef struct Words {
    Context *ctx;
    const char *at, *end;
    size_t line;
} Words;

#define REFUSE_LINE(words, format, ...)                                                            \
    FAIL((words)->ctx, STATUS_INVALID, "line %zu: " format, (words)->line, __VA_ARGS__)

static inline bool words_at_line_end(const Words *words) {
    return words->at == words->end || *words->at == '\n' || *words->at == '\r';
}

static inline void words_pass_line_end(Words *words) {
    if (words->at == words->end) return;
    words->at += words->end - words->at > 1 && memcmp(words->at, "\r\n", 2) == 0 ? 2 : 1;
    words->line++;
}

// Passes blanks, and line ends that a backslash continues.
static inline void words_pass_blanks(Words *words) {
    while (!words_at_line_end(words)) {
        bool continues = *words->at == '\\' && words->end - words->at > 1 &&
                         (words->at[1] == '\n' || words->at[1] == '\r');
        if (!continues && (uint8_t)*words->at > ' ') return;
        words->at++;
        if (continues) words_pass_line_end(words);
    }
}

// Passes line ends too. False at the end of the text.
static inline bool words_pass_space(Words *words) {
    for (words_pass_blanks(words); words_at_line_end(words); words_pass_blanks(words)) {
        if (words->at == words->end) return false;
        words_pass_line_end(words);
    }
    return true;
}

// The next word of this line, which is empty at its end.
static inline Text words_next(Words *words) {
    words_pass_blanks(words);
    const char *start = words->at;
    while (words->at < words->end && (uint8_t)*words->at > ' ')
        words->at++;
    return (Text){start, (size_t)(words->at - start)};
}

// The rest of this line, without blanks at its ends.
static inline Text words_rest(Words *words) {
    Text rest = words_next(words);
    for (Text word = rest; word.size > 0; word = words_next(words))
        rest.size = (size_t)(words->at - rest.bytes);
    return rest;
}

// In any letter case.
static inline bool word_is(Text word, const char *keyword) {
    return word.size == strlen(keyword) && strncasecmp(word.bytes, keyword, word.size) == 0;
}

MUST_CHECK static inline bool words_read_point(Words *words, Vec3 *point) {
    double *coordinates[] = {&point->x, &point->y, &point->z};
    for (size_t i = 0; i < COUNT_OF(coordinates); i++) {
        words_pass_blanks(words);
        const char *after = decimal_read(words->at, words->end, coordinates[i]);
        if (!after || (after < words->end && *after == ','))
            return REFUSE_LINE(words, "%s",
                               words->at == words->end ? "the file is cut short"
                                                       : "a vertex needs three numbers like -1.5");
        words->at = after;
    }
    return true;
}
