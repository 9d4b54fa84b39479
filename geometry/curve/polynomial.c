// Both kinds are built by multiplying linear factors in the Bernstein basis. Lagrange curves start
// from the barycentric form of Berrut and Trefethen, "Barycentric Lagrange interpolation" (2004):
// between two neighbouring nodes no factor changes sign, so no product cancels.
#include "geometry/curve/polynomial.h"

// Up to this degree, one piece over all the nodes loses under three digits.
#define MAX_SINGLE_PIECE_DEGREE 7

// Multiplies a polynomial of degree `degree` - 1 by the line from `line.low` to `line.high`.
static void multiply_by_line(Vec3 *coefficients, size_t degree, Interval line) {
    coefficients[degree] = (Vec3){0};
    for (size_t i = degree + 1; i-- > 0;) {
        double share = (double)i / (double)degree;
        Vec3 product = vec3_scale(coefficients[i], (1 - share) * line.low);
        if (i > 0) product = vec3_add_scaled(product, coefficients[i - 1], share * line.high);
        coefficients[i] = product;
    }
}

bool curve_polynomial(Context *ctx, const PointList *coefficients, Interval domain, Curve *curve) {
    size_t last = coefficients->count - 1, degree = size_max(last, 1);
    Vec3 sum[MAX_ORDER] = {coefficients->points[last]};
    for (size_t level = 1; level <= last; level++) {
        multiply_by_line(sum, level, domain);
        for (size_t i = 0; i <= level; i++)
            sum[i] = vec3_add(sum[i], coefficients->points[last - level]);
    }
    curve->dimension = coefficients->dimension;
    if (!curve_of_pieces(ctx, degree, (double[]){domain.low, domain.high}, 1, curve)) return false;
    for (size_t i = 0; i <= degree; i++)
        curve->controls[i].point = sum[size_min(i, last)];
    return curve_check_magnitude(ctx, curve);
}

typedef struct Barycentric {
    const PointList *points;
    const double *nodes;
    double unit; // of distance between nodes; it keeps long products near 1
    double weights[MAX_ORDER];
} Barycentric;

static void weigh_nodes(Barycentric *form) {
    size_t count = form->points->count;
    form->unit = (form->nodes[count - 1] - form->nodes[0]) / 4;
    for (size_t i = 0; i < count; i++) {
        double product = 1;
        for (size_t j = 0; j < count; j++)
            if (j != i) product *= (form->nodes[i] - form->nodes[j]) / form->unit;
        form->weights[i] = 1 / product;
    }
}

// The piece from one node to another. After each node, `sums` holds the terms of the nodes so far,
// and the x of `product` all their factors.
static void lagrange_piece(const Barycentric *form, size_t from, size_t to, Control *controls) {
    const Vec3 *points = form->points->points;
    size_t degree = form->points->count - 1;
    Vec3 sums[MAX_ORDER] = {0}, product[MAX_ORDER + 1] = {{1}};
    for (size_t node = 0; node <= degree; node++) {
        Vec3 term = vec3_scale(vec3_sub(points[node], points[from]), form->weights[node]);
        Interval factor = {(form->nodes[from] - form->nodes[node]) / form->unit,
                           (form->nodes[to] - form->nodes[node]) / form->unit};
        if (node > 0) multiply_by_line(sums, node, factor);
        for (size_t i = 0; i <= node; i++)
            sums[i] = vec3_add_scaled(sums[i], term, product[i].x);
        multiply_by_line(product, node + 1, factor);
    }
    for (size_t i = 0; i < degree; i++)
        controls[i].point = vec3_add(points[from], sums[i]);
    controls[degree].point = points[to];
}

bool curve_lagrange(Context *ctx, const PointList *points, const double *parameters, Curve *curve) {
    size_t degree = points->count - 1;
    bool single = degree <= MAX_SINGLE_PIECE_DEGREE;
    size_t pieces = single ? 1 : degree;
    double ends[] = {parameters[0], parameters[degree]};
    curve->dimension = points->dimension;
    if (!curve_of_pieces(ctx, degree, single ? ends : parameters, pieces, curve)) return false;

    Barycentric form = {points, parameters};
    weigh_nodes(&form);
    for (size_t i = 0; i < pieces; i++) {
        if (!context_poll(ctx)) return false;
        lagrange_piece(&form, i, single ? degree : i + 1, curve->controls + i * degree);
    }
    return curve_check_magnitude(ctx, curve);
}

// As a sine, the nodes are symmetric to the last bit.
void chebyshev_nodes(size_t count, double *nodes) {
    double steps = (double)(count - 1);
    for (size_t i = 0; i < count; i++)
        nodes[i] = sin(PI * (2 * (double)i - steps) / (2 * steps));
}

void bezier_power_coefficients(const Bezier *bezier, Vec3 *coefficients) {
    size_t degree = bezier->degree;
    double binomials[MAX_ORDER];
    binomial_row(degree, binomials);
    for (size_t i = 0; i <= degree; i++)
        coefficients[i] = bezier->controls[i].point;
    for (size_t level = 1; level <= degree; level++) {
        for (size_t i = degree; i >= level; i--)
            coefficients[i] = vec3_sub(coefficients[i], coefficients[i - 1]);
    }
    for (size_t i = 0; i <= degree; i++)
        coefficients[i] = vec3_scale(coefficients[i], binomials[i]);
}
