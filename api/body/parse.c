#include "api/body/parse.h"

#include <ctype.h>
#include <setjmp.h>
#include <stdlib.h>
#include <string.h>

#include "api/body/advice.h"
#include "geometry/base/array.h"

// jansson can abort when its allocator returns NULL in mid-parse. Since all that it holds is in the
// arena, the allocator jumps out of the parser instead. That is also how a deadline stops a parse.
typedef struct Parse {
    Context *ctx;
    jmp_buf escape;
} Parse;

static _Thread_local Parse *current_parse;

static void *allocate(size_t size) {
    Parse *parse = current_parse;
    if (!parse) return malloc(size);
    void *memory = context_poll(parse->ctx) ? context_allocate(parse->ctx, size, 1) : NULL;
    if (!memory) longjmp(parse->escape, 1);
    return memory;
}

static void release(void *memory) {
    if (!current_parse) free(memory);
}

void parse_prepare(void) {
    json_set_alloc_funcs(allocate, release);
    json_object_seed(0);
}

static json_t *load_in_arena(Context *ctx, Text text, json_error_t *error) {
    Parse parse = {.ctx = ctx};
    json_t *volatile root = NULL;
    current_parse = &parse;
    if (setjmp(parse.escape) == 0)
        root =
            json_loadb(text.bytes, text.size,
                       JSON_REJECT_DUPLICATES | JSON_DECODE_INT_AS_REAL | JSON_DECODE_ANY, error);
    current_parse = NULL;
    return root;
}

json_t *parse_string(Context *ctx, const char *text) {
    Parse parse = {.ctx = ctx};
    json_t *volatile string = NULL;
    current_parse = &parse;
    if (setjmp(parse.escape) == 0) string = json_string_nocheck(text);
    current_parse = NULL;
    return string;
}

void failure_prefix_key(Context *ctx, Text key) {
    char escaped[512], *end = escaped;
    for (size_t i = 0; i < key.size && end + 2 < escaped + sizeof escaped; i++) {
        char c = key.bytes[i];
        if (c == '~' || c == '/') *end++ = '~';
        *end++ = (char)(c == '~' ? '0' : c == '/' ? '1' : c);
    }
    failure_prefix_place(ctx->failure, "/%.*s", (int)(end - escaped), escaped);
}

// The offset of the quote that closes the string which opens at `start`.
static size_t string_end(Text text, size_t start) {
    size_t at = start + 1;
    while (at < text.size && text.bytes[at] != '"')
        at += text.bytes[at] == '\\' ? 2 : 1;
    return size_min(at, text.size);
}

static bool check_depth(Context *ctx, Text text) {
    size_t limit = ctx->budget->limits.depth, depth = 0;
    for (size_t at = 0; text.size > limit && at < text.size; at++) {
        char c = text.bytes[at];
        if (c == '"') at = string_end(text, at);
        if ((c == ']' || c == '}') && depth > 0) depth--;
        if ((c == '[' || c == '{') && ++depth > limit)
            return FAIL(ctx, STATUS_TOO_DEEP, "the body nests more than %zu levels deep", limit);
    }
    return true;
}

typedef struct Level {
    bool is_object, expects_key;
    Text key;
    size_t index;
} Level;

typedef ARRAY(Level) Levels;

// The containers still open at the end of a text that is valid so far.
static bool open_levels(Context *ctx, Text text, Levels *levels) {
    for (size_t at = 0; at < text.size; at++) {
        char c = text.bytes[at];
        Level *level = levels->count ? &ARRAY_LAST(levels) : NULL;
        if (c == '[' || c == '{') {
            if (!ARRAY_PUSH(ctx, levels, (Level){c == '{', c == '{'})) return false;
        } else if (c == '"') {
            size_t start = at + 1;
            at = string_end(text, at);
            if (level && level->expects_key)
                *level = (Level){.is_object = true, .key = {text.bytes + start, at - start}};
        } else if (level && (c == ']' || c == '}')) {
            levels->count--;
        } else if (level && c == ',') {
            level->index++;
            level->expects_key = level->is_object;
        }
    }
    return true;
}

// Places the failure at the value that the text ends in.
static void locate_end(Context *ctx, Text text) {
    Levels levels = {0};
    if (!open_levels(ctx, text, &levels)) return;
    while (levels.count > 0) {
        Level level = ARRAY_POP(&levels);
        if (level.is_object)
            failure_prefix_key(ctx, level.key);
        else
            failure_prefix_place(ctx->failure, "/%zu", level.index);
    }
}

// Whether the text ends like the 1,5 in {"radius": 1,5}, where the parser stops.
static bool ends_in_decimal_comma(Text text) {
    size_t at = text.size;
    while (at > 0 && text.bytes[at - 1] && strchr("0123456789eE+-", text.bytes[at - 1]))
        at--;
    return at >= 2 && at < text.size && text.bytes[at - 1] == ',' &&
           isdigit((unsigned char)text.bytes[at]) && isdigit((unsigned char)text.bytes[at - 2]);
}

// The text from the start of the token that jansson quotes in its message.
static Text from_token(Text text, const json_error_t *error) {
    const char *quote = strstr(error->text, "near '");
    size_t end = size_min((size_t)error->position, text.size);
    size_t start = end - size_min(quote ? strlen(quote) - strlen("near ''") : 0, end);
    return (Text){text.bytes + start, text.size - start};
}

static void explain(Context *ctx, Text text, const json_error_t *error) {
    Text read = {text.bytes, size_min((size_t)error->position, text.size)};
    enum json_error_code code = json_error_code(error);
    if (code == json_error_duplicate_key) {
        failure_record(ctx->failure, STATUS_INVALID, "line %d, column %d: %s; give it once",
                       error->line, error->column, error->text);
        locate_end(ctx, read);
    } else if (strstr(error->text, "string or '}' expected") && ends_in_decimal_comma(read)) {
        failure_record(ctx->failure, STATUS_INVALID,
                       "line %d, column %d: this number has a decimal comma; write a point",
                       error->line, error->column);
        locate_end(ctx, read);
    } else {
        const char *advice = syntax_advice(text, from_token(text, error), code);
        failure_record(ctx->failure, STATUS_MALFORMED, "line %d, column %d: %s%s%s", error->line,
                       error->column,
                       code == json_error_null_character ? "a string holds \\u0000" : error->text,
                       advice ? "; " : "", advice ? advice : "");
    }
}

json_t *parse_json(Context *ctx, Text body) {
    Text text;
    if (body.size == 0) {
        failure_record(ctx->failure, STATUS_MALFORMED,
                       "line 1, column 1: the body is empty; send a JSON object");
        return NULL;
    }
    if (!text_to_utf8(ctx, body, &text) || !check_depth(ctx, text)) return NULL;
    json_error_t error = {0};
    json_t *root = load_in_arena(ctx, text, &error);
    if (!root && context_ok(ctx)) explain(ctx, text, &error);
    return root;
}
