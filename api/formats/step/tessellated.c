// The triangles, strips and fans of ISO 10303-42's tessellated geometry, as AP242 uses it.
#include "api/formats/step/part.h"

typedef struct MeshReader {
    Context *ctx, *scratch;
    const Styles *styles;
    IndexMap list_numbers; // of the COORDINATES_LISTs, which faces share
    ARRAY(Vec3Array) lists;
    Vec3Array corners;
    ARRAY(MeshGroup) groups;
    ARRAY(Color) colors;
} MeshReader;

static bool read_coordinates(MeshReader *reader, Value list, Vec3Array *points) {
    uint32_t *number = index_map_entry(reader->scratch, &reader->list_numbers, list.entity);
    if (!number) return false;
    if (*number != NO_INDEX) {
        *points = reader->lists.items[*number];
        return true;
    }
    *number = (uint32_t)reader->lists.count;
    *points = (Vec3Array){0};
    for (Value item = step_first(step_field(list, 2)); item.at; item = step_next(item))
        if (!ARRAY_PUSH(reader->scratch, points,
                        vec3_scale(step_triple(item), list.reader->length)))
            return false;
    return value_ok(list) && ARRAY_PUSH(reader->scratch, &reader->lists, *points);
}

// Indices count from 1.
static bool pick_points(Context *ctx, Value indices, const Vec3Array *points, Vec3Array *picked) {
    picked->count = 0;
    for (Value item = step_first(indices); item.at; item = step_next(item)) {
        size_t index = step_size(item, 1, points->count);
        if (!context_ok(ctx) || !points->items ||
            !ARRAY_PUSH(ctx, picked, points->items[index - 1]))
            return false;
    }
    return context_ok(ctx);
}

// A triangle is a strip of one.
static bool read_runs(MeshReader *reader, Value runs, const Vec3Array *points, bool are_fans) {
    Vec3Array run = {0};
    for (Value item = step_first(runs); item.at; item = step_next(item)) {
        if (!pick_points(reader->scratch, item, points, &run) ||
            !ARRAY_RESERVE(reader->ctx, &reader->corners, 3 * run.count))
            return false;
        for (size_t i = 2; i < run.count; i++) {
            Vec3 a = run.items[are_fans ? 0 : i - 2 + i % 2],
                 b = run.items[are_fans ? i - 1 : i - 1 - i % 2];
            if (triangle_is_collapsed(a, b, run.items[i])) continue;
            memcpy(reader->corners.items + reader->corners.count, (Vec3[]){a, b, run.items[i]},
                   3 * sizeof(Vec3));
            reader->corners.count += 3;
        }
    }
    return value_ok(runs) &&
           context_allow_triangles(reader->ctx, (double)reader->corners.count / 3);
}

static bool read_item(MeshReader *reader, Value entity, Color color) {
    color = styles_color(reader->styles, entity, color);
    if (step_is_any(entity, "TESSELLATED_SOLID TESSELLATED_SHELL")) {
        for (Value item = step_first(step_field(entity, 1)); item.at; item = step_next(item))
            if (!read_item(reader, step_follow(item), color)) return false;
        return value_ok(entity);
    }
    if (step_is_any(entity, "TESSELLATED_EDGE TESSELLATED_CONNECTING_EDGE TESSELLATED_VERTEX"))
        return true;
    if (step_part_kind(entity) != PART_TESSELLATED)
        return STEP_REFUSE(entity, "is no kind of tessellated face that is read");
    Value indices = step_field(
              entity, step_is_any(entity, "TRIANGULATED_FACE COMPLEX_TRIANGULATED_FACE") ? 5 : 4),
          strips = step_next(indices);
    Vec3Array all, own = {0};
    size_t first = reader->corners.count / 3;
    if (!read_coordinates(reader, step_link(entity, 1), &all) ||
        !pick_points(reader->scratch, indices, &all, &own))
        return false;
    const Vec3Array *points = own.count ? &own : &all;
    return read_runs(reader, strips, points, false) &&
           read_runs(reader, step_next(strips), points, true) &&
           ARRAY_PUSH(reader->ctx, &reader->groups,
                      (MeshGroup){first, reader->corners.count / 3 - first, NO_INDEX}) &&
           ARRAY_PUSH(reader->ctx, &reader->colors, color);
}

bool step_tessellated_part(Context *ctx, Value entity, const Styles *styles, Color color,
                           ScenePart *part) {
    SCRATCH(scratch, ctx);
    MeshReader reader = {ctx, &scratch, styles};
    if (!read_item(&reader, entity, color)) return false;
    if (reader.corners.count == 0) return STEP_REFUSE(entity, "has no triangles");
    part->colors = reader.colors.items;
    if (!mesh_from_corners(ctx, reader.corners, &part->mesh)) return false;
    part->mesh.groups = reader.groups.items;
    part->mesh.group_count = reader.groups.count;
    return true;
}
