// Sums over the tetrahedra between each triangle and the middle of the mesh, which keeps the digits
// of a mesh far from the origin.
#include "geometry/mesh/moments.h"

#include "geometry/mesh/triangle.h"

MeshMoments mesh_moments(const Mesh *mesh) {
    MeshMoments moments = {.bounds = box_empty()};
    for (size_t i = 0; i < mesh->vertex_count; i++)
        moments.bounds = box_include(moments.bounds, mesh->positions[i]);
    if (mesh->triangle_count == 0) return moments;

    Vec3 apex = box_center(moments.bounds), moment = {0};
    for (size_t i = 0; i < 3 * mesh->triangle_count; i += 3) {
        const uint32_t *corners = &mesh->indices[i];
        Vec3 cross = triangle_cross(mesh->positions, corners), sum = {0};
        for (int k = 0; k < 3; k++)
            sum = vec3_add(sum, vec3_sub(mesh->positions[corners[k]], apex));
        double volume = vec3_dot(vec3_sub(mesh->positions[corners[0]], apex), cross);
        moments.volume += volume;
        moments.area += vec3_length(cross);
        moment = vec3_add_scaled(moment, sum, volume);
    }
    if (moments.volume > 0) moments.centroid = vec3_add_scaled(apex, moment, 0.25 / moments.volume);
    moments.volume /= 6;
    moments.area /= 2;
    return moments;
}
