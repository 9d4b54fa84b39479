#include "geometry/solid/boolean/pierce.h"

#include "geometry/mesh/winding.h"

PreciseFacet dd_facet(const Soup *soup, uint32_t facet) {
    const PlacedBody *part = &soup->parts[soup->facet_parts[facet]];
    const uint32_t *corners = soup_corners(soup, facet);
    return precise_facet(part_nudged(part, soup->points[corners[0]]),
                         part_nudged(part, soup->points[corners[1]]),
                         part_nudged(part, soup->points[corners[2]]));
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
