// The surfaces' intersection is narrowed to the section edges that lie on both faces. Those are
// drawn on each face among its borders, and the graph falls into pieces.
#include "geometry/brep/split/split.h"

#include <string.h>

#include "geometry/base/random.h"
#include "geometry/brep/split/pieces.h"

// However coarse the tolerance, pieces follow the intersection to within the first of these shares
// of the smaller face's size, and keep the features that are wider than the second.
#define COARSEST_ACCURACY 1e-5
#define WIDEST_SNAP 1e-4

// The shares of the tolerance for fitting the curves, and for the snap within which ends move.
#define ACCURACY_SHARE 0.4
#define SNAP_SHARE 0.2

static uint64_t fingerprint(const Curve *curve) {
    uint64_t hash = 0;
    for (size_t i = 0; i < curve->basis.count; i++) {
        uint64_t bits[3];
        memcpy(bits, &curve->controls[i].point, sizeof bits);
        hash = hash_bits(hash_bits(hash_bits(hash + bits[0]) + bits[1]) + bits[2]);
    }
    return hash;
}

// A section edge along a border that is an edge already is that edge.
static bool number_edge(Context *ctx, const SplitFace faces[2], uint32_t first_edge,
                        SectionEdge *section_edge, CutFaces *result) {
    for (size_t side = 0; side < 2 && section_edge->edge == NO_INDEX; side++)
        if (section_edge->along[side] != NO_INDEX)
            section_edge->edge = faces[side].lifteds[section_edge->along[side]].border->edge;
    if (section_edge->edge != NO_INDEX) return true;
    section_edge->edge = first_edge + (uint32_t)result->fingerprints.count;
    return ARRAY_PUSH(ctx, &result->fingerprints, fingerprint(&section_edge->curve));
}

static bool find_section_edges(Context *ctx, const SplitFace faces[2], double accuracy,
                               SectionEdges *section_edges) {
    Intersection found;
    bool shared = false;
    if (!surfaces_intersect(ctx, &faces[0].smooth.surface, &faces[1].smooth.surface,
                            (IntersectOptions){accuracy, .stop_at_junctions = true}, &found) ||
        (found.overlap && !faces_share_area(ctx, faces, found.overlap_gap, &shared)))
        return false;
    if (shared) {
        failure_record(
            ctx->failure, STATUS_INVALID,
            "the faces lie on each other over an area, so there is no one curve to cut them along");
        return FAIL_WITHIN(ctx, "/1");
    }
    for (size_t i = 0; i < found.branches.count; i++)
        if (!section_edges_from_branch(ctx, faces, &found.branches.items[i], accuracy,
                                       section_edges))
            return false;
    return true;
}

// An intersection keeps one of the branches that coincide in space, but each turn would need its
// own.
static bool check_unwound(Context *ctx, const Face *face) {
    return !face->is_wound || FAIL(ctx, STATUS_INVALID,
                                   "this face winds more than once round its surface; divide it "
                                   "into faces of at most one turn");
}

bool faces_cut(Context *ctx, const Face given[2], CutOptions options, CutFaces *result) {
    SplitFace faces[2];
    SectionEdges section_edges = {0};
    *result = (CutFaces){0};
    for (size_t side = 0; side < 2; side++)
        if (!check_unwound(ctx, &given[side]) ||
            !split_face_create(ctx, &given[side], &faces[side]))
            return FAIL_WITHIN(ctx, "/%zu", side);

    double size = lesser(box_diagonal(faces[0].bounds), box_diagonal(faces[1].bounds));
    double rounding =
        MODEL_PRECISION * box_magnitude(box_union(surface_control_box(&given[0].surface),
                                                  surface_control_box(&given[1].surface)));
    double accuracy =
        lesser(ACCURACY_SHARE * options.tolerance, greater(COARSEST_ACCURACY * size, rounding));
    double snap = lesser(SNAP_SHARE * options.tolerance, greater(WIDEST_SNAP * size, rounding));
    if (!split_face_set_snap(ctx, &faces[0], snap) || !split_face_set_snap(ctx, &faces[1], snap) ||
        (size > 0 && !find_section_edges(ctx, faces, accuracy, &section_edges)))
        return false;
    for (size_t i = 0; i < section_edges.count; i++)
        if (!number_edge(ctx, faces, options.first_edge, &section_edges.items[i], result))
            return false;

    for (size_t side = 0; side < 2; side++) {
        PlanarGraph graph;
        if (!split_graph_create(ctx, &faces[side], side, &section_edges, &graph) ||
            !graph_pieces(ctx, &faces[side], &graph, &given[side], &result->pieces[side]))
            return false;
    }
    for (size_t i = 0; i < section_edges.count; i++)
        result->gap = greater(result->gap, section_edges.items[i].gap);
    return result->gap <= options.tolerance ||
           FAIL(ctx, STATUS_NOT_CONVERGED,
                "the pieces would meet only to within %.3g, not the tolerance of %.3g", result->gap,
                options.tolerance);
}
