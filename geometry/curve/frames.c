// A rotation-minimising frame is carried along the tangent's path on the unit sphere without
// turning: Bishop, "There is more than one way to frame a curve" (1975). Carrying it along a great
// circle instead is one rotation, and by the Gauss-Bonnet theorem errs by the area between the two
// paths.
#include "geometry/curve/frames.h"

#include "geometry/base/parallel.h"
#include "geometry/base/search.h"
#include "geometry/curve/arc_length.h"
#include "geometry/curve/local_properties.h"

#define FRAMES_PER_TASK 256
#define SECTIONS_PER_TASK 64

// A path on the sphere counts as a parabola once its triangle is this small.
#define SMALL_TRIANGLE 1e-6
#define FEWEST_HALVINGS 2
#define MOST_HALVINGS 40

typedef struct Station {
    Vec3 leaving, arriving; // the tangents at a section's start and end
    double twist;           // the area between its tangents' path and the great circle
    Vec3 normal;            // at its start
} Station;

typedef struct Framing {
    const Curve *curve;
    bool minimal;
    Ruler ruler;       // has marks only for minimal frames
    Station *stations; // for each section
    double *starts;    // their parameters
    double closing;    // the turn in each unit of length that makes the frames meet
    const double *t;
    Frame *frames;
} Framing;

// The unit vector nearest to `normal` at right angles to the tangent.
static Vec3 square_to(Vec3 tangent, Vec3 normal) {
    Vec3 across = vec3_cross(vec3_cross(tangent, normal), tangent);
    return vec3_length(across) > 0.5 ? vec3_unit(across) : vec3_perpendicular(tangent);
}

// Rotates a normal as the shortest way takes one tangent to another, then about the new one. Where
// the tangent turns right round, the normal stays.
static Vec3 carry(Vec3 normal, Vec3 from, Vec3 to, double twist) {
    Vec3 sum = vec3_add(from, to);
    double squared = vec3_dot(sum, sum);
    if (squared > MODEL_PRECISION)
        normal = vec3_add_scaled(normal, sum, -2 * vec3_dot(normal, sum) / squared);
    normal = square_to(to, normal);
    return vec3_add_scaled(vec3_scale(normal, cos(twist)), vec3_cross(to, normal), sin(twist));
}

// The area between the tangents' path over `range` and the great circle from `from` to `to`.
// Triangles have the area of Van Oosterom and Strackee (1983), and the last ones Archimedes' 4/3.
static double twist_between(const Bezier *piece, Interval range, Vec3 from, Vec3 to, int halvings) {
    double middle = interval_at(range, 0.5);
    Vec3 between = vec3_unit(bezier_jet(piece, middle).velocity);
    double volume = vec3_dot(between, vec3_cross(vec3_sub(to, between), vec3_sub(from, between)));
    double area =
        2 * atan(volume / (1 + vec3_dot(from, to) + vec3_dot(between, vec3_add(from, to))));
    if (halvings == MOST_HALVINGS || (halvings >= FEWEST_HALVINGS && fabs(area) < SMALL_TRIANGLE))
        return area * 4 / 3;
    return area + twist_between(piece, (Interval){range.low, middle}, from, between, halvings + 1) +
           twist_between(piece, (Interval){middle, range.high}, between, to, halvings + 1);
}

static bool survey_range(Context *ctx, void *job, size_t begin, size_t end) {
    const Framing *framing = job;
    const Sections *sections = &framing->ruler.sections;
    for (size_t i = begin; i < end; i++) {
        if (!context_poll(ctx)) return false;
        Bezier piece;
        section_local_piece(sections, i, &piece);
        double noise = curve_span_noise(framing->curve, sections->items[i].span);
        Station station = {bezier_start_direction(&piece, noise),
                           bezier_end_direction(&piece, noise)};
        if (vec3_magnitude(station.leaving) == 0 || vec3_magnitude(station.arriving) == 0)
            station.leaving = station.arriving = (Vec3){1, 0, 0};
        else if (framing->minimal && piece.degree > 2)
            station.twist =
                twist_between(&piece, piece.range, station.leaving, station.arriving, 0);
        framing->stations[i] = station;
        framing->starts[i] = section_parameter(sections, i, 0);
    }
    return true;
}

// Starts from the Frenet normal.
static bool carry_normals(Context *ctx, Framing *framing) {
    const Sections *sections = &framing->ruler.sections;
    Station *stations = framing->stations;
    Vec3 tangent = stations[0].leaving;
    Vec3 first = square_to(
        tangent, curve_bend(framing->curve, sections->items[0].span, framing->starts[0]).normal);
    Vec3 normal = first;
    for (size_t i = 0; i < sections->count; i++) {
        if (!context_poll(ctx)) return false;
        stations[i].normal = carry(normal, tangent, stations[i].leaving, 0);
        tangent = stations[i].arriving;
        normal = carry(stations[i].normal, stations[i].leaving, tangent, stations[i].twist);
    }
    if (sections->run_count > 1 || !sections->runs[0].closed || ruler_length(&framing->ruler) == 0)
        return true;
    normal = carry(normal, tangent, stations[0].leaving, 0);
    double missing =
        atan2(vec3_dot(vec3_cross(normal, first), stations[0].leaving), vec3_dot(normal, first));
    framing->closing = missing / ruler_length(&framing->ruler);
    return true;
}

static bool minimal_normal(Context *ctx, const Framing *framing, size_t index, double t,
                           Frame *frame) {
    const Sections *sections = &framing->ruler.sections;
    const Station *station = &framing->stations[index];
    Interval range = {framing->starts[index], section_parameter(sections, index, 1)};
    Interval shares = {0, t < range.high ? greater(interval_share(range, t), 0) : 1};
    Bezier piece;
    section_local_piece(sections, index, &piece);
    Vec3 tangent = vec3_unit(bezier_jet(&piece, shares.high).velocity);
    if (shares.high == 1) tangent = station->arriving;
    if (shares.high == 0 || vec3_magnitude(tangent) == 0) tangent = station->leaving;

    double length = 0, twist = 0;
    if (piece.degree > 2 && shares.high > 0)
        twist = twist_between(&piece, shares, station->leaving, tangent, 0);
    if (framing->closing != 0 && !section_length(ctx, &piece, shares, &length)) return false;
    twist += framing->closing * (framing->ruler.marks[index] + length);
    frame->normal =
        carry(carry(station->normal, station->leaving, tangent, twist), tangent, frame->tangent, 0);
    return true;
}

static bool frame_at(Context *ctx, const Framing *framing, double t, Frame *frame) {
    const Curve *curve = framing->curve;
    Bend bend = curve_bend(curve, basis_find_span(&curve->basis, t), t);
    size_t index = last_at_most(framing->starts, framing->ruler.sections.count, t);
    const Station *station = &framing->stations[index];
    if (bend.reach == 0)
        bend.tangent = t <= framing->starts[index] ? station->leaving : station->arriving;

    *frame = (Frame){bend.tangent, square_to(bend.tangent, bend.normal),
                     .curvature = bend.curvature, .torsion = bend.torsion};
    if (curve->dimension == 2) {
        frame->normal = (Vec3){-bend.tangent.y, bend.tangent.x, 0};
        if (vec3_dot(frame->normal, bend.normal) < 0) frame->curvature = -bend.curvature;
    }
    if (framing->minimal && !minimal_normal(ctx, framing, index, t, frame)) return false;
    frame->binormal = vec3_cross(frame->tangent, frame->normal);
    return context_poll(ctx);
}

static bool frame_range(Context *ctx, void *job, size_t begin, size_t end) {
    const Framing *framing = job;
    for (size_t i = begin; i < end; i++)
        if (!frame_at(ctx, framing, framing->t[i], &framing->frames[i])) return false;
    return true;
}

static bool prepare(Context *ctx, Framing *framing) {
    Sections *sections = &framing->ruler.sections;
    if (framing->minimal ? !ruler_build(ctx, framing->curve, &framing->ruler)
                         : !curve_sections(ctx, framing->curve, sections))
        return false;
    framing->stations = NEW(ctx, Station, sections->count);
    framing->starts = NEW(ctx, double, sections->count);
    return framing->stations && framing->starts &&
           parallel_ranges(ctx, sections->count, SECTIONS_PER_TASK, survey_range, framing) &&
           (!framing->minimal || carry_normals(ctx, framing));
}

bool curve_frames(Context *ctx, const Curve *curve, FrameKind kind, const double *t, size_t count,
                  Frame *frames) {
    SCRATCH(scratch, ctx);
    Framing framing = {curve, kind == FRAMES_MINIMAL && curve->dimension == 3, .t = t,
                       .frames = frames};
    return prepare(&scratch, &framing) &&
           parallel_ranges(&scratch, count, FRAMES_PER_TASK, frame_range, &framing);
}
