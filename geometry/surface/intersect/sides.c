// Where a side of one patch lies on the other. This needs no angle between them, so it serves for
// faces that join smoothly, for contact of any order, and for sides with no tangent plane.
#include "geometry/math/tolerance.h"
#include "geometry/surface/descend.h"
#include "geometry/surface/intersect/findings.h"
#include "geometry/surface/intersect/subpatch.h"

typedef struct SideSearch {
    Findings *findings;
    Track track;
} SideSearch;

// Whether the coincident patches both go on to the same side of a trace.
static bool borders_shared_area(const Trace *trace) {
    const Pair *pair = trace->pair;
    size_t owner = trace->track.axis / 2;
    MarchPoint sample = trace_sample_at(trace, trace_length(trace) / 2);
    double contact = pair->resolution->contact;
    if (trace_length(trace) < SIGNIFICANCE * contact) return false;
    for (int exponent = -40; exponent < 0; exponent++) {
        Place place = sample.place;
        place.at[trace->track.axis] = fabs(trace->track.level - ldexp(1, exponent));
        Vec3 point = unit_patch_point(&pair->surfaces[owner], place_uv(&place, owner));
        if (vec3_distance(point, sample.point) < 2 * ESTIMATE_MARGIN * contact) continue;
        return surface_descend(&pair->surfaces[1 - owner], point, place_uv(&place, 1 - owner))
                   .distance <= contact;
    }
    return false;
}

static bool is_covered(const SideSearch *search, Interval range) {
    const Traces *known = &search->findings->followed;
    size_t along = search->track.axis ^ 1;
    for (const Trace *trace = known->items; known->count && trace <= &ARRAY_LAST(known); trace++) {
        if (trace->track.kind != TRACK_SIDE || trace->track.axis != search->track.axis ||
            trace->track.level != search->track.level)
            continue;
        const Trace *clipped = &search->findings->clipped.items[trace - known->items];
        double from = clipped->samples.items[0].place.at[along];
        double to = ARRAY_LAST(&clipped->samples).place.at[along];
        if (lesser(from, to) <= range.low + MODEL_PRECISION &&
            greater(from, to) >= range.high - MODEL_PRECISION)
            return true;
    }
    return false;
}

// The points of the side that are worth trying: its middle, and its ends if they are corners.
static bool find_contact(const SideSearch *search, const Subpatch *const cells[2], Place *place) {
    const Pair *pair = search->findings->pair;
    size_t owner = search->track.axis / 2, along = search->track.axis ^ 1;
    Interval range = cell_range(cells, along);
    double tries[] = {interval_at(range, 0.5), range.low, range.high};
    PatchKnots knots;
    const Patch *patch = &cells[1 - owner]->patch;
    Surface other = patch_surface(patch, &knots);
    for (size_t i = 0; i < COUNT_OF(tries); i++) {
        if (i > 0 && tries[i] != 0 && tries[i] != 1) continue;
        place->at[search->track.axis] = search->track.level;
        place->at[along] = tries[i];
        Vec3 point = unit_patch_point(&pair->surfaces[owner], place_uv(place, owner));
        if (box_distance(cells[1 - owner]->box, point) > pair->resolution->contact) continue;
        SurfaceFoot foot = surface_descend(&other, point, patch_middle_uv(patch));
        place_set_uv(place, 1 - owner, foot.uv);
        if (foot.distance <= pair->resolution->contact) return true;
    }
    return false;
}

static size_t visit_side(Context *ctx, void *data, const Subpatch *const cells[2]) {
    SideSearch *search = data;
    Findings *findings = search->findings;
    const Resolution *resolution = findings->pair->resolution;
    const Subpatch *side = cells[search->track.axis / 2];
    if (cells_are_apart(cells[0], cells[1], resolution->contact / 2) ||
        is_covered(search, cell_range(cells, search->track.axis ^ 1)))
        return VERDICT_DONE;
    Place place;
    MarchPoint seed;
    if (!find_contact(search, cells, &place)) return VERDICT_SPLIT;

    // A piece this short has sagged out of sight, and holds no second contact.
    bool is_short = cell_size(side) <= tangent_zone(resolution) / 4;
    if (march_point_settle(findings->pair, search->track, place, NULL, &seed) && seed.holds &&
        march_point_exit(findings->pair, &seed) == AXES) {
        if (!findings_follow(ctx, findings, search->track, &seed)) return VERDICT_STOP;
    } else if (is_short && !findings_touch(ctx, findings, pair_touch(findings->pair, place))) {
        return VERDICT_STOP;
    }
    return is_short ? VERDICT_DONE : VERDICT_SPLIT;
}

static bool search_side(Context *ctx, Findings *findings, Track track) {
    const Pair *pair = findings->pair;
    size_t owner = track.axis / 2;
    Direction fixed = (Direction)(track.axis % 2);
    Curve curve;
    if (!surface_isocurve(ctx, &pair->surfaces[owner], fixed, track.level, &curve)) return false;
    Interval whole = {0, 1}, level = {track.level, track.level};
    Patch side = fixed == DIRECTION_U
                     ? (Patch){0, curve.basis.degree, level, whole, curve.controls}
                     : (Patch){curve.basis.degree, 0, whole, level, curve.controls};
    Subpatch cells[2];
    cells[owner] = cell_of(&side, pair->resolution);
    cells[1 - owner] = cell_of_which(pair, 1 - owner);
    return cells_subdivide(ctx, pair->resolution, cells, visit_side,
                           &(SideSearch){findings, track});
}

bool search_sides(Context *ctx, Findings *findings) {
    if (findings->sides_done) return true;
    findings->sides_done = true;
    for (size_t side = 0; side < 2 * (size_t)AXES; side++)
        if (!search_side(ctx, findings, (Track){TRACK_SIDE, side / 2, (double)(side % 2)}))
            return false;
    for (size_t i = 0; findings->coincident && i < findings->clipped.count; i++) {
        const Trace *trace = &findings->clipped.items[i];
        if (trace_is_curve(trace) && borders_shared_area(trace)) findings->overlap = true;
    }
    return true;
}
