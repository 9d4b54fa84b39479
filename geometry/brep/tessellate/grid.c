#include "geometry/brep/tessellate/grid.h"

#include "geometry/base/parallel.h"
#include "geometry/brep/enclosure.h"

typedef struct Proof {
    SmoothFace smooth;
    GridSize size;
    double *errors; // for each row of cells
} Proof;

static Interval cell_range(const Basis *basis, size_t index, size_t count) {
    Interval domain = basis_domain(basis);
    return (Interval){interval_at(domain, (double)index / (double)(count - 1)),
                      interval_at(domain, (double)(index + 1) / (double)(count - 1))};
}

static bool prove_row(Context *ctx, void *job, size_t row) {
    const Proof *proof = job;
    SCRATCH(scratch, ctx);
    Workspace workspace = {&scratch};
    Interval u = cell_range(&proof->smooth.surface.u, row, proof->size.u);
    for (size_t j = 0; j + 1 < proof->size.v && context_ok(ctx); j++) {
        Interval v = cell_range(&proof->smooth.surface.v, j, proof->size.v);
        Box cell = {{u.low, v.low, 0}, {u.high, v.high, 0}};
        proof->errors[row] =
            greater(proof->errors[row], smooth_face_flatness(&workspace, &proof->smooth, cell));
    }
    return context_ok(ctx);
}

static bool bound_error(Context *ctx, const Surface *surface, GridSize size, double *bound) {
    SCRATCH(scratch, ctx);
    Proof proof = {.size = size, .errors = NEW_ZEROED(&scratch, double, size.u)};
    bool ok = proof.errors &&
              smooth_face_create(&scratch, surface, &(BorderArray){0}, &proof.smooth) &&
              parallel_for(&scratch, size.u - 1, prove_row, &proof);
    for (size_t row = 0; ok && row < size.u; row++)
        *bound = greater(*bound, proof.errors[row]);
    return ok;
}

static void add_triangle(Mesh *mesh, size_t a, size_t b, size_t c) {
    if (triangle_is_collapsed(mesh->positions[a], mesh->positions[b], mesh->positions[c])) return;
    uint32_t *corners = mesh->indices + 3 * mesh->triangle_count++;
    corners[0] = (uint32_t)a;
    corners[1] = (uint32_t)b;
    corners[2] = (uint32_t)c;
}

bool surface_grid_mesh(Context *ctx, const Surface *surface, GridSize size, Tessellation *result) {
    SurfaceSamples samples;
    if (!context_allow_triangles(ctx, 2 * (double)(size.u - 1) * (double)(size.v - 1)) ||
        !surface_grid(ctx, surface, size, (SampleOptions){.normals = true}, &samples))
        return false;
    *result = (Tessellation){{samples.count, 0, 1, samples.points, samples.normals, samples.uvs,
                              NEW(ctx, uint32_t, 6 * (size.u - 1) * (size.v - 1)),
                              NEW(ctx, MeshGroup, 1)}};
    Mesh *mesh = &result->mesh;
    if (!mesh->indices || !mesh->groups) return false;
    for (size_t at = 0; at + size.v < samples.count; at++) {
        if (!context_poll(ctx)) return false;
        if ((at + 1) % size.v == 0) continue;
        add_triangle(mesh, at, at + size.v, at + size.v + 1);
        add_triangle(mesh, at, at + size.v + 1, at + 1);
    }
    mesh->groups[0] = (MeshGroup){0, mesh->triangle_count, NO_INDEX};
    return bound_error(ctx, surface, size, &result->error_bound);
}
