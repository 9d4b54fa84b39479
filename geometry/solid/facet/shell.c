// The tessellations of shells, and the exact surfaces behind their triangles.
#include "geometry/base/index_map.h"
#include "geometry/brep/tessellate/tessellate.h"
#include "geometry/mesh/moments.h"
#include "geometry/mesh/repair.h"
#include "geometry/solid/facet/mesh_bodies.h"

#define SEAM_SAMPLES 5
#define FOLD_U 1U
#define FOLD_V 2U
// Deflections are cut to this many bits, so that instances whose maps differ by rounding agree.
#define DEFLECTION_BITS 10

static bool ends_meet_at_an_angle(const Leaf *leaf, const SmoothFace *smooth, Direction direction) {
    Interval across = uv_range(smooth->box, direction),
             along = uv_range(smooth->box, direction_other(direction));
    for (int i = 0; i < SEAM_SAMPLES; i++) {
        Vec3 points[2], normals[2];
        for (int end = 0; end < 2; end++) {
            double a = interval_at(across, end), b = interval_at(along, (i + 0.5) / SEAM_SAMPLES);
            Vec2 uv = uv_on_isocurve(direction, a, b);
            SurfaceJet jet = surface_jet(&smooth->surface, uv, 1);
            points[end] = jet.point;
            normals[end] = surface_normal(&smooth->surface, uv, &jet);
        }
        if (vec3_distance(points[0], points[1]) <=
                DEFAULT_STITCH_TOLERANCE * box_diagonal(leaf->own_box) &&
            vec3_distance(normals[0], normals[1]) > CREASE_ANGLE)
            return true;
    }
    return false;
}

static bool find_folds(Context *ctx, const Leaf *leaf, ShellMesh *shell) {
    shell->folds = NEW_ZEROED(ctx, uint8_t, shell->smooth_faces.count);
    if (!shell->folds) return false;
    for (size_t i = 0; i < shell->smooth_faces.count; i++)
        for (Direction direction = DIRECTION_U; direction <= DIRECTION_V; direction++) {
            if (!context_poll(ctx)) return false;
            if (ends_meet_at_an_angle(leaf, &shell->smooth_faces.items[i], direction))
                shell->folds[i] |= direction ? FOLD_V : FOLD_U;
        }
    return true;
}

// `earlier` is a tessellation of the same faces at another deflection, or NULL.
static const ShellMesh *tessellate(Context *ctx, const Leaf *leaf, double deflection,
                                   const ShellMesh *earlier) {
    ShellMesh shell = earlier ? *earlier : (ShellMesh){leaf->faces};
    MeshOptions options = {deflection, DEFAULT_STITCH_TOLERANCE * box_diagonal(leaf->own_box)};
    Tessellation tessellation;
    if ((!earlier && !(smooth_faces_create(ctx, leaf->faces, &shell.smooth_faces) &&
                       find_folds(ctx, leaf, &shell))) ||
        !smooth_faces_tessellate(ctx, &shell.smooth_faces, &options, &tessellation)) {
        failure_forget_place(ctx->failure);
        return NULL;
    }
    if (!polyhedron_check_closed(ctx, &tessellation.mesh, "shell")) return NULL;
    shell.deflection = deflection;
    shell.mesh = tessellation.mesh;
    shell.sign = mesh_moments(&shell.mesh).volume < 0 ? -1 : 1;
    shell.places = polyhedron_find_smooth_faces(ctx, &shell.mesh, &shell.smooth_faces);
    return shell.places ? NEW_COPY(ctx, ShellMesh, &shell, 1) : NULL;
}

static double shared_deflection(const Model *model, const Leaf *leaf) {
    int exponent = 0;
    double fraction = frexp(leaf_deflection(model, leaf), &exponent);
    return ldexp(floor(ldexp(fraction, DEFLECTION_BITS)), exponent - DEFLECTION_BITS);
}

static bool update_shell(Context *ctx, const Model *model, uint32_t index, uint32_t *latest,
                         uint32_t *earlier) {
    const Leaf *leaf = &model->leaves.items[index];
    double deflection = shared_deflection(model, leaf);
    const ShellMesh *shell = leaf->bodies->shell;
    if (shell && shell->deflection == deflection) return true;
    leaf->bodies->is_stale = true;
    for (uint32_t i = *latest; i != NO_INDEX; i = earlier[i]) {
        shell = leaf->bodies->shell = model->leaves.items[i].bodies->shell;
        if (shell->deflection == deflection) return true;
        if (!context_poll(ctx)) return false;
    }
    earlier[index] = *latest;
    *latest = index;
    leaf->bodies->shell = tessellate(ctx, leaf, deflection, shell);
    return leaf->bodies->shell;
}

// The instances that have had to tessellate one list of faces form a chain, for others to share.
bool tessellate_shells(Context *ctx, Model *model) {
    SCRATCH(scratch, ctx);
    IndexMap chains = {0};
    uint32_t *earlier = NEW(&scratch, uint32_t, model->leaves.count);
    if (!earlier) return false;
    for (uint32_t i = 0; i < model->leaves.count; i++) {
        const Leaf *leaf = &model->leaves.items[i];
        if (!leaf->faces || !leaf->bodies) continue;
        uint32_t *latest = index_map_entry(&scratch, &chains, (uintptr_t)leaf->faces->items);
        if (!latest || !update_shell(ctx, model, i, latest, earlier)) return false;
    }
    return true;
}

static bool add_surface(Context *ctx, const Leaf *leaf, SmoothFacePlace place, Body *body) {
    const ShellMesh *shell = leaf->bodies->shell;
    const SmoothFace *smooth = &shell->smooth_faces.items[place.smooth];
    double sign = smooth->reversed ? -shell->sign : shell->sign;
    if (surface_is_planar(&smooth->surface)) {
        SurfaceJet jet = surface_jet(&smooth->surface, place.uv, 1);
        Vec3 normal = smooth->surface.analytic->plane.normal;
        sign *= copysign(1, vec3_dot(normal, surface_normal(&smooth->surface, place.uv, &jet)));
        return body_add_plane(ctx, body, leaf, jet.point, vec3_scale(normal, sign));
    }
    return body_add_support(ctx, body,
                            (SupportSurface){{SURFACE_FREEFORM, &leaf->frame},
                                             sign,
                                             .ring = NO_INDEX,
                                             .freeform = &smooth->surface,
                                             .uv = place.uv});
}

// Each smooth face is a face. One whose ends meet at an angle is two, so that it has a crease
// there.
bool shell_add_support(Context *ctx, const Leaf *leaf, uint32_t triangle, IndexMap *faces,
                       Body *body) {
    const ShellMesh *shell = leaf->bodies->shell;
    SmoothFacePlace place = shell->places[triangle];
    Vec3 middle = box_center(shell->smooth_faces.items[place.smooth].box);
    uint32_t half = (place.uv.x > middle.x ? FOLD_U : 0) | (place.uv.y > middle.y ? FOLD_V : 0);
    uint32_t *face = index_map_entry(
        ctx, faces, index_pair((uint32_t)place.smooth, half & shell->folds[place.smooth]));
    if (!face || !add_surface(ctx, leaf, place, body)) return false;
    if (*face == NO_INDEX) *face = ARRAY_LAST(&body->supports).face;
    ARRAY_LAST(&body->supports).face = *face;
    return true;
}
