// A region is a tree with curves and solids at its leaves. It is only read here, and evaluated once
// its size has given the tolerance.
#include "api/read/region.h"

#include <string.h>

#include "api/read/curve.h"
#include "api/read/transform.h"
#include "api/text/names.h"
#include "geometry/solid/section/section.h"

#define DEFAULT_MITER_LIMIT 4 // SVG's

// A profile is fitted to this share of its diagonal, or of the request's tolerance if that is
// finer.
#define PROFILE_TOLERANCE 1e-6
#define PROFILE_SHARE (1.0 / 64)

// How to read the leaves of a region, and which kinds it has.
typedef struct Sources {
    SolidReader *read_solid;
    bool has_svg, has_others;
} Sources;

static bool has_type(Node node, const char *names) {
    const char *type =
        json_is_object(node.json) ? json_string_value(optional(node, "type").json) : NULL;
    for (Text name; type && names_next(&names, &name);)
        if (is_word(name, type)) return true;
    return false;
}

static bool read_plane_transform(Node node, Affine *map) {
    *map = affine_identity();
    return read_transform(node, map) &&
           ((map->x.z == 0 && map->y.z == 0 && map->origin.z == 0) ||
            REFUSE(node, "this must stay 2D, but its transform takes it out of the xy plane"));
}

static bool read_plane_curve(Node node, Curve *curve) {
    return read_trim_curve(node, curve) &&
           (curve->dimension == 2 ||
            REFUSE(node, "this needs 2D curves, but this one is %zuD", curve->dimension));
}

// Path data is read directly, since a curve forgets where subpaths begin and which have a Z.
bool read_subpaths(Node node, SubpathArray *subpaths) {
    Context *ctx = node_context(node);
    Curve curve;
    if (!has_type(node, "svg"))
        return read_plane_curve(node, &curve) && subpaths_from_curve(ctx, &curve, subpaths);
    Node field = required(node, "d");
    const char *data = NULL;
    Affine map;
    if (!check_fields(node, "type d transform edge", "") || !read_string(field, &data) ||
        !read_plane_transform(optional(node, "transform"), &map))
        return false;
    if (!subpaths_from_svg(ctx, data, &map, subpaths)) return BLAME(field);
    return box_magnitude(subpaths_box(subpaths)) <= MAX_MAGNITUDE ||
           REFUSE(node, "this path has coordinates larger than %g", MAX_MAGNITUDE);
}

static void note_curve(Node node, Sources *sources) {
    *(has_type(node, "svg") ? &sources->has_svg : &sources->has_others) = true;
}

// A curve, or a list of curves end to end. Outside a `fill`, only an SVG path may be left open, and
// a subpath that starts where the last one ended goes on with it.
static bool read_loop(Node node, bool is_fill, Sources *sources, Outline *loops) {
    Context *ctx = node_context(node);
    bool is_list = json_is_array(node.json);
    size_t count = 1;
    if (is_list && !read_length(node, "curves", 1, SIZE_MAX, &count)) return false;
    for (size_t i = 0; i < count; i++)
        note_curve(is_list ? element(node, i) : node, sources);
    Node first = is_list ? element(node, 0) : node;
    SubpathArray subpaths = {0};
    if (count == 1 && is_fill)
        return read_subpaths(first, &subpaths) && outline_add_subpaths(ctx, &subpaths, loops);

    Curve *curves = NEW(ctx, Curve, count);
    if (!curves) return false;
    for (size_t i = 0; i < count; i++)
        if (!read_plane_curve(is_list ? element(node, i) : node, &curves[i])) return false;
    if (count == 1 && has_type(first, "svg"))
        return subpaths_from_curve(ctx, curves, &subpaths) &&
               outline_add_subpaths(ctx, &subpaths, loops);
    return outline_add_curves(ctx, curves, count, is_fill, loops) || BLAME(node);
}

// A list of loops, or a single curve.
static bool read_loops(Node node, bool is_fill, Sources *sources, Outline *loops) {
    bool is_curve = json_is_object(node.json);
    size_t count = 1;
    if (!is_curve && !read_length(node, "loops", 0, SIZE_MAX, &count)) return false;
    for (size_t i = 0; i < count; i++)
        if (!read_loop(is_curve ? node : element(node, i), is_fill, sources, loops)) return false;
    return true;
}

static bool read_tree(Node node, Sources *sources, RegionTree *tree);

static bool read_fill(Node node, Sources *sources, RegionTree *tree) {
    size_t rule = FILL_BY_EVEN_ODD;
    if (!read_choice(optional(node, "rule"), "evenodd nonzero", &rule)) return false;
    tree->fill.rule = (FillBy)rule;
    return read_loops(required(node, "loops"), true, sources, &tree->fill.loops);
}

static bool read_children(Node node, Sources *sources, RegionTree *tree) {
    Node list = required(node, "children");
    size_t least = tree->operation == SET_INTERSECTION || tree->operation == SET_DIFFERENCE;
    if (!read_length(list, "regions", least, SIZE_MAX, &tree->child_count)) return false;
    tree->children = NEW(node_context(node), RegionTree, tree->child_count);
    for (size_t i = 0; tree->children && i < tree->child_count; i++)
        if (!read_tree(element(list, i), sources, &tree->children[i])) return false;
    return tree->children != NULL;
}

bool read_join(Node object, JoinStyle usual, Join *join) {
    size_t style = usual;
    join->miter_limit = DEFAULT_MITER_LIMIT;
    if (!read_choice(optional(object, "join"), "round miter bevel", &style)) return false;
    join->style = (JoinStyle)style;
    return read_between(optional(object, "miter_limit"), 1, MAX_MAGNITUDE, &join->miter_limit);
}

static bool read_offset(Node node, Sources *sources, RegionTree *tree) {
    tree->child_count = 1;
    tree->children = NEW(node_context(node), RegionTree, 1);
    return tree->children && read_tree(required(node, "region"), sources, tree->children) &&
           read_number(required(node, "distance"), &tree->offset.distance) &&
           read_join(node, JOIN_ROUND, &tree->offset.join);
}

static bool read_stroke(Node node, Sources *sources, RegionTree *tree) {
    Node curve = required(node, "curve");
    StrokeStyle *style = &tree->stroke.style;
    size_t cap = CAP_BUTT;
    note_curve(curve, sources);
    if (!read_subpaths(curve, &tree->stroke.subpaths) ||
        !read_between(required(node, "width"), 0, MAX_MAGNITUDE, &style->width) ||
        !read_choice(optional(node, "cap"), "butt round square", &cap))
        return false;
    style->cap = (Cap)cap;
    return read_join(node, JOIN_MITER, &style->join);
}

typedef struct Section {
    Solid solid;
    double z;
} Section;

static bool draw_section(Context *ctx, const void *data, double tolerance, Outline *outline) {
    const Section *section = data;
    return solid_section(ctx, &section->solid, section->z, tolerance, outline) ||
           FAIL_WITHIN(ctx, "/solid");
}

static bool read_section(Node node, Sources *sources, RegionTree *tree) {
    Section *section = NEW_ZEROED(node_context(node), Section, 1);
    Box box;
    sources->has_others = true;
    if (!section || !sources->read_solid(required(node, "solid"), &section->solid) ||
        !read_number(optional(node, "z"), &section->z) ||
        !solid_bounds(node_context(node), &section->solid, &box))
        return false;
    if (!box_is_empty(box)) box.min.z = box.max.z = 0;
    tree->foreign = (ForeignRegion){draw_section, section, box};
    return true;
}

typedef struct RegionType {
    TypeName type;
    bool (*read)(Node node, Sources *sources, RegionTree *tree);
    RegionKind kind;
    SetOperation operation;
} RegionType;

static const RegionType REGION_TYPES[] = {
    {{"fill", "loops rule"}, read_fill, REGION_FILL},
    {{"union", "children"}, read_children, REGION_SET, SET_UNION},
    {{"intersection", "children"}, read_children, REGION_SET, SET_INTERSECTION},
    {{"difference", "children"}, read_children, REGION_SET, SET_DIFFERENCE},
    {{"xor", "children"}, read_children, REGION_SET, SET_XOR},
    {{"hull", "children"}, read_children, REGION_HULL},
    {{"offset", "region distance join miter_limit"}, read_offset, REGION_OFFSET},
    {{"stroke", "curve width cap join miter_limit"}, read_stroke, REGION_STROKE},
    {{"section", "solid z"}, read_section, REGION_FOREIGN},
};

// A mistyped operation is known by its fields, so that the error suggests the right names.
static bool is_operation(Node node) {
    static const char *const FIELDS[] = {"loops", "children", "region", "curve", "solid"};
    for (size_t i = 0; i < COUNT_OF(REGION_TYPES); i++)
        if (has_type(node, REGION_TYPES[i].type.names)) return true;
    for (size_t i = 0; i < COUNT_OF(FIELDS); i++)
        if (json_object_get(node.json, FIELDS[i])) return true;
    return false;
}

static bool read_placement(Node node, RegionTree *tree) {
    Affine map;
    if (!is_given(node)) return true;
    if (!read_plane_transform(node, &map)) return false;
    if (fabs(vec2_cross(vec3_xy(map.x), vec3_xy(map.y))) <=
        greater(MODEL_PRECISION * vec3_length(map.x) * vec3_length(map.y),
                1 / square(MAX_MAGNITUDE)))
        return REFUSE(node, "this transform flattens the region; it must be invertible");
    tree->transform = NEW_COPY(node_context(node), Affine, &map, 1);
    return tree->transform != NULL;
}

static bool read_operation(Node node, Sources *sources, RegionTree *tree) {
    const RegionType *type = FIND_TYPE(node, REGION_TYPES, "type transform");
    if (!type) return false;
    tree->kind = type->kind;
    if (type->read == read_children) tree->operation = type->operation;
    return type->read(node, sources, tree) && read_placement(optional(node, "transform"), tree);
}

static bool read_tree(Node node, Sources *sources, RegionTree *tree) {
    memset(tree, 0, sizeof *tree);
    if (!json_is_object(node.json) && !json_is_array(node.json))
        return MISMATCH(node, "a region: a closed curve, a list of loops or an operation");
    return (is_operation(node) ? read_operation(node, sources, tree)
                               : read_loops(node, false, sources, &tree->fill.loops)) &&
           (region_tree_prepare(node_context(node), tree) || BLAME(node));
}

bool read_region(Node node, SolidReader *read_solid, RegionSource *region) {
    Sources sources = {read_solid};
    if (!read_tree(node, &sources, &region->tree)) return false;
    region->is_svg = sources.has_svg && !sources.has_others;
    return true;
}

bool read_profile_outline(Node node, SolidReader *read_solid, Outline *outline) {
    RegionSource region;
    double asked = INFINITY;
    if (!read_region(node, read_solid, &region) ||
        (region.tree.fits > 0 &&
         !read_positive(optional(document_root(node.document), "tolerance"), &asked)))
        return false;
    Box box = region.tree.box;
    double tolerance = lesser(PROFILE_TOLERANCE * box_diagonal(box), PROFILE_SHARE * asked);
    tolerance = greater(tolerance, precision_at(box_magnitude(box)));
    return region_tree_outline(node_context(node), &region.tree, tolerance, outline) || BLAME(node);
}
