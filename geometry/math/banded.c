// Each equation is rotated into a triangular factor as it arrives, by Givens rotations: Lawson and
// Hanson, "Solving Least Squares Problems", chapter 27. Unlike the normal equations this does not
// square the condition number, and unlike elimination it needs no pivots.
#include "geometry/math/banded.h"

bool banded_create(Context *ctx, size_t unknowns, size_t width, size_t sides,
                   BandedSystem *system) {
    *system = (BandedSystem){unknowns, width, sides,
                             context_allocate_zeroed(ctx, unknowns, width * sizeof(double)),
                             context_allocate_zeroed(ctx, unknowns, sides * sizeof(double))};
    return system->triangle && system->values;
}

static void rotate(double *kept, double *added, size_t count, double cosine, double sine) {
    for (size_t i = 0; i < count; i++) {
        double a = kept[i], b = added[i];
        kept[i] = cosine * a + sine * b;
        added[i] = cosine * b - sine * a;
    }
}

void banded_add(BandedSystem *system, size_t first, double *factors, double *values) {
    size_t width = system->width;
    for (size_t i = 0; i < width && first + i < system->unknowns; i++) {
        if (square(factors[i]) < DBL_MIN) continue;
        double *row = system->triangle + (first + i) * width;
        double length = sqrt(square(row[0]) + square(factors[i]));
        double cosine = row[0] / length, sine = factors[i] / length;
        rotate(row, factors + i, width - i, cosine, sine);
        rotate(system->values + (first + i) * system->sides, values, system->sides, cosine, sine);
    }
}

bool banded_solve(Context *ctx, BandedSystem *system) {
    size_t sides = system->sides;
    for (size_t i = system->unknowns; i-- > 0;) {
        const double *row = system->triangle + i * system->width;
        double *values = system->values + i * sides;
        if (!context_poll(ctx)) return false;
        for (size_t j = 1; j < system->width && i + j < system->unknowns; j++)
            for (size_t k = 0; k < sides; k++)
                values[k] -= row[j] * values[j * sides + k];
        for (size_t k = 0; k < sides; k++) {
            values[k] /= row[0];
            if (!(fabs(values[k]) <= MAX_MAGNITUDE * MAX_MAGNITUDE))
                return FAIL(ctx, STATUS_NOT_CONVERGED,
                            "the data are spaced too unevenly to determine a spline");
        }
    }
    return true;
}
