// Along lines and circles the motion is exact, and elsewhere it is fitted. A mitre slides each
// point of the plane along the tangent, onto the plane that halves the corner. That shear dies away
// over the stretch of path beside it, which changes nothing in the shape of a straight one.
#include "geometry/surface/sweep.h"

#include "geometry/curve/conic.h"
#include "geometry/curve/frames.h"

// A shear dies away over at least so many times the distance that it slides a point, if the next
// corner allows. Under 1 the surface would fold.
#define SHEAR_SPREAD 2
// A corner is mitred if its two sides would miss each other by this share of the tolerance.
#define GAP_SHARE 0.25
// A mitre longer than this many times the profile's width is a path that turns back.
#define LONGEST_MITRE 1e4
// Where a path stands still, its turning is taken this share of the way into the arc.
#define OFF_THE_STOP 1e-6
// A path starts along `up` if the sine between them is less than six written digits can tell.
#define ALONG_UP 1e-6

// How far the unit points of the plane slide along the tangent, at an arc's start and end.
typedef struct Shear {
    Vec2 ends[2];
    bool follows_corner;
} Shear;

typedef struct Sweeping {
    const Sweep *sweep;
    Motion *motion;
    FrameTable frames;
    size_t arc_count;
    double length;
    double angle, twist_rate; // from the frames' normal to y: at the start, and for each length
    Shear *shears;
    size_t arc; // in hand
    Bezier piece;
} Sweeping;

// Columns x, y and z are those of the unscaled plane and the tangent.
static bool frame_on_arc(Context *ctx, const Sweeping *job, size_t arc, double share, double length,
                         Affine *frame) {
    Vec3 normal;
    if (!frame_table_at(ctx, &job->frames, arc, share, &frame->z, &normal)) return false;
    double angle = job->angle + job->twist_rate * length;
    frame->y =
        vec3_add_scaled(vec3_scale(normal, cos(angle)), vec3_cross(frame->z, normal), sin(angle));
    frame->x = vec3_cross(frame->y, frame->z);
    return true;
}

static double scale_at(const Sweeping *job, double length) {
    return lerp(1, job->sweep->scale, length / job->length);
}

static Vec3 tangent_rate(const Bezier *piece, double share) {
    Jet jet = bezier_jet(piece, share);
    if (vec3_length(jet.velocity) <= square(OFF_THE_STOP) * vec3_length(bezier_chord(piece)))
        jet = bezier_jet(piece, clamp(share, OFF_THE_STOP, 1 - OFF_THE_STOP));
    Vec3 tangent = vec3_unit(jet.velocity);
    Vec3 across = vec3_add_scaled(jet.acceleration, tangent, -vec3_dot(jet.acceleration, tangent));
    return vec3_scale(across, 1 / greater(vec3_length(jet.velocity), DBL_MIN));
}

static bool pose_on_arc(Context *ctx, const void *data, double share, Pose *pose) {
    const Sweeping *job = data;
    const SimpleArcs *arcs = &job->frames.lengths.arcs;
    const double *marks = &job->frames.lengths.marks[job->arc];
    const Vec2 *shears = job->shears[job->arc].ends;
    double span = marks[1] - marks[0], within = share * span;
    Affine frame;
    if (share > 0 && share < 1 &&
        !simple_arc_length(ctx, &job->piece, (Interval){0, share}, &within))
        return false;
    double length = share == 1 ? marks[1] : marks[0] + within;
    if (!frame_on_arc(ctx, job, job->arc, share, length, &frame)) return false;

    Jet jet = bezier_jet(&job->piece, share);
    Vec3 turning = tangent_rate(&job->piece, share);
    double speed = vec3_length(jet.velocity), scale = scale_at(job, length);
    Vec3 spin = vec3_add_scaled(vec3_cross(frame.z, turning), frame.z,
                                speed * (job->twist_rate + job->frames.closing));
    Vec2 shear = vec2_lerp(shears[0], shears[1], within / span);
    Vec2 shear_rate = vec2_scale(vec2_sub(shears[1], shears[0]), speed / span);
    pose->map.origin =
        vec3_add(curve_span_origin(&arcs->curve, arcs->items[job->arc].span), jet.point);
    pose->rate.origin = jet.velocity;
    pose->map.z = pose->rate.z = (Vec3){0};
    pose->v = length / job->length;
    for (int k = 0; k < 2; k++) {
        Vec3 axis = vec3_add_scaled(k ? frame.y : frame.x, frame.z, k ? shear.y : shear.x);
        Vec3 rate =
            vec3_add_scaled(vec3_cross(spin, axis), frame.z, k ? shear_rate.y : shear_rate.x);
        *(k ? &pose->map.y : &pose->map.x) = vec3_scale(axis, scale);
        *(k ? &pose->rate.y : &pose->rate.x) = vec3_add_scaled(
            vec3_scale(rate, scale), axis, (job->sweep->scale - 1) * speed / job->length);
    }
    return context_poll(ctx);
}

static double reach_radius(Box reach) {
    return sqrt(2) * box_magnitude(reach);
}

// The arc before a joint, which for the first one is the last.
static size_t arc_before(const Sweeping *job, size_t arc) {
    return (arc + job->arc_count - 1) % job->arc_count;
}

static bool find_corners(Context *ctx, Sweeping *job) {
    const SimpleArcs *arcs = &job->frames.lengths.arcs;
    double radius = reach_radius(job->motion->reach) * greater(job->sweep->scale, 1);
    for (size_t i = !arcs->runs->closed; i < job->arc_count; i++) {
        Vec3 before = job->frames.arcs[arc_before(job, i)].arriving;
        Vec3 after = job->frames.arcs[i].leaving;
        if (vec3_length(vec3_add(before, after)) * LONGEST_MITRE < 2) {
            Vec3 at = curve_point(&arcs->curve, job->frames.starts[i]);
            return FAIL(ctx, STATUS_INVALID,
                        "the path turns right back at (%g, %g, %g), where it cannot be mitred",
                        at.x, at.y, at.z);
        }
        double gap = radius * vec3_distance(before, after);
        job->shears[i].follows_corner = gap > GAP_SHARE * job->motion->tolerance;
        if (!job->shears[i].follows_corner) job->motion->error = greater(job->motion->error, gap);
    }
    return true;
}

// Shears the arcs on one side of a corner: from the `end` of one arc, which is 0 or 1, inward.
static bool add_shear(Context *ctx, Sweeping *job, size_t arc, size_t end, Vec3 mitre) {
    const double *marks = job->frames.lengths.marks;
    double corner = marks[arc + end];
    Affine frame;
    if (!frame_on_arc(ctx, job, arc, (double)end, corner, &frame)) return false;
    Vec2 shear = vec2_scale((Vec2){vec3_dot(frame.x, mitre), vec3_dot(frame.y, mitre)},
                            -1 / vec3_dot(frame.z, mitre));
    double slide = vec2_length(shear) * reach_radius(job->motion->reach) * scale_at(job, corner);
    size_t far = arc + 1 - end;
    while (fabs(marks[far] - corner) < SHEAR_SPREAD * slide && far > 0 && far < job->arc_count &&
           !job->shears[far].follows_corner)
        far = end ? far - 1 : far + 1;
    for (size_t i = end ? far : arc; i < (end ? arc + 1 : far); i++)
        for (size_t k = 0; k < 2; k++) {
            double share = (marks[i + k] - marks[far]) / (corner - marks[far]);
            job->shears[i].ends[k] = vec2_add(job->shears[i].ends[k], vec2_scale(shear, share));
        }
    return context_poll(ctx);
}

static bool add_mitres(Context *ctx, Sweeping *job) {
    for (size_t i = 0; i < job->arc_count; i++) {
        size_t before = arc_before(job, i);
        Vec3 mitre = vec3_add(job->frames.arcs[before].arriving, job->frames.arcs[i].leaving);
        if (job->shears[i].follows_corner &&
            !(add_shear(ctx, job, before, 1, mitre) && add_shear(ctx, job, i, 0, mitre)))
            return false;
    }
    return true;
}

// Each point goes round the circle's axis, and has its middle control where its tangents meet.
static MotionPiece turning_piece(const Pose ends[2], const ArcFrame *frame, const Circle *circle) {
    double half = vec3_angle(frame->leaving, frame->arriving) / 2;
    Vec3 spin = vec3_scale(circle->axis, tan(half));
    Affine middle = ends[0].map;
    middle.x = vec3_add(middle.x, vec3_cross(spin, middle.x));
    middle.y = vec3_add(middle.y, vec3_cross(spin, middle.y));
    middle.origin = vec3_add_scaled(middle.origin, frame->leaving, circle->radius * tan(half));
    return (MotionPiece){2, {ends[0].map, middle, ends[1].map}, cos(half), {ends[0].v, ends[1].v}};
}

// `last` is the circle that the arc before has turned along, if it has a radius.
static bool add_arc(Context *ctx, Sweeping *job, Circle *last) {
    const SimpleArcs *arcs = &job->frames.lengths.arcs;
    const Shear *shear = &job->shears[job->arc];
    const double *marks = &job->frames.lengths.marks[job->arc];
    double twist_rate = fabs(job->twist_rate + job->frames.closing);
    double precision = curve_precision(&arcs->curve) / RECOGNITION_MARGIN;
    bool is_untwisted = twist_rate * job->length <= MODEL_PRECISION;
    bool is_rigid = is_untwisted && job->sweep->scale == 1 &&
                    vec2_length(shear->ends[0]) + vec2_length(shear->ends[1]) == 0;
    Circle before = *last, circle;
    Pose ends[2];
    last->radius = 0;
    if (marks[1] <= marks[0]) return true;
    simple_arc_local_piece(arcs, job->arc, &job->piece);
    if (!pose_on_arc(ctx, job, 0, &ends[0]) || !pose_on_arc(ctx, job, 1, &ends[1])) return false;
    if (is_untwisted && bezier_is_line(&job->piece, precision))
        return motion_add(
            ctx, job->motion,
            (MotionPiece){
                1, {ends[0].map, ends[1].map}, .range = {ends[0].v, ends[1].v}, .is_new = true});
    if (!is_rigid || !bezier_as_circle(&job->piece, precision, &circle))
        return motion_add_fitted(
            ctx, job->motion, (PoseFunction){pose_on_arc, job, twist_rate * (marks[1] - marks[0])},
            shear->follows_corner);
    MotionPiece piece = turning_piece(ends, &job->frames.arcs[job->arc], &circle);
    *last = circle;
    last->center =
        vec3_add(circle.center, curve_span_origin(&arcs->curve, arcs->items[job->arc].span));
    piece.is_new =
        before.radius == 0 ||
        vec3_distance(before.center, last->center) > SIGNIFICANCE * precision ||
        vec3_distance(before.axis, circle.axis) * circle.radius > SIGNIFICANCE * precision;
    return motion_add(ctx, job->motion, piece);
}

static double starting_angle(const Sweeping *job) {
    const ArcFrame *first = job->frames.arcs;
    Vec3 up = job->sweep->up;
    for (int axis = 1; vec3_length(vec3_cross(up, first->leaving)) < ALONG_UP; axis++)
        up = vec3_axis(axis);
    return atan2(vec3_dot(up, vec3_cross(first->leaving, first->normal)),
                 vec3_dot(up, first->normal));
}

static bool prepare(Context *ctx, const Curve *path, Sweeping *job) {
    if (!frame_table_build(ctx, path, &job->frames)) return false;
    const SimpleArcs *arcs = &job->frames.lengths.arcs;
    job->arc_count = arcs->count;
    job->length = arc_length_length(&job->frames.lengths);
    if (job->length <= curve_precision(path))
        return FAIL(ctx, STATUS_INVALID, "the path has no length");
    if (arcs->run_count > 1) {
        Vec3 at = curve_point(path, job->frames.starts[arcs->runs[1].first]);
        return FAIL(ctx, STATUS_INVALID,
                    "the path must be unbroken, but has a gap before (%g, %g, %g)", at.x, at.y,
                    at.z);
    }
    job->angle = starting_angle(job);
    job->twist_rate = job->sweep->degrees * (PI / 180) / job->length;
    job->shears = NEW_ZEROED(ctx, Shear, arcs->count);
    return job->shears && find_corners(ctx, job) && add_mitres(ctx, job);
}

bool motion_of_sweep(Context *ctx, const Sweep *sweep, Motion *motion) {
    SCRATCH(scratch, ctx);
    Sweeping job = {sweep, motion};
    Curve path = sweep->path;
    path.dimension = 3;
    if (!prepare(&scratch, &path, &job)) return false;
    Circle last = {0};
    for (; job.arc < job.arc_count; job.arc++)
        if (!add_arc(ctx, &job, &last)) return false;
    MotionPiece *final = &ARRAY_LAST(&motion->pieces);
    Affine *start = motion->pieces.items->controls, *end = &final->controls[final->degree];
    motion->is_closed =
        job.frames.lengths.arcs.runs->closed && motion_gap(motion, start, end) <= motion->tolerance;
    if (motion->is_closed) *end = *start;
    return true;
}

Box sweep_rough_box(const Sweep *sweep, Box reach) {
    return box_inflate(curve_control_box(&sweep->path),
                       box_magnitude(reach) * greater(sweep->scale, 1));
}

bool surface_sweep(Context *ctx, const Curve *curve, const Sweep *sweep, double tolerance,
                   Surface *surface) {
    Motion motion = {curve_control_box(curve), tolerance};
    Curve unit = *curve;
    return motion_of_sweep(ctx, sweep, &motion) &&
           basis_remap(ctx, &curve->basis, (Interval){0, 1}, &unit.basis) &&
           motion_surface(ctx, motion.pieces.items, motion.pieces.count, &unit, surface);
}
