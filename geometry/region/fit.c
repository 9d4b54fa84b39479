// A cubic's two handle lengths are found by Gauss-Newton steps on the distances along its normals,
// as in Wang, Pottmann and Liu, "Fitting B-spline curves to point clouds by curvature-based squared
// distance minimization" (2006). A biarc has legs of one length: Bolton, "Biarc curves" (1975).
#include "geometry/region/fit.h"

#include <string.h>

#define HANDLE_STEPS 4 // more seldom save a piece
#define FOOT_STEPS 3   // from the last sample's foot, which is close by

// Keeps the steps bounded where the handles can be traded against each other.
#define DAMPING 1e-5

// Shares of the stretch's length: the shortest handle, and the widest gap between two samples.
#define SHORTEST_HANDLE 0.02
#define WIDEST_GAP 0.16

// The normal equations for a change of the handles.
typedef struct Residuals {
    double farthest;
    double aa, ab, bb;
    Vec2 right;
} Residuals;

bool check_fit_tolerance(Context *ctx, double tolerance, double magnitude) {
    return tolerance >= rounding_at(magnitude) ||
           FAIL(ctx, STATUS_NOT_CONVERGED,
                "a tolerance of %g is lost in rounding at coordinates as large as %g", tolerance,
                magnitude);
}

// 0 if the samples are too uneven.
static double length_of(const Samples *samples) {
    double length = 0, widest = 0;
    for (size_t i = 1; i < samples->count; i++) {
        double gap = vec2_distance(samples->points[i - 1], samples->points[i]);
        length += gap;
        widest = greater(widest, gap);
    }
    return widest <= WIDEST_GAP * length ? length : 0;
}

static Residuals measure(const Samples *samples, const Path *piece, double length) {
    Residuals sums = {0};
    double t = 0;
    for (size_t i = 1; i + 1 < samples->count; i++) {
        Vec2 point = samples->points[i], velocity, miss;
        t = lesser(t + vec2_distance(samples->points[i - 1], point) / length, 1);
        for (int step = 0;; step++) {
            miss = vec2_sub(point, path_point(piece, t, &velocity));
            if (step == FOOT_STEPS) break;
            t = clamp(t + vec2_dot(miss, velocity) / vec2_dot(velocity, velocity), 0, 1);
        }
        Vec2 along = vec2_direction(velocity);
        double a = 3 * t * square(1 - t) * vec2_cross(along, samples->tangents[0]);
        double b = -3 * square(t) * (1 - t) * vec2_cross(along, samples->tangents[1]);
        sums.farthest = greater(sums.farthest, vec2_length(miss));
        sums.aa += a * a;
        sums.ab += a * b;
        sums.bb += b * b;
        sums.right = vec2_add(sums.right, vec2_scale((Vec2){a, b}, vec2_cross(along, miss)));
    }
    return sums;
}

static Control control_along(Vec2 from, Vec2 direction, double distance) {
    return (Control){vec3_from_xy(vec2_add(from, vec2_scale(direction, distance))), 1};
}

double fit_cubic(const Samples *samples, Control controls[4]) {
    Vec2 from = samples->points[0], to = samples->points[samples->count - 1];
    double length = length_of(samples), best = INFINITY;
    Vec2 handles = {length / 3, length / 3};
    for (int step = 0; step <= HANDLE_STEPS && length > 0; step++) {
        Control tried[] = {{vec3_from_xy(from), 1},
                           control_along(from, samples->tangents[0], handles.x),
                           control_along(to, samples->tangents[1], -handles.y),
                           {vec3_from_xy(to), 1}};
        Residuals sums = measure(samples, &(Path){3, 1, tried}, length);
        if (sums.farthest < best) memcpy(controls, tried, sizeof tried);
        best = lesser(sums.farthest, best);
        double damping = DAMPING * (sums.aa + sums.bb), aa = sums.aa + damping,
               bb = sums.bb + damping;
        double determinant = aa * bb - square(sums.ab);
        if (determinant <= 0) break;
        handles.x += (sums.right.x * bb - sums.right.y * sums.ab) / determinant;
        handles.y += (sums.right.y * aa - sums.right.x * sums.ab) / determinant;
        handles = (Vec2){clamp(handles.x, SHORTEST_HANDLE * length, length),
                         clamp(handles.y, SHORTEST_HANDLE * length, length)};
    }
    return SAMPLING_MARGIN * best;
}

// The weight follows from the middle sample's barycentric coordinates in the control triangle.
double fit_conic(const Samples *samples, Control controls[3]) {
    Vec2 from = samples->points[0], to = samples->points[samples->count - 1];
    const Vec2 *tangents = samples->tangents;
    double length = length_of(samples);
    double leg = vec2_cross(vec2_sub(to, from), tangents[1]) / vec2_cross(tangents[0], tangents[1]);
    if (!(leg > 0 && leg < length)) return INFINITY;
    controls[0] = (Control){vec3_from_xy(from), 1};
    controls[1] = control_along(from, tangents[0], leg);
    controls[2] = (Control){vec3_from_xy(to), 1};

    Vec2 spokes[3];
    for (int i = 0; i < 3; i++)
        spokes[i] = vec2_sub(vec3_xy(controls[i].point), samples->points[samples->count / 2]);
    double ends = vec2_cross(spokes[0], spokes[1]) * vec2_cross(spokes[1], spokes[2]);
    controls[1].weight = fabs(vec2_cross(spokes[2], spokes[0])) / (2 * sqrt(ends));
    if (!(ends > 0 && controls[1].weight > 0)) return INFINITY;
    return SAMPLING_MARGIN * measure(samples, &(Path){2, 1, controls}, length).farthest;
}

// Both arcs are measured from their joint, by a formula that holds for straight ones too.
static void measure_biarc(const Bezier *piece, Biarc *biarc) {
    Vec2 joint = biarc->arcs[0].to, along = bulge_tangent(biarc->arcs[0], 1);
    double curvatures[] = {bulge_curvature(biarc->arcs[0]), bulge_curvature(biarc->arcs[1])};
    for (int i = 1; i + 1 < FIT_SAMPLES; i++) {
        Jet jet = bezier_jet(piece, i / (FIT_SAMPLES - 1.0));
        Vec2 offset = vec2_sub(vec3_xy(jet.point), joint);
        double curvature = curvatures[vec2_dot(offset, along) > 0];
        double power = curvature * vec2_dot(offset, offset) - 2 * vec2_cross(along, offset);
        Vec2 normal = vec2_add(vec2_right(along), vec2_scale(offset, curvature));
        biarc->error =
            greater(biarc->error, SAMPLING_MARGIN * fabs(power) / (1 + vec2_length(normal)));
        biarc->slant = greater(
            biarc->slant, fabs(vec2_dot(vec2_direction(normal), vec3_xy(vec3_unit(jet.velocity)))));
    }
}

Biarc fit_biarc(const Bezier *piece, double rounding) {
    Vec2 from = vec3_xy(bezier_start(piece)), to = vec3_xy(bezier_end(piece)),
         chord = vec2_sub(to, from);
    Vec2 first = vec3_xy(bezier_start_direction(piece, rounding));
    Vec2 last = vec3_xy(bezier_end_direction(piece, rounding));
    double ahead = vec2_dot(chord, vec2_add(first, last)), squared = vec2_dot(chord, chord);
    double leg =
        squared / (ahead + sqrt(square(ahead) + square(vec2_distance(first, last)) * squared));
    Vec2 joint = vec2_add(vec2_lerp(from, to, 0.5), vec2_scale(vec2_sub(first, last), leg / 2));
    Biarc biarc = {{{from, joint, 2 * vec2_angle(first, vec2_sub(joint, from))},
                    {joint, to, 2 * vec2_angle(vec2_sub(to, joint), last)}}};
    measure_biarc(piece, &biarc);
    return biarc;
}
