#include "api/export_step.h"

#include "api/formats/step/write.h"
#include "api/read/file.h"
#include "geometry/brep/sew/halve.h"

// The least uncertainty that is stated, as a share of the tolerance. Readers take it as their own
// precision, and one near rounding would leave them none to spare.
#define LEAST_UNCERTAINTY (1.0 / 64)

// A `name` may be any value, and only text is one here.
static const char *name_of(Node object, const char *otherwise) {
    const char *name = json_string_value(json_object_get(object.json, "name"));
    return name ? name : otherwise;
}

bool check_step_options(const Request *request) {
    double unit = 0;
    const char *name = NULL;
    return read_units(optional(request->body, "units"), &unit, &name);
}

static bool refuse_gap(Context *ctx, const Brep *brep, double allowed) {
    const BrepEdge *worst = brep->edges;
    for (const BrepEdge *edge = worst; edge < brep->edges + brep->stitching.edge_count; edge++)
        if (edge->shape.error > worst->shape.error) worst = edge;
    Vec3 from = brep->vertices.items[worst->ends[0]], to = brep->vertices.items[worst->ends[1]];
    return FAIL(ctx, STATUS_NOT_CONVERGED,
                "once sewn, the exact faces leave a gap of %.3g along the edge from "
                "(%.6g, %.6g, %.6g) to (%.6g, %.6g, %.6g), and the tolerance is %.3g",
                brep->max_gap, from.x, from.y, from.z, to.x, to.y, to.z, allowed);
}

static bool sew_faces(Context *ctx, const StepExport *export, Brep *brep) {
    SmoothFaceList halves;
    if (!smooth_faces_halve(ctx, &export->smooth_faces, &halves) ||
        !brep_sew(ctx, &halves, &export->options, brep) ||
        !brep_shape_edges(ctx, &export->options, brep))
        return false;
    if (isinf(export->allowed_gap) || halves.count == 0) return true;
    if (!brep_is_closed(brep))
        return FAIL(ctx, STATUS_NOT_CONVERGED, "the exact faces do not close within %.3g",
                    export->allowed_gap);
    return brep->max_gap <= export->allowed_gap || refuse_gap(ctx, brep, export->allowed_gap);
}

bool export_step(Request *request, const StepExport *export) {
    Brep brep;
    StepProduct product = {&brep, name_of(request->body, name_of(export->model, "part"))};
    const char *units = NULL;
    if (!read_units(optional(request->body, "units"), &product.unit, &units)) return false;
    if (!sew_faces(request->ctx, export, &brep)) {
        if (!json_is_array(export->model.json)) failure_forget_place(request->ctx->failure);
        return BLAME(export->model);
    }
    product.uncertainty = greater(greater(export->known_gap, brep.max_gap),
                                  LEAST_UNCERTAINTY * export->options.tolerance);
    write_step(&request->reply->output, &product);
    return context_ok(request->ctx);
}
