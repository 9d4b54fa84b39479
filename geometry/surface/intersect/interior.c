// Subdivides a pair of patches until every part is known to be apart, or to hold a single curve,
// which is then followed. No closed loop can hide in two cells that have no parallel normals:
// Sederberg and Meyers, "Loop detection in surface patch intersections" (1988). Where normals are
// nearly parallel, the relief tells the same from far larger cells.
#include "geometry/surface/intersect/findings.h"
#include "geometry/surface/intersect/height_bound.h"

// Cells cross cleanly if the sine of their angle is this many times the spread of their normals.
#define CLEAN_CROSSING 2.5

// Cells are nearly parallel below this sine, if their normals spread no more than PARALLEL_SPREAD.
#define PARALLEL_SINE 0.2
#define PARALLEL_SPREAD 0.3

// A seed may lie outside its cells by this share of them.
#define CELL_SLACK 0.125

static Interval widened_range(const PatchCell *const cells[2], size_t axis) {
    Interval range = cell_range(cells, axis);
    return (Interval){interval_at(range, -CELL_SLACK), interval_at(range, 1 + CELL_SLACK)};
}

static bool cells_hold(const Pair *pair, const PatchCell *const cells[2], const Station *station) {
    for (size_t axis = 0; axis < AXES; axis++) {
        double t = station->place.at[axis];
        double outside = fabs(t - interval_clamp(widened_range(cells, axis), t));
        if (outside * station->pitches[axis] > pair->resolution->contact) return false;
    }
    return true;
}

// How far along its tangent a station must move to be in the middle of its passage through the
// cells, or as near to them as it comes.
static double way_to_cells(const PatchCell *const cells[2], const Station *station) {
    double reach = 2 * lesser(cell_size(cells[0]), cell_size(cells[1]));
    Interval passage = {-reach, reach};
    for (size_t axis = 0; axis < AXES; axis++) {
        double rate = station->rates[axis], t = station->place.at[axis];
        if (fabs(rate) * station->pitches[axis] < sqrt(MODEL_PRECISION)) continue;
        Interval range = cell_range(cells, axis);
        double first = (range.low - t) / rate, second = (range.high - t) / rate;
        passage.low = greater(passage.low, lesser(first, second));
        passage.high = lesser(passage.high, greater(first, second));
    }
    return clamp(interval_at(passage, 0.5), -reach, reach);
}

// Moves a station along its track until it is on both patches, and in or near the cells.
static bool slide_into_cells(const Pair *pair, Track track, const PatchCell *const cells[2],
                             Station *seed) {
    for (int slides = 0; station_exit(pair, seed) != AXES || !cells_hold(pair, cells, seed);
         slides++) {
        double way = way_to_cells(cells, seed);
        StationPlane plane = {vec3_add_scaled(seed->point, seed->tangent, way), seed->tangent};
        Place guess = seed->place;
        for (size_t axis = 0; axis < AXES; axis++)
            guess.at[axis] += way * seed->rates[axis];
        if (slides == 2 || !station_settle(pair, track, guess, &plane, seed)) return false;
    }
    return true;
}

// Whether a side of a patch, along one of the cells, might be crossed more than once. If so, gives
// the middle of that part of it.
static bool find_doubtful_side(const Pair *pair, const PatchCell *const cells[2], Vec3 *middle) {
    for (size_t side = 0; side < 2 * (size_t)AXES; side++) {
        size_t axis = side / 2, sheet = axis / 2;
        double level = (double)(side % 2);
        if (interval_at(cell_range(cells, axis), level) != level ||
            cell_side_crosses_once(cells[sheet], (Direction)(axis % 2), side % 2, cells[1 - sheet],
                                   pair->resolution->contact))
            continue;
        Place place;
        place_set_uv(&place, sheet, patch_middle_uv(&cells[sheet]->patch));
        place.at[axis] = level;
        *middle = sheet_point(&pair->sheets[sheet], place_uv(&place, sheet));
        return true;
    }
    return false;
}

// Whether the one curve in the cells, of which this is a trace, has no other part on the patches.
static bool is_only_trace(const Trace *trace, const PatchCell *const cells[2]) {
    const Pair *pair = trace->pair;
    bool passes_through =
        trace->closed || !(cells_hold(pair, cells, trace->stations.items) ||
                           cells_hold(pair, cells, &ARRAY_LAST(&trace->stations)));
    if (passes_through && trace->stations.count > 1) return true;
    double sag = 0;
    for (size_t i = 0; i < 2; i++)
        sag += cells[i]->sags[0] + cells[i]->sags[1] + cells[i]->spread * cell_size(cells[i]) / 8;
    return sag <= pair->resolution->contact;
}

// A crossing that Newton's method cannot find may run along a side that has no tangent plane.
static size_t visit_lost_crossing(Context *ctx, Findings *findings,
                                  const PatchCell *const cells[2]) {
    Vec3 middle;
    if (!find_doubtful_side(findings->pair, cells, &middle)) return VERDICT_SPLIT;
    if (!search_sides(ctx, findings)) return VERDICT_STOP;
    const Trace *side = findings_contact_at(findings, middle);
    return side && is_only_trace(side, cells) ? VERDICT_DONE : VERDICT_SPLIT;
}

// For cells that hold one crossing at most. `clean` says that their normals show this.
static size_t visit_crossing(Context *ctx, Findings *findings, const PatchCell *const cells[2],
                             Place guess, bool clean) {
    const Pair *pair = findings->pair;
    Track track = {TRACK_CROSSING};
    Station seed;
    if (!station_settle(pair, track, guess, NULL, &seed))
        return clean ? visit_lost_crossing(ctx, findings, cells) : VERDICT_SPLIT;
    if (!slide_into_cells(pair, track, cells, &seed)) return VERDICT_SPLIT;

    // A seed must be well clear of the tangencies at which traces stall, or it would not be on
    // them.
    if (vec3_length(seed.crossing) * seed.stride <= 8 * pair->resolution->rounding)
        return findings_touch(ctx, findings, pair_touch(pair, seed.place)) ? VERDICT_DONE
                                                                           : VERDICT_STOP;
    const Trace *trace = findings_follow(ctx, findings, track, &seed);
    if (!trace) return VERDICT_STOP;
    Vec3 middle;
    return (clean && !find_doubtful_side(pair, cells, &middle)) || is_only_trace(trace, cells)
               ? VERDICT_DONE
               : VERDICT_SPLIT;
}

typedef enum ValleyNews {
    VALLEY_NONE,
    VALLEY_NEARBY,
    VALLEY_FOLLOWED,
    VALLEY_FAILED
} ValleyNews;

static ValleyNews seek_valley(Context *ctx, Findings *findings, const PatchCell *const cells[2],
                              Place guess) {
    const Pair *pair = findings->pair;
    Track track = {TRACK_VALLEY};
    Station seed;
    if (!station_settle(pair, track, guess, NULL, &seed) || !seed.holds) return VALLEY_NONE;
    if (!slide_into_cells(pair, track, cells, &seed) || !seed.holds) return VALLEY_NEARBY;
    const Trace *trace = findings_follow(ctx, findings, track, &seed);
    if (!trace) return VALLEY_FAILED;
    return trace_is_curve(trace) ? VALLEY_FOLLOWED : VALLEY_NONE;
}

static bool add_tangency(Context *ctx, Findings *findings, Place place) {
    const Pair *pair = findings->pair;
    if (!pair_find_tangency(pair, &place)) return true;
    Touch touch = pair_touch(pair, place);
    Vec3 on_patch = sheet_point(&pair->sheets[0], place_uv(&place, 0));
    return 2 * vec3_distance(touch.point, on_patch) > pair->resolution->contact ||
           findings_touch(ctx, findings, touch);
}

static bool is_one_sided(const Relief *relief, double margin) {
    return relief->height.low > margin || relief->height.high < -margin;
}

static bool is_within(const Relief *relief, double margin) {
    return relief->height.low >= -margin && relief->height.high <= margin;
}

static size_t split_relief(const PatchCell *const cells[2], const Relief *relief,
                           const Resolution *resolution) {
    const PatchCell *cell = cells[relief->sheet];
    bool worthwhile = cell->lengths[relief->axis % 2] > resolution->contact / 2 &&
                      patch_can_halve(&cell->patch, (Direction)(relief->axis % 2));
    return worthwhile ? relief->axis : VERDICT_SPLIT;
}

// Whether the sheets curve alike, in one direction at least.
static bool is_flat_along(const Pair *pair, const Place *place) {
    SheetFrame frames[2];
    const Resolution *resolution = pair->resolution;
    return pair_frames(pair, place, frames) &&
           fabs(pair_clearance(pair, frames).bends[1]) * square(LASTING_SHARE * resolution->size) <=
               resolution->contact;
}

// For a cell that is in contact throughout, but on no valley that has been followed.
static size_t visit_contact(Context *ctx, Findings *findings, const PatchCell *const cells[2],
                            const Relief *relief, ValleyNews valley) {
    const Pair *pair = findings->pair;
    const Resolution *resolution = pair->resolution;
    if (!search_sides(ctx, findings)) return VERDICT_STOP;
    if (findings_contact_at(findings, relief->point)) return VERDICT_DONE;

    // Loops and junctions are sought down to rounding, except along a stretch too flat to show any.
    double size = cell_size(cells[relief->sheet]);
    bool small = size <= tangent_zone(resolution);
    if (!is_one_sided(relief, 0) && !is_within(relief, 16 * resolution->rounding) &&
        size > resolution->contact && !(small && is_flat_along(pair, &relief->middle)))
        return split_relief(cells, relief, resolution);
    if (valley == VALLEY_NEARBY && !small) return VERDICT_SPLIT;
    return add_tangency(ctx, findings, relief->middle) ? VERDICT_DONE : VERDICT_STOP;
}

static size_t visit_parallel(Context *ctx, Findings *findings, const PatchCell *const cells[2]) {
    const Pair *pair = findings->pair;
    const Resolution *resolution = pair->resolution;
    Relief relief;
    if (!relief_measure(pair, cells, &relief)) return VERDICT_SPLIT;
    if (is_one_sided(&relief, resolution->contact)) return VERDICT_DONE;
    // The two tests overlap, or cells at just the contact distance would be halved without end.
    bool close = is_within(&relief, greater(2 * resolution->contact, 16 * resolution->rounding));
    if (close && findings_contact_at(findings, relief.point)) return VERDICT_DONE;
    if (close && pair_coincides(pair, relief.middle)) {
        findings->coincident = findings->sides_due = true;
        findings->overlap = relief.within;
        return VERDICT_STOP;
    }
    if (relief.beyond || (relief.monotone && is_one_sided(&relief, 0))) {
        findings->sides_due = true;
        return VERDICT_DONE;
    }
    if (relief.monotone) return visit_crossing(ctx, findings, cells, relief.middle, false);

    ValleyNews valley =
        close || relief.convex ? seek_valley(ctx, findings, cells, relief.middle) : VALLEY_NONE;
    if (valley == VALLEY_FAILED) return VERDICT_STOP;
    if (valley == VALLEY_FOLLOWED) return VERDICT_DONE;
    return close ? visit_contact(ctx, findings, cells, &relief, valley)
                 : split_relief(cells, &relief, resolution);
}

// Cells too small to halve lie at a pole or some other point with no tangent plane.
static size_t visit_speck(Context *ctx, Findings *findings, const PatchCell *const cells[2]) {
    Touch touch = pair_touch(findings->pair, cells_nearby_place(findings->pair, cells));
    bool in_contact = touch.flaw <= 2 * findings->pair->resolution->contact;
    return !in_contact || findings_touch(ctx, findings, touch) ? VERDICT_DONE : VERDICT_STOP;
}

static size_t visit_cells(Context *ctx, void *search, const PatchCell *const cells[2]) {
    Findings *findings = search;
    const PatchCell *a = cells[0], *b = cells[1];
    const Resolution *resolution = findings->pair->resolution;
    double sine = vec3_length(vec3_cross(a->normal, b->normal));
    double size = lesser(cell_size(a), cell_size(b));
    bool clean = sine > CLEAN_CROSSING * (a->spread + b->spread) &&
                 (sine > PARALLEL_SINE || sine * size > 4 * resolution->contact);

    // A crossing is followed as far past a side as the contact distance, but the shallower it is,
    // the nearer the sheets must be for that.
    if (cells_are_apart(a, b, resolution->contact * (clean ? sine / 2 : 1) + 4 * resolution->noise))
        return VERDICT_DONE;
    if (cells_best_split(cells, resolution) == AXES) return visit_speck(ctx, findings, cells);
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
    PatchCell cells[2] = {cell_of_sheet(pair, 0), cell_of_sheet(pair, 1)};
    // A patch with no area adds nothing to the sides of its neighbours.
    if (vec3_magnitude(cells[0].normal) == 0 || vec3_magnitude(cells[1].normal) == 0) return true;
    if (!cells_subdivide(ctx, pair->resolution, cells, visit_cells, findings)) return false;
    if (findings->coincident)
        *findings = (Findings){pair, .sides_due = !findings->overlap, .coincident = true,
                               .overlap = findings->overlap};
    return true;
}
