// Where surfaces meet at a shallow angle their facets cross in a zigzag, parts of which run
// backward along the exact curve. Where they touch, the facets cut the corner between two of its
// branches.
#include "geometry/solid/exact/course.h"

#define FEW_CHORDS 8 // a course with fewer gains their middles, so that none turns far
#define BACKWARD_COSINE (-0.8)
#define COMMON_BRANCH_COSINE 0.7 // between two steps along one branch
// A touch is looked for where the angle between the surfaces is least, if its sine is below this.
#define NEAR_TOUCH_SINE 0.4
// A chord that cuts a right-angled corner is at least this share of the way round it.
#define SHORTEST_CUT 0.7
// Two near points of a curve differ across its chord by at most this share of their distance.
#define CHORD_SLOPE 0.5

static Vec3 point_at(const Course *course, size_t index) {
    return course->items[index].at.point;
}

void waypoint_move(const FaceMap *map, Waypoint *waypoint, Vec3 point) {
    waypoint->at = surfaces_meet(map, waypoint->triangles, 2, point);
    if (vec3_distance(waypoint->at.point, point) > map->distances.accuracy)
        waypoint->at.is_tangent = waypoint->at.is_apex = false;
    waypoint->at.point = point;
}

Waypoint waypoint_between(const FaceMap *map, const Waypoint *from, double share) {
    Waypoint between = *from;
    between.at =
        surfaces_meet(map, from->triangles, 2, vec3_lerp(from->at.point, from[1].at.point, share));
    return between;
}

// Along the edge where its surfaces cross: forward if it is convex, and backward if not.
static Vec3 heading_at(const FaceMap *map, const Waypoint *waypoint) {
    Vec3 point = waypoint->at.point;
    return vec3_cross(face_map_tangent(map, waypoint->triangles[0], point).normal,
                      face_map_tangent(map, waypoint->triangles[1], point).normal);
}

static bool cuts_corner(Vec3 from, Vec3 corner, Vec3 to) {
    return vec3_distance(from, to) >=
           SHORTEST_CUT * (vec3_distance(from, corner) + vec3_distance(corner, to));
}

// A touch beside waypoint `index`, and on which side of that it lies.
static bool find_touch(const FaceMap *map, const Course *course, size_t index, Waypoint *touch,
                       bool *is_after) {
    const Waypoint *at = &course->items[index];
    const Waypoint *before = index > 0 ? at - 1 : at,
                   *after = index + 1 < course->count ? at + 1 : at;
    *touch = *at;
    if (at->at.sine > lesser(NEAR_TOUCH_SINE, lesser(before->at.sine, after->at.sine)) ||
        before->at.is_tangent || at->at.is_tangent || after->at.is_tangent ||
        map->boundary->supports[at->triangles[0]]->leaf ==
            map->boundary->supports[at->triangles[1]]->leaf ||
        !surfaces_touch(map, at->triangles, at->at.point, &touch->at))
        return false;
    Vec3 point = touch->at.point;
    if (before == at || after == at) {
        *is_after = before == at;
        return cuts_corner(before->at.point, point, after->at.point);
    }
    // Where two branches are tangent, the course goes to the touch and comes back beside itself.
    Vec3 toward = vec3_sub(point, at->at.point), step = vec3_sub(at->at.point, before->at.point);
    bool is_one_branch = vec3_dot(heading_at(map, at), heading_at(map, before)) > 0;
    *is_after = is_one_branch && vec3_dot(toward, step) >
                                     COMMON_BRANCH_COSINE * vec3_length(toward) * vec3_length(step);
    return true;
}

static bool add_touches(Context *ctx, const FaceMap *map, Course *course) {
    Course all = {0};
    if (!ARRAY_RESERVE(ctx, &all, course->count)) return false;
    for (size_t i = 0; i < course->count; i++) {
        Waypoint touch;
        bool is_after = false, is_found = find_touch(map, course, i, &touch, &is_after);
        if (!context_poll(ctx) || (is_found && !is_after && !ARRAY_PUSH(ctx, &all, touch)) ||
            !ARRAY_PUSH(ctx, &all, course->items[i]) ||
            (is_found && is_after && !ARRAY_PUSH(ctx, &all, touch)))
            return false;
    }
    *course = all;
    return true;
}

static bool add_middles(Context *ctx, Course *course) {
    size_t count = 2 * course->count - 1;
    Waypoint *items = NEW(ctx, Waypoint, count);
    for (size_t i = 0; items && i < count; i++) {
        items[i] = course->items[i / 2];
        if (i % 2)
            items[i].at.point = vec3_lerp(items[i].at.point, point_at(course, i / 2 + 1), 0.5);
    }
    *course = (Course){items, count, count};
    return items != NULL;
}

bool course_place(Context *ctx, const FaceMap *map, Vec3 start, Vec3 end, Course *course) {
    bool is_flat = course_is_flat(map, course);
    if (!is_flat && course->count <= FEW_CHORDS && !add_middles(ctx, course)) return false;
    for (Waypoint *at = course->items + 1; at < &ARRAY_LAST(course); at++) {
        if (!context_poll(ctx)) return false;
        at->at = surfaces_meet(map, at->triangles, 2, at->at.point);
    }
    waypoint_move(map, course->items, start);
    waypoint_move(map, &ARRAY_LAST(course), end);
    if (!is_flat && !add_touches(ctx, map, course)) return false;
    course_tidy(map, course);
    return true;
}

// A lone touch or an apex may be a true cusp.
static bool turns_back(const Waypoint *last, const Waypoint *next) {
    if (last->at.is_apex ||
        (last->at.is_tangent && !last[-1].at.is_tangent && !next->at.is_tangent))
        return false;
    Vec3 before = vec3_sub(last->at.point, last[-1].at.point),
         after = vec3_sub(next->at.point, last->at.point);
    return vec3_dot(before, after) <= BACKWARD_COSINE * vec3_length(before) * vec3_length(after);
}

void course_tidy(const FaceMap *map, Course *course) {
    Waypoint *items = course->items;
    double near = map->distances.accuracy;
    size_t kept = 1;
    for (size_t i = 1; i < course->count; i++) {
        Waypoint next = items[i];
        while (kept > 1 && (vec3_distance(items[kept - 1].at.point, next.at.point) <= near ||
                            turns_back(&items[kept - 1], &next))) {
            CommonPoint dropped = items[--kept].at;
            if (vec3_distance(dropped.point, next.at.point) > near) continue;
            if (i + 1 < course->count && (dropped.is_tangent || dropped.is_apex)) next.at = dropped;
        }
        if (i + 1 == course->count || vec3_distance(items[kept - 1].at.point, next.at.point) > near)
            items[kept++] = next;
    }
    course->count = kept;
}

// A waypoint has the triangles of the chord that leaves it, so they move on by one.
void course_reverse(Course *course) {
    Waypoint *items = course->items;
    for (size_t i = course->count - 1; i > 0; i--)
        items[i] = (Waypoint){items[i].at, {items[i - 1].triangles[0], items[i - 1].triangles[1]}};
    for (size_t i = 0, k = course->count - 1; 2 * i < course->count; i++, k--) {
        Waypoint a = items[i], b = items[k];
        items[i] = (Waypoint){b.at, {b.triangles[1], b.triangles[0]}};
        items[k] = (Waypoint){a.at, {a.triangles[1], a.triangles[0]}};
    }
}

bool course_restart(Context *ctx, Course *course, size_t first) {
    const Waypoint *items = course->items;
    size_t count = course->count;
    *course = (Course){NEW(ctx, Waypoint, count), count, count};
    for (size_t i = 0; course->items && i < count; i++)
        course->items[i] = items[(first + i) % (count - 1)];
    return course->items != NULL;
}

double course_length(const Course *course) {
    double length = 0;
    for (size_t i = 1; i < course->count; i++)
        length += vec3_distance(point_at(course, i - 1), point_at(course, i));
    return length;
}

double course_nearest(const Course *course, Vec3 point) {
    double least = INFINITY, place = 0;
    for (size_t i = 0; i + 1 < course->count; i++) {
        Vec3 from = point_at(course, i), to = point_at(course, i + 1);
        double distance = segment_distance(from, to, point);
        if (distance < least)
            place = (double)i + lesser(segment_nearest(from, to, point), 1 - MODEL_PRECISION);
        least = lesser(least, distance);
    }
    return place;
}

// Two surfaces may meet in several branches, so lying on both is not enough.
bool course_holds(const FaceMap *map, const Course *course, Vec3 point, double gap) {
    double place = course_nearest(course, point);
    const Waypoint *from = &course->items[(size_t)place];
    if (surfaces_gap(map, from->triangles, 2, point) > gap) return false;
    Vec3 chord = vec3_sub(from[1].at.point, from->at.point), along = vec3_unit(chord);
    Vec3 offset = vec3_sub(point, waypoint_between(map, from, place - floor(place)).at.point);
    double ahead = fabs(vec3_dot(offset, along));
    return vec3_length(vec3_cross(offset, along)) <=
               CHORD_SLOPE * ahead + map->distances.accuracy &&
           ahead <= square(CHORD_SLOPE) * vec3_length(chord) + map->distances.accuracy;
}
