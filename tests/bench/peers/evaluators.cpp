extern "C" {
#include "tests/bench/peers/evaluators.h"
}

#include <BSplCLib.hxx>
#include <GeomAdaptor_Curve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <sisl.h>
#include <vector>

namespace {

// Both libraries take arrays as writable, and only read them.
double *writable(const double *values) {
    return const_cast<double *>(values);
}

int whole(size_t value) {
    return static_cast<int>(value);
}

Handle(Geom_BSplineCurve) occt_curve(const PeerAxis &axis, const double *controls) {
    int count = whole(axis.control_count), degree = whole(axis.degree);
    TColgp_Array1OfPnt poles(1, count);
    TColStd_Array1OfReal weights(1, count), repeated(*axis.knots, 1, count + degree + 1);
    for (int i = 1; i <= count; i++, controls += 4) {
        poles(i) = {controls[0], controls[1], controls[2]};
        weights(i) = controls[3];
    }
    TColStd_Array1OfReal knots(1, BSplCLib::KnotsLength(repeated));
    TColStd_Array1OfInteger multiplicities(1, knots.Size());
    BSplCLib::Knots(repeated, knots, multiplicities);
    return new Geom_BSplineCurve(poles, weights, knots, multiplicities, degree);
}

} // namespace

void occt_curve_points(const PeerAxis *axis, const double *controls, double *points) {
    GeomAdaptor_Curve curve(occt_curve(*axis, controls));
    gp_Pnt point;
    for (size_t i = 0; i < axis->count; i++, points += 3) {
        curve.D0(axis->t[i], point);
        point.Coord(points[0], points[1], points[2]);
    }
}

// SISL's first parameter varies fastest, so it is given v first, and its normals are reversed.
int sisl_grid(const PeerAxis *u, const PeerAxis *v, const double *controls, double *jets,
              double *normals) {
    constexpr int RATIONAL = 2, DIMENSION = 3, COPY_ARRAYS = 1, FIRST_DERIVATIVES = 1;
    std::vector<double> lifted(controls, controls + 4 * u->control_count * v->control_count);
    for (size_t i = 0; i < lifted.size(); i++)
        if (i % 4 < 3) lifted[i] *= controls[i / 4 * 4 + 3];
    SISLSurf *surface =
        newSurf(whole(v->control_count), whole(u->control_count), whole(v->degree + 1),
                whole(u->degree + 1), writable(v->knots), writable(u->knots), lifted.data(),
                RATIONAL, DIMENSION, COPY_ARRAYS);
    int status = 0;
    s1506(surface, FIRST_DERIVATIVES, whole(v->count), writable(v->t), whole(u->count),
          writable(u->t), jets, normals, &status);
    freeSurf(surface);
    return status;
}
