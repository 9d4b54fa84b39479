// Where two borders run closer together than their segments follow them, the segments may cross,
// or leave a small hole outside the face. Dividing them brings back the borders' true arrangement.
#include "geometry/trim/boundary.h"

#include "geometry/base/parallel.h"
#include "geometry/base/predicates.h"

#define MAX_ROUNDS 24

// A segment's bulge is only sampled, so it is taken to be this much larger.
#define BULGE_MARGIN 1.25

bool sheet_boundary(Context *ctx, const Mesher *mesher, size_t sheet, Boundary *boundary) {
    const IndexArray *sides = &mesher->sheet_sides[sheet];
    *boundary = (Boundary){0};
    for (size_t k = 0; k < sides->count; k++) {
        const Side *side = &mesher->stitching.sides[sides->items[k]];
        const Vec3Array *points = &mesher->outlines[side->edge].points;
        for (size_t i = 0; i < points->count; i++) {
            Vec2 uv =
                path_point(&side->rim->border->path, outline_parameter(mesher, side, i), NULL);
            if (!context_poll(ctx) ||
                !ARRAY_PUSH(ctx, boundary, (BoundaryPoint){uv, points->items[i], side, i}))
                return false;
        }
    }
    return true;
}

typedef struct Chord {
    Vec2 from, to;
    Interval bulge; // the range of orient2d(from, to, p) for p on the border between them
    const BoundaryPoint *end;
} Chord;

static Chord chord_to(const Mesher *mesher, const BoundaryPoint *end, Box *box) {
    Chord chord = {end[-1].uv, end->uv, .end = end};
    *box = box_include_uv(box_include_uv(box_empty(), chord.from), chord.to);
    const Path *path = &end->side->rim->border->path;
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
    return (a < 0 && b > 0) || (a > 0 && b < 0);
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

typedef struct Tangle {
    uint32_t edge;
    size_t segment;
} Tangle;

typedef ARRAY(Tangle) Tangles;

// Only a segment that is measurably off its border can be improved.
static bool is_coarse(const Mesher *mesher, const Chord *chord) {
    const Side *side = chord->end->side;
    Vec2 along = vec2_sub(chord->to, chord->from);
    double bulge = interval_width(chord->bulge) / vec2_dot(along, along);
    Vec2 middle = vec2_lerp(chord->from, chord->to, 0.5);
    Vec2 aside = vec2_add(middle, vec2_scale((Vec2){-along.y, along.x}, bulge));
    const Surface *surface = &side->rim->sheet->surface;
    double floor = lesser(finest_detail(mesher->options), mesher->stitching.tolerance / 8);
    return !(vec3_distance(surface_point(surface, middle), surface_point(surface, aside)) <= floor);
}

static bool find_tangles(Context *ctx, Context *scratch, const Mesher *mesher, size_t sheet,
                         Tangles *tangles) {
    Boundary boundary;
    if (!sheet_boundary(scratch, mesher, sheet, &boundary)) return false;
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
    if (!box_tree_build(scratch, boxes, count, &tree)) return false;

    for (size_t i = 0; i < count; i++) {
        const Chord *chord = &chords[i];
        bool tangled = false;
        if (interval_width(chord->bulge) == 0) continue;
        for (uint32_t cursor = 0, k = 0; !tangled && box_tree_next(&tree, boxes[i], &cursor, &k);)
            tangled = k != i && is_tangled(chord, &chords[k]);
        if (!context_poll(ctx) ||
            (tangled && is_coarse(mesher, chord) &&
             !ARRAY_PUSH(ctx, tangles, (Tangle){chord->end->side->edge, chord->end->index - 1})))
            return false;
    }
    return true;
}

typedef struct Untangler {
    const Mesher *mesher;
    bool *changed;    // for each sheet: whether its outlines are yet to be looked at
    Tangles *tangles; // for each sheet
    bool **marks;     // for each edge, NULL or a flag for each segment
} Untangler;

static bool inspect_sheet(Context *ctx, void *job, size_t sheet) {
    const Untangler *untangler = job;
    untangler->tangles[sheet] = (Tangles){0};
    if (!untangler->changed[sheet]) return true;
    untangler->changed[sheet] = false;
    Context scratch = context_scratch(ctx);
    bool ok = find_tangles(ctx, &scratch, untangler->mesher, sheet, &untangler->tangles[sheet]);
    context_release(&scratch);
    return ok;
}

static bool mark_tangle(Context *ctx, const Untangler *untangler, Tangle tangle) {
    const Mesher *mesher = untangler->mesher;
    bool **marks = &untangler->marks[tangle.edge];
    if (!*marks) *marks = NEW_ZEROED(ctx, bool, mesher->outlines[tangle.edge].points.count);
    if (!*marks) return false;
    (*marks)[tangle.segment] = true;
    const ModelEdge *edge = &mesher->stitching.edges[tangle.edge];
    for (size_t i = 0; i < edge->side_count; i++)
        untangler->changed[mesher_sheet_index(mesher, edge->sides[i].rim->sheet)] = true;
    return true;
}

static bool refine_edges(Context *ctx, void *job, size_t begin, size_t end) {
    const Untangler *untangler = job;
    const Mesher *mesher = untangler->mesher;
    for (size_t i = begin; i < end; i++) {
        if (untangler->marks[i] && !outline_refine(ctx, mesher, &mesher->stitching.edges[i],
                                                   untangler->marks[i], &mesher->outlines[i]))
            return false;
        untangler->marks[i] = NULL;
    }
    return true;
}

bool outlines_untangle(Context *ctx, const Mesher *mesher) {
    size_t sheet_count = mesher->sheets.count, edge_count = mesher->stitching.edge_count;
    Untangler untangler = {mesher, NEW(ctx, bool, sheet_count), NEW(ctx, Tangles, sheet_count),
                           NEW_ZEROED(ctx, bool *, edge_count)};
    if (!untangler.changed || !untangler.tangles || !untangler.marks) return false;
    for (size_t i = 0; i < sheet_count; i++)
        untangler.changed[i] = true;

    for (int round = 0; round < MAX_ROUNDS; round++) {
        if (!parallel_for(ctx, sheet_count, inspect_sheet, &untangler)) return false;
        size_t found = 0;
        for (const Tangles *list = untangler.tangles; list < untangler.tangles + sheet_count;
             list++)
            for (size_t i = 0; i < list->count; i++, found++)
                if (!mark_tangle(ctx, &untangler, list->items[i])) return false;
        if (found == 0) break;
        if (!parallel_ranges(ctx, edge_count, 64, refine_edges, &untangler)) return false;
    }
    return true;
}
