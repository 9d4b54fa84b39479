// Binary STL: a title, a count, and a normal and three corners for each triangle.
#include "api/formats/binary.h"
#include "api/formats/formats.h"

#define TITLE_BYTES 80
#define ATTRIBUTE_BYTES 2
#define FACET_BYTES (4 * VEC3_BYTES + ATTRIBUTE_BYTES)

// The normal is that of the rounded corners, since readers check it against them.
static char *put_facet(char *bytes, const void *items, size_t index) {
    const Mesh *mesh = items;
    Vec3 corners[3];
    for (size_t i = 0; i < 3; i++)
        corners[i] = vec3_as_floats(mesh->positions[mesh->indices[3 * index + i]]);
    Vec3 normal = vec3_cross(vec3_sub(corners[1], corners[0]), vec3_sub(corners[2], corners[0]));
    bytes = put_vec3(bytes, vec3_unit(normal));
    for (size_t i = 0; i < 3; i++)
        bytes = put_vec3(bytes, corners[i]);
    return (char *)memset(bytes, 0, ATTRIBUTE_BYTES) + ATTRIBUTE_BYTES;
}

void write_stl(Output *output, const Mesh *mesh) {
    char header[TITLE_BYTES + sizeof(uint32_t)] = "splined";
    put_uint32(header + TITLE_BYTES, (uint32_t)mesh->triangle_count);
    output_bytes(output, header, sizeof header);
    output_items(output, mesh, mesh->triangle_count, FACET_BYTES, put_facet);
}
