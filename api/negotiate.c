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
    [FORMAT_DXF] = {"dxf", "image/vnd.dxf"},      [FORMAT_STEP] = {"step", "model/step"},
};

const char *format_content_type(Format format) {
    return FORMATS[format].content_type;
}

static bool fits(const Route *route, size_t format) {
    return format == FORMAT_JSON || (route->formats & 1U << format);
}

bool route_has_format(const Route *route, const char *name) {
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++)
        if (fits(route, i) && is_word(text_of(FORMATS[i].name), name)) return true;
    return false;
}

// What a header says of one type or encoding, in the item that names it most closely.
typedef struct Preference {
    double quality;
    size_t closeness; // 0 if no item names it
    size_t position;
} Preference;

// The length of the range's fixed start, plus one, if the range covers the name; otherwise 0.
static size_t closeness(Text range, const char *name) {
    const char *wildcard = memchr(range.bytes, '*', range.size);
    size_t fixed = wildcard ? (size_t)(wildcard - range.bytes) : range.size;
    return strncasecmp(range.bytes, name, fixed) == 0 && (wildcard || !name[fixed]) ? fixed + 1 : 0;
}

// Reads an item's parameters, up to the comma that ends it.
static double take_quality(const char **list) {
    double quality = 1;
    const char *at = *list;
    for (bool quoted = false; *at && (quoted || *at != ','); at++) {
        if (quoted && *at == '\\' && at[1])
            at++;
        else if (*at == '"')
            quoted = !quoted;
        const char *name = !quoted && *at == ';' ? at + 1 + strspn(at + 1, " \t") : "";
        if (strncasecmp(name, "q=", 2) == 0) quality = strtod(name + 2, NULL);
    }
    *list = at;
    return quality;
}

static Preference preference_for(const char *list, const char *name) {
    Preference best = {0};
    for (size_t position = 0; *(list += strspn(list, ", \t")); position++) {
        Text range = {list, strcspn(list, ",; \t")};
        Preference item = {take_quality(&list), closeness(range, name), position};
        if (item.closeness > best.closeness) best = item;
    }
    return best;
}

// Of equal qualities, a type named in full beats a wildcard, and then the earlier item wins.
static Format best_accepted(const Route *route, const char *accept) {
    Format best = FORMAT_JSON;
    Preference leader = {0};
    bool leader_is_named = true;
    for (size_t i = 0; i < COUNT_OF(FORMATS); i++) {
        if (!fits(route, i)) continue;
        Preference each = preference_for(accept, FORMATS[i].content_type);
        bool is_named = each.closeness > strlen(FORMATS[i].content_type);
        bool wins_tie = is_named == leader_is_named ? each.position < leader.position : is_named;
        if (each.quality > leader.quality || (each.quality == leader.quality && wins_tie)) {
            best = (Format)i;
            leader = each;
            leader_is_named = is_named;
        }
    }
    return best;
}

bool accepts_gzip(const char *accept_encoding) {
    return accept_encoding && preference_for(accept_encoding, "gzip").quality > 0;
}

bool is_form_type(const char *content_type) {
    return content_type && strncasecmp(content_type, "multipart/", strlen("multipart/")) == 0;
}

bool choose_format(const Call *call, Node field, Format *format) {
    const char *name = NULL;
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
