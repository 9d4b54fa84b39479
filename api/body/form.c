#include "api/body/form.h"

#include <string.h>
#include <strings.h>

#define MAX_DELIMITER 72 // two dashes and a boundary (RFC 2046, 5.1.1)

static bool is_blank(char c) {
    return c == ' ' || c == '\t' || c == '\r' || c == '\n';
}

static Text trim(Text text) {
    while (text.size > 0 && is_blank(text.bytes[0]))
        text = text_after(text, 1);
    while (text.size > 0 && is_blank(text.bytes[text.size - 1]))
        text.size--;
    return text;
}

// Takes `start`, in any letter case, off the text if it is there.
static bool take(Text *text, const char *start) {
    size_t size = strlen(start);
    if (size > text->size || strncasecmp(text->bytes, start, size) != 0) return false;
    *text = text_after(*text, size);
    return true;
}

// Takes all up to the next `end` outside quotes, and that too. Gives what came before it, trimmed.
static Text take_item(Text *text, char end) {
    size_t size = 0;
    for (bool quoted = false; size < text->size && (quoted || text->bytes[size] != end); size++)
        quoted ^= end != '\n' && text->bytes[size] == '"';
    Text item = {text->bytes, size};
    *text = text_after(*text, size_min(size + 1, text->size));
    return trim(item);
}

bool is_form(Text body) {
    body = trim(body);
    Text line = body;
    if (!take(&line, "--")) return false;
    line = take_item(&body, '\n');
    bool is_empty =
        body.size == 0 && line.size > 4 && memcmp(line.bytes + line.size - 2, "--", 2) == 0;
    return line.size <= MAX_DELIMITER + 2 && (is_empty || take(&body, "Content-"));
}

static Text name_in(Text disposition) {
    while (disposition.size > 0) {
        Text item = take_item(&disposition, ';');
        if (take(&item, "name="))
            return take(&item, "\"") && item.size ? (Text){item.bytes, item.size - 1} : item;
    }
    return disposition;
}

// `text` is all between two delimiters: headers, a blank line and the content.
static bool add_part(Context *ctx, Text text, FormParts *parts) {
    Text name = {""};
    for (Text line; (line = take_item(&text, '\n')).size > 0;)
        if (take(&line, "Content-Disposition:")) name = name_in(line);
    char *copy = NEW_ZEROED(ctx, char, name.size + 1);
    return copy && context_poll(ctx) &&
           ARRAY_PUSH(ctx, parts, (FormPart){memcpy(copy, name.bytes, name.size), text});
}

// Takes all up to the next line that is the delimiter, and the delimiter. `separator` is that with
// the line end before it.
static bool take_part(Text *rest, Text separator, Text *part) {
    *part = (Text){rest->bytes};
    for (const char *at; (at = memmem(rest->bytes, rest->size, separator.bytes, separator.size));) {
        *rest = text_after(*rest, (size_t)(at - rest->bytes) + separator.size);
        part->size = (size_t)(at - part->bytes);
        Text after = *rest;
        if (take(&after, "--") || (after.size > 0 && is_blank(after.bytes[0]))) return true;
    }
    return false;
}

bool form_read(Context *ctx, Text body, FormParts *parts) {
    Text rest = trim(body), delimiter = take_item(&rest, '\n');
    if (rest.size == 0) return true;

    // A form typed by hand may end its lines with LF alone.
    char bytes[2 + MAX_DELIMITER + 2];
    char *end = mempcpy(stpcpy(bytes, rest.bytes[-2] == '\r' ? "\r\n" : "\n"), delimiter.bytes,
                        delimiter.size);
    Text separator = {bytes, (size_t)(end - bytes)};
    for (Text part; take_part(&rest, separator, &part); take_item(&rest, '\n')) {
        if (!add_part(ctx, part, parts)) return false;
        if (take(&rest, "--")) return true;
    }
    return FAIL(ctx, STATUS_MALFORMED, "the form is cut short: no boundary follows its part %zu",
                parts->count + 1);
}
