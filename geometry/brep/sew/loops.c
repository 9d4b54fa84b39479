// Coedges follow each other where their parameters are equal. Where several leave one place, the
// sharpest turn to the left stays within one part of the face.
#include "geometry/brep/sew/loops.h"

#include "geometry/base/buckets.h"
#include "geometry/mesh/mesh.h"

// Coedges that leave a place are compared at this share of the shortest, by when tangent ones have
// parted.
#define LOOK_AHEAD 0.125

typedef struct FoundLoop {
    BrepLoop loop;
    Region region;
    double area;
    uint32_t face; // that it is the outer loop of
} FoundLoop;

typedef struct Chaining {
    Context *ctx, *scratch; // the first holds the loops
    Coedge *coedges;
    uint32_t count;
    uint32_t *places; // a number for where coedge i starts, and at count + i for where it ends
    Buckets leaving;  // by place
    bool *is_taken;
    uint32_t *depths; // of each place in the trail, or NO_INDEX
    IndexArray trail;
    ARRAY(FoundLoop) loops;
} Chaining;

bool coedge_path(Context *ctx, const Coedge *coedge, Path *path) {
    return path_part(ctx, &coedge->lifted->border->path, coedge_range(coedge), path);
}

static Vec2 coedge_uv(const Coedge *coedge, double t) {
    const Path *path = &coedge->lifted->border->path;
    return t == 0                       ? path_start(path)
           : t == path_range(path).high ? path_end(path)
                                        : path_point(path, t, NULL);
}

static bool index_places(Chaining *chaining) {
    Context *scratch = chaining->scratch;
    size_t count = chaining->count;
    Vec3 *ends = NEW(scratch, Vec3, 2 * count);
    chaining->is_taken = NEW_ZEROED(scratch, bool, count);
    chaining->depths = NEW(scratch, uint32_t, 2 * count);
    if (!ends || !chaining->is_taken || !chaining->depths) return false;
    for (size_t i = 0; i < 2 * count; i++) {
        const Coedge *coedge = &chaining->coedges[i < count ? i : i - count];
        Interval range = coedge_range(coedge);
        ends[i] = vec3_from_xy(coedge_uv(coedge, i < count ? range.low : range.high));
        chaining->depths[i] = NO_INDEX;
    }
    chaining->places = points_first_equal(scratch, ends, 2 * count);
    return chaining->places &&
           buckets_create(scratch, chaining->places, count, 2 * count, &chaining->leaving);
}

static Interval coedge_lengths(const Coedge *coedge) {
    return interval_between(curve_on_surface_length_at(coedge->lifted, coedge->start),
                            curve_on_surface_length_at(coedge->lifted, coedge->end));
}

// The angle in which a coedge leads from its start, or back from its end.
static double heading(const Coedge *coedge, bool from_end, double distance) {
    Interval range = coedge_range(coedge), lengths = coedge_lengths(coedge);
    double t = from_end ? range.low : range.high;
    if (interval_width(lengths) > 0)
        t = curve_on_surface_parameter_at(coedge->lifted, from_end ? lengths.high - distance
                                                                   : lengths.low + distance);
    return degrees_of(
        vec2_sub(coedge_uv(coedge, t), coedge_uv(coedge, from_end ? range.high : range.low)));
}

// NO_INDEX if all that leave its end are taken.
static uint32_t next_coedge(const Chaining *chaining, uint32_t index) {
    uint32_t place = chaining->places[chaining->count + index], next = NO_INDEX;
    const uint32_t *leaving = bucket_items(chaining->leaving, place);
    uint32_t count = bucket_size(chaining->leaving, place);
    if (count == 1) return chaining->is_taken[*leaving] ? NO_INDEX : *leaving;
    double shortest = INFINITY, least = INFINITY;
    for (size_t i = 0; i <= count; i++) {
        double length =
            interval_width(coedge_lengths(&chaining->coedges[i < count ? leaving[i] : index]));
        if (length > 0) shortest = lesser(shortest, length);
    }
    double back = heading(&chaining->coedges[index], true, LOOK_AHEAD * shortest);
    for (size_t i = 0; i < count; i++) {
        double ahead = heading(&chaining->coedges[leaving[i]], false, LOOK_AHEAD * shortest);
        double wedge = fmod(back - ahead + 720, 360);
        if (wedge < least) next = leaving[i];
        least = lesser(least, wedge);
    }
    for (size_t i = 0; i < count && (next == NO_INDEX || chaining->is_taken[next]); i++)
        next = leaving[i];
    return next == NO_INDEX || chaining->is_taken[next] ? NO_INDEX : next;
}

// Takes the trail from `depth` on as a loop.
static bool end_loop(Chaining *chaining, size_t depth) {
    size_t count = chaining->trail.count - depth;
    BrepLoop loop = {count, NEW(chaining->ctx, Coedge, count)};
    for (size_t i = 0; loop.coedges && i < count; i++) {
        uint32_t index = chaining->trail.items[depth + i];
        loop.coedges[i] = chaining->coedges[index];
        chaining->depths[chaining->places[index]] = NO_INDEX;
    }
    chaining->trail.count = depth;
    return loop.coedges && ARRAY_PUSH(chaining->scratch, &chaining->loops, (FoundLoop){loop});
}

static bool follow_trail(Chaining *chaining, uint32_t index) {
    for (; index != NO_INDEX; index = next_coedge(chaining, index)) {
        chaining->is_taken[index] = true;
        chaining->depths[chaining->places[index]] = (uint32_t)chaining->trail.count;
        if (!context_poll(chaining->ctx) || !ARRAY_PUSH(chaining->scratch, &chaining->trail, index))
            return false;
        uint32_t depth = chaining->depths[chaining->places[chaining->count + index]];
        if (depth != NO_INDEX && !end_loop(chaining, depth)) return false;
    }
    return chaining->trail.count == 0 ||
           FAIL(chaining->ctx, STATUS_NOT_CONVERGED, "its loops do not close once they are sewn");
}

static bool enclose(Context *ctx, FoundLoop *found) {
    size_t count = found->loop.count;
    Border *borders = NEW_ZEROED(ctx, Border, count);
    for (size_t i = 0; borders && i < count; i++) {
        const Coedge *coedge = &found->loop.coedges[i];
        Interval range = coedge_range(coedge);
        if (!coedge_path(ctx, coedge, &borders[i].path)) return false;
        path_move_ends(&borders[i].path, coedge_uv(coedge, range.low),
                       coedge_uv(coedge, range.high));
    }
    return borders && borders_rough_area(ctx, borders, count, &found->area) &&
           region_from_borders(ctx, borders, count, &found->region);
}

static int by_area(const void *a, const void *b) {
    const FoundLoop *first = a, *second = b;
    int order = compare_numbers(second->area, first->area);
    return order ? order : compare_numbers(first->loop.coedges->edge, second->loop.coedges->edge);
}

// The innermost of the outer loops round a hole. They are listed from the largest down.
static uint32_t face_round(const FoundLoop *outers, size_t count, const FoundLoop *hole) {
    const Path *path = &hole->region.borders->path;
    Vec2 point = path_point(path, interval_at(path_range(path), 0.5), NULL);
    while (count > 1 && !region_contains(&outers[count - 1].region, point))
        count--;
    return outers[count - 1].face;
}

static bool add_faces(Chaining *chaining, const SmoothFace *smooth, Brep *brep) {
    FoundLoop *loops = chaining->loops.items;
    size_t count = chaining->loops.count, outer_count = 0;
    for (size_t i = 0; count > 1 && i < count; i++)
        if (!enclose(chaining->scratch, &loops[i])) return false;
    if (count > 1) qsort(loops, count, sizeof *loops, by_area);
    for (size_t i = 0; i < count; i++) {
        bool is_outer = i == 0 || loops[i].area > 0;
        outer_count += is_outer;
        loops[i].face =
            is_outer ? (uint32_t)brep->faces.count : face_round(loops, outer_count, &loops[i]);
        if (!context_poll(chaining->ctx) ||
            (is_outer && !ARRAY_PUSH(chaining->ctx, &brep->faces,
                                     (BrepFace){smooth, .reversed = smooth->reversed})) ||
            !ARRAY_PUSH(chaining->ctx, &brep->faces.items[loops[i].face].loops, loops[i].loop))
            return false;
    }
    return true;
}

static bool chain_face(Context *ctx, const SmoothFace *smooth, const uint32_t *sides,
                       uint32_t count, Brep *brep) {
    SCRATCH(scratch, ctx);
    Chaining chaining = {ctx, &scratch, NEW(&scratch, Coedge, count), count};
    if (!chaining.coedges) return false;
    for (size_t i = 0; i < count; i++)
        chaining.coedges[i] = brep->stitching.sides[sides[i]];
    if (!index_places(&chaining)) return false;
    for (uint32_t i = 0; i < count; i++)
        if (!chaining.is_taken[i] && !follow_trail(&chaining, i)) return false;
    return add_faces(&chaining, smooth, brep);
}

bool brep_find_faces(Context *ctx, const SmoothFaceList *smooth_faces, Brep *brep) {
    SCRATCH(scratch, ctx);
    const Stitching *stitching = &brep->stitching;
    uint32_t *owners = NEW(&scratch, uint32_t, stitching->side_count);
    Buckets sides;
    for (size_t i = 0; owners && i < stitching->side_count; i++)
        owners[i] = (uint32_t)(stitching->sides[i].lifted->smooth - smooth_faces->items);
    if (!owners ||
        !buckets_create(&scratch, owners, stitching->side_count, smooth_faces->count, &sides))
        return false;
    for (size_t i = 0; i < smooth_faces->count; i++)
        if (!chain_face(ctx, &smooth_faces->items[i], bucket_items(sides, i), bucket_size(sides, i),
                        brep))
            return FAIL_WITHIN(ctx, "/%zu", smooth_faces->items[i].source);
    return true;
}
