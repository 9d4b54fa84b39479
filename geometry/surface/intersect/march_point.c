// Each step of Newton's method goes to the point where three planes meet: two that approximate the
// track, and one that says where along it. See Barnhill and Kersey, "A marching method for
// parametric surface/surface intersection" (1990). A valley's direction is the one in which the
// patches have the same normal curvature: Ye and Maekawa, "Differential geometry of intersection
// curves of two surfaces" (1999).
#include "geometry/surface/intersect/march_point.h"

#include "geometry/math/tolerance.h"

#define MAX_NEWTON_STEPS 12 // from a good guess; a shorter stride is the better cure
#define MAX_VALLEY_STEPS 48 // at a contact of high order, each gains only a constant factor

// Near a pole, a parameter can stray far at no distance in space. This much is outside in any case.
#define FURTHEST_STRAY 0.25

// A track to first order: the line through `point` along `tangent`.
typedef struct TrackLine {
    Vec3 point, tangent;
    double uncertainty;
} TrackLine;

static bool crossing_line(const TangentFrame frames[2], double rounding, TrackLine *line) {
    Vec3 cross = vec3_cross(frames[0].normal, frames[1].normal);
    double sine = vec3_length(cross);
    if (sine <= DBL_EPSILON) return false;
    Vec3 tangent = vec3_scale(cross, 1 / sine), toward = vec3_cross(tangent, frames[0].normal);
    double height = vec3_dot(vec3_sub(frames[1].jet.point, frames[0].jet.point), frames[1].normal);
    *line = (TrackLine){vec3_add_scaled(frames[0].jet.point, toward, height / sine), tangent,
                        rounding / sine};
    return true;
}

// Where the contact is too flat to show a direction, the valley runs on as it came.
static bool valley_line(const Pair *pair, const TangentFrame frames[2],
                        const MarchPointPlane *plane, double rounding, TrackLine *line) {
    Clearance clearance = pair_clearance(pair, frames);
    double bend = fabs(clearance.bends[0]), widest = WIDEST_ZONE * pair->resolution->size;
    *line = (TrackLine){frames[0].jet.point, clearance.directions[1],
                        rounding + lesser(2 * clearance.slope_rounding / bend, widest / 64)};
    if (bend <= SIGNIFICANCE * clearance.bend_rounding) {
        if (!plane) return false;
        Vec3 up = frames[0].normal;
        line->tangent = vec3_unit(vec3_add_scaled(plane->normal, up, -vec3_dot(plane->normal, up)));
        return fabs(clearance.slopes[0]) <= SIGNIFICANCE * clearance.slope_rounding;
    }
    if (fabs(clearance.slopes[0]) > clearance.slope_rounding)
        line->point = vec3_add_scaled(line->point, clearance.directions[0],
                                      -clearance.slopes[0] / clearance.bends[0]);
    return true;
}

// A side needs only its own direction, so its patch may be degenerate across it.
static bool side_frame(const Pair *pair, Track track, const Place *place, TangentFrame *frame) {
    size_t which = track.axis / 2, along = (track.axis ^ 1) % 2;
    if (!(fabs(place->at[track.axis ^ 1] - 0.5) <= 1)) return false;
    *frame = (TangentFrame){unit_patch_jet(&pair->surfaces[which], place_uv(place, which), 1)};
    Vec3 velocity = along ? frame->jet.dv : frame->jet.du;
    double squared = vec3_dot(velocity, velocity);
    if (!(squared > square(2 * COMPOUNDING * pair->resolution->rounding))) return false;
    frame->gradients[along] = vec3_scale(velocity, 1 / squared);
    return true;
}

static bool linearize(const Pair *pair, Track track, const Place *place,
                      const MarchPointPlane *plane, TangentFrame frames[2], TrackLine *line) {
    double rounding = COMPOUNDING * pair->resolution->rounding;
    for (size_t i = 0; i < 2; i++) {
        bool owns_side = track.kind == TRACK_SIDE && track.axis / 2 == i;
        if (owns_side ? !side_frame(pair, track, place, &frames[i])
                      : !frame_at(&pair->surfaces[i], place_uv(place, i), 2, &frames[i]))
            return false;
        rounding +=
            2 * DBL_EPSILON * (vec3_magnitude(frames[i].jet.du) + vec3_magnitude(frames[i].jet.dv));
    }
    if (track.kind == TRACK_CROSSING) return crossing_line(frames, rounding, line);
    if (track.kind == TRACK_VALLEY) return valley_line(pair, frames, plane, rounding, line);
    const TangentFrame *owner = &frames[track.axis / 2];
    *line =
        (TrackLine){owner->jet.point, vec3_unit(owner->gradients[(track.axis ^ 1) % 2]), rounding};
    return true;
}

// Whether the patches are in contact at some offset from a march point.
static bool is_in_contact(const Pair *pair, const MarchPoint *sample, Vec3 offset) {
    TangentFrame frames[2];
    Vec3 point = vec3_add(sample->point, offset);
    for (size_t which = 0; which < 2; which++) {
        Vec2 uv = place_uv(&sample->place, which);
        if (!pair_project(pair, which, point, &uv, &frames[which])) return false;
        point = frames[which].jet.point;
    }
    return vec3_distance(frames[0].jet.point, point) <= 2 * pair->resolution->contact;
}

// From the slope and the bend of the clearance, or by trial where the contact is of higher order.
static double contact_width(const Pair *pair, const TangentFrame frames[2],
                            const MarchPoint *sample) {
    const Resolution *resolution = pair->resolution;
    double slope = vec3_length(vec3_cross(frames[0].normal, frames[1].normal));
    double bend = fabs(pair_clearance(pair, frames).bends[0]), allowed = 2 * resolution->contact;
    double width =
        lesser(lesser(allowed / slope, sqrt(4 * allowed / bend)), WIDEST_ZONE * resolution->size);
    Vec3 aside = vec3_cross(sample->tangent, frames[0].normal);
    while (width > 8 * tangent_zone(resolution) &&
           !is_in_contact(pair, sample, vec3_scale(aside, width / 2)) &&
           !is_in_contact(pair, sample, vec3_scale(aside, -width / 2)))
        width /= 2;
    return width;
}

static void assess_crossing(const Pair *pair, const TangentFrame frames[2], MarchPoint *sample) {
    const Resolution *resolution = pair->resolution;
    sample->normal = frames[0].normal;
    sample->crossing = vec3_cross(frames[0].normal, frames[1].normal);
    double sine = vec3_length(sample->crossing);
    double bend = fabs(pair_clearance(pair, frames).bends[0]);
    sample->stride = sine / (bend + sine / resolution->size);
    sample->width = sample->uncertainty;
    sample->holds = sine * sample->stride > 2 * resolution->precision;
}

static void assess_contact(const Pair *pair, Track track, TangentFrame frames[2],
                           MarchPoint *sample) {
    const Resolution *resolution = pair->resolution;
    size_t owner = track.kind == TRACK_SIDE ? track.axis / 2 : 0;
    const TangentFrame *other = &frames[1 - owner];
    double lasting = LASTING_SHARE * resolution->size;
    double slope_rounding =
        SIGNIFICANCE * resolution->rounding *
        (vec3_length(other->gradients[0]) + vec3_length(other->gradients[1]) +
         vec3_length(frames[owner].gradients[0]) + vec3_length(frames[owner].gradients[1]));
    sample->stride = 4 * lasting;
    sample->holds = fabs(vec3_dot(vec3_sub(frames[0].jet.point, frames[1].jet.point),
                                  other->normal)) <= resolution->contact &&
                    fabs(vec3_dot(sample->tangent, other->normal)) <=
                        resolution->contact / lasting + slope_rounding;
    sample->width = 2 * resolution->contact;
    if (track.kind == TRACK_SIDE &&
        !frame_at(&pair->surfaces[owner], place_uv(&sample->place, owner), 2, &frames[owner]))
        return;
    sample->width = contact_width(pair, frames, sample);
}

static void describe(const Pair *pair, Track track, TangentFrame frames[2], const TrackLine *line,
                     MarchPoint *sample) {
    sample->tangent = line->tangent;
    sample->uncertainty = line->uncertainty;
    for (size_t axis = 0; axis < AXES; axis++) {
        Vec3 gradient = frames[axis / 2].gradients[axis % 2];
        double steepness = vec3_length(gradient);
        sample->rates[axis] = vec3_dot(gradient, line->tangent);
        sample->pitches[axis] = steepness > 0 ? 1 / steepness : 0;
    }
    if (track.kind == TRACK_CROSSING)
        assess_crossing(pair, frames, sample);
    else
        assess_contact(pair, track, frames, sample);
}

// Moves the parameters toward a point, and gives the longer of their two moves in space.
static double move_toward(const TangentFrame frames[2], Vec3 target, Place *place) {
    double longest = 0;
    for (size_t i = 0; i < 2; i++) {
        const SurfaceJet *jet = &frames[i].jet;
        Vec2 step = frame_step(&frames[i], vec3_sub(target, jet->point));
        place_set_uv(place, i, vec2_add(place_uv(place, i), step));
        longest = greater(
            longest, vec3_length(vec3_add_scaled(vec3_scale(jet->du, step.x), jet->dv, step.y)));
    }
    return longest;
}

bool march_point_settle(const Pair *pair, Track track, Place guess, const MarchPointPlane *plane,
                        MarchPoint *sample) {
    if (track.kind == TRACK_SIDE) guess.at[track.axis] = track.level;
    int most = track.kind == TRACK_VALLEY ? MAX_VALLEY_STEPS : MAX_NEWTON_STEPS;
    for (int steps = 0; steps < most; steps++) {
        TangentFrame frames[2];
        TrackLine line;
        if (!linearize(pair, track, &guess, plane, frames, &line)) return false;
        if (plane) {
            double cosine = vec3_dot(line.tangent, plane->normal);
            if (fabs(cosine) < 0.5) return false;
            double ahead = vec3_dot(vec3_sub(plane->point, line.point), plane->normal);
            line.point = vec3_add_scaled(line.point, line.tangent, ahead / cosine);
            line.tangent = vec3_scale(line.tangent, copysign(1, cosine));
        }
        if (move_toward(frames, line.point, &guess) > line.uncertainty) continue;
        *sample = (MarchPoint){guess, .point = line.point};
        describe(pair, track, frames, &line, sample);
        return true;
    }
    return false;
}

void march_point_reverse(MarchPoint *sample) {
    sample->tangent = vec3_scale(sample->tangent, -1);
    for (size_t axis = 0; axis < AXES; axis++)
        sample->rates[axis] = -sample->rates[axis];
}

size_t march_point_exit(const Pair *pair, const MarchPoint *sample) {
    size_t exit = AXES;
    double least = INFINITY;
    for (size_t axis = 0; axis < AXES; axis++) {
        double margin = march_point_margin(sample, axis);
        bool outside = margin < -pair->resolution->contact ||
                       fabs(sample->place.at[axis] - 0.5) > 0.5 + FURTHEST_STRAY;
        if (!outside || margin >= least) continue;
        exit = axis;
        least = margin;
    }
    return exit;
}

double march_point_spacing(const MarchPoint *from, const MarchPoint *to) {
    double turn = vec3_distance(from->tangent, to->tangent);
    return vec3_distance(from->point, to->point) * (1 + square(turn) / 24);
}

void march_point_cubic(const MarchPoint *from, const MarchPoint *to, double length, size_t axis,
                       double cubic[4]) {
    cubic[0] = from->place.at[axis];
    cubic[3] = to->place.at[axis];
    cubic[1] = cubic[0] + from->rates[axis] * length / 3;
    cubic[2] = cubic[3] - to->rates[axis] * length / 3;
}

// Follows the cubics on the first patch, and the point's foot on the second.
static MarchPoint interpolate(const Pair *pair, const MarchPoint *from, const MarchPoint *to,
                              double share) {
    double length = march_point_spacing(from, to);
    MarchPoint sample = *from;
    for (size_t axis = 0; axis < AXES; axis++) {
        double cubic[4];
        march_point_cubic(from, to, length, axis, cubic);
        sample.place.at[axis] = bernstein_evaluate(cubic, 3, share);
        bernstein_derivative(cubic, 3, cubic);
        if (length > 0) sample.rates[axis] = bernstein_evaluate(cubic, 2, share) / length;
    }
    SurfaceJet jet = unit_patch_jet(&pair->surfaces[0], place_uv(&sample.place, 0), 1);
    sample.point = jet.point;
    sample.tangent =
        vec3_unit(vec3_add_scaled(vec3_scale(jet.du, sample.rates[0]), jet.dv, sample.rates[1]));
    return sample;
}

MarchPoint march_point_between(const Pair *pair, Track track, const MarchPoint *from,
                               const MarchPoint *to, double share) {
    MarchPoint guess = interpolate(pair, from, to, share), sample;
    MarchPointPlane plane = {guess.point, vec3_unit(vec3_lerp(from->tangent, to->tangent, share))};
    if (from->singular || to->singular ||
        !march_point_settle(pair, track, guess.place, &plane, &sample) ||
        vec3_distance(sample.point, guess.point) >
            march_point_spacing(from, to) / 4 + sample.uncertainty) {
        sample = guess;
        sample.singular = true;
        Vec2 uv = place_uv(&guess.place, 1);
        TangentFrame frame;
        if (pair_project(pair, 1, guess.point, &uv, &frame)) place_set_uv(&sample.place, 1, uv);
    }
    sample.distance = lerp(from->distance, to->distance, share);
    return sample;
}
