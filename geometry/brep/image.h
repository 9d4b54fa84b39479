// A path on a surface as an exact curve in space, where that comes cheaply: any path on a
// parallelogram, and an isoparametric line on any surface. Most edges of real models are those.
#pragma once

#include "geometry/brep/enclosure.h"

// Bezier pieces that share their end controls. A zeroed one stands for none.
typedef struct Image {
    size_t degree, piece_count;
    Control *controls;
    double *breaks; // the path's parameter where each piece starts, and where the last ends
} Image;

static inline bool image_exists(const Image *image) {
    return image->piece_count > 0;
}

static inline bool image_is_segment(const Image *image) {
    return image->degree * image->piece_count == 1;
}

static inline const Control *image_piece_controls(const Image *image, size_t piece) {
    return image->controls + piece * image->degree;
}

// Leaves the image zeroed if the path has none.
MUST_CHECK bool image_of_path(Context *ctx, const SmoothFace *smooth, const Path *path,
                              Image *image);

// The isocurve on which the parameter `fixed` has a value, with the other running from `ends[0]`
// at 0 to a different `ends[1]` at 1.
MUST_CHECK bool image_of_isocurve(Context *ctx, const SmoothFace *smooth, Direction fixed,
                                  double value, const double ends[2], Image *image);

// The curve shares the image's controls.
MUST_CHECK bool image_as_curve(Context *ctx, const Image *image, Curve *curve);

void image_piece(const Image *image, size_t index, Bezier *piece);

// `velocity` may be NULL.
Vec3 image_point(const Image *image, double t, Vec3 *velocity);

// As smooth_face_search_path, for a peak whose gauge is the distance from a segment.
MUST_CHECK bool image_search_chord(Context *ctx, const Image *image, Interval range, Peak *peak);
