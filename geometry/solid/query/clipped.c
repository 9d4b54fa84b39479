// Clips polygons to a cell, and fits a slab round them.
#include "geometry/solid/query/clipped.h"

#include <string.h>

// A polygon with more corners is left unclipped, which is safe.
#define MAX_POLYGON_CORNERS ((size_t)32)

// A polygon with this share of the area is worth a cut of its own.
#define LEADING_SHARE 0.125

// A slab this many margins thick is not much thicker than the two that it must be.
#define SPENT_THICKNESS 3

bool polygons_add(Context *ctx, PolygonList *list, ClippedPolygon polygon, const Vec3 *corners,
                  Walls *walls) {
    Vec3 rooms[2][2 * MAX_POLYGON_CORNERS];
    size_t count = polygon.corner_count;
    for (size_t i = 0; i < walls->count; i++) {
        Plane wall = {walls->planes[i].normal, walls->planes[i].offset + polygon.margin};
        Interval range = points_range(corners, count, wall.normal);
        if (wall.offset - range.low <= walls->precision) {
            walls->overshoot = greater(walls->overshoot, wall.offset - range.low);
            return true;
        }
        if (range.high <= wall.offset || count > MAX_POLYGON_CORNERS) continue;
        Vec3 *room = rooms[corners == rooms[0]];
        count = polygon_below(corners, count, wall, room);
        corners = room;
    }
    polygon.first_corner = (uint32_t)list->corners.count;
    polygon.corner_count = (uint32_t)count;
    if (!ARRAY_RESERVE(ctx, &list->corners, count)) return false;
    memcpy(list->corners.items + list->corners.count, corners, count * sizeof *corners);
    list->corners.count += count;
    return ARRAY_PUSH(ctx, &list->polygons, polygon);
}

bool polygons_add_mesh(Context *ctx, PolygonList *list, const HalfSpace *half_space, Box box,
                       Walls *walls) {
    const MeshSolid *mesh = half_space->mesh;
    const Shell *shell = half_space->is_faceted ? NULL : half_space->shell;
    const Vec3 *positions = shell ? shell->exact_positions : mesh->mesh.positions;
    box = box_inflate(box, shell ? shell->reach : 0);
    for (uint32_t cursor = 0, item = 0; box_tree_next(&mesh->tree, box, &cursor, &item);) {
        const uint32_t *indices = mesh->mesh.indices + 3 * (size_t)item;
        Vec3 corners[3] = {positions[indices[0]], positions[indices[1]], positions[indices[2]]};
        ClippedPolygon polygon = {vec3_unit(polygon_area_vector(corners, 3)),
                                  shell ? shell->triangles[item].smooth->margin : 0, item,
                                  .corner_count = 3};
        if (vec3_magnitude(polygon.normal) == 0) continue;
        if (!context_poll(ctx) || !polygons_add(ctx, list, polygon, corners, walls)) return false;
    }
    return true;
}

bool polygons_add_tangents(Context *ctx, PolygonList *list, const Shell *shell, Box box,
                           Walls *walls) {
    ShellFoot feet[MAX_SHELL_FEET];
    double size = box_diagonal(box);
    for (size_t i = shell_feet(shell, box_center(box), size / 2, feet); i > 0; i--) {
        Projection foot = feet[i - 1].on;
        Vec3 x = vec3_scale(vec3_perpendicular(foot.normal), 2 * size),
             y = vec3_cross(foot.normal, x);
        Vec3 corners[4] = {vec3_add(foot.point, x), vec3_add(foot.point, y),
                           vec3_sub(foot.point, x), vec3_sub(foot.point, y)};
        ClippedPolygon polygon = {foot.normal, 0, (uint32_t)i, .corner_count = 4};
        if (!polygons_add(ctx, list, polygon, corners, walls)) return false;
    }
    return true;
}

typedef struct PolygonFit {
    const ClippedPolygon *polygons;
    size_t count;
    const Vec3 *corners;
    // By area:
    Vec3 normal, center;
    const ClippedPolygon *leader; // the largest with no margin, or NULL
    double leader_share, margin;
} PolygonFit;

static Vec3 polygon_center(const PolygonFit *work, const ClippedPolygon *polygon) {
    const Vec3 *corners = work->corners + polygon->first_corner;
    return vec3_lerp(corners[0], corners[polygon->corner_count / 2], 0.5);
}

static void weigh_polygons(PolygonFit *work) {
    Vec3 origin = work->corners[work->polygons->first_corner], normals = {0}, offsets = {0};
    double total = DBL_MIN, largest = -1;
    for (const ClippedPolygon *polygon = work->polygons; polygon < work->polygons + work->count;
         polygon++) {
        Vec3 vector =
            polygon_area_vector(work->corners + polygon->first_corner, polygon->corner_count);
        double area = fabs(vec3_dot(vector, polygon->normal));
        total += area;
        normals = vec3_add_scaled(normals, polygon->normal, area);
        offsets = vec3_add_scaled(offsets, vec3_sub(polygon_center(work, polygon), origin), area);
        work->margin = greater(work->margin, polygon->margin);
        if (polygon->margin > 0 || area <= largest) continue;
        largest = area;
        work->leader = polygon;
    }
    bool is_balanced = vec3_length(normals) <= LEADING_SHARE * total;
    work->normal = is_balanced ? work->polygons->normal : vec3_unit(normals);
    work->center = vec3_add_scaled(origin, offsets, 1 / total);
    work->leader_share = largest / total;
}

static Interval extent_along(const PolygonFit *work, Vec3 direction) {
    Interval extent = interval_empty();
    for (const ClippedPolygon *polygon = work->polygons; polygon < work->polygons + work->count;
         polygon++) {
        Interval range =
            points_range(work->corners + polygon->first_corner, polygon->corner_count, direction);
        extent = (Interval){lesser(extent.low, range.low - polygon->margin),
                            greater(extent.high, range.high + polygon->margin)};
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
// not explain the slab's thickness, there are several smooth faces, and the normal parts them.
static Vec3 bending_way(const PolygonFit *work, double thickness) {
    Vec3 way = work->normal;
    double most = thickness / 4;
    for (const ClippedPolygon *polygon = work->polygons; polygon < work->polygons + work->count;
         polygon++) {
        Vec3 turn = vec3_sub(polygon->normal, work->normal);
        Interval range =
            points_range(work->corners + polygon->first_corner, polygon->corner_count, turn);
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

PolygonSlab polygons_survey(const PolygonList *list, PolygonRun run, const Polytope *region,
                            bool always) {
    PolygonFit work = {list->polygons.items + run.first, run.count, list->corners.items};
    weigh_polygons(&work);
    if (work.leader && (always || work.leader_share >= LEADING_SHARE)) {
        Plane plane = plane_through(work.corners[work.leader->first_corner], work.leader->normal);
        return (PolygonSlab){{plane.normal, {plane.offset, plane.offset}, plane},
                             work.leader->source};
    }
    Slab slab = {work.normal, extent_along(&work, work.normal)};
    double thickness = interval_width(slab.between);
    Vec3 way = bending_way(&work, thickness - 2 * work.margin);
    slab.halving = (Plane){way, interval_at(extent_along(&work, way), 0.5)};

    // The polygons may fill only one end of the region.
    Vec3 far = farthest_way(region, work.center);
    Interval reach = extent_along(&work, far);
    if (share_outside(region, far, reach) >
        greater(share_outside(region, slab.normal, slab.between), 0.5))
        slab = (Slab){far, reach, slab.halving};
    return (PolygonSlab){slab, NO_INDEX, thickness < SPENT_THICKNESS * work.margin};
}
