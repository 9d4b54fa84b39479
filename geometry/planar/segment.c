// Pieces are cut at the roots of x' and y'. A point at a given level is found by Newton's method,
// kept within a shrinking bracket.
#include "geometry/planar/segment.h"

// In snaps: a turn this near to an end is not worth a segment, and a level is met this closely.
#define LEAST_SEGMENT 0.25
#define LEVEL_ACCURACY 1e-6

// Rounding splits a double root into two about this far apart, between which nothing turns back.
#define DOUBLE_ROOT 1e-6

#define MAX_STEPS 80 // enough for bisection alone

// Sterbenz's lemma: numbers within a factor of 2 subtract exactly.
static double exact_origin(Interval range) {
    double width = interval_width(range);
    return range.low > width ? range.low : range.high < -width ? range.high : 0;
}

static double power_of_two_snap(Interval range, double share) {
    double snap =
        greater(share * interval_width(range), COMPOUND_ROUNDING * interval_magnitude(range));
    return ldexp(1, ilogb(greater(snap, 1 / square(MAX_MAGNITUDE))));
}

SnapFrame snap_frame(Box box, double share) {
    Interval x = box_range(box, 0), y = box_range(box, 1);
    return (SnapFrame){{exact_origin(x), exact_origin(y)},
                       {power_of_two_snap(x, share), power_of_two_snap(y, share)}};
}

static bool turns_back(const Bezier *piece, int axis) {
    bool rises = false, falls = false;
    for (size_t i = 0; i < piece->degree; i++) {
        double step =
            vec3_at(vec3_sub(piece->controls[i + 1].point, piece->controls[i].point), axis);
        rises |= step > LEVEL_ACCURACY;
        falls |= step < -LEVEL_ACCURACY;
    }
    return rises && falls;
}

static size_t find_turns(const Bezier *piece, int axis, double *turns) {
    size_t found = bezier_extrema(piece, vec3_axis(axis), turns), count = 0;
    for (size_t i = 0; i < found; i++) {
        bool is_double = i + 1 < found && turns[i + 1] - turns[i] < DOUBLE_ROOT;
        if (is_double)
            i++;
        else
            turns[count++] = turns[i];
    }
    return count;
}

static bool add_segment(Context *ctx, const Bezier *part, uint32_t border,
                        MonotoneSegments *segments) {
    Path path = {part->degree, 1, NEW_COPY(ctx, Control, part->controls, part->degree + 1)};
    MonotoneSegment segment = {path, border, part->range,
                               box_between(bezier_start(part), bezier_end(part))};
    return path.controls && context_poll(ctx) && ARRAY_PUSH(ctx, segments, segment);
}

// Overwrites the piece.
static bool add_piece(Context *ctx, Bezier *piece, uint32_t border, MonotoneSegments *segments) {
    double turns[4 * MAX_DEGREE], done = 0;
    size_t count = 0;
    for (int axis = 0; axis < 2; axis++)
        if (turns_back(piece, axis)) count += find_turns(piece, axis, turns + count);
    if (count > 1) sort_numbers(turns, count);
    for (size_t i = 0; i < count && turns[i] < 1; i++) {
        Bezier left, right;
        bezier_split(piece, (turns[i] - done) / (1 - done), &left, &right);
        if (lesser(box_diagonal(bezier_box(&left)), box_diagonal(bezier_box(&right))) <
            LEAST_SEGMENT)
            continue;
        if (!add_segment(ctx, &left, border, segments)) return false;
        bezier_narrow(&right, (Interval){0, 1}, piece);
        done = turns[i];
    }
    return add_segment(ctx, piece, border, segments);
}

bool segments_add(Context *ctx, const Path *path, uint32_t index, SnapFrame frame,
                  MonotoneSegments *segments) {
    for (size_t i = 0; i < path->piece_count; i++) {
        Bezier piece;
        path_piece(path, i, path_range(path), &piece);
        for (size_t k = 0; k <= piece.degree; k++) {
            Vec2 offset = vec2_sub(vec3_xy(piece.controls[k].point), frame.origin);
            piece.controls[k].point = (Vec3){offset.x / frame.snap.x, offset.y / frame.snap.y, 0};
        }
        if (!add_piece(ctx, &piece, index, segments)) return false;
    }
    return true;
}

Vec2 segment_at_level(const MonotoneSegment *segment, Vec2 diagonal, double level, double *t) {
    const Path *path = &segment->path;
    Interval levels = {vec2_dot(diagonal, path_start(path)), vec2_dot(diagonal, path_end(path))};
    Interval bracket = {0, 1};
    double at = clamp(interval_share(levels, level), 0, 1);
    Vec2 velocity, point = path_point(path, at, &velocity);
    for (int step = 0; step < MAX_STEPS; step++) {
        double excess = vec2_dot(diagonal, point) - level;
        *((excess > 0) == (levels.high > levels.low) ? &bracket.high : &bracket.low) = at;
        if (fabs(excess) <= LEVEL_ACCURACY || interval_width(bracket) <= DBL_EPSILON) break;
        double next = at - excess / vec2_dot(diagonal, velocity);
        if (fabs(next - at) <= DBL_EPSILON) break;
        at = next > bracket.low && next < bracket.high ? next : interval_at(bracket, 0.5);
        point = path_point(path, at, &velocity);
    }
    if (t) *t = at;
    return point;
}

bool segment_passes(const MonotoneSegment *segment, Vec2 point, double distance, double *t) {
    if (!box_overlaps(segment->box, box_around(vec3_from_xy(point), distance))) return false;
    Vec2 diagonal = segment_diagonal(segment);
    return vec2_distance(segment_at_level(segment, diagonal, vec2_dot(diagonal, point), t),
                         point) <= distance;
}

FatLine fat_line(const Path *piece) {
    Vec2 start = path_start(piece);
    FatLine line = {start, vec2_direction(vec2_sub(path_end(piece), start))};
    for (size_t i = 1; i < piece->degree; i++)
        line.across = interval_include(line.across,
                                       fat_line_height(&line, vec3_xy(piece->controls[i].point)));
    return line;
}
