// Cells are told apart by slabs along their own normals and sides, which close in on a patch with
// the square of its size. Compare the oriented boxes of Barnhill and Kersey,
// "A marching method for parametric surface/surface intersection" (1990).
#include "geometry/surface/intersect/subpatch.h"

#include "geometry/math/tolerance.h"
#include "geometry/surface/descend.h"

// The most that a straight cell deflections, as a share of its length.
#define STRAIGHT_DEFLECTION 0.15

// A cell that is flat is still worth halving, as much as if it sagged by this share of its length.
#define LENGTH_WORTH 0.04

// A cell that is so many times longer than wide turns across its width sooner than halving its
// length would ever show, as in the funnel of a cusp.
#define SLENDER 16
// Far more than are needed to halve four parameters down to rounding.
#define MAX_DEPTH 256

// A line of controls.
typedef struct Strip {
    const Control *first;
    size_t degree, stride;
} Strip;

static Vec3 strip_point(Strip strip, size_t index) {
    return strip.first[index * strip.stride].point;
}

static size_t degree_along(const Patch *patch, Direction direction) {
    return direction == DIRECTION_U ? patch->degree_u : patch->degree_v;
}

static Strip strip_along(const Patch *patch, Direction direction, size_t index) {
    size_t columns = patch->degree_v + 1;
    return direction == DIRECTION_U
               ? (Strip){patch->controls + index, patch->degree_u, columns}
               : (Strip){patch->controls + index * columns, patch->degree_v, 1};
}

static Strip side_strip(const Patch *patch, Direction fixed, bool high) {
    return strip_along(patch, direction_other(fixed), high ? degree_along(patch, fixed) : 0);
}

static void measure_direction(Subpatch *cell, Direction direction) {
    for (size_t i = 0; i <= degree_along(&cell->patch, direction_other(direction)); i++) {
        Strip strip = strip_along(&cell->patch, direction, i);
        Vec3 start = strip_point(strip, 0), end = strip_point(strip, strip.degree);
        double deflection = 0;
        for (size_t k = 1; k < strip.degree; k++)
            deflection = greater(deflection, segment_distance(start, end, strip_point(strip, k)));
        cell->deflections[direction] = greater(cell->deflections[direction], deflection);
        cell->lengths[direction] =
            greater(cell->lengths[direction], vec3_distance(start, end) + deflection);
    }
}

// The cross product of the legs at one corner of a facet of the net; zero if one has collapsed.
static Vec3 corner_normal(const Patch *patch, size_t facet, size_t corner, double shortest) {
    size_t columns = patch->degree_v + 1;
    const Control *net =
        patch->controls + facet / patch->degree_v * columns + facet % patch->degree_v;
    const Control *row = net + corner / 2 * columns, *column = net + corner % 2;
    Vec3 along_u = vec3_sub(column[columns].point, column[0].point);
    Vec3 along_v = vec3_sub(row[1].point, row[0].point);
    if (lesser(vec3_magnitude(along_u), vec3_magnitude(along_v)) <= shortest) return (Vec3){0};
    return vec3_cross(along_u, along_v);
}

static void measure_normals(Subpatch *cell, double shortest) {
    const Patch *patch = &cell->patch;
    Vec3 rising = vec3_sub(patch_corner(patch, 3).point, patch_corner(patch, 0).point);
    Vec3 falling = vec3_sub(patch_corner(patch, 1).point, patch_corner(patch, 2).point);
    Vec3 normal = vec3_unit(vec3_cross(rising, falling));
    bool has_area = false;
    for (size_t k = 0; k < 4 * patch->degree_u * patch->degree_v; k++) {
        Vec3 cross = corner_normal(patch, k / 4, k % 4, shortest);
        double length = vec3_length(cross);
        if (length == 0) continue;
        if (vec3_magnitude(normal) == 0) normal = vec3_unit(cross);
        has_area = true;
        Vec3 off = vec3_add_scaled(normal, cross, -1 / length);
        cell->spread = greater(cell->spread, vec3_dot(off, off));
    }
    cell->spread = sqrt(cell->spread);
    if (has_area) cell->normal = normal;
}

Subpatch cell_of(const Patch *patch, const Resolution *resolution) {
    Subpatch cell = {*patch, patch_box(patch)};
    measure_direction(&cell, DIRECTION_U);
    measure_direction(&cell, DIRECTION_V);
    measure_normals(&cell, resolution->contact / 1024 + ESTIMATE_MARGIN * resolution->rounding);
    return cell;
}

Subpatch cell_of_which(const Pair *pair, size_t which) {
    Patch patch = *pair->patches[which];
    patch.u = patch.v = (Interval){0, 1};
    return cell_of(&patch, pair->resolution);
}

bool cell_is_straight(const Subpatch *cell) {
    return cell->deflections[0] <= STRAIGHT_DEFLECTION * cell->lengths[0] &&
           cell->deflections[1] <= STRAIGHT_DEFLECTION * cell->lengths[1];
}

static Interval strip_extent(Strip strip, Vec3 axis) {
    Interval extent = interval_empty();
    for (size_t i = 0; i <= strip.degree; i++) {
        double height = vec3_dot(strip_point(strip, i), axis);
        extent = interval_include(extent, height);
    }
    return extent;
}

static Strip all_controls(const Subpatch *cell) {
    return (Strip){cell->patch.controls, patch_control_count(&cell->patch) - 1, 1};
}

static bool apart_along(Strip a, Strip b, Vec3 axis, double margin) {
    double length = vec3_length(axis);
    if (length == 0) return false;
    Interval first = strip_extent(a, axis), second = strip_extent(b, axis);
    return greater(first.low - second.high, second.low - first.high) > margin * length;
}

static Vec3 side_chord(const Subpatch *cell, size_t side) {
    Strip strip = side_strip(&cell->patch, (Direction)(side / 2), side % 2);
    return vec3_sub(strip_point(strip, strip.degree), strip_point(strip, 0));
}

bool cells_are_apart(const Subpatch *a, const Subpatch *b, double margin) {
    Strip first = all_controls(a), second = all_controls(b);
    if (!box_overlaps(box_inflate(a->box, margin), b->box) ||
        apart_along(first, second, a->normal, margin) ||
        apart_along(first, second, b->normal, margin))
        return true;
    for (size_t k = 0; k < 8; k++) {
        const Subpatch *cell = k < 4 ? a : b, *other = k < 4 ? b : a;
        Vec3 normal = vec3_magnitude(cell->normal) > 0 ? cell->normal : other->normal;
        if (apart_along(first, second, vec3_cross(side_chord(cell, k % 4), normal), margin))
            return true;
    }
    for (size_t k = 0; k < 4; k++)
        if (apart_along(first, second,
                        vec3_cross(side_chord(a, k / 2 * 2), side_chord(b, k % 2 * 2)), margin))
            return true;
    return false;
}

bool cell_side_crosses_once(const Subpatch *cell, Direction direction, bool high,
                            const Subpatch *other, double margin) {
    Strip side = side_strip(&cell->patch, direction, high);
    if (apart_along(side, all_controls(other), other->normal, margin)) return true;
    bool rises = true, falls = true;
    for (size_t i = 0; i < side.degree; i++) {
        Vec3 leg = vec3_sub(strip_point(side, i + 1), strip_point(side, i));
        double climb = vec3_dot(leg, other->normal);
        double least = (2 * other->spread + sqrt(MODEL_PRECISION)) * vec3_length(leg);
        rises = rises && climb >= least;
        falls = falls && -climb >= least;
    }
    return rises || falls;
}

size_t cells_best_split(const Subpatch *const cells[2], const Resolution *resolution) {
    size_t best = AXES;
    double most = 0;
    for (size_t axis = 0; axis < AXES; axis++) {
        const Subpatch *cell = cells[axis / 2];
        double length = cell->lengths[axis % 2];
        double deflection = cell->deflections[axis % 2];
        if (length > 0 && SLENDER * length < cell_size(cell))
            deflection *= cell_size(cell) / length;
        double worth = deflection + LENGTH_WORTH * (1 + cell->spread) * length;
        if (worth <= most || length <= resolution->contact / 2 ||
            !patch_can_halve(&cell->patch, (Direction)(axis % 2)))
            continue;
        best = axis;
        most = worth;
    }
    return best;
}

static Vec2 cell_foot(const Subpatch *cell, Vec3 point) {
    PatchKnots knots;
    Surface surface = patch_surface(&cell->patch, &knots);
    return surface_descend(&surface, point, patch_middle_uv(&cell->patch)).uv;
}

Place cells_place_from(const Pair *pair, const Subpatch *const cells[2], size_t which) {
    Vec2 middle = patch_middle_uv(&cells[which]->patch);
    Place place;
    place_set_uv(&place, which, middle);
    place_set_uv(&place, 1 - which,
                 cell_foot(cells[1 - which], unit_patch_point(&pair->surfaces[which], middle)));
    return place;
}

typedef struct Subdivision {
    Context scratch;
    const Resolution *resolution;
    CellVisitor *visit;
    void *search;
    size_t room_size;
    Control *rooms[MAX_DEPTH]; // for both halves of the cell that is split at each depth
} Subdivision;

// False ends the search.
static bool descend(Context *ctx, Subdivision *work, const Subpatch *const cells[2], size_t depth) {
    if (!context_poll(ctx)) return false;
    size_t axis = work->visit(ctx, work->search, cells);
    if (axis == VERDICT_STOP) return false;
    if (axis == VERDICT_SPLIT) axis = cells_best_split(cells, work->resolution);
    if (axis == VERDICT_DONE || depth == MAX_DEPTH) return true;

    if (!work->rooms[depth]) work->rooms[depth] = NEW(&work->scratch, Control, 2 * work->room_size);
    if (!work->rooms[depth]) return false;
    const Patch *whole = &cells[axis / 2]->patch;
    Patch halves[2] = {patch_copy(whole, work->rooms[depth])};
    halves[1] =
        patch_split(&halves[0], (Direction)(axis % 2), 0.5, work->rooms[depth] + work->room_size);
    for (size_t i = 0; i < 2; i++) {
        Subpatch half = cell_of(&halves[i], work->resolution);
        const Subpatch *next[2] = {cells[0], cells[1]};
        next[axis / 2] = &half;
        if (!descend(ctx, work, next, depth + 1)) return false;
    }
    return true;
}

bool cells_subdivide(Context *ctx, const Resolution *resolution, const Subpatch cells[2],
                     CellVisitor *visit, void *search) {
    Subdivision work = {
        context_scratch(ctx), resolution, visit, search,
        size_max(patch_control_count(&cells[0].patch), patch_control_count(&cells[1].patch))};
    descend(ctx, &work, (const Subpatch *[]){&cells[0], &cells[1]}, 0);
    context_release(&work.scratch);
    return context_ok(ctx);
}
