// The patch is reduced to one row's controls first, so that each point costs a curve's evaluation.
#include "geometry/brep/densities.h"

// Finer than that of the integrals across rows, to which its error would look like detail.
#define ROW_ACCURACY 1e-11

// About an axis the densities are trigonometric polynomials of this degree.
#define HARMONICS 3
#define RING_NODES (2 * HARMONICS + 1)

// A homogeneous control, as an offset from the patch's first, with those of the derivatives along
// and across the row. Each is multiplied by its binomial coefficient, for Horner's rule.
typedef struct RowTerm {
    Vec4 point, along, across;
} RowTerm;

typedef struct Row {
    const Densities *densities;
    RowTerm terms[MAX_ORDER];
} Row;

static inline Vec4 vec4_difference(Vec4 a, Vec4 b) {
    return (Vec4){vec3_sub(a.xyz, b.xyz), a.w - b.w};
}

// De Casteljau's algorithm. `*step` is the derivative over the degree.
static inline Vec4 evaluate(const Vec4 *controls, size_t degree, double t, Vec4 *step) {
    Vec4 level[MAX_ORDER];
    for (; degree > 1; degree--, controls = level)
        for (size_t i = 0; i < degree; i++)
            level[i] =
                vec4_add_scaled(controls[i], vec4_difference(controls[i + 1], controls[i]), t);
    *step = vec4_difference(controls[1], controls[0]);
    return vec4_add_scaled(controls[0], *step, t);
}

static void reduce_to_row(const Patch *patch, double v, Row *row) {
    double share = clamp(interval_share(patch->v, v), 0, 1);
    size_t degree = patch->degree_u;
    Vec4 points[MAX_ORDER], rises[MAX_ORDER];
    for (size_t i = 0; i <= degree; i++) {
        const Control *controls = patch->controls + i * (patch->degree_v + 1);
        Vec4 column[MAX_ORDER];
        column[0] = control_lift(controls[0], patch->controls->point);
        column[1] = control_lift(controls[1], patch->controls->point);
        for (size_t j = 2; j <= patch->degree_v; j++)
            column[j] = control_lift(controls[j], patch->controls->point);
        points[i] = evaluate(column, patch->degree_v, share, &rises[i]);
    }
    double binomial = 1, rate = (double)patch->degree_v / interval_width(patch->v);
    for (size_t i = 0; i <= degree; i++) {
        // The derivative along the row is raised to the row's own degree.
        Vec4 zero = {0}, along = zero;
        if (i > 0)
            along = vec4_add_scaled(along, vec4_difference(points[i], points[i - 1]), (double)i);
        if (i < degree)
            along = vec4_add_scaled(along, vec4_difference(points[i + 1], points[i]),
                                    (double)(degree - i));
        row->terms[i] = (RowTerm){vec4_add_scaled(zero, points[i], binomial),
                                  vec4_add_scaled(zero, along, binomial),
                                  vec4_add_scaled(zero, rises[i], binomial * rate)};
        binomial *= (double)(degree - i) / (double)(i + 1);
    }
}

// By the divergence theorem, a form of degree k integrates as itself times the flux over k + 3.
static void write_moments(Vec3 point, Vec3 normal, double *values) {
    double flux = vec3_dot(point, normal), at[] = {point.x, point.y, point.z, point.x, point.y};
    values[VOLUME] = flux / 3;
    for (int i = 0; i < 3; i++) {
        values[MOMENT_X + i] = at[i] * (flux / 4);
        values[SQUARE_X + i] = at[i] * at[i] * (flux / 5);
        values[PRODUCT_YZ + i] = at[i + 1] * at[i + 2] * (flux / 5);
    }
}

// Per share of the patch along u, and per unit of v.
static bool row_densities(Context *ctx, const void *data, double share, double *values) {
    (void)ctx;
    const Row *row = data;
    const Patch *patch = row->densities->patch;
    // Horner's rule runs toward the nearer end. The power that it leaves out cancels below.
    bool is_low = share < 0.5;
    double ratio = is_low ? share / (1 - share) : (1 - share) / share;
    const RowTerm *term = row->terms + (is_low ? patch->degree_u : 0);
    Vec4 at = term->point, along = term->along, across = term->across;
    for (size_t i = 0; i < patch->degree_u; i++) {
        term += is_low ? -1 : 1;
        at = vec4_add_scaled(term->point, at, ratio);
        along = vec4_add_scaled(term->along, along, ratio);
        across = vec4_add_scaled(term->across, across, ratio);
    }
    double inverse = 1 / at.w;
    Vec3 offset = vec3_scale(at.xyz, inverse);
    Vec3 normal = vec3_cross(vec3_add_scaled(along.xyz, offset, -along.w),
                             vec3_add_scaled(across.xyz, offset, -across.w));
    normal = vec3_scale(normal, square(inverse));
    values[AREA] = vec3_length(normal);
    if (row->densities->count > VOLUME)
        write_moments(vec3_add(vec3_sub(patch->controls->point, row->densities->origin), offset),
                      normal, values);
    return true;
}

Integrand densities_integrand(const Densities *densities, double accuracy, double per_unit) {
    Integrand integrand = {.count = densities->count, .relative = accuracy};
    double size = densities->smooth->size;
    double reach =
        size + vec3_magnitude(vec3_sub(densities->patch->controls->point, densities->origin));
    integrand.absolute[AREA] = accuracy * 1e-3 * size * size * per_unit;
    integrand.absolute[VOLUME] = accuracy * 1e-2 * size * size * reach * per_unit;
    for (size_t k = MOMENT_X; k < QUANTITIES; k++)
        integrand.absolute[k] = integrand.absolute[VOLUME] * (k < SQUARE_X ? reach : square(reach));
    return integrand;
}

// On a parallelogram the densities are quadratic in u, so Gauss's two points give their means.
static bool integrate_quadratic(Context *ctx, const Row *row, Interval shares, double *values) {
    for (int side = -1; side <= 1; side += 2) {
        double at[QUANTITIES] = {0};
        if (!row_densities(ctx, row, interval_at(shares, 0.5 + side / sqrt(12)), at)) return false;
        for (size_t k = 0; k < row->densities->count; k++)
            values[k] += at[k] * interval_width(shares) / 2;
    }
    return true;
}

bool densities_along_row(Context *ctx, const Densities *densities, Interval u, double v,
                         double *values) {
    Row row;
    row.densities = densities;
    reduce_to_row(densities->patch, v, &row);
    for (size_t k = 0; k < densities->count; k++)
        values[k] = 0;
    Interval shares = interval_shares(densities->patch->u, u);
    if (densities->smooth->is_parallelogram) return integrate_quadratic(ctx, &row, shares, values);
    Integrand integrand = densities_integrand(
        densities, ROW_ACCURACY, 1 / interval_width(basis_domain(&densities->smooth->surface.v)));
    integrand.evaluate = row_densities;
    integrand.data = &row;
    return integrate(ctx, &integrand, shares, values);
}

static Vec2 turned_by(Vec2 a, Vec2 turn) {
    return (Vec2){a.x * turn.x - a.y * turn.y, a.x * turn.y + a.y * turn.x};
}

// The integral from 0 to `turn` of the trigonometric polynomial that is 1 at one of the evenly
// spaced nodes and 0 at the rest. `node` and `end` are the unit vectors at those two angles.
static double node_weight(Vec2 node, Vec2 end, double turn) {
    Vec2 onward = {vec2_dot(node, end), vec2_cross(node, end)}, from_start = node, to_end = onward;
    double weight = turn;
    for (int k = 1; k <= HARMONICS; k++) {
        weight += 2 * (from_start.y + to_end.y) / k;
        from_start = turned_by(from_start, node);
        to_end = turned_by(to_end, onward);
    }
    return weight / RING_NODES;
}

void densities_along_ring(const Densities *densities, Vec2 uv, Vec2 velocity, double *values) {
    const Revolved *revolved = densities->revolved;
    Vec3 tangent, at = image_point(&revolved->profile, revolved_share(revolved, uv), &tangent);
    double turn = revolved_turn(revolved, uv);
    double rate = at.x * uv_at(velocity, direction_other(revolved->around)) /
                  interval_width(revolved_along(revolved));
    // With u along the meridian, both Green's theorem and du x dv change sign.
    values[AREA] = (revolved->around == DIRECTION_U ? turn : -turn) * rate * vec3_length(tangent);
    if (densities->count <= VOLUME) return;

    Affine frame = revolved->frame;
    frame.origin = vec3_sub(frame.origin, densities->origin);
    Vec2 node = {1, 0}, step = {cos(2 * PI / RING_NODES), sin(2 * PI / RING_NODES)},
         end = {cos(turn), sin(turn)};
    for (size_t k = VOLUME; k < QUANTITIES; k++)
        values[k] = 0;
    for (int i = 0; i < RING_NODES; i++, node = turned_by(node, step)) {
        Vec2 normal =
            vec2_scale((Vec2){tangent.y, -tangent.x}, rate * node_weight(node, end, turn));
        double moments[QUANTITIES];
        write_moments(affine_point(&frame, turned_toward(vec3_xy(at), node)),
                      affine_vector(&frame, turned_toward(normal, node)), moments);
        for (size_t k = VOLUME; k < QUANTITIES; k++)
            values[k] += moments[k];
    }
}
