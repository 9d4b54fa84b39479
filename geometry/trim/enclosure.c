// Everything here narrows the surface's patches to a box of parameters, in homogeneous form, and
// reads a bound off the control points that result.
#include "geometry/trim/enclosure.h"

// A hull overstates the bulge of a piece of degree p by p / (p - 1). Halving the piece first takes
// that away, and is worth its cost up to this degree.
#define MAX_HALVED_DEGREE 5

#define MAX_HALVINGS 48

static Vec4 mix(Vec4 a, Vec4 b, double t) {
    return vec4_add_scaled(a, vec4_add_scaled(b, a, -1), t);
}

// Narrows `lines` curves at once, as controls_narrow does one. Control i of line k is at
// i * stride + k * step.
typedef struct Lines {
    size_t degree, stride, count, step;
} Lines;

static void mix_lines(Vec4 *to, const Vec4 *a, const Vec4 *b, double t, Lines lines) {
    for (size_t k = 0; k < lines.count * lines.step; k += lines.step)
        to[k] = mix(a[k], b[k], t);
}

static void narrow_lines(Vec4 *net, Lines lines, Interval part) {
    size_t stride = lines.stride;
    for (size_t level = 1; part.high < 1 && level <= lines.degree; level++)
        for (Vec4 *at = net + lines.degree * stride; at >= net + level * stride; at -= stride)
            mix_lines(at, at - stride, at, part.high, lines);
    for (size_t level = lines.degree; part.low > 0 && level > 0; level--)
        for (Vec4 *at = net; at < net + level * stride; at += stride)
            mix_lines(at, at, at + stride, part.low / part.high, lines);
}

// Turns degree + 1 controls into the 2 degree + 1 of the two halves.
static void halve_lines(Vec4 *net, Lines lines) {
    size_t stride = lines.stride, degree = lines.degree;
    for (size_t level = 1; level <= degree; level++) {
        Vec4 *last = net + degree * stride;
        mix_lines(net + (2 * degree + 1 - level) * stride, last, last, 0, lines);
        for (Vec4 *at = last; at >= net + level * stride; at -= stride)
            mix_lines(at, at - stride, at, 0.5, lines);
    }
}

static size_t halved_order(size_t degree) {
    return degree > 1 && degree <= MAX_HALVED_DEGREE ? 2 * degree + 1 : degree + 1;
}

static Interval share_within(Interval whole, Interval part) {
    return (Interval){clamp(interval_share(whole, part.low), 0, 1),
                      clamp(interval_share(whole, part.high), 0, 1)};
}

// Leaves the net of part of a patch in the workspace, measured from the patch's first control, with
// rows that are far enough apart to be halved.
static Vec4 *narrow_patch(Workspace *workspace, const Patch *patch, Interval u, Interval v) {
    size_t rows = patch->degree_u + 1, columns = patch->degree_v + 1;
    size_t stride = halved_order(patch->degree_v);
    if (!ARRAY_RESERVE(workspace->ctx, &workspace->net, halved_order(patch->degree_u) * stride))
        return NULL;
    Vec4 *net = workspace->net.items;
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < columns; j++)
            net[i * stride + j] =
                control_lift(patch->controls[i * columns + j], patch->controls[0].point);
    narrow_lines(net, (Lines){patch->degree_u, stride, columns, 1}, u);
    narrow_lines(net, (Lines){patch->degree_v, 1, rows, stride}, v);
    return net;
}

// A grid of points whose hull holds the surface over a box, and whose outer rows and columns do
// the same for the box's sides.
typedef struct Cage {
    size_t rows, columns;
    Vec3 *points;
} Cage;

static bool cage_patch(Workspace *workspace, const Patch *patch, Box box, Vec3 *corner,
                       size_t cage_columns) {
    size_t rows = halved_order(patch->degree_u), columns = halved_order(patch->degree_v);
    Vec4 *net = narrow_patch(workspace, patch, share_within(patch->u, box_range(box, 0)),
                             share_within(patch->v, box_range(box, 1)));
    if (!net || !context_poll(workspace->ctx)) return false;
    if (rows > patch->degree_u + 1)
        halve_lines(net, (Lines){patch->degree_u, columns, patch->degree_v + 1, 1});
    if (columns > patch->degree_v + 1) halve_lines(net, (Lines){patch->degree_v, 1, rows, columns});
    for (size_t i = 0; i < rows; i++)
        for (size_t j = 0; j < columns; j++)
            corner[i * cage_columns + j] =
                control_project(net[i * columns + j], patch->controls[0].point).point;
    return true;
}

static bool build_cage(Workspace *workspace, const Sheet *sheet, Box box, Cage *cage) {
    PatchRange u = sheet_patch_range(sheet, 0, box_range(box, 0));
    PatchRange v = sheet_patch_range(sheet, 1, box_range(box, 1));
    size_t rows = halved_order(sheet->surface.u.degree) - 1;
    size_t columns = halved_order(sheet->surface.v.degree) - 1;
    *cage = (Cage){(u.end - u.first) * rows + 1, (v.end - v.first) * columns + 1};
    if (!ARRAY_RESERVE(workspace->ctx, &workspace->points, cage->rows * cage->columns))
        return false;
    cage->points = workspace->points.items;
    for (size_t i = u.first; i < u.end; i++) {
        for (size_t j = v.first; j < v.end; j++) {
            Vec3 *corner =
                cage->points + (i - u.first) * rows * cage->columns + (j - v.first) * columns;
            if (!cage_patch(workspace, &sheet->grid.patches[i * sheet->grid.count_v + j], box,
                            corner, cage->columns))
                return false;
        }
    }
    return true;
}

// The quadrilateral through a cage's corners, seen along its normal.
typedef struct Quad {
    Vec2 corners[4];
    Vec2 outward[4]; // unit normals of its sides; zero for one of no length
    double offsets[4];
} Quad;

static double beyond_side(const Quad *quad, int side, Vec3 point) {
    return vec2_dot(quad->outward[side], vec3_xy(point)) - quad->offsets[side];
}

static Vec3 flat(Vec2 point) {
    return (Vec3){point.x, point.y, 0};
}

// Moves the cage into coordinates in which z is the height above its quadrilateral.
static Quad level_cage(const Cage *cage, const size_t *corners) {
    Vec3 origin = cage->points[0], rising = vec3_sub(cage->points[corners[2]], origin);
    Vec3 falling = vec3_sub(cage->points[corners[3]], cage->points[corners[1]]);
    Vec3 x = vec3_unit(vec3_length(rising) > vec3_length(falling) ? rising : falling);
    if (vec3_length(x) == 0) x = (Vec3){1, 0, 0};
    Vec3 z = vec3_cross(rising, falling);
    z = vec3_unit(vec3_add_scaled(z, x, -vec3_dot(z, x)));
    if (vec3_length(z) == 0 || fabs(vec3_dot(z, x)) > ROUNDING) z = vec3_perpendicular(x);
    Vec3 y = vec3_cross(z, x);
    for (size_t i = 0; i < cage->rows * cage->columns; i++) {
        Vec3 offset = vec3_sub(cage->points[i], origin);
        cage->points[i] = (Vec3){vec3_dot(offset, x), vec3_dot(offset, y), vec3_dot(offset, z)};
    }

    Quad quad;
    double shortest = sqrt(ROUNDING) * greater(vec3_length(rising), vec3_length(falling));
    for (int side = 0; side < 4; side++) {
        Vec2 from = vec3_xy(cage->points[corners[side]]);
        Vec2 along = vec2_sub(vec3_xy(cage->points[corners[(side + 1) % 4]]), from);
        double length = vec2_length(along), scale = length > shortest ? 1 / length : 0;
        quad.corners[side] = from;
        quad.outward[side] = (Vec2){along.y * scale, -along.x * scale};
        quad.offsets[side] = vec2_dot(quad.outward[side], from);
    }
    return quad;
}

static double distance_to_side(const Quad *quad, int side, Vec3 point) {
    return segment_distance(flat(quad->corners[side]), flat(quad->corners[(side + 1) % 4]),
                            flat(vec3_xy(point)));
}

// How far a side's curve strays into the quadrilateral, or from its corner if it has no length.
static double side_dent(const Cage *cage, const Quad *quad, const size_t *corners, int side) {
    size_t from = size_min(corners[side], corners[(side + 1) % 4]);
    size_t to = size_max(corners[side], corners[(side + 1) % 4]);
    bool is_point = vec2_equal(quad->outward[side], (Vec2){0});
    double dent = 0;
    for (size_t i = from; i <= to; i += side % 2 ? 1 : cage->columns)
        dent = greater(dent, is_point ? distance_to_side(quad, side, cage->points[i])
                                      : -beyond_side(quad, side, cage->points[i]));
    return dent;
}

// Seen along the normal, the surface covers its quadrilateral up to the dents in the sides, and a
// triangle stays within it up to the bulges. So each point of the triangle has the surface above
// or below it, no further than the cage is thick, or else nearly so, by a dent plus a bulge.
static double cage_flatness(const Cage *cage) {
    size_t count = cage->rows * cage->columns;
    size_t corners[] = {0, count - cage->columns, count - 1, cage->columns - 1};
    Quad quad = level_cage(cage, corners);
    Box extent = box_empty();
    double bulges[4] = {0}, sideways = 0;
    for (size_t i = 0; i < count; i++)
        extent = box_include(extent, cage->points[i]);
    double noise = ROUNDING * box_diagonal(extent);
    bool is_thin = box_size(extent).y <= noise ||
                   vec2_cross(quad.corners[2], vec2_sub(quad.corners[3], quad.corners[1])) <=
                       noise * box_size(extent).x;

    for (size_t i = 0; i < count; i++) {
        int outside = -1;
        for (int side = 0; side < 4; side++) {
            double beyond = beyond_side(&quad, side, cage->points[i]);
            bulges[side] = greater(bulges[side], beyond);
            if (beyond > noise) outside = side;
        }
        if (outside < 0 && !is_thin) continue;
        double distance = distance_to_side(&quad, outside < 0 ? 0 : outside, cage->points[i]);
        for (int side = 0; side < 4 && distance > sideways; side++)
            distance = lesser(distance, distance_to_side(&quad, side, cage->points[i]));
        sideways = greater(sideways, distance);
    }
    for (int side = 0; side < 4; side++)
        sideways = greater(sideways, bulges[side] + side_dent(cage, &quad, corners, side));
    return sqrt(square(box_size(extent).z) + square(sideways));
}

double sheet_flatness(Workspace *workspace, const Sheet *sheet, Box box) {
    Cage cage;
    return build_cage(workspace, sheet, box, &cage) ? cage_flatness(&cage) : (double)INFINITY;
}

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
    Vec4 low_u = mix(a, b, 0.5), high_u = mix(c, d, 0.5);
    return (Fit){mix(low_u, high_u, 0.5), vec4_add_scaled(high_u, low_u, -1),
                 vec4_add_scaled(mix(b, d, 0.5), mix(a, c, 0.5), -1)};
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

// Bounds a gauge over the image of as much of a curve as lies in one patch. The fit maps the
// curve's controls to a hull of their own, and the net says how far the surface is from the fit.
static double bound_in_patch(Workspace *workspace, const Patch *patch, const Bezier *curve, Box box,
                             const Gauge *gauge) {
    Interval u = fitting_share(patch->u, box_range(box, 0));
    Interval v = fitting_share(patch->v, box_range(box, 1));
    const Vec4 *net = narrow_patch(workspace, patch, u, v);
    if (!net) return INFINITY;
    size_t p = patch->degree_u, q = patch->degree_v, stride = halved_order(q);
    Fit fit = fit_corners(net[0], net[q], net[p * stride], net[p * stride + q]);
    Vec3 origin = patch->controls[0].point, center = control_project(fit.center, (Vec3){0}).point;

    double of_net = -INFINITY, misfit = 0, weight_misfit = 0;
    for (size_t i = 0; i <= p; i++) {
        for (size_t j = 0; j <= q; j++) {
            Vec4 control = net[i * stride + j];
            Vec4 off = vec4_add_scaled(
                control, fit_at(&fit, (double)i / (double)p - 0.5, (double)j / (double)q - 0.5),
                -1);
            Vec3 shift = vec3_add_scaled(off.xyz, center, -off.w);
            misfit = greater(misfit, vec3_dot(shift, shift));
            weight_misfit = greater(weight_misfit, fabs(off.w));
            of_net = greater(of_net, gauge->measure(gauge, control_project(control, origin).point));
        }
    }
    double of_curve = -INFINITY;
    for (size_t k = 0; k <= curve->degree && of_curve < of_net; k++) {
        Vec3 uv = curve->controls[k].point;
        Vec4 image =
            fit_at(&fit, centered_share(patch->u, u, uv.x), centered_share(patch->v, v, uv.y));
        if (image.w <= 2 * weight_misfit) return of_net;
        Vec3 offset = control_project(image, (Vec3){0}).point;
        double radius = (sqrt(misfit) + weight_misfit * vec3_distance(offset, center)) /
                        (image.w - weight_misfit);
        of_curve = greater(of_curve, gauge->measure(gauge, vec3_add(origin, offset)) + radius);
    }
    return lesser(of_net, of_curve);
}

static double bound_image(Workspace *workspace, const Sheet *sheet, const Bezier *curve,
                          const Gauge *gauge, double enough) {
    Box box = bezier_box(curve);
    PatchRange u = sheet_patch_range(sheet, 0, box_range(box, 0));
    PatchRange v = sheet_patch_range(sheet, 1, box_range(box, 1));
    double bound = -INFINITY;
    for (size_t i = u.first; i < u.end; i++) {
        for (size_t j = v.first; j < v.end; j++) {
            const Patch *patch = &sheet->grid.patches[i * sheet->grid.count_v + j];
            bound = greater(bound, bound_in_patch(workspace, patch, curve, box, gauge));
            if (bound > enough) return INFINITY;
        }
    }
    return bound;
}

static bool search_halves(Workspace *workspace, const Sheet *sheet, const Bezier *curve,
                          int halvings, Peak *peak) {
    Bezier halves[2];
    bezier_split(curve, 0.5, &halves[0], &halves[1]);
    Vec3 middle = surface_point(&sheet->surface, vec3_xy(bezier_end(&halves[0])));
    peak->reached = greater(peak->reached, peak->gauge.measure(&peak->gauge, middle));
    for (int i = 0; i < 2; i++) {
        if (peak->reached > peak->too_much) {
            peak->bound = INFINITY;
            return true;
        }
        double enough = halvings == MAX_HALVINGS
                            ? (double)INFINITY
                            : greater(peak->enough, peak->reached + peak->slack);
        double bound = bound_image(workspace, sheet, &halves[i], &peak->gauge, enough);
        if (!context_ok(workspace->ctx) || !context_poll(workspace->ctx)) return false;
        if (bound <= enough)
            peak->bound = greater(peak->bound, bound);
        else if (!search_halves(workspace, sheet, &halves[i], halvings + 1, peak))
            return false;
    }
    return true;
}

bool sheet_search_path(Workspace *workspace, const Sheet *sheet, const Path *path, Interval range,
                       Peak *peak) {
    for (size_t i = path_piece_at(path, range.low); (double)i < range.high; i++) {
        Bezier piece;
        path_piece(path, i, range, &piece);
        if (!search_halves(workspace, sheet, &piece, 0, peak)) return false;
        if (peak->reached > peak->too_much) break;
    }
    return true;
}
