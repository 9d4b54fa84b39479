// A surface's controls are the curve's, each carried by each control of the motion. Fitted pieces
// are Hermite cubics, halved until they keep the tolerance.
#include "geometry/surface/motion.h"

// A fit starts from pieces that turn by at most so many radians, so that its samples miss nothing.
#define WIDEST_TURN 1.0
// A cubic's error peaks near its middle. The margin is for a peak between the samples.
#define SAMPLES 3
#define PEAK_MARGIN 1.25
#define MOST_HALVINGS 30 // each takes a sixteenth of the error, so only noise lasts this long

// a + factor (b - c), which keeps a as it is if the other two are equal.
static Affine affine_add_step(Affine a, const Affine *b, const Affine *c, double factor) {
    a.x = vec3_add_scaled(a.x, vec3_sub(b->x, c->x), factor);
    a.y = vec3_add_scaled(a.y, vec3_sub(b->y, c->y), factor);
    a.origin = vec3_add_scaled(a.origin, vec3_sub(b->origin, c->origin), factor);
    return a;
}

static Affine affine_lerp(const Affine *a, const Affine *b, double t) {
    return t == 1 ? *b : affine_add_step(*a, b, a, t);
}

static Vec3 reach_corner(const Motion *motion, unsigned corner) {
    Box box = motion->reach;
    return (Vec3){corner & 1 ? box.max.x : box.min.x, corner & 2 ? box.max.y : box.min.y, 0};
}

double motion_gap(const Motion *motion, const Affine *a, const Affine *b) {
    Affine difference = affine_add_step((Affine){0}, a, b, 1);
    double gap = 0;
    for (unsigned k = 0; k < 4; k++)
        gap = greater(gap, vec3_length(affine_point(&difference, reach_corner(motion, k))));
    return gap;
}

bool motion_add(Context *ctx, Motion *motion, MotionPiece piece) {
    if (motion->pieces.count > 0) {
        const MotionPiece *last = &ARRAY_LAST(&motion->pieces);
        piece.controls[0] = last->controls[last->degree];
        piece.range.low = last->range.high;
        piece.is_new |= piece.degree != last->degree;
    }
    return context_poll(ctx) &&
           (piece.range.high <= piece.range.low || ARRAY_PUSH(ctx, &motion->pieces, piece));
}

static double control_weight(const MotionPiece *piece, size_t control) {
    return piece->degree == 2 && control == 1 ? piece->weight : 1;
}

Affine motion_piece_at(const MotionPiece *piece, double share) {
    Affine maps[4];
    double weights[4];
    for (size_t k = 0; k < 4; k++) {
        maps[k] = piece->controls[k];
        weights[k] = control_weight(piece, k);
    }
    for (size_t count = piece->degree; count > 0; count--)
        for (size_t k = 0; k < count; k++) {
            weights[k] = lerp(weights[k], weights[k + 1], share);
            maps[k] = affine_lerp(&maps[k], &maps[k + 1], share * weights[k + 1] / weights[k]);
        }
    return maps[0];
}

typedef struct MotionFit {
    Motion *motion;
    PoseFunction function;
    bool is_new; // for the next piece
} MotionFit;

static bool fit_range(Context *ctx, MotionFit *fit, Interval range, const Pose *from,
                      const Pose *to, int halvings) {
    Motion *motion = fit->motion;
    Affine zero = {0};
    double third = interval_width(range) / 3, error = 0;
    MotionPiece piece = {3,
                         {from->map, affine_add_step(from->map, &from->rate, &zero, third),
                          affine_add_step(to->map, &to->rate, &zero, -third), to->map},
                         .range = {from->v, to->v},
                         .is_new = fit->is_new};
    Pose samples[SAMPLES];
    for (int i = 0; i < SAMPLES; i++) {
        double share = (i + 1.0) / (SAMPLES + 1);
        if (!fit->function.evaluate(ctx, fit->function.data, interval_at(range, share),
                                    &samples[i]))
            return false;
        Affine fitted = motion_piece_at(&piece, share);
        error = greater(error, PEAK_MARGIN * motion_gap(motion, &fitted, &samples[i].map));
    }
    if (error <= motion->tolerance) {
        motion->error = greater(motion->error, error);
        fit->is_new = false;
        return motion_add(ctx, motion, piece);
    }
    if (halvings == MOST_HALVINGS)
        return FAIL(ctx, STATUS_NOT_CONVERGED,
                    "the sweep cannot be fitted within %g near (%g, %g, %g)", motion->tolerance,
                    to->map.origin.x, to->map.origin.y, to->map.origin.z);
    double middle = interval_at(range, 0.5);
    const Pose *between = &samples[SAMPLES / 2];
    return fit_range(ctx, fit, (Interval){range.low, middle}, from, between, halvings + 1) &&
           fit_range(ctx, fit, (Interval){middle, range.high}, between, to, halvings + 1);
}

bool motion_add_fitted(Context *ctx, Motion *motion, PoseFunction function, bool is_new) {
    MotionFit fit = {motion, function, is_new};
    double count = greater(ceil(function.turn / WIDEST_TURN), 1);
    Pose from, to;
    if (!context_allow_points(ctx, 3 * SIGNIFICANCE * count) ||
        !function.evaluate(ctx, function.data, 0, &to))
        return false;
    for (size_t i = 0; i < (size_t)count; i++) {
        Interval range = {(double)i / count, ((double)i + 1) / count};
        from = to;
        if (!function.evaluate(ctx, function.data, range.high, &to) ||
            !fit_range(ctx, &fit, range, &from, &to, 0))
            return false;
    }
    return true;
}

// Writes the path of one point during a piece, raised to a degree.
static void carry_control(const MotionPiece *piece, Control control, size_t degree, Control *row) {
    for (size_t k = 0; k <= piece->degree; k++)
        row[k] = (Control){affine_point(&piece->controls[k], control.point),
                           control.weight * control_weight(piece, k)};
    for (size_t lower = piece->degree; lower < degree; lower++) {
        row[lower + 1] = row[lower];
        for (size_t k = lower; k > 0; k--)
            row[k] = control_mix(row[k], row[k - 1], (double)k / ((double)lower + 1));
    }
}

bool motion_surface(Context *ctx, const MotionPiece *pieces, size_t count, const Curve *curve,
                    Surface *surface) {
    double *breaks = NEW(ctx, double, count + 1);
    if (!breaks) return false;
    size_t degree = 1;
    breaks[0] = pieces->range.low;
    for (size_t i = 0; i < count; i++) {
        breaks[i + 1] = pieces[i].range.high;
        degree = size_max(degree, pieces[i].degree);
    }
    Basis v;
    if (!basis_of_pieces(ctx, degree, breaks, count, &v) ||
        !context_allow_points(ctx, (double)v.count * (double)curve->basis.count) ||
        !surface_allocate(ctx, &curve->basis, &v, surface))
        return false;
    for (size_t k = 0; k < curve->basis.count; k++)
        for (size_t i = 0; i < count; i++) {
            if (!context_poll(ctx)) return false;
            carry_control(&pieces[i], curve->controls[k], degree,
                          &surface->controls[k * v.count + i * degree]);
        }
    return true;
}

static bool twist_pose(Context *ctx, const void *data, double t, Pose *pose) {
    const Twist *twist = data;
    Vec2 scale = vec2_lerp((Vec2){1, 1}, twist->scale, t);
    Vec2 growth = vec2_sub(twist->scale, (Vec2){1, 1}),
         axis = vec2_from_degrees(twist->degrees * t);
    *pose = (Pose){{.origin.z = twist->height * t}, {.origin.z = twist->height}, t};
    for (int k = 0; k < 2; k++) {
        Vec2 left = {-axis.y, axis.x}, turning = vec2_scale(left, twist->degrees * (PI / 180));
        *(k ? &pose->map.y : &pose->map.x) = vec3_from_xy(vec2_multiply(scale, axis));
        *(k ? &pose->rate.y : &pose->rate.x) =
            vec3_from_xy(vec2_add(vec2_multiply(growth, axis), vec2_multiply(scale, turning)));
        axis = left;
    }
    return context_poll(ctx);
}

bool motion_of_twist(Context *ctx, const Twist *twist, Motion *motion) {
    PoseFunction function = {twist_pose, twist, fabs(twist->degrees) * (PI / 180)};
    if (twist->degrees != 0) return motion_add_fitted(ctx, motion, function, true);
    Pose ends[2];
    return twist_pose(ctx, twist, 0, &ends[0]) && twist_pose(ctx, twist, 1, &ends[1]) &&
           motion_add(ctx, motion, (MotionPiece){1, {ends[0].map, ends[1].map}, .range = {0, 1}});
}
