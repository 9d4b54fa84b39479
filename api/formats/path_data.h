// SVG path data, as a string.
#pragma once

#include "geometry/curve/convert.h"
#include "geometry/region/contour.h"

// Zero all but the first three fields to begin with.
typedef struct PathData {
    Context *ctx;
    int precision;
    double tolerance; // for pieces that SVG has no command for
    double error_bound;
    size_t point_count;
    ARRAY(char) text;
} PathData;

static inline const char *path_data_text(const PathData *data) {
    return data->text.count > 0 ? data->text.items : "";
}

// A subpath for each run of a 2D curve, or for each contour.
MUST_CHECK bool path_data_add_curve(PathData *data, const Curve *curve);
MUST_CHECK bool path_data_add_contours(PathData *data, const Contours *contours);
