// Where two borders run closer together than their segments follow them, the segments may cross,
// or leave a small hole outside the face. Dividing them brings back the borders' true arrangement.
#include "geometry/brep/tessellate/untangle.h"

#include "geometry/base/parallel.h"
#include "geometry/math/predicates.h"

#define MAX_ROUNDS 24 // each halves the chords that cross

// A segment's bulge is only sampled, so it is taken to be this much larger.
#define BULGE_MARGIN 1.25

typedef struct Chord {
    Vec2 from, to;
    Interval bulge; // the range of orient2d(from, to, p) for p on the border between them
    const BoundaryPoint *end;
} Chord;

static Chord chord_to(const Mesher *mesher, const BoundaryPoint *end, Box *box) {
    Chord chord = {end[-1].uv, end->uv, .end = end};
    *box = box_include_uv(box_include_uv(box_empty(), chord.from), chord.to);
    const Path *path = &end->side->lifted->border->path;
    Interval range = {outline_parameter(mesher, end->side, end->index - 1),
                      outline_parameter(mesher, end->side, end->index)};
    Vec2 along = vec2_sub(chord.to, chord.from);
    for (int i = 1; i < 4 && path->degree > 1; i++) {
        Vec2 straight = vec2_lerp(chord.from, chord.to, i / 4.0);
        Vec2 offset = vec2_sub(path_point(path, interval_at(range, i / 4.0), NULL), straight);
        double height = BULGE_MARGIN * vec2_cross(along, offset);
        chord.bulge =
            (Interval){lesser(chord.bulge.low, height), greater(chord.bulge.high, height)};
        *box = box_include_uv(*box, vec2_add(straight, vec2_scale(offset, BULGE_MARGIN)));
    }
    return chord;
}

static bool separates(const Chord *chord, const Chord *other) {
    double a = orient2d(chord->from, chord->to, other->from);
    double b = orient2d(chord->from, chord->to, other->to);
    return signs_differ(a, b);
}

// Whether a point lies between the chord and its border.
static bool shelters(const Chord *chord, Vec2 point) {
    double height = orient2d(chord->from, chord->to, point);
    Vec2 along = vec2_sub(chord->to, chord->from);
    return height >= chord->bulge.low && height <= chord->bulge.high &&
           vec2_dot(vec2_sub(point, chord->from), along) > 0 &&
           vec2_dot(vec2_sub(point, chord->to), along) < 0;
}

static bool is_tangled(const Chord *chord, const Chord *other) {
    return (vec2_equal(chord->from, other->to) && vec2_equal(chord->to, other->from)) ||
           (vec2_equal(chord->from, other->from) && vec2_equal(chord->to, other->to)) ||
           shelters(chord, other->from) || shelters(chord, other->to) ||
           (separates(chord, other) && separates(other, chord));
}

// Only a segment that is measurably off its border can be improved.
static bool is_coarse(const Mesher *mesher, const Chord *chord) {
    const Coedge *side = chord->end->side;
    Vec2 along = vec2_sub(chord->to, chord->from);
    // The side matters: on the other one the domain may end.
    double height = chord->bulge.high > -chord->bulge.low ? chord->bulge.high : chord->bulge.low;
    Vec2 middle = vec2_lerp(chord->from, chord->to, 0.5);
    Vec2 aside =
        vec2_add(middle, vec2_scale((Vec2){-along.y, along.x}, height / vec2_dot(along, along)));
    const Surface *surface = &side->lifted->smooth->surface;
    double floor = lesser(finest_detail(mesher->options), mesher->stitching.tolerance / 8);
    return !(vec3_distance(surface_point(surface, middle), surface_point(surface, aside)) <= floor);
}

static bool find_tangles(Context *ctx, Context *scratch, const Mesher *mesher, size_t smooth,
                         BoundarySegments *tangles) {
    Boundary boundary;
    if (!smooth_face_boundary(scratch, mesher, smooth, &boundary)) return false;
    Chord *chords = NEW(scratch, Chord, boundary.count);
    Box *boxes = NEW(scratch, Box, boundary.count);
    if (!chords || !boxes) return false;
    size_t count = 0, curved = 0;
    for (size_t i = 0; i < boundary.count; i++) {
        if (!boundary_joins(&boundary, i)) continue;
        chords[count] = chord_to(mesher, &boundary.items[i], &boxes[count]);
        curved += interval_width(chords[count++].bulge) > 0;
    }
    BoxTree tree;
    if (curved == 0) return true;
    if (!box_tree_from_order(scratch, boxes, count, &tree)) return false;

    for (size_t i = 0; i < count; i++) {
        const Chord *chord = &chords[i];
        bool tangled = false;
        if (interval_width(chord->bulge) == 0) continue;
        for (uint32_t cursor = 0, k = 0; !tangled && box_tree_next(&tree, boxes[i], &cursor, &k);)
            tangled = k != i && is_tangled(chord, &chords[k]);
        if (!context_poll(ctx) || (tangled && is_coarse(mesher, chord) &&
                                   !ARRAY_PUSH(ctx, tangles, segment_ending_at(chord->end))))
            return false;
    }
    return true;
}

bool revision_create(Context *ctx, const Mesher *mesher, Revision *revision) {
    size_t count = mesher->smooth_faces.count;
    *revision =
        (Revision){mesher, NEW_ZEROED(ctx, BoundarySegments, count), NEW(ctx, bool, count),
                   NEW(ctx, bool, count), NEW_ZEROED(ctx, bool *, mesher->stitching.edge_count)};
    if (!context_ok(ctx)) return false;
    for (size_t i = 0; i < count; i++)
        revision->unchecked[i] = revision->unfilled[i] = true;
    return true;
}

static bool mark_segment(Context *ctx, const Revision *revision, BoundarySegment segment) {
    const Mesher *mesher = revision->mesher;
    bool **marks = &revision->marks[segment.edge];
    if (!*marks) *marks = NEW_ZEROED(ctx, bool, mesher->outlines[segment.edge].points.count);
    if (!*marks) return false;
    (*marks)[segment.index] = true;
    const ModelEdge *edge = &mesher->stitching.edges[segment.edge];
    for (size_t i = 0; i < edge->side_count; i++) {
        size_t smooth = mesher_smooth_index(mesher, edge->sides[i].lifted->smooth);
        revision->unchecked[smooth] = revision->unfilled[smooth] = true;
    }
    return true;
}

static bool refine_edges(Context *ctx, void *job, size_t begin, size_t end) {
    const Revision *revision = job;
    const Mesher *mesher = revision->mesher;
    for (size_t i = begin; i < end; i++) {
        if (revision->marks[i] && !outline_refine(ctx, mesher, &mesher->stitching.edges[i],
                                                  revision->marks[i], &mesher->outlines[i]))
            return false;
        revision->marks[i] = NULL;
    }
    return true;
}

bool revision_apply(Context *ctx, Revision *revision, bool *changed) {
    *changed = false;
    for (size_t smooth = 0; smooth < revision->mesher->smooth_faces.count; smooth++) {
        BoundarySegments *coarse = &revision->coarse[smooth];
        for (size_t i = 0; i < coarse->count; i++)
            if (!mark_segment(ctx, revision, coarse->items[i])) return false;
        *changed = *changed || coarse->count > 0;
        *coarse = (BoundarySegments){0};
    }
    return !*changed ||
           parallel_ranges(ctx, revision->mesher->stitching.edge_count, 64, refine_edges, revision);
}

static bool is_polygon(const Region *region) {
    for (size_t i = 0; i < region->count; i++)
        if (region->borders[i].path.degree > 1) return false;
    return true;
}

static bool check_smooth(Context *ctx, void *job, size_t smooth) {
    const Revision *revision = job;
    if (!revision->unchecked[smooth] ||
        is_polygon(&revision->mesher->smooth_faces.items[smooth].region))
        return true;
    revision->unchecked[smooth] = false;
    SCRATCH(scratch, ctx);
    return find_tangles(ctx, &scratch, revision->mesher, smooth, &revision->coarse[smooth]);
}

bool revision_untangle(Context *ctx, Revision *revision) {
    bool changed = true;
    for (int round = 0; changed && round < MAX_ROUNDS; round++)
        if (!parallel_for(ctx, revision->mesher->smooth_faces.count, check_smooth, revision) ||
            !revision_apply(ctx, revision, &changed))
            return false;
    return true;
}
