// Each stretch of parameters in one span turns that span once into a form that is quick to
// evaluate.
#include "geometry/curve/sample.h"

#include "geometry/base/parallel.h"
#include "geometry/curve/span_form.h"

// The work of one task, in points times the square of the order.
#define TASK_WORK 131072

typedef struct Sampling {
    VectorPath path;
    const Curve *curve;
    const double *t;
    size_t count, orders;
    Vec3 *values;
    double binomials[MAX_ORDER];
} Sampling;

// Returns the point at the end, which the form gives only to rounding.
static Vec3 prepare_span(const Sampling *sampling, size_t span, SpanForm *form) {
    Bezier piece;
    curve_piece(sampling->curve, span, &piece);
    form->degree = piece.degree;
    form->range = piece.range;
    form->start = bezier_start(&piece);
    form->rational = controls_are_rational(piece.controls, piece.degree + 1);
    for (size_t i = 0; i <= piece.degree; i++) {
        double weight = sampling->binomials[i] * (form->rational ? piece.controls[i].weight : 1);
        form->terms[i] = control_lift((Control){piece.controls[i].point, weight}, form->start);
    }
    return bezier_end(&piece);
}

// These come from the B-spline basis, since differences of a very short piece's controls have few
// digits left.
static void sample_derivatives(const Sampling *sampling, size_t span, size_t begin, size_t end) {
    for (size_t i = begin; i < end; i++) {
        Vec3 values[MAX_DERIVATIVE + 1];
        curve_derivatives(sampling->curve, span, sampling->t[i], sampling->orders, values);
        for (size_t order = 1; order <= sampling->orders; order++)
            sampling->values[order * sampling->count + i] = values[order];
    }
}

static bool sample_range(Context *ctx, void *job, size_t begin, size_t end) {
    const Sampling *sampling = job;
    const double *t = sampling->t;
    for (size_t i = begin; i < end;) {
        if (!context_poll(ctx)) return false;
        size_t first = i, span = basis_find_span(&sampling->curve->basis, t[i]);
        SpanForm form;
        Vec3 last_point = prepare_span(sampling, span, &form);
        if (t[i] >= form.range.high) {
            sampling->values[i++] = last_point;
        } else {
            do
                i++;
            while (i < end && t[i] >= form.range.low && t[i] < form.range.high);
            span_points(sampling->path, &form, t + first, i - first, sampling->values + first);
        }
        if (sampling->orders > 0) sample_derivatives(sampling, span, first, i);
    }
    return true;
}

bool curve_sample_by(Context *ctx, VectorPath path, const Curve *curve, const double *t,
                     size_t count, size_t orders, Vec3 *values) {
    size_t order = curve->basis.degree + 1;
    Sampling sampling = {path, curve, t, count, orders, values};
    binomial_row(curve->basis.degree, sampling.binomials);
    return parallel_ranges(ctx, count, TASK_WORK / (order * (order + orders)), sample_range,
                           &sampling);
}
