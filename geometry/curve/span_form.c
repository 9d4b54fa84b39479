#include "geometry/curve/span_form.h"

#include "geometry/math/lanes.h"

static Vec3 span_point(const SpanForm *form, double t) {
    double share = interval_share(form->range, t), rest = 1 - share, power = 1;
    Vec4 sum = form->terms[0];
    for (size_t i = 1; i <= form->degree; i++) {
        power *= share;
        sum = (Vec4){vec3_scale(sum.xyz, rest), sum.w * rest};
        sum = vec4_add_scaled(sum, form->terms[i], power);
    }
    return vec3_add_scaled(form->start, sum.xyz, form->rational ? 1 / sum.w : 1);
}

LANEWISE Lanes4 horner(const Lanes4 *terms, size_t degree, Lanes share) {
    Lanes rest = 1 - share, power = lanes_of(1);
    Lanes4 sum = terms[0];
#pragma GCC unroll 3
    for (size_t i = 1; i <= degree; i++) {
        power *= share;
        sum = lanes4_add_scaled(lanes4_scale(sum, rest), terms[i], power);
    }
    return sum;
}

LANEWISE void points_of_degree(const SpanForm *form, size_t degree, const double *t, size_t count,
                               Vec3 *restrict points) {
    Lanes4 terms[MAX_ORDER];
    for (size_t i = 0; i <= degree; i++)
        terms[i] = lanes4_of(form->terms[i].xyz, form->terms[i].w);

    for (size_t i = 0; i < count; i += LANE_COUNT) {
        size_t first = lanes_start(i, count);
        Lanes share = (lanes_load(t + first) - form->range.low) / interval_width(form->range);
        Lanes4 sum = horner(terms, degree, share);
        Lanes inverse = form->rational ? 1 / sum.w : lanes_of(1);
        lanes3_store(points + first, lanes3_add_scaled(lanes3_of(form->start), sum.xyz, inverse));
    }
}

LANEWISE void points_in_lanes(const SpanForm *form, const double *t, size_t count, Vec3 *points) {
    if (form->degree == 3) // for the commonest degree, a loop of known length
        points_of_degree(form, 3, t, count, points);
    else
        points_of_degree(form, form->degree, t, count, points);
}

WITH_AVX2 static void points_in_avx2(const SpanForm *form, const double *t, size_t count,
                                     Vec3 *points) {
    points_in_lanes(form, t, count, points);
}

void span_points(VectorPath path, const SpanForm *form, const double *t, size_t count,
                 Vec3 *points) {
    if (path == PATH_PLAIN || count < LANE_COUNT) {
        for (size_t i = 0; i < count; i++)
            points[i] = span_point(form, t[i]);
    } else if (path == PATH_AVX2) {
        points_in_avx2(form, t, count, points);
    } else {
        points_in_lanes(form, t, count, points);
    }
}
