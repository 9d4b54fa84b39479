#include "geometry/brep/curve_on_surface.h"

#include "geometry/curve/descend.h"

// The polyline is refined until each segment's middle parameter lands this near to its middle, as
// a share of its length: sideways, and along it.
#define SIDEWAYS 0.05
#define LENGTHWAYS 0.15

// How far the curve is taken to stray from a segment, as a share of its length.
#define STRAY (2 * SIDEWAYS)

#define MAX_HALVINGS 24 // the samples only guide, so they need not reach precision
// A foot this far aside, as a share of its distance, gives that distance to four digits.
#define SLANT 0.01

typedef struct Sampler {
    Context *ctx;
    CurveOnSurface *lifted;
    ARRAY(CurveSample) samples;
} Sampler;

static bool add_sample(Sampler *sampler, double t, Vec3 point) {
    CurveSample last = ARRAY_LAST(&sampler->samples);
    double length = vec3_distance(last.point, point);
    sampler->lifted->box = box_union(sampler->lifted->box,
                                     box_inflate(box_between(last.point, point), STRAY * length));
    return context_poll(sampler->ctx) && ARRAY_PUSH(sampler->ctx, &sampler->samples,
                                                    (CurveSample){t, last.length + length, point});
}

static bool sample_up_to(Sampler *sampler, double t, Vec3 point, int halvings) {
    CurveSample last = ARRAY_LAST(&sampler->samples);
    double half = (last.t + t) / 2, length = vec3_distance(last.point, point);
    Vec3 middle = curve_on_surface_point(sampler->lifted, half);
    double offset = vec3_distance(middle, vec3_lerp(last.point, point, 0.5));
    bool fits = offset <= LENGTHWAYS * length &&
                segment_distance(last.point, point, middle) <= SIDEWAYS * length;
    // Points on a pole differ by rounding in the surface's whole net.
    bool is_rounding =
        offset <= MODEL_PRECISION * greater(vec3_magnitude(middle), sampler->lifted->smooth->size);
    if (fits || is_rounding || halvings == MAX_HALVINGS) return add_sample(sampler, t, point);
    return sample_up_to(sampler, half, middle, halvings + 1) &&
           sample_up_to(sampler, t, point, halvings + 1);
}

// Enough that no wave in the surface or in the path falls between two samples.
static size_t first_samples(const CurveOnSurface *lifted, size_t piece) {
    const Path *path = &lifted->border->path;
    Box box = controls_box(path_piece_controls(path, piece), path->degree + 1);
    size_t count = 0, degree = 0;
    for (Direction direction = DIRECTION_U; direction <= DIRECTION_V; direction++) {
        PatchRange patches =
            smooth_face_patch_range(lifted->smooth, direction, uv_range(box, direction));
        count += patches.end - patches.first;
        if (interval_width(uv_range(box, direction)) > 0)
            degree += surface_basis(&lifted->smooth->surface, direction)->degree;
    }
    return (count - 1) * (1 + size_max(degree, path->degree) / 3);
}

// The commonest border of all: straight, and run along at an even speed.
static bool sample_segment(Context *ctx, CurveOnSurface *lifted) {
    Vec3 start = lifted->image.controls[0].point, end = lifted->image.controls[1].point;
    CurveSample ends[] = {{0, 0, start}, {1, vec3_distance(start, end), end}};
    lifted->count = COUNT_OF(ends);
    lifted->samples = NEW_COPY(ctx, CurveSample, ends, COUNT_OF(ends));
    lifted->box = box_between(start, end);
    return lifted->samples && context_poll(ctx);
}

bool curve_on_surface_create(Context *ctx, const SmoothFace *smooth, const Border *border,
                             CurveOnSurface *lifted) {
    *lifted = (CurveOnSurface){smooth, border, .box = box_empty()};
    const Image *image = &lifted->image;
    if (!image_of_path(ctx, smooth, &border->path, &lifted->image)) return false;
    if (image_is_segment(image) && !controls_are_rational(image->controls, 2))
        return sample_segment(ctx, lifted);

    Sampler sampler = {ctx, lifted};
    if (!ARRAY_PUSH(ctx, &sampler.samples, (CurveSample){0, 0, curve_on_surface_point(lifted, 0)}))
        return false;
    for (size_t piece = 0; piece < border->path.piece_count; piece++) {
        for (size_t i = 1, count = first_samples(lifted, piece); i <= count; i++) {
            double t = (double)piece + (double)i / (double)count;
            if (!sample_up_to(&sampler, t, curve_on_surface_point(lifted, t), 0)) return false;
        }
    }
    if (image_exists(image))
        lifted->box = box_intersection(
            lifted->box, controls_box(image->controls, image->degree * image->piece_count + 1));
    lifted->count = sampler.samples.count;
    lifted->samples = sampler.samples.items;
    return true;
}

// The first sample of the segment that holds a parameter, or a length.
static inline const CurveSample *find_segment(const CurveOnSurface *lifted, double value,
                                              bool is_length) {
    const CurveSample *first = lifted->samples;
    for (size_t count = lifted->count - 1; count > 1; count -= count / 2) {
        const CurveSample *middle = first + count / 2;
        first = (is_length ? middle->length : middle->t) <= value ? middle : first;
    }
    return first;
}

double curve_on_surface_length_at(const CurveOnSurface *lifted, double t) {
    const CurveSample *at = find_segment(lifted, t, false);
    return lerp(at[0].length, at[1].length, interval_share((Interval){at[0].t, at[1].t}, t));
}

double curve_on_surface_parameter_at(const CurveOnSurface *lifted, double length) {
    const CurveSample *at = find_segment(lifted, length, true);
    double share = interval_share((Interval){at[0].length, at[1].length}, length);
    return lerp(at[0].t, at[1].t, clamp(share, 0, 1));
}

static Jet lifted_jet(const void *data, double t) {
    const CurveOnSurface *lifted = data;
    if (image_exists(&lifted->image)) {
        Jet jet = {0};
        jet.point = image_point(&lifted->image, t, &jet.velocity);
        return jet;
    }
    Vec2 rate, uv = path_point(&lifted->border->path, t, &rate);
    SurfaceJet jet = smooth_face_jet(lifted->smooth, uv, 1);
    return (Jet){jet.point, vec3_add_scaled(vec3_scale(jet.du, rate.x), jet.dv, rate.y)};
}

CurvePoint curve_on_surface_descend(const CurveOnSurface *lifted, Vec3 point, double guess,
                                    Interval range) {
    return curve_descend((CurveFunction){lifted_jet, lifted, range}, point, guess, SLANT);
}

CurvePoint curve_on_surface_nearest(const CurveOnSurface *lifted, Vec3 point, Interval range,
                                    double radius) {
    CurvePoint best = {.distance = INFINITY};
    const CurveSample *last = &lifted->samples[lifted->count - 1];
    for (const CurveSample *at = find_segment(lifted, range.low, false);
         at < last && at->t < range.high; at++) {
        double stray = STRAY * (at[1].length - at[0].length);
        if (segment_distance(at[0].point, at[1].point, point) >
            lesser(radius, best.distance) + stray)
            continue;
        double guess = lerp(at[0].t, at[1].t, segment_nearest(at[0].point, at[1].point, point));
        Interval part = {greater(at[0].t, range.low), lesser(at[1].t, range.high)};
        CurvePoint foot = curve_on_surface_descend(lifted, point, guess, part);
        if (foot.distance < best.distance) best = foot;
    }
    return best;
}
