#include "tests/support/meshes.h"

#include "tests/support/check.h"

Vec3 mesh_corner(Response response, const char *attribute, size_t triangle, size_t corner) {
    json_t *mesh = json_object_get(response.json, "mesh"),
           *values = json_object_get(mesh, attribute);
    json_t *index = json_array_get(json_object_get(mesh, "indices"), 3 * triangle + corner % 3);
    size_t first = 3 * (size_t)json_number_value(index);
    expect(index && first + 2 < json_array_size(values), "triangle %zu has no %s", triangle,
           attribute);
    return (Vec3){json_number_value(json_array_get(values, first)),
                  json_number_value(json_array_get(values, first + 1)),
                  json_number_value(json_array_get(values, first + 2))};
}

MeshFacts mesh_facts(Response response) {
    MeshFacts facts = {length_at(response, "/mesh/indices") / 3, .smallest = INFINITY};
    bool has_normals = json_at(response, "/mesh/normals");
    for (size_t i = 0; i < facts.triangles; i++) {
        Vec3 a = mesh_corner(response, "positions", i, 0), normal = {0};
        Vec3 cross = vec3_cross(vec3_sub(mesh_corner(response, "positions", i, 1), a),
                                vec3_sub(mesh_corner(response, "positions", i, 2), a));
        facts.area += vec3_length(cross) / 2;
        facts.volume += vec3_dot(vec3_sub(a, mesh_corner(response, "positions", 0, 0)), cross) / 6;
        facts.smallest = lesser(facts.smallest, vec3_length(cross) / 2);
        for (size_t k = 0; has_normals && k < 3; k++)
            normal = vec3_add(normal, mesh_corner(response, "normals", i, k));
        expect(!has_normals || vec3_dot(cross, normal) > 0, "triangle %zu is flipped", i);
    }
    return facts;
}
