// The arc and the patch are halved until they part, or until the arc's tangents clear the patch's,
// when Newton's method finds the one crossing. Where they run side by side instead, the arc's
// offset from the patch is sampled: that is as smooth as they are, however small it gets.
#include "geometry/surface/intersect/arc_contact.h"

#include "geometry/surface/intersect/subpatch.h"

#define STEPS 8 // between the samples of a stretch: a safer verdict, against a projection for each
// A part of the patch whose normals spread no more than this has one foot for each point near it.
#define FLAT_SPREAD 0.1
#define MAX_NEWTON_STEPS 60 // at a tangency each only halves the error

// The arc is the first cell, as a patch of degree 0 in v.
enum {
    ARC,
    PATCH
};

typedef struct ContactSearch {
    const Resolution *resolution;
    const Bezier *arc;
    Surface surface; // the whole patch
    ArcContacts *contacts;
} ContactSearch;

static ArcFoot foot_at(const ContactSearch *search, double t, Vec2 start) {
    return (ArcFoot){t, surface_descend(&search->surface, bezier_point(search->arc, t), start)};
}

// Newton's method on the distance, within a bracket that its slope shrinks. It needs no normal, so
// it serves at poles and borders too.
static ArcFoot nearest_within(const ContactSearch *search, Interval bracket, ArcFoot start) {
    ArcFoot best = start, at = start;
    for (int i = 0; i < MAX_NEWTON_STEPS && at.foot.distance > search->resolution->rounding; i++) {
        Jet jet = bezier_jet(search->arc, at.t);
        double slope = vec3_dot(vec3_unit(vec3_sub(jet.point, at.foot.point)), jet.velocity);
        *(slope > 0 ? &bracket.high : &bracket.low) = at.t;
        double t = at.t - at.foot.distance / slope;
        if (t <= 0 || t >= 1) t = clamp(t, 0, 1); // an end of the arc may be the nearest
        if (!(t >= bracket.low && t <= bracket.high)) t = interval_at(bracket, 0.5);
        if (t == at.t || interval_width(bracket) <= DBL_EPSILON) break;
        at = foot_at(search, t, at.foot.uv);
        if (at.foot.distance < best.foot.distance) best = at;
    }
    return best;
}

static size_t add_contact(Context *ctx, const ContactSearch *search, ArcContact contact) {
    return ARRAY_PUSH(ctx, search->contacts, contact) ? VERDICT_DONE : VERDICT_STOP;
}

// Gives `otherwise` if the nearest point of the range is not in contact.
static size_t add_nearest(Context *ctx, const ContactSearch *search, Interval range, ArcFoot start,
                          size_t otherwise) {
    ArcFoot nearest = nearest_within(search, range, start);
    if (nearest.foot.distance > search->resolution->contact) return otherwise;
    return add_contact(ctx, search,
                       (ArcContact){{nearest, nearest}, nearest, 0, nearest.foot.distance});
}

static void sample_stretch(const ContactSearch *search, Interval range, ArcFoot middle,
                           ArcFoot samples[STEPS + 1]) {
    samples[STEPS / 2] = middle;
    for (int i = STEPS / 2 + 1; i <= STEPS; i++) {
        double share = (double)i / STEPS;
        samples[i] = foot_at(search, interval_at(range, share), samples[i - 1].foot.uv);
        samples[STEPS - i] =
            foot_at(search, interval_at(range, 1 - share), samples[STEPS - i + 1].foot.uv);
    }
}

// A lower bound on the distance between the samples, from their second differences. A crossing
// leaves a kink, which makes it negative.
static double least_distance(const ArcFoot *samples) {
    double lowest = lesser(samples[0].foot.distance, samples[STEPS].foot.distance), bend = 0;
    for (int i = 1; i < STEPS; i++) {
        double here = samples[i].foot.distance;
        lowest = lesser(lowest, here);
        bend = greater(
            bend, fabs(samples[i - 1].foot.distance - 2 * here + samples[i + 1].foot.distance));
    }
    return lowest - bend;
}

// `flat` says that the samples show all of the patch's cell that matters.
static size_t visit_stretch(Context *ctx, const ContactSearch *search, const Subpatch *arc,
                            ArcFoot middle, bool flat) {
    double contact = search->resolution->contact, widest = 0;
    Interval range = arc->patch.u;
    ArcFoot samples[STEPS + 1], nearest = middle;
    sample_stretch(search, range, middle, samples);
    for (int i = 0; i <= STEPS; i++) {
        widest = greater(widest, samples[i].foot.distance);
        if (samples[i].foot.distance < nearest.foot.distance) nearest = samples[i];
    }
    if (widest <= contact)
        return add_contact(ctx, search,
                           (ArcContact){{samples[0], samples[STEPS]},
                                        nearest_within(search, range, nearest),
                                        cell_size(arc),
                                        widest});
    if (!flat) return VERDICT_SPLIT;
    double least = least_distance(samples);
    if (least > contact) return VERDICT_DONE;
    // The tests overlap, or a stretch at just the contact distance would be halved without end.
    bool is_marginal = widest <= 2 * contact && least > contact / 2;
    if (is_marginal || cell_size(arc) <= contact / 2 || !patch_can_halve(&arc->patch, DIRECTION_U))
        return add_nearest(ctx, search, range, nearest, VERDICT_DONE);
    return DIRECTION_U;
}

static size_t visit_cells(Context *ctx, void *data, const Subpatch *const cells[2]) {
    const ContactSearch *search = data;
    const Subpatch *arc = cells[ARC], *patch = cells[PATCH];
    double contact = search->resolution->contact;
    if (cells_are_apart(arc, patch, contact)) return VERDICT_DONE;
    bool is_speck = cells_best_split(cells, search->resolution) == AXES;
    if (!is_speck && !cell_is_straight(arc)) return VERDICT_SPLIT;

    Interval range = arc->patch.u;
    ArcFoot middle = foot_at(search, interval_at(range, 0.5), patch_middle_uv(&patch->patch));
    if (is_speck) return add_nearest(ctx, search, range, middle, VERDICT_DONE);
    bool is_needle = lesser(patch->lengths[0], patch->lengths[1]) <= contact;
    bool flat = is_needle || (cell_is_straight(patch) && patch->spread <= FLAT_SPREAD);
    if (flat && cell_size(arc) > contact &&
        cell_side_crosses_once(arc, DIRECTION_V, false, patch, contact))
        return add_nearest(ctx, search, range, middle, VERDICT_SPLIT);
    flat = flat && cell_size(arc) <= 2 * cell_size(patch);
    return flat || middle.foot.distance <= contact ? visit_stretch(ctx, search, arc, middle, flat)
                                                   : VERDICT_SPLIT;
}

bool find_arc_contacts(Context *ctx, const Resolution *resolution, Bezier *arc, const Patch *patch,
                       ArcContacts *contacts) {
    PatchKnots knots;
    ContactSearch search = {resolution, arc, patch_surface(patch, &knots), contacts};
    Subpatch cells[] = {
        cell_of(&(Patch){arc->degree, 0, {0, 1}, {0, 0}, arc->controls}, resolution),
        cell_of(patch, resolution)};
    return cells_subdivide(ctx, resolution, cells, visit_cells, &search);
}
