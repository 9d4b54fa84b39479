// Evaluates a smooth face on its Bezier patches, whose basis functions need no division.
#include "geometry/brep/evaluate.h"

// Writes the Bernstein polynomials at a parameter, and after them their derivatives.
static inline void patch_functions(size_t degree, Interval range, double value, double *functions) {
    double rate = (double)degree / interval_width(range),
           t = clamp(interval_share(range, value), 0, 1);
    double *slopes = functions + degree + 1;
    functions[0] = 1;
    for (size_t level = 1; level <= degree; level++) {
        double before = 0;
        for (size_t i = 0; i < level; i++) {
            double own = functions[i];
            functions[i] = t * before + (1 - t) * own;
            if (level == degree) slopes[i] = rate * (before - own);
            before = own;
        }
        functions[level] = t * before;
        slopes[degree] = rate * before;
    }
}

SurfaceJet smooth_face_jet(const SmoothFace *smooth, Vec2 uv, size_t order) {
    const Patch *patch =
        smooth_face_patch(smooth, smooth_face_patch_index(smooth, DIRECTION_U, uv.x),
                          smooth_face_patch_index(smooth, DIRECTION_V, uv.y));
    double along_u[2 * MAX_ORDER], along_v[2 * MAX_ORDER];
    patch_functions(patch->degree_u, patch->u, uv.x, along_u);
    patch_functions(patch->degree_v, patch->v, uv.y, along_v);
    size_t columns = patch->degree_v + 1;
    return net_jet(
        &(NetBlend){patch->controls, patch->degree_u + 1, columns, columns, along_u, along_v},
        order);
}
