// Crowds of leaves are parted as in a k-d tree, which keeps the cost near-linear. Then flat
// surfaces are cut along, and what is left is squeezed between the slabs of the curved ones.
#include "geometry/solid/query/plan.h"

// Trimming pays if it takes this share off the cell's extent.
#define WORTHWHILE_TRIM 0.25

// Parting n leaves into a and b, some on both sides, pays if a^2 + b^2 is below this share of n^2.
#define WORTHWHILE_SEPARATION 0.9

// A separation is judged on a sample of at most this many leaves.
#define MAX_LEAVES ((size_t)64)

typedef struct Leaves {
    size_t count;
    Box boxes[MAX_LEAVES]; // within the cell's; all of it, for a leaf that no cut will shed
} Leaves;

static void sample_leaves(const Implicit *implicit, const Cell *cell, Leaves *leaves) {
    const Term *terms = cell->formula.items;
    size_t stride = 1, seen = 0;
    uint32_t last = NO_INDEX;
    leaves->count = 0;
    for (const Term *term = terms; term < terms + terms->size; term++) {
        if (term->kind != TERM_HALF_SPACE || term->box == NO_INDEX || term->box == last) continue;
        last = term->box;
        if (seen++ % stride != 0) continue;
        Box box = box_intersection(implicit->boxes.items[last], cell->box);
        leaves->boxes[leaves->count++] = box_is_empty(box) ? cell->box : box;
        if (leaves->count < MAX_LEAVES) continue;
        for (leaves->count = 0; leaves->count < MAX_LEAVES / 2; leaves->count++)
            leaves->boxes[leaves->count] = leaves->boxes[2 * leaves->count];
        stride *= 2;
    }
}

// Tries the side of a leaf's box that is nearest to the mean of their centres, and gives the cost.
static double separate_on_axis(const Leaves *leaves, int axis, double rounding, double *offset) {
    Interval spans[MAX_LEAVES], all = interval_empty();
    double mean = 0, before = 0, after = 0;
    for (size_t i = 0; i < leaves->count; i++) {
        Box box = leaves->boxes[i];
        spans[i] = box_range(box, axis);
        all = interval_include(interval_include(all, spans[i].low), spans[i].high);
        mean += interval_at(spans[i], 0.5) / (double)leaves->count;
    }
    *offset = INFINITY;
    for (size_t i = 0; i < 2 * leaves->count; i++) {
        double side = i % 2 ? spans[i / 2].high : spans[i / 2].low;
        if (side > all.low + rounding && side < all.high - rounding &&
            fabs(side - mean) < fabs(*offset - mean))
            *offset = side;
    }
    for (size_t i = 0; i < leaves->count; i++) {
        before += spans[i].low < *offset - rounding;
        after += spans[i].high > *offset + rounding;
    }
    return (square(before) + square(after)) / square((double)leaves->count);
}

static bool plan_separation(const Implicit *implicit, const Cell *cell, Cut *cut) {
    Leaves leaves;
    sample_leaves(implicit, cell, &leaves);
    double least = WORTHWHILE_SEPARATION;
    for (int axis = 0; axis < 3 && leaves.count > 1; axis++) {
        double offset = 0, cost = separate_on_axis(&leaves, axis, implicit->rounding, &offset);
        if (cost >= least || !isfinite(offset)) continue;
        least = cost;
        *cut = cut_along((Plane){vec3_axis(axis), offset});
    }
    return least < WORTHWHILE_SEPARATION;
}

// The shares of a cell's extent that lie below and above a slab.
static Vec2 shares_beyond(const Crossing *crossing) {
    Interval range = crossing->range, between = crossing->slab.between;
    return (Vec2){greater(between.low - range.low, 0) / interval_width(range),
                  greater(range.high - between.high, 0) / interval_width(range)};
}

// A polygon may lie along a face of the cell, which then goes whole to one side of it.
static Cut settling_cut(const Crossing *crossing, const Term *term, double precision) {
    double offset = interval_at(crossing->slab.between, 0.5);
    if (crossing->range.high <= offset + precision && crossing->source != NO_INDEX)
        offset = crossing->range.high + precision;
    else if (crossing->range.low >= offset - precision && crossing->source != NO_INDEX)
        offset = crossing->range.low - precision;
    return (Cut){crossing->slab.normal, {offset, offset}, term->half_space, crossing->source};
}

static Cut trimming_cut(const Crossing *crossing, const Term *term) {
    Vec2 shares = shares_beyond(crossing);
    Interval between = crossing->slab.between;
    if (shares.x < WORTHWHILE_TRIM / 4) between.low = -INFINITY;
    if (shares.y < WORTHWHILE_TRIM / 4) between.high = INFINITY;
    return (Cut){crossing->slab.normal, between, term->half_space, NO_INDEX};
}

// The plane is moved, if need be, so that neither part is a mere sliver.
static Cut halving_cut(const Cell *cell, Plane plane) {
    Interval range = polytope_range(&cell->shape, plane.normal);
    plane.offset = clamp(plane.offset, interval_at(range, 0.25), interval_at(range, 0.75));
    return cut_along(plane);
}

static Cut thinning_cut(const Cell *cell) {
    Vec3 size = box_size(cell->box);
    int axis = size.x >= size.y && size.x >= size.z ? 0 : size.y >= size.z ? 1 : 2;
    Vec3 normal = vec3_axis(axis);
    return halving_cut(cell, plane_through(polytope_middle(&cell->shape), normal));
}

typedef struct Best {
    const Term *term;
    double score;
} Best;

static void offer(Best *best, const Term *term, double score) {
    if (score > best->score) *best = (Best){term, score};
}

CutPurpose plan_cut(const Implicit *implicit, const Cell *cell, Cut *cut) {
    if (cell->shape.count > CROWDED_CORNERS) {
        *cut = thinning_cut(cell);
        return CUT_TO_HALVE;
    }
    if (plan_separation(implicit, cell, cut)) return CUT_TO_SEPARATE;

    const Term *terms = cell->formula.items;
    Variables variables;
    bool is_crowded = !formula_variables(terms, &variables);
    Best central = {NULL, -1}, loosest = {NULL, WORTHWHILE_TRIM}, thickest = {NULL, 0};
    for (const Term *term = terms; term < terms + terms->size; term++) {
        if (term->kind != TERM_HALF_SPACE) continue;
        const Crossing *crossing = cell_crossing(cell, term);
        Vec2 shares = shares_beyond(crossing);
        if (crossing->is_flat) offer(&central, term, greater(lesser(shares.x, shares.y), 0));
        // Trimming a crowd of surfaces pays only where it parts them too.
        offer(&loosest, term, is_crowded ? lesser(shares.x, shares.y) : shares.x + shares.y);
        if (!crossing->is_spent) offer(&thickest, term, interval_width(crossing->slab.between));
    }
    if (central.term) {
        double precision = implicit->half_spaces.items[central.term->half_space].precision;
        *cut = settling_cut(cell_crossing(cell, central.term), central.term, precision);
        return CUT_TO_SETTLE;
    }
    if (loosest.term) {
        *cut = trimming_cut(cell_crossing(cell, loosest.term), loosest.term);
        return CUT_TO_TRIM;
    }
    if (!thickest.term) return CUT_IN_VAIN;
    *cut = is_crowded ? thinning_cut(cell)
                      : halving_cut(cell, cell_crossing(cell, thickest.term)->slab.halving);
    return CUT_TO_HALVE;
}
