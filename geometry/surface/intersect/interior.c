// Subdivides a pair of patches until every part is known to be apart, or to hold a single curve,
// which is then followed. No closed loop can hide in two cells that have no parallel normals:
// Sederberg and Meyers, "Loop detection in surface patch intersections" (1988). Where normals are
// nearly parallel, the height bound tells the same from far larger cells.
#include "geometry/math/tolerance.h"
#include "geometry/surface/descend.h"
#include "geometry/surface/intersect/findings.h"
#include "geometry/surface/intersect/height_bound.h"

// Cells cross cleanly if the sine of their angle is this many times the spread of their normals.
#define CLEAN_CROSSING 2.5

// Cells are nearly parallel below this sine, if their normals spread no more than PARALLEL_SPREAD.
#define PARALLEL_SINE 0.2
#define PARALLEL_SPREAD 0.3

// A seed may lie outside its cells by this share of them.
#define CELL_SLACK 0.125
// A point with no tangent plane leaves some hundreds of specks. More than this lie along a curve,
// which would take millions.
#define MAX_SPECKS 20000

static Interval widened_range(const Subpatch *const cells[2], size_t axis) {
    Interval range = cell_range(cells, axis);
    return (Interval){interval_at(range, -CELL_SLACK), interval_at(range, 1 + CELL_SLACK)};
}

static bool cells_hold(const Pair *pair, const Subpatch *const cells[2], const MarchPoint *sample) {
    for (size_t axis = 0; axis < AXES; axis++) {
        double t = sample->place.at[axis];
        double outside = fabs(t - interval_clamp(widened_range(cells, axis), t));
        if (outside * sample->pitches[axis] > pair->resolution->contact) return false;
    }
    return true;
}

// How far along its tangent a march point must move to be in the middle of its passage through the
// cells, or as near to them as it comes.
static double way_to_cells(const Subpatch *const cells[2], const MarchPoint *sample) {
    double reach = 2 * lesser(cell_size(cells[0]), cell_size(cells[1]));
    Interval passage = {-reach, reach};
    for (size_t axis = 0; axis < AXES; axis++) {
        double rate = sample->rates[axis], t = sample->place.at[axis];
        if (fabs(rate) * sample->pitches[axis] < sqrt(MODEL_PRECISION)) continue;
        Interval range = cell_range(cells, axis);
        double first = (range.low - t) / rate, second = (range.high - t) / rate;
        passage.low = greater(passage.low, lesser(first, second));
        passage.high = lesser(passage.high, greater(first, second));
    }
    return clamp(interval_at(passage, 0.5), -reach, reach);
}

// Moves a march point along its track until it is on both patches, and in or near the cells.
static bool slide_into_cells(const Pair *pair, Track track, const Subpatch *const cells[2],
                             MarchPoint *seed) {
    for (int slides = 0; march_point_exit(pair, seed) != AXES || !cells_hold(pair, cells, seed);
         slides++) {
        double way = way_to_cells(cells, seed);
        MarchPointPlane plane = {vec3_add_scaled(seed->point, seed->tangent, way), seed->tangent};
        Place guess = seed->place;
        for (size_t axis = 0; axis < AXES; axis++)
            guess.at[axis] += way * seed->rates[axis];
        if (slides == 2 || !march_point_settle(pair, track, guess, &plane, seed)) return false;
    }
    return true;
}

// Whether a side of a patch, along one of the cells, might be crossed more than once. If so, gives
// the middle of that part of it.
static bool find_doubtful_side(const Pair *pair, const Subpatch *const cells[2], Vec3 *middle) {
    for (size_t side = 0; side < 2 * (size_t)AXES; side++) {
        size_t axis = side / 2, which = axis / 2;
        double level = (double)(side % 2);
        if (interval_at(cell_range(cells, axis), level) != level ||
            cell_side_crosses_once(cells[which], (Direction)(axis % 2), side % 2, cells[1 - which],
                                   pair->resolution->contact))
            continue;
        Place place;
        place_set_uv(&place, which, patch_middle_uv(&cells[which]->patch));
        place.at[axis] = level;
        *middle = unit_patch_point(&pair->surfaces[which], place_uv(&place, which));
        return true;
    }
    return false;
}

// Whether the one curve in the cells, of which this is a trace, has no other part on the patches.
static bool is_only_trace(const Trace *trace, const Subpatch *const cells[2]) {
    const Pair *pair = trace->pair;
    bool passes_through = trace->closed || !(cells_hold(pair, cells, trace->samples.items) ||
                                             cells_hold(pair, cells, &ARRAY_LAST(&trace->samples)));
    if (passes_through && trace->samples.count > 1) return true;
    double deflection = 0;
    for (size_t i = 0; i < 2; i++)
        deflection += cells[i]->deflections[0] + cells[i]->deflections[1] +
                      cells[i]->spread * cell_size(cells[i]) / 8;
    return deflection <= pair->resolution->contact;
}

// A crossing that Newton's method cannot find may run along a side that has no tangent plane.
static size_t visit_lost_crossing(Context *ctx, Findings *findings,
                                  const Subpatch *const cells[2]) {
    Vec3 middle;
    if (!find_doubtful_side(findings->pair, cells, &middle)) return VERDICT_SPLIT;
    if (!search_sides(ctx, findings)) return VERDICT_STOP;
    const Trace *side = findings_contact_at(findings, middle);
    return side && is_only_trace(side, cells) ? VERDICT_DONE : VERDICT_SPLIT;
}

// For cells that hold one crossing at most. `clean` says that their normals show this.
static size_t visit_crossing(Context *ctx, Findings *findings, const Subpatch *const cells[2],
                             Place guess, bool clean) {
    const Pair *pair = findings->pair;
    Track track = {TRACK_CROSSING};
    MarchPoint seed;
    if (!march_point_settle(pair, track, guess, NULL, &seed))
        return clean ? visit_lost_crossing(ctx, findings, cells) : VERDICT_SPLIT;
    if (!slide_into_cells(pair, track, cells, &seed)) return VERDICT_SPLIT;

    // A seed must be well clear of the tangencies at which traces stall, or it would not be on
    // them.
    if (vec3_length(seed.crossing) * seed.stride <= COMPOUNDING * pair->resolution->precision)
        return findings_touch(ctx, findings, pair_touch(pair, seed.place)) ? VERDICT_DONE
                                                                           : VERDICT_STOP;
    const Trace *trace = findings_follow(ctx, findings, track, &seed);
    if (!trace) return VERDICT_STOP;
    Vec3 middle;
    return (clean && !find_doubtful_side(pair, cells, &middle)) || is_only_trace(trace, cells)
               ? VERDICT_DONE
               : VERDICT_SPLIT;
}

typedef enum ValleyOutcome {
    VALLEY_NONE,
    VALLEY_NEARBY,
    VALLEY_FOLLOWED,
    VALLEY_FAILED
} ValleyOutcome;

static ValleyOutcome seek_valley(Context *ctx, Findings *findings, const Subpatch *const cells[2],
                                 Place guess) {
    const Pair *pair = findings->pair;
    Track track = {TRACK_VALLEY};
    MarchPoint seed;
    if (!march_point_settle(pair, track, guess, NULL, &seed) || !seed.holds) return VALLEY_NONE;
    Vec3 start = unit_patch_point(&pair->surfaces[0], place_uv(&guess, 0));
    double way = vec3_distance(start, seed.point);
    if (!slide_into_cells(pair, track, cells, &seed) || !seed.holds)
        return way > 2 * lesser(cell_size(cells[0]), cell_size(cells[1])) ? VALLEY_NONE
                                                                          : VALLEY_NEARBY;
    const Trace *trace = findings_follow(ctx, findings, track, &seed);
    if (!trace) return VALLEY_FAILED;
    return trace_is_curve(trace) ? VALLEY_FOLLOWED : VALLEY_NONE;
}

static bool add_tangency(Context *ctx, Findings *findings, Place place) {
    const Pair *pair = findings->pair;
    if (!pair_find_tangency(pair, &place)) return true;
    Touch touch = pair_touch(pair, place);
    Vec3 on_patch = unit_patch_point(&pair->surfaces[0], place_uv(&place, 0));
    return 2 * vec3_distance(touch.point, on_patch) > pair->resolution->contact ||
           findings_touch(ctx, findings, touch);
}

static bool is_one_sided(const HeightBound *bound, double margin) {
    return bound->height.low > margin || bound->height.high < -margin;
}

static bool is_within(const HeightBound *bound, double margin) {
    return bound->height.low >= -margin && bound->height.high <= margin;
}

static size_t split_bound(const Subpatch *const cells[2], const HeightBound *bound,
                          const Resolution *resolution) {
    const Subpatch *cell = cells[bound->which];
    bool worthwhile = cell->lengths[bound->axis % 2] > resolution->contact / 2 &&
                      patch_can_halve(&cell->patch, (Direction)(bound->axis % 2));
    return worthwhile ? bound->axis : VERDICT_SPLIT;
}

// Whether the patches curve alike, in one direction at least.
static bool is_flat_along(const Pair *pair, const Place *place) {
    TangentFrame frames[2];
    const Resolution *resolution = pair->resolution;
    return pair_frames(pair, place, frames) &&
           fabs(pair_clearance(pair, frames).bends[1]) * square(LASTING_SHARE * resolution->size) <=
               resolution->contact;
}

// For a cell that is in contact throughout, but on no valley that has been followed.
static size_t visit_contact(Context *ctx, Findings *findings, const Subpatch *const cells[2],
                            const HeightBound *bound, ValleyOutcome valley) {
    const Pair *pair = findings->pair;
    const Resolution *resolution = pair->resolution;
    if (!search_sides(ctx, findings)) return VERDICT_STOP;
    if (findings_contact_at(findings, bound->point)) return VERDICT_DONE;

    // Loops and junctions are sought down to rounding, except along a stretch too flat to show any.
    double size = cell_size(cells[bound->which]);
    bool small = size <= tangent_zone(resolution);
    if (!is_one_sided(bound, 0) && !is_within(bound, 2 * COMPOUNDING * resolution->precision) &&
        size > resolution->contact && !(small && is_flat_along(pair, &bound->middle)))
        return split_bound(cells, bound, resolution);
    if (valley == VALLEY_NEARBY && !small) return VERDICT_SPLIT;
    return add_tangency(ctx, findings, bound->middle) ? VERDICT_DONE : VERDICT_STOP;
}

static size_t visit_parallel(Context *ctx, Findings *findings, const Subpatch *const cells[2]) {
    const Pair *pair = findings->pair;
    const Resolution *resolution = pair->resolution;
    HeightBound bound;
    if (!height_bound_measure(pair, cells, &bound)) return VERDICT_SPLIT;
    if (is_one_sided(&bound, resolution->contact)) return VERDICT_DONE;
    // The two tests overlap, or cells at just the contact distance would be halved without end.
    bool close = is_within(
        &bound, greater(2 * resolution->contact, 2 * COMPOUNDING * resolution->precision));
    if (close && findings_contact_at(findings, bound.point)) return VERDICT_DONE;
    if (close && pair_coincides(pair, bound.middle)) {
        findings->coincident = findings->sides_due = true;
        findings->overlap = bound.within;
        return VERDICT_STOP;
    }
    if (bound.beyond || (bound.monotone && is_one_sided(&bound, 0))) {
        findings->sides_due = true;
        return VERDICT_DONE;
    }
    if (bound.monotone) return visit_crossing(ctx, findings, cells, bound.middle, false);

    ValleyOutcome valley =
        close || bound.convex ? seek_valley(ctx, findings, cells, bound.middle) : VALLEY_NONE;
    if (valley == VALLEY_FAILED) return VERDICT_STOP;
    if (valley == VALLEY_FOLLOWED) return VERDICT_DONE;
    return close ? visit_contact(ctx, findings, cells, &bound, valley)
                 : split_bound(cells, &bound, resolution);
}

// Cells too small to halve lie at a pole or some other point with no tangent plane.
static size_t visit_speck(Context *ctx, Findings *findings, const Subpatch *const cells[2]) {
    if (++findings->specks > MAX_SPECKS) {
        failure_record(ctx->failure, STATUS_NOT_CONVERGED,
                       "the surfaces meet along a curve on which one has no tangent plane, such as "
                       "a fold across its parameters");
        return VERDICT_STOP;
    }
    Touch touch = pair_touch(findings->pair, cells_nearby_place(findings->pair, cells));
    bool in_contact = touch.flaw <= 2 * findings->pair->resolution->contact;
    return !in_contact || findings_touch(ctx, findings, touch) ? VERDICT_DONE : VERDICT_STOP;
}

// Near a cusp a patch is too thin to halve across, for a long way. That is all one contact.
static bool is_needle(const Subpatch *cell, const Resolution *resolution) {
    double width = lesser(cell->lengths[0], cell->lengths[1]), length = cell_size(cell);
    return width <= resolution->contact / 2 && length > SIGNIFICANCE * width &&
           length <= tangent_zone(resolution) / 4;
}

static bool needle_touches(const Pair *pair, const Subpatch *const cells[2], size_t which,
                           Touch *touch) {
    Place place = cells_place_from(pair, cells, which);
    Vec3 point = unit_patch_point(&pair->surfaces[which], place_uv(&place, which));
    SurfaceFoot foot =
        surface_descend(&pair->surfaces[1 - which], point, place_uv(&place, 1 - which));
    place_set_uv(&place, 1 - which, foot.uv);
    *touch = pair_touch(pair, place);
    return foot.distance <= 2 * pair->resolution->contact;
}

static size_t visit_cells(Context *ctx, void *search, const Subpatch *const cells[2]) {
    Findings *findings = search;
    const Subpatch *a = cells[0], *b = cells[1];
    const Resolution *resolution = findings->pair->resolution;
    double sine = vec3_length(vec3_cross(a->normal, b->normal));
    double size = lesser(cell_size(a), cell_size(b));
    bool clean = sine > CLEAN_CROSSING * (a->spread + b->spread) &&
                 (sine > PARALLEL_SINE || sine * size > ESTIMATE_MARGIN * resolution->contact);

    // A crossing is followed as far past a side as the contact distance, but the shallower it is,
    // the nearer the patches must be for that.
    if (cells_are_apart(a, b,
                        resolution->contact * (clean ? sine / 2 : 1) +
                            ESTIMATE_MARGIN * resolution->rounding))
        return VERDICT_DONE;
    if (cells_best_split(cells, resolution) == AXES) return visit_speck(ctx, findings, cells);
    Touch touch;
    for (size_t which = 0; which < 2; which++)
        if (is_needle(cells[which], resolution) &&
            needle_touches(findings->pair, cells, which, &touch))
            return findings_touch(ctx, findings, touch) ? VERDICT_DONE : VERDICT_STOP;
    if (!cell_is_straight(a) || !cell_is_straight(b)) return VERDICT_SPLIT;
    if (clean)
        return visit_crossing(ctx, findings, cells, cells_nearby_place(findings->pair, cells),
                              true);
    bool parallel = sine <= PARALLEL_SINE && greater(a->spread, b->spread) <= PARALLEL_SPREAD &&
                    fabs(vec3_dot(a->normal, b->normal)) > 0;
    return parallel ? visit_parallel(ctx, findings, cells) : VERDICT_SPLIT;
}

bool search_interior(Context *ctx, Findings *findings) {
    const Pair *pair = findings->pair;
    Subpatch cells[2] = {cell_of_which(pair, 0), cell_of_which(pair, 1)};
    // A patch with no area adds nothing to the sides of its neighbours.
    if (vec3_magnitude(cells[0].normal) == 0 || vec3_magnitude(cells[1].normal) == 0) return true;
    if (!cells_subdivide(ctx, pair->resolution, cells, visit_cells, findings)) return false;
    if (findings->coincident)
        *findings = (Findings){pair, .sides_due = !findings->overlap, .coincident = true,
                               .overlap = findings->overlap};
    return true;
}
