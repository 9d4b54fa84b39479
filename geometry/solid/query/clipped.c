// Polygons are clipped as in Sutherland and Hodgman, "Reentrant polygon clipping" (1974).
#include "geometry/solid/query/clipped.h"

#include <string.h>

// A facet with more corners is left unclipped, which is safe.
#define MAX_FACET_CORNERS ((size_t)32)

// A facet with this share of the area is worth a cut of its own.
#define LEADING_SHARE 0.125

// A slab this many margins thick is not much thicker than the two that it must be.
#define SPENT_THICKNESS 3

static size_t clip_polygon(const Vec3 *corners, size_t count, Plane plane, Vec3 *clipped) {
    size_t kept = 0;
    Vec3 from = corners[count - 1];
    double before = plane_height(plane, from);
    for (size_t i = 0; i < count; i++) {
        double height = plane_height(plane, corners[i]);
        if ((before < 0) != (height < 0))
            clipped[kept++] = vec3_lerp(from, corners[i], before / (before - height));
        if (height < 0) clipped[kept++] = corners[i];
        from = corners[i];
        before = height;
    }
    return kept;
}

bool facets_add(Context *ctx, FacetList *list, Facet facet, const Vec3 *corners, Walls *walls) {
    Vec3 rooms[2][2 * MAX_FACET_CORNERS];
    size_t count = facet.corner_count;
    for (size_t i = 0; i < walls->count; i++) {
        Plane wall = {walls->planes[i].normal, walls->planes[i].offset + facet.margin};
        Interval range = points_range(corners, count, wall.normal);
        if (wall.offset - range.low <= walls->slack) {
            walls->overshoot = greater(walls->overshoot, wall.offset - range.low);
            return true;
        }
        if (range.high <= wall.offset || count > MAX_FACET_CORNERS) continue;
        Vec3 *room = rooms[corners == rooms[0]];
        count = clip_polygon(corners, count, wall, room);
        corners = room;
    }
    facet.first_corner = (uint32_t)list->corners.count;
    facet.corner_count = (uint32_t)count;
    if (!ARRAY_RESERVE(ctx, &list->corners, count)) return false;
    memcpy(list->corners.items + list->corners.count, corners, count * sizeof *corners);
    list->corners.count += count;
    return ARRAY_PUSH(ctx, &list->facets, facet);
}

bool facets_add_skin(Context *ctx, FacetList *list, const HalfSpace *half_space, Box box,
                     Walls *walls) {
    const Skin *skin = half_space->skin;
    const Shell *shell = half_space->shell;
    const Vec3 *positions = shell ? shell->exact_positions : skin->mesh.positions;
    box = box_inflate(box, shell ? shell->reach : 0);
    for (uint32_t cursor = 0, item = 0; box_tree_next(&skin->tree, box, &cursor, &item);) {
        const uint32_t *indices = skin->mesh.indices + 3 * (size_t)item;
        Vec3 corners[3] = {positions[indices[0]], positions[indices[1]], positions[indices[2]]};
        Facet facet = {vec3_unit(polygon_area_vector(corners, 3)),
                       shell ? shell->triangles[item].sheet->margin : 0, item, .corner_count = 3};
        if (vec3_magnitude(facet.normal) == 0) continue;
        if (!context_poll(ctx) || !facets_add(ctx, list, facet, corners, walls)) return false;
    }
    return true;
}

bool facets_add_tangents(Context *ctx, FacetList *list, const Shell *shell, Box box, Walls *walls) {
    ShellFoot feet[MAX_SHELL_FEET];
    double size = box_diagonal(box);
    for (size_t i = shell_feet(shell, box_center(box), size / 2, feet); i > 0; i--) {
        Projection foot = feet[i - 1].on;
        Vec3 x = vec3_scale(vec3_perpendicular(foot.normal), 2 * size),
             y = vec3_cross(foot.normal, x);
        Vec3 corners[4] = {vec3_add(foot.point, x), vec3_add(foot.point, y),
                           vec3_sub(foot.point, x), vec3_sub(foot.point, y)};
        Facet facet = {foot.normal, 0, (uint32_t)i, .corner_count = 4};
        if (!facets_add(ctx, list, facet, corners, walls)) return false;
    }
    return true;
}

typedef struct Patchwork {
    const Facet *facets;
    size_t count;
    const Vec3 *corners;
    // By area:
    Vec3 normal, center;
    const Facet *leader; // the largest with no margin, or NULL
    double leader_share, margin;
} Patchwork;

static Vec3 facet_center(const Patchwork *work, const Facet *facet) {
    const Vec3 *corners = work->corners + facet->first_corner;
    return vec3_lerp(corners[0], corners[facet->corner_count / 2], 0.5);
}

static void weigh_facets(Patchwork *work) {
    Vec3 origin = work->corners[work->facets->first_corner], normals = {0}, offsets = {0};
    double total = DBL_MIN, largest = -1;
    for (const Facet *facet = work->facets; facet < work->facets + work->count; facet++) {
        Vec3 vector = polygon_area_vector(work->corners + facet->first_corner, facet->corner_count);
        double area = fabs(vec3_dot(vector, facet->normal));
        total += area;
        normals = vec3_add_scaled(normals, facet->normal, area);
        offsets = vec3_add_scaled(offsets, vec3_sub(facet_center(work, facet), origin), area);
        work->margin = greater(work->margin, facet->margin);
        if (facet->margin > 0 || area <= largest) continue;
        largest = area;
        work->leader = facet;
    }
    bool is_balanced = vec3_length(normals) <= LEADING_SHARE * total;
    work->normal = is_balanced ? work->facets->normal : vec3_unit(normals);
    work->center = vec3_add_scaled(origin, offsets, 1 / total);
    work->leader_share = largest / total;
}

static Interval extent_along(const Patchwork *work, Vec3 direction) {
    Interval extent = interval_empty();
    for (const Facet *facet = work->facets; facet < work->facets + work->count; facet++) {
        Interval range =
            points_range(work->corners + facet->first_corner, facet->corner_count, direction);
        extent = (Interval){lesser(extent.low, range.low - facet->margin),
                            greater(extent.high, range.high + facet->margin)};
    }
    return extent;
}

static Vec3 farthest_way(const Polytope *region, Vec3 from) {
    Vec3 way = {0};
    for (size_t i = 0; i < region->count; i++) {
        Vec3 offset = vec3_sub(region->corners[i], from);
        if (vec3_dot(offset, offset) > vec3_dot(way, way)) way = offset;
    }
    return vec3_unit(way);
}

// The way in which the normals turn most, which for a cylinder is never along it. If turning does
// not explain the slab's thickness, there are several sheets, and the normal parts them.
static Vec3 bending_way(const Patchwork *work, double thickness) {
    Vec3 way = work->normal;
    double most = thickness / 4;
    for (const Facet *facet = work->facets; facet < work->facets + work->count; facet++) {
        Vec3 turn = vec3_sub(facet->normal, work->normal);
        Interval range =
            points_range(work->corners + facet->first_corner, facet->corner_count, turn);
        double center = vec3_dot(turn, work->center);
        double rise = greater(range.high - center, center - range.low);
        if (rise <= most) continue;
        most = rise;
        way = vec3_unit(turn);
    }
    return way;
}

static double share_outside(const Polytope *region, Vec3 direction, Interval between) {
    Interval range = polytope_range(region, direction);
    return (greater(between.low - range.low, 0) + greater(range.high - between.high, 0)) /
           interval_width(range);
}

FacetSurvey facets_survey(const FacetList *list, FacetRun run, const Polytope *region,
                          bool always) {
    Patchwork work = {list->facets.items + run.first, run.count, list->corners.items};
    weigh_facets(&work);
    if (work.leader && (always || work.leader_share >= LEADING_SHARE)) {
        Plane plane = plane_through(work.corners[work.leader->first_corner], work.leader->normal);
        return (FacetSurvey){{plane.normal, {plane.offset, plane.offset}, plane},
                             work.leader->source};
    }
    Slab slab = {work.normal, extent_along(&work, work.normal)};
    double thickness = interval_width(slab.between);
    Vec3 way = bending_way(&work, thickness - 2 * work.margin);
    slab.halving = (Plane){way, interval_at(extent_along(&work, way), 0.5)};

    // The facets may fill only one end of the region.
    Vec3 far = farthest_way(region, work.center);
    Interval reach = extent_along(&work, far);
    if (share_outside(region, far, reach) >
        greater(share_outside(region, slab.normal, slab.between), 0.5))
        slab = (Slab){far, reach, slab.halving};
    return (FacetSurvey){slab, NO_INDEX, thickness < SPENT_THICKNESS * work.margin};
}
