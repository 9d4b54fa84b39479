// Normals are means over the flat polygons round a vertex, weighted by angle and area. The surface
// is the quadratic that agrees with them: Boubekeur and Alexa, "Phong tessellation" (2008).
#include "geometry/mesh/curved_mesh.h"

#include "geometry/mesh/flat_faces.h"
#include "geometry/mesh/manifold.h"
#include "geometry/mesh/triangle.h"

// No edge that turns by more (37 degrees) is smooth, so that the narrowest chamfer keeps its edges.
#define CREASE_COSINE 0.8
// Facets of width w that turn by a stray w a / 8 from a cylinder. This allows for uneven ones.
#define DEFLECTIONS_ALLOWED 3
// A polygon with this share of the weight at a vertex is a flat face, whose own normal holds there.
#define FLAT_SHARE 0.75
// Normals that spread wider than this (20 degrees on average) are round the tip of a cone. It has
// next to no say, so that each line from it has the normal of its other end.
#define TIP_COSINE 0.94
#define TIP_WEIGHT 1e-6

typedef struct FlatPolygon {
    Vec3 normal; // as long as twice the area, until it is made a unit
    double area, perimeter;
} FlatPolygon;

// The corners round a vertex that no crease parts.
typedef struct Fan {
    Vec3 sum;
    double weight, flat_weight;
    uint32_t largest; // of its polygons
} Fan;

typedef struct Smoothing {
    const Mesh *mesh;
    double deflection;
    uint32_t *twins;
    DisjointSets triangles, corners;
    FlatPolygon *polygons; // at the first triangle of each
    Fan *fans;             // at the first corner of each
} Smoothing;

static Vec3 corner_point(const Mesh *mesh, uint32_t corner) {
    return mesh->positions[mesh->indices[corner]];
}

static Vec3 edge_vector(const Mesh *mesh, uint32_t edge) {
    return vec3_sub(corner_point(mesh, half_edge_next(edge)), corner_point(mesh, edge));
}

static bool find_polygons(Context *ctx, Smoothing *job) {
    const Mesh *mesh = job->mesh;
    uint32_t count = (uint32_t)mesh->triangle_count;
    for (uint32_t i = 0; i < count; i++) {
        uint32_t first = sets_find(job->triangles, i);
        FlatPolygon *polygon = &job->polygons[first];
        polygon->normal = vec3_add(polygon->normal,
                                   triangle_cross(mesh->positions, &mesh->indices[3 * (size_t)i]));
        for (uint32_t edge = 3 * i; edge < 3 * i + 3; edge++)
            if (sets_find(job->triangles, job->twins[edge] / 3) != first)
                polygon->perimeter += vec3_length(edge_vector(mesh, edge));
        if (!context_poll(ctx)) return false;
    }
    for (FlatPolygon *polygon = job->polygons; polygon < job->polygons + count; polygon++) {
        polygon->area = vec3_length(polygon->normal) / 2;
        polygon->normal = vec3_unit(polygon->normal);
    }
    return true;
}

static bool is_smooth_edge(const Smoothing *job, uint32_t edge) {
    const FlatPolygon *a = &job->polygons[sets_find(job->triangles, edge / 3)];
    const FlatPolygon *b = &job->polygons[sets_find(job->triangles, job->twins[edge] / 3)];
    if (a == b) return true;
    double width = 2 * lesser(a->area / a->perimeter, b->area / b->perimeter);
    return vec3_dot(a->normal, b->normal) >= CREASE_COSINE &&
           width * vec3_distance(a->normal, b->normal) / 8 <= DEFLECTIONS_ALLOWED * job->deflection;
}

static double corner_weight(const Smoothing *job, uint32_t corner, uint32_t polygon) {
    Vec3 leaving = edge_vector(job->mesh, corner);
    Vec3 arriving = edge_vector(job->mesh, half_edge_previous(corner));
    return job->polygons[polygon].area * vec3_angle(leaving, vec3_scale(arriving, -1));
}

static bool sum_fans(Context *ctx, Smoothing *job) {
    uint32_t count = (uint32_t)(3 * job->mesh->triangle_count);
    for (uint32_t edge = 0; edge < count; edge++) {
        uint32_t twin = job->twins[edge];
        if (twin < edge || !is_smooth_edge(job, edge)) continue;
        sets_join(job->corners, edge, half_edge_next(twin));
        sets_join(job->corners, twin, half_edge_next(edge));
    }
    for (uint32_t corner = 0; corner < count; corner++) {
        uint32_t first = sets_find(job->corners, corner);
        uint32_t polygon = sets_find(job->triangles, corner / 3);
        Fan *fan = &job->fans[first];
        if (first == corner) *fan = (Fan){.largest = polygon};
        if (job->polygons[polygon].area > job->polygons[fan->largest].area) {
            fan->largest = polygon;
            fan->flat_weight = 0;
        }
        double weight = corner_weight(job, corner, polygon);
        fan->sum = vec3_add_scaled(fan->sum, job->polygons[polygon].normal, weight);
        fan->weight += weight;
        if (polygon == fan->largest) fan->flat_weight += weight;
        if (!context_poll(ctx)) return false;
    }
    return true;
}

static CurvedFacet curved_facet(const Smoothing *job, uint32_t triangle) {
    CurvedFacet facet = {.normal = job->polygons[sets_find(job->triangles, triangle)].normal};
    for (uint32_t k = 0; k < 3; k++) {
        const Fan *fan = &job->fans[sets_find(job->corners, 3 * triangle + k)];
        facet.corners[k] = corner_point(job->mesh, 3 * triangle + k);
        facet.normals[k] = fan->flat_weight >= FLAT_SHARE * fan->weight
                               ? job->polygons[fan->largest].normal
                               : vec3_unit(fan->sum);
        if (vec3_length(fan->sum) < TIP_COSINE * fan->weight ||
            vec3_dot(facet.normals[k], facet.normal) < CREASE_COSINE)
            facet.normals[k] = vec3_scale(facet.normal, TIP_WEIGHT);
        if (!vec3_equal(facet.normals[k], facet.normal)) facet.deflection = job->deflection;
    }
    return facet;
}

CurvedFacet *mesh_curved_facets(Context *ctx, const Mesh *mesh, double deflection) {
    SCRATCH(scratch, ctx);
    size_t count = mesh->triangle_count;
    Smoothing job = {mesh, deflection, NEW(&scratch, uint32_t, 3 * count),
                     .polygons = NEW_ZEROED(&scratch, FlatPolygon, count),
                     .fans = NEW(&scratch, Fan, 3 * count)};
    CurvedFacet *facets = NEW(ctx, CurvedFacet, count);
    if (!job.twins || !job.polygons || !job.fans || !facets ||
        !mesh_find_twins(ctx, mesh, job.twins) ||
        !mesh_flat_faces(&scratch, mesh, job.twins, &job.triangles) ||
        !sets_create(&scratch, 3 * count, &job.corners) || !find_polygons(ctx, &job) ||
        !sum_fans(ctx, &job))
        return NULL;
    for (uint32_t i = 0; i < count; i++)
        facets[i] = curved_facet(&job, i);
    return facets;
}

// Beyond its sides, the facet goes on along its tangent planes there.
Vec3 curved_facet_foot(const CurvedFacet *facet, Vec3 point, Vec3 *normal) {
    const Vec3 *corners = facet->corners, *normals = facet->normals;
    double shares[3], total = 0, bulge = 0;
    for (uint32_t k = 0; k < 3; k++) {
        Vec3 from = corners[(k + 1) % 3], side = vec3_sub(corners[(k + 2) % 3], from);
        shares[k] =
            greater(vec3_dot(facet->normal, vec3_cross(side, vec3_sub(point, from))), DBL_MIN);
        total += shares[k];
    }
    Vec3 flat = {0}, sum = {0};
    for (uint32_t k = 0; k < 3; k++) {
        uint32_t next = half_edge_next(k);
        double share = shares[k] / total;
        flat = vec3_add_scaled(flat, vec3_sub(corners[k], corners[0]), share);
        sum = vec3_add_scaled(sum, normals[k], share);
        if (lesser(vec3_length(normals[k]), vec3_length(normals[next])) < TIP_COSINE) continue;
        bulge += share * (shares[next] / total) / 2 *
                 vec3_dot(vec3_sub(normals[k], normals[next]), vec3_sub(corners[k], corners[next]));
    }
    *normal = vec3_unit(sum);
    Vec3 on = vec3_add_scaled(vec3_add(corners[0], flat), *normal,
                              clamp(bulge, -facet->deflection, facet->deflection));
    return vec3_add_scaled(point, *normal, vec3_dot(*normal, vec3_sub(on, point)));
}
