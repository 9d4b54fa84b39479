// A piercing is built as a point, which is then tested against the facet's sides. For a line that
// is nearly in the plane, that is far better conditioned than the usual signed volumes.
#include "geometry/solid/boolean/pierce.h"

#include "geometry/mesh/winding.h"

PreciseFacet dd_facet(const Soup *soup, uint32_t facet) {
    const PlacedBody *part = &soup->parts[soup->facet_parts[facet]];
    PreciseFacet wide;
    for (int k = 0; k < 3; k++)
        wide.corners[k] = part_nudged(part, soup->points[soup_corners(soup, facet)[k]]);
    DoubleDouble3 first = dd_vec_sub(&wide.corners[1], &wide.corners[0]);
    DoubleDouble3 second = dd_vec_sub(&wide.corners[2], &wide.corners[0]);
    wide.normal = dd_vec_cross(&first, &second);
    return wide;
}

DoubleDouble dd_height(const PreciseFacet *facet, const DoubleDouble3 *point) {
    DoubleDouble3 offset = dd_vec_sub(point, &facet->corners[0]);
    return dd_vec_dot(&facet->normal, &offset);
}

bool pierce_plane(const PreciseFacet *facet, const DoubleDouble3 *from, const DoubleDouble3 *to,
                  Piercing *piercing) {
    DoubleDouble start = dd_height(facet, from), end = dd_height(facet, to);
    if ((start.high > 0) == (end.high > 0)) return false;
    piercing->enters = start.high > 0;
    piercing->t = dd_div(start, dd_sub(start, end));
    piercing->point = dd_vec_lerp(from, to, piercing->t);
    return true;
}

bool pierce_facet(const PreciseFacet *facet, const DoubleDouble3 *from, const DoubleDouble3 *to,
                  Piercing *piercing) {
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

typedef struct RayQuery {
    const Soup *soup;
    const PlacedBody *part;
    DoubleDouble3 from, to;
} RayQuery;

static int run_crossings(const void *data, uint32_t item) {
    const RayQuery *ray = data;
    const PlacedBody *part = ray->part;
    int sum = 0;
    for (uint32_t i = item * part->run;
         i < size_min((size_t)(item + 1) * part->run, part->facet_count); i++) {
        PreciseFacet facet = dd_facet(ray->soup, part->first_facet + i);
        Piercing piercing;
        if (pierce_facet(&facet, &ray->from, &ray->to, &piercing)) sum += piercing.enters ? -1 : 1;
    }
    return sum;
}

int32_t part_winding(const Soup *soup, const PlacedBody *part, const DoubleDouble3 *point) {
    RayQuery ray = {soup, part, *point, *point};
    ray.to.z = (DoubleDouble){part->box.max.z + box_size(part->box).z, 0};
    return winding_number(&part->tree, dd_vec_round(point), run_crossings, &ray);
}
