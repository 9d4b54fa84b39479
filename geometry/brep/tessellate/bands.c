// A point of a triangle is a blend of its corners. The same blend of their places in the meridian's
// plane lies within a deflection of the meridian, and the point itself lies nearer to the axis than
// that by at most another deflection. An arc of radius r and angle a deflects by at most r a^2 / 8.
#include "geometry/brep/tessellate/bands.h"

// The share of the tolerance, and of the angle, that a lattice's triangles take. Those on a
// boundary need the rest, to be proved without being very thin.
#define AIM 0.98

// A curved meridian takes up to this share of both. Rounding its count up leaves it about half.
#define MERIDIAN_SHARE 0.6

// The proof holds while a triangle lies to one side of the axis, and of the meridian's centre.
#define WIDEST_SPAN 3.0

// Bands at least this share of the widest radius keep its steps. Rings that line up are worth more
// than the few points that they could spare.
#define SAME_STEPS 0.7

// The greatest cosine between the two deflections, on a stretch of a curved meridian whose ends are
// no further from the axis than `radius`. Where they oppose each other it counts as 0.
static double alignment(const Revolved *revolved, double radius, double bend) {
    return clamp(
        (radius - revolved->center.x) / revolved->meridian.circle.radius + square(bend) / 8, 0, 1);
}

double revolved_error(const Revolved *revolved, const RevolvedPoint corners[3]) {
    double squared = 0, bend = 0, radius = 0;
    for (int i = 0; i < 3; i++) {
        RevolvedPoint a = corners[i], b = corners[i < 2 ? i + 1 : 0];
        if (fabs(a.turn - b.turn) > WIDEST_SPAN) return INFINITY;
        squared = greater(squared, a.radius * b.radius * square(square(a.turn - b.turn)));
        bend = greater(bend, fabs(a.bend - b.bend));
        radius = greater(radius, a.radius);
    }
    double inward = sqrt(squared) / 8;
    if (bend == 0) return inward;
    if (bend > WIDEST_SPAN) return INFINITY;
    double deflection = revolved->meridian.circle.radius * square(bend) / 8;
    return sqrt(square(deflection) + square(inward) +
                2 * deflection * inward * alignment(revolved, radius, bend));
}

// A point on a ring counts for the bands on both sides.
static double step_at(const Bands *bands, double bend) {
    if (bands->count == 1) return bands->steps[0];
    double band = bend / bands->bend, last = (double)bands->count - 1;
    return lesser(bands->steps[(size_t)clamp(band - BOUNDARY_TOLERANCE, 0, last)],
                  bands->steps[(size_t)clamp(band + BOUNDARY_TOLERANCE, 0, last)]);
}

double bands_load(const Bands *bands, Vec2 from, Vec2 to) {
    const Revolved *revolved = bands->revolved;
    double bends[] = {revolved_bend(revolved, from), revolved_bend(revolved, to)};
    double step = lesser(step_at(bands, bends[0]), step_at(bands, bends[1]));
    double load = fabs(revolved_turn(revolved, to) - revolved_turn(revolved, from)) / step;
    if (bends[0] == bends[1]) return load;
    return greater(load, (1 - BOUNDARY_TOLERANCE) * fabs(bends[1] - bends[0]) / bands->bend);
}

static double ring_share(const Bands *bands, size_t ring) {
    if (ring == 0 || ring == bands->count) return ring > 0;
    return angle_map_parameter(&bands->revolved->meridian, (double)ring * bands->bend);
}

double bands_ring_parameter(const Bands *bands, size_t ring) {
    return interval_at(revolved_along(bands->revolved), ring_share(bands, ring));
}

bool bands_ring(Context *ctx, const Bands *bands, size_t index, BandRing *ring) {
    const Revolved *revolved = bands->revolved;
    double sweep = angle_map_sweep(&revolved->ring),
           steps = ceil(sweep / step_at(bands, (double)index * bands->bend));
    ring->parallel = revolved_parallel(revolved, bands_ring_parameter(bands, index));
    if (ring->meridians.count + 1 == (size_t)steps) return context_poll(ctx);
    ring->meridians.count = 0;
    for (size_t i = 1; i < (size_t)steps; i++) {
        double turn = sweep / steps * (double)i;
        Meridian meridian =
            revolved_meridian(revolved, revolved_turn_parameter(revolved, turn), turn);
        if (!context_poll(ctx) || !ARRAY_PUSH(ctx, &ring->meridians, meridian)) return false;
    }
    return true;
}

static double widest_angle(const MeshOptions *options) {
    return AIM * widest_turn(options);
}

static bool divide_meridian(Context *ctx, const MeshOptions *options, Bands *bands) {
    const AngleMap *meridian = &bands->revolved->meridian;
    bands->count = 1;
    if (!angle_map_exists(meridian)) return true;
    double step = sqrt(8 * MERIDIAN_SHARE * AIM * options->tolerance / meridian->circle.radius);
    double count = ceil(angle_map_sweep(meridian) /
                        lesser(step, sqrt(MERIDIAN_SHARE) * widest_angle(options)));
    if (!context_allow_triangles(ctx, count)) return false;
    bands->count = (size_t)count;
    bands->bend = angle_map_sweep(meridian) / count;
    return true;
}

// The turn about the axis takes what the meridian leaves.
static double band_step(const Bands *bands, const MeshOptions *options, double radius) {
    double inward = AIM * options->tolerance;
    if (revolved_is_curved(bands->revolved)) {
        double deflection = bands->revolved->meridian.circle.radius * square(bands->bend) / 8;
        radius += deflection;
        double along = deflection * alignment(bands->revolved, radius, bands->bend);
        inward = sqrt(square(inward) - square(deflection) + square(along)) - along;
    }
    return lesser(sqrt(8 * inward / radius),
                  sqrt(square(widest_angle(options)) - square(bands->bend)));
}

static bool find_steps(Context *ctx, const MeshOptions *options, Bands *bands) {
    double *radii = bands->steps = NEW(ctx, double, bands->count + 1), widest = 0, triangles = 0;
    if (!radii) return false;
    for (size_t i = 0; i <= bands->count; i++) {
        radii[i] = fabs(image_point(&bands->revolved->profile, ring_share(bands, i), NULL).x);
        widest = greater(widest, radii[i]);
        if (!context_poll(ctx)) return false;
    }
    for (size_t i = 0; i < bands->count; i++) {
        double radius = greater(radii[i], radii[i + 1]);
        bands->steps[i] =
            band_step(bands, options, radius >= SAME_STEPS * widest ? widest : radius);
        triangles += angle_map_sweep(&bands->revolved->ring) / bands->steps[i];
    }
    return context_allow_triangles(ctx, triangles);
}

// A step has length 1 in the metric, and a straight meridian is far shorter.
static Metric band_metric(const Bands *bands, size_t band) {
    const Revolved *revolved = bands->revolved;
    double steps = angle_map_sweep(&revolved->ring) / bands->steps[band];
    double rows =
        revolved_is_curved(revolved) ? (double)bands->count : lesser(steps, 1) / FLAT_SCALE;
    double around =
        square(steps / interval_width(uv_range(revolved->smooth->box, revolved->around)));
    double along = square(rows / interval_width(revolved_along(revolved)));
    return revolved->around == DIRECTION_U ? (Metric){around, 0, along}
                                           : (Metric){along, 0, around};
}

static bool add_cells(Context *ctx, const Bands *bands, size_t first, size_t end, Sizing *sizing) {
    size_t index = sizing->count, middle = (first + end) / 2;
    SizingCell cell = {.direction = direction_other(bands->revolved->around),
                       .split = bands_ring_parameter(bands, middle),
                       .metric = band_metric(bands, first)};
    if (!context_poll(ctx) || !ARRAY_PUSH(ctx, sizing, cell)) return false;
    if (end - first == 1) return true;
    if (!add_cells(ctx, bands, first, middle, sizing)) return false;
    sizing->items[index].second = (uint32_t)sizing->count;
    return add_cells(ctx, bands, middle, end, sizing);
}

bool bands_create(Context *ctx, const SmoothFace *smooth, const MeshOptions *options, Bands *bands,
                  Sizing *sizing) {
    *bands = (Bands){0};
    // A surface is known to be analytic only to the model's precision.
    double precision = precision_at(vec3_magnitude(smooth->surface.controls->point) + smooth->size);
    if (options->tolerance < SIGNIFICANCE * precision) return true;
    if (!revolved_create(ctx, smooth, &bands->revolved)) return false;
    if (!bands->revolved) return true;
    *sizing = (Sizing){0};
    return divide_meridian(ctx, options, bands) && find_steps(ctx, options, bands) &&
           add_cells(ctx, bands, 0, bands->count, sizing);
}
