#include "api/negotiate.h"

#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "api/text/names.h"

static const struct {
    const char *name, *content_type;
} FORMATS[] = {
    [FORMAT_JSON] = {"json", "application/json"}, [FORMAT_SVG] = {"svg", "image/svg+xml"},
    [FORMAT_CSV] = {"csv", "text/csv"},           [FORMAT_OBJ] = {"obj", "model/obj"},
    [FORMAT_STL] = {"stl", "model/stl"},          [FORMAT_GLB] = {"glb", "model/gltf-binary"},
};

const char *format_content_type(Format format) {
    return FORMATS[format].content_type;
}

static bool fits(const Route *route, size_t format) {
    return format == FORMAT_JSON || (route->formats & 1U << format);
}

// The fitting type with the highest quality, and of those the first.
static Format best_accepted(const Route *route, const char *accept) {
    Format best = FORMAT_JSON;
    double best_quality = 0;
    while (*(accept += strspn(accept, ", \t"))) {
        size_t type_length = strcspn(accept, ",; \t"), item_length = strcspn(accept, ",");
        const char *q = memmem(accept, item_length, "q=", 2);
        double quality = q ? strtod(q + 2, NULL) : 1;
        for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
            const char *type = FORMATS[i].content_type;
            if (fits(route, i) && quality > best_quality && strlen(type) == type_length &&
                strncasecmp(type, accept, type_length) == 0) {
                best = (Format)i;
                best_quality = quality;
            }
        }
        accept += item_length;
    }
    return best;
}

bool choose_format(const Call *call, Node field, Format *format) {
    const char *name = call->format;
    if (!read_string(field, &name)) return false;
    if (!name) {
        *format = call->accept ? best_accepted(call->route, call->accept) : FORMAT_JSON;
        return true;
    }
    Suggestion fitting = {name};
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        if (!fits(call->route, i)) continue;
        *format = (Format)i;
        if (is_word(text_of(FORMATS[i].name), name)) return true;
        suggestion_offer(&fitting, FORMATS[i].name);
    }
    return REFUSE(field, "this route has no format \"%.40s\"; it offers %s", name, fitting.all);
}
