// The rounded shape is its core, with a slab on each triangle, a rod along each convex edge, and a
// ball at each end of those.
#include "geometry/solid/construct/rounded.h"

#include "geometry/mesh/convex_hull.h"
#include "geometry/mesh/manifold.h"
#include "geometry/mesh/triangle.h"
#include "geometry/solid/construct/operands.h"

// Beyond so many triangles, the crowds of tangent parts cost queries more than facets do.
#define MOST_TRIANGLES 128
// A core with no volume gets a part for each pair and each triple of its points, up to so many.
#define MOST_FLAT_POINTS 4

typedef struct Rounding {
    double radius;
    const Vec3 *points;
    SolidArray parts;
} Rounding;

// The radius, or 0 for any other solid, or a stretched sphere.
static double ball_radius(const Solid *solid) {
    const Affine *map = &solid->transform;
    double scale = affine_max_scale(map);
    bool is_round = fabs(affine_determinant(map)) >= (1 - MODEL_PRECISION) * scale * square(scale);
    return solid->kind == SOLID_SPHERE && is_round ? scale * solid->sphere.radius : 0;
}

static bool add_ball(Context *ctx, Rounding *job, size_t point) {
    Solid ball = {SOLID_SPHERE, affine_translation(job->points[point]), .sphere = {job->radius}};
    return ARRAY_PUSH(ctx, &job->parts, ball);
}

static bool add_rod(Context *ctx, Rounding *job, size_t from, size_t to) {
    Vec3 along = vec3_sub(job->points[to], job->points[from]);
    Affine map = affine_along(vec3_lerp(job->points[from], job->points[to], 0.5), vec3_unit(along));
    Solid rod = {SOLID_CONE, map, .cone = {job->radius, job->radius, vec3_length(along)}};
    return rod.cone.height <= precision_at(vec3_magnitude(map.origin)) ||
           ARRAY_PUSH(ctx, &job->parts, rod);
}

static bool add_slab(Context *ctx, Rounding *job, const uint32_t *corners) {
    Vec3 normal = vec3_unit(triangle_cross(job->points, corners)), points[6];
    for (size_t k = 0; k < 6; k++)
        points[k] = vec3_add_scaled(job->points[corners[k / 2]], normal,
                                    k % 2 ? job->radius : -job->radius);
    Solid slab = {SOLID_MESH, affine_identity()};
    return mesh_convex_hull(ctx, points, 6, &slab.mesh) && ARRAY_PUSH(ctx, &job->parts, slab);
}

static bool round_points(Context *ctx, Rounding *job, size_t count) {
    for (uint32_t i = 0; i < count; i++) {
        if (!add_ball(ctx, job, i)) return false;
        for (uint32_t j = 0; j < i; j++) {
            if (!add_rod(ctx, job, j, i)) return false;
            for (uint32_t k = 0; k < j; k++)
                if (!add_slab(ctx, job, (uint32_t[]){i, j, k})) return false;
        }
    }
    return true;
}

static bool round_mesh(Context *ctx, Rounding *job, const Mesh *core) {
    uint32_t *twins = NEW(ctx, uint32_t, 3 * core->triangle_count);
    bool *has_ball = NEW_ZEROED(ctx, bool, core->vertex_count);
    job->points = core->positions;
    if (!twins || !has_ball || !mesh_find_twins(ctx, core, twins) ||
        !ARRAY_PUSH(ctx, &job->parts, (Solid){SOLID_MESH, affine_identity(), .mesh = *core}))
        return false;
    for (uint32_t edge = 0; edge < 3 * core->triangle_count; edge++) {
        const uint32_t *corners = &core->indices[edge - edge % 3];
        uint32_t from = core->indices[edge], to = core->indices[twins[edge]];
        Vec3 apex = job->points[core->indices[half_edge_previous(twins[edge])]];
        double height = vec3_dot(vec3_unit(triangle_cross(job->points, corners)),
                                 vec3_sub(apex, job->points[from]));
        if (edge % 3 == 0 && !add_slab(ctx, job, corners)) return false;
        if (twins[edge] < edge || height >= -precision_at(vec3_magnitude(apex) + job->radius))
            continue;
        has_ball[from] = has_ball[to] = true;
        if (!add_rod(ctx, job, from, to)) return false;
    }
    for (size_t i = 0; i < core->vertex_count; i++)
        if (has_ball[i] && !add_ball(ctx, job, i)) return false;
    return true;
}

static bool set_exact_form(Context *ctx, const Rounding *job, Vec3 shift, Solid *leaf) {
    Solid whole = {SOLID_UNION, affine_translation(shift),
                   .children = {job->parts.count, job->parts.items}};
    leaf->operands.exact = NEW_COPY(ctx, Solid, &whole, 1);
    return leaf->operands.exact != NULL;
}

bool hull_find_exact_form(Context *ctx, Solid *hull) {
    const Solid *balls = hull->operands.items;
    size_t count = hull->operands.count;
    if (count == 0 || hull->operands.points.count > 0) return true;
    Vec3 *centers = NEW(ctx, Vec3, count);
    Rounding job = {ball_radius(balls), centers};
    if (!centers) return false;
    for (size_t i = 0; i < count; i++) {
        if (fabs(ball_radius(&balls[i]) - job.radius) >= precision_at(job.radius)) return true;
        centers[i] = balls[i].transform.origin;
    }
    Mesh core;
    if (!mesh_convex_hull(ctx, centers, count, &core)) return false;
    bool is_flat = core.triangle_count == 0;
    return (is_flat ? count > MOST_FLAT_POINTS : core.triangle_count > MOST_TRIANGLES) ||
           ((is_flat ? round_points(ctx, &job, count) : round_mesh(ctx, &job, &core)) &&
            set_exact_form(ctx, &job, (Vec3){0}, hull));
}

bool minkowski_find_exact_form(Context *ctx, Solid *sum) {
    if (sum->operands.count != 2 || sum->operands.round_count != 1) return true;
    for (size_t k = 0; k < 2; k++) {
        Affine identity = affine_identity();
        SolidArray parts = {0};
        Mesh core;
        if (!operand_add_parts(ctx, &sum->operands.items[k], &identity, &parts)) return false;
        Rounding job = {parts.count == 1 ? ball_radius(parts.items) : 0};
        if (job.radius == 0) continue;
        return operand_mesh(ctx, &sum->operands.items[1 - k], HUGE_VAL, &core) &&
               (core.triangle_count > MOST_TRIANGLES ||
                (round_mesh(ctx, &job, &core) &&
                 set_exact_form(ctx, &job, parts.items->transform.origin, sum)));
    }
    return true;
}
