#include "geometry/surface/sample.h"

#include "geometry/base/parallel.h"
#include "geometry/surface/triangle.h"

#define SAMPLES_PER_TASK 2048

bool samples_allocate(Context *ctx, size_t count, SampleOptions options, SurfaceSamples *samples) {
    *samples = (SurfaceSamples){.count = count, .points = NEW(ctx, Vec3, count)};
    if (options.normals) samples->normals = NEW(ctx, Vec3, count);
    if (options.derivatives >= 1) {
        samples->du = NEW(ctx, Vec3, count);
        samples->dv = NEW(ctx, Vec3, count);
    }
    if (options.derivatives >= 2) {
        samples->duu = NEW(ctx, Vec3, count);
        samples->duv = NEW(ctx, Vec3, count);
        samples->dvv = NEW(ctx, Vec3, count);
    }
    if (options.curvature) {
        samples->gaussian = NEW(ctx, double, count);
        samples->mean = NEW(ctx, double, count);
    }
    return context_ok(ctx);
}

// From the two fundamental forms, taken along unit tangents so that no product overflows.
static void find_curvature(const Surface *surface, const SurfaceJet *jet, double *gaussian,
                           double *mean) {
    Vec3 normal;
    *gaussian = *mean = NAN;
    if (!surface_regular_normal(surface, jet, &normal)) return;
    double speed_u = vec3_length(jet->du), speed_v = vec3_length(jet->dv);
    Vec3 along_u = vec3_unit(jet->du), along_v = vec3_unit(jet->dv);
    double cosine = vec3_dot(along_u, along_v), sine = vec3_length(vec3_cross(along_u, along_v));
    double bend_u = vec3_dot(jet->duu, normal) / square(speed_u);
    double twist = vec3_dot(jet->duv, normal) / (speed_u * speed_v);
    double bend_v = vec3_dot(jet->dvv, normal) / square(speed_v);
    *gaussian = (bend_u * bend_v - square(twist)) / square(sine);
    *mean = (bend_u + bend_v - 2 * twist * cosine) / (2 * square(sine));
}

void samples_store(const SurfaceSamples *samples, size_t index, const Surface *surface,
                   const SurfaceJet *jet) {
    samples->points[index] = jet->point;
    if (samples->normals)
        samples->normals[index] =
            surface_normal(surface, surface_inner_uv(surface, samples->uvs[index]), jet);
    if (samples->du) {
        samples->du[index] = jet->du;
        samples->dv[index] = jet->dv;
    }
    if (samples->duu) {
        samples->duu[index] = jet->duu;
        samples->duv[index] = jet->duv;
        samples->dvv[index] = jet->dvv;
    }
    if (samples->gaussian)
        find_curvature(surface, jet, &samples->gaussian[index], &samples->mean[index]);
}

typedef struct Sampling {
    const Surface *surface;
    const SurfaceSamples *samples;
    size_t order;
} Sampling;

static bool sample_range(Context *ctx, void *job, size_t begin, size_t end) {
    const Sampling *sampling = job;
    for (size_t i = begin; i < end; i++) {
        if (!context_poll(ctx)) return false;
        SurfaceJet jet =
            surface_outer_jet(sampling->surface, sampling->samples->uvs[i], sampling->order);
        samples_store(sampling->samples, i, sampling->surface, &jet);
    }
    return true;
}

bool surface_sample(Context *ctx, const Surface *surface, Vec2 *uvs, size_t count,
                    SampleOptions options, SurfaceSamples *samples) {
    if (!context_allow_points(ctx, (double)count) ||
        !samples_allocate(ctx, count, options, samples))
        return false;
    samples->uvs = uvs;
    Sampling sampling = {surface, samples, sample_order(options)};
    return parallel_ranges(ctx, count, SAMPLES_PER_TASK, sample_range, &sampling);
}
