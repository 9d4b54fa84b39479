// A plane across the axis cuts circles. Any other meets the circle through a point (r, h) of the
// profile at some x(h) toward the plane's slope, and y = +-sqrt(r^2 - x^2) beside it. So each half
// of the section is an image of the profile, with the parts where r < |x| pressed onto y = 0. The
// image of a piece is taken as a line or a conic if it is one, and is otherwise fitted.
#include "geometry/region/fit.h"
#include "geometry/region/pen.h"
#include "geometry/solid/section/half_plane.h"
#include "geometry/solid/section/leaf.h"

// Where the image has no speed, its tangent is taken this share of the piece further in.
#define INSET 1e-3

// A direction that is shorter than this share of its factors is lost in rounding.
#define LEAST_SPEED 1e-6

#define MAX_HALVINGS 30 // by when a part's image is far below any tolerance

typedef struct Image {
    const LeafCut *cut;
    Pen pen;
    Vec2 toward;       // the plane's slope, of unit length
    double base, rate; // x = base + rate h
    double side;       // the sign of y
    double precision;  // in the leaf's frame
    Bezier piece;      // of the profile
    double error_bound;
} Image;

static double clearance(const Image *image, Vec3 point) {
    return point.x - fabs(image->base + image->rate * point.y);
}

static Vec3 in_frame(const Image *image, double x, double y, double h) {
    Vec2 at = vec2_add(vec2_scale(image->toward, x),
                       vec2_scale(vec2_right(image->toward), image->side * y));
    return (Vec3){at.x, at.y, h};
}

// The piece's parameter slows to a stop at its ends, where y may grow as a square root. The tangent
// is zero if it cannot be told.
static Vec2 image_at(const Image *image, double share, Vec2 *tangent) {
    const Affine *map = &image->cut->frame.to_world;
    Jet jet = bezier_jet(&image->piece, square(share) * (3 - 2 * share));
    double r = jet.point.x, x = image->base + image->rate * jet.point.y;
    bool is_pressed = (share == 0 || share == 1) && clearance(image, jet.point) <= image->precision;
    if (is_pressed) x = copysign(r, x);
    double y = sqrt(greater((r - x) * (r + x), 0)), dx = image->rate * jet.velocity.y;
    Vec3 along = in_frame(image, y * dx, r * jet.velocity.x - x * dx, y * jet.velocity.y);
    double speed = vec3_length(bezier_chord(&image->piece));
    if (r <= image->precision) { // on the axis, where r and x both start from 0
        double dy = copysign(sqrt(greater(square(jet.velocity.x) - square(dx), 0)), jet.velocity.x);
        along = in_frame(image, dx, dy, jet.velocity.y);
    }
    bool is_known = vec3_length(along) > LEAST_SPEED * speed * (r <= image->precision ? 1 : r);
    *tangent = is_known ? vec2_direction(vec3_xy(affine_vector(map, along))) : (Vec2){0};
    return vec3_xy(affine_point(map, in_frame(image, x, y, jet.point.y)));
}

static bool is_straight(const Samples *samples, double precision) {
    Vec3 from = vec3_from_xy(samples->points[0]),
         to = vec3_from_xy(samples->points[samples->count - 1]);
    for (size_t i = 1; i + 1 < samples->count; i++)
        if (segment_distance(from, to, vec3_from_xy(samples->points[i])) > precision) return false;
    return true;
}

// A part is fitted once it turns by no more than a right angle.
static bool draw_part(Image *image, Interval shares, int halvings) {
    Vec2 points[FIT_SAMPLES], tangent;
    Samples samples = {points, FIT_SAMPLES};
    for (int i = 0; i < FIT_SAMPLES; i++)
        points[i] = image_at(image, interval_at(shares, i / (FIT_SAMPLES - 1.0)), &tangent);
    for (int end = 0; end < 2; end++) {
        image_at(image, interval_at(shares, end), &samples.tangents[end]);
        if (vec2_length(samples.tangents[end]) == 0)
            image_at(image, interval_at(shares, end ? 1 - INSET : INSET), &samples.tangents[end]);
    }
    Control controls[4];
    double precision = image->cut->precision;
    if (is_straight(&samples, precision) || halvings == MAX_HALVINGS)
        return pen_line(&image->pen, points[FIT_SAMPLES - 1]);
    bool is_gentle = vec2_dot(samples.tangents[0], samples.tangents[1]) > -LEAST_SPEED;
    if (is_gentle && fit_conic(&samples, controls) <= precision)
        return pen_piece(&image->pen, controls, 2);
    double error = is_gentle ? fit_cubic(&samples, controls) : (double)INFINITY;
    if (error <= image->cut->tolerance) {
        image->error_bound = greater(image->error_bound, error);
        return pen_piece(&image->pen, controls, 3);
    }
    double middle = interval_at(shares, 0.5);
    return context_poll(image->pen.ctx) &&
           draw_part(image, (Interval){shares.low, middle}, halvings + 1) &&
           draw_part(image, (Interval){middle, shares.high}, halvings + 1);
}

// `*has_begun` tells whether the pen is in a loop.
static bool draw_piece(Image *image, const Path *path, bool *has_begun) {
    Bezier whole;
    double cuts[2 * MAX_ORDER] = {0, 1}, heights[MAX_ORDER];
    size_t count = 2;
    path_piece(path, 0, path_range(path), &whole);
    for (int sign = -1; sign <= 1; sign += 2) {
        bezier_height(&whole, (Vec3){sign * image->base, 0, 0}, (Vec3){1, -sign * image->rate, 0},
                      heights);
        count += bernstein_roots(heights, whole.degree, cuts + count);
    }
    sort_numbers(cuts, count);
    for (size_t i = 0; i + 1 < count; i++) {
        if (cuts[i] == cuts[i + 1]) continue;
        bezier_narrow(&whole, (Interval){cuts[i], cuts[i + 1]}, &image->piece);
        if (clearance(image, bezier_point(&image->piece, 0.5)) <= image->precision) continue;
        Vec2 tangent, start = image_at(image, 0, &tangent);
        if (!*has_begun) pen_move(&image->pen, start);
        *has_begun = true;
        if (!pen_line(&image->pen, start) || !draw_part(image, (Interval){0, 1}, 0)) return false;
    }
    return context_poll(image->pen.ctx);
}

static bool cut_slantwise(const LeafCut *cut, const Outline *profile, Plane plane, double precision,
                          Outline *outline) {
    double slope = vec2_length(vec3_xy(plane.normal));
    Image image = {
        cut,
        pen_create(cut->ctx, &outline->closed),
        vec2_direction(vec3_xy(plane.normal)),
        plane.offset / slope,
        -plane.normal.z / slope,
        .precision = greater(precision, rounding_at(box_magnitude(outline_box(profile))) / slope)};
    for (size_t i = 0; i < 2 * profile->closed.loops.count; i++) {
        bool has_begun = false;
        image.side = i % 2 ? -1 : 1;
        for (size_t k = 0; k < profile->closed.loops.items[i / 2].count; k++)
            if (!draw_piece(&image, &loop_borders(&profile->closed, i / 2)[k].path, &has_begun))
                return false;
        if (has_begun && !pen_close(&image.pen)) return false;
    }
    outline->error_bound = image.error_bound;
    return true;
}

static bool cut_across(const LeafCut *cut, const Outline *profile, Plane plane, double precision,
                       Outline *outline) {
    Vec2Array crossings = {0};
    if (!outline_line_crossings(cut->ctx, profile, (Vec2){0, plane.normal.z}, plane.offset,
                                precision, &crossings))
        return false;
    Pen pen = pen_create(cut->ctx, &outline->closed);
    for (size_t i = 0; i < crossings.count; i++)
        if (crossings.items[i].x > precision && !pen_circle(&pen, (Vec2){0}, crossings.items[i].x))
            return false;
    Affine map = cut->frame.to_world;
    map.origin = affine_point(&map, (Vec3){0, 0, plane.offset / plane.normal.z});
    map.x.z = map.y.z = map.origin.z = 0;
    outline_transform(outline, &map);
    return true;
}

// The part of the plane that lies on the side of the axis to which a normal in the frame points.
static bool cut_half_space(const LeafCut *cut, Box box, Vec2 normal, Outline *outline) {
    Plane side = frame_plane(&cut->frame, vec3_from_xy(normal), 0);
    Vec2 slope = vec3_xy(side.normal);
    bool is_level = vec2_length(slope) < LEAST_TILT;
    double z = is_level ? cut->z + cut->precision : cut->z;
    return outline_of_half_plane(cut->ctx, box, is_level ? (Vec2){0} : slope,
                                 side.offset - side.normal.z * z, outline);
}

bool cut_revolution(const LeafCut *cut, const Outline *profile, double degrees, Outline *outline) {
    double precision = cut->precision;
    Plane plane = plane_in_frame(&cut->frame, cut->z, &precision);
    bool is_across = vec2_length(vec3_xy(plane.normal)) < LEAST_TILT;
    if (!(is_across ? cut_across : cut_slantwise)(cut, profile, plane, precision, outline) ||
        !outline_fill(cut->ctx, outline, FILL_BY_EVEN_ODD))
        return false;
    if (degrees == 360 || outline->closed.loops.count == 0) return true;

    Outline sides[2], operands[2] = {*outline};
    Box box = outline_box(outline);
    return cut_half_space(cut, box, (Vec2){0, 1}, &sides[0]) &&
           cut_half_space(cut, box, vec2_right(vec2_from_degrees(degrees)), &sides[1]) &&
           outlines_combine(cut->ctx, sides, 2, degrees <= 180 ? SET_INTERSECTION : SET_UNION,
                            &operands[1]) &&
           outlines_combine(cut->ctx, operands, 2, SET_INTERSECTION, outline);
}
