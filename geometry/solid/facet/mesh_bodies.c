// Gives back the bulk of what was kept between rounds: a support surface for every triangle.
#include "geometry/solid/facet/mesh_bodies.h"

bool release_meshes(Context *ctx, Model *model) {
    for (size_t i = 0; i < model->leaves.count; i++) {
        MeshBodies *kept = model->leaves.items[i].bodies;
        for (size_t k = 0; kept && k < kept->bodies.count; k++) {
            const Body *body = &kept->bodies.items[k];
            size_t size = body->supports.capacity * sizeof *body->supports.items;
            if (!context_poll(ctx) || !context_shrink(ctx, body->supports.items, size, 0))
                return false;
        }
        if (kept) *kept = (MeshBodies){.is_stale = true, .shell = kept->shell, .fits = kept->fits};
    }
    return true;
}
