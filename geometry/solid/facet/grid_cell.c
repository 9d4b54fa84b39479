// A cell is halved along or across until it meets the demands near it. One whose neighbours were
// halved further is a fan about its middle, and any other stays flat. No diagonal is ever chosen,
// so faces that coincide are divided alike, whichever way each runs.
#include "geometry/solid/facet/grid_cell.h"

#include "geometry/mesh/half_edge.h"

typedef enum Halving {
    HALVE_NEITHER,
    HALVE_ROWS,
    HALVE_COLUMNS
} Halving;

static Vec2 between(const Vec2 directions[2]) {
    return vec2_direction(vec2_add(directions[0], directions[1]));
}

static Vec2 meridian_point(const CellDivider *divider, Vec2 row) {
    return vec2_add(divider->arc->center, vec2_scale(row, divider->arc->radius));
}

static bool add_point(Context *ctx, CellDivider *divider, Vec2 row, Vec2 column, uint32_t *point) {
    Vec3 local = turned_toward(meridian_point(divider, row), column);
    *point = (uint32_t)divider->body->points.count;
    return context_poll(ctx) && context_allow_triangles(ctx, 2 * (double)*point) &&
           ARRAY_PUSH(ctx, &divider->body->points,
                      affine_point(&divider->leaf->frame.to_world, local));
}

static double chord_deflection(double radius, const Vec2 directions[2]) {
    return radius * square(vec2_distance(directions[0], directions[1])) / 8;
}

// Each direction may have half of the deflection.
static Halving choose_halving(const CellDivider *divider, const GridCell *cell) {
    double radius =
        greater(meridian_point(divider, cell->rows[0]).x, meridian_point(divider, cell->rows[1]).x);
    double scale = 2 * divider->leaf->max_scale;
    double of_rows = scale * chord_deflection(divider->arc->radius, cell->rows);
    double of_columns = scale * chord_deflection(radius, cell->columns);
    Box box = box_empty();
    for (int k = 0; k < 4; k++)
        box = box_include(box, divider->body->points.items[cell->corners[k]]);
    box = box_inflate(box, of_rows + of_columns);
    if (cell->keeps_column[0] || cell->keeps_column[1]) of_rows = 0;
    if (cell->keeps_row[0] || cell->keeps_row[1]) of_columns = 0;
    if (!demand_tree_forbids(&divider->demands, box, greater(of_rows, of_columns)))
        return HALVE_NEITHER;
    return of_rows > of_columns ? HALVE_ROWS : HALVE_COLUMNS;
}

static bool find_middle(Context *ctx, CellDivider *divider, uint64_t side, Vec2 row, Vec2 column,
                        uint32_t *point) {
    uint32_t *entry = index_map_entry(divider->scratch, &divider->middles, side);
    if (!entry || (*entry == NO_INDEX && !add_point(ctx, divider, row, column, entry)))
        return false;
    *point = *entry;
    return true;
}

static bool halve(Context *ctx, CellDivider *divider, Halving halving, GridCell halves[2]) {
    GridCell *a = &halves[0], *b = &halves[1];
    const uint32_t *corners = a->corners;
    uint32_t first, second;
    if (halving == HALVE_ROWS) {
        Vec2 row = between(a->rows);
        if (!find_middle(ctx, divider, edge_key(corners[0], corners[1]), row, a->columns[0],
                         &first) ||
            !find_middle(ctx, divider, edge_key(corners[2], corners[3]), row, a->columns[1],
                         &second))
            return false;
        a->rows[1] = b->rows[0] = row;
        a->keeps_row[1] = b->keeps_row[0] = false;
        a->corners[1] = b->corners[0] = first;
        a->corners[2] = b->corners[3] = second;
        return true;
    }
    Vec2 column = between(a->columns);
    if (!find_middle(ctx, divider, edge_key(corners[0], corners[3]), a->rows[0], column, &first) ||
        !find_middle(ctx, divider, edge_key(corners[1], corners[2]), a->rows[1], column, &second))
        return false;
    a->columns[1] = b->columns[0] = column;
    a->keeps_column[1] = b->keeps_column[0] = false;
    a->corners[3] = b->corners[0] = first;
    a->corners[2] = b->corners[1] = second;
    return true;
}

bool cell_add_points(Context *ctx, CellDivider *divider, GridCell cell) {
    Halving halving = choose_halving(divider, &cell);
    GridCell halves[] = {cell, cell};
    return halving == HALVE_NEITHER ||
           (halve(ctx, divider, halving, halves) && cell_add_points(ctx, divider, halves[0]) &&
            cell_add_points(ctx, divider, halves[1]));
}

static bool add_fan(Context *ctx, CellDivider *divider, uint32_t hub, uint32_t from, uint32_t to) {
    uint32_t middle = index_map_get(&divider->middles, edge_key(from, to));
    if (middle == NO_INDEX)
        return body_add_facet(ctx, divider->body, body_next_polygon(divider->body), hub, from, to);
    return add_fan(ctx, divider, hub, from, middle) && add_fan(ctx, divider, hub, middle, to);
}

bool cell_add_facets(Context *ctx, CellDivider *divider, GridCell cell) {
    Halving halving = choose_halving(divider, &cell);
    GridCell halves[] = {cell, cell};
    if (halving != HALVE_NEITHER)
        return halve(ctx, divider, halving, halves) && cell_add_facets(ctx, divider, halves[0]) &&
               cell_add_facets(ctx, divider, halves[1]);
    const uint32_t *corners = cell.corners;
    bool is_flat = true;
    for (int k = 0; k < 4; k++)
        is_flat &= index_map_get(&divider->middles, edge_key(corners[k], corners[(k + 1) % 4])) ==
                   NO_INDEX;
    if (is_flat) return body_add_quad(ctx, divider->body, corners);
    uint32_t hub;
    if (!add_point(ctx, divider, between(cell.rows), between(cell.columns), &hub)) return false;
    for (int k = 0; k < 4; k++)
        if (!add_fan(ctx, divider, hub, corners[k], corners[(k + 1) % 4])) return false;
    return true;
}
