#include "tests/support/solids.h"

#include "api/body/parse.h"
#include "api/read/solid.h"
#include "api/text/names.h"
#include "tests/support/client.h"
#include "tests/support/shapes.h"

#define SAMPLES_PER_SPAN 64

Solid solid_of(Context *ctx, const char *json) {
    // Parsed trees live in the arena, and jansson must be told so once.
    parse_prepare();
    Solid solid;
    Document document = {ctx, parse_json(ctx, text_of(quoted(json)))};
    expect_ok(document.root && read_solid(document_root(&document), &solid));
    return solid;
}

Solid combined(Context *ctx, SolidKind operation, Solid a, Solid b) {
    Solid pair[] = {a, b}, *children = NEW_COPY(ctx, Solid, pair, 2);
    expect_ok(children);
    return (Solid){operation, affine_identity(), .children = {2, children}};
}

Solid mapped(Solid solid, Affine map) {
    solid.transform = affine_then(&solid.transform, &map);
    return solid;
}

Specimens read_specimens(Context *ctx) {
    static const struct {
        const char *json;
        double volume;
    } LEAVES[SPECIMEN_COUNT] = {
        {"{'type': 'box', 'size': [1, 2, 3]}", 6},
        {"{'type': 'box', 'size': 2}", 8},
        {"{'type': 'sphere', 'radius': 1}", 4 * PI / 3},
        {"{'type': 'sphere', 'radius': 1.5}", 4.5 * PI},
        {"{'type': 'cylinder', 'radius': 1, 'height': 2}", 2 * PI},
        {"{'type': 'cylinder', 'radius': 0.5, 'height': 3}", 0.75 * PI},
        {"{'type': 'cone', 'radius': 1, 'height': 2}", 2 * PI / 3},
        {"{'type': 'cone', 'radius': 0.5, 'radius_top': 1, 'height': 1}", 7 * PI / 12},
        {"{'type': 'cone', 'radius': 1, 'height': 2, 'segments': 12}", 2},
        {"{'type': 'torus', 'major_radius': 1, 'minor_radius': 0.5}", PI * PI / 2},
        {"{'type': 'extrude', 'height': 1, 'profile': [{'type': 'arc', 'center': [0, 0], "
         "'radius': 1}, {'type': 'svg', 'd': 'M0 0 H.5 L0 .5 Z'}]}",
         PI - 0.125},
        {"{'type': 'extrude', 'height': 1.5, 'profile': {'type': 'svg', "
         "'d': 'M-1 0 Q0 2 1 0 C1 -1 -1 -1 -1 0'}}",
         1.5 * (4.0 / 3 + 1.2)},
        {"{'type': 'revolve', 'degrees': 270, 'profile': {'type': 'svg', "
         "'d': 'M.5 -1 H1 V0 L.5 1 Z'}}",
         0.75 * PI * (0.75 + 1.0 / 3)},
        {"{'type': 'revolve', 'profile': {'type': 'svg', 'd': 'M0 -1 Q2 0 0 1 Z'}}", 16 * PI / 15},
        {"{'type': 'revolve', 'degrees': 180, 'profile': {'type': 'svg', "
         "'d': 'M1 -.5 A.5 .5 0 0 1 1 .5 Z'}}",
         PI * PI / 8 + PI / 12},
        {"{'type': 'mesh', 'positions': [1,0,0, -1,0,0, 0,1,0, 0,-1,0, 0,0,1, 0,0,-1], "
         "'indices': [0,2,4, 2,1,4, 1,3,4, 3,0,4, 2,0,5, 1,2,5, 3,1,5, 0,3,5]}",
         4.0 / 3},
    };
    Specimens specimens;
    for (size_t i = 0; i < SPECIMEN_COUNT; i++) {
        specimens.solids[i] = solid_of(ctx, LEAVES[i].json);
        specimens.volumes[i] = LEAVES[i].volume;
    }
    return specimens;
}

Affine random_placement(Random *random) {
    Vec3 axis = vec3_unit(random_point(random, 1)), factors = {1, 1, 1};
    Affine turn = affine_rotation(axis, random_between(random, 0, 360));
    if (random_below(random, 4) == 0)
        factors = vec3_add((Vec3){-1, 1, 1}, random_point(random, 0.5));
    Affine stretch = affine_scaling(factors), map = affine_then(&turn, &stretch);
    map.origin = random_point(random, 0.8);
    return map;
}

static double random_step(Random *random) {
    static const double STEPS[] = {0, 0, 0, 0, 0.5, -0.5, 1, -1};
    return STEPS[random_below(random, COUNT_OF(STEPS))];
}

Affine random_lattice_placement(Random *random) {
    size_t axis = random_below(random, 3);
    Affine map = affine_rotation((Vec3){axis == 0, axis == 1, axis == 2},
                                 90 * (double)random_below(random, 4));
    map.origin.x = random_step(random);
    map.origin.y = random_step(random);
    map.origin.z = random_step(random);
    return map;
}

static SolidKind random_operation(Random *random) {
    size_t choice = random_below(random, 10);
    return choice < 5 ? SOLID_UNION : choice < 8 ? SOLID_DIFFERENCE : SOLID_INTERSECTION;
}

Solid random_tree(Context *ctx, Random *random, const Specimens *specimens, int depth,
                  Affine (*place)(Random *random)) {
    if (depth == 0) {
        Solid leaf = specimens->solids[random_below(random, SPECIMEN_COUNT)];
        return mapped(leaf, place(random));
    }
    Solid a = random_tree(ctx, random, specimens, depth - 1, place);
    Solid b = random_tree(ctx, random, specimens, (int)random_below(random, (size_t)depth), place);
    return combined(ctx, random_operation(random), a, b);
}

static bool loop_contains(const Curve *loop, Vec2 point) {
    const Basis *basis = &loop->basis;
    size_t samples = basis->degree == 1 ? 1 : SAMPLES_PER_SPAN;
    Vec3 from = loop->controls[0].point;
    bool is_inside = false;
    for (size_t s = basis_span_from(basis, 0); s < basis->count;
         s = basis_span_from(basis, s + 1)) {
        for (size_t i = 1; i <= samples; i++) {
            double t = interval_at(basis_span_range(basis, s), (double)i / (double)samples);
            Vec3 to = curve_point(loop, t);
            if ((from.y < point.y) != (to.y < point.y))
                is_inside ^= point.x < lerp(from.x, to.x, (point.y - from.y) / (to.y - from.y));
            from = to;
        }
    }
    return is_inside;
}

static bool profile_contains(const Profile *profile, Vec2 point) {
    bool is_inside = false;
    for (size_t i = 0; i < profile->count; i++)
        is_inside ^= loop_contains(&profile->loops[i], point);
    return is_inside;
}

static bool convex_mesh_contains(const Mesh *mesh, Vec3 point) {
    for (const uint32_t *corner = mesh->indices; corner < mesh->indices + 3 * mesh->triangle_count;
         corner += 3) {
        Vec3 a = vec3_sub(mesh->positions[corner[0]], point);
        Vec3 b = vec3_sub(mesh->positions[corner[1]], point);
        if (vec3_dot(vec3_cross(a, b), vec3_sub(mesh->positions[corner[2]], point)) < 0)
            return false;
    }
    return true;
}

static bool leaf_contains(const Solid *leaf, Vec3 p) {
    double radius = hypot(p.x, p.y), angle = atan2(-p.y, -p.x) + PI;
    switch (leaf->kind) {
    case SOLID_BOX:
        return 2 * fabs(p.x) < leaf->box.size.x && 2 * fabs(p.y) < leaf->box.size.y &&
               2 * fabs(p.z) < leaf->box.size.z;
    case SOLID_SPHERE:
        return vec3_length(p) < leaf->sphere.radius;
    case SOLID_CONE:
        if (leaf->cone.segments) {
            double half = PI / (double)leaf->cone.segments;
            radius *= cos(fmod(angle, 2 * half) - half) / cos(half);
        }
        return 2 * fabs(p.z) < leaf->cone.height &&
               radius < lerp(leaf->cone.bottom_radius, leaf->cone.top_radius,
                             p.z / leaf->cone.height + 0.5);
    case SOLID_TORUS:
        return hypot(radius - leaf->torus.major_radius, p.z) < leaf->torus.minor_radius;
    case SOLID_EXTRUDE:
        return p.z > 0 && p.z < leaf->extrude.height &&
               profile_contains(&leaf->extrude.profile, vec3_xy(p));
    case SOLID_REVOLVE:
        return angle * 180 / PI <= leaf->revolve.degrees &&
               profile_contains(&leaf->revolve.profile, (Vec2){radius, p.z});
    default:
        return convex_mesh_contains(&leaf->mesh, p);
    }
}

static bool apply_operation(SolidKind operation, bool a, bool b) {
    return operation == SOLID_UNION ? a || b : a && b == (operation == SOLID_INTERSECTION);
}

bool plainly_contains(const Solid *solid, Vec3 point) {
    Affine inverse = affine_inverse(&solid->transform);
    point = affine_point(&inverse, point);
    if (solid_is_leaf(solid)) return leaf_contains(solid, point);
    bool is_inside = plainly_contains(&solid->children.items[0], point);
    for (size_t i = 1; i < solid->children.count; i++)
        is_inside = apply_operation(solid->kind, is_inside,
                                    plainly_contains(&solid->children.items[i], point));
    return is_inside;
}

static Solid random_voxel_boxes(Context *ctx, Random *random, int depth) {
    if (depth > 0) {
        Solid a = random_voxel_boxes(ctx, random, depth - 1);
        Solid b = random_voxel_boxes(ctx, random, depth - 1);
        return combined(ctx, random_operation(random), a, b);
    }
    double sizes[3], middles[3];
    for (int axis = 0; axis < 3; axis++) {
        size_t size = 1 + random_below(random, VOXELS);
        sizes[axis] = (double)size;
        middles[axis] = (double)random_below(random, VOXELS + 1 - size) + sizes[axis] / 2;
    }
    return (Solid){SOLID_BOX, affine_translation((Vec3){middles[0], middles[1], middles[2]}),
                   .box = {{sizes[0], sizes[1], sizes[2]}}};
}

Solid random_voxel_tree(Context *ctx, Random *random, int depth, Voxels *voxels) {
    Solid solid = random_voxel_boxes(ctx, random, depth);
    for (int x = 0; x < VOXELS; x++)
        for (int y = 0; y < VOXELS; y++)
            for (int z = 0; z < VOXELS; z++)
                voxels->is_filled[x][y][z] =
                    plainly_contains(&solid, (Vec3){x + 0.5, y + 0.5, z + 0.5});
    return solid;
}

bool voxels_contain(const Voxels *voxels, Vec3 point) {
    Vec3 offset = vec3_sub(point, (Vec3){VOXELS / 2.0, VOXELS / 2.0, VOXELS / 2.0});
    return vec3_magnitude(offset) < VOXELS / 2.0 &&
           voxels->is_filled[(int)point.x][(int)point.y][(int)point.z];
}
