// Removes the closed pieces of a mesh that are not in the solid: those thinner than rounding, and
// those that appear where the facets of two round faces overlap although the faces only touch.
#include <string.h>

#include "geometry/mesh/manifold.h"
#include "geometry/solid/boolean/mend.h"
#include "geometry/solid/query/locate.h"

#define PROBES_PER_PIECE 16 // a sure verdict, against a query for each

// The share of the tolerance within which a probe must be of the exact boundary.
#define PROBE_RADIUS 1e-4

// A piece's volume is set to 0 once it is known to be a sliver.
static double thickness(const MeshComponents *pieces, size_t index) {
    return pieces->volumes[index] == 0 ? 0
                                       : 2 * fabs(pieces->volumes[index]) / pieces->areas[index];
}

// A piece thinner than the tolerance goes if its exact faces are nowhere on the solid's boundary.
// The probes are spread evenly over its area.
static bool probe_thin_pieces(Context *ctx, const Model *model, const BoundaryMesh *boundary,
                              MeshComponents *pieces) {
    const Mesh *mesh = &boundary->mesh;
    double *covered = NEW_ZEROED(ctx, double, pieces->count);
    bool *is_real = NEW_ZEROED(ctx, bool, pieces->count);
    Vec3Array probes = {0};
    IndexArray owners = {0};
    if (!covered || !is_real) return false;
    for (size_t i = 0; i < 3 * mesh->triangle_count; i += 3) {
        const uint32_t *corners = &mesh->indices[i];
        uint32_t piece = pieces->of_vertex[*corners];
        if (thickness(pieces, piece) == 0 || thickness(pieces, piece) > model->tolerance) continue;
        double before = covered[piece],
               area = vec3_length(triangle_cross(mesh->positions, corners)) / 2;
        covered[piece] += PROBES_PER_PIECE * area / pieces->areas[piece];
        if (floor(before) == floor(covered[piece])) continue;
        Vec3 probe = support_foot(model, boundary->supports[i / 3],
                                  triangle_center(mesh->positions, corners));
        if (!context_poll(ctx) || !ARRAY_PUSH(ctx, &probes, probe) ||
            !ARRAY_PUSH(ctx, &owners, piece))
            return false;
    }
    if (probes.count == 0) return true;
    Side *sides = NEW(ctx, Side, probes.count);
    if (!sides || !solid_locate(ctx, model->solid, probes.items, probes.count,
                                PROBE_RADIUS * model->tolerance + model->snap, sides))
        return false;
    for (size_t i = 0; i < owners.count; i++)
        is_real[owners.items[i]] |= sides[i] == SIDE_BOUNDARY;
    for (size_t i = 0; i < owners.count; i++)
        if (!is_real[owners.items[i]]) pieces->volumes[owners.items[i]] = 0;
    return true;
}

static bool keep_real_pieces(Context *ctx, Context *scratch, const Model *model,
                             BoundaryMesh *boundary) {
    Mesh *mesh = &boundary->mesh;
    MeshComponents pieces;
    if (!mesh_components(scratch, mesh, &pieces)) return false;
    for (size_t i = 0; i < pieces.count; i++)
        if (thickness(&pieces, i) <= model->snap) pieces.volumes[i] = 0;
    if (model_may_have_slivers(model) && !probe_thin_pieces(scratch, model, boundary, &pieces))
        return false;

    double volume = 0;
    size_t sliver_count = 0, kept = 0;
    for (size_t i = 0; i < pieces.count; i++) {
        sliver_count += pieces.volumes[i] == 0;
        volume += pieces.volumes[i];
    }
    if (volume < 0) return fail_to_resolve(ctx, *mesh->positions);
    if (sliver_count == 0) return true;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        if (pieces.volumes[pieces.of_vertex[mesh->indices[3 * i]]] == 0) continue;
        memmove(&mesh->indices[3 * kept], &mesh->indices[3 * i], 3 * sizeof *mesh->indices);
        boundary->supports[kept] = boundary->supports[i];
        boundary->polygons[kept++] = boundary->polygons[i];
    }
    mesh->triangle_count = kept;
    return mesh_make_manifold(ctx, mesh, boundary->twins);
}

bool drop_slivers(Context *ctx, const Model *model, BoundaryMesh *boundary) {
    SCRATCH(scratch, ctx);
    return keep_real_pieces(ctx, &scratch, model, boundary);
}
