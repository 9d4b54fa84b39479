// The height is interpolated by a quartic in each direction, in Bernstein form, and the error is
// judged from the fourth differences of the samples.
#include "geometry/surface/intersect/height_bound.h"

#define DEGREE ((size_t)4) // of the fit: tighter bounds, against a projection for each node
#define SIDE (DEGREE + 1)
#define MIDDLE (SIDE * SIDE / 2)

// A slope is nearly constant if it varies by less than this share of itself.
#define STEADY 0.4

// A height bound that slants by more is measured on the other cell too, unless that is many times
// larger.
#define SLANTING 0.2
#define ALIKE_SIZES 16

// How far past its sides the other patch is followed, to see whether the two coincide.
#define COINCIDENCE_EXTENSION 0.25

// Values on an even grid, and then the coefficients that interpolate them.
typedef struct Net {
    double values[SIDE * SIDE];
    double errors[2]; // along u and along v
} Net;

static const size_t STRIDES[2] = {SIDE, 1};

static void interpolate(Net *net) {
    for (size_t direction = 0; direction < 2; direction++) {
        size_t step = STRIDES[direction];
        net->errors[direction] = 0;
        for (size_t line = 0; line < SIDE; line++) {
            const double *f = net->values + line * STRIDES[1 - direction];
            double fourth = f[0] - 4 * f[step] + 6 * f[2 * step] - 4 * f[3 * step] + f[4 * step];
            net->errors[direction] = greater(net->errors[direction], fabs(fourth) / 4);
        }
    }
    for (size_t k = 0; k < 2 * SIDE; k++) {
        size_t step = STRIDES[k / SIDE];
        double *f = net->values + k % SIDE * STRIDES[1 - k / SIDE];
        double a = f[0], b = f[step], c = f[2 * step], d = f[3 * step], e = f[4 * step];
        f[step] = (-13 * a + 48 * b - 36 * c + 16 * d - 3 * e) / 12;
        f[2 * step] = (13 * a - 64 * b + 120 * c - 64 * d + 13 * e) / 18;
        f[3 * step] = (-3 * a + 16 * b - 36 * c + 48 * d - 13 * e) / 12;
    }
}

static double net_error(const Net *net) {
    return net->errors[0] + net->errors[1];
}

// The range of the differences of the coefficients, taken so many times along u and along v.
static Interval differences(Net net, size_t along_u, size_t along_v) {
    for (size_t round = 0; round < along_u + along_v; round++) {
        size_t step = STRIDES[round >= along_u];
        for (size_t k = 0; k + step < SIDE * SIDE; k++)
            net.values[k] = net.values[k + step] - net.values[k];
    }
    Interval range = interval_empty();
    for (size_t i = 0; i + along_u < SIDE; i++) {
        for (size_t j = 0; j + along_v < SIDE; j++) {
            double value = net.values[i * SIDE + j];
            range = interval_include(range, value);
        }
    }
    return range;
}

static void judge_heights(Net *net, const Subpatch *cell, HeightBound *bound) {
    interpolate(net);
    double error = net_error(net);
    Interval range = differences(*net, 0, 0);
    bound->height = (Interval){range.low - error, range.high + error};

    Interval du = differences(*net, 1, 0), dv = differences(*net, 0, 1);
    bound->monotone = hypot(interval_width(du), interval_width(dv)) / 2 + error <
                      STEADY * hypot(interval_at(du, 0.5), interval_at(dv, 0.5));

    double twist = interval_magnitude(differences(*net, 1, 1)), bends[2];
    for (size_t i = 0; i < 2; i++) {
        Interval second = differences(*net, 2 - 2 * i, 2 * i);
        bound->convex = bound->convex || greater(second.low, -second.high) > error;
        bends[i] = interval_magnitude(second) + net->errors[i] +
                   twist * cell->lengths[i] / cell_size(cell);
    }
    bound->slant = twist / greater(bends[0], bends[1]);
    bound->axis = 2 * bound->which + (bends[1] > bends[0]);
}

// Whether the feet are all past a side of the unit square in one parameter. A cell whose own side
// runs along that one needs no allowance for error.
static bool lies_beyond(Net *feet, double margin) {
    size_t low = 0, high = 0;
    for (size_t k = 0; k < SIDE * SIDE; k++) {
        low += fabs(feet->values[k]) <= margin;
        high += fabs(feet->values[k] - 1) <= margin;
    }
    interpolate(feet);
    Interval range = differences(*feet, 0, 0);
    return range.high + (low >= SIDE ? 0 : net_error(feet)) <= margin ||
           range.low - (high >= SIDE ? 0 : net_error(feet)) >= 1 - margin;
}

static bool measure_over(const Pair *pair, const Subpatch *const cells[2], size_t which,
                         HeightBound *bound) {
    size_t other = 1 - which;
    const Patch *patch = &cells[which]->patch;
    *bound = (HeightBound){which, cells_place_from(pair, cells, which)};
    Vec2 start = place_uv(&bound->middle, other);
    TangentFrame middle, frame;
    bound->point = unit_patch_point(&pair->surfaces[which], patch_middle_uv(patch));
    if (!pair_project(pair, other, bound->point, &start, &middle)) return false;
    place_set_uv(&bound->middle, other, start);

    Net heights, feet[2];
    for (size_t i = 0; i < SIDE; i++) {
        for (size_t j = 0; j < SIDE; j++) {
            Vec2 uv = {interval_at(patch->u, (double)i / DEGREE),
                       interval_at(patch->v, (double)j / DEGREE)};
            Vec3 point = unit_patch_point(&pair->surfaces[which], uv);
            Vec2 foot = vec2_add(start, frame_step(&middle, vec3_sub(point, middle.jet.point)));
            if (!pair_project(pair, other, point, &foot, &frame) ||
                vec3_dot(frame.normal, middle.normal) < 0.5)
                return false;
            heights.values[i * SIDE + j] = vec3_dot(vec3_sub(point, frame.jet.point), frame.normal);
            feet[0].values[i * SIDE + j] = foot.x;
            feet[1].values[i * SIDE + j] = foot.y;
        }
    }
    judge_heights(&heights, cells[which], bound);
    bound->within = true;
    for (size_t i = 0; i < 2; i++) {
        double margin = pair->resolution->contact * vec3_length(middle.gradients[i]);
        bound->within = bound->within && fabs(feet[i].values[MIDDLE] - 0.5) < 0.5 - 2 * margin;
        bound->beyond = bound->beyond || lies_beyond(&feet[i], margin);
    }
    return true;
}

bool height_bound_measure(const Pair *pair, const Subpatch *const cells[2], HeightBound *bound) {
    size_t which =
        cells[1]->lengths[0] * cells[1]->lengths[1] < cells[0]->lengths[0] * cells[0]->lengths[1];
    bool alike = cell_size(cells[1 - which]) <= ALIKE_SIZES * cell_size(cells[which]);
    if (!measure_over(pair, cells, which, bound))
        return cell_size(cells[1 - which]) < cell_size(cells[which]) &&
               measure_over(pair, cells, 1 - which, bound);

    // A valley along a parameter is cornered by a few long cells, but a slanting one needs many.
    HeightBound other;
    if (alike && !bound->monotone && bound->slant > SLANTING &&
        measure_over(pair, cells, 1 - which, &other) && other.slant < bound->slant / 2)
        *bound = other;
    return true;
}

// Walks straight across one patch, for as long as the other is beneath.
static bool coincides_toward(const Pair *pair, size_t which, Place place, Vec2 direction,
                             double allowed) {
    Vec2 uv = surface_clamp(&pair->surfaces[which], place_uv(&place, which)),
         foot = place_uv(&place, 1 - which);
    for (double step = 1.0 / 256; fabs(uv.x - 0.5) <= 0.5 && fabs(uv.y - 0.5) <= 0.5;) {
        Vec3 point = unit_patch_point(&pair->surfaces[which], uv);
        TangentFrame frame;
        if (!pair_project(pair, 1 - which, point, &foot, &frame) ||
            greater(fabs(foot.x - 0.5), fabs(foot.y - 0.5)) > 0.5 + COINCIDENCE_EXTENSION)
            break;
        if (fabs(vec3_dot(vec3_sub(point, frame.jet.point), frame.normal)) > allowed) return false;
        step = lesser(4 * step, 1.0 / 6);
        uv = vec2_add(uv, vec2_scale(direction, step));
    }
    return true;
}

bool pair_coincides(const Pair *pair, Place place) {
    static const Vec2 DIRECTIONS[] = {{1, 0}, {0, 1},  {-1, 0},  {0, -1},
                                      {1, 1}, {-1, 1}, {-1, -1}, {1, -1}};
    TangentFrame frames[2];
    if (!pair_frames(pair, &place, frames)) return false;
    Clearance clearance = pair_clearance(pair, frames);
    double lasting = LASTING_SHARE * pair->resolution->size;
    double slope = hypot(clearance.slopes[0], clearance.slopes[1]) - clearance.slope_rounding;
    double bend = fabs(clearance.bends[0]) - clearance.bend_rounding;
    if (fabs(clearance.height) > pair->resolution->contact ||
        greater(slope, bend * lasting / 2) * lasting > pair->resolution->contact)
        return false;
    // Patches that part at a steady slope only cross, though their common part may be too narrow to
    // show it.
    double allowed = coincidence_distance(pair->resolution);
    if (slope * pair->resolution->size > ESTIMATE_MARGIN * allowed)
        allowed = pair->resolution->contact;
    for (size_t i = 0; i < 2 * COUNT_OF(DIRECTIONS); i++)
        if (!coincides_toward(pair, i % 2, place, DIRECTIONS[i / 2], allowed)) return false;
    return true;
}
