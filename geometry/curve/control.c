#include "geometry/curve/control.h"

Control controls_blend(const Control *controls, size_t stride, const double *shares, size_t count) {
    size_t largest = 0;
    for (size_t i = 1; i < count; i++)
        if (shares[i] * controls[i * stride].weight >
            shares[largest] * controls[largest * stride].weight)
            largest = i;

    Control anchor = controls[largest * stride];
    Vec4 sum = {0};
    bool same_weights = true;
    for (size_t i = 0; i < count; i++) {
        sum = vec4_add_scaled(sum, control_lift(controls[i * stride], anchor.point), shares[i]);
        same_weights = same_weights && controls[i * stride].weight == anchor.weight;
    }
    if (same_weights) sum.w = anchor.weight;
    return control_project(sum, anchor.point);
}

Box controls_box(const Control *controls, size_t count) {
    Box box = box_empty();
    for (size_t i = 0; i < count; i++)
        box = box_include(box, controls[i].point);
    return box;
}

bool controls_are_rational(const Control *controls, size_t count) {
    for (size_t i = 1; i < count; i++)
        if (controls[i].weight != controls[0].weight) return true;
    return false;
}

void controls_transform(Control *controls, size_t count, const Affine *map) {
    for (size_t i = 0; i < count; i++)
        controls[i].point = affine_point(map, controls[i].point);
}
