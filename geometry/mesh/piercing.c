// A piercing is built as a point, which is then tested against the facet's sides. For a line that
// is nearly in the plane, that is far better conditioned than the usual signed volumes.
#include "geometry/mesh/piercing.h"

#include "geometry/mesh/half_edge.h"
#include "geometry/mesh/triangle.h"

// Where the processor has the instruction, it takes the place of the call to fma(), with the same
// bits. The choice is made at loading, which is too early for the thread sanitiser.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_THREAD__)
#define WITH_FMA __attribute__((target_clones("fma", "default"), flatten))
#else
#define WITH_FMA
#endif

WITH_FMA PreciseFacet precise_facet(DoubleDouble3 a, DoubleDouble3 b, DoubleDouble3 c) {
    DoubleDouble3 first = dd_vec_sub(&b, &a), second = dd_vec_sub(&c, &a);
    return (PreciseFacet){{a, b, c}, dd_vec_cross(&first, &second)};
}

static DoubleDouble height_above(const PreciseFacet *facet, const DoubleDouble3 *point) {
    DoubleDouble3 offset = dd_vec_sub(point, &facet->corners[0]);
    return dd_vec_dot(&facet->normal, &offset);
}

WITH_FMA DoubleDouble dd_height(const PreciseFacet *facet, const DoubleDouble3 *point) {
    return height_above(facet, point);
}

WITH_FMA bool pierce_plane(const PreciseFacet *facet, const DoubleDouble3 *from,
                           const DoubleDouble3 *to, Piercing *piercing) {
    DoubleDouble start = height_above(facet, from), end = height_above(facet, to);
    if ((start.high > 0) == (end.high > 0)) return false;
    piercing->enters = start.high > 0;
    piercing->t = dd_div(start, dd_sub(start, end));
    piercing->point = dd_vec_lerp(from, to, piercing->t);
    return true;
}

WITH_FMA bool pierce_facet(const PreciseFacet *facet, const DoubleDouble3 *from,
                           const DoubleDouble3 *to, Piercing *piercing) {
    if (!pierce_plane(facet, from, to, piercing)) return false;
    Vec3 normal = dd_vec_round(&facet->normal);
    int axis = dominant_axis(normal), u = (axis + 1) % 3, v = (axis + 2) % 3;
    DoubleDouble us[3], vs[3];
    for (int k = 0; k < 3; k++) {
        us[k] = dd_sub(dd_vec_at(&facet->corners[k], u), dd_vec_at(&piercing->point, u));
        vs[k] = dd_sub(dd_vec_at(&facet->corners[k], v), dd_vec_at(&piercing->point, v));
    }
    for (uint32_t k = 0; k < 3; k++) {
        uint32_t next = half_edge_next(k);
        double area = dd_determinant(us[k], vs[k], us[next], vs[next]).high;
        if (vec3_at(normal, axis) > 0 ? area <= 0 : area >= 0) return false;
    }
    return true;
}
