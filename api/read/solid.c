#include "api/read/solid.h"

#include <string.h>

#include "api/read/face.h"
#include "api/read/mesh.h"
#include "api/read/point.h"
#include "api/read/region.h"
#include "api/read/solid_file.h"
#include "api/read/surface.h"
#include "api/read/sweep.h"
#include "api/read/transform.h"
#include "geometry/mesh/repair.h"
#include "geometry/solid/construct/construct.h"
#include "geometry/solid/profile.h"
#include "geometry/solid/revolve.h"

static bool read_box(Node node, Solid *solid) {
    Node field = required(node, "size");
    size_t dimension = 0;
    Vec3 *size = &solid->box.size;
    if (!is_given(field)) return MISMATCH(field, "three numbers, or one for a cube");
    if (!read_point(field, &dimension, size)) return false;
    if (dimension == 2) return REFUSE(field, "a size is three numbers, or one for a cube, not 2");
    if (dimension == 1) size->y = size->z = size->x;
    double least = lesser(size->x, lesser(size->y, size->z));
    return least >= 1 / MAX_MAGNITUDE ||
           REFUSE(field, "a box's sizes must be above 0, but one is %.15g", least);
}

static bool read_sphere(Node node, Solid *solid) {
    return read_positive(required(node, "radius"), &solid->sphere.radius);
}

static bool read_height_and_segments(Node node, Solid *solid) {
    Node segments = optional(node, "segments");
    return read_positive(required(node, "height"), &solid->cone.height) &&
           read_size(segments, 3, SIZE_MAX, &solid->cone.segments) &&
           (context_allow_triangles(node_context(node), 4 * (double)solid->cone.segments) ||
            BLAME(segments));
}

static bool read_cylinder(Node node, Solid *solid) {
    if (!read_positive(required(node, "radius"), &solid->cone.bottom_radius)) return false;
    solid->cone.top_radius = solid->cone.bottom_radius;
    return read_height_and_segments(node, solid);
}

static bool read_cone(Node node, Solid *solid) {
    Node bottom = required(node, "radius");
    if (!read_between(bottom, 0, MAX_MAGNITUDE, &solid->cone.bottom_radius) ||
        !read_between(optional(node, "radius_top"), 0, MAX_MAGNITUDE, &solid->cone.top_radius))
        return false;
    if (greater(solid->cone.bottom_radius, solid->cone.top_radius) < 1 / MAX_MAGNITUDE)
        return REFUSE(bottom, "a cone needs a radius or a radius_top above 0");
    return read_height_and_segments(node, solid);
}

static bool read_torus(Node node, Solid *solid) {
    return read_positive(required(node, "major_radius"), &solid->torus.major_radius) &&
           read_positive(required(node, "minor_radius"), &solid->torus.minor_radius);
}

static bool read_profile(Node node, Profile *profile) {
    Outline outline;
    return read_profile_outline(node, read_solid, &outline) &&
           profile_from_outline(node_context(node), &outline, profile);
}

static bool read_top_scale(Node node, Vec2 *scale) {
    size_t count = 0;
    bool is_pair = json_is_array(node.json);
    return (!is_pair || read_length(node, "scales, for x and for y,", 2, 2, &count)) &&
           read_between(is_pair ? element(node, 0) : node, 0, MAX_MAGNITUDE, &scale->x) &&
           read_between(is_pair ? element(node, 1) : node, 0, MAX_MAGNITUDE, &scale->y);
}

static bool read_extrude(Node node, Solid *solid) {
    Twist twist = {.scale = {1, 1}};
    return read_profile(required(node, "profile"), &solid->extrude.profile) &&
           read_positive(required(node, "height"), &solid->extrude.height) &&
           read_number(optional(node, "twist_degrees"), &twist.degrees) &&
           read_top_scale(optional(node, "scale"), &twist.scale) &&
           (extrude_twist(node_context(node), solid, twist) || BLAME(node));
}

static bool read_revolve(Node node, Solid *solid) {
    Node profile = required(node, "profile"), degrees = optional(node, "degrees");
    solid->revolve.degrees = 360;
    if (!read_profile(profile, &solid->revolve.profile) ||
        !read_between(degrees, -360, 360, &solid->revolve.degrees))
        return false;
    if (fabs(solid->revolve.degrees) < 1 / MAX_MAGNITUDE)
        return REFUSE(degrees, "a turn of 0 degrees sweeps no solid");
    return revolve_normalize(node_context(node), solid) || BLAME(profile);
}

static bool read_polyhedron(Node node, Solid *solid) {
    return read_mesh(node, &solid->mesh) &&
           (polyhedron_mend(node_context(node), solid->snap, &solid->mesh) || BLAME(node));
}

static bool read_shell(Node node, Solid *solid) {
    return read_faces(required(node, "faces"), &solid->shell);
}

static bool read_swept_profile(Node node, Solid *solid) {
    Sweep *sweep = NEW(node_context(node), Sweep, 1);
    solid->sweep.path = sweep;
    return sweep && read_profile(required(node, "profile"), &solid->sweep.profile) &&
           read_sweep(node, sweep) &&
           (sweep_complete(node_context(node), solid) || BLAME(required(node, "path")));
}

static bool read_loft(Node node, Solid *solid) {
    CurveList sections = {0};
    LoftOptions options;
    return read_loft_curves(node, "sections", &sections, &options) &&
           (loft_complete(node_context(node), solid, sections.items, sections.count, options) ||
            BLAME(required(node, "sections")));
}

static bool read_children(Node node, const Affine *map, double snap, Solid *solid);

// They are meshed in the leaf's own space, so the maps above it do not bear on them.
static bool read_operands(Node children, SolidKind like, Solid *solid) {
    Affine identity = affine_identity();
    Solid list = {like};
    if (!is_skipped(children) && !read_children(children, &identity, solid->snap, &list))
        return false;
    solid->operands.count = list.children.count;
    solid->operands.items = list.children.items;
    solid->snap = greater(solid->snap, list.snap);
    return true;
}

static bool read_hull(Node node, Solid *solid) {
    Node children = optional(node, "children"), points = optional(node, "points");
    if (!is_given(children) && !is_given(points))
        return REFUSE(node, "a hull needs children, points or both");
    return read_operands(children, SOLID_UNION, solid) &&
           (!is_given(points) || read_points_3d(points, &solid->operands.points)) &&
           (hull_complete(node_context(node), solid) || BLAME(node));
}

static bool read_minkowski(Node node, Solid *solid) {
    Node children = required(node, "children");
    return read_operands(children, SOLID_INTERSECTION, solid) &&
           (minkowski_complete(node_context(node), solid) || BLAME(children));
}

typedef struct SolidType {
    TypeName type;
    SolidKind kind;
    bool (*read_leaf)(Node node, Solid *solid);
} SolidType;

// A mesh takes the fields of one in a reply, so that it can be sent back as it is.
static const SolidType SOLID_TYPES[] = {
    {{"box", "size center"}, SOLID_BOX, read_box},
    {{"sphere", "radius center"}, SOLID_SPHERE, read_sphere},
    {{"cylinder", "radius height segments center"}, SOLID_CONE, read_cylinder},
    {{"cone", "radius radius_top height segments center"}, SOLID_CONE, read_cone},
    {{"torus", "major_radius minor_radius center"}, SOLID_TORUS, read_torus},
    {{"extrude", "profile height twist_degrees scale"}, SOLID_EXTRUDE, read_extrude},
    {{"revolve", "profile degrees"}, SOLID_REVOLVE, read_revolve},
    {{"sweep", "profile path up twist_degrees scale"}, SOLID_SWEEP, read_swept_profile},
    {{"loft", "sections degree closed"}, SOLID_SHELL, read_loft},
    {{"hull", "children points"}, SOLID_HULL, read_hull},
    {{"minkowski", "children"}, SOLID_MINKOWSKI, read_minkowski},
    {{"mesh", "positions indices faces normals uvs groups"}, SOLID_MESH, read_polyhedron},
    {{"shell", "faces"}, SOLID_SHELL, read_shell},
    {{"file", "data upload units"}, SOLID_UNION, read_solid_file},
    {{"union", "children"}, SOLID_UNION},
    {{"intersection", "children"}, SOLID_INTERSECTION},
    {{"difference", "children"}, SOLID_DIFFERENCE},
};

// Refuses a map that, on top of those of the solid's parents, leaves no volume or no digits.
static bool check_placement(Node node, const Affine *map) {
    Vec3 lengths = {vec3_length(map->x), vec3_length(map->y), vec3_length(map->z)};
    if (greater(vec3_magnitude(lengths), vec3_magnitude(map->origin)) > MAX_MAGNITUDE)
        return REFUSE(node, "this transform gives coordinates larger than %g", MAX_MAGNITUDE);
    if (lesser(lengths.x, lesser(lengths.y, lengths.z)) < 1 / MAX_MAGNITUDE ||
        fabs(affine_determinant(map)) <= MODEL_PRECISION * lengths.x * lengths.y * lengths.z)
        return REFUSE(node, "this transform flattens the solid; it must be invertible");
    return true;
}

// Sets the solid's own transform, and gives its whole map under the parents' map `outer`.
static bool read_placement(Node node, const Affine *outer, Solid *solid, Affine *map) {
    Node transform = optional(node, "transform");
    Affine centered = affine_identity(), given = affine_identity();
    if (!read_vec3(optional(node, "center"), &centered.origin) ||
        !read_transform(transform, &given))
        return false;
    solid->transform = affine_then(&centered, &given);
    solid->center = centered.origin;
    *map = affine_then(&solid->transform, outer);
    return !is_given(transform) ||
           (check_placement(transform, &given) && check_placement(transform, map));
}

static bool check_size(Node node, const Solid *leaf, const Affine *map) {
    Box box, unmoved;
    Solid placed = *leaf;
    placed.transform = *map;
    if (!solid_bounds(node_context(node), &placed, &box)) return false;
    placed.transform.origin = (Vec3){0};
    if (!solid_bounds(node_context(node), &placed, &unmoved)) return false;
    if (box_magnitude(box) > 4 * MAX_MAGNITUDE)
        return REFUSE(node, "this solid has coordinates larger than %g", MAX_MAGNITUDE);
    double size = box_magnitude(unmoved);
    return size == 0 || size >= 0.25 / MAX_MAGNITUDE ||
           REFUSE(node, "this solid is smaller than %g", 1 / MAX_MAGNITUDE);
}

// A leaf's reader finds the request's snap in the solid, in the leaf's own space, and may leave its
// own precision there if there is none. Each parent takes the largest of its children's.
static bool read_solid_under(Node node, const Affine *outer, double snap, Solid *solid) {
    const SolidType *type = FIND_TYPE(node, SOLID_TYPES, "type transform");
    Affine map;
    if (!type) return false;
    memset(solid, 0, sizeof *solid);
    solid->kind = type->kind;
    if (!read_placement(node, outer, solid, &map)) return false;
    solid->snap = snap / affine_max_scale(&map);
    bool ok = type->read_leaf ? type->read_leaf(node, solid) && check_size(node, solid, &map)
                              : read_children(required(node, "children"), &map, snap, solid);
    solid->snap *= affine_max_scale(&solid->transform);
    return ok;
}

static bool read_children(Node node, const Affine *map, double snap, Solid *solid) {
    size_t least = solid->kind == SOLID_UNION ? 0 : 1;
    if (!read_length(node, "solids", least, SIZE_MAX, &solid->children.count)) return false;
    solid->children.items = NEW(node_context(node), Solid, solid->children.count);
    if (!solid->children.items) return false;
    for (size_t i = 0; i < solid->children.count; i++) {
        Solid *child = &solid->children.items[i];
        if (!read_solid_under(element(node, i), map, snap, child)) return false;
        solid->snap = greater(solid->snap, child->snap);
    }
    return true;
}

bool read_solid(Node node, Solid *solid) {
    Affine identity = affine_identity();
    return is_skipped(node) || read_solid_under(node, &identity, 0, solid);
}

bool read_solid_and_snap(Node body, Solid *solid) {
    Affine identity = affine_identity();
    double snap = 0;
    if (!read_positive(optional(body, "snap"), &snap) ||
        !read_solid_under(required(body, "solid"), &identity, snap, solid))
        return false;
    if (snap > 0) solid->snap = snap;
    return true;
}
