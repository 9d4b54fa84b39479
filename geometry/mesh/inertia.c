// A tetrahedron has the inertia of a twentieth of its mass at each corner and at the corners' sum,
// measured from one of them: Tonon, "Explicit exact formulas for the 3-D tetrahedron inertia tensor
// in terms of its vertex coordinates" (2004).
#include "geometry/mesh/inertia.h"

void inertia_add_mass(Vec3 inertia[3], Vec3 offset, double mass) {
    for (int i = 0; i < 3; i++) {
        Vec3 row = vec3_add_scaled(vec3_scale(vec3_axis(i), vec3_dot(offset, offset)), offset,
                                   -vec3_at(offset, i));
        inertia[i] = vec3_add_scaled(inertia[i], row, mass);
    }
}

void mesh_inertia(const Mesh *mesh, Vec3 about, Vec3 inertia[3]) {
    inertia[0] = inertia[1] = inertia[2] = (Vec3){0};
    for (size_t i = 0; i < 3 * mesh->triangle_count; i += 3) {
        Vec3 points[4] = {0};
        for (size_t k = 0; k < 3; k++) {
            points[k] = vec3_sub(mesh->positions[mesh->indices[i + k]], about);
            points[3] = vec3_add(points[3], points[k]);
        }
        double volume = vec3_dot(points[0], vec3_cross(points[1], points[2])) / 6;
        for (size_t k = 0; k < 4; k++)
            inertia_add_mass(inertia, points[k], volume / 20);
    }
}

void inertia_add_mapped(Vec3 inertia[3], const Vec3 own[3], const Affine *map) {
    Affine tensor = {own[0], own[1], own[2]};
    for (int i = 0; i < 3; i++) {
        Vec3 row = {vec3_at(map->x, i), vec3_at(map->y, i), vec3_at(map->z, i)};
        inertia[i] = vec3_add_scaled(inertia[i], affine_vector(map, affine_vector(&tensor, row)),
                                     fabs(affine_determinant(map)));
    }
}
