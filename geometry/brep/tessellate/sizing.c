// The smooth face's box is split until each cell needs only a small, even lattice. Steps along u
// and v are found apart, so that triangles are long where the surface is straight.
#include "geometry/brep/tessellate/sizing.h"

#include "geometry/brep/enclosure.h"

// The share of the tolerance that steps aim for, so that few triangles then fail their proof.
#define AIM 0.9

#define MAX_STEPS 12 // along a side of a leaf
#define MAX_DEPTH 80 // halvings in two directions, down to the model's precision

// A cell with this many steps is split too, if on average it needs less than EVEN of its most.
#define FEW_STEPS 5
#define EVEN 0.7 // triangles wasted by one lattice, against the cost of more cells

#define SHAPE_STEPS 8 // the most that SHAPE_TURN alone asks for

// A strip counts as no narrower than this share of the tolerance.
#define NARROWEST (1.0 / 256)

#define WIDENINGS 3 // fewer triangles, against the time to try each
#define PROBES 3

#define MIN_SAMPLES 4      // enough to see a cubic bend
#define MAX_SAMPLES 9      // beyond which splitting the cell tells more
#define SAMPLE_MARGIN 0.02 // keeps samples off poles

typedef struct Sizer {
    Context *ctx;
    const SmoothFace *smooth;
    const MeshOptions *options;
    Vec2 extent; // of the smooth face's box
    double size; // of the smooth face in space
    double triangles;
    Sizing *sizing;
    Workspace workspace;
} Sizer;

// Second derivatives, resolved along the normal and across the lines of constant u and v.
typedef struct Bending {
    double uu, uv, vv;
    double veer_u, veer_v;
} Bending;

// What smooth_face_flatness gives for a small box of these sides.
static double predicted_flatness(const Bending *bending, double a, double b) {
    double twist = fabs(bending->uv) * a * b / 4;
    double bulge = (fabs(bending->uu) * a * a + fabs(bending->vv) * b * b) / 8;
    double thickness =
        twist + (bending->uu * bending->vv < 0 ? twist + bulge : greater(twist, bulge));
    double sideways = greater(bending->veer_u * a * a, bending->veer_v * b * b) / 8;
    return sqrt(square(thickness) + square(sideways));
}

static Vec2 density_for_tolerance(const Sizer *sizer, const Bending *bending, double aspect) {
    double twist = fabs(bending->uv), aim = AIM * sizer->options->tolerance;
    Vec2 density = {
        sqrt((sqrt(square(bending->uu) + square(bending->veer_u)) + twist * aspect) / aim),
        sqrt((sqrt(square(bending->vv) + square(bending->veer_v)) + twist / aspect) / aim)};

    // A step is no longer than the smooth face, which leaves more of the tolerance to the other.
    for (int round = 0; round < 3; round++) {
        double a = 1 / greater(density.x, 1 / sizer->extent.x);
        double b = 1 / greater(density.y, 1 / sizer->extent.y);
        density = vec2_scale(density, sqrt(predicted_flatness(bending, a, b) / aim));
    }
    return density;
}

static double density_for_turning(const Sizer *sizer, double rate, double extent, double speed) {
    const MeshOptions *options = sizer->options;
    double for_shape = lesser(rate / SHAPE_TURN, SHAPE_STEPS / extent);
    if (options->max_angle == 0) return for_shape;
    // Around a singular point no step would be short enough.
    double for_angle =
        lesser(rate * sqrt(2) / (AIM * options->max_angle),
               speed / finest_detail(options) + 4 * PI / options->max_angle / extent);
    return greater(for_shape, for_angle);
}

// Where rows of vertices are closer than the tolerance, the chords of one must not cross the next.
static double density_for_width(const Sizer *sizer, double veer, double width) {
    return sqrt(veer / 8 / greater(width / 4, NARROWEST * sizer->options->tolerance));
}

static Vec2 density_at(const Sizer *sizer, const SurfaceJet *jet) {
    Vec3 cross = vec3_cross(jet->du, jet->dv);
    double area = vec3_length(cross), speed_u = vec3_length(jet->du),
           speed_v = vec3_length(jet->dv);
    if (area <= sqrt(MODEL_PRECISION) * speed_u * speed_v) return (Vec2){0};

    Vec3 normal = vec3_scale(cross, 1 / area);
    Bending bending = {vec3_dot(normal, jet->duu), vec3_dot(normal, jet->duv),
                       vec3_dot(normal, jet->dvv),
                       fabs(vec3_dot(vec3_cross(normal, jet->du), jet->duu)) / speed_u,
                       fabs(vec3_dot(vec3_cross(normal, jet->dv), jet->dvv)) / speed_v};
    Vec2 density = density_for_tolerance(sizer, &bending, speed_u / speed_v);

    // Weingarten's equations give the rates at which the normal turns.
    double turn_u = vec3_distance(vec3_scale(jet->dv, bending.uu), vec3_scale(jet->du, bending.uv));
    double turn_v = vec3_distance(vec3_scale(jet->du, bending.vv), vec3_scale(jet->dv, bending.uv));
    Vec2 extent = sizer->extent;
    density.x = greater(density.x, density_for_turning(sizer, turn_u / area, extent.x, speed_u));
    density.y = greater(density.y, density_for_turning(sizer, turn_v / area, extent.y, speed_v));

    double row_gap = area / speed_u / greater(density.y, 1 / extent.y);
    double column_gap = area / speed_v / greater(density.x, 1 / extent.x);
    return (Vec2){greater(density.x, density_for_width(sizer, bending.veer_u, row_gap)),
                  greater(density.y, density_for_width(sizer, bending.veer_v, column_gap))};
}

// Samples are spread evenly over the patches, however uneven the knots are.
static size_t place_samples(const SmoothFace *smooth, Box box, Direction direction,
                            double *samples) {
    Interval range = uv_range(box, direction);
    PatchRange patches = smooth_face_patch_range(smooth, direction, range);
    size_t spans = patches.end - patches.first;
    size_t degree = surface_basis(&smooth->surface, direction)->degree;
    size_t count =
        size_min(size_max(2 * spans + 1, size_min(degree + 1, MIN_SAMPLES)), MAX_SAMPLES);
    for (size_t i = 0; i < count; i++) {
        double at =
            lerp(SAMPLE_MARGIN, (double)spans - SAMPLE_MARGIN, (double)i / (double)(count - 1));
        Interval span = smooth_face_patch_span(smooth, direction, patches.first + (size_t)at);
        span = (Interval){greater(span.low, range.low), lesser(span.high, range.high)};
        samples[i] = interval_at(span, at - floor(at));
    }
    return count;
}

typedef struct CellSamples {
    size_t count;
    double lattices[MAX_SAMPLES * MAX_SAMPLES]; // the size that each sample asks of the whole cell
} CellSamples;

static double lattice_size(Box box, Vec2 density) {
    return greater(density.x * box_size(box).x, 1) * greater(density.y * box_size(box).y, 1);
}

// The basis functions on one line of samples, which all of them share.
typedef struct SampleLine {
    size_t first; // the first control in play
    double functions[3 * MAX_ORDER];
} SampleLine;

static size_t place_lines(const SmoothFace *smooth, Box box, Direction direction,
                          SampleLine *lines) {
    const Basis *basis = surface_basis(&smooth->surface, direction);
    double samples[MAX_SAMPLES];
    size_t count = place_samples(smooth, box, direction, samples);
    for (size_t i = 0; i < count; i++) {
        double value = interval_clamp(basis_domain(basis), samples[i]);
        size_t span = basis_find_span(basis, value);
        lines[i].first = span - basis->degree;
        basis_evaluate(basis, span, value, 2, lines[i].functions);
    }
    return count;
}

static SurfaceJet jet_where_lines_cross(const Surface *surface, const SampleLine *u,
                                        const SampleLine *v) {
    size_t stride = surface->v.count;
    return net_jet(&(NetBlend){surface->controls + u->first * stride + v->first,
                               surface->u.degree + 1, surface->v.degree + 1, stride, u->functions,
                               v->functions},
                   2);
}

static void survey_cell(const Sizer *sizer, SizingCell *cell, CellSamples *samples) {
    SampleLine u[MAX_SAMPLES], v[MAX_SAMPLES];
    size_t count_u = place_lines(sizer->smooth, cell->box, DIRECTION_U, u);
    size_t count_v = place_lines(sizer->smooth, cell->box, DIRECTION_V, v);
    samples->count = count_u * count_v;
    double share = 1 / (square(FLAT_SCALE * sizer->size) * (double)samples->count);
    for (size_t i = 0; i < samples->count; i++) {
        SurfaceJet jet =
            jet_where_lines_cross(&sizer->smooth->surface, &u[i / count_v], &v[i % count_v]);
        Vec2 density = density_at(sizer, &jet);
        cell->density =
            (Vec2){greater(density.x, cell->density.x), greater(density.y, cell->density.y)};
        samples->lattices[i] = lattice_size(cell->box, density);
        cell->metric.uu += share * vec3_dot(jet.du, jet.du);
        cell->metric.uv += share * vec3_dot(jet.du, jet.dv);
        cell->metric.vv += share * vec3_dot(jet.dv, jet.dv);
    }
    // The last term keeps the metric positive on a surface with no area.
    cell->metric.uu += square(cell->density.x) + MODEL_PRECISION / square(sizer->extent.x);
    cell->metric.vv += square(cell->density.y) + MODEL_PRECISION / square(sizer->extent.y);
}

static bool is_even(const SizingCell *cell, const CellSamples *samples) {
    double total = 0;
    for (size_t i = 0; i < samples->count; i++)
        total += samples->lattices[i];
    return total >= EVEN * lattice_size(cell->box, cell->density) * (double)samples->count;
}

// Ripples lower than the tolerance have a curvature that misleads. The lattice is widened for as
// long as a few of its boxes, taken across the cell, are all still flat enough.
static void widen_lattice(Sizer *sizer, SizingCell *cell) {
    double aim = AIM * sizer->options->tolerance;
    Vec3 size = box_size(cell->box);
    for (int round = 0; round < WIDENINGS; round++) {
        Vec3 step = {size.x / cell_steps(cell, DIRECTION_U), size.y / cell_steps(cell, DIRECTION_V),
                     0};
        double worst = aim / 16;
        for (int i = 0; i < PROBES && worst < EVEN * aim; i++) {
            Vec3 low = vec3_add_scaled(cell->box.min, vec3_sub(size, step), i / (PROBES - 1.0));
            Box probe = {low, vec3_add(low, step)};
            worst = greater(worst, smooth_face_flatness(&sizer->workspace, sizer->smooth, probe));
        }
        if (worst >= EVEN * aim) return;
        cell->density = vec2_scale(cell->density, sqrt(worst / aim));
    }
}

static bool spans_many_patches(const SmoothFace *smooth, Box box) {
    PatchRange u = smooth_face_patch_range(smooth, DIRECTION_U, uv_range(box, DIRECTION_U));
    PatchRange v = smooth_face_patch_range(smooth, DIRECTION_V, uv_range(box, DIRECTION_V));
    return size_max(u.end - u.first, v.end - v.first) > MAX_SAMPLES / 2;
}

// At the middle knot if there is one, since the density tends to change there.
static double split_point(const SmoothFace *smooth, Direction direction, Interval range) {
    PatchRange patches = smooth_face_patch_range(smooth, direction, range);
    double middle = interval_at(range, 0.5);
    if (patches.end - patches.first < 2) return middle;
    double knot = smooth_face_patch_span(smooth, direction, (patches.first + patches.end) / 2).low;
    return fabs(interval_share(range, knot) - 0.5) < 0.3 ? knot : middle;
}

// A low estimate of the whole mesh from the first survey. The median ignores singular points.
static bool allow_estimate(const Sizer *sizer, CellSamples *samples) {
    const Region *region = &sizer->smooth->region;
    double area = 0;
    if (!borders_rough_area(sizer->ctx, region->borders, region->count, &area)) return false;
    double covered = area / (sizer->extent.x * sizer->extent.y);
    sort_numbers(samples->lattices, samples->count);
    return context_allow_triangles(sizer->ctx, covered * samples->lattices[samples->count / 2]);
}

static bool is_outside(const Region *region, Box box) {
    return !region_may_cross(region, box) && !region_contains(region, vec3_xy(box_center(box)));
}

static bool add_cell(Sizer *sizer, Box box, int depth) {
    Context *ctx = sizer->ctx;
    SizingCell cell = {.box = box};
    CellSamples samples;
    survey_cell(sizer, &cell, &samples);
    cell.direction = cell_steps(&cell, DIRECTION_V) > cell_steps(&cell, DIRECTION_U);
    Interval range = uv_range(box, cell.direction);
    cell.split = split_point(sizer->smooth, cell.direction, range);
    bool even = is_even(&cell, &samples), splits = cell_steps(&cell, cell.direction) > MAX_STEPS;
    if (!even && spans_many_patches(sizer->smooth, box) && sizer->options->max_angle == 0 &&
        cell_steps(&cell, cell.direction) <= 4 * MAX_STEPS) {
        widen_lattice(sizer, &cell);
        splits = cell_steps(&cell, cell.direction) > MAX_STEPS;
    } else if (!even) {
        splits = cell_steps(&cell, cell.direction) >= FEW_STEPS;
    }
    if (depth == 0 && splits && !allow_estimate(sizer, &samples)) return false;
    if (splits && depth > 0 && is_outside(&sizer->smooth->region, box)) {
        cell.density = (Vec2){0};
        splits = false;
    } else if (splits &&
               (depth == MAX_DEPTH || cell.split <= range.low || cell.split >= range.high)) {
        cell.density.x = lesser(cell.density.x, MAX_STEPS / box_size(box).x);
        cell.density.y = lesser(cell.density.y, MAX_STEPS / box_size(box).y);
        splits = false;
    }

    size_t index = sizer->sizing->count;
    if (!context_poll(ctx) || !ARRAY_PUSH(ctx, sizer->sizing, cell)) return false;
    if (!splits) {
        sizer->triangles += cell_steps(&cell, DIRECTION_U) * cell_steps(&cell, DIRECTION_V);
        return context_allow_triangles(ctx, sizer->triangles);
    }
    Box low = box_with_range(box, cell.direction, (Interval){range.low, cell.split});
    Box high = box_with_range(box, cell.direction, (Interval){cell.split, range.high});
    if (!add_cell(sizer, low, depth + 1)) return false;
    sizer->sizing->items[index].second = (uint32_t)sizer->sizing->count;
    return add_cell(sizer, high, depth + 1);
}

// A parallelogram needs no inner points.
static SizingCell flat_cell(const Sizer *sizer) {
    const Patch *patch = sizer->smooth->grid.patches;
    double unit = FLAT_SCALE * sizer->size;
    Vec3 du = vec3_scale(vec3_sub(patch->controls[2].point, patch->controls[0].point),
                         1 / (unit * interval_width(patch->u)));
    Vec3 dv = vec3_scale(vec3_sub(patch->controls[1].point, patch->controls[0].point),
                         1 / (unit * interval_width(patch->v)));
    return (SizingCell){sizer->smooth->box,
                        .metric = {vec3_dot(du, du) + MODEL_PRECISION / square(sizer->extent.x),
                                   vec3_dot(du, dv),
                                   vec3_dot(dv, dv) + MODEL_PRECISION / square(sizer->extent.y)}};
}

bool smooth_face_sizing(Context *ctx, const SmoothFace *smooth, const MeshOptions *options,
                        Sizing *sizing) {
    Sizer sizer = {ctx,
                   smooth,
                   options,
                   vec3_xy(box_size(smooth->box)),
                   greater(smooth->size, options->tolerance),
                   .sizing = sizing};
    *sizing = (Sizing){0};
    if (smooth->is_parallelogram) return ARRAY_PUSH(ctx, sizing, flat_cell(&sizer));
    SCRATCH(scratch, ctx);
    sizer.workspace.ctx = &scratch;
    return add_cell(&sizer, smooth->box, 0) && context_ok(ctx);
}
