// Each span is turned once into a Bezier piece with its binomials multiplied in, which Horner's
// rule then evaluates in linear time and as stably as de Casteljau's algorithm: Farin, "Curves and
// Surfaces for CAGD", section 5.9.
#include "geometry/curve/sample.h"

#include "geometry/base/parallel.h"

// The work of one task, in points times the square of the order.
#define TASK_WORK 131072

typedef struct Sampling {
    const Curve *curve;
    const double *t;
    size_t count, orders;
    Vec3 *values;
    double binomials[MAX_ORDER];
} Sampling;

typedef struct SpanForm {
    size_t degree;
    Interval range;
    Vec3 start, end;
    bool rational;
    Vec4 terms[MAX_ORDER]; // measured from the start
} SpanForm;

static void prepare_span(const Sampling *sampling, size_t span, SpanForm *form) {
    Bezier piece;
    curve_piece(sampling->curve, span, &piece);
    form->degree = piece.degree;
    form->range = piece.range;
    form->start = bezier_start(&piece);
    form->end = bezier_end(&piece);
    form->rational = controls_are_rational(piece.controls, piece.degree + 1);
    for (size_t i = 0; i <= piece.degree; i++) {
        double weight = sampling->binomials[i] * (form->rational ? piece.controls[i].weight : 1);
        form->terms[i] = control_lift((Control){piece.controls[i].point, weight}, form->start);
    }
}

static Vec3 span_point(const SpanForm *form, double t) {
    if (t >= form->range.high) return form->end;
    double share = interval_share(form->range, t), rest = 1 - share, power = 1;
    Vec4 sum = form->terms[0];
    for (size_t i = 1; i <= form->degree; i++) {
        power *= share;
        sum =
            vec4_add_scaled((Vec4){vec3_scale(sum.xyz, rest), sum.w * rest}, form->terms[i], power);
    }
    return vec3_add_scaled(form->start, sum.xyz, form->rational ? 1 / sum.w : 1);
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
        prepare_span(sampling, span, &form);
        do {
            sampling->values[i] = span_point(&form, t[i]);
            i++;
        } while (i < end && t[i] >= form.range.low && t[i] < form.range.high);
        if (sampling->orders > 0) sample_derivatives(sampling, span, first, i);
    }
    return true;
}

bool curve_sample(Context *ctx, const Curve *curve, const double *t, size_t count, size_t orders,
                  Vec3 *values) {
    size_t order = curve->basis.degree + 1;
    Sampling sampling = {curve, t, count, orders, values};
    binomial_row(curve->basis.degree, sampling.binomials);
    return parallel_ranges(ctx, count, TASK_WORK / (order * (order + orders)), sample_range,
                           &sampling);
}
