// A knot of multiplicity m guarantees degree - m derivatives, but the controls may give more, so
// both sides are measured. Geometric continuity is that of Barsky and DeRose, "Geometric continuity
// of parametric curves" (1989).
#include "geometry/curve/joints.h"

#include "geometry/base/parallel.h"
#include "geometry/curve/local_properties.h"

#define JOINTS_PER_TASK 256

// Two values agree when they differ by this share of their size, besides what rounding explains.
#define AGREEMENT 1e-9

typedef struct Piece {
    size_t span;
    // The nearest spans, this one included, that are more than a point. A curve that rests for a
    // piece keeps its shape, so geometric continuity looks past it.
    size_t moving_before, moving_after;
} Piece;

typedef struct JointJob {
    const Curve *curve;
    double precision; // ends this close are joined
    Piece *pieces;
    Joint *joints;
} JointJob;

// High derivatives are too large to square.
static bool agree(Vec3 a, Vec3 b, double rounding) {
    return vec3_magnitude(vec3_sub(a, b)) <=
           AGREEMENT * greater(vec3_magnitude(a), vec3_magnitude(b)) + rounding;
}

static int parametric_order(const JointJob *job, size_t left, size_t right) {
    const Curve *curve = job->curve;
    const Basis *basis = &curve->basis;
    size_t degree = basis->degree, spans[] = {left, right};
    double t[] = {basis->knots[left + 1], basis->knots[right]}, rounding[2], gains[2][MAX_ORDER];
    Vec3 values[2][MAX_ORDER];
    for (size_t side = 0; side < 2; side++) {
        curve_derivatives(curve, spans[side], t[side], degree, values[side]);
        basis_gains(basis, spans[side], t[side], degree, gains[side]);
        rounding[side] = curve_span_rounding(curve, spans[side]);
    }
    if (vec3_distance(values[0][0], values[1][0]) > job->precision) return -1;
    size_t order = right > left && right - left < degree ? degree - (right - left) : 0;
    while (order < degree &&
           agree(values[0][order + 1], values[1][order + 1],
                 rounding[0] * gains[0][order + 1] + rounding[1] * gains[1][order + 1]))
        order++;
    return (int)order;
}

static int geometric_order(const Curve *curve, size_t left, size_t right) {
    LocalProperties a = curve_bend(curve, left, curve->basis.knots[left + 1]);
    LocalProperties b = curve_bend(curve, right, curve->basis.knots[right]);
    if (a.reach == 0 || b.reach == 0) return 2;
    double rounding = curve_span_rounding(curve, left) + curve_span_rounding(curve, right);
    double reach = lesser(a.reach, b.reach);
    if (!agree(a.tangent, b.tangent, rounding / reach)) return 0;
    if (isinf(a.curvature) || isinf(b.curvature)) return 1;
    Vec3 bend_a = vec3_scale(a.normal, a.curvature), bend_b = vec3_scale(b.normal, b.curvature);
    return agree(bend_a, bend_b, 2 * rounding / square(reach)) ? 2 : 1;
}

static Joint measure_joint(const JointJob *job, const Piece *left, const Piece *right) {
    Joint joint = {job->curve->basis.knots[left->span + 1],
                   parametric_order(job, left->span, right->span), -1};
    if (joint.parametric >= 0)
        joint.geometric = geometric_order(job->curve, left->moving_before, right->moving_after);
    return joint;
}

static bool measure_range(Context *ctx, void *data, size_t begin, size_t end) {
    const JointJob *job = data;
    for (size_t i = begin; i < end; i++) {
        if (!context_poll(ctx)) return false;
        job->joints[i] = measure_joint(job, &job->pieces[i], &job->pieces[i + 1]);
    }
    return true;
}

static bool rests(const Curve *curve, size_t span) {
    size_t degree = curve->basis.degree;
    Box box = controls_box(curve->controls + span - degree, degree + 1);
    return vec3_magnitude(box_size(box)) <= curve_span_rounding(curve, span);
}

static void list_pieces(const JointJob *job, size_t count) {
    const Curve *curve = job->curve;
    Piece *pieces = job->pieces;
    for (size_t i = 0, span = 0; i < count; i++, span++) {
        span = basis_span_from(&curve->basis, span);
        pieces[i] = (Piece){span, span, span};
        if (i > 0 && rests(curve, span) && !curve_gap_before(curve, span, job->precision))
            pieces[i].moving_before = pieces[i - 1].moving_before;
    }
    for (size_t i = count; i > 1; i--)
        if (rests(curve, pieces[i - 2].span) &&
            !curve_gap_before(curve, pieces[i - 1].span, job->precision))
            pieces[i - 2].moving_after = pieces[i - 1].moving_after;
}

bool curve_joints(Context *ctx, const Curve *curve, Joints *joints) {
    size_t count = basis_piece_count(&curve->basis);
    JointJob job = {curve, curve_precision(curve), NEW(ctx, Piece, count), NEW(ctx, Joint, count)};
    if (!job.pieces || !job.joints) return false;
    list_pieces(&job, count);
    *joints = (Joints){job.joints, count - 1,
                       measure_joint(&job, &job.pieces[count - 1], &job.pieces[0])};
    return parallel_ranges(ctx, count - 1, JOINTS_PER_TASK, measure_range, &job);
}
