// Points and lines against a shell. Each nearby triangle gives a start for Newton's method on its
// smooth face. Beside an edge, where no foot lies on a face, the side is that of the summed
// normals: Baerentzen and Aanaes, "Signed distance computation using the angle weighted
// pseudonormal" (2005).
#include "geometry/math/tolerance.h"
#include "geometry/mesh/polytope.h"
#include "geometry/solid/implicit/shell.h"
#include "geometry/surface/descend.h"

// Triangles of one smooth face whose normals agree to this cosine lead to the same foot.
#define SAME_SLOPE 0.5

// A foot that is further aside than this share of its distance was stopped by the domain's edge.
#define MOST_SLANT 1e-3

// The point that tells whether a triangle is buried lies this share of its size within and behind.
#define INSET 1e-4

#define MAX_NEWTON_STEPS 24 // at a grazing hit each only halves the error

// The barycentric coordinates of the triangle's point that is nearest to `point`.
static Vec3 nearest_shares(const Vec3 *corners, Vec3 point) {
    Vec3 normal = polygon_area_vector(corners, 3), offsets[3];
    for (size_t k = 0; k < 3; k++)
        offsets[k] = vec3_sub(corners[k], point);
    Vec3 shares = {vec3_dot(normal, vec3_cross(offsets[1], offsets[2])),
                   vec3_dot(normal, vec3_cross(offsets[2], offsets[0])),
                   vec3_dot(normal, vec3_cross(offsets[0], offsets[1]))};
    if (shares.x > 0 && shares.y > 0 && shares.z > 0)
        return vec3_scale(shares, 1 / (shares.x + shares.y + shares.z));

    static const Vec3 CORNERS[] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    double least = INFINITY;
    for (size_t k = 0; k < 3; k++) {
        Vec3 from = offsets[k], to = offsets[(k + 1) % 3];
        double t = segment_nearest(from, to, (Vec3){0});
        Vec3 offset = vec3_lerp(from, to, t);
        if (vec3_dot(offset, offset) >= least) continue;
        least = vec3_dot(offset, offset);
        shares = vec3_lerp(CORNERS[k], CORNERS[(k + 1) % 3], t);
    }
    return shares;
}

static Vec3 point_by_shares(const Vec3 *corners, Vec3 shares) {
    Vec3 point = vec3_add_scaled(corners[0], vec3_sub(corners[1], corners[0]), shares.y);
    return vec3_add_scaled(point, vec3_sub(corners[2], corners[0]), shares.z);
}

static Vec2 uv_by_shares(const Vec2 *uvs, Vec3 shares) {
    return vec2_add(vec2_add(vec2_scale(uvs[0], shares.x), vec2_scale(uvs[1], shares.y)),
                    vec2_scale(uvs[2], shares.z));
}

// Moves `uv` to the foot.
static Projection descend_to_smooth(const ShellSmoothFace *smooth, Vec3 point, Vec2 *uv) {
    *uv = surface_descend(&smooth->surface, point, *uv).uv;
    SurfaceJet jet = surface_jet(&smooth->surface, *uv, 1);
    Vec3 normal = surface_normal(&smooth->surface, *uv, &jet);
    return (Projection){jet.point, vec3_scale(normal, smooth->outward)};
}

static double height_above(Projection foot, Vec3 point) {
    return vec3_dot(foot.normal, vec3_sub(point, foot.point));
}

static double distance_aside(Projection foot, Vec3 point) {
    return vec3_length(vec3_cross(foot.normal, vec3_sub(point, foot.point)));
}

// Gives the count if no foot on that smooth face has about that normal.
static size_t find_foot(const Shell *shell, const ShellFoot *feet, size_t count,
                        const ShellSmoothFace *smooth, Vec3 normal) {
    size_t i = 0;
    while (i < count && (shell->triangles[feet[i].triangle].smooth != smooth ||
                         vec3_dot(feet[i].on.normal, normal) < SAME_SLOPE))
        i++;
    return i;
}

size_t shell_feet(const Shell *shell, Vec3 point, double distance, ShellFoot *feet) {
    Box box = box_around(point, distance + shell->reach);
    size_t count = 0;
    for (uint32_t cursor = 0, item = 0; box_tree_next(&shell->mesh.tree, box, &cursor, &item);) {
        const ShellTriangle *triangle = &shell->triangles[item];
        Vec3 corners[3];
        mesh_solid_triangle(&shell->mesh, item, corners);
        Vec3 normal = vec3_unit(polygon_area_vector(corners, 3));
        size_t slot = find_foot(shell, feet, count, triangle->smooth, normal);
        if (slot == MAX_SHELL_FEET || (slot < count && feet[slot].is_on_face)) continue;
        Vec3 shares = nearest_shares(corners, point);
        if (vec3_distance(point_by_shares(corners, shares), point) > distance + shell->reach)
            continue;

        Vec2 uv = uv_by_shares(triangle->uvs, shares);
        Projection on = descend_to_smooth(triangle->smooth, point, &uv);
        bool is_square = distance_aside(on, point) <=
                         MOST_SLANT * fabs(height_above(on, point)) + COMPOUNDING * shell->rounding;
        ShellFoot foot = {on, item, is_square && region_contains(triangle->smooth->region, uv)};
        slot = find_foot(shell, feet, count, triangle->smooth, on.normal);
        if (slot == count && count < MAX_SHELL_FEET)
            feet[count++] = foot;
        else if (slot < count && foot.is_on_face)
            feet[slot] = foot;
    }
    return count;
}

static bool is_within_reach(const Shell *shell, Vec3 point) {
    Box box = box_around(point, shell->reach);
    for (uint32_t cursor = 0, item = 0; box_tree_next(&shell->mesh.tree, box, &cursor, &item);) {
        Vec3 corners[3];
        mesh_solid_triangle(&shell->mesh, item, corners);
        Vec3 normal = polygon_area_vector(corners, 3);
        double reach = shell->triangles[item].reach;
        if (square(vec3_dot(normal, vec3_sub(point, corners[0]))) <=
                square(reach) * vec3_dot(normal, normal) &&
            vec3_distance(point_by_shares(corners, nearest_shares(corners, point)), point) <= reach)
            return true;
    }
    return false;
}

// The mesh's winding number just behind a triangle: 1, unless other parts of the shell overlap it.
static int winding_behind(const Shell *shell, uint32_t triangle, Vec3 point) {
    Vec3 corners[3];
    mesh_solid_triangle(&shell->mesh, triangle, corners);
    Vec3 shares =
        vec3_lerp(nearest_shares(corners, point), (Vec3){1 / 3.0, 1 / 3.0, 1 / 3.0}, INSET);
    Vec3 normal = vec3_unit(polygon_area_vector(corners, 3));
    return mesh_solid_winding(
        &shell->mesh,
        vec3_add_scaled(point_by_shares(corners, shares), normal, -COMPOUNDING * shell->rounding));
}

bool shell_contains(const Shell *shell, Vec3 point) {
    ShellFoot feet[MAX_SHELL_FEET];
    size_t count = is_within_reach(shell, point) ? shell_feet(shell, point, 0, feet) : 0;
    if (count == 0) return mesh_solid_winding(&shell->mesh, point) > 0;

    const ShellFoot *nearest = NULL;
    double sum = 0;
    for (const ShellFoot *foot = feet; foot < feet + count; foot++) {
        double height = height_above(foot->on, point);
        sum += height;
        if (foot->is_on_face && (!nearest || fabs(height) < fabs(height_above(nearest->on, point))))
            nearest = foot;
    }
    bool is_behind = (nearest ? height_above(nearest->on, point) : sum) < 0;
    return is_behind || winding_behind(shell, (nearest ? nearest : feet)->triangle, point) > 1;
}

static Interval range_below(Interval range, Line line, Plane plane, double reach) {
    return range_within_slab(range, plane_height(plane, line.origin),
                             vec3_dot(plane.normal, line.direction), (Interval){-INFINITY, reach});
}

// The stretch of a line that may be within `reach` of a triangle.
static Interval passage(const Vec3 *corners, Line line, double reach) {
    Plane plane = plane_through(corners[0], vec3_unit(polygon_area_vector(corners, 3)));
    Interval range = points_range(corners, 3, line.direction);
    double start = vec3_dot(line.origin, line.direction);
    range = (Interval){range.low - start - reach, range.high - start + reach};
    range = range_below(range_below(range, line, plane, reach), line, plane_reversed(plane), reach);
    for (size_t k = 0; k < 3; k++) {
        Vec3 out = vec3_unit(vec3_cross(vec3_sub(corners[(k + 1) % 3], corners[k]), plane.normal));
        range = range_below(range, line, plane_through(corners[k], out), reach);
    }
    return range;
}

// Steps to the tangent plane at the foot, again and again. Past the edge of the domain that plane
// stands in for the surface, which closes a gap.
static bool meet_smooth(const Shell *shell, const ShellTriangle *triangle, const Vec3 *corners,
                        Line line, Interval range, LineHit *contact) {
    Vec2 uv = uv_by_shares(triangle->uvs, nearest_shares(corners, line_at(line, contact->t)));
    double width = interval_width(range);
    for (int step = 0; step < MAX_NEWTON_STEPS; step++) {
        Vec3 point = line_at(line, contact->t);
        Projection foot = descend_to_smooth(triangle->smooth, point, &uv);
        double height = height_above(foot, point), climb = vec3_dot(foot.normal, line.direction);
        if (climb == 0) return false;
        *contact = (LineHit){contact->t - height / climb, foot.normal};
        if (contact->t < range.low - width || contact->t > range.high + width) return false;
        if (fabs(height) <= COMPOUNDING * shell->rounding)
            return distance_aside(foot, point) <= shell->reach;
    }
    return false;
}

// A line that grazes the smooth face may cross it twice, so the search starts from both ends of its
// passage. If both fail where the line does cross the triangle, that crossing serves.
static bool meet_triangle(Context *ctx, const Shell *shell, uint32_t index, Line line,
                          double precision, LineHitArray *contacts) {
    const ShellTriangle *triangle = &shell->triangles[index];
    Vec3 corners[3];
    mesh_solid_triangle(&shell->mesh, index, corners);
    Interval range = passage(corners, line, shell->reach + precision);
    if (range.low > range.high) return true;
    size_t before = contacts->count;
    bool is_steep = interval_width(range) <= 2 * ESTIMATE_MARGIN * shell->reach;
    LineHit contact;
    for (int end = 0; end < (is_steep ? 1 : 2); end++) {
        contact.t = interval_at(range, is_steep ? 0.5 : end);
        if (meet_smooth(shell, triangle, corners, line, range, &contact) &&
            !ARRAY_PUSH(ctx, contacts, contact))
            return false;
    }
    return contacts->count > before || !triangle_contact(corners, line, precision, &contact) ||
           ARRAY_PUSH(ctx, contacts, contact);
}

bool shell_contacts(Context *ctx, const Shell *shell, Line line, double precision,
                    LineHitArray *contacts) {
    for (uint32_t cursor = 0, item = 0;
         mesh_solid_next_along(&shell->mesh, line, shell->reach + precision, &cursor, &item);)
        if (!context_poll(ctx) || !meet_triangle(ctx, shell, item, line, precision, contacts))
            return false;
    return true;
}
