// A strip is a polygon that is triangulated from one of its edges on. Each triangle takes the next
// point on the left or on the right, whichever sees the last diagonal under the wider angle.
// Triangles that all turn counter-clockwise cover just what their outline winds round.
#include "geometry/brep/tessellate/strips.h"

#include "geometry/math/predicates.h"

#define MAX_SIDES 16 // which are put in order by trying each

// Cotangents of the two angles that face a diagonal may sum to this far below 0. The points of a
// circle or of a lattice tie, but for rounding.
#define TIE 1e-3

// A point this near to a side of the box, as a share of its width, counts as on it.
#define NEAR_SIDE 1e-3

// A side's points in the boundary, in the order that has the smooth face on their left.
typedef struct Run {
    size_t first, last;
} Run;

static size_t list_runs(const Boundary *boundary, Run *runs) {
    size_t count = 0;
    for (size_t end = boundary->count; end > 0; count++) {
        const BoundaryPoint *point = &boundary->items[end - 1];
        size_t begin = end - 1 - point->index;
        runs[count] =
            point->side->end < point->side->start ? (Run){end - 1, begin} : (Run){begin, end - 1};
        end = begin;
    }
    return count;
}

// Whether the runs form just one loop, in whose order it then puts them.
static bool chain_runs(const BoundaryPoint *points, Run *runs, size_t count) {
    for (size_t i = 1; i < count; i++) {
        Vec2 end = points[runs[i - 1].last].uv;
        size_t next = i;
        while (next < count && !vec2_equal(points[runs[next].first].uv, end))
            next++;
        if (next == count || vec2_equal(points[runs->first].uv, end)) return false;
        Run found = runs[next];
        runs[next] = runs[i];
        runs[i] = found;
    }
    return count > 0 && vec2_equal(points[runs[count - 1].last].uv, points[runs->first].uv);
}

static bool list_loop(Context *ctx, const Boundary *boundary, Strips *strips) {
    Run runs[MAX_SIDES];
    size_t count = list_runs(boundary, runs);
    if (!chain_runs(boundary->items, runs, count)) return true;
    if (!ARRAY_RESERVE(ctx, &strips->loop, boundary->count) ||
        !ARRAY_RESERVE(ctx, &strips->points, boundary->count))
        return false;
    for (const Run *run = runs; run < runs + count; run++) {
        for (size_t i = run->first; i != run->last; i = i < run->last ? i + 1 : i - 1) {
            strips->loop.items[strips->loop.count++] = (uint32_t)i;
            strips->points.items[strips->points.count++] = boundary->items[i].uv;
        }
    }
    return true;
}

typedef struct Stripper {
    Context *ctx;
    const Sizing *sizing;
    const Bands *bands;
    Strips *strips;
    IndexArray polygon; // the strip in hand, counter-clockwise
    bool fits;          // all strips so far have been triangulated
} Stripper;

// Of the angle at `apex`, up to a factor that the metric sets. Infinite unless the triangle turns
// counter-clockwise.
static inline double cotangent(Metric metric, Vec2 from, Vec2 to, Vec2 apex) {
    double area = orient2d(from, to, apex);
    Vec2 a = vec2_sub(from, apex), b = vec2_sub(to, apex);
    double dot =
        metric.uu * a.x * b.x + metric.uv * (a.x * b.y + a.y * b.x) + metric.vv * a.y * b.y;
    return area > 0 ? dot / area : (double)INFINITY;
}

// The polygon's edge that lies lowest in a direction, by the index of its end.
static size_t lowest_edge(const Stripper *stripper, Direction direction) {
    const IndexArray *polygon = &stripper->polygon;
    const Vec2 *points = stripper->strips->points.items;
    size_t lowest = 0;
    double least = INFINITY, before = uv_at(points[ARRAY_LAST(polygon)], direction);
    for (size_t i = 0; i < polygon->count; i++) {
        double own = uv_at(points[polygon->items[i]], direction);
        if (before + own < least) lowest = i;
        least = lesser(least, before + own);
        before = own;
    }
    return lowest;
}

static bool triangulate_strip(Stripper *stripper, Metric metric) {
    IndexArray *corners = &stripper->strips->corners;
    const Revolved *revolved = stripper->bands->revolved;
    const Vec2 *points = stripper->strips->points.items;
    const uint32_t *at = stripper->polygon.items;
    size_t count = stripper->polygon.count,
           right = lowest_edge(stripper, revolved ? revolved->around : DIRECTION_U);
    size_t left = (right > 0 ? right : count) - 1;
    double tie = TIE * sqrt(metric.uu * metric.vv - square(metric.uv)), behind = INFINITY;
    if (!ARRAY_RESERVE(stripper->ctx, corners, 3 * count)) return false;
    for (size_t made = 0; made + 2 < count; made++) {
        size_t next_left = (left > 0 ? left : count) - 1,
               next_right = right + 1 < count ? right + 1 : 0;
        Vec2 from = points[at[left]], to = points[at[right]];
        double by_left = cotangent(metric, from, to, points[at[next_left]]);
        double by_right = cotangent(metric, from, to, points[at[next_right]]);
        // Ties go one way, so that a lattice's diagonals do.
        bool goes_left = by_left < by_right - tie / 2;
        double ahead = goes_left ? by_left : by_right;
        stripper->fits = isfinite(ahead) && ahead + behind >= -tie;
        if (!stripper->fits) return true;
        uint32_t apex = at[goes_left ? next_left : next_right];
        corners->items[corners->count++] = at[left];
        corners->items[corners->count++] = at[right];
        corners->items[corners->count++] = apex;
        behind = goes_left ? cotangent(metric, to, points[apex], from)
                           : cotangent(metric, points[apex], from, to);
        if (goes_left)
            left = next_left;
        else
            right = next_right;
    }
    return context_poll(stripper->ctx);
}

// A ring, with the points of the loop at which it starts and ends.
typedef struct Rung {
    size_t start, end;
    size_t first, count; // its inner points
} Rung;

static size_t step_along_loop(const Stripper *stripper, size_t point, bool forward) {
    size_t count = stripper->strips->loop.count;
    return (point + (forward ? 1 : count - 1)) % count;
}

// Whether the loop rises along the meridian on the side where the rings end.
static bool rises_at_end(const Stripper *stripper) {
    return stripper->bands->revolved->around == DIRECTION_U;
}

// Adds the loop's points from one up to and with another, in the sense that rises at the end.
static bool add_stretch(Stripper *stripper, size_t from, size_t to) {
    for (size_t i = from;; i = step_along_loop(stripper, i, rises_at_end(stripper))) {
        if (!ARRAY_PUSH(stripper->ctx, &stripper->polygon, (uint32_t)i)) return false;
        if (i == to) return true;
    }
}

// One rung may be NULL, for the strips at the two ends.
static bool outline_strip(Stripper *stripper, const Rung *below, const Rung *above) {
    IndexArray *polygon = &stripper->polygon;
    polygon->count = 0;
    for (size_t i = 0; below && i < below->count; i++)
        if (!ARRAY_PUSH(stripper->ctx, polygon, (uint32_t)(below->first + i))) return false;
    if (below && !add_stretch(stripper, below->end, above ? above->end : below->start))
        return false;
    for (size_t i = above ? above->count : 0; i-- > 0;)
        if (!ARRAY_PUSH(stripper->ctx, polygon, (uint32_t)(above->first + i))) return false;
    if (above && !add_stretch(stripper, above->start, below ? below->start : above->end))
        return false;
    if (!rises_at_end(stripper)) REVERSE(polygon->items, polygon->count);
    return true;
}

// A point's shares of the box: about the axis, and along the meridian.
static Vec2 box_shares(const Stripper *stripper, size_t point) {
    const Revolved *revolved = stripper->bands->revolved;
    Vec2 uv = stripper->strips->points.items[point];
    return (Vec2){interval_share(uv_range(revolved->smooth->box, revolved->around),
                                 uv_at(uv, revolved->around)),
                  revolved_share(revolved, uv)};
}

// Whether the loop keeps to the sides of the box. If so it finds the corners of the first ring.
static bool fills_box(const Stripper *stripper, Rung *first) {
    *first = (Rung){NO_INDEX, NO_INDEX};
    for (size_t i = 0; i < stripper->strips->loop.count; i++) {
        Vec2 at = box_shares(stripper, i);
        if (lesser(lesser(at.x, 1 - at.x), lesser(at.y, 1 - at.y)) > NEAR_SIDE) return false;
        if (at.y <= NEAR_SIDE && at.x <= NEAR_SIDE) first->start = i;
        if (at.y <= NEAR_SIDE && 1 - at.x <= NEAR_SIDE) first->end = i;
    }
    return first->start != NO_INDEX && first->end != NO_INDEX;
}

// Goes up one side of the box to its point nearest to a ring. False if that is the same point as
// for the ring before, or the side has been left.
static bool climb(const Stripper *stripper, bool forward, double share, size_t *point) {
    size_t start = *point;
    Vec2 at = box_shares(stripper, start);
    for (;;) {
        size_t next = step_along_loop(stripper, *point, forward);
        Vec2 on = box_shares(stripper, next);
        if (fabs(on.x - at.x) > NEAR_SIDE || fabs(on.y - share) >= fabs(at.y - share))
            return *point != start && 1 - at.y > NEAR_SIDE;
        *point = next;
        at = on;
    }
}

static bool add_rung(Stripper *stripper, const BandRing *ring, Rung *rung) {
    const Revolved *revolved = stripper->bands->revolved;
    Vec2Array *points = &stripper->strips->points;
    double share = interval_share(revolved_along(revolved), ring->parallel.along);
    stripper->fits = climb(stripper, !rises_at_end(stripper), share, &rung->start) &&
                     climb(stripper, rises_at_end(stripper), share, &rung->end);
    rung->first = points->count;
    rung->count = ring->meridians.count;
    for (size_t i = 0; i < rung->count; i++)
        if (!ARRAY_PUSH(stripper->ctx, points, ring_uv(revolved, ring, i))) return false;
    return true;
}

static Metric band_metric(const Stripper *stripper, size_t band) {
    const Bands *bands = stripper->bands;
    double middle = (bands_ring_parameter(bands, band) + bands_ring_parameter(bands, band + 1)) / 2;
    return sizing_leaf(stripper->sizing, uv_on_isocurve(bands->revolved->around, 0, middle))
        ->metric;
}

static bool triangulate_bands(Stripper *stripper) {
    size_t count = stripper->bands->count;
    BandRing ring = {0};
    Rung above;
    stripper->fits = fills_box(stripper, &above);
    for (size_t i = 0; i < count && stripper->fits; i++) {
        Rung below = above;
        bool is_last = i + 1 == count;
        if (!is_last && (!bands_ring(stripper->ctx, stripper->bands, i + 1, &ring) ||
                         !add_rung(stripper, &ring, &above)))
            return false;
        if (stripper->fits &&
            (!outline_strip(stripper, i > 0 ? &below : NULL, is_last ? NULL : &above) ||
             !triangulate_strip(stripper, band_metric(stripper, i))))
            return false;
    }
    return true;
}

static bool triangulate_loop(Stripper *stripper) {
    for (uint32_t i = 0; i < stripper->strips->loop.count; i++)
        if (!ARRAY_PUSH(stripper->ctx, &stripper->polygon, i)) return false;
    return triangulate_strip(stripper, stripper->sizing->items->metric);
}

bool strips_create(Context *ctx, const Mesher *mesher, size_t smooth, const Boundary *boundary,
                   Strips *strips) {
    Stripper stripper = {ctx, &mesher->sizings[smooth], &mesher->bands[smooth], strips};
    *strips = (Strips){0};
    if (mesher->smooth_sides[smooth].count > MAX_SIDES ||
        (!stripper.bands->revolved && !mesher->smooth_faces.items[smooth].is_parallelogram))
        return true;
    if (!list_loop(ctx, boundary, strips)) return false;
    if (strips->loop.count < 3) return true;
    bool has_rings = stripper.bands->revolved && stripper.bands->count > 1;
    if (!(has_rings ? triangulate_bands(&stripper) : triangulate_loop(&stripper))) return false;
    if (!stripper.fits) strips->corners.count = 0;
    return true;
}
