#include "geometry/solid/query/sample.h"

// A tetrahedron with one corner at the cell's first.
typedef struct Tetrahedron {
    Vec3 edges[3];
    double end; // the volume of this one and all before it
} Tetrahedron;

static size_t fill_with_tetrahedra(const Polytope *shape, Tetrahedron *tetrahedra) {
    PolytopeFaces faces;
    polytope_faces(shape, &faces);
    size_t count = 0;
    double total = 0;
    for (size_t face = 0; face < faces.count; face++) {
        size_t first = faces.starts[face];
        for (size_t i = first + 2; i < faces.starts[face + 1]; i++) {
            Vec3 a = vec3_sub(shape->corners[faces.corners[first]], shape->corners[0]);
            Vec3 b = vec3_sub(shape->corners[faces.corners[i - 1]], shape->corners[0]);
            Vec3 c = vec3_sub(shape->corners[faces.corners[i]], shape->corners[0]);
            double volume = vec3_dot(a, vec3_cross(vec3_sub(b, a), vec3_sub(c, a))) / 6;
            if (volume <= 0) continue;
            total += volume;
            tetrahedra[count++] = (Tetrahedron){{a, b, c}, total};
        }
    }
    return count;
}

// The gaps between three sorted uniform numbers are uniform barycentric coordinates.
static Vec3 random_offset(const Tetrahedron *tetrahedron, Random *random) {
    double a = random_between(random, 0, 1), b = random_between(random, 0, 1);
    double c = random_between(random, 0, 1);
    double low = lesser(lesser(a, b), c), high = greater(greater(a, b), c);
    double middle = a + b + c - low - high;
    Vec3 offset = vec3_scale(tetrahedron->edges[0], low);
    offset = vec3_add_scaled(offset, tetrahedron->edges[1], middle - low);
    return vec3_add_scaled(offset, tetrahedron->edges[2], high - middle);
}

bool cell_sample(Context *ctx, const Implicit *implicit, const Cell *cell, size_t count,
                 Random *random, Vec3 origin, Mass *estimate) {
    Tetrahedron tetrahedra[3 * MAX_CORNERS];
    size_t filled = fill_with_tetrahedra(&cell->shape, tetrahedra), current = 0;
    *estimate = (Mass){0};
    if (filled == 0) return true;

    Vec3 corner = cell->shape.corners[0], offsets = {0};
    double share = tetrahedra[filled - 1].end / (double)count, hits = 0;
    for (size_t i = 0; i < count; i++) {
        if (!context_poll(ctx)) return false;
        double place = ((double)i + random_between(random, 0, 1)) * share;
        while (current + 1 < filled && tetrahedra[current].end <= place)
            current++;
        Vec3 offset = random_offset(&tetrahedra[current], random);
        double hit = implicit_contains(implicit, cell->formula.items, vec3_add(corner, offset));
        hits += hit;
        offsets = vec3_add_scaled(offsets, offset, hit);
    }
    *estimate = (Mass){hits * share,
                       vec3_scale(vec3_add_scaled(offsets, vec3_sub(corner, origin), hits), share)};
    return true;
}
