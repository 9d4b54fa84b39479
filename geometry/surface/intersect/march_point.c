// Each step of Newton's method goes to the point where three planes meet: two that approximate the
// track, and one that says where along it. See Barnhill and Kersey, "A marching method for
// parametric surface/surface intersection" (1990). A valley's direction is the one in which the
// sheets have the same normal curvature: Ye and Maekawa, "Differential geometry of intersection
// curves of two surfaces" (1999).
#include "geometry/surface/intersect/march_point.h"

#define MAX_NEWTON_STEPS 12
#define MAX_VALLEY_STEPS 48 // at a contact of high order, each gains only a constant factor

// Near a pole, a parameter can stray far at no distance in space. This much is outside in any case.
#define FURTHEST_STRAY 0.25

// A track to first order: the line through `point` along `tangent`.
typedef struct TrackLine {
    Vec3 point, tangent;
    double blur;
} TrackLine;

static bool crossing_line(const SheetFrame frames[2], double noise, TrackLine *line) {
    Vec3 cross = vec3_cross(frames[0].normal, frames[1].normal);
    double sine = vec3_length(cross);
    if (sine <= DBL_EPSILON) return false;
    Vec3 tangent = vec3_scale(cross, 1 / sine), toward = vec3_cross(tangent, frames[0].normal);
    double height = vec3_dot(vec3_sub(frames[1].jet.point, frames[0].jet.point), frames[1].normal);
    *line = (TrackLine){vec3_add_scaled(frames[0].jet.point, toward, height / sine), tangent,
                        noise / sine};
    return true;
}

// Where the contact is too flat to show a direction, the valley runs on as it came.
static bool valley_line(const Pair *pair, const SheetFrame frames[2], const StationPlane *plane,
                        double noise, TrackLine *line) {
    Clearance clearance = pair_clearance(pair, frames);
    double bend = fabs(clearance.bends[0]), widest = WIDEST_ZONE * pair->resolution->size;
    *line = (TrackLine){frames[0].jet.point, clearance.directions[1],
                        noise + lesser(2 * clearance.slope_noise / bend, widest / 64)};
    if (bend <= 64 * clearance.bend_noise) {
        if (!plane) return false;
        Vec3 up = frames[0].normal;
        line->tangent = vec3_unit(vec3_add_scaled(plane->normal, up, -vec3_dot(plane->normal, up)));
        return fabs(clearance.slopes[0]) <= 64 * clearance.slope_noise;
    }
    if (fabs(clearance.slopes[0]) > clearance.slope_noise)
        line->point = vec3_add_scaled(line->point, clearance.directions[0],
                                      -clearance.slopes[0] / clearance.bends[0]);
    return true;
}

// A side needs only its own direction, so its sheet may be degenerate across it.
static bool side_frame(const Pair *pair, Track track, const Place *place, SheetFrame *frame) {
    size_t sheet = track.axis / 2, along = (track.axis ^ 1) % 2;
    if (!(fabs(place->at[track.axis ^ 1] - 0.5) <= 1)) return false;
    *frame = (SheetFrame){sheet_jet(&pair->sheets[sheet], place_uv(place, sheet), 1)};
    Vec3 velocity = along ? frame->jet.dv : frame->jet.du;
    double squared = vec3_dot(velocity, velocity);
    if (!(squared > square(16 * pair->resolution->noise))) return false;
    frame->gradients[along] = vec3_scale(velocity, 1 / squared);
    return true;
}

static bool linearize(const Pair *pair, Track track, const Place *place, const StationPlane *plane,
                      SheetFrame frames[2], TrackLine *line) {
    double noise = 8 * pair->resolution->noise;
    for (size_t i = 0; i < 2; i++) {
        bool owns_side = track.kind == TRACK_SIDE && track.axis / 2 == i;
        if (owns_side ? !side_frame(pair, track, place, &frames[i])
                      : !frame_at(&pair->sheets[i], place_uv(place, i), 2, &frames[i]))
            return false;
        noise +=
            2 * DBL_EPSILON * (vec3_magnitude(frames[i].jet.du) + vec3_magnitude(frames[i].jet.dv));
    }
    if (track.kind == TRACK_CROSSING) return crossing_line(frames, noise, line);
    if (track.kind == TRACK_VALLEY) return valley_line(pair, frames, plane, noise, line);
    const SheetFrame *owner = &frames[track.axis / 2];
    *line = (TrackLine){owner->jet.point, vec3_unit(owner->gradients[(track.axis ^ 1) % 2]), noise};
    return true;
}

// Whether the sheets are in contact at some offset from a station.
static bool is_in_contact(const Pair *pair, const Station *station, Vec3 offset) {
    SheetFrame frames[2];
    Vec3 point = vec3_add(station->point, offset);
    for (size_t sheet = 0; sheet < 2; sheet++) {
        Vec2 uv = place_uv(&station->place, sheet);
        if (!pair_project(pair, sheet, point, &uv, &frames[sheet])) return false;
        point = frames[sheet].jet.point;
    }
    return vec3_distance(frames[0].jet.point, point) <= 2 * pair->resolution->contact;
}

// From the slope and the bend of the clearance, or by trial where the contact is of higher order.
static double contact_width(const Pair *pair, const SheetFrame frames[2], const Station *station) {
    const Resolution *resolution = pair->resolution;
    double slope = vec3_length(vec3_cross(frames[0].normal, frames[1].normal));
    double bend = fabs(pair_clearance(pair, frames).bends[0]), allowed = 2 * resolution->contact;
    double width =
        lesser(lesser(allowed / slope, sqrt(4 * allowed / bend)), WIDEST_ZONE * resolution->size);
    Vec3 aside = vec3_cross(station->tangent, frames[0].normal);
    while (width > 8 * tangent_zone(resolution) &&
           !is_in_contact(pair, station, vec3_scale(aside, width / 2)) &&
           !is_in_contact(pair, station, vec3_scale(aside, -width / 2)))
        width /= 2;
    return width;
}

static void assess_crossing(const Pair *pair, const SheetFrame frames[2], Station *station) {
    const Resolution *resolution = pair->resolution;
    station->crossing = vec3_cross(frames[0].normal, frames[1].normal);
    double sine = vec3_length(station->crossing);
    double bend = fabs(pair_clearance(pair, frames).bends[0]);
    station->stride = sine / (bend + sine / resolution->size);
    station->width = station->blur;
    station->holds = sine * station->stride > 2 * resolution->rounding;
}

static void assess_contact(const Pair *pair, Track track, SheetFrame frames[2], Station *station) {
    const Resolution *resolution = pair->resolution;
    size_t owner = track.kind == TRACK_SIDE ? track.axis / 2 : 0;
    const SheetFrame *other = &frames[1 - owner];
    double lasting = LASTING_SHARE * resolution->size;
    double slope_noise =
        64 * resolution->noise *
        (vec3_length(other->gradients[0]) + vec3_length(other->gradients[1]) +
         vec3_length(frames[owner].gradients[0]) + vec3_length(frames[owner].gradients[1]));
    station->stride = 4 * lasting;
    station->holds = fabs(vec3_dot(vec3_sub(frames[0].jet.point, frames[1].jet.point),
                                   other->normal)) <= resolution->contact &&
                     fabs(vec3_dot(station->tangent, other->normal)) <=
                         resolution->contact / lasting + slope_noise;
    station->width = 2 * resolution->contact;
    if (track.kind == TRACK_SIDE &&
        !frame_at(&pair->sheets[owner], place_uv(&station->place, owner), 2, &frames[owner]))
        return;
    station->width = contact_width(pair, frames, station);
}

static void describe(const Pair *pair, Track track, SheetFrame frames[2], const TrackLine *line,
                     Station *station) {
    station->tangent = line->tangent;
    station->blur = line->blur;
    for (size_t axis = 0; axis < AXES; axis++) {
        Vec3 gradient = frames[axis / 2].gradients[axis % 2];
        double steepness = vec3_length(gradient);
        station->rates[axis] = vec3_dot(gradient, line->tangent);
        station->pitches[axis] = steepness > 0 ? 1 / steepness : 0;
    }
    if (track.kind == TRACK_CROSSING)
        assess_crossing(pair, frames, station);
    else
        assess_contact(pair, track, frames, station);
}

// Moves the parameters toward a point, and gives the longer of their two moves in space.
static double move_toward(const SheetFrame frames[2], Vec3 target, Place *place) {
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

bool station_settle(const Pair *pair, Track track, Place guess, const StationPlane *plane,
                    Station *station) {
    if (track.kind == TRACK_SIDE) guess.at[track.axis] = track.level;
    int most = track.kind == TRACK_VALLEY ? MAX_VALLEY_STEPS : MAX_NEWTON_STEPS;
    for (int steps = 0; steps < most; steps++) {
        SheetFrame frames[2];
        TrackLine line;
        if (!linearize(pair, track, &guess, plane, frames, &line)) return false;
        if (plane) {
            double cosine = vec3_dot(line.tangent, plane->normal);
            if (fabs(cosine) < 0.5) return false;
            double ahead = vec3_dot(vec3_sub(plane->point, line.point), plane->normal);
            line.point = vec3_add_scaled(line.point, line.tangent, ahead / cosine);
            line.tangent = vec3_scale(line.tangent, copysign(1, cosine));
        }
        if (move_toward(frames, line.point, &guess) > line.blur) continue;
        *station = (Station){guess, .point = line.point};
        describe(pair, track, frames, &line, station);
        return true;
    }
    return false;
}

void station_reverse(Station *station) {
    station->tangent = vec3_scale(station->tangent, -1);
    for (size_t axis = 0; axis < AXES; axis++)
        station->rates[axis] = -station->rates[axis];
}

size_t station_exit(const Pair *pair, const Station *station) {
    size_t exit = AXES;
    double least = INFINITY;
    for (size_t axis = 0; axis < AXES; axis++) {
        double margin = station_margin(station, axis);
        bool outside = margin < -pair->resolution->contact ||
                       fabs(station->place.at[axis] - 0.5) > 0.5 + FURTHEST_STRAY;
        if (!outside || margin >= least) continue;
        exit = axis;
        least = margin;
    }
    return exit;
}

double station_spacing(const Station *from, const Station *to) {
    double turn = vec3_distance(from->tangent, to->tangent);
    return vec3_distance(from->point, to->point) * (1 + square(turn) / 24);
}

void station_cubic(const Station *from, const Station *to, double length, size_t axis,
                   double cubic[4]) {
    cubic[0] = from->place.at[axis];
    cubic[3] = to->place.at[axis];
    cubic[1] = cubic[0] + from->rates[axis] * length / 3;
    cubic[2] = cubic[3] - to->rates[axis] * length / 3;
}

// Follows the cubics on the first sheet, and the point's foot on the second.
static Station interpolate(const Pair *pair, const Station *from, const Station *to, double share) {
    double length = station_spacing(from, to);
    Station station = *from;
    for (size_t axis = 0; axis < AXES; axis++) {
        double cubic[4];
        station_cubic(from, to, length, axis, cubic);
        station.place.at[axis] = bernstein_evaluate(cubic, 3, share);
        bernstein_derivative(cubic, 3, cubic);
        if (length > 0) station.rates[axis] = bernstein_evaluate(cubic, 2, share) / length;
    }
    SurfaceJet jet = sheet_jet(&pair->sheets[0], place_uv(&station.place, 0), 1);
    station.point = jet.point;
    station.tangent =
        vec3_unit(vec3_add_scaled(vec3_scale(jet.du, station.rates[0]), jet.dv, station.rates[1]));
    return station;
}

Station station_between(const Pair *pair, Track track, const Station *from, const Station *to,
                        double share) {
    Station guess = interpolate(pair, from, to, share), station;
    StationPlane plane = {guess.point, vec3_unit(vec3_lerp(from->tangent, to->tangent, share))};
    if (from->singular || to->singular ||
        !station_settle(pair, track, guess.place, &plane, &station) ||
        vec3_distance(station.point, guess.point) > station_spacing(from, to) / 4 + station.blur) {
        station = guess;
        station.singular = true;
        Vec2 uv = place_uv(&guess.place, 1);
        SheetFrame frame;
        if (pair_project(pair, 1, guess.point, &uv, &frame)) place_set_uv(&station.place, 1, uv);
    }
    station.distance = lerp(from->distance, to->distance, share);
    return station;
}
