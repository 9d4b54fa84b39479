#include "api/formats/step/value.h"

#include <inttypes.h>
#include <stdio.h>

#include "api/formats/step/bytes.h"
#include "api/text/decimal.h"

// No geometry nests this deep, so a longer chain of references is a circle.
#define DEEPEST_REFERENCE 64

static Value moved(Value value, const char *at) {
    value.at = at;
    return value;
}

void step_record(Value value, const char *format, ...) {
    if (!value_ok(value)) return;
    char cause[sizeof value_context(value)->failure->detail];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(cause, sizeof cause, format, arguments);
    va_end(arguments);
    const char *type = step_entity(value.reader, value.entity).at;
    type += *type == '(';
    FilePlace place = step_place(value.reader->file, value.entity);
    failure_record(value_context(value)->failure, STATUS_INVALID,
                   "#%" PRIu64 " (%.*s, line %zu) %s", place.entity,
                   (int)size_min(strcspn(type, "(;"), 48), type, place.line, cause);
}

// Past a name, a number or a reference: at a bracket, a comma, a quote, a semicolon or the end.
static const char *word_end(const char *at) {
    for (size_t count = sizeof(Bytes); count == sizeof(Bytes); at += count) {
        Bytes bytes = bytes_at(at);
        count = bytes_before(((bytes >= '\'') & (bytes <= ')')) | (bytes == ',') | (bytes == ';') |
                             (bytes == 0));
    }
    return at;
}

bool step_is_any(Value value, const char *types) {
    if (!value.at) return false;
    size_t size = (size_t)(word_end(value.at) - value.at);
    if (size == 0 || value.at[size] != '(') return false;
    for (const char *type = types; (type = strchr(type, *value.at)); type++)
        if ((type == types || type[-1] == ' ') && type[1] == value.at[1] &&
            strncmp(type, value.at, size) == 0 && type[size] <= ' ')
            return true;
    return false;
}

// Where a value ends: at a comma, or at the bracket or the semicolon that ends what holds it. With
// `one_group` it ends with its own first pair of brackets instead.
static const char *value_end(const char *at, bool one_group) {
    for (size_t open = 0;; at++) {
        at = word_end(at);
        if (*at == '\'') at = at[1] == '\'' ? at + 1 : strchr(at + 1, '\'');
        if (*at == ';' || *at == '\0' || (open == 0 && (*at == ',' || *at == ')'))) return at;
        if (*at == '(') open++;
        if (*at == ')' && --open == 0 && one_group) return at + 1;
    }
}

Value step_part(Value entity, const char *type) {
    for (entity.at++; *entity.at >= 'A'; entity.at = value_end(entity.at, true))
        if (step_is(entity, type)) return entity;
    return moved(entity, NULL);
}

Value step_first(Value list) {
    if (!list.at || *list.at == '$') return moved(list, NULL);
    if (*list.at == '(') return moved(list, list.at[1] == ')' ? NULL : list.at + 1);
    step_record(list, "has %.12s where a list belongs", list.at);
    return moved(list, NULL);
}

Value step_next(Value item) {
    const char *end = item.at ? value_end(item.at, false) : "";
    return moved(item, *end == ',' && value_ok(item) && context_poll(value_context(item)) ? end + 1
                                                                                          : NULL);
}

size_t step_count(Value list) {
    size_t count = 0;
    for (Value item = step_first(list); item.at; item = step_next(item))
        count++;
    return count;
}

Value step_field(Value entity, size_t index) {
    if (!entity.at) {
        step_record(entity, "is not of the type that belongs there");
        return entity;
    }
    const char *at = word_end(entity.at);
    bool is_there = *at == '(';
    for (size_t i = 0; i < index && is_there; i++) {
        at = value_end(at + 1, false);
        is_there = *at == ',';
    }
    if (!is_there) step_record(entity, "has too few fields");
    return moved(entity, is_there ? at + 1 : NULL);
}

Value step_follow(Value reference) {
    if (!reference.at) return reference;
    uint32_t entity =
        *reference.at == '#' ? step_find(reference.reader->file, reference.at) : NO_INDEX;
    if (entity != NO_INDEX && reference.depth < DEEPEST_REFERENCE) {
        Value found = step_entity(reference.reader, entity);
        found.depth = reference.depth + 1;
        return found;
    }
    int size = (int)size_min(strcspn(reference.at, ",);"), 24);
    if (*reference.at != '#')
        step_record(reference, "has \"%.*s\" where a reference belongs", size, reference.at);
    else if (entity == NO_INDEX)
        step_record(reference, "refers to %.*s, which is not in the file", size, reference.at);
    else
        step_record(reference, "is in a circle of references");
    return moved(reference, NULL);
}

// Gives where the number ends.
static const char *read_number(Value value, double *number) {
    const char *end = decimal_read(value.at, value.reader->file->end, number);
    if (end && (*end == ',' || *end == ')')) return end;
    step_record(value, "has \"%.*s\" where a number belongs",
                (int)size_min(strcspn(value.at, ",);"), 24), value.at);
    *number = 0;
    return "";
}

double step_number(Value value) {
    double number = 0;
    if (value.at && *value.at >= 'A') value = step_field(value, 0);
    if (value.at) read_number(value, &number);
    return number;
}

size_t step_size(Value value, size_t low, size_t high) {
    double number = step_number(value);
    if (number >= (double)low && number <= (double)high && number == floor(number))
        return (size_t)number;
    step_record(value, "has %.15g where a whole number from %zu to %zu belongs", number, low, high);
    return low;
}

Vec3 step_triple(Value list) {
    double numbers[3] = {0};
    Value item = step_first(list);
    for (size_t i = 0; i < 3 && item.at; i++) {
        const char *end = read_number(item, &numbers[i]);
        item.at = *end == ',' ? end + 1 : NULL;
    }
    return (Vec3){numbers[0], numbers[1], numbers[2]};
}
