// A plane across the axis cuts an affine image of the profile, between two lines. One along the
// axis cuts rectangles.
#include "geometry/region/pen.h"
#include "geometry/solid/section/half_plane.h"
#include "geometry/solid/section/leaf.h"

// Every other gap between the crossings is inside.
static bool cut_along_axis(const LeafCut *cut, const Vec2Array *crossings, Vec2 normal,
                           Interval heights, Outline *outline) {
    double *places = NEW(cut->ctx, double, crossings->count);
    if (!places) return false;
    for (size_t i = 0; i < crossings->count; i++)
        places[i] = vec2_cross(crossings->items[i], normal);
    sort_numbers(places, crossings->count);
    Pen pen = pen_create(cut->ctx, &outline->closed);
    for (size_t i = 0; i + 1 < crossings->count; i += 2) {
        Vec2 corners[4], foot = vec2_scale(normal, vec2_dot(normal, crossings->items[0]));
        for (size_t k = 0; k < 4; k++) {
            Vec2 at =
                vec2_add(foot, vec2_scale(vec2_right(normal), places[i + (k == 1 || k == 2)]));
            corners[k] = vec3_xy(affine_point(
                &cut->frame.to_world, (Vec3){at.x, at.y, k < 2 ? heights.low : heights.high}));
        }
        if (!pen_polygon(&pen, corners, 4)) return false;
    }
    return outline_fill(cut->ctx, outline, FILL_BY_NONZERO);
}

// From a point of the profile to the world's x and y, where the plane meets the line above it.
static Affine onto_plane(const LeafCut *cut, Plane plane) {
    Vec3 normal = plane.normal;
    Affine lift = {{1, 0, -normal.x / normal.z},
                   {0, 1, -normal.y / normal.z},
                   .origin.z = plane.offset / normal.z};
    Affine map = affine_then(&lift, &cut->frame.to_world);
    map.x.z = map.y.z = map.origin.z = 0;
    return map;
}

bool cut_extrusion(const LeafCut *cut, Outline *profile, Interval heights, Outline *outline) {
    Context *ctx = cut->ctx;
    double precision = cut->precision;
    Plane plane = plane_in_frame(&cut->frame, cut->z, &precision);
    Vec2 slope = vec3_xy(plane.normal);
    if (fabs(plane.normal.z) < LEAST_TILT) {
        Vec2Array crossings = {0};
        return outline_line_crossings(ctx, profile, slope, plane.offset, precision, &crossings) &&
               cut_along_axis(cut, &crossings, slope, heights, outline);
    }

    Interval rises = interval_between(plane.normal.z * heights.low, plane.normal.z * heights.high);
    if (vec2_length(slope) < LEAST_TILT) {
        slope = (Vec2){0};
        rises = (Interval){rises.low - precision, rises.high - precision};
    }
    Outline operands[3] = {*profile};
    Box box = outline_box(profile);
    if (!outline_of_half_plane(ctx, box, slope, plane.offset - rises.high, &operands[1]) ||
        !outline_of_half_plane(ctx, box, vec2_scale(slope, -1), rises.low - plane.offset,
                               &operands[2]) ||
        !outlines_combine(ctx, operands, 3, SET_INTERSECTION, outline))
        return false;
    Affine map = onto_plane(cut, plane);
    outline_transform(outline, &map);
    return true;
}
