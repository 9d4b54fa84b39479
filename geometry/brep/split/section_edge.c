// A branch's curves share one parameter, so it is divided wherever either image jumps or meets a
// border, and each part is then judged on both faces.
#include "geometry/brep/split/section_edge.h"

#include <stdlib.h>

#include "geometry/curve/closest.h"
#include "geometry/curve/intersect.h"

#define PROBES 5 // odd, for a majority

// Of two breaks that are too close to keep both, the later kind in this list is kept.
typedef enum BreakKind {
    BREAK_NEAR_CORNER,
    BREAK_AT_BORDER,
    BREAK_AT_JUMP
} BreakKind;

typedef struct Break {
    double t;
    BreakKind kind;
} Break;

typedef struct Divider {
    Context *ctx; // for what is not kept
    const SplitFace *faces;
    const Branch *branch;
    CurveIndex index; // of the curve in space
    ARRAY(Break) breaks;
} Divider;

static bool add_break(Divider *divider, double t, BreakKind kind) {
    return ARRAY_PUSH(divider->ctx, &divider->breaks, (Break){t, kind});
}

static bool break_at_jumps(Divider *divider, const Curve *image) {
    const Basis *basis = &image->basis;
    for (size_t i = 0; i <= basis->count; i++)
        if (basis->knots[i] == basis->knots[i + basis->degree] &&
            !add_break(divider, basis->knots[i], BREAK_AT_JUMP))
            return false;
    return true;
}

// A bound on how far the surface moves for one whole domain of parameters, roughly.
static double net_extent(const Surface *surface) {
    double longest = 0;
    for (size_t direction = 0; direction < 2; direction++) {
        size_t count = surface_basis(surface, (Direction)direction)->count;
        size_t stride = direction ? 1 : surface->v.count, step = direction ? surface->v.count : 1;
        for (size_t line = 0; line < surface_control_count(surface) / count; line++) {
            const Control *controls = surface->controls + line * step;
            double length = 0;
            for (size_t i = 1; i < count; i++)
                length +=
                    vec3_distance(controls[i * stride].point, controls[(i - 1) * stride].point);
            longest = greater(longest, length);
        }
    }
    return longest;
}

static bool copy_in_shares(Context *ctx, const SplitFace *face, Curve *curve) {
    Affine scaling = affine_scaling((Vec3){face->scale.x, face->scale.y, 1});
    curve->controls = NEW_COPY(ctx, Control, curve->controls, curve->basis.count);
    if (curve->controls) controls_transform(curve->controls, curve->basis.count, &scaling);
    return curve->controls != NULL;
}

static bool break_at_border(Divider *divider, const SplitFace *face, const Curve *image,
                            const Path *path, double slack) {
    Curve border;
    CurveContacts contacts;
    if (!path_as_curve(divider->ctx, path, &border) ||
        !copy_in_shares(divider->ctx, face, &border) ||
        !curve_intersect(divider->ctx, image, &border, slack, &contacts))
        return false;
    for (size_t i = 0; i < contacts.crossing_count; i++)
        if (!add_break(divider, contacts.crossings[i].ta, BREAK_AT_BORDER)) return false;
    for (size_t i = 0; i < 2 * contacts.overlap_count; i++)
        if (!add_break(divider, contacts.overlaps[i / 2].ta[i % 2], BREAK_AT_BORDER)) return false;
    return true;
}

// A branch can run along an imperfect border without ever meeting it, until the border turns away.
static bool break_near_corners(Divider *divider, const SplitFace *face,
                               const CurveOnSurface *lifted) {
    for (size_t joint = 0; joint <= lifted->border->path.piece_count; joint++) {
        CurvePoint nearest;
        if (!curve_closest(divider->ctx, &divider->index,
                           curve_on_surface_point(lifted, (double)joint), &nearest) ||
            (nearest.distance <= face->snap && !add_break(divider, nearest.t, BREAK_NEAR_CORNER)))
            return false;
    }
    return true;
}

static bool break_on_face(Divider *divider, size_t side, double accuracy) {
    const SplitFace *face = &divider->faces[side];
    Curve image = divider->branch->images[side];
    if (!break_at_jumps(divider, &image) || !copy_in_shares(divider->ctx, face, &image))
        return false;
    double slack = greater(lesser(2 * accuracy, face->snap) / net_extent(&face->smooth.surface),
                           MODEL_PRECISION * (1 + box_magnitude(curve_control_box(&image))));
    Box box = curve_control_box(&divider->branch->curve);
    for (uint32_t cursor = 0, border = 0; box_tree_next(&face->tree, box, &cursor, &border);) {
        const CurveOnSurface *lifted = &face->lifteds[border];
        uint32_t piece = 0;
        if (!box_tree_next(&divider->index.tree, box_inflate(lifted->box, 2 * face->snap),
                           &(uint32_t){0}, &piece))
            continue;
        if (!break_at_border(divider, face, &image, &lifted->border->path, slack) ||
            !break_near_corners(divider, face, lifted))
            return false;
    }
    return true;
}

static int by_parameter(const void *a, const void *b) {
    const Break *first = a, *second = b;
    int order = compare_numbers(first->t, second->t);
    return order ? order : compare_numbers(first->kind, second->kind);
}

// The branch's parameter is its length.
static void thin_out_breaks(Divider *divider) {
    Break *breaks = divider->breaks.items;
    qsort(breaks, divider->breaks.count, sizeof *breaks, by_parameter);
    size_t kept = 1;
    for (size_t i = 1; i < divider->breaks.count; i++) {
        Break *last = &breaks[kept - 1];
        bool both_jump = last->kind == BREAK_AT_JUMP && breaks[i].kind == BREAK_AT_JUMP;
        if (both_jump || breaks[i].t - last->t > divider->faces->snap)
            breaks[kept++] = breaks[i];
        else if (breaks[i].kind > last->kind)
            *last = breaks[i];
    }
    divider->breaks.count = kept;
}

// How a part of the branch lies on the two faces.
typedef struct Overlay {
    bool on_both;
    uint32_t along[2];
    double gap; // to the borders that it runs along
} Overlay;

static Overlay find_lie(const Divider *divider, Interval range) {
    Overlay lie = {interval_width(range) > divider->faces->snap};
    for (size_t side = 0; lie.on_both && side < 2; side++) {
        const SplitFace *face = &divider->faces[side];
        double widest = 0;
        for (int i = 0; i < PROBES; i++) {
            // From the middle outward.
            double share = 0.5 + (i % 2 ? i + 1 : -i) / (2.0 * PROBES + 1);
            Vec2 uv =
                vec3_xy(curve_point(&divider->branch->images[side], interval_at(range, share)));
            BorderFoot foot;
            if (!split_face_nearest_foot(face, uv, &foot)) {
                lie.along[side] = NO_INDEX;
                lie.on_both = region_contains(&face->smooth.region, uv);
                widest = 0;
                break;
            }
            if (i == 0) lie.along[side] = foot.border;
            widest = greater(widest, foot.distance);
        }
        lie.gap += widest;
    }
    return lie;
}

static bool add_section_edge(Context *ctx, const Branch *branch, Interval range, Overlay lie,
                             SectionEdges *section_edges) {
    SectionEdge section_edge = {.along = {lie.along[0], lie.along[1]},
                                NO_INDEX,
                                branch->uncertainty,
                                branch->gap + lie.gap};
    if (!curve_restrict(ctx, &branch->curve, range, branch->curve.basis.degree,
                        &section_edge.curve))
        return false;
    for (size_t side = 0; side < 2; side++) {
        Curve part;
        PathArray runs = {0};
        if (!curve_restrict(ctx, &branch->images[side], range, branch->images[side].basis.degree,
                            &part) ||
            !paths_from_curve(ctx, &part, &runs))
            return false;
        if (runs.count == 0) return true;
        section_edge.paths[side] = runs.items[0];
    }
    return ARRAY_PUSH(ctx, section_edges, section_edge);
}

// Whether a part can go on from the one before it as the same section edge.
static bool continues(Overlay before, Break joint, Overlay after) {
    bool touches_inside =
        joint.kind == BREAK_AT_BORDER && (after.along[0] == NO_INDEX || after.along[1] == NO_INDEX);
    return joint.kind != BREAK_AT_JUMP && !touches_inside && before.on_both && after.on_both &&
           before.along[0] == after.along[0] && before.along[1] == after.along[1];
}

static bool add_section_edges(Context *ctx, const Divider *divider, SectionEdges *section_edges) {
    const Break *breaks = divider->breaks.items;
    Overlay run = {0};
    double start = 0;
    for (size_t i = 0; i < divider->breaks.count; i++) {
        if (!context_poll(ctx)) return false;
        Overlay lie = i + 1 < divider->breaks.count
                          ? find_lie(divider, (Interval){breaks[i].t, breaks[i + 1].t})
                          : (Overlay){0};
        if (continues(run, breaks[i], lie)) {
            run.gap = greater(run.gap, lie.gap);
            continue;
        }
        if (run.on_both && !add_section_edge(ctx, divider->branch, (Interval){start, breaks[i].t},
                                             run, section_edges))
            return false;
        run = lie;
        start = breaks[i].t;
    }
    return true;
}

bool section_edges_from_branch(Context *ctx, const SplitFace faces[2], const Branch *branch,
                               double accuracy, SectionEdges *section_edges) {
    SCRATCH(scratch, ctx);
    Divider divider = {&scratch, faces, branch};
    bool ok = curve_index_build(&scratch, &branch->curve, &divider.index) &&
              break_on_face(&divider, 0, accuracy) && break_on_face(&divider, 1, accuracy);
    if (ok) thin_out_breaks(&divider);
    ok = ok && add_section_edges(ctx, &divider, section_edges);
    return ok;
}
