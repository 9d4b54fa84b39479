// Points are moved onto the exact surfaces by Newton's method on their tangent planes. Between
// tangent faces it closes in on where the normals agree, which is how those are recognised.
#include "geometry/solid/boolean/crease.h"

#include "geometry/base/disjoint_sets.h"
#include "geometry/base/parallel.h"
#include "geometry/math/tolerance.h"
#include "geometry/solid/boolean/support_table.h"
#include "geometry/solid/query/locate.h"

// Faces are tangent below these angles. Two surfaces that are tangent only to six digits cross at
// about the square root of that, and the faces of a shell are seldom any truer.
#define FLAT_SINE 1e-5
#define CURVED_SINE 1.75e-3

#define MAX_NEWTON_STEPS 40 // at a tangency each only halves the error
#define MOST_FACES 8        // that are heeded at one corner

// Newton's method ends with a step of this share of the tolerance.
#define SETTLED 1e-6

// A corner is not sought further than its longest edge and this many tolerances away.
#define CORNER_RANGE 64

// An edge that shrinks to this share on the exact solid is one point there.
#define VANISHED 1e-2

// A face is probed this share of the tolerance from a crease, or nearer where it is narrow, with a
// ball that is smaller again.
#define FAR_PROBE 1e-2
#define NEAR_PROBE 1e-5
#define PROBE_RADIUS 1e-2

#define EDGES_PER_TASK 256

static double least_sine(const SupportSurface *a, const SupportSurface *b) {
    bool is_exact = (support_is_plane(a) && support_is_plane(b)) ||
                    (a->leaf == b->leaf && a->surface.kind != SURFACE_FREEFORM);
    return is_exact ? FLAT_SINE : CURVED_SINE;
}

double crease_least_sine(const Crease *crease) {
    return least_sine(crease->supports[0], crease->supports[1]);
}

// The shortest step onto the tangent planes, by Gram-Schmidt with the most independent plane taken
// next. Returns how many were independent.
static size_t step_to_planes(Tangent *planes, size_t count, double sine, Vec3 *step) {
    *step = (Vec3){0};
    size_t rank = 0;
    for (; rank < size_min(count, 3); rank++) {
        size_t best = rank;
        for (size_t i = rank + 1; rank > 0 && i < count; i++)
            if (vec3_length(planes[i].normal) > vec3_length(planes[best].normal)) best = i;
        Tangent plane = planes[best];
        planes[best] = planes[rank];
        double squared = vec3_dot(plane.normal, plane.normal);
        if (squared < square(sine)) break;
        *step = vec3_add_scaled(*step, plane.normal, -plane.height / squared);
        for (size_t i = rank + 1; i < count; i++) {
            double share = vec3_dot(planes[i].normal, plane.normal) / squared;
            planes[i].normal = vec3_add_scaled(planes[i].normal, plane.normal, -share);
            planes[i].height -= share * plane.height;
        }
    }
    return rank;
}

static bool project(const Model *model, const SupportSurface *const *supports, size_t count,
                    double sine, Vec3 *point) {
    Vec3 at = *point;
    for (int i = 0; i < MAX_NEWTON_STEPS; i++) {
        Tangent planes[MOST_FACES];
        double highest = 0;
        for (size_t k = 0; k < count; k++) {
            planes[k] = support_tangent(model, supports[k], at);
            highest = greater(highest, fabs(planes[k].height));
        }
        Vec3 step;
        if (step_to_planes(planes, count, sine, &step) < 2) return false;
        bool is_there = highest <= model->snap / ESTIMATE_MARGIN;
        if (!is_there) at = vec3_add(at, step);
        if (box_distance(model->bounds, at) > box_diagonal(model->bounds)) return false;
        if (is_there || vec3_length(step) <= SETTLED * model->tolerance + model->snap) {
            *point = at;
            return true;
        }
    }
    return false;
}

bool crease_project(const Model *model, const Crease *crease, Vec3 *point) {
    return project(model, crease->supports, 2, crease_least_sine(crease), point);
}

// An edge of the mesh between two faces.
typedef struct Candidate {
    uint32_t edge;
    bool is_crease;
    bool is_probed[2]; // on each side
    Vec3 middle;       // on the exact crease
} Candidate;

typedef struct CreaseFinder {
    const Model *model;
    const BoundaryMesh *boundary;
    SupportTable table;
    ARRAY(Candidate) candidates;
    uint32_t *leaving; // for each vertex, a candidate half-edge from it, or NO_INDEX
    Vec3 *points;
} CreaseFinder;

static bool list_candidates(Context *ctx, CreaseFinder *finder) {
    const BoundaryMesh *boundary = finder->boundary;
    finder->leaving = NEW(ctx, uint32_t, boundary->mesh.vertex_count);
    if (!finder->leaving) return false;
    for (size_t i = 0; i < boundary->mesh.vertex_count; i++)
        finder->leaving[i] = NO_INDEX;
    for (uint32_t edge = 0; edge < 3 * boundary->mesh.triangle_count; edge++) {
        Crease crease = crease_of(boundary, edge);
        if (!context_poll(ctx)) return false;
        if (!is_border(&finder->table, boundary, edge)) continue;
        finder->leaving[crease.ends[0]] = edge;
        if (edge < boundary->twins[edge] &&
            !ARRAY_PUSH(ctx, &finder->candidates, (Candidate){.edge = edge}))
            return false;
    }
    return true;
}

static bool test_angles(Context *ctx, void *job, size_t begin, size_t end) {
    const CreaseFinder *finder = job;
    const Vec3 *positions = finder->boundary->mesh.positions;
    for (size_t i = begin; i < end; i++) {
        Candidate *candidate = &finder->candidates.items[i];
        Crease crease = crease_of(finder->boundary, candidate->edge);
        candidate->middle = vec3_lerp(positions[crease.ends[0]], positions[crease.ends[1]], 0.5);
        candidate->is_crease = crease_project(finder->model, &crease, &candidate->middle);
        if (!context_poll(ctx)) return false;
    }
    return true;
}

// Where the faces round a vertex meet on the exact solid, or else where two of them do.
static Vec3 place_vertex(const CreaseFinder *finder, uint32_t first) {
    const BoundaryMesh *boundary = finder->boundary;
    const Vec3 *positions = boundary->mesh.positions;
    const SupportSurface *supports[MOST_FACES];
    Vec3 start = positions[boundary->mesh.indices[first]], point = start;
    size_t count = 0;
    double longest = 0, sine = FLAT_SINE;
    uint32_t edge = first;
    do {
        Crease crease = crease_of(boundary, edge);
        longest = greater(longest, vec3_distance(start, positions[crease.ends[1]]));
        if (is_border(&finder->table, boundary, edge) && count < MOST_FACES) {
            supports[count++] = crease.supports[0];
            sine = greater(sine, crease_least_sine(&crease));
        }
        edge = half_edge_next(boundary->twins[edge]);
    } while (edge != first);
    if (project(finder->model, supports, count, sine, &point) &&
        vec3_distance(point, start) <= longest + CORNER_RANGE * finder->model->tolerance)
        return point;
    for (size_t i = 0; count > 2 && i < count; i++) {
        const SupportSurface *pair[] = {supports[i], supports[(i + 1) % count]};
        point = start;
        if (project(finder->model, pair, 2, sine, &point) &&
            vec3_distance(point, start) <= finder->model->tolerance)
            return point;
    }
    return start;
}

static bool place_vertices(Context *ctx, void *job, size_t begin, size_t end) {
    const CreaseFinder *finder = job;
    for (size_t i = begin; i < end; i++) {
        if (!context_poll(ctx)) return false;
        if (finder->leaving[i] != NO_INDEX)
            finder->points[i] = place_vertex(finder, finder->leaving[i]);
    }
    return true;
}

// A point of the exact face on the left of a half-edge, just beside the crease. False if the
// triangle there is too narrow to be sure of staying on the face.
static bool place_probe(const CreaseFinder *finder, uint32_t edge, Vec3 middle, double distance,
                        Vec3 *probe) {
    const Model *model = finder->model;
    const Mesh *mesh = &finder->boundary->mesh;
    Crease crease = crease_of(finder->boundary, edge);
    Vec3 along = vec3_sub(mesh->positions[crease.ends[1]], mesh->positions[crease.ends[0]]);

    Vec3 cross = triangle_cross(mesh->positions, &mesh->indices[edge - edge % 3]);
    if (vec3_length(cross) < 2 * distance * vec3_length(along)) return false;

    Vec3 normal = support_tangent(model, crease.supports[0], middle).normal;
    Vec3 tangent = vec3_cross(normal, support_tangent(model, crease.supports[1], middle).normal);
    Vec3 inward = vec3_unit(vec3_cross(normal, tangent));
    double step = copysign(distance, vec3_dot(tangent, along));
    *probe = support_foot(model, crease.supports[0], vec3_add_scaled(middle, inward, step));
    return true;
}

// Where round faces are tangent but their facets differ, slivers of buried faces show between them.
// A sliver's edges are no creases, which a look at the exact solid reveals.
static bool drop_doubled_creases(Context *ctx, double share, CreaseFinder *finder) {
    double distance = share * finder->model->tolerance, radius = PROBE_RADIUS * distance;
    if (radius < finder->model->snap) return true;
    Vec3Array probes = {0};
    IndexArray owners = {0};
    for (uint32_t i = 0; i < finder->candidates.count; i++) {
        Candidate *candidate = &finder->candidates.items[i];
        uint32_t edges[] = {candidate->edge, finder->boundary->twins[candidate->edge]};
        for (int k = 0; candidate->is_crease && k < 2; k++) {
            Vec3 probe;
            if (!context_poll(ctx)) return false;
            if (candidate->is_probed[k] ||
                !place_probe(finder, edges[k], candidate->middle, distance, &probe))
                continue;
            candidate->is_probed[k] = true;
            if (!ARRAY_PUSH(ctx, &probes, probe) || !ARRAY_PUSH(ctx, &owners, i)) return false;
        }
    }
    if (probes.count == 0) return true;
    Side *sides = NEW(ctx, Side, probes.count);
    if (!sides ||
        !solid_locate(ctx, finder->model->solid, probes.items, probes.count, radius, sides))
        return false;
    for (size_t i = 0; i < owners.count; i++)
        if (sides[i] != SIDE_BOUNDARY) finder->candidates.items[owners.items[i]].is_crease = false;
    return true;
}

static bool collect_creases(Context *ctx, const CreaseFinder *finder, Creases *creases) {
    const Mesh *mesh = &finder->boundary->mesh;
    DisjointSets same;
    if (!sets_create(ctx, mesh->vertex_count, &same)) return false;
    for (size_t i = 0; i < finder->candidates.count; i++) {
        Crease crease = crease_of(finder->boundary, finder->candidates.items[i].edge);
        uint32_t a = crease.ends[0], b = crease.ends[1];
        if (vec3_distance(finder->points[a], finder->points[b]) <=
            VANISHED * lesser(vec3_distance(mesh->positions[a], mesh->positions[b]),
                              finder->model->tolerance))
            sets_join(same, a, b);
    }
    for (size_t i = 0; i < finder->candidates.count; i++) {
        Crease crease = crease_of(finder->boundary, finder->candidates.items[i].edge);
        for (int k = 0; k < 2; k++)
            crease.ends[k] = sets_find(same, crease.ends[k]);
        if (finder->candidates.items[i].is_crease && crease.ends[0] != crease.ends[1] &&
            !ARRAY_PUSH(ctx, &creases->list, crease))
            return false;
    }
    return true;
}

bool find_creases(Context *ctx, const Model *model, const BoundaryMesh *boundary,
                  Creases *creases) {
    size_t vertex_count = boundary->mesh.vertex_count;
    *creases = (Creases){.points = NEW(ctx, Vec3, vertex_count)};
    CreaseFinder finder = {.model = model, .boundary = boundary, .points = creases->points};
    return creases->points && support_table_create(ctx, model, boundary, &finder.table) &&
           list_candidates(ctx, &finder) &&
           parallel_ranges(ctx, finder.candidates.count, EDGES_PER_TASK, test_angles, &finder) &&
           parallel_ranges(ctx, vertex_count, EDGES_PER_TASK, place_vertices, &finder) &&
           (!model_may_have_slivers(model) || (drop_doubled_creases(ctx, FAR_PROBE, &finder) &&
                                               drop_doubled_creases(ctx, NEAR_PROBE, &finder))) &&
           collect_creases(ctx, &finder, creases);
}
