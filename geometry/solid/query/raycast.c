// A ray is cut at every contact with a half-space's surface, and each stretch between contacts is
// classified by the neighbourhood of one of its points. Hits are where the class changes. So inner
// walls, tangents and stretches that slide along a face give none.
#include "geometry/solid/query/raycast.h"

#include <stdlib.h>

#include "geometry/base/parallel.h"
#include "geometry/math/tolerance.h"
#include "geometry/solid/implicit/from_solid.h"
#include "geometry/solid/query/locate.h"

// A surface is tested for being the boundary on a ring of points about the contact, this many
// slacks away along it and off it.
#define RING_POINTS 8
#define RING_RADIUS 1024
#define RING_OFFSET 4

#define RAYS_PER_TASK 64

typedef struct Caster {
    Context *ctx; // holds the hits
    Context scratch;
    const Implicit *implicit;
    CellRoom room;
    // The ray in hand:
    Line ray;
    Line line;    // the same, from near the solid and at unit speed, so that it keeps its digits
    double start; // where the ray's origin is on the line
    LineHitArray contacts;
    HitArray *hits;
} Caster;

static Box loose_box(const Implicit *implicit, const Term *term) {
    return box_inflate(implicit->boxes.items[term->box], implicit->precision);
}

// Keeps only the contacts with the part of the surface that matters.
static bool add_contacts(Caster *caster, const Term *term) {
    const Implicit *implicit = caster->implicit;
    LineHitArray *contacts = &caster->contacts;
    size_t kept = contacts->count;
    if (!half_space_contacts(&caster->scratch, &implicit->half_spaces.items[term->half_space],
                             caster->line, contacts))
        return false;
    Box box = box_inflate(implicit->bounds, implicit->precision);
    if (term->box != NO_INDEX) box = box_intersection(box, loose_box(implicit, term));
    Interval range = line_within_box(caster->line, box);
    for (size_t i = kept; i < contacts->count; i++)
        if (contacts->items[i].t >= range.low && contacts->items[i].t <= range.high)
            contacts->items[kept++] = contacts->items[i];
    contacts->count = kept;
    return true;
}

static bool gather_contacts(Caster *caster) {
    const Implicit *implicit = caster->implicit;
    const Term *end = implicit->formula.items + implicit->formula.count;
    caster->contacts.count = 0;
    for (const Term *term = implicit->formula.items; term < end; term++) {
        if (!context_poll(caster->ctx)) return false;
        if (term->box != NO_INDEX && !line_meets_box(caster->line, loose_box(implicit, term))) {
            term += term->size - 1;
            continue;
        }
        if (term->kind == TERM_HALF_SPACE && !add_contacts(caster, term)) return false;
    }
    return true;
}

static int compare_contacts(const void *first, const void *second) {
    const LineHit *a = first, *b = second;
    int order = compare_numbers(a->t, b->t);
    for (int axis = 0; order == 0 && axis < 3; axis++)
        order = compare_numbers(vec3_at(a->normal, axis), vec3_at(b->normal, axis));
    return order;
}

// The class of the stretch before a contact, or after the last. A point of it may just happen to
// touch a surface, so it takes two to show that the stretch slides along one.
static bool classify_stretch(Caster *caster, size_t index, Side *side) {
    static const double SHARES[] = {0.47140452, 0.61803399};
    const LineHit *contacts = caster->contacts.items;
    *side = SIDE_OUTSIDE;
    if (index == 0 || index == caster->contacts.count) return true;
    Interval stretch = {contacts[index - 1].t, contacts[index].t};
    *side = SIDE_BOUNDARY;
    if (interval_width(stretch) <= caster->implicit->precision) return true;
    for (size_t i = 0; i < COUNT_OF(SHARES) && *side == SIDE_BOUNDARY; i++)
        if (!implicit_locate(&caster->scratch, caster->implicit,
                             line_at(caster->line, interval_at(stretch, SHARES[i])),
                             ESTIMATE_MARGIN * caster->implicit->rounding, &caster->room, side))
            return false;
    return true;
}

static Vec3 outward_normal(const Caster *caster, const LineHit *contact, bool is_entering) {
    bool is_forward = vec3_dot(contact->normal, caster->line.direction) > 0;
    return is_forward == is_entering ? vec3_sub((Vec3){0}, contact->normal) : contact->normal;
}

// Whether, somewhere around a contact, its surface has the solid behind it, and nothing before it.
static bool is_exposed(const Caster *caster, const LineHit *contact, bool is_entering) {
    const Implicit *implicit = caster->implicit;
    Vec3 normal = outward_normal(caster, contact, is_entering);
    Vec3 x = vec3_scale(vec3_perpendicular(normal), RING_RADIUS * implicit->precision);
    Vec3 y = vec3_cross(normal, x), lift = vec3_scale(normal, RING_OFFSET * implicit->precision);

    for (int i = 0; i < RING_POINTS; i++) {
        Vec2 turn = vec2_from_degrees(360 * (i + 0.3) / RING_POINTS);
        Vec3 point = vec3_add_scaled(line_at(caster->line, contact->t), x, turn.x);
        point = vec3_add_scaled(point, y, turn.y);
        if (implicit_contains(implicit, implicit->formula.items, vec3_sub(point, lift)) &&
            !implicit_contains(implicit, implicit->formula.items, vec3_add(point, lift)))
            return true;
    }
    return false;
}

// The class changes between the contacts `first` and `last`, and the hit is at the end that is next
// to the inside. Tangents uncertainty that place. Of the surfaces there, this takes the one that
// the ray meets most squarely, among those that are part of the boundary if any are.
static const LineHit *choose_contact(const Caster *caster, size_t first, size_t last,
                                     bool is_entering) {
    const LineHit *contacts = caster->contacts.items, *end = &contacts[is_entering ? last : first];
    const LineHit *best = end;
    double uncertainty = ESTIMATE_MARGIN *
                         sqrt(caster->implicit->precision * box_diagonal(caster->implicit->bounds));
    double best_score = -1;
    for (const LineHit *contact = contacts + first; first < last && contact <= contacts + last;
         contact++) {
        double score = fabs(vec3_dot(contact->normal, caster->line.direction));
        if (fabs(contact->t - end->t) > uncertainty || score + 1 <= best_score) continue;
        score += is_exposed(caster, contact, is_entering);
        if (score <= best_score) continue;
        best_score = score;
        best = contact;
    }
    return best;
}

static bool add_hit(Caster *caster, const LineHit *contact, bool is_entering) {
    double distance = contact->t - caster->start;
    if (distance < -caster->implicit->precision) return true;
    Hit hit = {distance / vec3_length(caster->ray.direction), line_at(caster->line, contact->t),
               outward_normal(caster, contact, is_entering), is_entering};
    if (distance <= caster->implicit->rounding) {
        hit.t = 0;
        hit.point = caster->ray.origin;
    }
    return ARRAY_PUSH(caster->ctx, caster->hits, hit);
}

static bool find_hits(Caster *caster) {
    const LineHitArray *contacts = &caster->contacts;
    size_t known = 0; // the last stretch that was inside or outside
    Side before = SIDE_BOUNDARY, side = SIDE_BOUNDARY;
    while (known < contacts->count &&
           contacts->items[known].t < caster->start - caster->implicit->precision)
        known++;
    for (known++; before == SIDE_BOUNDARY;)
        if (!classify_stretch(caster, --known, &before)) return false;
    for (size_t i = known + 1; i <= contacts->count; i++) {
        if (!classify_stretch(caster, i, &side)) return false;
        if (side == SIDE_BOUNDARY) continue;
        bool is_entering = side == SIDE_INSIDE;
        if (side != before &&
            !add_hit(caster, choose_contact(caster, known, i - 1, is_entering), is_entering))
            return false;
        before = side;
        known = i;
    }
    return true;
}

static bool cast(Caster *caster, Line ray, HitArray *hits) {
    Box bounds = caster->implicit->bounds;
    *hits = (HitArray){0};
    if (box_is_empty(bounds)) return true;
    Vec3 direction = vec3_unit(ray.direction);
    double ahead = vec3_dot(vec3_sub(box_center(bounds), ray.origin), direction);
    if (fabs(ahead) <= 4 * box_diagonal(bounds)) ahead = 0;
    caster->ray = ray;
    caster->line = (Line){vec3_add_scaled(ray.origin, direction, ahead), direction};
    caster->start = -ahead;
    caster->hits = hits;
    if (!gather_contacts(caster)) return false;
    if (caster->contacts.count == 0) return true;
    qsort(caster->contacts.items, caster->contacts.count, sizeof(LineHit), compare_contacts);
    return find_hits(caster);
}

typedef struct RaycastJob {
    Implicit implicit;
    const Line *rays;
    HitArray *hits;

} RaycastJob;

static bool cast_range(Context *ctx, void *data, size_t begin, size_t end) {
    const RaycastJob *job = data;
    Caster caster = {ctx, context_scratch(ctx), &job->implicit};
    bool ok = true;
    for (size_t i = begin; ok && i < end; i++)
        ok = cast(&caster, job->rays[i], &job->hits[i]);
    context_release(&caster.scratch);
    return ok;
}

bool solid_raycast(Context *ctx, const Solid *solid, const Line *rays, size_t count,
                   HitArray *hits) {
    RaycastJob job = {.rays = rays, .hits = hits};
    Context scratch = context_scratch(ctx);
    bool ok = implicit_from_solid(&scratch, solid, (ShellUse){0}, &job.implicit) &&
              parallel_ranges(ctx, count, RAYS_PER_TASK, cast_range, &job);
    context_release(&scratch);
    double total = 0;
    for (size_t i = 0; ok && i < count; i++)
        total += (double)hits[i].count;
    return ok && context_allow_points(ctx, total);
}
