// After the CAx-IF's "Recommended Practices" for assemblies. A product holds the items of its
// representations, and other products by occurrences or by mapped items.
#include "api/formats/step/structure.h"

#include "api/formats/step/space.h"

typedef struct StructureReader {
    Context *ctx, *scratch;
    const StepReader *reader;
    const Relations *relations;
    const SceneOptions *options;
    Scene *scene;
    Structure *structure;
    IndexMap definitions, parts; // by entity
    IndexMap visitors;           // of each representation and part: the last definition to take it
    size_t depth;
} StructureReader;

// A definition while its members are read.
typedef struct OpenDefinition {
    uint32_t index, entity;
    Definition definition;
    IndexArray representations;
    IndexMap mapped; // the definitions that its mapped items place
} OpenDefinition;

static bool define(StructureReader *reader, Value entity, uint32_t *index);

static Value entity_at(const StructureReader *reader, uint32_t entity) {
    return step_entity(reader->reader, entity);
}

static Affine placement_in(const StructureReader *reader, Value representation, Value placement) {
    double uncertainty = 0;
    StepReader units = step_reader_for(representation, reader->options->unit, &uncertainty);
    placement.reader = &units;
    return context_ok(reader->ctx) ? step_placement(placement) : affine_identity();
}

// The map that takes one frame onto another.
static Affine frame_to_frame(Affine from, Affine to) {
    Affine back = affine_inverse(&from);
    return affine_then(&back, &to);
}

// Whether this is the definition's first visit to the entity. False too if memory has run out.
static bool visit(StructureReader *reader, const OpenDefinition *open, uint32_t entity) {
    uint32_t *visitor = index_map_entry(reader->scratch, &reader->visitors, entity);
    if (!visitor || *visitor == open->index) return false;
    *visitor = open->index;
    return true;
}

static bool add_use(StructureReader *reader, OpenDefinition *open, Value child, Affine placement,
                    Color color, uint32_t *index) {
    if (!define(reader, child, index)) return false;
    Definition *used = &reader->structure->definitions.items[*index];
    used->is_used = true;
    return ARRAY_PUSH(reader->scratch, &open->definition.members,
                      (Member){used->name, NO_INDEX, *index, placement, color});
}

// The product that a representation, or one in the same space, stands for; or else itself.
static Value owner_of(const StructureReader *reader, const OpenDefinition *open,
                      Value representation) {
    const Relations *relations = reader->relations;
    const StepRelation *owner = relations_first(relations, representation.entity, RELATION_OWNER);
    for (const StepRelation *same =
             relations_first(relations, representation.entity, RELATION_SAME_SPACE);
         same && !owner; same = relations_next(relations, same))
        owner = relations_first(relations, same->to, RELATION_OWNER);
    return owner && owner->to != open->entity ? entity_at(reader, owner->to) : representation;
}

static Affine mapped_placement(const StructureReader *reader, Value representation, Value item) {
    Value map = step_link(item, 1);
    return frame_to_frame(placement_in(reader, step_link(map, 1), step_link(map, 0)),
                          placement_in(reader, representation, step_link(item, 2)));
}

static bool add_mapped_item(StructureReader *reader, OpenDefinition *open, Value representation,
                            Value item) {
    Affine placement = mapped_placement(reader, representation, item);
    Value child = owner_of(reader, open, step_link(step_link(item, 1), 1));
    Color color = styles_color(&reader->relations->styles, item, (Color){0});
    uint32_t index = 0, *seen = NULL;
    if (!context_ok(reader->ctx) || !add_use(reader, open, child, placement, color, &index) ||
        !(seen = index_map_entry(reader->scratch, &open->mapped, child.entity)))
        return false;
    *seen = index;
    return true;
}

static bool place_part(StructureReader *reader, OpenDefinition *open, Value item, PartSource source,
                       Affine placement) {
    uint32_t *part = index_map_entry(reader->scratch, &reader->parts, item.entity);
    if (!part || !item.at) return false;
    if (*part == NO_INDEX) {
        *part = (uint32_t)reader->structure->parts.count;
        source.entity = item.entity;
        reader->scene->uncertainty = greater(reader->scene->uncertainty, source.uncertainty);
        if (!ARRAY_PUSH(reader->scratch, &reader->structure->parts, source)) return false;
    }
    const char *name = step_is_complex(item) ? "" : step_string(reader->ctx, step_field(item, 0));
    bool is_named = *name && strcmp(name, "NONE") != 0;
    return ARRAY_PUSH(reader->scratch, &open->definition.members,
                      (Member){is_named ? name : source.name, *part, NO_INDEX, placement});
}

static bool add_part(StructureReader *reader, OpenDefinition *open, Value item, PartSource source) {
    return visit(reader, open, item.entity)
               ? place_part(reader, open, item, source, affine_identity())
               : context_ok(reader->ctx);
}

// A replica is one more instance of its parent.
static bool add_replica(StructureReader *reader, OpenDefinition *open, Value item,
                        PartSource source) {
    if (!visit(reader, open, item.entity)) return context_ok(reader->ctx);
    Affine placement = affine_identity();
    for (item.reader = &source.reader; step_is(item, "SOLID_REPLICA"); item = step_link(item, 1)) {
        Affine own = step_placement(step_link(item, 2));
        placement = affine_then(&own, &placement);
    }
    return value_ok(item) && place_part(reader, open, item, source, placement);
}

static bool add_item(StructureReader *reader, OpenDefinition *open, Value item, PartSource source) {
    if (step_is(item, "SOLID_REPLICA")) return add_replica(reader, open, item, source);
    PartKind kind = step_part_kind(item);
    if (kind != PART_SHELLS) return kind == PART_NONE || add_part(reader, open, item, source);
    source.color = styles_color(&reader->relations->styles, item, source.color);
    for (Value shell = step_first(step_field(item, 1)); shell.at; shell = step_next(shell))
        if (!add_part(reader, open, step_follow(shell), source)) return false;
    return value_ok(item);
}

// Which items of a representation are taken.
typedef enum Selection {
    SELECT_EXACT,       // all but the tessellated
    SELECT_TESSELLATED, // which only repeat the exact ones, where there are both
    SELECT_UNCLAIMED, // the solids and shells that no product has; a lone face only marks a solid's
} Selection;

static bool is_selected(const StructureReader *reader, Value item, Selection selection) {
    if (selection != SELECT_UNCLAIMED)
        return (step_part_kind(item) == PART_TESSELLATED) == (selection == SELECT_TESSELLATED);
    if (step_is_any(item, "ADVANCED_FACE FACE_SURFACE GEOMETRIC_SET MAPPED_ITEM") ||
        step_part_kind(item) == PART_TESSELLATED)
        return false;
    if (step_part_kind(item) == PART_SHELLS) item = step_follow(step_first(step_field(item, 1)));
    return index_map_get(&reader->parts, item.entity) == NO_INDEX;
}

static bool add_items(StructureReader *reader, OpenDefinition *open, Value representation,
                      Selection selection) {
    PartSource source = {.name = open->definition.name,
                         .color = styles_color(&reader->relations->styles, representation,
                                               (Color){.is_given = false})};
    source.reader = step_reader_for(representation, reader->options->unit, &source.uncertainty);
    for (Value at = step_first(step_field(step_representation(representation), 1)); at.at;
         at = step_next(at)) {
        Value item = step_follow(at);
        if (is_selected(reader, item, selection) &&
            !(step_is(item, "MAPPED_ITEM") ? add_mapped_item(reader, open, representation, item)
                                           : add_item(reader, open, item, source)))
            return false;
    }
    return value_ok(representation);
}

// Follows the definition's representations to those in the same space that no product has as its
// own.
static bool list_representations(StructureReader *reader, OpenDefinition *open, bool is_product) {
    const Relations *relations = reader->relations;
    IndexArray *list = &open->representations;
    if (!is_product && visit(reader, open, open->entity) &&
        !ARRAY_PUSH(reader->scratch, list, open->entity))
        return false;
    for (const StepRelation *shape = relations_first(relations, open->entity, RELATION_SHAPE);
         shape; shape = relations_next(relations, shape))
        if (visit(reader, open, shape->to) && !ARRAY_PUSH(reader->scratch, list, shape->to))
            return false;
    for (size_t i = 0; i < list->count; i++) {
        for (const StepRelation *same =
                 relations_first(relations, list->items[i], RELATION_SAME_SPACE);
             same; same = relations_next(relations, same)) {
            bool is_foreign =
                relations_first(relations, same->to, RELATION_OWNER) ||
                relations_first(relations, same->through, RELATION_PLACES) ||
                step_is(entity_at(reader, same->to), "CONSTRUCTIVE_GEOMETRY_REPRESENTATION");
            if (!is_foreign && visit(reader, open, same->to) &&
                !ARRAY_PUSH(reader->scratch, list, same->to))
                return false;
        }
    }
    return context_ok(reader->ctx);
}

static bool has_item(Value representation, Value item) {
    for (Value at = step_first(step_field(step_representation(representation), 1)); at.at;
         at = step_next(at))
        if (step_follow(at).entity == item.entity) return true;
    return false;
}

// A relationship should name the child first, and its transformation the child's frame. Files swap
// either pair, or both.
static Affine related_placement(const StructureReader *reader, Value relationship,
                                bool is_swapped) {
    Value child = step_link(step_relationship(relationship), is_swapped ? 3 : 2),
          parent = step_link(step_relationship(relationship), is_swapped ? 2 : 3);
    Value transformation = step_transformation(relationship);
    if (!transformation.at) return affine_identity();
    if (!step_is(transformation, "ITEM_DEFINED_TRANSFORMATION"))
        return placement_in(reader, parent, transformation);
    Value own = step_link(transformation, is_swapped ? 3 : 2),
          target = step_link(transformation, is_swapped ? 2 : 3);
    bool are_exchanged = !has_item(child, own) && has_item(child, target);
    return frame_to_frame(placement_in(reader, child, are_exchanged ? target : own),
                          placement_in(reader, parent, are_exchanged ? own : target));
}

// Gives false for an occurrence that does not say where it stands.
static bool find_placement(const StructureReader *reader, const OpenDefinition *open,
                           Value occurrence, Affine *placement) {
    const Relations *relations = reader->relations;
    const StepRelation *placed = relations_first(relations, occurrence.entity, RELATION_PLACEMENT);
    const StepRelation *shape = relations_first(relations, occurrence.entity, RELATION_SHAPE);
    *placement = affine_identity();
    if (placed) {
        Value relationship = entity_at(reader, placed->to),
              fields = step_relationship(relationship);
        const OpenDefinition none = {.entity = NO_INDEX};
        bool is_swapped = owner_of(reader, &none, step_link(fields, 2)).entity == open->entity &&
                          owner_of(reader, &none, step_link(fields, 3)).entity != open->entity;
        *placement = related_placement(reader, relationship, is_swapped);
        return true;
    }
    if (!shape || relations_first(relations, shape->to, RELATION_OWNER)) return false;
    Value representation = entity_at(reader, shape->to);
    for (Value at = step_first(step_field(step_representation(representation), 1)); at.at;
         at = step_next(at))
        if (step_is(step_follow(at), "MAPPED_ITEM"))
            *placement = mapped_placement(reader, representation, step_follow(at));
    return true;
}

// A style may name the occurrence, the relationship that places it, or a shape of its own.
static Color occurrence_color(const StructureReader *reader, Value occurrence) {
    const Relations *relations = reader->relations;
    const StepRelation *placed = relations_first(relations, occurrence.entity, RELATION_PLACEMENT);
    const StepRelation *shape = relations_first(relations, occurrence.entity, RELATION_SHAPE);
    Color color = styles_color(&relations->styles, occurrence, (Color){0});
    if (placed) color = styles_color(&relations->styles, entity_at(reader, placed->to), color);
    return shape ? styles_color(&relations->styles, entity_at(reader, shape->to), color) : color;
}

static bool add_occurrences(StructureReader *reader, OpenDefinition *open) {
    const Relations *relations = reader->relations;
    uint32_t index = 0;
    for (const StepRelation *use = relations_first(relations, open->entity, RELATION_OCCURRENCE);
         use; use = relations_next(relations, use)) {
        Value occurrence = entity_at(reader, use->to), child = step_link(occurrence, 4);
        Affine placement;
        bool is_placed = find_placement(reader, open, occurrence, &placement);
        bool is_mapped = index_map_get(&open->mapped, child.entity) != NO_INDEX;
        bool has_relationship =
            is_placed && relations_first(relations, use->to, RELATION_PLACEMENT);
        if (!context_ok(reader->ctx) || ((has_relationship || !is_mapped) &&
                                         !add_use(reader, open, child, placement,
                                                  occurrence_color(reader, occurrence), &index)))
            return false;
    }
    for (size_t i = 0; i < open->representations.count; i++)
        for (const StepRelation *insert =
                 relations_first(relations, open->representations.items[i], RELATION_INSERT);
             insert; insert = relations_next(relations, insert))
            if (!relations_first(relations, insert->through, RELATION_PLACES) &&
                !add_use(reader, open, owner_of(reader, open, entity_at(reader, insert->to)),
                         related_placement(reader, entity_at(reader, insert->through), false),
                         styles_color(&relations->styles, entity_at(reader, insert->through),
                                      (Color){0}),
                         &index))
                return false;
    return context_ok(reader->ctx);
}

static bool omit_if_external(StructureReader *reader, const OpenDefinition *open) {
    const StepRelation *document =
        relations_first(reader->relations, open->entity, RELATION_DOCUMENT);
    if (!document || open->definition.members.count > 0) return true;
    static const char START[] = "it refers to another file, ";
    const char *file = step_string(reader->scratch, step_field(entity_at(reader, document->to), 0));
    char *reason = NEW(reader->ctx, char, sizeof START + strlen(file));
    if (!reason) return false;
    stpcpy(stpcpy(reason, START), file);
    Omission omission = {step_place(reader->reader->file, open->entity), open->definition.name,
                         reason};
    return scene_omit(reader->ctx, reader->scene, reader->options->partial, omission);
}

static bool add_members(StructureReader *reader, OpenDefinition *open, bool is_product) {
    if (!list_representations(reader, open, is_product)) return false;
    for (Selection selection = SELECT_EXACT;
         selection <= SELECT_TESSELLATED && open->definition.members.count == 0; selection++)
        for (size_t i = 0; i < open->representations.count; i++)
            if (!add_items(reader, open, entity_at(reader, open->representations.items[i]),
                           selection))
                return false;
    for (const StepRelation *aspect =
             relations_first(reader->relations, open->entity, RELATION_ASPECT);
         aspect; aspect = relations_next(reader->relations, aspect))
        if (step_is_any(entity_at(reader, aspect->to),
                        "ADVANCED_BREP_SHAPE_REPRESENTATION MANIFOLD_SURFACE_SHAPE_REPRESENTATION "
                        "FACETED_BREP_SHAPE_REPRESENTATION") &&
            !add_items(reader, open, entity_at(reader, aspect->to), SELECT_UNCLAIMED))
            return false;
    return add_occurrences(reader, open) && omit_if_external(reader, open);
}

static const char *name_of(const StructureReader *reader, Value entity, bool is_product) {
    if (!is_product) return step_string(reader->ctx, step_field(step_representation(entity), 0));
    Value product = step_link(step_link(entity, 2), 2);
    const char *name = step_string(reader->ctx, step_field(product, 1));
    return name[strspn(name, " ")] ? name : step_string(reader->ctx, step_field(product, 0));
}

static bool open_definition(StructureReader *reader, uint32_t entity, const char *name,
                            OpenDefinition *open) {
    *open = (OpenDefinition){(uint32_t)reader->structure->definitions.count, entity, {name}};
    return ARRAY_PUSH(reader->scratch, &reader->structure->definitions,
                      (Definition){name, .is_open = true});
}

static bool close_definition(StructureReader *reader, const OpenDefinition *open) {
    reader->structure->definitions.items[open->index] = open->definition;
    return context_ok(reader->ctx) &&
           ARRAY_PUSH(reader->scratch, &reader->structure->order, open->index);
}

static bool define(StructureReader *reader, Value entity, uint32_t *index) {
    uint32_t *known =
        entity.at ? index_map_entry(reader->scratch, &reader->definitions, entity.entity) : NULL;
    if (!known) return false;
    if (*known != NO_INDEX) {
        *index = *known;
        const Definition *definition = &reader->structure->definitions.items[*index];
        return !definition->is_open ||
               STEP_REFUSE(entity, "is the assembly \"%.40s\", which contains itself",
                           definition->name);
    }
    *index = *known = (uint32_t)reader->structure->definitions.count;
    if (++reader->depth > reader->ctx->budget->limits.depth)
        return FAIL(reader->ctx, STATUS_TOO_DEEP, "the assembly is over %zu levels deep",
                    reader->depth - 1);
    entity.depth = 0;
    bool is_product = strncmp(entity.at, "PRODUCT_DEFINITION", strlen("PRODUCT_DEFINITION")) == 0;
    OpenDefinition open;
    bool ok = open_definition(reader, entity.entity, name_of(reader, entity, is_product), &open) &&
              add_members(reader, &open, is_product) && close_definition(reader, &open);
    reader->depth--;
    return ok;
}

// Representations that no product reaches stand where they are. So do the solids of a file with
// none.
static bool add_unclaimed(StructureReader *reader) {
    const Relations *relations = reader->relations;
    OpenDefinition open;
    for (size_t i = 0; i < relations->representations.count; i++) {
        Value representation = entity_at(reader, relations->representations.items[i]);
        if (index_map_get(&reader->visitors, representation.entity) != NO_INDEX) continue;
        uint32_t index = 0;
        if (relations->products.count == 0
                ? !define(reader, representation, &index)
                : !(open_definition(reader, representation.entity,
                                    name_of(reader, representation, false), &open) &&
                    add_items(reader, &open, representation, SELECT_UNCLAIMED) &&
                    close_definition(reader, &open)))
            return false;
    }
    if (reader->structure->parts.count > 0 || relations->representations.count > 0) return true;
    if (!open_definition(reader, NO_INDEX, "", &open)) return false;
    for (size_t i = 0; i < relations->solids.count; i++)
        if (!add_item(reader, &open, entity_at(reader, relations->solids.items[i]),
                      (PartSource){*reader->reader, .name = ""}))
            return false;
    return close_definition(reader, &open);
}

bool structure_read(Context *ctx, const StepReader *reader, const Relations *relations,
                    const SceneOptions *options, Scene *scene, Structure *structure) {
    *structure = (Structure){0};
    StructureReader state = {ctx, reader->ctx, reader, relations, options, scene, structure};
    uint32_t index = 0;
    for (size_t i = 0; i < relations->products.count; i++)
        if (!define(&state, step_entity(reader, relations->products.items[i]), &index))
            return false;
    return add_unclaimed(&state);
}
