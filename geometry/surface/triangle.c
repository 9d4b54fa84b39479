// Farin, "Triangular Bernstein-Bezier patches" (1986). A quadrilateral part is the composition of
// the patch with a bilinear map: DeRose, "Composing Bezier simplexes" (1988).
#include "geometry/surface/triangle.h"

#include "geometry/curve/knots.h"
#include "geometry/surface/jet.h"

// A stage of de Casteljau's algorithm, run on polynomials: a triangular net, each of whose entries
// is a square net of `order` by `order` controls.
typedef struct Stage {
    size_t degree, order;
    const Control *controls;
} Stage;

static const Control *stage_entry(const Stage *stage, size_t i, size_t j) {
    return stage->controls + triangle_index(stage->degree, i, j) * stage->order * stage->order;
}

// Control (a, b) of the sum of three entries, each times its barycentric coordinate.
static Control combine(const Control *const entries[3], size_t order, const Vec2 corners[4],
                       size_t a, size_t b) {
    Control terms[12];
    double shares[12];
    size_t count = 0;
    for (size_t corner = 0; corner < 4; corner++) {
        size_t step_a = corner / 2, step_b = corner % 2;
        size_t ways = (step_a ? a : order - a) * (step_b ? b : order - b);
        Vec2 uv = corners[corner];
        double barycentric[3] = {uv.x, uv.y, 1 - uv.x - uv.y};
        for (size_t k = 0; ways && k < 3; k++) {
            if (barycentric[k] <= 0) continue;
            terms[count] = entries[k][(a - step_a) * order + b - step_b];
            shares[count++] = barycentric[k] * (double)ways / (double)(order * order);
        }
    }
    return controls_blend(terms, 1, shares, count);
}

static bool next_stage(Context *ctx, const Stage *stage, const Vec2 corners[4], Stage *next) {
    size_t degree = stage->degree - 1, order = stage->order + 1;
    Control *controls = NEW(ctx, Control, triangle_control_count(degree) * order * order);
    if (!controls) return false;
    Control *control = controls;
    for (size_t i = 0; i <= degree; i++) {
        for (size_t j = 0; i + j <= degree; j++) {
            if (!context_poll(ctx)) return false;
            const Control *entries[3] = {stage_entry(stage, i + 1, j), stage_entry(stage, i, j + 1),
                                         stage_entry(stage, i, j)};
            for (size_t k = 0; k < order * order; k++)
                *control++ = combine(entries, stage->order, corners, k / order, k % order);
        }
    }
    *next = (Stage){degree, order, controls};
    return true;
}

bool triangle_part(Context *ctx, const Surface *triangle, const Vec2 corners[4], Surface *part) {
    size_t degree = triangle->u.degree;
    Stage stage = {degree, 1, triangle->triangle_net};
    Context held = context_scratch(ctx);
    bool ok = true;
    while (ok && stage.degree > 0) {
        Context fresh = context_scratch(ctx);
        ok = next_stage(&fresh, &stage, corners, &stage);
        context_release(&held);
        context_adopt(&held, &fresh);
    }
    *part = (Surface){triangle->u, triangle->v};
    if (ok) part->controls = NEW_COPY(ctx, Control, stage.controls, surface_control_count(part));
    context_release(&held);
    return part->controls != NULL;
}

bool surface_triangle(Context *ctx, const Control *net, size_t degree, Surface *surface) {
    static const Vec2 WHOLE[4] = {{0, 0}, {0, 1}, {1, 0}, {1, 0}};
    Basis basis;
    Surface square;
    if (!basis_from_knots(ctx, &(KnotSpec){.degree = degree, .point_count = degree + 1}, &basis))
        return false;
    *surface = (Surface){basis, basis, .triangular = true, .triangle_net = net};
    if (!triangle_part(ctx, surface, WHOLE, &square)) return false;
    surface->controls = square.controls;
    return true;
}

// The homogeneous values at `inner` of the nets, `drop` degrees lower, that start at each (a, b)
// with a + b <= drop.
static void sum_subnets(const Surface *triangle, Vec2 inner, size_t drop, Vec3 origin,
                        Vec4 values[3][3]) {
    size_t degree = triangle->u.degree, lower = degree - drop;
    double along_u[MAX_ORDER], along_v[MAX_ORDER];
    bernstein_basis(lower, inner.x, along_u);
    for (size_t i = 0; i <= lower; i++) {
        bernstein_basis(lower - i, inner.y, along_v);
        for (size_t a = 0; a <= drop; a++) {
            const Control *row = triangle->triangle_net + triangle_index(degree, i + a, 0);
            for (size_t b = 0; a + b <= drop; b++)
                for (size_t j = 0; i + j <= lower; j++)
                    values[a][b] = vec4_add_scaled(values[a][b], control_lift(row[j + b], origin),
                                                   along_u[i] * along_v[j]);
        }
    }
}

static Vec4 second_difference(Vec4 both, Vec4 first, Vec4 second, Vec4 neither) {
    return vec4_add_scaled(vec4_add_scaled(both, first, -1), vec4_add_scaled(second, neither, -1),
                           -1);
}

// The square's derivatives lose their digits toward its collapsed side, so use the net itself.
static SurfaceJet triangle_jet(const Surface *triangle, Vec2 uv, size_t order) {
    Vec2 inner = surface_inner_uv(triangle, uv);
    Vec3 point = surface_point(triangle, inner);
    double degree = (double)triangle->u.degree;
    Vec4 sums[3][3] = {0}, zero = {0};
    sum_subnets(triangle, inner, 0, point, sums);
    if (order >= 1) {
        Vec4 at[3][3] = {0};
        sum_subnets(triangle, inner, 1, point, at);
        sums[1][0] = vec4_add_scaled(zero, vec4_add_scaled(at[1][0], at[0][0], -1), degree);
        sums[0][1] = vec4_add_scaled(zero, vec4_add_scaled(at[0][1], at[0][0], -1), degree);
    }
    if (order >= 2 && degree >= 2) {
        Vec4 at[3][3] = {0};
        sum_subnets(triangle, inner, 2, point, at);
        for (size_t a = 0; a <= 2; a++) {
            Vec4 first = a > 0 ? at[1][0] : at[0][1], second = a > 1 ? at[1][0] : at[0][1];
            Vec4 difference = second_difference(at[a][2 - a], first, second, at[0][0]);
            sums[a][2 - a] = vec4_add_scaled(zero, difference, degree * (degree - 1));
        }
    }
    SurfaceJet jet = jet_from_sums(sums, point, order);
    jet.point = point;
    return jet;
}

SurfaceJet surface_outer_jet(const Surface *surface, Vec2 uv, size_t order) {
    return surface->triangular ? triangle_jet(surface, uv, order) : surface_jet(surface, uv, order);
}
