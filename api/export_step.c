#include "api/export_step.h"

#include "api/formats/step/write.h"
#include "api/read/file.h"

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

bool export_step(Request *request, Node model, const SewOptions *options, double gap, Brep *brep) {
    StepProduct product = {brep, name_of(request->body, name_of(model, "part"))};
    const char *units = NULL;
    if (!read_units(optional(request->body, "units"), &product.unit, &units)) return false;
    if (!brep_shape_edges(request->ctx, options, brep)) return BLAME(model);
    product.uncertainty =
        greater(greater(gap, brep->max_gap), LEAST_UNCERTAINTY * options->tolerance);
    write_step(&request->reply->output, &product);
    return context_ok(request->ctx);
}
