// The file is scanned once, and only what its products reach is decoded. Each part is built once;
// the nodes that place it are counted before any is made.
#include "api/formats/step/step.h"

#include "api/formats/step/structure.h"

// A node costs as much to hold and to write as this many points.
#define POINTS_PER_NODE 10

typedef struct Expander {
    Context *ctx;
    const Structure *structure;
    Scene *scene;
    uint32_t *part_numbers; // in the scene; NO_INDEX for a part that has nothing left
    double *node_counts;    // of each definition; 0 if it holds no part
} Expander;

static void drop_empty_parts(const Expander *expander) {
    Scene *scene = expander->scene;
    uint32_t kept = 0;
    for (size_t i = 0; i < scene->parts.count; i++) {
        ScenePart part = scene->parts.items[i];
        bool is_empty = part.faces.count == 0 && part.mesh.group_count == 0;
        expander->part_numbers[i] = is_empty ? NO_INDEX : kept;
        if (!is_empty) scene->parts.items[kept++] = part;
    }
    scene->parts.count = kept;
}

static double member_nodes(const Expander *expander, const Member *member) {
    if (member->part == NO_INDEX) return expander->node_counts[member->definition];
    return expander->part_numbers[member->part] != NO_INDEX;
}

static bool count_nodes(const Expander *expander) {
    const Structure *structure = expander->structure;
    double total = 0;
    for (size_t i = 0; i < structure->order.count; i++) {
        const Definition *definition = &structure->definitions.items[structure->order.items[i]];
        double count = 0;
        for (size_t k = 0; k < definition->members.count; k++)
            count += member_nodes(expander, &definition->members.items[k]);
        expander->node_counts[structure->order.items[i]] =
            count > 0 ? lesser(count + 1, MAX_MAGNITUDE) : 0;
        if (!definition->is_used) total += count;
    }
    size_t limit = expander->ctx->budget->limits.points / POINTS_PER_NODE + 1;
    return total <= (double)limit ||
           FAIL(expander->ctx, STATUS_TOO_MANY_POINTS,
                "the assembly multiplies into %.3g instances and groups, and the limit is %zu",
                total, limit);
}

// A product that is just one part is one node.
static bool add_node(const Expander *expander, const Member *member, uint32_t parent,
                     size_t depth) {
    Context *ctx = expander->ctx;
    Scene *scene = expander->scene;
    if (member_nodes(expander, member) == 0) return true;
    if (depth > ctx->budget->limits.depth)
        return FAIL(ctx, STATUS_TOO_DEEP, "the assembly is over %zu levels deep", depth - 1);
    const Definition *definition = member->part == NO_INDEX
                                       ? &expander->structure->definitions.items[member->definition]
                                       : NULL;
    uint32_t part = definition && definition->members.count == 1 ? definition->members.items->part
                                                                 : member->part;
    SceneNode node = {member->name,
                      parent,
                      part == NO_INDEX ? part : expander->part_numbers[part],
                      member->placement,
                      member->placement,
                      member->color};
    if (parent != NO_INDEX && scene->nodes.items[parent].color.is_given)
        node.color = scene->nodes.items[parent].color;
    if (definition && part != NO_INDEX)
        node.to_world = node.to_parent =
            affine_then(&definition->members.items->placement, &member->placement);
    if (parent != NO_INDEX)
        node.to_world = affine_then(&node.to_parent, &scene->nodes.items[parent].to_world);
    double scale = vec3_length(node.to_world.x);
    if (!(vec3_length(node.to_world.origin) <= MAX_MAGNITUDE && scale < 1 / MODEL_PRECISION &&
          scale > MODEL_PRECISION))
        return FAIL(ctx, STATUS_INVALID, "\"%.40s\" is placed too far out, or scaled too far",
                    node.name);
    uint32_t index = (uint32_t)scene->nodes.count;
    if (!context_poll(ctx) || !ARRAY_PUSH(ctx, &scene->nodes, node)) return false;
    for (size_t i = 0; definition && part == NO_INDEX && i < definition->members.count; i++)
        if (!add_node(expander, &definition->members.items[i], index, depth + 1)) return false;
    return true;
}

static bool add_nodes(Context *ctx, const Structure *structure, Scene *scene) {
    SCRATCH(scratch, ctx);
    Expander expander = {ctx, structure, scene, NEW(&scratch, uint32_t, scene->parts.count),
                         NEW(&scratch, double, structure->definitions.count)};
    if (!expander.part_numbers || !expander.node_counts) return false;
    drop_empty_parts(&expander);
    if (!count_nodes(&expander)) return false;
    for (uint32_t i = 0; i < structure->definitions.count; i++) {
        const Definition *root = &structure->definitions.items[i];
        if (!root->is_used &&
            !add_node(&expander, &(Member){root->name, NO_INDEX, i, affine_identity()}, NO_INDEX,
                      1))
            return false;
    }
    return true;
}

bool read_step(Context *ctx, Text text, const SceneOptions *options, Scene *scene) {
    SCRATCH(scratch, ctx);
    StepFile file;
    StepReader reader = {&scratch, &file, 1 / options->unit, 1};
    Relations relations;
    Structure structure;
    scene->has_units = true;
    return step_scan(&scratch, text, &file) && relations_find(&reader, &relations) &&
           structure_read(ctx, &reader, &relations, options, scene, &structure) &&
           step_build_parts(ctx, &structure.parts, &relations.styles, options, scene) &&
           add_nodes(ctx, &structure, scene) &&
           (scene->parts.count + scene->skipped.count > 0 ||
            FAIL(ctx, STATUS_INVALID,
                 "the STEP file holds no solids or surfaces; curves and annotations are not read"));
}
