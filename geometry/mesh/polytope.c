#include "geometry/mesh/polytope.h"

#include "geometry/curve/construct.h"

// The half-edge that follows `edge` around its face.
static size_t next_edge(const uint8_t *twins, size_t edge) {
    size_t twin = twins[edge];
    return twin % 3 == 2 ? twin - 2 : twin + 1;
}

// Mirror-image corners list their axes in opposite orders.
static size_t box_edge(size_t corner, size_t axis) {
    bool is_mirrored = (corner ^ corner >> 1 ^ corner >> 2) & 1;
    return 3 * corner + (is_mirrored ? 2 - axis : axis);
}

Polytope polytope_of_box(Box box, PolytopeRoom *room) {
    for (size_t i = 0; i < 8; i++) {
        room->corners[i] = (Vec3){i & 1 ? box.max.x : box.min.x, i & 2 ? box.max.y : box.min.y,
                                  i & 4 ? box.max.z : box.min.z};
        for (size_t axis = 0; axis < 3; axis++)
            room->twins[box_edge(i, axis)] = (uint8_t)box_edge(i ^ (size_t)1 << axis, axis);
    }
    return (Polytope){8, room->corners, room->twins};
}

// Each new corner, from `first` on, has only its edge back to an old one. Following that edge
// around its face leads to the new corner that it must be joined to.
static void close_cut(Polytope *part, size_t first) {
    for (size_t corner = first; corner < part->count; corner++) {
        size_t edge = 3 * corner;
        while (part->twins[edge] < 3 * first)
            edge = next_edge(part->twins, edge);
        size_t onward = (size_t)part->twins[edge] + 1, back = 3 * corner + 2;
        part->twins[onward] = (uint8_t)back;
        part->twins[back] = (uint8_t)onward;
    }
}

bool polytope_below(const Polytope *polytope, Plane plane, double rounding, PolytopeRoom *room,
                    Polytope *part) {
    double heights[MAX_CORNERS];
    size_t renamed[MAX_CORNERS], kept = 0;
    for (size_t i = 0; i < polytope->count; i++) {
        heights[i] = plane_height(plane, polytope->corners[i]);
        renamed[i] = kept;
        if (heights[i] < -rounding) room->corners[kept++] = polytope->corners[i];
    }
    size_t count = kept;
    for (size_t from = 0; from < polytope->count; from++) {
        if (heights[from] >= -rounding) continue;
        for (size_t slot = 0; slot < 3; slot++) {
            size_t twin = polytope->twins[3 * from + slot], to = twin / 3;
            size_t edge = 3 * renamed[from] + slot;
            if (heights[to] < -rounding) {
                room->twins[edge] = (uint8_t)(3 * renamed[to] + twin % 3);
                continue;
            }
            if (count == MAX_CORNERS) return false;
            double share =
                heights[to] <= rounding ? 1 : heights[from] / (heights[from] - heights[to]);
            room->corners[count] = vec3_lerp(polytope->corners[from], polytope->corners[to], share);
            room->twins[edge] = (uint8_t)(3 * count);
            room->twins[3 * count++] = (uint8_t)edge;
        }
    }
    *part = (Polytope){count, room->corners, room->twins};
    close_cut(part, kept);
    return true;
}

Polytope polytope_image(const Polytope *polytope, const Affine *map, Vec3 *corners) {
    for (size_t i = 0; i < polytope->count; i++)
        corners[i] = affine_point(map, polytope->corners[i]);
    return (Polytope){polytope->count, corners, polytope->twins};
}

Box polytope_box(const Polytope *polytope) {
    return points_box(&(PointList){3, polytope->count, polytope->corners});
}

Vec3 polytope_middle(const Polytope *polytope) {
    Vec3 sum = {0};
    for (size_t i = 1; i < polytope->count; i++)
        sum = vec3_add(sum, vec3_sub(polytope->corners[i], polytope->corners[0]));
    return vec3_add_scaled(polytope->corners[0], sum, 1 / (double)polytope->count);
}

void polytope_faces(const Polytope *polytope, PolytopeFaces *faces) {
    bool visited[3 * MAX_CORNERS] = {0};
    uint8_t listed = 0;
    faces->count = 0;
    for (size_t first = 0; first < 3 * polytope->count; first++) {
        if (visited[first]) continue;
        faces->starts[faces->count++] = listed;
        for (size_t edge = first; !visited[edge]; edge = next_edge(polytope->twins, edge)) {
            visited[edge] = true;
            faces->corners[listed++] = (uint8_t)(edge / 3);
        }
    }
    faces->starts[faces->count] = listed;
}

size_t polytope_face(const Polytope *polytope, const PolytopeFaces *faces, size_t face,
                     Vec3 *points) {
    size_t first = faces->starts[face], count = faces->starts[face + 1] - first;
    for (size_t i = 0; i < count; i++)
        points[i] = polytope->corners[faces->corners[first + i]];
    return count;
}

Vec3 polygon_area_vector(const Vec3 *points, size_t count) {
    Vec3 sum = {0};
    for (size_t i = 2; i < count; i++)
        sum = vec3_add(
            sum, vec3_cross(vec3_sub(points[i - 1], points[0]), vec3_sub(points[i], points[0])));
    return sum;
}

// Sutherland and Hodgman, "Reentrant polygon clipping" (1974).
size_t polygon_below(const Vec3 *corners, size_t count, Plane plane, Vec3 *clipped) {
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

// Sums the tetrahedra between the first corner and a fan on each face.
Mass polytope_mass(const Polytope *polytope, Vec3 origin, double *area) {
    PolytopeFaces faces;
    polytope_faces(polytope, &faces);
    Vec3 apex = polytope->corners[0], moment = {0};
    double volume = 0;
    *area = 0;
    for (size_t face = 0; face < faces.count; face++) {
        const uint8_t *corner = faces.corners + faces.starts[face];
        const uint8_t *end = faces.corners + faces.starts[face + 1];
        Vec3 hub = polytope->corners[*corner], reach = vec3_sub(hub, apex), normal = {0};
        for (corner += 2; corner < end; corner++) {
            Vec3 a = vec3_sub(polytope->corners[corner[-1]], hub);
            Vec3 b = vec3_sub(polytope->corners[corner[0]], hub), cross = vec3_cross(a, b);
            double size = vec3_dot(reach, cross);
            volume += size;
            moment = vec3_add_scaled(moment, vec3_add_scaled(vec3_add(a, b), reach, 3), size);
            normal = vec3_add(normal, cross);
        }
        *area += vec3_length(normal) / 2;
    }
    volume /= 6;
    return (Mass){volume,
                  vec3_add_scaled(vec3_scale(moment, 1.0 / 24), vec3_sub(apex, origin), volume)};
}

static double polygon_distance(const Vec3 *points, size_t count, Vec3 normal, Vec3 point) {
    double distance = INFINITY;
    size_t inward = 0, outward = 0;
    for (size_t i = 0; i < count; i++) {
        Vec3 from = points[i], to = points[(i + 1) % count];
        double turn = vec3_dot(normal, vec3_cross(vec3_sub(to, from), vec3_sub(point, from)));
        inward += turn > 0;
        outward += turn < 0;
        distance = lesser(distance, segment_distance(from, to, point));
    }
    bool is_over = inward >= 3 && outward == 0;
    return is_over ? fabs(vec3_dot(vec3_unit(normal), vec3_sub(point, points[0]))) : distance;
}

// The pyramids from an inner point to the faces are all positive. Going by their volumes, rather
// than by heights, keeps the unreliable normals of tiny faces from having a say.
double polytope_distance(const Polytope *polytope, Vec3 point) {
    PolytopeFaces faces;
    polytope_faces(polytope, &faces);
    double distance = INFINITY, positive = 0, negative = 0;
    for (size_t face = 0; face < faces.count; face++) {
        Vec3 points[3 * MAX_CORNERS];
        size_t count = polytope_face(polytope, &faces, face, points);
        if (count == 0) continue;
        Vec3 normal = polygon_area_vector(points, count);
        double size = vec3_dot(normal, vec3_sub(points[0], point));
        *(size > 0 ? &positive : &negative) += fabs(size);
        distance = lesser(distance, polygon_distance(points, count, normal, point));
    }
    return negative < sqrt(DBL_EPSILON) * positive ? 0 : distance;
}
