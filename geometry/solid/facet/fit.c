// A shell's curved face may lie on another body's, as a shaft does in its bushing. Their facets
// differ, and would weave through each other. So the shell's are moved, within the tolerance, until
// they are clear of the other's: into it where the two are united, and away from it where they are
// intersected. The boolean then gives what it would of the exact faces.
#include "geometry/base/buckets.h"
#include "geometry/math/box_pairs.h"
#include "geometry/mesh/polytope.h"
#include "geometry/mesh/triangle.h"
#include "geometry/solid/facet/mesh_bodies.h"

// A face moves by a little more than two deflections at most, and has one of its own on top.
#define FITTED_DEFLECTION 0.25 // of the tolerance
#define SHIFT_MARGIN 1.1
// Facets of one surface differ by less than a quarter turn, and its normals by rounding alone.
#define FACET_COSINE 0.5
#define FIT_SINE 1e-3
// A pair of faces is sampled until so many places agree, or one does not.
#define SAMPLES_TO_FIT 2
#define NO_FIT (NO_INDEX - 1)
// A point stays on a neighbouring face only if that leaves the moved one at more than this sine.
// Otherwise it would slide far.
#define LEAST_SINE 0.3

// The curved facets of a body.
typedef struct CurvedBody {
    const Body *body;
    IndexArray facets;
    BoxTree tree;
} CurvedBody;

typedef struct FitSearch {
    Context *model_ctx;
    Model *model;
    ARRAY(CurvedBody) curved;
    const CurvedBody *pair[2];
    IndexMap samples; // by the pair's faces: how many have agreed less 1, or NO_FIT
    bool *is_fitted;  // for each leaf
    Box near_shells;  // other facets can fit nothing
} FitSearch;

static const SupportSurface *support_of(const Body *body, size_t facet) {
    return &body->supports.items[body->facets.items[facet].support];
}

// NULL for a face of any other kind.
static Fit *fit_of(const Leaf *leaf, const SupportSurface *support) {
    if (!leaf->faces || support_is_plane(support)) return NULL;
    const SmoothFace *smooth = (const SmoothFace *)(const void *)support->freeform;
    return &leaf->bodies->fits[smooth - leaf->bodies->shell->smooth_faces.items];
}

static size_t gate_depth(const Gate *gates, uint32_t gate) {
    size_t depth = 0;
    for (; gate != NO_INDEX; gate = gates[gate].parent)
        depth++;
    return depth;
}

// 1 if the lowest operation above two leaves adds up what they do to the solid, and -1 if it keeps
// only what both allow.
static int joint_sense(const Model *model, const Leaf *first, const Leaf *second) {
    const Gate *gates = model->gates.items;
    uint32_t a = first->gate, b = second->gate;
    size_t a_depth = gate_depth(gates, a), b_depth = gate_depth(gates, b);
    int32_t polarity = first->polarity, a_weight = 1, b_weight = 1;
    while (a != b)
        if (a_depth >= b_depth) {
            a_weight = gates[a].weight;
            polarity *= a_weight;
            a = gates[a].parent;
            a_depth--;
        } else {
            b_weight = gates[b].weight;
            b = gates[b].parent;
            b_depth--;
        }
    bool is_union = gates[a].threshold == 1 && a_weight > 0 && b_weight > 0;
    return is_union ? polarity : -polarity;
}

// A face that fits several keeps the sense of the first, and clears any that stands still.
static bool record_fit(FitSearch *search, const SupportSurface *own, const SupportSurface *other) {
    const Leaf *leaves = search->model->leaves.items, *leaf = &leaves[own->leaf];
    search->is_fitted[own->leaf] = true;
    if (!leaf->faces) return true;
    MeshBodies *bodies = leaf->bodies;
    if (!bodies->fits)
        bodies->fits = NEW_ZEROED(search->model_ctx, Fit, bodies->shell->smooth_faces.count);
    if (!bodies->fits) return false;
    Fit *fit = fit_of(leaf, own);
    if (fit->sense == 0)
        *fit = (Fit){joint_sense(search->model, leaf, &leaves[other->leaf]) * leaf->polarity,
                     other->leaf};
    if (!leaves[other->leaf].faces) fit->partner = other->leaf;
    bodies->is_stale = true;
    return true;
}

// A point of the first triangle that lies over the second, and on none of their lines of symmetry.
static bool find_overlap(const Vec3 *first, const Vec3 *second, Vec3 *point) {
    Vec3 rooms[2][24], normal = polygon_area_vector(second, 3);
    const Vec3 *corners = first;
    size_t count = 3;
    for (size_t k = 0; k < 3 && count >= 3; k++) {
        Vec3 out = vec3_unit(vec3_cross(vec3_sub(second[(k + 1) % 3], second[k]), normal));
        count = polygon_below(corners, count, plane_through(second[k], out), rooms[k % 2]);
        corners = rooms[k % 2];
    }
    if (count < 3) return false;
    *point = vec3_lerp(vec3_lerp(corners[0], corners[1], 1 / PI), corners[2], 1 / PI);
    return true;
}

static bool coincide_at(const Model *model, const SupportSurface *const supports[2], Vec3 point) {
    point = support_foot(model, supports[0], point);
    Tangent a = support_tangent(model, supports[0], point);
    Tangent b = support_tangent(model, supports[1], point);
    return fabs(b.height) <= ESTIMATE_MARGIN * model->snap &&
           vec3_length(vec3_add(a.normal, b.normal)) <= FIT_SINE;
}

static bool compare_facets(Context *ctx, void *job, uint32_t first, uint32_t second) {
    FitSearch *search = job;
    const SupportSurface *supports[2];
    Vec3 corners[2][3], normals[2], point;
    for (size_t side = 0; side < 2; side++) {
        const Body *body = search->pair[side]->body;
        size_t facet = search->pair[side]->facets.items[side ? second : first];
        supports[side] = support_of(body, facet);
        for (size_t k = 0; k < 3; k++)
            corners[side][k] = body->points.items[body->indices.items[3 * facet + k]];
    }
    uint64_t key = index_pair(supports[0]->face, supports[1]->face);
    if (index_map_get(&search->samples, key) + 1 >= SAMPLES_TO_FIT) return true;
    for (size_t side = 0; side < 2; side++)
        normals[side] = vec3_scale(vec3_unit(polygon_area_vector(corners[side], 3)),
                                   search->model->leaves.items[supports[side]->leaf].polarity);
    if (vec3_dot(normals[0], normals[1]) > -FACET_COSINE ||
        !find_overlap(corners[0], corners[1], &point) ||
        fabs(vec3_dot(normals[1], vec3_sub(point, corners[1][0]))) > 2 * search->model->tolerance)
        return true;

    uint32_t *agreed = index_map_entry(ctx, &search->samples, key);
    if (!agreed) return false;
    *agreed = coincide_at(search->model, supports, point) ? *agreed + 1 : NO_FIT;
    return *agreed + 1 != SAMPLES_TO_FIT || (record_fit(search, supports[0], supports[1]) &&
                                             record_fit(search, supports[1], supports[0]));
}

// Copies of one shell have the same facets, which cancel as they are.
static bool are_copies(const Body *a, const Body *b, double snap) {
    if (a->points.count != b->points.count || a->facets.count != b->facets.count) return false;
    for (size_t i = 0; i < a->points.count; i++)
        if (vec3_distance(a->points.items[i], b->points.items[i]) > snap) return false;
    return true;
}

static bool compare_bodies(Context *ctx, void *job, uint32_t first, uint32_t second) {
    FitSearch *search = job;
    const CurvedBody *a = search->pair[0] = &search->curved.items[first];
    const CurvedBody *b = search->pair[1] = &search->curved.items[second];
    const Leaf *leaves = search->model->leaves.items;
    if ((!leaves[a->body->leaf].faces && !leaves[b->body->leaf].faces) ||
        are_copies(a->body, b->body, search->model->snap))
        return true;
    SCRATCH(scratch, ctx);
    search->samples = (IndexMap){0};
    return box_tree_pairs(&scratch, &a->tree, &b->tree, compare_facets, search);
}

static bool add_curved_body(Context *ctx, FitSearch *search, const Body *body) {
    CurvedBody curved = {body};
    SCRATCH(scratch, ctx);
    Box *boxes = NEW(&scratch, Box, body->facets.count);
    if (!boxes) return false;
    for (uint32_t i = 0; i < body->facets.count; i++) {
        if (support_is_plane(support_of(body, i))) continue;
        Box box = triangle_box(body->points.items, &body->indices.items[3 * (size_t)i]);
        if (!box_overlaps(box, search->near_shells)) continue;
        boxes[curved.facets.count] = box_inflate(box, search->model->tolerance);
        if (!context_poll(ctx) || !ARRAY_PUSH(ctx, &curved.facets, i)) return false;
    }
    return curved.facets.count == 0 ||
           (box_tree_build(ctx, boxes, curved.facets.count, &curved.tree) &&
            ARRAY_PUSH(ctx, &search->curved, curved));
}

bool find_fits(Context *ctx, Model *model) {
    SCRATCH(scratch, ctx);
    FitSearch search = {ctx, model, .is_fitted = NEW_ZEROED(&scratch, bool, model->leaves.count)};
    BodyArray bodies = {0};
    if (!search.is_fitted || !facet_leaves(&scratch, model, &bodies)) return false;
    if (bodies.count < 2) return true;
    search.near_shells = box_empty();
    for (const Leaf *leaf = model->leaves.items; leaf < model->leaves.items + model->leaves.count;
         leaf++)
        if (leaf->faces)
            search.near_shells =
                box_union(search.near_shells, box_inflate(leaf->box, 2 * model->tolerance));
    for (size_t i = 0; i < bodies.count; i++)
        if (!add_curved_body(&scratch, &search, &bodies.items[i])) return false;

    Box *boxes = NEW(&scratch, Box, search.curved.count);
    if (!boxes) return false;
    for (size_t i = 0; i < search.curved.count; i++)
        boxes[i] = search.curved.items[i].tree.nodes->box;
    if (!box_pairs(&scratch, boxes, search.curved.count, compare_bodies, &search)) return false;

    for (size_t i = 0; i < model->leaves.count; i++) {
        Leaf *family = leaf_family(model, &model->leaves.items[i]);
        if (search.is_fitted[i])
            family->deflection = lesser(family->deflection, FITTED_DEFLECTION * model->tolerance);
    }
    return model_count_steps(ctx, model);
}

// Out of the whole solid. Two shells each move their own share of the way.
static double face_shift(const Model *model, const SupportSurface *support) {
    const Leaf *leaf = &model->leaves.items[support->leaf];
    const Fit *fit = fit_of(leaf, support);
    if (!fit || fit->sense == 0) return 0;
    const Leaf *partner = &model->leaves.items[fit->partner];
    double deflections = leaf_family(model, leaf)->deflection +
                         (partner->faces ? 0 : leaf_family(model, partner)->deflection);
    return fit->sense * leaf->polarity * SHIFT_MARGIN * deflections;
}

// The shortest step that moves a point with the fitted faces round it, and then keeps it on the
// others, by Gram-Schmidt on their normals.
static Vec3 point_shift(const Model *model, const Body *body, Vec3 point, const uint32_t *corners,
                        size_t count) {
    Vec3 axes[3], step = {0};
    size_t rank = 0;
    for (size_t i = 0; i < 2 * count && rank < 3 && (i < count || rank > 0); i++) {
        const SupportSurface *support = support_of(body, corners[i < count ? i : i - count] / 3);
        double shift = face_shift(model, support);
        if ((shift != 0) != (i < count)) continue;
        Vec3 normal = support_tangent(model, support, point).normal, axis = normal;
        for (size_t k = 0; k < rank; k++)
            axis = vec3_add_scaled(axis, axes[k], -vec3_dot(axis, axes[k]));
        double sine = vec3_length(axis);
        if (sine < LEAST_SINE) continue;
        axes[rank] = vec3_unit(axis);
        step = vec3_add_scaled(step, axes[rank++], (shift - vec3_dot(step, normal)) / sine);
    }
    return step;
}

bool shift_fitted_faces(Context *ctx, const Model *model, Body *body) {
    SCRATCH(scratch, ctx);
    Buckets corners;
    if (!buckets_create(&scratch, body->indices.items, body->indices.count, body->points.count,
                        &corners))
        return false;
    for (size_t i = 0; i < body->points.count; i++) {
        Vec3 *point = &body->points.items[i];
        *point = vec3_add(*point, point_shift(model, body, *point, bucket_items(corners, i),
                                              bucket_size(corners, i)));
        if (!context_poll(ctx)) return false;
    }
    return true;
}
