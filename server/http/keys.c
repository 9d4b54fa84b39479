#include "server/http/keys.h"

#include <ctype.h>
#include <string.h>
#include <strings.h>

#include "server/process/file.h"

#define MAX_FILE_SIZE ((size_t)1 << 20)

// Takes the next line off the text, without the white space around it.
static Text take_line(Text *text) {
    const char *start = text->bytes, *newline = memchr(start, '\n', text->size);
    const char *end = newline ? newline + 1 : start + text->size;
    *text = (Text){end, text->size - (size_t)(end - start)};
    while (start < end && isspace((unsigned char)*start))
        start++;
    while (start < end && isspace((unsigned char)end[-1]))
        end--;
    return (Text){start, (size_t)(end - start)};
}

static bool is_key(Text line) {
    for (size_t i = 0; i < line.size; i++)
        if (!isgraph((unsigned char)line.bytes[i])) return false;
    return line.size <= MAX_KEY_LENGTH;
}

bool keys_read(Context *ctx, const char *path, Keys *keys) {
    Text text;
    if (!file_read(ctx, path, MAX_FILE_SIZE, &text)) return false;
    if (text.size > MAX_FILE_SIZE)
        return FAIL(ctx, STATUS_INVALID, "%s is too large to be a list of keys", path);
    if (!text_to_utf8(ctx, text, &text)) return false;

    for (size_t number = 1; text.size > 0; number++) {
        Text line = take_line(&text);
        if (line.size == 0 || line.bytes[0] == '#') continue;
        if (!is_key(line))
            return FAIL(ctx, STATUS_INVALID,
                        "%s, line %zu: a key is up to %d ASCII characters, with no spaces", path,
                        number, MAX_KEY_LENGTH);
        if (!ARRAY_PUSH(ctx, keys, (Key){0})) return false;
        memcpy(ARRAY_LAST(keys).bytes, line.bytes, line.size);
    }
    return keys->count > 0 || FAIL(ctx, STATUS_INVALID, "%s holds no keys", path);
}

// The time taken says nothing of where two keys differ.
static unsigned keys_equal(const Key *a, const Key *b) {
    volatile unsigned char difference = 0;
    for (size_t i = 0; i < sizeof a->bytes; i++)
        difference |= (unsigned char)(a->bytes[i] ^ b->bytes[i]);
    return difference == 0;
}

bool keys_admit(const Keys *keys, const char *authorization) {
    static const char SCHEME[] = "Bearer ";
    if (keys->count == 0) return true;
    if (!authorization || strncasecmp(authorization, SCHEME, strlen(SCHEME)) != 0) return false;

    Text token =
        take_line(&(Text){authorization + strlen(SCHEME), strlen(authorization) - strlen(SCHEME)});
    if (token.size > MAX_KEY_LENGTH) return false;
    Key given = {0};
    memcpy(given.bytes, token.bytes, token.size);
    unsigned matches = 0;
    for (size_t i = 0; i < keys->count; i++)
        matches |= keys_equal(&keys->items[i], &given);
    return matches;
}
