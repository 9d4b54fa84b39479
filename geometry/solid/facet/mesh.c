// Meshes and shells. Each connected surface stands alone, so that bodies which overlap or share a
// wall within one leaf are united like any others.
#include "geometry/base/buckets.h"
#include "geometry/brep/tessellate/locate.h"
#include "geometry/brep/tessellate/tessellate.h"
#include "geometry/mesh/manifold.h"
#include "geometry/mesh/moments.h"
#include "geometry/mesh/repair.h"
#include "geometry/mesh/triangle.h"
#include "geometry/solid/facet/body.h"

#define SEAM_SAMPLES 5
#define FOLD_U 1U
#define FOLD_V 2U

typedef struct MeshBodies {
    SmoothFaceList smooth_faces;
    double deflection;
} MeshBodies;

static bool tessellate_shell(Context *ctx, const Model *model, Leaf *leaf) {
    double deflection = leaf_deflection(model, leaf);
    if (!leaf->faces || box_is_empty(leaf->box) || leaf->bodies->deflection == deflection)
        return true;
    MeshOptions options = {deflection, DEFAULT_STITCH_TOLERANCE * box_diagonal(leaf->own_box)};
    Tessellation tessellation;
    if ((!leaf->bodies->smooth_faces.items &&
         !smooth_faces_create(ctx, leaf->faces, &leaf->bodies->smooth_faces)) ||
        !smooth_faces_tessellate(ctx, &leaf->bodies->smooth_faces, &options, &tessellation)) {
        failure_forget_place(ctx->failure);
        return false;
    }
    leaf->mesh = tessellation.mesh;
    leaf->bodies->deflection = deflection;
    return polyhedron_check_closed(ctx, &leaf->mesh, "shell");
}

bool prepare_meshes(Context *ctx, Model *model) {
    for (size_t i = 0; i < model->leaves.count; i++) {
        Leaf *leaf = &model->leaves.items[i];
        if (!leaf->faces) continue;
        if (!leaf->bodies) leaf->bodies = NEW_ZEROED(ctx, MeshBodies, 1);
        if (!leaf->bodies || !tessellate_shell(ctx, model, leaf)) return false;
    }
    return true;
}

typedef struct Source {
    Context *scratch;
    const Leaf *leaf;
    Mesh mesh;               // a manifold, without collapsed triangles
    uint32_t *triangles;     // their numbers in the leaf's own mesh
    SmoothFacePlace *places; // on a shell, for each triangle of its own mesh
    uint8_t *folds;    // for each smooth face, a bit for u and for v: its ends meet at an angle
    IndexMap faces;    // the first support surface of each face of the body in hand
    uint32_t *renamed; // each vertex's number within its surface
    double sign;       // -1 for a shell that faces inward
} Source;

static bool weld_source(Context *ctx, const Mesh *given, Source *source) {
    const uint32_t *firsts = points_first_equal(ctx, given->positions, given->vertex_count);
    uint32_t *indices = NEW(ctx, uint32_t, 3 * given->triangle_count);
    uint32_t *twins = NEW(ctx, uint32_t, 3 * given->triangle_count);
    source->triangles = NEW(ctx, uint32_t, given->triangle_count);
    if (!firsts || !indices || !twins || !source->triangles) return false;
    source->sign = mesh_moments(given).volume < 0 ? -1 : 1;
    size_t count = 0;
    for (uint32_t i = 0; i < given->triangle_count; i++) {
        uint32_t *corners = &indices[3 * count];
        for (size_t k = 0; k < 3; k++)
            corners[source->sign < 0 ? 2 - k : k] = firsts[given->indices[3 * (size_t)i + k]];
        if (corners[0] != corners[1] && corners[1] != corners[2] && corners[2] != corners[0])
            source->triangles[count++] = i;
    }
    source->mesh = (Mesh){given->vertex_count, count, 0, given->positions, .indices = indices};
    return mesh_make_manifold(ctx, &source->mesh, twins);
}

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

static bool survey_smooths(Context *ctx, Source *source) {
    const Leaf *leaf = source->leaf;
    source->places = polyhedron_find_smooths(ctx, &leaf->mesh, &leaf->bodies->smooth_faces);
    source->folds = NEW_ZEROED(ctx, uint8_t, leaf->bodies->smooth_faces.count);
    if (!source->places || !source->folds) return false;
    for (size_t i = 0; i < leaf->bodies->smooth_faces.count; i++)
        for (Direction direction = DIRECTION_U; direction <= DIRECTION_V; direction++) {
            if (!context_poll(ctx)) return false;
            if (ends_meet_at_an_angle(leaf, &leaf->bodies->smooth_faces.items[i], direction))
                source->folds[i] |= direction ? FOLD_V : FOLD_U;
        }
    return true;
}

// Each smooth face is a face. One whose ends meet at an angle is two, so that it has a crease
// there.
static bool add_shell_support(Context *ctx, Source *source, uint32_t triangle, Body *body) {
    SmoothFacePlace place = source->places[triangle];
    const SmoothFace *smooth = &source->leaf->bodies->smooth_faces.items[place.smooth];
    Vec3 middle = box_center(smooth->box);
    uint32_t half = (place.uv.x > middle.x ? FOLD_U : 0) | (place.uv.y > middle.y ? FOLD_V : 0);
    uint32_t *face =
        index_map_entry(source->scratch, &source->faces,
                        index_pair((uint32_t)place.smooth, half & source->folds[place.smooth]));
    SupportSurface support = {{SURFACE_FREEFORM, &source->leaf->frame},
                              smooth->reversed ? -source->sign : source->sign,
                              .ring = NO_INDEX,
                              .freeform = &smooth->surface,
                              .uv = place.uv};
    if (!face || !body_add_support(ctx, body, support)) return false;
    if (*face == NO_INDEX) *face = ARRAY_LAST(&body->supports).face;
    ARRAY_LAST(&body->supports).face = *face;
    return true;
}

static bool add_triangle(Context *ctx, Source *source, uint32_t triangle, Body *body) {
    const Leaf *leaf = source->leaf;
    const Vec3 *points = source->mesh.positions;
    const uint32_t *corners = &source->mesh.indices[3 * (size_t)triangle];
    uint32_t *renamed = source->renamed;
    for (int k = 0; k < 3; k++) {
        if (renamed[corners[k]] != NO_INDEX) continue;
        renamed[corners[k]] = (uint32_t)body->points.count;
        if (!ARRAY_PUSH(ctx, &body->points,
                        affine_point(&leaf->frame.to_world, points[corners[k]])))
            return false;
    }
    return (source->places ? add_shell_support(ctx, source, source->triangles[triangle], body)
                           : body_add_plane(ctx, body, leaf, points[corners[0]],
                                            triangle_cross(points, corners))) &&
           body_add_facet(ctx, body, body_next_polygon(body), renamed[corners[0]],
                          renamed[corners[1]], renamed[corners[2]]);
}

static bool add_bodies(Context *ctx, Source *source, const Body *blank, BodyArray *bodies) {
    Context *scratch = source->scratch;
    const Mesh *mesh = &source->mesh;
    MeshComponents components;
    Buckets triangles;
    uint32_t *keys = NEW(scratch, uint32_t, mesh->triangle_count);
    source->renamed = NEW(scratch, uint32_t, mesh->vertex_count);
    if (!keys || !source->renamed || !mesh_components(scratch, mesh, &components)) return false;
    for (size_t i = 0; i < mesh->triangle_count; i++)
        keys[i] = components.of_vertex[mesh->indices[3 * i]];
    for (size_t i = 0; i < mesh->vertex_count; i++)
        source->renamed[i] = NO_INDEX;
    if (!buckets_create(scratch, keys, mesh->triangle_count, components.count, &triangles))
        return false;
    for (size_t i = 0; i < components.count; i++) {
        Body body = *blank;
        source->faces = (IndexMap){0};
        body.run = 1;
        body.is_cavity = components.volumes[i] < 0;
        for (size_t k = 0; k < bucket_size(triangles, i); k++)
            if (!add_triangle(ctx, source, bucket_items(triangles, i)[k], &body)) return false;
        if (!ARRAY_PUSH(ctx, bodies, body)) return false;
    }
    return true;
}

bool facet_mesh(Context *ctx, const Leaf *leaf, const Body *blank, BodyArray *bodies) {

    SCRATCH(scratch, ctx);
    Source source = {&scratch, leaf};
    return weld_source(&scratch, &leaf->mesh, &source) &&
           (!leaf->faces || survey_smooths(&scratch, &source)) &&
           add_bodies(ctx, &source, blank, bodies);
}
