// Faces are read from what each kind of leaf has said of itself: its radii, its profile, and which
// sides of its own box are flat faces.
#include "geometry/solid/facet/leaf_face.h"

typedef struct FaceLister {
    Context *scratch; // of the faces; the rings stay with the model
    Model *model;
    LeafFaces *faces;
    uint32_t index;
    Leaf *leaf;
} FaceLister;

// Faces that are a tolerance apart can still have facets that cross.
static bool add_face(const FaceLister *lister, LeafFace face) {
    face.leaf = lister->index;
    face.box = box_inflate(box_intersection(face.box, lister->leaf->box), lister->model->tolerance);
    return context_poll(lister->scratch) &&
           (box_is_empty(face.box) || ARRAY_PUSH(lister->scratch, &lister->faces->list, face));
}

static bool add_plane(const FaceLister *lister, Box own_box, Vec3 point, Vec3 normal) {
    const LocalFrame *frame = &lister->leaf->frame;
    Box box = box_inflate(affine_box(&frame->to_world, own_box), lister->model->snap);
    Plane plane = frame_plane(frame, normal, vec3_dot(normal, point));
    return add_face(lister, (LeafFace){0, analytic_plane(plane), box, NO_INDEX, NO_INDEX});
}

static Box segment_box(const ProfileSegment *segment) {
    if (segment->kind == SEGMENT_CURVE) return curve_control_box(&segment->curve);
    Box box = box_between(vec3_from_xy(segment->from), vec3_from_xy(segment->to));
    if (segment->kind == SEGMENT_LINE) return box;
    Interval span = arc_span(segment);
    for (int quarter = (int)ceil(span.low / 90); 90.0 * quarter <= span.high; quarter++)
        box = box_include_uv(
            box, vec2_add(segment->center,
                          vec2_scale(vec2_from_degrees(90.0 * quarter), segment->radius)));
    return box;
}

// What the segment sweeps, in the leaf's own space.
static Box swept_box(const Leaf *leaf, const ProfileSegment *segment) {
    Box box = segment_box(segment);
    if (leaf_is_turned(leaf))
        return (Box){{-box.max.x, -box.max.x, box.min.y}, {box.max.x, box.max.x, box.max.y}};
    box.max.z = leaf->height;
    return box;
}

static bool is_flat(const Leaf *leaf, const ProfileSegment *segment) {
    return segment->kind == SEGMENT_LINE &&
           (!leaf_is_turned(leaf) || segment->from.y == segment->to.y);
}

static bool add_flat_faces(const FaceLister *lister) {
    const Leaf *leaf = lister->leaf;
    Vec3 size = box_size(leaf->own_box);
    for (int axis = 0; axis < 3; axis++) {
        Vec3 normal = vec3_axis(axis), across = vec3_scale(normal, vec3_at(size, axis));
        Box low = {leaf->own_box.min, vec3_sub(leaf->own_box.max, across)};
        Box high = {vec3_add(leaf->own_box.min, across), leaf->own_box.max};
        if (leaf->has_flat_ends[axis] && (!add_plane(lister, low, low.min, normal) ||
                                          !add_plane(lister, high, high.max, normal)))
            return false;
    }
    for (size_t i = 0; i < leaf->segments.count; i++) {
        const ProfileSegment *segment = &leaf->segments.items[i];
        if (!is_flat(leaf, segment) || vec2_equal(segment->from, segment->to)) continue;
        Vec2 along = vec2_sub(segment->to, segment->from);
        bool is_turned = leaf_is_turned(leaf);
        if (!add_plane(lister, swept_box(leaf, segment),
                       is_turned ? (Vec3){0, 0, segment->from.y} : vec3_from_xy(segment->from),
                       is_turned ? vec3_axis(2) : (Vec3){along.y, -along.x, 0}))
            return false;
    }
    return true;
}

// Stretching a cylinder along its axis does not add to its deflection.
static double scale_across_axis(const Leaf *leaf) {
    Vec3 x = leaf->frame.to_world.x, y = leaf->frame.to_world.y;
    return sqrt(greater(vec3_dot(x, x), vec3_dot(y, y)) + fabs(vec3_dot(x, y)));
}

// An arc ends on steps, so that it has the same facets as any other arc of its circle.
static bool add_arc_ring(Context *ctx, Model *model, uint32_t index, ProfileSegment *arc) {
    const Leaf *leaf = &model->leaves.items[index];
    double scale = leaf_is_turned(leaf) ? leaf->max_scale : scale_across_axis(leaf);
    Rings *rings = &model->rings;
    if (!rings_add(ctx, rings, index, arc->radius, scale, &arc->ring)) return false;
    if (segment_is_circle(arc)) return true;
    rings->list.items[arc->ring].span = arc_span(arc);
    return rings_mark(ctx, rings, arc->ring, vec2_sub(arc->from, arc->center), true) &&
           rings_mark(ctx, rings, arc->ring, vec2_sub(arc->to, arc->center), true);
}

static LeafFace turned_line(const LocalFrame *frame, uint32_t ring, Vec2 from, Vec2 to) {
    Vec2 along = vec2_sub(to, from);
    Vec2 normal = vec2_scale(vec2_direction((Vec2){along.y, -along.x}), copysign(1, along.y));
    return (LeafFace){.surface = analytic_turned_line(frame, normal, vec2_dot(normal, from)),
                      .ring = ring,
                      .meridian = NO_INDEX,
                      .ends = {from, to},
                      .radii = interval_between(from.x, to.x)};
}

static bool add_curved_segment(Context *ctx, const FaceLister *lister, ProfileSegment *segment) {
    const Leaf *leaf = lister->leaf;
    bool is_turned = leaf_is_turned(leaf), is_arc = segment->kind == SEGMENT_ARC;
    if (is_arc && !add_arc_ring(ctx, lister->model, lister->index, segment)) return false;
    LeafFace face = {.surface = {is_turned ? SURFACE_REVOLVED : SURFACE_EXTRUDED, &leaf->frame},
                     .ring = leaf->ring,
                     .meridian = NO_INDEX,
                     .ends = {segment->from, segment->to},
                     .radii = box_range(segment_box(segment), 0)};
    if (segment->kind == SEGMENT_LINE) {
        if (segment->from.x <= 0 && segment->to.x <= 0) return true;
        face = turned_line(&leaf->frame, leaf->ring, segment->from, segment->to);
    } else if (is_arc && is_turned) {
        face.surface = analytic_turned_circle(&leaf->frame, segment->center, segment->radius);
        face.meridian = segment->ring;
    } else if (is_arc) {
        Affine centered = affine_translation(vec3_from_xy(segment->center));
        LocalFrame frame = frame_of(affine_then(&centered, &leaf->frame.to_world));
        segment->frame = NEW_COPY(ctx, LocalFrame, &frame, 1);
        if (!segment->frame) return false;
        face = turned_line(segment->frame, segment->ring, (Vec2){segment->radius, 0},
                           (Vec2){segment->radius, leaf->height});
    }
    face.box = affine_box(&leaf->frame.to_world, swept_box(leaf, segment));
    return add_face(lister, face);
}

// A partial turn ends on steps, as an arc does.
static bool add_turn_ring(Context *ctx, Model *model, uint32_t index) {
    Leaf *leaf = &model->leaves.items[index];
    double radius = 0;
    for (size_t i = 0; i < leaf->segments.count; i++)
        radius = greater(radius, segment_box(&leaf->segments.items[i]).max.x);
    Rings *rings = &model->rings;
    return rings_add(ctx, rings, index, radius, leaf->max_scale, &leaf->ring) &&
           (leaf_turns_fully(leaf) ||
            (rings_mark(ctx, rings, leaf->ring, (Vec2){1, 0}, true) &&
             rings_mark(ctx, rings, leaf->ring, vec2_from_degrees(leaf->degrees), true)));
}

static bool add_mantle(Context *ctx, const FaceLister *lister) {
    Leaf *leaf = lister->leaf;
    if (!rings_add(ctx, &lister->model->rings, lister->index,
                   greater(leaf->radii[0], leaf->radii[1]), scale_across_axis(leaf), &leaf->ring))
        return false;
    LeafFace face =
        turned_line(&leaf->frame, leaf->ring, (Vec2){leaf->radii[0], leaf->own_box.min.z},
                    (Vec2){leaf->radii[1], leaf->own_box.max.z});
    face.box = leaf->box;
    return add_face(lister, face);
}

static bool add_curved_faces(Context *ctx, const FaceLister *lister) {
    Leaf *leaf = lister->leaf;
    LeafFace whole = {0, {leaf->surface, &leaf->frame}, leaf->box, NO_INDEX, NO_INDEX};
    if (leaf->surface == SURFACE_CONE) return add_mantle(ctx, lister);
    if (leaf->surface == SURFACE_FREEFORM) return add_face(lister, whole);
    if (leaf->surface == SURFACE_SPHERE) {
        double radius = leaf->radii[0];
        whole.surface = analytic_turned_circle(&leaf->frame, (Vec2){0}, radius);
        whole.ends[0].y = -(whole.ends[1].y = whole.radii.high = radius);
        return add_face(lister, whole);
    }
    if (leaf_is_turned(leaf) && !add_turn_ring(ctx, lister->model, lister->index)) return false;
    for (size_t i = 0; i < leaf->segments.count; i++)
        if (!is_flat(leaf, &leaf->segments.items[i]) &&
            !add_curved_segment(ctx, lister, &leaf->segments.items[i]))
            return false;
    return true;
}

bool leaf_faces_create(Context *ctx, Context *scratch, Model *model, LeafFaces *faces) {
    *faces = (LeafFaces){0};
    for (int pass = 0; pass < 2 && (pass == 0 || faces->list.count > 0); pass++) {
        faces->curved_count = faces->list.count;
        for (uint32_t i = 0; i < model->leaves.count; i++) {
            FaceLister lister = {scratch, model, faces, i, &model->leaves.items[i]};
            if (!box_is_empty(lister.leaf->box) &&
                !(pass == 0 ? add_curved_faces(ctx, &lister) : add_flat_faces(&lister)))
                return false;
        }
    }
    faces->boxes = NEW(scratch, Box, faces->list.count);
    for (size_t i = 0; faces->boxes && i < faces->list.count; i++)
        faces->boxes[i] = faces->list.items[i].box;
    return faces->boxes;
}

bool sphere_add_rings(Context *ctx, Model *model, LeafFace *face) {
    Leaf *leaf = &model->leaves.items[face->leaf];
    ProfileSegment arc = {SEGMENT_ARC, face->ends[0], face->ends[1], .radius = leaf->radii[0],
                          .degrees = 180};
    ProfileSegment axis = {SEGMENT_LINE, arc.to, arc.from, true};
    leaf->degrees = 360;
    if (!add_arc_ring(ctx, model, face->leaf, &arc) || !ARRAY_PUSH(ctx, &leaf->segments, arc) ||
        !ARRAY_PUSH(ctx, &leaf->segments, axis) || !add_turn_ring(ctx, model, face->leaf))
        return false;
    face->ring = leaf->ring;
    face->meridian = arc.ring;
    return true;
}

typedef struct Pairing {
    PairVisitor *visit;
    void *job;
} Pairing;

static bool visit_distinct(Context *ctx, void *job, uint32_t first, uint32_t second) {
    const Pairing *pairing = job;
    return first == second || pairing->visit(ctx, pairing->job, first, second);
}

bool leaf_faces_pair(Context *ctx, const LeafFaces *faces, PairVisitor *visit, void *job) {
    SCRATCH(scratch, ctx);
    BoxTree curved, all;
    return faces->curved_count == 0 ||
           (box_tree_build(&scratch, faces->boxes, faces->curved_count, &curved) &&
            box_tree_build(&scratch, faces->boxes, faces->list.count, &all) &&
            box_tree_pairs(ctx, &curved, &all, visit_distinct, &(Pairing){visit, job}));
}
