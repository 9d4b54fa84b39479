// A point of a triangle is a blend of its corners. The same blend of their places in the meridian's
// plane lies within a sag of the meridian, and the point itself lies nearer to the axis than that
// by at most another sag. An arc of radius r and angle a sags by at most r a^2 / 8.
#include "geometry/brep/tessellate/revolved.h"

// The share of the tolerance, and of the angle, that a lattice's triangles take. Those on a
// boundary need the rest, to be proved without being very thin.
#define AIM 0.98

// The proof holds while a triangle lies to one side of the axis, and of the meridian's centre.
#define WIDEST_SPAN 3.0

// Bands at least this share of the widest radius keep its steps. Rings that line up are worth more
// than the few points that they could spare.
#define SAME_STEPS 0.7

static const AnalyticSurface *analytic_of(const Revolved *revolved) {
    return revolved->smooth->surface.analytic;
}

static double radius_of(const Revolved *revolved, Vec3 position) {
    return vec2_length(vec3_xy(frame_local(analytic_of(revolved)->frame, position)));
}

static double box_share(const Revolved *revolved, Direction direction, Vec2 uv) {
    return interval_share(uv_range(revolved->smooth->box, direction), uv_at(uv, direction));
}

static double turn_at(const Revolved *revolved, Vec2 uv) {
    return angle_map_angle(&revolved->ring, box_share(revolved, revolved->around, uv));
}

static double bend_at(const Revolved *revolved, Vec2 uv) {
    if (!angle_map_exists(&revolved->meridian)) return 0;
    return angle_map_angle(&revolved->meridian,
                           box_share(revolved, direction_other(revolved->around), uv));
}

RevolvedPoint revolved_point(const Revolved *revolved, Vec2 uv, Vec3 position) {
    return (RevolvedPoint){turn_at(revolved, uv), bend_at(revolved, uv),
                           radius_of(revolved, position)};
}

// The greatest cosine between the two sags, on a stretch of a curved meridian whose ends are no
// further from the axis than `radius`. Where they oppose each other it counts as 0.
static double alignment(const Revolved *revolved, double radius, double bend) {
    const AnalyticSurface *analytic = analytic_of(revolved);
    return clamp((radius - analytic->circle.center.x) / analytic->circle.radius + square(bend) / 8,
                 0, 1);
}

double revolved_error(const Revolved *revolved, const RevolvedPoint corners[3]) {
    double inward = 0, bend = 0, radius = 0;
    for (int i = 0; i < 3; i++) {
        RevolvedPoint a = corners[i], b = corners[(i + 1) % 3];
        if (fabs(a.turn - b.turn) > WIDEST_SPAN) return INFINITY;
        inward = greater(inward, sqrt(a.radius * b.radius) * square(a.turn - b.turn) / 8);
        bend = greater(bend, fabs(a.bend - b.bend));
        radius = greater(radius, a.radius);
    }
    if (bend == 0) return inward;
    if (bend > WIDEST_SPAN) return INFINITY;
    double sag = revolved->meridian.radius * square(bend) / 8;
    return sqrt(square(sag) + square(inward) +
                2 * sag * inward * alignment(revolved, radius, bend));
}

static double band_bend(const Revolved *revolved) {
    if (!angle_map_exists(&revolved->meridian)) return 0;
    return angle_map_sweep(&revolved->meridian) / (double)revolved->band_count;
}

// A point on a ring counts for the bands on both sides.
static double step_at(const Revolved *revolved, double bend) {
    if (revolved->band_count == 1) return revolved->steps[0];
    double band = bend / band_bend(revolved), last = (double)revolved->band_count - 1;
    return lesser(revolved->steps[(size_t)clamp(band - BOUNDARY_TOLERANCE, 0, last)],
                  revolved->steps[(size_t)clamp(band + BOUNDARY_TOLERANCE, 0, last)]);
}

double revolved_load(const Revolved *revolved, Vec2 from, Vec2 to) {
    double bends[] = {bend_at(revolved, from), bend_at(revolved, to)};
    double step = lesser(step_at(revolved, bends[0]), step_at(revolved, bends[1]));
    double load = fabs(turn_at(revolved, to) - turn_at(revolved, from)) / step;
    if (bends[0] == bends[1]) return load;
    return greater(load,
                   (1 - BOUNDARY_TOLERANCE) * fabs(bends[1] - bends[0]) / band_bend(revolved));
}

size_t revolved_ring_steps(const Revolved *revolved, size_t ring) {
    return (size_t)ceil(angle_map_sweep(&revolved->ring) /
                        step_at(revolved, (double)ring * band_bend(revolved)));
}

static double ring_parameter(const Revolved *revolved, size_t ring) {
    double share = (double)ring / (double)revolved->band_count;
    if (ring > 0 && ring < revolved->band_count)
        share = angle_map_parameter(&revolved->meridian, (double)ring * band_bend(revolved));
    return interval_at(uv_range(revolved->smooth->box, direction_other(revolved->around)), share);
}

Vec2 revolved_lattice_uv(const Revolved *revolved, size_t ring, double share) {
    double turn = angle_map_parameter(&revolved->ring, share * angle_map_sweep(&revolved->ring));
    return uv_on_isocurve(revolved->around,
                          interval_at(uv_range(revolved->smooth->box, revolved->around), turn),
                          ring_parameter(revolved, ring));
}

// Sizing

static double widest_angle(const MeshOptions *options) {
    return options->max_angle > 0 ? lesser(AIM * options->max_angle, SHAPE_TURN) : SHAPE_TURN;
}

// The meridian takes about half of the tolerance and of the angle.
static double count_bands(const Revolved *revolved, const MeshOptions *options) {
    if (!angle_map_exists(&revolved->meridian)) return 1;
    double step = sqrt(8 * 0.6 * AIM * options->tolerance / revolved->meridian.radius);
    return ceil(angle_map_sweep(&revolved->meridian) / lesser(step, 0.8 * widest_angle(options)));
}

// The turn about the axis takes what the meridian leaves.
static double band_step(const Revolved *revolved, const MeshOptions *options, double radius) {
    double bend = band_bend(revolved), inward = AIM * options->tolerance;
    if (bend > 0) {
        double sag = revolved->meridian.radius * square(bend) / 8;
        double along = sag * alignment(revolved, radius, bend);
        inward = sqrt(square(inward) - square(sag) + square(along)) - along;
    }
    return lesser(sqrt(8 * inward / radius), sqrt(square(widest_angle(options)) - square(bend)));
}

static bool size_bands(Context *ctx, const Image *meridian, const MeshOptions *options,
                       Revolved *revolved) {
    double count = count_bands(revolved, options), widest = 0, triangles = 0;
    if (!context_allow_triangles(ctx, count)) return false;
    revolved->band_count = (size_t)count;
    double *radii = revolved->steps = NEW(ctx, double, revolved->band_count + 1);
    if (!radii) return false;
    Interval range = uv_range(revolved->smooth->box, direction_other(revolved->around));
    for (size_t i = 0; i <= revolved->band_count; i++) {
        radii[i] = radius_of(
            revolved,
            image_point(meridian, interval_share(range, ring_parameter(revolved, i)), NULL));
        widest = greater(widest, radii[i]);
        if (!context_poll(ctx)) return false;
    }
    double bulge = revolved->meridian.radius * square(band_bend(revolved)) / 8;
    for (size_t i = 0; i < revolved->band_count; i++) {
        double radius = greater(radii[i], radii[i + 1]);
        revolved->steps[i] =
            band_step(revolved, options, (radius >= SAME_STEPS * widest ? widest : radius) + bulge);
        triangles += angle_map_sweep(&revolved->ring) / revolved->steps[i];
    }
    return context_allow_triangles(ctx, triangles);
}

// A step has length 1 in the metric, and a straight meridian is far shorter.
static Metric band_metric(const Revolved *revolved, size_t band) {
    Box box = revolved->smooth->box;
    double steps = angle_map_sweep(&revolved->ring) / revolved->steps[band];
    double bands = angle_map_exists(&revolved->meridian) ? (double)revolved->band_count
                                                         : lesser(steps, 1) / FLAT_SCALE;
    double around = square(steps / interval_width(uv_range(box, revolved->around)));
    double along = square(bands / interval_width(uv_range(box, direction_other(revolved->around))));
    return revolved->around == DIRECTION_U ? (Metric){around, 0, along}
                                           : (Metric){along, 0, around};
}

static bool add_cells(Context *ctx, const Revolved *revolved, size_t first, size_t end,
                      Sizing *sizing) {
    size_t index = sizing->count, middle = (first + end) / 2;
    SizingCell cell = {.direction = direction_other(revolved->around),
                       .split = ring_parameter(revolved, middle),
                       .metric = band_metric(revolved, first)};
    if (!context_poll(ctx) || !ARRAY_PUSH(ctx, sizing, cell)) return false;
    if (end - first == 1) return true;
    if (!add_cells(ctx, revolved, first, middle, sizing)) return false;
    sizing->items[index].second = (uint32_t)sizing->count;
    return add_cells(ctx, revolved, middle, end, sizing);
}

// Recognition

static bool is_rigid(const Affine *map) {
    return fabs(fabs(affine_determinant(map)) - 1) <= MODEL_PRECISION &&
           fabs(vec3_dot(map->x, map->x) + vec3_dot(map->y, map->y) + vec3_dot(map->z, map->z) -
                3) <= MODEL_PRECISION;
}

// Whether the net's lines in a direction each keep to one height.
static bool turns_along(const Surface *surface, Direction direction, double precision) {
    size_t stride = direction ? 1 : surface->v.count;
    for (size_t i = 0; i < surface_control_count(surface); i++) {
        if (direction ? i % surface->v.count == 0 : i < stride) continue;
        Vec3 leg = vec3_sub(surface->controls[i].point, surface->controls[i - stride].point);
        if (fabs(vec3_dot(leg, surface->analytic->frame->to_world.z)) > precision) return false;
    }
    return true;
}

static bool box_isocurve(Context *ctx, const SmoothFace *smooth, Direction along, double share,
                         Image *image) {
    Direction fixed = direction_other(along);
    Interval range = uv_range(smooth->box, along);
    return image_of_isocurve(ctx, smooth, fixed, interval_at(uv_range(smooth->box, fixed), share),
                             (double[]){range.low, range.high}, image);
}

// Leaves the ring's map zeroed if the surface is not in the usual form.
static bool map_angles(Context *ctx, Revolved *revolved, Image *meridian) {
    const SmoothFace *smooth = revolved->smooth;
    const Surface *surface = &smooth->surface;
    double precision = ESTIMATE_MARGIN * precision_at(box_magnitude(surface_control_box(surface)));
    revolved->around = turns_along(surface, DIRECTION_U, precision) ? DIRECTION_U : DIRECTION_V;
    if (!turns_along(surface, revolved->around, precision)) return true;
    if (!box_isocurve(ctx, smooth, direction_other(revolved->around), 0, meridian)) return false;
    if (surface->analytic->kind == SURFACE_SPHERE || surface->analytic->kind == SURFACE_TORUS) {
        if (!angle_map_create(ctx, meridian, precision, &revolved->meridian)) return false;
        if (!angle_map_exists(&revolved->meridian)) return true;
    }
    Image ring;
    return box_isocurve(ctx, smooth, revolved->around, 0.5, &ring) &&
           angle_map_create(ctx, &ring, precision, &revolved->ring);
}

bool revolved_create(Context *ctx, const SmoothFace *smooth, const MeshOptions *options,
                     Revolved **revolved, Sizing *sizing) {
    const AnalyticSurface *analytic = smooth->surface.analytic;
    *revolved = NULL;
    if (!analytic || analytic->kind == SURFACE_PLANE || analytic->kind > SURFACE_TORUS ||
        !is_rigid(&analytic->frame->to_world) ||
        // The surface is only known to be analytic to the model's precision.
        options->tolerance <
            SIGNIFICANCE * precision_at(box_magnitude(surface_control_box(&smooth->surface))))
        return true;
    Revolved found = {smooth};
    Image meridian;
    if (!map_angles(ctx, &found, &meridian)) return false;
    if (!angle_map_exists(&found.ring)) return true;
    *sizing = (Sizing){0};
    if (!size_bands(ctx, &meridian, options, &found) ||
        !add_cells(ctx, &found, 0, found.band_count, sizing))
        return false;
    *revolved = NEW_COPY(ctx, Revolved, &found, 1);
    return *revolved != NULL;
}
