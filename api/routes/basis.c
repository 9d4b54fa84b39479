// /v1/basis/evaluate: the blending functions themselves.
#include "api/api.h"
#include "api/read/curve_through.h"
#include "api/routes/curves.h"
#include "geometry/curve/blending.h"
#include "geometry/curve/knots.h"

// What every type takes, as the route does.
#define SHARED_FIELDS "type t count derivatives " COMMON_OPTIONS

static bool read_bernstein(Node body, Blending *blending) {
    size_t degree = 0;
    return read_size(required(body, "degree"), 0, MAX_DEGREE, &degree) &&
           blending_on_unit_range(node_context(body), BLENDING_BERNSTEIN, degree, blending);
}

static bool read_bspline(Node body, Blending *blending) {
    Node field = required(body, "knots");
    NumberArray knots = {0};
    size_t degree = 0;
    if (!read_size(required(body, "degree"), 0, MAX_DEGREE, &degree) ||
        !read_numbers(field, 2 * degree + 2, SIZE_MAX, &knots))
        return false;
    KnotSpec spec = {KNOTS_LISTED, degree,      knots.count - degree - 1,
                     false,        knots.items, knots.count};
    blending->kind = BLENDING_BSPLINE;
    return basis_from_knots(node_context(body), &spec, &blending->basis) || BLAME(field);
}

static bool read_nodes(Node body, Blending *blending) {
    NumberArray nodes = {0};
    if (!read_rising(required(body, "parameters"), 2, MAX_ORDER, &nodes)) return false;
    *blending = (Blending){BLENDING_LAGRANGE, {nodes.count - 1, nodes.count, nodes.items}};
    return true;
}

static bool read_blending(Node body, Blending *blending) {
    static const struct Family {
        TypeName type;
        bool (*read)(Node body, Blending *blending); // NULL for the fixed cubics
    } FAMILIES[] = {
        [BLENDING_BERNSTEIN] = {{"bernstein bezier", "degree"}, read_bernstein},
        [BLENDING_BSPLINE] = {{"bspline", "degree knots"}, read_bspline},
        [BLENDING_LAGRANGE] = {{"lagrange", "parameters"}, read_nodes},
        [BLENDING_HERMITE] = {{"hermite", ""}},
        [BLENDING_CATMULL_ROM] = {{"catmull_rom", ""}},
    };
    const struct Family *family = FIND_TYPE(body, FAMILIES, SHARED_FIELDS);
    if (!family) return false;
    if (family->read) return family->read(body, blending);
    return blending_on_unit_range(node_context(body), (BlendingKind)(family - FAMILIES), 3,
                                  blending);
}

static void write_table(Writer *reply, const char *key, const double *values, size_t rows,
                        size_t columns) {
    write_rows(reply, key, (Table){values, rows, columns * sizeof *values, columns});
}

static bool write_matrix(const Request *request, const Blending *blending) {
    size_t count = blending->basis.count;
    double *matrix = NEW(request->ctx, double, count *count);
    if (!matrix || !blending_matrix(request->ctx, blending, matrix)) return false;
    write_table(request->reply, "matrix", matrix, count, count);
    return true;
}

bool handle_basis_evaluate(Request *request) {
    Node body = request->body;
    Blending blending;
    NumberArray t = {0};
    size_t orders = 0;
    if (!read_blending(body, &blending) || !check_exclusive(body, "t count") ||
        !read_size(optional(body, "derivatives"), 0, MAX_DERIVATIVE, &orders))
        return false;
    Interval domain = blending_domain(&blending);
    size_t width = blending.basis.count;
    if (!read_samples(request, domain, (orders + 1) * width, &t)) return false;
    size_t size = t.count * width;
    double *values = NEW(request->ctx, double, (orders + 1) * size);
    if (!values || !blending_sample(request->ctx, &blending, t.items, t.count, orders, values))
        return false;

    address_parameters(request, domain, t.items, t.count);
    write_numbers(request->reply, "t", t.items, t.count);
    write_table(request->reply, "values", values, t.count, width);
    if (orders > 0) begin_list(request->reply, "derivatives");
    for (size_t order = 1; order <= orders; order++)
        write_table(request->reply, NULL, values + order * size, t.count, width);
    if (orders > 0) end_container(request->reply);
    return blending.kind == BLENDING_BSPLINE || write_matrix(request, &blending);
}
