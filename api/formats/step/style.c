// After ISO 10303-46. A style is a tree of entities with the colour at a leaf, so this descends
// through the types that can lead to a surface's.
#include "api/formats/step/style.h"

#include <strings.h>

#define IN_CONTEXT "CONTEXT_DEPENDENT_OVER_RIDING_STYLED_ITEM"

// The field through which each type leads on: a reference, or a list of them.
static const struct {
    const char *type;
    size_t field;
} STEPS[] = {
    {"PRESENTATION_STYLE_ASSIGNMENT", 0},
    {"PRESENTATION_STYLE_BY_CONTEXT", 0},
    {"SURFACE_STYLE_USAGE", 1},
    {"SURFACE_SIDE_STYLE", 1},
    {"SURFACE_STYLE_FILL_AREA", 0},
    {"FILL_AREA_STYLE", 1},
    {"FILL_AREA_STYLE_COLOUR", 1},
    {"SURFACE_STYLE_RENDERING", 1},
    {"SURFACE_STYLE_RENDERING_WITH_PROPERTIES", 1},
    {"SURFACE_STYLE_RENDERING_WITH_PROPERTIES", 2},
};

// Each has red, green and blue as the bits of its index.
static const char *const NAMED_COLORS[] = {"'black'", "'red'",     "'green'", "'yellow'",
                                           "'blue'",  "'magenta'", "'cyan'",  "'white'"};

// The first colour that is found is kept.
static void read_leaf(Value entity, Color *color) {
    if (step_is(entity, "SURFACE_STYLE_TRANSPARENT"))
        color->rgba[3] = clamp(1 - step_number(step_field(entity, 0)), 0, 1);
    if (color->is_given) return;
    color->is_given = step_is(entity, "COLOUR_RGB");
    for (size_t i = 0; color->is_given && i < 3; i++)
        color->rgba[i] = clamp(step_number(step_field(entity, i + 1)), 0, 1);
    const char *name =
        step_is(entity, "DRAUGHTING_PRE_DEFINED_COLOUR") ? step_field(entity, 0).at : NULL;
    for (size_t i = 0; name && i < COUNT_OF(NAMED_COLORS); i++)
        if (strncasecmp(name, NAMED_COLORS[i], strlen(NAMED_COLORS[i])) == 0)
            *color = (Color){
                {(double)(i & 1), (double)(i >> 1 & 1), (double)(i >> 2), color->rgba[3]}, true};
}

static void find_color(Value value, Color *color) {
    bool is_list = value.at && *value.at == '(';
    for (Value item = is_list ? step_first(value) : value; item.at; item = step_next(item)) {
        if (*item.at == '#') {
            Value entity = step_follow(item);
            read_leaf(entity, color);
            for (size_t i = 0; i < COUNT_OF(STEPS); i++)
                if (step_is(entity, STEPS[i].type))
                    find_color(step_field(entity, STEPS[i].field), color);
        }
        if (!is_list) return;
    }
}

// A style for one instance is kept under the entity that stands for that instance. NO_INDEX if it
// is for one face of it, or for one at the end of a path.
static uint32_t styled_entity(Value styled) {
    Value item = step_link(styled, 2), style = step_first(step_field(styled, 1));
    bool is_face = step_is(item, "ADVANCED_FACE");
    if (step_is(styled, IN_CONTEXT)) {
        Value context = step_first(step_field(styled, 4));
        return is_face || !context.at || step_next(context).at ? NO_INDEX
                                                               : step_follow(context).entity;
    }
    style = step_follow(style);
    if (is_face || !step_is(style, "PRESENTATION_STYLE_BY_CONTEXT")) return item.entity;
    Value context = step_link(style, 1);
    bool is_instance = step_is(context, "SHAPE_REPRESENTATION") ||
                       step_as(context, "SHAPE_REPRESENTATION_RELATIONSHIP").at;
    return is_instance ? context.entity : item.entity;
}

bool styles_add(Styles *styles, Value entity) {
    Context *ctx = value_context(entity);
    bool overrides = step_is(entity, "OVER_RIDING_STYLED_ITEM") || step_is(entity, IN_CONTEXT);
    if (!overrides && !step_is(entity, "STYLED_ITEM")) return true;
    Color color = {{0, 0, 0, 1}};
    find_color(step_field(entity, 1), &color);
    color.is_own = step_is(step_link(entity, 2), "ADVANCED_FACE");
    uint32_t item = styled_entity(entity);
    if (ctx->failure->status == STATUS_INVALID) {
        failure_clear(ctx->failure);
        return true;
    }
    if (!color.is_given || item == NO_INDEX) return context_ok(ctx);
    uint32_t *index = index_map_entry(ctx, &styles->by_item, item);
    if (!index || (*index != NO_INDEX && !overrides)) return index != NULL;
    *index = (uint32_t)styles->colors.count;
    return ARRAY_PUSH(ctx, &styles->colors, color);
}

Color styles_color(const Styles *styles, Value entity, Color inherited) {
    uint32_t index = entity.at ? index_map_get(&styles->by_item, entity.entity) : NO_INDEX;
    return index == NO_INDEX ? inherited : styles->colors.items[index];
}
