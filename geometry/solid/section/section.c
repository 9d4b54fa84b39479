// Each leaf is cut by itself, and the tree's operations are then done in the plane.
#include "geometry/solid/section/section.h"

#include "geometry/region/pen.h"
#include "geometry/solid/section/leaf.h"

static bool draw_profile(Pen *pen, const Profile *profile) {
    for (size_t i = 0; i < profile->count; i++) {
        PathArray runs = {0};
        if (!paths_from_curve(pen->ctx, &profile->loops[i], &runs)) return false;
        for (size_t k = 0; k < runs.count; k++)
            if (!pen_loop(pen, &(Border){runs.items[k]}, 1)) return false;
    }
    return true;
}

static bool cut_box(const LeafCut *cut, Pen *pen, Vec3 size, Outline *profile, Outline *outline) {
    Vec3 half = vec3_scale(size, 0.5);
    Vec2 corners[] = {{-half.x, -half.y}, {half.x, -half.y}, {half.x, half.y}, {-half.x, half.y}};
    return pen_polygon(pen, corners, 4) &&
           cut_extrusion(cut, profile, (Interval){-half.z, half.z}, outline);
}

static bool draw_cone(Pen *pen, const Solid *leaf) {
    double half = leaf->cone.height / 2;
    Vec2 corners[] = {
        {0, -half}, {leaf->cone.bottom_radius, -half}, {leaf->cone.top_radius, half}, {0, half}};
    return pen_polygon(pen, corners, 4);
}

static bool cut_leaf(const LeafCut *cut, const Solid *leaf, Outline *outline) {
    Outline profile = {0};
    Pen pen = pen_create(cut->ctx, &profile.closed);
    switch (leaf->kind) {
    case SOLID_BOX:
        return cut_box(cut, &pen, leaf->box.size, &profile, outline);
    case SOLID_EXTRUDE:
        return draw_profile(&pen, &leaf->extrude.profile) &&
               cut_extrusion(cut, &profile, (Interval){0, leaf->extrude.height}, outline);
    case SOLID_SPHERE:
        return pen_circle(&pen, (Vec2){0}, leaf->sphere.radius) &&
               cut_revolution(cut, &profile, 360, outline);
    case SOLID_TORUS:
        return pen_circle(&pen, (Vec2){leaf->torus.major_radius, 0}, leaf->torus.minor_radius) &&
               cut_revolution(cut, &profile, 360, outline);
    case SOLID_REVOLVE:
        return draw_profile(&pen, &leaf->revolve.profile) &&
               cut_revolution(cut, &profile, leaf->revolve.degrees, outline);
    case SOLID_CONE:
        return leaf->cone.segments > 0
                   ? cut_by_edges(cut, leaf, true, outline)
                   : draw_cone(&pen, leaf) && cut_revolution(cut, &profile, 360, outline);
    default:
        return cut_by_edges(cut, leaf, leaf->kind == SOLID_MESH, outline);
    }
}

// `cut` has the frame of the solid's parent.
static bool cut_solid(LeafCut cut, const Solid *solid, Outline *outline) {
    cut.frame = frame_of(affine_then(&solid->transform, &cut.frame.to_world));
    *outline = (Outline){0};
    if (solid_is_leaf(solid)) {
        cut.box = leaf_bounds(solid, &cut.frame.to_world);
        cut.precision = precision_at(box_magnitude(cut.box));
        return cut.z < cut.box.min.z - cut.precision || cut.z >= cut.box.max.z ||
               cut_leaf(&cut, solid, outline);
    }
    Outline *operands = NEW(cut.ctx, Outline, solid->children.count);
    if (!operands) return false;
    for (size_t i = 0; i < solid->children.count; i++)
        if (!context_poll(cut.ctx) || !cut_solid(cut, &solid->children.items[i], &operands[i]))
            return false;
    SetOperation operation = solid->kind == SOLID_UNION          ? SET_UNION
                             : solid->kind == SOLID_INTERSECTION ? SET_INTERSECTION
                                                                 : SET_DIFFERENCE;
    return outlines_combine(cut.ctx, operands, solid->children.count, operation, outline);
}

bool solid_section(Context *ctx, const Solid *solid, double z, double tolerance, Outline *outline) {
    return cut_solid((LeafCut){ctx, z, tolerance, frame_of(affine_identity())}, solid, outline);
}
