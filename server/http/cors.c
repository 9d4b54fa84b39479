#include "server/http/cors.h"

#include <string.h>
#include <strings.h>

#include "api/text/unicode.h"

// An origin copied from an address bar ends in a slash, which browsers do not send.
static bool next_origin(const char **list, Text *origin) {
    *list += strspn(*list, ", ");
    *origin = (Text){*list, strcspn(*list, ", ")};
    *list += origin->size;
    if (origin->size > 1 && origin->bytes[origin->size - 1] == '/') origin->size--;
    return origin->size > 0;
}

static bool is_origin(Text text) {
    const char *host = memmem(text.bytes, text.size, "://", 3);
    if (!host) return false;
    host += 3;
    return host + strcspn(host, "/*, ") == text.bytes + text.size;
}

bool cors_check(Context *ctx, const char *setting) {
    if (strcmp(setting, "*") == 0 || strcmp(setting, "none") == 0) return true;
    for (Text origin; next_origin(&setting, &origin);)
        if (!is_origin(origin))
            return FAIL(ctx, STATUS_INVALID,
                        "--cors-origin takes *, none or origins such as https://example.com, "
                        "not \"%.*s\"",
                        (int)origin.size, origin.bytes);
    return true;
}

const char *cors_allowed(const char *setting, const char *origin) {
    if (!origin || strcmp(setting, "none") == 0) return NULL;
    if (strcmp(setting, "*") == 0) return setting;
    for (Text known; next_origin(&setting, &known);)
        if (strlen(origin) == known.size && strncasecmp(origin, known.bytes, known.size) == 0)
            return origin;
    return NULL;
}
