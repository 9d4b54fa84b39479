// Bounds a curve on a surface without composing the two: on a small box the surface is nearly a
// projective map, which takes the curve's control polygon to a hull of its image.
#include "geometry/brep/net.h"

#define MAX_HALVINGS 48 // down to rounding

static double distance_from_segment(const Gauge *gauge, Vec3 point) {
    return segment_distance(gauge->a, gauge->b, point);
}

Gauge gauge_segment(Vec3 from, Vec3 to) {
    return (Gauge){distance_from_segment, from, to};
}

static double height_along(const Gauge *gauge, Vec3 point) {
    return vec3_dot(gauge->a, point);
}

Gauge gauge_height(Vec3 direction) {
    return (Gauge){height_along, direction};
}

// The projective map that fits a narrowed net's corners: center + s along_u + t along_v, with s and
// t from -1/2 to 1/2.
typedef struct Fit {
    Vec4 center, along_u, along_v;
} Fit;

static Vec4 fit_at(const Fit *fit, double s, double t) {
    return vec4_add_scaled(vec4_add_scaled(fit->center, fit->along_u, s), fit->along_v, t);
}

static Fit fit_corners(Vec4 a, Vec4 b, Vec4 c, Vec4 d) {
    Vec4 low_u = vec4_mix(a, b, 0.5), high_u = vec4_mix(c, d, 0.5);
    return (Fit){vec4_mix(low_u, high_u, 0.5), vec4_add_scaled(high_u, low_u, -1),
                 vec4_add_scaled(vec4_mix(b, d, 0.5), vec4_mix(a, c, 0.5), -1)};
}

// The share of a patch to fit over. It is as wide as the curve's own range if it can be, so that
// the fit need not be carried far.
static Interval fitting_share(Interval patch, Interval range) {
    double width = lesser(interval_width(range) / interval_width(patch), 1);
    double low = clamp(interval_share(patch, range.low), 0, 1 - width);
    return (Interval){low, lesser(low + width, 1)};
}

static double centered_share(Interval patch, Interval share, double value) {
    if (interval_width(share) <= 0) return 0;
    return interval_share(share, interval_share(patch, value)) - 0.5;
}

static double bound_net(const Vec4 *net, const Patch *patch, const Gauge *gauge) {
    size_t stride = halved_order(patch->degree_v);
    double bound = -INFINITY;
    for (size_t i = 0; i <= patch->degree_u; i++)
        for (size_t j = 0; j <= patch->degree_v; j++)
            bound = greater(
                bound,
                gauge->measure(
                    gauge, control_project(net[i * stride + j], patch->controls[0].point).point));
    return bound;
}

// Bounds a gauge over the image of as much of a curve as lies in one patch. The fit maps the
// curve's controls to a hull of their own, and the net says how far the surface is from the fit.
// The net's own hull is tried if that is not `enough`.
static double bound_in_patch(Workspace *workspace, const Patch *patch, const Bezier *curve, Box box,
                             const Gauge *gauge, double enough) {
    Interval u = fitting_share(patch->u, uv_range(box, DIRECTION_U));
    Interval v = fitting_share(patch->v, uv_range(box, DIRECTION_V));
    const Vec4 *net = net_narrow(workspace, patch, u, v);
    if (!net) return INFINITY;
    size_t p = patch->degree_u, q = patch->degree_v, stride = halved_order(q);
    Fit fit = fit_corners(net[0], net[q], net[p * stride], net[p * stride + q]);
    Vec3 origin = patch->controls[0].point, center = control_project(fit.center, (Vec3){0}).point;

    double misfit = 0, weight_misfit = 0;
    for (size_t i = 0; i <= p; i++) {
        for (size_t j = 0; j <= q; j++) {
            Vec4 control = net[i * stride + j];
            Vec4 off = vec4_add_scaled(
                control, fit_at(&fit, (double)i / (double)p - 0.5, (double)j / (double)q - 0.5),
                -1);
            Vec3 shift = vec3_add_scaled(off.xyz, center, -off.w);
            misfit = greater(misfit, vec3_dot(shift, shift));
            weight_misfit = greater(weight_misfit, fabs(off.w));
        }
    }
    double of_curve = -INFINITY;
    for (size_t k = 0; k <= curve->degree && of_curve <= enough; k++) {
        Vec3 uv = curve->controls[k].point;
        Vec4 image =
            fit_at(&fit, centered_share(patch->u, u, uv.x), centered_share(patch->v, v, uv.y));
        if (image.w <= 2 * weight_misfit) return bound_net(net, patch, gauge);
        Vec3 offset = control_project(image, (Vec3){0}).point;
        double radius = (sqrt(misfit) + weight_misfit * vec3_distance(offset, center)) /
                        (image.w - weight_misfit);
        of_curve = greater(of_curve, gauge->measure(gauge, vec3_add(origin, offset)) + radius);
    }
    return of_curve <= enough ? of_curve : bound_net(net, patch, gauge);
}

static double bound_image(Workspace *workspace, const SmoothFace *smooth, const Bezier *curve,
                          const Gauge *gauge, double enough) {
    Box box = bezier_box(curve);
    PatchRange u = smooth_face_patch_range(smooth, DIRECTION_U, uv_range(box, DIRECTION_U));
    PatchRange v = smooth_face_patch_range(smooth, DIRECTION_V, uv_range(box, DIRECTION_V));
    double bound = -INFINITY;
    for (size_t i = u.first; i < u.end; i++) {
        for (size_t j = v.first; j < v.end; j++) {
            const Patch *patch = &smooth->grid.patches[i * smooth->grid.count_v + j];
            bound = greater(bound, bound_in_patch(workspace, patch, curve, box, gauge, enough));
            if (bound > enough) return INFINITY;
        }
    }
    return bound;
}

static bool search_halves(Workspace *workspace, const SmoothFace *smooth, const Bezier *curve,
                          int halvings, Peak *peak) {
    Bezier halves[2];
    bezier_split(curve, 0.5, &halves[0], &halves[1]);
    Vec3 middle = smooth_face_point(smooth, vec3_xy(bezier_end(&halves[0])));
    peak->reached = greater(peak->reached, peak->gauge.measure(&peak->gauge, middle));
    for (int i = 0; i < 2; i++) {
        if (peak->reached > peak->too_much) {
            peak->bound = INFINITY;
            return true;
        }
        double enough = halvings == MAX_HALVINGS
                            ? (double)INFINITY
                            : greater(peak->enough, peak->reached + peak->slack);
        double bound = bound_image(workspace, smooth, &halves[i], &peak->gauge, enough);
        if (!context_ok(workspace->ctx) || !context_poll(workspace->ctx)) return false;
        if (bound <= enough)
            peak->bound = greater(peak->bound, bound);
        else if (!search_halves(workspace, smooth, &halves[i], halvings + 1, peak))
            return false;
    }
    return true;
}

bool smooth_face_search_path(Workspace *workspace, const SmoothFace *smooth, const Path *path,
                             Interval range, Peak *peak) {
    for (size_t i = path_piece_at(path, range.low); (double)i < range.high; i++) {
        Bezier piece;
        path_piece(path, i, range, &piece);
        if (!search_halves(workspace, smooth, &piece, 0, peak)) return false;
        if (peak->reached > peak->too_much) break;
    }
    return true;
}
