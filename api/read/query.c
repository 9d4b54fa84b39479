#include "api/read/query.h"

#include "api/body/parse.h"
#include "api/text/names.h"

static const char *value_of(Query query, Text field) {
    for (size_t i = 0; i < query.count; i++)
        if (is_word(field, query.parameters[i].name))
            return query.parameters[i].value ? query.parameters[i].value : "true";
    return "";
}

bool query_offer(Query query, const char *fields, Document *document) {
    Context *ctx = document->ctx;
    for (Text field; query.count > 0 && names_next(&fields, &field);) {
        const char *value = value_of(query, field);
        if (!*value) continue;
        QueryField offered = {field, parse_string(ctx, value)};
        if (!offered.json || !ARRAY_PUSH(ctx, &document->query, offered)) return false;
    }
    return true;
}

bool query_check(Context *ctx, Query query, const char *fields) {
    for (size_t i = 0; i < query.count; i++) {
        Suggestion suggestion = {query.parameters[i].name};
        const char *rest = fields;
        bool is_known = !*suggestion.given;
        for (Text field; names_next(&rest, &field);)
            is_known |= is_word(field, suggestion.given);
        if (is_known) continue;
        suggestion_offer(&suggestion, fields);
        return FAIL(ctx, STATUS_INVALID,
                    "unknown parameter \"%.40s\"; the nearest is \"%.*s\" (known here: %s)",
                    suggestion.given, (int)suggestion.nearest.size, suggestion.nearest.bytes,
                    suggestion.all);
    }
    return true;
}
