// De Boor, "On calculating with B-splines" (1972).
#include "geometry/curve/de_boor.h"

void de_boor_levels(const Curve *curve, double t, Vec3 *points) {
    size_t degree = curve->basis.degree, first = basis_find_span(&curve->basis, t) - degree;
    const double *knots = curve->basis.knots + first;
    Control row[MAX_ORDER];
    for (size_t i = 0; i <= degree; i++) {
        row[i] = curve->controls[first + i];
        *points++ = row[i].point;
    }
    for (size_t level = 1; level <= degree; level++) {
        for (size_t i = 0; i + level <= degree; i++) {
            Interval support = {knots[i + level], knots[i + degree + 1]};
            row[i] = control_mix(row[i], row[i + 1], interval_share(support, t));
            *points++ = row[i].point;
        }
    }
}
