// One pass over the entities, which reads no more than the type of most.
#include "api/formats/step/relations.h"

#include "geometry/base/pace.h"

#define PRODUCTS "PRODUCT_DEFINITION PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS"

static bool relate(Relations *relations, Value from, RelationKind kind, Value to, Value through) {
    Context *ctx = value_context(from);
    uint32_t index = (uint32_t)relations->items.count;
    uint32_t *first = context_ok(ctx)
                          ? index_map_entry(ctx, &relations->firsts, index_pair(from.entity, kind))
                          : NULL;
    if (!first || !ARRAY_PUSH(ctx, &relations->items,
                              (StepRelation){to.entity, through.entity, NO_INDEX, index}))
        return false;
    StepRelation *items = relations->items.items;
    if (*first == NO_INDEX)
        *first = index;
    else
        items[items[*first].last].next = index;
    items[*first].last = index;
    return true;
}

const StepRelation *relations_first(const Relations *relations, uint32_t from, RelationKind kind) {
    uint32_t first = index_map_get(&relations->firsts, index_pair(from, kind));
    return first == NO_INDEX ? NULL : &relations->items.items[first];
}

const StepRelation *relations_next(const Relations *relations, const StepRelation *relation) {
    return relation->next == NO_INDEX ? NULL : &relations->items.items[relation->next];
}

Value step_relationship(Value entity) {
    return step_is_complex(entity) ? step_as(entity, "REPRESENTATION_RELATIONSHIP") : entity;
}

Value step_transformation(Value relationship) {
    Value part = step_as(relationship, "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION");
    return part.at ? step_link(part, step_is_complex(relationship) ? 0 : 4) : part;
}

// A reference that leads nowhere is no fault here, where annotations and properties have them too.
static Value link_if_any(Value entity, size_t index) {
    Value field =
        entity.at && !step_is_complex(entity) ? step_field(entity, index) : (Value){entity.reader};
    bool is_there =
        field.at && *field.at == '#' && step_find(entity.reader->file, field.at) != NO_INDEX;
    return is_there ? step_follow(field) : (Value){entity.reader};
}

static bool add_shape(Relations *relations, Value entity) {
    Value owner = link_if_any(link_if_any(entity, 0), 2);
    if (step_is(owner, "SHAPE_ASPECT")) {
        Value product = link_if_any(link_if_any(owner, 2), 2), shape = link_if_any(entity, 1);
        return !product.at || !shape.at ||
               relate(relations, product, RELATION_ASPECT, shape, entity);
    }
    if (!step_is_any(owner, PRODUCTS " NEXT_ASSEMBLY_USAGE_OCCURRENCE") ||
        !step_given(step_field(entity, 1)))
        return true;
    Value shape = step_link(entity, 1);
    return relate(relations, owner, RELATION_SHAPE, shape, entity) &&
           (!step_is_any(owner, PRODUCTS) ||
            relate(relations, shape, RELATION_OWNER, owner, entity));
}

static bool add_relationship(Relations *relations, Value entity) {
    Value first = link_if_any(step_relationship(entity), 2),
          second = link_if_any(step_relationship(entity), 3);
    if (!first.at || !second.at) return true;
    if (step_transformation(entity).at)
        return relate(relations, second, RELATION_INSERT, first, entity);
    return relate(relations, first, RELATION_SAME_SPACE, second, entity) &&
           relate(relations, second, RELATION_SAME_SPACE, first, entity);
}

static bool add_placement(Relations *relations, Value entity) {
    Value relationship = step_link(entity, 0), occurrence = step_link(step_link(entity, 1), 2);
    return relate(relations, occurrence, RELATION_PLACEMENT, relationship, entity) &&
           relate(relations, relationship, RELATION_PLACES, occurrence, entity);
}

static bool add_documents(Relations *relations, Value entity) {
    bool is_product = step_is_any(entity, PRODUCTS);
    Value list = step_field(entity, is_product ? 4 : 2);
    for (Value item = step_first(list); item.at; item = step_next(item)) {
        Value product = is_product ? entity : step_follow(item),
              document = is_product ? step_follow(item) : step_link(entity, 0);
        if (step_is(document, "DOCUMENT_FILE") &&
            !relate(relations, product, RELATION_DOCUMENT, document, entity))
            return false;
    }
    return true;
}

static bool is_shape_representation(Value entity) {
    static const char ENDING[] = "SHAPE_REPRESENTATION";
    size_t size = strcspn(entity.at, "(;");
    return size >= strlen(ENDING) &&
           memcmp(entity.at + size - strlen(ENDING), ENDING, strlen(ENDING)) == 0;
}

static bool add_entity(Relations *relations, Value entity) {
    Context *ctx = value_context(entity);
    if (step_is(entity, "SHAPE_DEFINITION_REPRESENTATION")) return add_shape(relations, entity);
    if (step_is(entity, "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION"))
        return add_placement(relations, entity);
    if (step_is(entity, "NEXT_ASSEMBLY_USAGE_OCCURRENCE"))
        return relate(relations, step_link(entity, 3), RELATION_OCCURRENCE, entity, entity);
    if (step_as(entity, "SHAPE_REPRESENTATION_RELATIONSHIP").at ||
        step_is(entity, "REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION"))
        return add_relationship(relations, entity);
    if (step_is_any(entity,
                    "APPLIED_DOCUMENT_REFERENCE PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS") &&
        !add_documents(relations, entity))
        return false;
    if (step_is_any(entity, PRODUCTS)) return ARRAY_PUSH(ctx, &relations->products, entity.entity);
    if (step_is_any(entity,
                    "MANIFOLD_SOLID_BREP BREP_WITH_VOIDS FACETED_BREP SHELL_BASED_SURFACE_MODEL"))
        return ARRAY_PUSH(ctx, &relations->solids, entity.entity);
    if (is_shape_representation(entity))
        return ARRAY_PUSH(ctx, &relations->representations, entity.entity);
    return styles_add(&relations->styles, entity);
}

// Nine entities in ten are of these types.
static bool is_plain_geometry(Value entity) {
    return step_is(entity, "CARTESIAN_POINT") || step_is(entity, "ORIENTED_EDGE") ||
           step_is(entity, "DIRECTION") || step_is(entity, "EDGE_CURVE") ||
           step_is(entity, "AXIS2_PLACEMENT_3D") || step_is(entity, "VERTEX_POINT") ||
           step_is(entity, "VECTOR") || step_is(entity, "LINE") || step_is(entity, "EDGE_LOOP");
}

bool relations_find(const StepReader *reader, Relations *relations) {
    *relations = (Relations){0};
    for (uint32_t i = 0; i < reader->file->entities.count; i++) {
        Value entity = step_entity(reader, i);
        if (!context_pace(reader->ctx, i) ||
            !(is_plain_geometry(entity) || (add_entity(relations, entity) && value_ok(entity))))
            return false;
    }
    return true;
}
