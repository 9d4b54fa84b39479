// One pass copies the text without what carries no meaning, and notes where each entity starts.
// Line ends may fall anywhere, even inside a number, so dropping them first keeps every reader
// simple.
#include "api/formats/step/scan.h"

#include <ctype.h>
#include <inttypes.h>
#include <string.h>

#include "api/formats/step/bytes.h"
#include "api/text/decimal.h"
#include "geometry/base/pace.h"

// Numbers up to this many times the count of entities are looked up in a plain list.
#define SPARSEST_NUMBERS 8

// What each byte outside a string becomes, if not another byte.
enum {
    DROPPED,
    SPECIAL
};

typedef struct Scanner {
    Context *ctx;
    StepFile *file;
    const char *at, *end;
    char *out, *statement;
    bool is_complete; // the last statement closed a section of entities
} Scanner;

static void list_translations(char table[256]) {
    for (int byte = 0; byte < 256; byte++)
        table[byte] = (char)(byte <= ' ' || byte > '~' ? DROPPED : toupper(byte));
    table['\''] = table['/'] = table[';'] = table['\n'] = SPECIAL;
}

static uint32_t offset_of(const Scanner *scanner, const char *out) {
    return (uint32_t)(out - scanner->file->text);
}

static bool end_line(Scanner *scanner) {
    return context_pace(scanner->ctx, scanner->file->line_ends.count) &&
           ARRAY_PUSH(scanner->ctx, &scanner->file->line_ends, offset_of(scanner, scanner->out));
}

// Some writers do not double an apostrophe, so it ends a string only before what may follow one.
static bool ends_string(const Scanner *scanner) {
    const char *next = scanner->at;
    while (next < scanner->end && (uint8_t)*next <= ' ')
        next++;
    return next == scanner->end || *next == ',' || *next == ')' || *next == '/';
}

static bool copy_string(Scanner *scanner) {
    *scanner->out++ = '\'';
    for (bool is_second = false; scanner->at < scanner->end;) {
        char byte = *scanner->at++;
        if (byte == '\n' && !end_line(scanner)) return false;
        if ((uint8_t)byte < ' ' && byte != '\t') continue;
        if (byte == '\'' && !is_second && ends_string(scanner)) break;
        if (byte != '\'' || !is_second)
            *scanner->out++ = (char)(byte == '\'' ? INNER_APOSTROPHE : byte);
        is_second = byte == '\'' && !is_second;
    }
    *scanner->out++ = '\'';
    return true;
}

static bool pass_comment(Scanner *scanner) {
    if (scanner->at == scanner->end || *scanner->at != '*') return true;
    scanner->at++;
    for (char last = 0; scanner->at < scanner->end;) {
        char byte = *scanner->at++;
        if (byte == '/' && last == '*') break;
        if (byte == '\n' && !end_line(scanner)) return false;
        if (byte != '\n' && byte != '\r') last = byte;
    }
    return true;
}

static bool end_statement(Scanner *scanner) {
    StepFile *file = scanner->file;
    char *start = scanner->statement;
    *scanner->out++ = ';';
    *scanner->out = '\0';
    scanner->statement = scanner->out;
    if (*start != '#') {
        if (strcmp(start, "END-ISO-10303-21;") == 0) scanner->at = scanner->end;
        scanner->is_complete = scanner->at == scanner->end
                                   ? strncmp(start, "END", 3) == 0
                                   : strcmp(start, "ENDSEC;") == 0 && file->entities.count > 0;
        return context_poll(scanner->ctx);
    }
    const char *equals = start + 1;
    while (*equals >= '0' && *equals <= '9')
        equals++;
    scanner->is_complete = false;
    if (*equals != '=' || equals == start + 1)
        return FAIL(scanner->ctx, STATUS_INVALID,
                    "line %zu: an entity must start like #12=, not %.20s",
                    file->line_ends.count + 1, start);
    return context_pace(scanner->ctx, file->entities.count) &&
           ARRAY_PUSH(scanner->ctx, &file->entities,
                      (Entity){offset_of(scanner, start), offset_of(scanner, equals + 1)});
}

// How many of the next bytes the table would leave as they are, at least.
static size_t count_unchanged(Bytes bytes) {
    return bytes_before((bytes <= ' ') | (bytes >= 'a') | (bytes == '\'') | (bytes == '/') |
                        (bytes == ';'));
}

// Copies up to the next special byte and gives it, or 0 at the end.
static char copy_plain(Scanner *scanner, const char table[256]) {
    const char *at = scanner->at, *end = scanner->end;
    char *out = scanner->out, byte = 0;
    while (at < end) {
        for (size_t count = sizeof(Bytes);
             count == sizeof(Bytes) && (size_t)(end - at) > sizeof(Bytes);
             at += count, out += count) {
            count = count_unchanged(bytes_at(at));
            memcpy(out, at, sizeof(Bytes));
        }
        if ((byte = table[(uint8_t)*at++]) == SPECIAL) break;
        *out = byte;
        out += byte != DROPPED;
    }
    scanner->at = at;
    scanner->out = out;
    return (char)(byte == SPECIAL ? at[-1] : 0);
}

static uint64_t number_of(const char *reference) {
    Bytes bytes = bytes_at(++reference);
    size_t count = bytes_before((bytes < '0') | (bytes > '9'));
    if (count <= DIGITS_AT_ONCE) return count ? decimal_digits(reference, count) : 0;
    uint64_t number = 0;
    for (; *reference >= '0' && *reference <= '9'; reference++)
        number = number < UINT64_MAX / 16 ? 10 * number + (uint64_t)(*reference - '0') : number;
    return number;
}

static bool index_entities(Context *ctx, StepFile *file) {
    file->usual_numbers = SPARSEST_NUMBERS * file->entities.count;
    uint64_t last = 0;
    for (size_t i = 0; i < file->entities.count; i++)
        last = size_max(last, number_of(file->text + file->entities.items[i].start));
    if (last < file->usual_numbers) file->usual_numbers = last + 1;
    file->by_number = NEW(ctx, uint32_t, file->usual_numbers);
    if (!file->by_number) return false;
    memset(file->by_number, 0xff, file->usual_numbers * sizeof *file->by_number);
    for (uint32_t i = 0; i < file->entities.count; i++) {
        uint64_t number = number_of(file->text + file->entities.items[i].start);
        uint32_t *slot = number < file->usual_numbers ? &file->by_number[number]
                                                      : index_map_entry(ctx, &file->others, number);
        if (!slot || !context_pace(ctx, i)) return false;
        if (*slot != NO_INDEX)
            return FAIL(ctx, STATUS_INVALID, "#%" PRIu64 " is defined twice, on lines %zu and %zu",
                        number, step_place(file, *slot).line, step_place(file, i).line);
        *slot = i;
    }
    return true;
}

bool step_scan(Context *ctx, Text text, StepFile *file) {
    if (text.size >= UINT32_MAX - 2)
        return FAIL(ctx, STATUS_TOO_LARGE, "a STEP file is read up to 4 GiB");
    char table[256], *copy = NEW(ctx, char, text.size + 1 + TEXT_PADDING);
    if (!copy) return false;
    list_translations(table);
    *file = (StepFile){copy};
    Scanner scanner = {ctx, file, text.bytes, text.bytes + text.size, copy, copy};
    for (char byte; (byte = copy_plain(&scanner, table));)
        if (!(byte == '\n'  ? end_line(&scanner)
              : byte == ';' ? end_statement(&scanner)
              : byte == '/' ? pass_comment(&scanner)
                            : copy_string(&scanner)))
            return false;
    memset(scanner.out, 0, TEXT_PADDING);
    file->end = scanner.out;
    if (!scanner.is_complete)
        return FAIL(ctx, STATUS_INVALID,
                    "the file is cut short: it stops on line %zu, before END-ISO-10303-21",
                    file->line_ends.count + 1);
    return index_entities(ctx, file);
}

uint32_t step_find(const StepFile *file, const char *reference) {
    uint64_t number = number_of(reference);
    return number < file->usual_numbers ? file->by_number[number]
                                        : index_map_get(&file->others, number);
}

FilePlace step_place(const StepFile *file, uint32_t entity) {
    uint32_t start = file->entities.items[entity].start;
    size_t low = 0, high = file->line_ends.count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (file->line_ends.items[middle] <= start)
            low = middle + 1;
        else
            high = middle;
    }
    return (FilePlace){number_of(file->text + start), low + 1};
}
