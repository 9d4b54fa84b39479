// Splines through or near given values, for curves and for each direction of a surface.
#pragma once

#include "geometry/curve/basis.h"

typedef enum FitEnds {
    ENDS_FREE,    // on the first and last values, with no other condition
    ENDS_SLOPED,  // with given first derivatives too; the degree is at least 2
    ENDS_NATURAL, // with no second derivative there
    ENDS_PERIODIC,
} FitEnds;

// Any number of splines that share their parameters, and so one factorisation.
typedef struct SplineData {
    size_t count;
    // They rise strictly. Periodic data have one more, at which the first value comes round again.
    const double *parameters;
    size_t columns;     // the number of splines
    const Vec4 *values; // values[i * columns + column]
    FitEnds ends;
    const Vec4 *slopes; // for ENDS_SLOPED: a row for the start, then one for the end
} SplineData;

// Reads a list at a place that may lie between two indices.
static inline double list_at(const double *list, double place) {
    size_t index = (size_t)place;
    double share = place - (double)index;
    return share > 0 ? lerp(list[index], list[index + 1], share) : list[index];
}

// The number of free coefficients with which a spline passes through all the data.
static inline size_t spline_interpolation_size(const SplineData *data) {
    return data->count + (data->ends == ENDS_SLOPED || data->ends == ENDS_NATURAL ? 2 : 0);
}

// A basis in which the fit has one solution, with `size` free coefficients spread as the data are:
// at most spline_interpolation_size, and unless periodic more than the degree. It reads only the
// data's count, parameters and ends. A periodic basis has `size` functions and then repeats; of an
// even degree, its domain reaches half a step past the data at both ends.
MUST_CHECK bool spline_fit_basis(Context *ctx, const SplineData *data, size_t degree, size_t size,
                                 Basis *basis);

// The least-squares fit, which interpolates if the basis is large enough. Unless periodic, the
// basis is clamped to the parameters' range, and the first and last values are kept exactly; so is
// any column that is constant. Writes coefficients[function * columns + column].
MUST_CHECK bool spline_fit(Context *ctx, const SplineData *data, const Basis *basis,
                           Vec4 *coefficients);
