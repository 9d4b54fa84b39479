// The surfaces' intersection is narrowed to the incisions that lie on both faces. Those are drawn
// on each face among its borders, and the drawing falls into pieces. The steps are in cut/.
#include "geometry/brep/split/split.h"

#include <string.h>

#include "geometry/base/random.h"
#include "geometry/brep/split/pieces.h"

// However coarse the tolerance, pieces follow the intersection to within the first of these shares
// of the smaller face's size, and keep the features that are wider than the second.
#define COARSEST_ACCURACY 1e-5
#define WIDEST_REACH 1e-4

// The shares of the tolerance for fitting the curves, and for the reach within which ends move.
#define ACCURACY_SHARE 0.4
#define REACH_SHARE 0.2

static uint64_t fingerprint(const Curve *curve) {
    uint64_t hash = 0;
    for (size_t i = 0; i < curve->basis.count; i++) {
        uint64_t bits[3];
        memcpy(bits, &curve->controls[i].point, sizeof bits);
        hash = hash_bits(hash_bits(hash_bits(hash + bits[0]) + bits[1]) + bits[2]);
    }
    return hash;
}

// An incision along a border that is an edge already is that edge.
static bool number_edge(Context *ctx, const Blank blanks[2], uint32_t first_edge,
                        Incision *incision, CutFaces *result) {
    for (size_t side = 0; side < 2 && incision->edge == NO_INDEX; side++)
        if (incision->along[side] != NO_INDEX)
            incision->edge = blanks[side].rims[incision->along[side]].border->edge;
    if (incision->edge != NO_INDEX) return true;
    incision->edge = first_edge + (uint32_t)result->fingerprints.count;
    return ARRAY_PUSH(ctx, &result->fingerprints, fingerprint(&incision->curve));
}

static bool find_incisions(Context *ctx, const Blank blanks[2], double accuracy,
                           Incisions *incisions) {
    Intersection found;
    bool shared = false;
    if (!surfaces_intersect(ctx, &blanks[0].sheet.surface, &blanks[1].sheet.surface,
                            (IntersectOptions){accuracy, .stop_at_junctions = true}, &found) ||
        (found.overlap && !blanks_share_area(ctx, blanks, &shared)))
        return false;
    if (shared) {
        failure_record(
            ctx->failure, STATUS_INVALID,
            "the faces lie on each other over an area, so there is no one curve to cut them along");
        return FAIL_WITHIN(ctx, "/1");
    }
    for (size_t i = 0; i < found.branches.count; i++)
        if (!incisions_from_branch(ctx, blanks, &found.branches.items[i], accuracy, incisions))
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

bool faces_cut(Context *ctx, const Face faces[2], CutOptions options, CutFaces *result) {
    Blank blanks[2];
    Incisions incisions = {0};
    *result = (CutFaces){0};
    for (size_t side = 0; side < 2; side++)
        if (!check_unwound(ctx, &faces[side]) || !blank_create(ctx, &faces[side], &blanks[side]))
            return FAIL_WITHIN(ctx, "/%zu", side);

    double size = lesser(box_diagonal(blanks[0].bounds), box_diagonal(blanks[1].bounds));
    double noise =
        MODEL_PRECISION * box_magnitude(box_union(surface_control_box(&faces[0].surface),
                                                  surface_control_box(&faces[1].surface)));
    double accuracy =
        lesser(ACCURACY_SHARE * options.tolerance, greater(COARSEST_ACCURACY * size, noise));
    double reach = lesser(REACH_SHARE * options.tolerance, greater(WIDEST_REACH * size, noise));
    if (!blank_set_reach(ctx, &blanks[0], reach) || !blank_set_reach(ctx, &blanks[1], reach) ||
        (size > 0 && !find_incisions(ctx, blanks, accuracy, &incisions)))
        return false;
    for (size_t i = 0; i < incisions.count; i++)
        if (!number_edge(ctx, blanks, options.first_edge, &incisions.items[i], result))
            return false;

    for (size_t side = 0; side < 2; side++) {
        Drawing drawing;
        if (!drawing_create(ctx, &blanks[side], side, &incisions, &drawing) ||
            !drawing_pieces(ctx, &blanks[side], &drawing, &faces[side], &result->pieces[side]))
            return false;
    }
    for (size_t i = 0; i < incisions.count; i++)
        result->gap = greater(result->gap, incisions.items[i].gap);
    return result->gap <= options.tolerance ||
           FAIL(ctx, STATUS_NOT_CONVERGED,
                "the pieces would meet only to within %.3g, not the tolerance of %.3g", result->gap,
                options.tolerance);
}
