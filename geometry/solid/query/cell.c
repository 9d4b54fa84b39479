#include "geometry/solid/query/cell.h"

// Cutting along every triangle of a mesh this small costs less than approximating it.
#define SMALL_MESH 512

// What a cell's formula is being pruned to.
typedef struct Pruner {
    Context *ctx;
    const Implicit *implicit;
    Cell *cell;
    const Cell *parent; // or NULL
    const Cut *cut;     // or NULL
    Side cut_side;      // of the cut's half-space
    Walls walls;        // that the parent did not have
    Box inner;          // the cell's box, less noise
} Pruner;

static Side keep_crossing(Pruner *pruner, Term *term, const Crossing *crossing) {
    Cell *cell = pruner->cell;
    cell->error_bound =
        greater(cell->error_bound, pruner->implicit->half_spaces.items[term->half_space].rounding);
    term->note = (uint32_t)cell->crossings.count;
    return ARRAY_PUSH(pruner->ctx, &cell->crossings, *crossing) ? SIDE_BOUNDARY : SIDE_OUTSIDE;
}

// A flat surface that cuts off no more than its slack coincides with a face of the cell.
static Side judge_surface(Pruner *pruner, Term *term, const HalfSpace *half_space) {
    Cell *cell = pruner->cell;
    Crossing crossing;
    Side side = half_space_slab(half_space, &cell->shape, &crossing.slab);
    if (side != SIDE_BOUNDARY) return side;
    crossing.range = polytope_range(&cell->shape, crossing.slab.normal);
    crossing.is_flat = interval_width(crossing.slab.between) <= half_space->rounding;
    double above = crossing.range.high - crossing.slab.between.low;
    double below = crossing.slab.between.high - crossing.range.low;
    if (lesser(above, below) <= (crossing.is_flat ? half_space->precision : half_space->rounding)) {
        cell->error_bound = greater(cell->error_bound, lesser(above, below));
        return side_if_inside(above < below);
    }
    crossing.is_spent = false;
    crossing.polygons = (PolygonRun){0};
    crossing.source = NO_INDEX;
    return keep_crossing(pruner, term, &crossing);
}

static bool inherit_polygons(Pruner *pruner, const Term *term) {
    const PolygonList *list = &pruner->parent->polygons;
    PolygonRun run = cell_crossing(pruner->parent, term)->polygons;
    uint32_t used = pruner->cut->half_space == term->half_space ? pruner->cut->source : NO_INDEX;
    for (size_t i = run.first; i < run.first + run.count; i++) {
        ClippedPolygon polygon = list->polygons.items[i];
        if (polygon.source == used) continue;
        if (!context_poll(pruner->ctx) ||
            !polygons_add(pruner->ctx, &pruner->cell->polygons, polygon,
                          list->corners.items + polygon.first_corner, &pruner->walls))
            return false;
    }
    return true;
}

static bool gather_polygons(Pruner *pruner, const Term *term, const HalfSpace *half_space) {
    Cell *cell = pruner->cell;
    pruner->walls.precision = half_space->precision;
    if (pruner->parent) return inherit_polygons(pruner, term);
    if (half_space->shell && !half_space->is_faceted && !pruner->implicit->shell_use.is_for_volume)
        return polygons_add_tangents(pruner->ctx, &cell->polygons, half_space->shell, cell->box,
                                     &pruner->walls);
    return polygons_add_mesh(pruner->ctx, &cell->polygons, half_space, cell->box, &pruner->walls);
}

static Side judge_mesh(Pruner *pruner, Term *term, const HalfSpace *half_space) {
    Cell *cell = pruner->cell;

    PolygonRun run = {(uint32_t)cell->polygons.polygons.count};
    if (!gather_polygons(pruner, term, half_space)) return SIDE_OUTSIDE;
    cell->error_bound = greater(cell->error_bound, pruner->walls.overshoot);
    run.count = (uint32_t)cell->polygons.polygons.count - run.first;
    if (run.count == 0) {
        Vec3 middle = polytope_middle(&cell->shape);
        return side_if_inside(half_space->is_faceted
                                  ? mesh_solid_winding(half_space->mesh, middle) > 0
                                  : half_space_contains(half_space, middle));
    }

    PolygonSlab survey = polygons_survey(&cell->polygons, run, &cell->shape,
                                         half_space->mesh->mesh.triangle_count <= SMALL_MESH);
    Crossing crossing = {survey.slab,
                         polytope_range(&cell->shape, survey.slab.normal),
                         interval_width(survey.slab.between) <= half_space->precision,
                         survey.is_spent,
                         run,
                         survey.source};
    return keep_crossing(pruner, term, &crossing);
}

// After a failure, which the context remembers, everything is outside.
static Side judge_term(void *region, Term *term) {
    Pruner *pruner = region;
    const Implicit *implicit = pruner->implicit;
    if (term->is_bounded && !box_overlaps(implicit->boxes.items[term->box], pruner->inner))
        return SIDE_OUTSIDE;
    if (term->kind != TERM_HALF_SPACE) return SIDE_BOUNDARY;
    if (!context_ok(pruner->ctx) || !context_poll(pruner->ctx)) return SIDE_OUTSIDE;
    const HalfSpace *half_space = &implicit->half_spaces.items[term->half_space];
    if (half_space->surface.kind == SURFACE_FREEFORM) return judge_mesh(pruner, term, half_space);
    if (pruner->cut_side != SIDE_BOUNDARY && term->half_space == pruner->cut->half_space)
        return pruner->cut_side;
    return judge_surface(pruner, term, half_space);
}

// A half-space that occurs twice may cancel out, as in A less A.
static void drop_idle_half_spaces(Cell *cell) {
    Variables variables;
    while (cell->side == SIDE_BOUNDARY && formula_variables(cell->formula.items, &variables) &&
           variables.has_repeats) {
        TruthTable table = formula_truth(cell->formula.items, &variables);
        size_t idle = 0;
        while (idle < variables.count && truth_for_either(table, idle) != table)
            idle++;
        if (idle == variables.count) return;
        cell->side = formula_without(cell->formula.items, variables.terms[idle]->half_space);
    }
}

static bool prune_to_shape(Pruner *pruner, const Formula *formula) {
    Cell *cell = pruner->cell;
    cell->side = SIDE_OUTSIDE;
    cell->formula.count = cell->crossings.count = 0;
    cell->polygons.polygons.count = cell->polygons.corners.count = 0;
    if (cell->shape.count == 0) return true;
    if (!context_poll(pruner->ctx) || !ARRAY_RESERVE(pruner->ctx, &cell->formula, formula->count))
        return false;
    cell->box = polytope_box(&cell->shape);
    pruner->inner = box_inflate(cell->box, -pruner->implicit->rounding);
    cell->side = formula_prune(formula->items, judge_term, pruner, cell->formula.items);
    drop_idle_half_spaces(cell);
    if (cell->side == SIDE_BOUNDARY) cell->formula.count = cell->formula.items->size;
    return context_ok(pruner->ctx);
}

bool cell_from_box(Context *ctx, const Implicit *implicit, Box box, CellRoom *room) {
    Walls walls = {6,
                   {{{1, 0, 0}, box.max.x},
                    {{0, 1, 0}, box.max.y},
                    {{0, 0, 1}, box.max.z},
                    {{-1, 0, 0}, -box.min.x},
                    {{0, -1, 0}, -box.min.y},
                    {{0, 0, -1}, -box.min.z}}};
    Pruner pruner = {ctx, implicit, &room->cell, .cut_side = SIDE_BOUNDARY, .walls = walls};
    room->cell.shape = box_is_empty(box) ? (Polytope){0} : polytope_of_box(box, &room->corners);
    room->cell.error_bound = implicit->rounding;
    return prune_to_shape(&pruner, &implicit->formula);
}

// False if the part is empty.
static bool find_walls(const Cut *cut, size_t part, Walls *walls) {
    Plane floor = {cut->normal, cut->between.low}, ceiling = {cut->normal, cut->between.high};
    if (part != 1) {
        walls->planes[walls->count++] = part == 0 ? floor : plane_reversed(ceiling);
        return walls->planes[0].offset > -HUGE_VAL;
    }
    if (isfinite(floor.offset)) walls->planes[walls->count++] = plane_reversed(floor);
    if (isfinite(ceiling.offset)) walls->planes[walls->count++] = ceiling;
    return floor.offset < ceiling.offset;
}

bool cell_part(Context *ctx, const Implicit *implicit, const Cell *cell, const Cut *cut,
               size_t part, CellRoom *room) {
    static const Side SIDES[CUT_PARTS] = {SIDE_INSIDE, SIDE_BOUNDARY, SIDE_OUTSIDE};
    Pruner pruner = {ctx, implicit, &room->cell, cell, cut, SIDES[part]};
    Polytope *shape = &room->cell.shape;
    PolytopeRoom between;
    *shape = find_walls(cut, part, &pruner.walls) ? cell->shape : (Polytope){0};
    for (size_t i = 0; i < pruner.walls.count && shape->count > 0; i++) {
        Polytope whole = *shape;
        if (!polytope_below(&whole, pruner.walls.planes[i], implicit->rounding / 2,
                            i + 1 < pruner.walls.count ? &between : &room->corners, shape))
            return FAIL(ctx, STATUS_NOT_CONVERGED,
                        "too many surfaces meet near [%.9g, %.9g, %.9g] to be told apart",
                        whole.corners->x, whole.corners->y, whole.corners->z);
    }
    room->cell.error_bound = cell->error_bound;
    return prune_to_shape(&pruner, &cell->formula);
}

// Gives a copied array items of its own.
#define OWN_ITEMS(ctx, array)                                                                      \
    ((array)->capacity = (array)->count,                                                           \
     (array)->items = context_copy(ctx, (array)->items, (array)->count, sizeof *(array)->items))

bool cell_copy(Context *ctx, const Cell *cell, Cell *copy) {
    *copy = *cell;
    copy->shape.corners = NEW_COPY(ctx, Vec3, cell->shape.corners, cell->shape.count);
    copy->shape.twins = NEW_COPY(ctx, uint8_t, cell->shape.twins, 3 * cell->shape.count);
    return copy->shape.corners && copy->shape.twins && OWN_ITEMS(ctx, &copy->formula) &&
           OWN_ITEMS(ctx, &copy->crossings) && OWN_ITEMS(ctx, &copy->polygons.polygons) &&
           OWN_ITEMS(ctx, &copy->polygons.corners);
}
