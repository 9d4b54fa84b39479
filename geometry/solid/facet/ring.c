// Families are a union-find whose links carry maps of angles. A family's list has its marks and its
// quarter turns, equal steps between those, and parts of the steps that a limit covers.
#include "geometry/solid/facet/ring.h"

#include <stdlib.h>

#include "geometry/base/search.h"
#include "geometry/math/box_tree.h"

#define WIDEST_STEP 45 // so that the smallest hole is still round to the eye
// Marks this close are one step, which moves no facet by more than about the model's precision.
#define SAME_ANGLE 1e-7
// Maps this close are one symmetry. It is generous enough for matrices written with six digits.
#define SAME_PHASE 1e-2
// Twice those of a square. Each repeats every mark, so joins that would need more are not kept.
#define MOST_SYMMETRIES 16

static const CircleMap UNTURNED = {0, 1};

static double within_a_turn(double degrees) {
    return degrees - 360 * floor((degrees + SAME_ANGLE) / 360);
}

static double map_angle(CircleMap map, double degrees) {
    return map.phase + map.sense * degrees;
}

static CircleMap map_then(CircleMap first, CircleMap second) {
    return (CircleMap){within_a_turn(map_angle(second, first.phase)), first.sense * second.sense};
}

static CircleMap map_inverse(CircleMap map) {
    return (CircleMap){-map.sense * map.phase, map.sense};
}

static bool maps_agree(CircleMap a, CircleMap b) {
    return a.sense == b.sense && fabs(remainder(a.phase - b.phase, 360)) <= SAME_PHASE;
}

bool rings_add(Context *ctx, Rings *rings, uint32_t leaf, double radius, double scale,
               uint32_t *ring) {
    *ring = (uint32_t)rings->list.count;
    return ARRAY_PUSH(
        ctx, &rings->list,
        (Ring){leaf, radius, scale, .span = {0, 360}, .parent = *ring, .from_parent = UNTURNED});
}

// The first ring of the family, and the map from its angles to this ring's.
static uint32_t find_family(Rings *rings, uint32_t index, CircleMap *from_family) {
    Ring *list = rings->list.items;
    for (*from_family = UNTURNED; list[index].parent != index; index = list[index].parent) {
        Ring *ring = &list[index];
        ring->from_parent = map_then(list[ring->parent].from_parent, ring->from_parent);
        ring->parent = list[ring->parent].parent;
        *from_family = map_then(ring->from_parent, *from_family);
    }
    return index;
}

bool rings_join(Context *ctx, Rings *rings, uint32_t ring, uint32_t other, CircleMap map) {
    CircleMap to_ring, to_other;
    uint32_t a = find_family(rings, ring, &to_ring), b = find_family(rings, other, &to_other);
    CircleMap b_to_a = map_then(map_then(to_other, map), map_inverse(to_ring));
    if (a == b)
        return maps_agree(b_to_a, UNTURNED) ||
               ARRAY_PUSH(ctx, &rings->symmetries, (RingSymmetry){a, b_to_a});
    Ring *later = &rings->list.items[a < b ? b : a];
    later->parent = a < b ? a : b;
    later->from_parent = a < b ? map_inverse(b_to_a) : b_to_a;
    return true;
}

bool rings_overlap(const Rings *rings, uint32_t ring, uint32_t other, CircleMap map) {
    Interval a = rings->list.items[ring].span, b = rings->list.items[other].span;
    double apart = remainder(interval_at(a, 0.5) - map_angle(map, interval_at(b, 0.5)), 360);
    return fabs(apart) < (interval_width(a) + interval_width(b)) / 2 - SAME_PHASE;
}

bool rings_mark(Context *ctx, Rings *rings, uint32_t ring, Vec2 direction, bool is_shared) {
    return ring == NO_INDEX ||
           ARRAY_PUSH(ctx, &rings->marks, (RingMark){ring, degrees_of(direction), is_shared});
}

// A chord over an angle a lies r (1 - cos(a / 2)) from its circle, which is at most r a^2 / 8.
double step_for_deflection(double radius, double deflection) {
    return lesser(sqrt(8 * deflection / radius) * (180 / PI), WIDEST_STEP);
}

// How many steps there are up to an angle, from the start of the turn that begins at `origin`.
static size_t steps_up_to(const Ring *ring, double origin, double degrees) {
    double turns = floor((degrees - origin) / 360), rest = degrees - origin - 360 * turns;
    return (size_t)turns * ring->count +
           (rest < *ring->degrees ? 0 : last_at_most(ring->degrees, ring->count, rest) + 1);
}

StepRange ring_steps_within(const Ring *ring, Interval degrees) {
    double from = degrees.low + 2 * SAME_ANGLE, to = greater(degrees.high - 2 * SAME_ANGLE, from);
    double origin = 360 * (floor(from / 360) - 1);
    size_t first = steps_up_to(ring, origin, from);
    return (StepRange){first, steps_up_to(ring, origin, to) - first};
}

// What one family's list is made from, in the angles of its first ring.
typedef struct Division {
    double step;
    bool is_whole;               // one of its rings spans a turn
    ARRAY(CircleMap) symmetries; // a group
    ARRAY(RingMark) marks;
    ARRAY(Box) ranges; // of the limits and the spans, along x
    NumberArray limits;
    BoxTree tree;
    NumberArray degrees;
    ARRAY(bool) is_shared;
} Division;

static bool has_symmetry(const Division *division, CircleMap map) {
    for (size_t i = 0; i < division->symmetries.count; i++)
        if (maps_agree(division->symmetries.items[i], map)) return true;
    return false;
}

// Adds the map and all its products, unless they are too many.
static bool add_symmetry(Context *ctx, Division *division, CircleMap map) {
    size_t before = division->symmetries.count;
    if (has_symmetry(division, map)) return true;
    if (!ARRAY_PUSH(ctx, &division->symmetries, map)) return false;
    for (size_t i = before; i < division->symmetries.count; i++)
        for (size_t k = 0; k <= i; k++) {
            CircleMap product =
                map_then(division->symmetries.items[i], division->symmetries.items[k]);
            if (has_symmetry(division, product)) continue;
            if (division->symmetries.count == MOST_SYMMETRIES) {
                division->symmetries.count = before;
                return true;
            }
            if (!ARRAY_PUSH(ctx, &division->symmetries, product)) return false;
        }
    return true;
}

static bool add_mark(Context *ctx, Division *division, CircleMap to_family, RingMark mark) {
    for (size_t i = 0; i < division->symmetries.count; i++) {
        RingMark copy = mark;
        copy.degrees = within_a_turn(
            map_angle(map_then(to_family, division->symmetries.items[i]), mark.degrees));
        if (!ARRAY_PUSH(ctx, &division->marks, copy)) return false;
    }
    return context_poll(ctx);
}

// A range that passes 360 is entered a second time, a turn lower.
static bool add_limit(Context *ctx, Division *division, CircleMap to_family, StepLimit limit) {
    for (size_t i = 0; i < division->symmetries.count; i++) {
        CircleMap map = map_then(to_family, division->symmetries.items[i]);
        double low = within_a_turn(
            lesser(map_angle(map, limit.degrees.low), map_angle(map, limit.degrees.high)));
        double high = low + interval_width(limit.degrees);
        for (int turn = 0; turn <= (high > 360); turn++)
            if (!ARRAY_PUSH(ctx, &division->ranges,
                            (Box){{low - 360 * turn, 0, 0}, {high - 360 * turn, 0, 0}}) ||
                !ARRAY_PUSH(ctx, &division->limits, limit.step))
                return false;
    }
    return context_poll(ctx);
}

// The division of a ring's family, and the map from the ring's angles to the family's.
static Division *division_of(Rings *rings, Division *divisions, uint32_t ring,
                             CircleMap *to_family) {
    Division *division = &divisions[find_family(rings, ring, to_family)];
    *to_family = map_inverse(*to_family);
    return division;
}

static bool gather_divisions(Context *ctx, Rings *rings, Division *divisions) {
    CircleMap map;
    for (uint32_t i = 0; i < rings->list.count; i++) {
        Division *division = division_of(rings, divisions, i, &map);
        if (division == &divisions[i]) division->step = WIDEST_STEP;
        division->step = lesser(division->step, rings->list.items[i].step);
        if (!context_poll(ctx) || !add_symmetry(ctx, division, UNTURNED)) return false;
    }
    for (size_t i = 0; i < rings->symmetries.count; i++) {
        RingSymmetry symmetry = rings->symmetries.items[i];
        Division *division = division_of(rings, divisions, symmetry.ring, &map);
        if (!context_poll(ctx) ||
            !add_symmetry(ctx, division, map_then(map_then(map_inverse(map), symmetry.map), map)))
            return false;
    }
    for (uint32_t i = 0; i < rings->list.count; i++) {
        Division *division = division_of(rings, divisions, i, &map);
        Interval span = rings->list.items[i].span;
        division->is_whole |= interval_width(span) >= 360;
        if (!division->is_whole && !add_limit(ctx, division, map, (StepLimit){i, span, 360}))
            return false;
    }
    for (size_t i = 0; i < rings->marks.count; i++) {
        Division *division = division_of(rings, divisions, rings->marks.items[i].ring, &map);
        if (!add_mark(ctx, division, map, rings->marks.items[i])) return false;
    }
    for (size_t i = 0; i < rings->limits.count; i++) {
        Division *division = division_of(rings, divisions, rings->limits.items[i].ring, &map);
        if (!add_limit(ctx, division, map, rings->limits.items[i])) return false;
    }
    return true;
}

// Two or three, whichever leads to fewer steps within the limits; or one if it is within them.
static int count_parts(const Division *division, double from, double to) {
    Box range = {{from, 0, 0}, {to, 0, 0}};
    double excess = 1;
    for (uint32_t cursor = 0, item; box_tree_next(&division->tree, range, &cursor, &item);)
        excess = greater(excess, (to - from) / division->limits.items[item]);
    return excess <= 1 ? 1 : excess > 2 && excess <= 3 ? 3 : 2;
}

static bool add_steps(Context *ctx, Division *division, double from, double to, bool is_shared) {
    int parts = count_parts(division, from, to);
    for (int i = 0; parts > 1 && i < parts; i++)
        if (!add_steps(ctx, division, lerp(from, to, (double)i / parts),
                       lerp(from, to, (i + 1.0) / parts), is_shared && i == 0))
            return false;
    if (parts > 1) return true;
    return context_poll(ctx) && context_allow_triangles(ctx, (double)division->degrees.count) &&
           ARRAY_PUSH(ctx, &division->degrees, from) &&
           ARRAY_PUSH(ctx, &division->is_shared, is_shared);
}

static bool is_spanned(const Division *division, double degrees) {
    uint32_t cursor = 0, item;
    return division->is_whole ||
           box_tree_next(&division->tree, box_around((Vec3){degrees, 0, 0}, 0), &cursor, &item);
}

static int by_angle(const void *first, const void *second) {
    return compare_numbers(((const RingMark *)first)->degrees, ((const RingMark *)second)->degrees);
}

// A mark that is a quarter turn but for rounding becomes that, where directions are exact.
static double tidy_angle(double degrees) {
    return fabs(remainder(degrees, 90)) <= SAME_ANGLE ? 90 * round(degrees / 90) : degrees;
}

static bool divide(Context *ctx, Division *division) {
    for (int quarter = 0; quarter < 4; quarter++)
        if (!add_mark(ctx, division, UNTURNED, (RingMark){.degrees = 90 * quarter})) return false;
    if (division->ranges.count > 0 &&
        !box_tree_build(ctx, division->ranges.items, division->ranges.count, &division->tree))
        return false;
    RingMark *mark = division->marks.items, *end = mark + division->marks.count;
    qsort(mark, division->marks.count, sizeof *mark, by_angle);
    while (mark < end) {
        double from = tidy_angle(mark->degrees);
        bool is_shared = false;
        for (; mark < end && tidy_angle(mark->degrees) <= from + SAME_ANGLE; mark++)
            is_shared |= mark->is_shared;
        double to = mark < end ? tidy_angle(mark->degrees) : 360;
        double count = ceil((to - from - SAME_ANGLE) /
                            (is_spanned(division, (from + to) / 2) ? division->step : 360));
        if (!context_allow_triangles(ctx, count)) return false;
        for (size_t i = 0; i < (size_t)count; i++)
            if (!add_steps(ctx, division, lerp(from, to, (double)i / count),
                           lerp(from, to, (double)(i + 1) / count), is_shared && i == 0))
                return false;
    }
    return true;
}

// The family's list in a ring's own angles, starting from the lowest.
static bool adopt_steps(Context *ctx, const Division *division, CircleMap from_family, Ring *ring) {
    size_t count = division->degrees.count, lowest = 0;
    const double *angles = division->degrees.items;
    double *degrees = NEW(ctx, double, count);
    bool *is_shared = NEW(ctx, bool, count);
    if (!degrees || !is_shared) return false;
    for (size_t i = 1; i < count; i++)
        if (within_a_turn(map_angle(from_family, angles[i])) <
            within_a_turn(map_angle(from_family, angles[lowest])))
            lowest = i;
    for (size_t i = 0; i < count; i++) {
        size_t source = (from_family.sense > 0 ? lowest + i : lowest + count - i) % count;
        degrees[i] = within_a_turn(map_angle(from_family, angles[source]));
        is_shared[i] = division->is_shared.items[source];
    }
    ring->count = count;
    ring->degrees = degrees;
    ring->is_shared = is_shared;
    return context_poll(ctx);
}

bool rings_divide(Context *ctx, Rings *rings) {
    SCRATCH(scratch, ctx);
    Division *divisions = NEW_ZEROED(&scratch, Division, rings->list.count);
    if (!divisions || !gather_divisions(&scratch, rings, divisions)) return false;
    double total = 0;
    for (uint32_t i = 0; i < rings->list.count; i++) {
        CircleMap from_family;
        uint32_t family = find_family(rings, i, &from_family);
        if (family == i && !divide(&scratch, &divisions[i])) return false;
        total += (double)divisions[family].degrees.count;
        if (!context_allow_triangles(ctx, total) ||
            !adopt_steps(ctx, &divisions[family], from_family, &rings->list.items[i]))
            return false;
    }
    return true;
}
