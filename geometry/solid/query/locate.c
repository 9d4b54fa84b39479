// A point's class is that of its neighbourhood: Tilove, "Set membership classification" (1980).
// A small cube is cut into cells until some within reach are inside and some outside, or none are
// left. The wall between two united boxes has inside cells on both sides, and so is no boundary.
#include "geometry/solid/query/locate.h"

#include "geometry/base/parallel.h"
#include "geometry/solid/implicit/from_solid.h"
#include "geometry/solid/query/plan.h"

// Only curved surfaces that all but coincide keep so many cells open. Nothing lies between them.
#define MAX_CUTS 4096

#define POINTS_PER_TASK 256

typedef struct Neighborhood {
    const Implicit *implicit;
    Vec3 point;
    double radius;
    bool has_side[2];
    ARRAY(Cell) open;
    size_t oldest;
} Neighborhood;

static bool has_both_sides(const Neighborhood *near) {
    return near->has_side[SIDE_INSIDE] && near->has_side[SIDE_OUTSIDE];
}

// A shell's facets leave thin cells beside a surface that it fits, which the exact solid does not
// have.
static bool is_witness(const Implicit *implicit, const Cell *cell) {
    return !implicit->has_faceted_shells ||
           implicit_contains(implicit, implicit->formula.items, polytope_middle(&cell->shape)) ==
               (cell->side == SIDE_INSIDE);
}

// Leaves the nearest of the open parts last.
static bool cut_cell(Context *ctx, Neighborhood *near, Cell cell, CellRoom *room) {
    Cut cut;
    double nearest = INFINITY;
    if (plan_cut(near->implicit, &cell, &cut) == CUT_IN_VAIN) return true;
    for (size_t i = 0; i < CUT_PARTS; i++) {
        const Cell *part = &room->cell;
        if (!cell_part(ctx, near->implicit, &cell, &cut, i, room)) return false;
        if (part->shape.count == 0 || (part->side != SIDE_BOUNDARY && near->has_side[part->side]))
            continue;
        double distance = polytope_distance(&part->shape, near->point);
        if (distance > near->radius) continue;
        if (part->side != SIDE_BOUNDARY) {
            near->has_side[part->side] = is_witness(near->implicit, part);
            continue;
        }
        Cell copy;
        if (!cell_copy(ctx, part, &copy) || !ARRAY_PUSH(ctx, &near->open, copy)) return false;
        if (distance > nearest) {
            ARRAY_LAST(&near->open) = near->open.items[near->open.count - 2];
            near->open.items[near->open.count - 2] = copy;
        }
        nearest = lesser(nearest, distance);
    }
    return true;
}

// Takes the newest and the oldest cell in turn: depth finds thin walls, and breadth far ones.
static bool explore(Context *ctx, Neighborhood *near, const Cell *cube) {
    CellRoom room;
    room.cell = (Cell){0};
    if (!cut_cell(ctx, near, *cube, &room)) return false;
    for (size_t i = 0; i < MAX_CUTS && near->oldest < near->open.count && !has_both_sides(near);
         i++)
        if (!cut_cell(ctx, near, i % 2 ? near->open.items[near->oldest++] : ARRAY_POP(&near->open),
                      &room))
            return false;
    return true;
}

bool implicit_locate(Context *ctx, const Implicit *implicit, Vec3 point, double radius,
                     CellRoom *room, Side *side) {
    double margin = CUBE_MARGIN * implicit->precision;
    *side = SIDE_OUTSIDE;
    radius = greater(radius, implicit->rounding);
    if (box_is_empty(implicit->bounds) || box_distance(implicit->bounds, point) > radius)
        return true;
    Box cube =
        box_intersection(box_around(point, radius + margin), box_inflate(implicit->bounds, margin));
    if (!cell_from_box(ctx, implicit, cube, room)) return false;
    *side = room->cell.side;
    if (*side != SIDE_BOUNDARY) return true;

    Context scratch = context_scratch(ctx);
    Neighborhood near = {implicit, point, radius};
    bool ok = explore(&scratch, &near, &room->cell);
    context_release(&scratch);
    if (near.has_side[SIDE_INSIDE] != near.has_side[SIDE_OUTSIDE])
        *side = side_if_inside(near.has_side[SIDE_INSIDE]);
    else if (!has_both_sides(&near))
        *side = side_if_inside(implicit_contains(implicit, room->cell.formula.items, point));
    return ok;
}

typedef struct LocateJob {
    Implicit implicit;
    const Vec3 *points;
    double radius;
    Side *sides;
} LocateJob;

static bool locate_range(Context *ctx, void *data, size_t begin, size_t end) {
    const LocateJob *job = data;
    SCRATCH(scratch, ctx);
    CellRoom room = {0};
    bool ok = true;
    for (size_t i = begin; ok && i < end; i++)
        ok = implicit_locate(&scratch, &job->implicit, job->points[i], job->radius, &room,
                             &job->sides[i]);
    return ok;
}

bool solid_locate(Context *ctx, const Solid *solid, const Vec3 *points, size_t count, double radius,
                  Side *sides) {
    LocateJob job = {.points = points, .radius = radius};
    job.sides = sides;
    SCRATCH(scratch, ctx);
    Box focus = box_empty();
    for (size_t i = 0; i < count; i++)
        focus = box_include(focus, points[i]);
    return implicit_from_solid(&scratch, solid, (ShellUse){.radius = radius, .focus = &focus},
                               &job.implicit) &&
           parallel_ranges(ctx, count, POINTS_PER_TASK, locate_range, &job);
}
