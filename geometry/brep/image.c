// An affine map takes a path's controls to its image's. An isocurve's controls come from one
// de Casteljau evaluation across each patch that it passes.
#include "geometry/brep/image.h"

#include "geometry/base/search.h"
#include "geometry/curve/horner.h"

#define MAX_HALVINGS 48 // down to rounding

static bool allocate_image(Context *ctx, size_t degree, size_t piece_count, Image *image) {
    *image = (Image){degree, piece_count, NEW(ctx, Control, degree * piece_count + 1),
                     NEW(ctx, double, piece_count + 1)};
    return image->controls && image->breaks;
}

static bool image_on_parallelogram(Context *ctx, const SmoothFace *smooth, const Path *path,
                                   Image *image) {
    if (!allocate_image(ctx, path->degree, path->piece_count, image)) return false;
    for (size_t i = 0; i < path_control_count(path); i++) {
        Control control = path->controls[i];
        image->controls[i] =
            (Control){parallelogram_point(smooth, vec3_xy(control.point)), control.weight};
    }
    for (size_t i = 0; i <= path->piece_count; i++)
        image->breaks[i] = (double)i;
    return true;
}

static void patch_isocurve(const Patch *patch, Direction fixed, double value, Bezier *curve) {
    size_t columns = patch->degree_v + 1, across = fixed ? patch->degree_v : patch->degree_u;
    size_t stride = fixed ? 1 : columns, step = fixed ? columns : 1;
    double share = clamp(interval_share(patch_range(patch, fixed), value), 0, 1), shares[MAX_ORDER];
    bool is_side = share == 0 || share == 1;
    if (!is_side) bernstein_basis(across, share, shares);
    curve->degree = fixed ? patch->degree_u : patch->degree_v;
    for (size_t i = 0; i <= curve->degree; i++) {
        const Control *line = patch->controls + i * step;
        curve->controls[i] = is_side ? line[share == 0 ? 0 : across * stride]
                                     : controls_blend(line, stride, shares, across + 1);
    }
}

// Its weights are scaled to suit the control that it shares with the piece before.
static void set_piece(const Image *image, size_t index, const Bezier *piece) {
    Control *controls = image->controls + index * image->degree;
    if (index == 0) controls[0] = piece->controls[0];
    double scale = controls[0].weight / piece->controls[0].weight;
    for (size_t i = 1; i <= image->degree; i++)
        controls[i] = (Control){piece->controls[i].point, scale * piece->controls[i].weight};
}

bool image_of_isocurve(Context *ctx, const SmoothFace *smooth, Direction fixed, double value,
                       const double ends[2], Image *image) {
    Direction along = direction_other(fixed);
    Interval range = interval_between(ends[0], ends[1]);
    PatchRange patches = smooth_face_patch_range(smooth, along, range);
    size_t line = smooth_face_patch_index(smooth, fixed, value);
    bool falls = ends[1] < ends[0];
    if (!allocate_image(ctx, surface_basis(&smooth->surface, along)->degree,
                        patches.end - patches.first, image))
        return false;
    for (size_t i = 0; i < image->piece_count; i++) {
        size_t k = falls ? patches.end - 1 - i : patches.first + i;
        const Patch *patch =
            fixed ? smooth_face_patch(smooth, k, line) : smooth_face_patch(smooth, line, k);
        Interval span = patch_range(patch, along);
        Interval part = {interval_clamp(span, range.low), interval_clamp(span, range.high)};
        Bezier piece;
        patch_isocurve(patch, fixed, value, &piece);
        controls_narrow(piece.controls, piece.degree, 1, interval_shares(span, part));
        if (falls) bezier_reverse(&piece);
        set_piece(image, i, &piece);
        image->breaks[i] = ((falls ? part.high : part.low) - ends[0]) / (ends[1] - ends[0]);
        if (!context_poll(ctx)) return false;
    }
    image->breaks[0] = 0;
    image->breaks[image->piece_count] = 1;
    return true;
}

bool image_of_path(Context *ctx, const SmoothFace *smooth, const Path *path, Image *image) {
    *image = (Image){0};
    if (smooth->is_parallelogram) return image_on_parallelogram(ctx, smooth, path, image);
    if (path_control_count(path) > 2 || controls_are_rational(path->controls, 2) ||
        !smooth->is_unbroken)
        return true;
    Vec2 start = surface_clamp(&smooth->surface, path_start(path));
    Vec2 end = surface_clamp(&smooth->surface, path_end(path));
    for (Direction fixed = DIRECTION_U; fixed <= DIRECTION_V; fixed++) {
        double value = uv_at(start, fixed);
        double ends[] = {uv_at(start, direction_other(fixed)), uv_at(end, direction_other(fixed))};
        double precision =
            precision_at(interval_width(basis_domain(surface_basis(&smooth->surface, fixed))));
        if (fabs(uv_at(end, fixed) - value) <= precision && ends[0] != ends[1])
            return image_of_isocurve(ctx, smooth, fixed, value, ends, image);
    }
    return true;
}

bool image_as_curve(Context *ctx, const Image *image, Curve *curve) {
    *curve = (Curve){3, .controls = image->controls};
    return basis_of_pieces(ctx, image->degree, NULL, image->piece_count, &curve->basis);
}

static Interval piece_range(const Image *image, size_t piece) {
    return (Interval){image->breaks[piece], image->breaks[piece + 1]};
}

void image_piece(const Image *image, size_t index, Bezier *piece) {
    piece->degree = image->degree;
    piece->range = piece_range(image, index);
    for (size_t i = 0; i <= image->degree; i++)
        piece->controls[i] = image_piece_controls(image, index)[i];
}

Vec3 image_point(const Image *image, double t, Vec3 *velocity) {
    size_t piece = last_at_most(image->breaks, image->piece_count, t);
    Interval range = piece_range(image, piece);
    double width = greater(interval_width(range), DBL_EPSILON),
           share = clamp((t - range.low) / width, 0, 1);
    Vec3 point = horner_point(image_piece_controls(image, piece), image->degree, share, velocity);
    if (velocity) *velocity = vec3_scale(*velocity, 1 / width);
    return point;
}

static bool search_piece(Context *ctx, const Bezier *piece, int halvings, Peak *peak) {
    Bezier halves[2];
    bezier_split(piece, 0.5, &halves[0], &halves[1]);
    peak->reached = greater(peak->reached,
                            segment_distance(peak->gauge.a, peak->gauge.b, bezier_end(&halves[0])));
    for (int i = 0; i < 2 && peak->reached <= peak->too_much; i++) {
        double bound = bezier_deviation(&halves[i], peak->gauge.a, peak->gauge.b);
        if (bound <= greater(peak->enough, peak->reached + peak->slack) || halvings == MAX_HALVINGS)
            peak->bound = greater(peak->bound, bound);
        else if (!search_piece(ctx, &halves[i], halvings + 1, peak))
            return false;
    }
    return context_poll(ctx);
}

bool image_search_chord(Context *ctx, const Image *image, Interval range, Peak *peak) {
    for (size_t i = last_at_most(image->breaks, image->piece_count, range.low);
         i < image->piece_count && image->breaks[i] < range.high && peak->reached <= peak->too_much;
         i++) {
        Interval span = piece_range(image, i);
        Interval part = {greater(span.low, range.low), lesser(span.high, range.high)};
        if (interval_width(part) <= 0) continue;
        Bezier piece;
        image_piece(image, i, &piece);
        controls_narrow(piece.controls, piece.degree, 1, interval_shares(span, part));
        peak->reached = greater(peak->reached,
                                segment_distance(peak->gauge.a, peak->gauge.b, bezier_end(&piece)));
        if (!search_piece(ctx, &piece, 0, peak)) return false;
    }
    if (peak->reached > peak->too_much) peak->bound = INFINITY;
    return true;
}
