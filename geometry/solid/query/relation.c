// Two balls meet in their radical plane, and on each side of it one lies within the other. So do
// parallel rods, and rods and cones on one axis. With two planes, the same goes for a ball on a
// rod's axis and for equal rods whose axes meet: Shene and Johnstone, "On the lower degree
// intersections of two natural quadrics" (1994). Other shapes on one axis are compared by their
// profiles, which settles those that only touch.
//
// The second half-space is seen in the frame of the first.
#include "geometry/solid/query/relation.h"

#include "geometry/math/tolerance.h"

// The relation holds where the product of the planes' heights is positive, and its reverse
// elsewhere.
typedef struct Radical {
    Relation relation;
    size_t count;
    Plane planes[2];
} Radical;

typedef struct Pair {
    const LocalFrame *frame; // the first's
    Affine map;              // from that into the second's
    double tolerance;        // in the first's units
    double reach;            // of the cell, likewise
} Pair;

static Relation reversed(Relation relation) {
    return relation == RELATION_WITHIN   ? RELATION_AROUND
           : relation == RELATION_AROUND ? RELATION_WITHIN
                                         : relation;
}

// For two discs or two balls.
static Relation relate_radii(double first, double second, double distance, double tolerance) {
    if (distance <= fabs(first - second) + tolerance)
        return first < second ? RELATION_WITHIN : RELATION_AROUND;
    return distance >= first + second - tolerance ? RELATION_APART : RELATION_UNKNOWN;
}

typedef struct Round {
    Vec3 center; // of a rod, the point nearest to the origin
    Vec3 axis;   // 0 for a ball
    double radius;
} Round;

// Sees the second's unit ball, or its unit rod; false if that is not round in the first's frame.
static bool view_round(const Pair *pair, bool is_ball, Round *view) {
    const Affine *map = &pair->map;
    Vec3 rows[3] = {{map->x.x, map->y.x, map->z.x},
                    {map->x.y, map->y.y, map->z.y},
                    {map->x.z, map->y.z, map->z.z}};
    double scale = vec3_dot(rows[0], rows[0]);
    *view = (Round){.radius = 1 / sqrt(scale)};
    double reach = greater(pair->reach, view->radius);
    for (int i = 0; i < (is_ball ? 3 : 2); i++) {
        for (int j = 0; j <= i; j++)
            if (fabs(vec3_dot(rows[i], rows[j]) / scale - (i == j)) * reach > pair->tolerance)
                return false;
        view->center = vec3_add_scaled(view->center, rows[i], -vec3_at(map->origin, i) / scale);
    }
    if (!is_ball) view->axis = vec3_unit(vec3_cross(rows[0], rows[1]));
    return true;
}

static bool is_upright(const Pair *pair, Round round) {
    return vec2_length(vec3_xy(round.axis)) * pair->reach <= pair->tolerance;
}

static bool is_on_axis(const Pair *pair, Round round) {
    return is_upright(pair, round) && vec2_length(vec3_xy(round.center)) <= pair->tolerance;
}

static Radical radical_of_alike(const Pair *pair, Round other) {
    double distance = vec3_length(other.center);
    Relation relation = relate_radii(1, other.radius, distance, pair->tolerance);
    if (relation != RELATION_UNKNOWN) return (Radical){relation};
    double level = (square(distance) + 1 - square(other.radius)) / 2;
    return (Radical){RELATION_WITHIN, 1, {frame_plane(pair->frame, other.center, level)}};
}

static Radical radical_of_rod_and_ball(const Pair *pair, Round ball) {
    if (!is_on_axis(pair, ball)) return (Radical){RELATION_UNKNOWN};
    if (ball.radius <= 1 + pair->tolerance) return (Radical){RELATION_AROUND};
    double half = sqrt(square(ball.radius) - 1);
    Vec3 axis = {0, 0, 1};
    return (Radical){RELATION_AROUND,
                     2,
                     {frame_plane(pair->frame, axis, ball.center.z - half),
                      frame_plane(pair->frame, axis, ball.center.z + half)}};
}

static Radical radical_of_crossing_rods(const Pair *pair, Round rod) {
    Vec2 center = vec3_xy(rod.center), lean = vec3_xy(rod.axis);
    if (fabs(rod.radius - 1) > pair->tolerance ||
        fabs(vec2_cross(center, lean)) > pair->tolerance * vec2_length(lean))
        return (Radical){RELATION_UNKNOWN};
    double height = rod.center.z - rod.axis.z * vec2_dot(center, lean) / vec2_dot(lean, lean);
    Vec3 less = vec3_sub(rod.axis, (Vec3){0, 0, 1}), more = vec3_add(rod.axis, (Vec3){0, 0, 1});
    return (Radical){RELATION_WITHIN,
                     2,
                     {frame_plane(pair->frame, less, less.z * height),
                      frame_plane(pair->frame, more, more.z * height)}};
}

static Radical radical_of_rounds(const Pair *pair, const HalfSpace *a, const HalfSpace *b) {
    Round other;
    if (!view_round(pair, b->surface.kind == SURFACE_SPHERE, &other))
        return (Radical){RELATION_UNKNOWN};
    if (a->surface.kind != b->surface.kind) return radical_of_rod_and_ball(pair, other);
    return is_upright(pair, other) ? radical_of_alike(pair, other)
                                   : radical_of_crossing_rods(pair, other);
}

// The profile of a shape on the axis: a disc, or else all that is left of x = base + slope y.
typedef struct Meridian {
    bool is_disc;
    Vec2 center;
    double radius, base, slope;
} Meridian;

static Meridian own_section(const HalfSpace *half_space) {
    if (half_space->surface.kind == SURFACE_TORUS)
        return (Meridian){true, half_space->surface.circle.center,
                          half_space->surface.circle.radius};
    if (half_space->surface.kind == SURFACE_CYLINDER) return (Meridian){.base = 1};
    Vec2 normal = half_space->surface.line.normal;
    return (Meridian){.base = half_space->surface.line.offset / normal.x,
                      .slope = -normal.y / normal.x};
}

static bool view_section(const Pair *pair, const HalfSpace *half_space, Meridian *meridian) {
    Round round;
    if (!view_round(pair, half_space->surface.kind == SURFACE_SPHERE, &round) ||
        !is_on_axis(pair, round))
        return false;
    if (half_space->surface.kind == SURFACE_SPHERE) {
        *meridian = (Meridian){true, {0, round.center.z}, round.radius};
        return true;
    }
    // Its own x is this frame's over round.radius, and its own y is climb y + level.
    double climb = pair->map.z.z, level = pair->map.origin.z, scale = round.radius;
    Meridian own = own_section(half_space);
    *meridian = (Meridian){own.is_disc,
                           {scale * own.center.x, (own.center.y - level) / climb},
                           scale * own.radius,
                           scale * (own.base + own.slope * level),
                           scale * own.slope * climb};
    double tilt = scale * vec2_length((Vec2){pair->map.x.z, pair->map.y.z});
    double stretch = own.is_disc ? fabs(scale * fabs(climb) - 1) : 0;
    return half_space->surface.kind == SURFACE_CYLINDER ||
           (tilt + stretch) * pair->reach <= pair->tolerance;
}

static Relation relate_disc_to_line(Meridian disc, Meridian line, double tolerance) {
    double depth = (line.base + line.slope * disc.center.y - disc.center.x) / hypot(1, line.slope);
    return fabs(depth) < disc.radius - tolerance ? RELATION_UNKNOWN
           : depth > 0                           ? RELATION_WITHIN
                                                 : RELATION_APART;
}

static Radical radical_of_sections(const Pair *pair, Meridian a, Meridian b) {
    double tolerance = pair->tolerance, spread = b.slope - a.slope;
    if (a.is_disc && b.is_disc)
        return (Radical){
            relate_radii(a.radius, b.radius, vec2_distance(a.center, b.center), tolerance)};
    if (a.is_disc) return (Radical){relate_disc_to_line(a, b, tolerance)};
    if (b.is_disc) return (Radical){reversed(relate_disc_to_line(b, a, tolerance))};
    if (fabs(spread) * pair->reach <= tolerance)
        return (Radical){a.base < b.base ? RELATION_WITHIN : RELATION_AROUND};
    return (Radical){
        RELATION_WITHIN, 1, {frame_plane(pair->frame, (Vec3){0, 0, spread}, a.base - b.base)}};
}

// The first's kind is no earlier than the second's, so that it has an axis if either does.
static Radical find_radical(const HalfSpace *a, const HalfSpace *b, const Cell *cell) {
    const LocalFrame *frame = a->surface.frame;
    double size = greater(vec3_length(frame->to_world.x), vec3_length(frame->to_world.y));
    Vec3 center = affine_point(&frame->to_local, box_center(cell->box));
    Pair pair = {frame, affine_then(&frame->to_world, &b->surface.frame->to_local),
                 COMPOUNDING * greater(a->rounding, b->rounding) / size,
                 vec3_length(center) + box_diagonal(cell->box) / (2 * size)};
    Meridian meridian;
    if (half_space_is_round(a)) return radical_of_rounds(&pair, a, b);
    if (!view_section(&pair, b, &meridian)) return (Radical){RELATION_UNKNOWN};
    return radical_of_sections(&pair, own_section(a), meridian);
}

Relation relate_in_cell(const HalfSpace *a, const HalfSpace *b, const Cell *cell, Plane *plane) {
    if (a->surface.kind < b->surface.kind) return reversed(relate_in_cell(b, a, cell, plane));
    if (a->surface.kind > SURFACE_TORUS || half_space_is_flat(b)) return RELATION_UNKNOWN;
    Radical radical = find_radical(a, b, cell);
    for (size_t i = 0; i < radical.count; i++) {
        *plane = radical.planes[i];
        Interval range = polytope_range(&cell->shape, plane->normal);
        double above = range.high - plane->offset, below = plane->offset - range.low;
        if (lesser(above, below) > ESTIMATE_MARGIN * greater(a->rounding, b->rounding))
            return RELATION_PENDING;
        if (below > above) radical.relation = reversed(radical.relation);
    }
    return radical.relation;
}
