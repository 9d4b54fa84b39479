// evaluate_point defines the result. The lanes repeat its arithmetic for points, first derivatives
// and normals, and hand back to it any point near a pole.
#include "geometry/surface/grid_run.h"

#include "geometry/math/lanes.h"
#include "geometry/surface/jet.h"

// Well above the ratio at which surface_regular_normal starts to doubt a normal.
#define CLEARLY_REGULAR 1e-6

static void evaluate_point(const GridRun *run, size_t index) {
    size_t width = run->surface->v.degree + 1;
    Vec4 sums[3][3];
    for (size_t a = 0; a <= run->order; a++) {
        for (size_t b = 0; a + b <= run->order; b++) {
            const Vec4 *controls = run->controls + a * width;
            const double *shares = run->functions + b * width * run->stride + index;
            Vec4 sum = {vec3_scale(controls[0].xyz, shares[0]), controls[0].w * shares[0]};
            for (size_t j = 1; j < width; j++)
                sum = vec4_add_scaled(sum, controls[j], shares[j * run->stride]);
            sums[a][b] = sum;
        }
    }
    SurfaceJet jet = jet_from_sums(sums, run->origin, run->order);
    samples_store(run->samples, run->first_sample + index, run->surface, &jet);
}

typedef struct Tangents {
    Lanes3 du, dv;
} Tangents;

LANEWISE Lanes4 blend(const Lanes4 *controls, size_t width, const double *shares, size_t stride) {
    Lanes4 sum = lanes4_scale(controls[0], lanes_load(shares));
#pragma GCC unroll 3
    for (size_t j = 1; j < width; j++)
        sum = lanes4_add_scaled(sum, controls[j], lanes_load(shares + j * stride));
    return sum;
}

LANEWISE Lanes3 quotient_rule(Lanes4 slope, Lanes3 offset, Lanes inverse) {
    return lanes3_scale(lanes3_add_scaled(slope.xyz, offset, -slope.w), inverse);
}

// As jet_from_sums.
LANEWISE void find_points(const GridRun *run, size_t width, Tangents *restrict tangents) {
    Lanes4 controls[2 * MAX_ORDER];
    for (size_t j = 0; j < (run->order + 1) * width; j++)
        controls[j] = lanes4_of(run->controls[j].xyz, run->controls[j].w);

    Vec3 *restrict points = run->samples->points + run->first_sample;
    for (size_t i = 0; i < run->count; i += LANE_COUNT, tangents++) {
        size_t first = lanes_start(i, run->count), stride = run->stride;
        const double *shares = run->functions + first;
        Lanes4 sum = blend(controls, width, shares, stride);
        Lanes inverse = 1 / sum.w;
        Lanes3 offset = lanes3_scale(sum.xyz, inverse);
        if (run->order > 0) {
            Lanes4 along_u = blend(controls + width, width, shares, stride);
            tangents->du = quotient_rule(along_u, offset, inverse);
            Lanes4 along_v = blend(controls, width, shares + width * stride, stride);
            tangents->dv = quotient_rule(along_v, offset, inverse);
        }
        lanes3_store(points + first, lanes3_add(lanes3_of(run->origin), offset));
    }
}

LANEWISE void store_tangents(const GridRun *run, const Tangents *tangents) {
    for (size_t i = 0; i < run->count; i += LANE_COUNT, tangents++) {
        size_t sample = run->first_sample + lanes_start(i, run->count);
        lanes3_store(run->samples->du + sample, tangents->du);
        lanes3_store(run->samples->dv + sample, tangents->dv);
    }
}

// As surface_regular_normal.
LANEWISE void find_normals(const GridRun *run, const Tangents *tangents) {
    Vec3 *restrict normals = run->samples->normals + run->first_sample;
    Lanes width_u = lanes_of(interval_width(basis_domain(&run->surface->u)));
    Lanes width_v = lanes_of(interval_width(basis_domain(&run->surface->v)));
    LaneMask regular = ~(LaneMask){0};
    for (size_t i = 0; i < run->count; i += LANE_COUNT, tangents++) {
        Lanes3 du = lanes3_scale(tangents->du, width_u), dv = lanes3_scale(tangents->dv, width_v);
        Lanes3 cross = lanes3_cross(du, dv);
        Lanes length = lanes_sqrt(lanes3_dot(cross, cross));
        regular &= length > CLEARLY_REGULAR * (lanes3_dot(du, du) + lanes3_dot(dv, dv));
        lanes3_store(normals + lanes_start(i, run->count),
                     (Lanes3){cross.x / length, cross.y / length, cross.z / length});
    }
    for (size_t i = 0; !(regular[0] & regular[1] & regular[2] & regular[3]) && i < run->count; i++)
        evaluate_point(run, i);
}

// Short passes over the whole run leave the processor more to overlap than one long one would.
LANEWISE void evaluate_in_lanes(const GridRun *run) {
    Tangents tangents[LONGEST_RUN / LANE_COUNT];
    size_t width = run->surface->v.degree + 1;
    if (width == 4) // for the commonest degree, a loop of known length
        find_points(run, 4, tangents);
    else
        find_points(run, width, tangents);
    if (run->order == 0) return;
    if (run->samples->du) store_tangents(run, tangents);
    if (run->samples->normals) find_normals(run, tangents);
}

WITH_AVX2 static void evaluate_in_avx2(const GridRun *run) {
    evaluate_in_lanes(run);
}

void grid_run_evaluate(VectorPath path, const GridRun *run) {
    if (path == PATH_PLAIN || run->order > 1 || run->count < LANE_COUNT) {
        for (size_t i = 0; i < run->count; i++)
            evaluate_point(run, i);
    } else if (path == PATH_AVX2) {
        evaluate_in_avx2(run);
    } else {
        evaluate_in_lanes(run);
    }
}
