// Each simple arc is searched against each patch near it, in parallel. The contacts are then put in
// order along the curve and joined, so that one counts once however many knots, seams and poles it
// lies on.
#include "geometry/surface/intersect/pierce.h"

#include <stdlib.h>

#include "geometry/base/parallel.h"
#include "geometry/curve/simple_arcs.h"
#include "geometry/surface/closest.h"
#include "geometry/surface/intersect/arc_contact.h"

#define ARCS_PER_TASK 16
// A curve that only touches stays within a gap for about sqrt(gap * size). A stretch must be this
// many times longer to be an overlap.
#define OVERLAP_MARGIN 16
// A touch of high order lasts longer still, but its gap grows to at least this share of the
// tolerance.
#define FLAT_TOUCH_GAP 1e-3

// Where the curve is probed between two contacts: at no simple ratio, as a symmetry would be.
static const double PROBES[] = {0.46, 0.19, 0.83};

typedef struct Piercer {
    Resolution resolution;
    SimpleArcs arcs;
    SurfaceTree tree;
    ArcContacts *found; // by each task
    ArcContacts contacts;
} Piercer;

static void place_on_curve(const SimpleArcs *arcs, size_t arc, ArcContact *contact) {
    for (size_t i = 0; i < 2; i++)
        contact->ends[i].t = simple_arc_parameter(arcs, arc, contact->ends[i].t);
    contact->nearest.t = simple_arc_parameter(arcs, arc, contact->nearest.t);
    contact->run = arcs->items[arc].run;
}

static bool search_arcs(Context *ctx, void *data, size_t begin, size_t end) {
    const Piercer *job = data;
    ArcContacts *found = &job->found[begin / ARCS_PER_TASK];
    for (size_t i = begin; i < end; i++) {
        Bezier arc;
        simple_arc_piece(&job->arcs, i, (Vec3){0}, &arc);
        Box box = box_inflate(bezier_box(&arc), job->resolution.contact);
        size_t known = found->count;
        for (uint32_t cursor = 0, k = 0; box_tree_next(&job->tree.boxes, box, &cursor, &k);)
            if (!find_arc_contacts(ctx, &job->resolution, &arc, &job->tree.grid.patches[k], found))
                return false;
        for (; known < found->count; known++)
            place_on_curve(&job->arcs, i, &found->items[known]);
    }
    return context_poll(ctx);
}

static int by_start(const void *a, const void *b) {
    const ArcFoot *p = ((const ArcContact *)a)->ends, *q = ((const ArcContact *)b)->ends;
    if (p[0].t != q[0].t) return compare_numbers(p[0].t, q[0].t);
    if (p[1].t != q[1].t) return compare_numbers(p[1].t, q[1].t);
    return p->foot.uv.x != q->foot.uv.x ? compare_numbers(p->foot.uv.x, q->foot.uv.x)
                                        : compare_numbers(p->foot.uv.y, q->foot.uv.y);
}

static bool gather_contacts(Context *ctx, Piercer *job) {
    size_t task_count = (job->arcs.count + ARCS_PER_TASK - 1) / ARCS_PER_TASK;
    job->found = NEW_ZEROED(ctx, ArcContacts, task_count);
    if (!job->found || !ARRAY_RESERVE(ctx, &job->contacts, 1) ||
        !parallel_ranges(ctx, job->arcs.count, ARCS_PER_TASK, search_arcs, job))
        return false;
    for (size_t i = 0; i < task_count; i++)
        for (size_t k = 0; k < job->found[i].count; k++)
            if (!context_poll(ctx) || !ARRAY_PUSH(ctx, &job->contacts, job->found[i].items[k]))
                return false;
    qsort(job->contacts.items, job->contacts.count, sizeof(ArcContact), by_start);
    return true;
}

// Clears `*stays` if the curve leaves the surface over a range, which may be empty.
static bool probe_range(Context *ctx, const Piercer *job, Interval range, bool *stays) {
    for (size_t i = 0; *stays && range.low < range.high && i < COUNT_OF(PROBES); i++) {
        Vec3 point = curve_point(&job->arcs.curve, interval_at(range, PROBES[i]));
        SurfaceFoot foot;
        if (!surface_closest(ctx, &job->tree, point, 2 * job->resolution.contact, &foot))
            return false;
        *stays = isfinite(foot.distance);
    }
    return context_poll(ctx);
}

// Adds a contact that starts no earlier. The length of what they share is counted once.
static void extend_contact(ArcContact *whole, const ArcContact *part) {
    if (part->nearest.foot.distance < whole->nearest.foot.distance) whole->nearest = part->nearest;
    whole->widest_gap = greater(whole->widest_gap, part->widest_gap);
    double beyond = part->ends[1].t - whole->ends[1].t;
    if (beyond <= 0) return;
    whole->length += part->length * lesser(beyond / (part->ends[1].t - part->ends[0].t), 1);
    whole->ends[1] = part->ends[1];
}

static ArcContact join_contacts(const ArcContact *parts, size_t count) {
    ArcContact whole = parts[0];
    for (size_t i = 1; i < count; i++)
        extend_contact(&whole, &parts[i]);
    return whole;
}

static double touch_length(const Resolution *resolution, double gap) {
    return OVERLAP_MARGIN * sqrt(greater(gap, resolution->rounding) * resolution->size);
}

// The contact without the fringes in which the curve is already leaving the surface.
static ArcContact contact_core(const Resolution *resolution, const ArcContact *parts,
                               size_t count) {
    const ArcContact *longest = parts;
    for (size_t i = 1; i < count; i++)
        if (parts[i].length > longest->length) longest = &parts[i];
    double gap = ESTIMATE_MARGIN * longest->widest_gap + resolution->precision;
    double fringe = touch_length(resolution, resolution->contact);
    const ArcContact *first = parts, *last = parts + count - 1;
    for (double cut = 0; first->widest_gap > gap && (cut += first->length) < fringe;)
        first++;
    for (double cut = 0; last->widest_gap > gap && (cut += last->length) < fringe;)
        last--;
    return join_contacts(first, (size_t)(last - first) + 1);
}

static bool is_overlap(const Resolution *resolution, const ArcContact *core) {
    double touch = touch_length(resolution, core->widest_gap);
    if (core->widest_gap > greater(FLAT_TOUCH_GAP * resolution->contact, resolution->precision))
        touch = sqrt(touch * resolution->size);
    return core->length > greater(2 * resolution->contact, lesser(touch, resolution->size / 2));
}

// One connected place of contact.
typedef struct ContactZone {
    ArcContact whole, core;
    bool is_overlap, is_repeat;
} ContactZone;

typedef ARRAY(ContactZone) ContactZones;

static bool find_zones(Context *ctx, const Piercer *job, ContactZones *zones) {
    const Resolution *resolution = &job->resolution;
    const ArcContact *parts = job->contacts.items;
    for (size_t first = 0, end = 0; first < job->contacts.count; first = end) {
        ContactZone zone = {parts[first]};
        for (end = first + 1; end < job->contacts.count; end++) {
            bool joined = parts[end].run == zone.whole.run;
            if (!probe_range(ctx, job, (Interval){zone.whole.ends[1].t, parts[end].ends[0].t},
                             &joined))
                return false;
            if (!joined) break;
            extend_contact(&zone.whole, &parts[end]);
        }
        zone.core = contact_core(resolution, parts + first, end - first);
        zone.is_overlap = is_overlap(resolution, &zone.core);
        if (!ARRAY_PUSH(ctx, zones, zone)) return false;
    }
    return true;
}

// The first and last zones of a closed run are one if they meet over its seam.
static bool join_over_seam(Context *ctx, const Piercer *job, ContactZone *first,
                           ContactZone *last) {
    SimpleArcRun run = job->arcs.runs[first->whole.run];
    Interval before = {last->whole.ends[1].t,
                       simple_arc_parameter(&job->arcs, run.first + run.count - 1, 1)};
    Interval after = {simple_arc_parameter(&job->arcs, run.first, 0), first->whole.ends[0].t};
    bool joined = run.closed && first != last;
    if (!probe_range(ctx, job, before, &joined) || !probe_range(ctx, job, after, &joined))
        return false;
    if (!joined) return true;
    bool last_is_nearer = last->whole.nearest.foot.distance + job->resolution.precision <
                          first->whole.nearest.foot.distance;
    first->is_repeat = !first->is_overlap && (last->is_overlap || last_is_nearer);
    last->is_repeat = !last->is_overlap && !first->is_repeat;
    return true;
}

static SurfaceHit piercing_at(const Piercer *job, ArcFoot at) {
    return (SurfaceHit){at.t, at.foot.uv, curve_point(&job->arcs.curve, at.t)};
}

static bool list_zones(Context *ctx, const Piercer *job, ContactZones *zones, SurfaceHits *found) {
    ContactZone *all = zones->items;
    for (size_t i = 0, first = 0; i < zones->count; i++) {
        if (i + 1 < zones->count && all[i + 1].whole.run == all[i].whole.run) continue;
        if (!join_over_seam(ctx, job, &all[first], &all[i])) return false;
        first = i + 1;
    }
    for (size_t i = 0; i < zones->count; i++) {
        if (all[i].is_repeat) continue;
        const ArcFoot *ends = all[i].core.ends;
        PierceOverlap overlap = {{piercing_at(job, ends[0]), piercing_at(job, ends[1])}};
        if (!context_poll(ctx) ||
            !(all[i].is_overlap
                  ? ARRAY_PUSH(ctx, &found->overlaps, overlap)
                  : ARRAY_PUSH(ctx, &found->points, piercing_at(job, all[i].whole.nearest))))
            return false;
    }
    return context_allow_points(ctx, (double)found->points.count);
}

bool surface_pierce(Context *ctx, const Surface *surface, const Curve *curve, double tolerance,
                    SurfaceHits *found) {
    Box boxes[] = {surface_control_box(surface), curve_control_box(curve)};
    double magnitude = box_magnitude(box_union(boxes[0], boxes[1]));
    if (tolerance < ROUNDING_GAP * magnitude)
        return FAIL(ctx, STATUS_NOT_CONVERGED,
                    "a tolerance of %g is lost in rounding at coordinates as large as %g",
                    tolerance, magnitude);
    SCRATCH(scratch, ctx);
    Piercer job = {{lesser(box_diagonal(boxes[0]), box_diagonal(boxes[1])), tolerance, tolerance,
                    ROUNDING_GAP * magnitude, DBL_EPSILON * magnitude}};
    ContactZones zones = {0};
    *found = (SurfaceHits){0};
    return curve_arcs(&scratch, curve, &job.arcs) &&
           surface_tree_build(&scratch, surface, &job.tree) && gather_contacts(&scratch, &job) &&
           find_zones(&scratch, &job, &zones) && list_zones(ctx, &job, &zones, found);
}
