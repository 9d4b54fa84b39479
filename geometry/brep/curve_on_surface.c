#include "geometry/brep/curve_on_surface.h"

#include "geometry/curve/descend.h"

// The polyline is refined until each segment's middle parameter lands this near to its middle, as
// a share of its length: sideways, and along it.
#define SIDEWAYS 0.05
#define LENGTHWAYS 0.15

// How far the curve is taken to stray from a segment, as a share of its length.
#define STRAY (2 * SIDEWAYS)

#define MAX_HALVINGS 24
// A foot this far aside, as a share of its distance, gives that distance to four digits.
#define SLANT 0.01

typedef struct Sampler {
    Context *ctx;
    Rim *rim;
    ARRAY(RimSample) samples;
} Sampler;

static bool add_sample(Sampler *sampler, double t, Vec3 point) {
    RimSample last = ARRAY_LAST(&sampler->samples);
    double length = vec3_distance(last.point, point);
    sampler->rim->box =
        box_union(sampler->rim->box, box_inflate(box_between(last.point, point), STRAY * length));
    return context_poll(sampler->ctx) &&
           ARRAY_PUSH(sampler->ctx, &sampler->samples, (RimSample){t, last.length + length, point});
}

static bool sample_up_to(Sampler *sampler, double t, Vec3 point, int halvings) {
    RimSample last = ARRAY_LAST(&sampler->samples);
    double half = (last.t + t) / 2, length = vec3_distance(last.point, point);
    Vec3 middle = rim_point(sampler->rim, half);
    double offset = vec3_distance(middle, vec3_lerp(last.point, point, 0.5));
    bool fits = offset <= LENGTHWAYS * length &&
                segment_distance(last.point, point, middle) <= SIDEWAYS * length;
    // Points on a pole differ by rounding in the surface's whole net.
    bool is_noise =
        offset <= MODEL_PRECISION * greater(vec3_magnitude(middle), sampler->rim->sheet->size);
    if (fits || is_noise || halvings == MAX_HALVINGS) return add_sample(sampler, t, point);
    return sample_up_to(sampler, half, middle, halvings + 1) &&
           sample_up_to(sampler, t, point, halvings + 1);
}

// Enough that no wave in the surface or in the path falls between two samples.
static size_t first_samples(const Rim *rim, size_t piece) {
    const Path *path = &rim->border->path;
    Box box = controls_box(path_piece_controls(path, piece), path->degree + 1);
    size_t count = 0, degree = 0;
    for (Direction direction = DIRECTION_U; direction <= DIRECTION_V; direction++) {
        PatchRange patches = sheet_patch_range(rim->sheet, direction, uv_range(box, direction));
        count += patches.end - patches.first;
        if (interval_width(uv_range(box, direction)) > 0)
            degree += surface_basis(&rim->sheet->surface, direction)->degree;
    }
    return (count - 1) * (1 + size_max(degree, path->degree) / 3);
}

bool rim_create(Context *ctx, const Sheet *sheet, const Border *border, Rim *rim) {
    *rim = (Rim){sheet, border, .box = box_empty()};
    Sampler sampler = {ctx, rim};
    if (!ARRAY_PUSH(ctx, &sampler.samples, (RimSample){0, 0, rim_point(rim, 0)})) return false;
    for (size_t piece = 0; piece < border->path.piece_count; piece++) {
        for (size_t i = 1, count = first_samples(rim, piece); i <= count; i++) {
            double t = (double)piece + (double)i / (double)count;
            if (!sample_up_to(&sampler, t, rim_point(rim, t), 0)) return false;
        }
    }
    rim->count = sampler.samples.count;
    rim->samples = sampler.samples.items;
    return true;
}

// The first sample of the segment that holds a parameter, or a length.
static const RimSample *find_segment(const Rim *rim, double value, bool is_length) {
    size_t low = 0, high = rim->count - 1;
    while (high - low > 1) {
        size_t middle = (low + high) / 2;
        const RimSample *sample = &rim->samples[middle];
        *((is_length ? sample->length : sample->t) <= value ? &low : &high) = middle;
    }
    return &rim->samples[low];
}

double rim_length_at(const Rim *rim, double t) {
    const RimSample *at = find_segment(rim, t, false);
    return lerp(at[0].length, at[1].length, interval_share((Interval){at[0].t, at[1].t}, t));
}

double rim_parameter_at(const Rim *rim, double length) {
    const RimSample *at = find_segment(rim, length, true);
    double share = interval_share((Interval){at[0].length, at[1].length}, length);
    return lerp(at[0].t, at[1].t, clamp(share, 0, 1));
}

static Jet rim_jet(const void *data, double t) {
    const Rim *rim = data;
    Vec2 rate, uv = path_point(&rim->border->path, t, &rate);
    SurfaceJet jet = surface_jet(&rim->sheet->surface, uv, 1);
    return (Jet){jet.point, vec3_add_scaled(vec3_scale(jet.du, rate.x), jet.dv, rate.y)};
}

CurvePoint rim_descend(const Rim *rim, Vec3 point, double guess, Interval range) {
    return curve_descend((CurveFunction){rim_jet, rim, range}, point, guess, SLANT);
}

CurvePoint rim_nearest(const Rim *rim, Vec3 point, Interval range, double reach) {
    CurvePoint best = {.distance = INFINITY};
    const RimSample *last = &rim->samples[rim->count - 1];
    for (const RimSample *at = find_segment(rim, range.low, false); at < last && at->t < range.high;
         at++) {
        double stray = STRAY * (at[1].length - at[0].length);
        if (segment_distance(at[0].point, at[1].point, point) >
            lesser(reach, best.distance) + stray)
            continue;
        double guess = lerp(at[0].t, at[1].t, segment_nearest(at[0].point, at[1].point, point));
        Interval part = {greater(at[0].t, range.low), lesser(at[1].t, range.high)};
        CurvePoint foot = rim_descend(rim, point, guess, part);
        if (foot.distance < best.distance) best = foot;
    }
    return best;
}
