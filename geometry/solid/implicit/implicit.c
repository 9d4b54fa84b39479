// Nested operations of one kind are flattened, so that a chain of them prunes like a single one.
#include "geometry/solid/implicit/implicit.h"

#include "geometry/solid/implicit/coincide.h"
#include "geometry/solid/implicit/profile.h"
#include "geometry/solid/implicit/shell.h"

// The most faces of a prism that are simply intersected.
#define FEW_FACES 8

// Beyond this share of a shell's diagonal a neighbourhood is wide, and the mesh that then stands
// for the shell keeps within the second share of the neighbourhood's reach.
#define WIDE_REACH 2e-4
#define MESH_SHARE (1.0 / 16)

// Between two planes at right angles to an axis of the leaf.
static Draft *add_layer(Drafter *drafter, Draft *all, Vec3 axis, double thickness, uint32_t box) {
    all = draft_add(all, draft_plane(drafter, axis, thickness / 2, box));
    return draft_add(all, draft_plane(drafter, vec3_scale(axis, -1), thickness / 2, box));
}

static Draft *draft_box(Drafter *drafter, Vec3 size, uint32_t box) {
    Draft *all = draft_operator(drafter, TERM_ALL);
    all = add_layer(drafter, all, (Vec3){1, 0, 0}, size.x, box);
    all = add_layer(drafter, all, (Vec3){0, 1, 0}, size.y, box);
    return add_layer(drafter, all, (Vec3){0, 0, 1}, size.z, box);
}

// A regular prism or pyramid.
typedef struct Prism {
    size_t count;
    Vec2 low, high; // the ends of an edge, as radius and z
} Prism;

// The unit vector from the axis to a corner, or between two.
static Vec2 toward_corner(const Prism *prism, double corner) {
    return vec2_from_degrees(360 * corner / (double)prism->count);
}

static Draft *draft_faces(Drafter *drafter, const Prism *prism, size_t first, size_t end) {
    Box box = box_empty();
    for (size_t i = first; i <= end; i++) {
        Vec2 radial = toward_corner(prism, (double)i);
        box = box_include(box, affine_point(&drafter->map, turned_toward(prism->low, radial)));
        box = box_include(box, affine_point(&drafter->map, turned_toward(prism->high, radial)));
    }
    uint32_t home = drafter_box(drafter, box);
    Vec2 rise = vec2_sub(prism->high, prism->low);
    double inset = toward_corner(prism, 0.5).x;
    Vec2 normal = vec2_direction((Vec2){rise.y, -inset * rise.x});
    double offset = normal.x * inset * (prism->low.x + prism->high.x) / 2;
    Draft *all = draft_operator(drafter, TERM_ALL);
    for (size_t i = first; i < end; i++) {
        Vec3 outward = turned_toward(normal, toward_corner(prism, (double)i + 0.5));
        all = draft_add(all, draft_plane(drafter, outward, offset, home));
    }
    return all;
}

// Many faces are parted by planes through the axis, so that a point or a cell need meet only few.
// The face that the first such plane may pass through goes to both sides.
static Draft *draft_sector(Drafter *drafter, const Prism *prism, size_t first, size_t end) {
    if (end - first <= FEW_FACES) return draft_faces(drafter, prism, first, end);
    bool is_whole = end - first == prism->count;
    size_t middle = (first + end) / 2;
    Vec2 radial = is_whole ? (Vec2){-1, 0} : toward_corner(prism, (double)middle);
    Draft *before = draft_plane(drafter, (Vec3){-radial.y, radial.x, 0}, 0, NO_INDEX);
    Draft *after = draft_not(draft_again(drafter, before));
    if (!after) return NULL;
    Draft *early = draft_sector(drafter, prism, first, middle + (is_whole ? end % 2 : 0));
    Draft *late = draft_sector(drafter, prism, middle, end);
    early = draft_pair(drafter, TERM_ANY, after, early);
    return draft_pair(drafter, TERM_ALL, early, draft_pair(drafter, TERM_ANY, before, late));
}

static Draft *draft_cone(Drafter *drafter, const Solid *leaf, uint32_t box) {
    double height = leaf->cone.height;
    Prism prism = {leaf->cone.segments,
                   {leaf->cone.bottom_radius, -height / 2},
                   {leaf->cone.top_radius, height / 2}};
    Draft *all =
        add_layer(drafter, draft_operator(drafter, TERM_ALL), (Vec3){0, 0, 1}, height, box);
    return draft_add(all, prism.count ? draft_sector(drafter, &prism, 0, prism.count)
                                      : draft_turned_segment(drafter, prism.low, prism.high, box));
}

// The planes change nothing, but settle at once a solid that only rests on the torus.
static Draft *draft_torus(Drafter *drafter, const Solid *leaf, uint32_t box) {
    double radius = leaf->torus.minor_radius;
    HalfSpace torus = {HALF_SPACE_TORUS, .frame = drafter_frame(drafter, (Vec3){0}, 1),
                       .torus = {{leaf->torus.major_radius, 0}, radius}};
    Draft *all = draft_operator(drafter, TERM_ALL);
    all = add_layer(drafter, all, (Vec3){0, 0, 1}, 2 * radius, box);
    return draft_add(all, draft_half_space(drafter, torus, box));
}

static Draft *draft_mesh(Drafter *drafter, const Mesh *mesh, uint32_t box) {
    Skin *skin = NEW(drafter->ctx, Skin, 1);
    if (!skin || !skin_from_mesh(drafter->ctx, mesh, &drafter->map, skin)) return NULL;
    return draft_half_space(drafter, (HalfSpace){HALF_SPACE_SKIN, .skin = skin}, box);
}

// A narrow neighbourhood sees a shell as its tangent planes. A wide one sees just a fine mesh.
static Draft *draft_shell(Drafter *drafter, const FaceList *faces, Box bounds) {
    Implicit *implicit = drafter->implicit;
    ShellUse use = implicit->shell_use;
    bool is_wide = use.reach > WIDE_REACH * box_diagonal(bounds);
    double tolerance = use.is_for_volume ? use.tolerance
                       : is_wide         ? MESH_SHARE * use.reach
                                         : HUGE_VAL;
    Shell *shell = NEW(drafter->ctx, Shell, 1);
    if (!shell) return NULL;
    if (!shell_from_faces(drafter->ctx, faces, &drafter->map, tolerance, shell)) {
        failure_prefix_place(drafter->ctx->failure, "/faces");
        return NULL;
    }
    implicit->shell_tolerance = greater(implicit->shell_tolerance, shell->tolerance);
    bounds = box_inflate(skin_bounds(&shell->skin), shell->reach);
    HalfSpace within = {HALF_SPACE_SKIN, .skin = &shell->skin, .shell = is_wide ? NULL : shell};
    return draft_within(draft_half_space(drafter, within, drafter_box(drafter, bounds)), bounds);
}

static Draft *draft_shape(Drafter *drafter, const Solid *leaf, uint32_t box) {
    switch (leaf->kind) {
    case SOLID_BOX:
        return draft_box(drafter, leaf->box.size, box);
    case SOLID_SPHERE: {
        const LocalFrame *frame = drafter_frame(drafter, (Vec3){0}, leaf->sphere.radius);
        return draft_half_space(drafter, (HalfSpace){HALF_SPACE_BALL, .frame = frame}, box);
    }
    case SOLID_CONE:
        return draft_cone(drafter, leaf, box);
    case SOLID_TORUS:
        return draft_torus(drafter, leaf, box);
    case SOLID_EXTRUDE:
        return draft_extrusion(drafter, &leaf->extrude.profile, leaf->extrude.height);
    case SOLID_REVOLVE:
        return draft_revolution(drafter, &leaf->revolve.profile, leaf->revolve.degrees);
    case SOLID_MESH:
        return draft_mesh(drafter, &leaf->mesh, box);
    default:
        return draft_shell(drafter, &leaf->shell, leaf_bounds(leaf, &drafter->map));
    }
}

// A leaf far larger than the solid, such as a box that stands for a half-space, is less exact, but
// does not make surfaces coincide from further apart.
static Draft *draft_leaf(Drafter *drafter, const Solid *leaf, const Affine *map) {
    Implicit *implicit = drafter->implicit;
    Box box = leaf_bounds(leaf, map), common = box_intersection(box, implicit->bounds);
    drafter->map = *map;
    drafter->noise = greater(implicit->noise, rounding_noise(box_magnitude(box)));
    drafter->slack = greater(ROUNDING * box_magnitude(common), 8 * drafter->noise);
    if (box_is_empty(common) && leaf->kind != SOLID_SHELL) return draft_operator(drafter, TERM_ANY);
    implicit->slack = greater(implicit->slack, drafter->slack);
    return draft_within(draft_shape(drafter, leaf, drafter_box(drafter, box)), box);
}

static Draft *draft_solid(Drafter *drafter, const Solid *solid, const Affine *outer);

static bool is_wrapper(const Solid *solid) {
    return !solid_is_leaf(solid) && solid->children.count == 1;
}

static bool gather_union(Drafter *drafter, const Solid *solid, const Affine *outer, Draft *any) {
    if (solid->kind != SOLID_UNION && !is_wrapper(solid))
        return draft_add(any, draft_solid(drafter, solid, outer));
    Affine map = affine_then(&solid->transform, outer);
    for (size_t i = 0; i < solid->children.count; i++)
        if (!gather_union(drafter, &solid->children.items[i], &map, any))
            return FAIL_WITHIN(drafter->ctx, "/children/%zu", i);
    return true;
}

// Sorts what lies under intersections and differences into what is kept and what is removed.
static bool gather_common(Drafter *drafter, const Solid *solid, const Affine *outer, Draft *all,
                          Draft *removed) {
    if (solid->kind != SOLID_INTERSECTION && solid->kind != SOLID_DIFFERENCE && !is_wrapper(solid))
        return draft_add(all, draft_solid(drafter, solid, outer));
    Affine map = affine_then(&solid->transform, outer);
    for (size_t i = 0; i < solid->children.count; i++) {
        const Solid *child = &solid->children.items[i];
        if (solid->kind == SOLID_DIFFERENCE && i > 0
                ? !gather_union(drafter, child, &map, removed)
                : !gather_common(drafter, child, &map, all, removed))
            return FAIL_WITHIN(drafter->ctx, "/children/%zu", i);
    }
    return true;
}

static Draft *draft_solid(Drafter *drafter, const Solid *solid, const Affine *outer) {
    if (solid_is_leaf(solid)) {
        Affine map = affine_then(&solid->transform, outer);
        return draft_leaf(drafter, solid, &map);
    }
    Draft *any = draft_operator(drafter, TERM_ANY), *all = draft_operator(drafter, TERM_ALL);
    if (!any || !all) return NULL;
    if (solid->kind == SOLID_UNION)
        return gather_union(drafter, solid, outer, any) ? draft_cluster(drafter, any) : NULL;
    if (!gather_common(drafter, solid, outer, all, any)) return NULL;
    return any->first ? draft_add(all, draft_not(draft_cluster(drafter, any))) : all;
}

bool implicit_from_solid(Context *ctx, const Solid *solid, ShellUse use, Implicit *implicit) {
    *implicit = (Implicit){.shell_use = use};
    if (!solid_bounds(ctx, solid, &implicit->bounds)) return false;
    implicit->noise = rounding_noise(box_magnitude(implicit->bounds));
    Drafter drafter = {ctx, context_scratch(ctx), implicit};
    Affine identity = affine_identity();
    const Draft *draft = draft_solid(&drafter, solid, &identity);
    bool ok = draft && draft_write(&drafter, draft) && merge_coincident(&drafter.scratch, implicit);
    if (ok) implicit->bounds = draft->bounds;
    context_release(&drafter.scratch);
    return ok;
}

static bool is_true_at(const Implicit *implicit, const Term *term, Vec3 point) {
    if (term->is_bounded && !box_overlaps(implicit->boxes.items[term->box], (Box){point, point}))
        return false;
    if (term->kind == TERM_HALF_SPACE)
        return half_space_contains(&implicit->half_spaces.items[term->half_space], point);
    bool value = term->kind == TERM_ALL;
    for (const Term *operand = term + 1; operand < term + term->size; operand += operand->size) {
        bool is_true = implicit_contains(implicit, operand, point);
        if (term->kind == TERM_ODD)
            value ^= is_true;
        else if (is_true != value)
            return is_true;
    }
    return value;
}

bool implicit_contains(const Implicit *implicit, const Term *formula, Vec3 point) {
    return is_true_at(implicit, formula, point) != formula->is_negated;
}
