// A union-find over the faces that meet along the mesh's edges. Two surfaces agree if points spread
// over one lie on the other, however differently the two were described.
#include "geometry/solid/boolean/support_table.h"

#include "geometry/base/disjoint_sets.h"

// Planes further apart than this (a quarter of a degree) are two, however narrow one of them is.
#define PARALLEL_COSINE (1 - 1e-5)
// Probes lie within this share of a round surface's least radius, so that their feet are regular.
#define PROBE_REACH 0.5

static bool lies_on(const Model *model, const SupportSurface *support, Vec3 point) {
    return fabs(support_tangent(model, support, point).height) <= model->snap;
}

static double least_radius(const Model *model, const SupportSurface *support, Vec3 point) {
    const AnalyticSurface *surface = &support->surface;
    double radius = vec2_length(vec3_xy(frame_local(surface->frame, point)));
    if (surface->kind == SURFACE_SPHERE) radius = surface->circle.radius;
    if (surface->kind == SURFACE_TORUS) radius = lesser(radius, surface->circle.radius);
    return radius * model->leaves.items[support->leaf].min_scale;
}

// The feet of a box's corners are more points than two such surfaces share by chance.
static bool round_surfaces_agree(const Model *model, const SupportSurface *a,
                                 const SupportSurface *b, Vec3 near) {
    double reach = PROBE_REACH * least_radius(model, a, near);
    for (unsigned i = 0; i < 8; i++) {
        Vec3 corner = {i & 1 ? 0.3 : -0.7, i & 2 ? 0.6 : -0.4, i & 4 ? 0.5 : -0.2};
        if (!lies_on(model, b, support_foot(model, a, vec3_add_scaled(near, corner, reach))))
            return false;
    }
    return true;
}

static bool surfaces_agree(const Model *model, const BoundaryMesh *boundary, uint32_t edge) {
    const Mesh *mesh = &boundary->mesh;
    uint32_t twin = boundary->twins[edge];
    const SupportSurface *a = boundary->supports[edge / 3], *b = boundary->supports[twin / 3];
    if (a->surface.kind != b->surface.kind || a->surface.kind >= SURFACE_REVOLVED) return false;
    Vec3 middle =
        vec3_lerp(mesh->positions[mesh->indices[edge]], mesh->positions[mesh->indices[twin]], 0.5);
    if (vec3_dot(support_tangent(model, a, middle).normal,
                 support_tangent(model, b, middle).normal) < PARALLEL_COSINE)
        return false;
    if (!support_is_plane(a)) return round_surfaces_agree(model, a, b, middle);
    return lies_on(model, a, mesh->positions[mesh->indices[half_edge_previous(twin)]]) &&
           lies_on(model, b, mesh->positions[mesh->indices[half_edge_previous(edge)]]);
}

bool support_table_create(Context *ctx, const Model *model, const BoundaryMesh *boundary,
                          SupportTable *table) {
    SCRATCH(scratch, ctx);
    size_t count = boundary->mesh.triangle_count;
    *table = (SupportTable){.of_triangle = NEW(ctx, uint32_t, count)};
    uint32_t *entries = NEW(&scratch, uint32_t, boundary->support_count);
    DisjointSets same;
    if (!table->of_triangle || !entries || !sets_create(&scratch, boundary->support_count, &same))
        return false;
    for (uint32_t edge = 0; edge < 3 * count; edge++) {
        uint32_t twin = boundary->twins[edge];
        uint32_t a = boundary->supports[edge / 3]->face, b = boundary->supports[twin / 3]->face;
        if (!context_poll(ctx)) return false;
        entries[a] = NO_INDEX;
        if (edge < twin && sets_find(same, a) != sets_find(same, b) &&
            surfaces_agree(model, boundary, edge))
            sets_join(same, a, b);
    }
    for (size_t i = 0; i < count; i++) {
        uint32_t *entry = &entries[sets_find(same, boundary->supports[i]->face)];
        if (*entry == NO_INDEX) {
            *entry = (uint32_t)table->surfaces.count;
            if (!ARRAY_PUSH(ctx, &table->surfaces, boundary->supports[i])) return false;
        }
        table->of_triangle[i] = *entry;
    }
    return true;
}
