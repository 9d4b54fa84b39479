// Filters in doubles. Most pairs whose boxes overlap share a vertex, and are cleared at once if the
// triangles round it can be seen without overlap from one direction: Volino and Magnenat-Thalmann,
// "Efficient self-collision detection on smoothly discretized surface animations" (1994). The rest
// are parted by the plane of one, or by one of its sides.
#include "geometry/mesh/self_contacts.h"

#include "geometry/base/pace.h"
#include "geometry/base/parallel.h"
#include "geometry/mesh/half_edge.h"
#include "geometry/mesh/triangle.h"

// An area or a volume keeps its sign, and its triangles their distance, if it exceeds so many snaps
// times the matching power of their extent.
#define SURE_SNAPS 10
#define LEAVES_PER_TASK 1024

// The triangles round a vertex.
typedef struct Star {
    Vec3 normal;
    uint32_t turns; // that they make about the normal; above 1 too if any is seen from behind
} Star;

typedef float Floats __attribute__((vector_size(TRIANGLES_PER_LEAF * sizeof(float))));
typedef int32_t Integers __attribute__((vector_size(TRIANGLES_PER_LEAF * sizeof(int32_t))));

// The triangles of one leaf of the tree, laid out to be compared all at once. Boxes are in shares
// of the whole; rounding them to floats keeps their order, and so every overlap.
typedef struct TriangleRun {
    Floats low[3], high[3];
    Integers simple[3]; // their corners that are simple, and -1 for the others
} TriangleRun;

typedef struct ContactSearch {
    const Mesh *mesh;
    double snap;
    bool *is_simple; // for each vertex: its star does not overlap itself
    const BoxTree *tree;
    TriangleRun *runs;
    TrianglePairArray *found; // by each task
} ContactSearch;

// A direction that is far from parallel to the normal, and at right angles to it.
static Vec3 across_normal(Vec3 normal) {
    return fabs(normal.x) > fabs(normal.z) ? (Vec3){-normal.y, normal.x, 0}
                                           : (Vec3){0, -normal.z, normal.y};
}

static void count_turns(const ContactSearch *search, const uint32_t *corners, Star *stars) {
    const Vec3 *points = search->mesh->positions;
    Vec3 cross = triangle_cross(points, corners);
    double margin =
        SURE_SNAPS * search->snap * vec3_magnitude(box_size(triangle_box(points, corners)));
    for (uint32_t k = 0; k < 3; k++) {
        Star *star = &stars[corners[k]];
        Vec3 across = across_normal(star->normal), hub = points[corners[k]];
        double from = vec3_dot(across, vec3_sub(points[corners[half_edge_next(k)]], hub));
        double to = vec3_dot(across, vec3_sub(points[corners[half_edge_previous(k)]], hub));
        bool is_seen = vec3_dot(cross, star->normal) > margin * vec3_magnitude(star->normal);
        star->turns += is_seen ? from < 0 && to >= 0 : 2;
    }
}

static bool find_simple_vertices(Context *ctx, ContactSearch *search) {
    const Mesh *mesh = search->mesh;
    SCRATCH(scratch, ctx);
    Star *stars = NEW_ZEROED(&scratch, Star, mesh->vertex_count);
    if (!stars) return false;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        const uint32_t *corners = &mesh->indices[3 * i];
        Vec3 normal = vec3_unit(triangle_cross(mesh->positions, corners));
        for (size_t k = 0; k < 3; k++)
            stars[corners[k]].normal = vec3_add(stars[corners[k]].normal, normal);
        if (!context_pace(ctx, i)) return false;
    }
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        count_turns(search, &mesh->indices[3 * i], stars);
        if (!context_pace(ctx, i)) return false;
    }
    for (size_t i = 0; i < mesh->vertex_count; i++)
        search->is_simple[i] = stars[i].turns == 1;
    return true;
}

static bool build_tree(Context *ctx, const Mesh *mesh, double snap, BoxTree *tree) {
    SCRATCH(scratch, ctx);
    size_t count = (mesh->triangle_count + TRIANGLES_PER_LEAF - 1) / TRIANGLES_PER_LEAF;
    Box *boxes = NEW(&scratch, Box, count);
    if (!boxes) return false;
    for (size_t i = 0; i < mesh->triangle_count; i++) {
        Box box = box_inflate(triangle_box(mesh->positions, &mesh->indices[3 * i]), snap);
        Box *leaf = &boxes[i / TRIANGLES_PER_LEAF];
        *leaf = i % TRIANGLES_PER_LEAF ? box_union(*leaf, box) : box;
        if (!context_pace(ctx, i)) return false;
    }
    return box_tree_from_order(ctx, boxes, count, tree);
}

// Whether all the corners of `other` that it does not share are to one side of the plane.
static bool is_beyond_plane(const Vec3 *points, const uint32_t *corners, const uint32_t *other,
                            double margin) {
    Vec3 normal = triangle_cross(points, corners);
    Interval heights = interval_empty();
    for (size_t k = 0; k < 3; k++)
        if (!triangle_has_corner(corners, other[k]))
            heights = interval_include(
                heights, vec3_dot(normal, vec3_sub(points[other[k]], points[*corners])));
    return heights.low <= heights.high && (heights.low > margin || heights.high < -margin);
}

// The same for the outside of one of the sides, as they are seen along an axis.
static bool is_beyond_side(const Vec3 *points, const uint32_t *corners, const uint32_t *other,
                           double margin) {
    Vec3 normal = triangle_cross(points, corners);
    int axis = dominant_axis(normal);
    double area = vec3_at(normal, axis);
    for (uint32_t side = 0; side < 3 && fabs(area) > margin; side++) {
        uint32_t from = corners[side], to = corners[half_edge_next(side)];
        Vec2 start = seen_along(points[from], axis);
        Vec2 along = vec2_scale(vec2_sub(seen_along(points[to], axis), start), copysign(1, area));
        bool is_beyond = true;
        for (size_t k = 0; k < 3; k++)
            is_beyond &=
                other[k] == from || other[k] == to ||
                vec2_cross(along, vec2_sub(seen_along(points[other[k]], axis), start)) < -margin;
        if (is_beyond) return true;
    }
    return false;
}

static bool are_apart(const ContactSearch *search, TrianglePair pair) {
    const uint32_t *a = &search->mesh->indices[3 * (size_t)pair.first];
    const uint32_t *b = &search->mesh->indices[3 * (size_t)pair.second];
    const Vec3 *points = search->mesh->positions;
    Box both = box_union(triangle_box(points, a), triangle_box(points, b));
    double extent = vec3_magnitude(vec3_sub(both.max, both.min));
    double margin = SURE_SNAPS * search->snap * extent;
    return is_beyond_side(points, a, b, margin) || is_beyond_side(points, b, a, margin) ||
           is_beyond_plane(points, a, b, margin * extent) ||
           is_beyond_plane(points, b, a, margin * extent);
}

static bool load_runs(Context *ctx, void *job, size_t begin, size_t end) {
    const ContactSearch *search = job;
    const Mesh *mesh = search->mesh;
    Box whole = search->tree->nodes->box;
    double scale = 1 / greater(box_diagonal(whole), 1 / MAX_MAGNITUDE);
    for (size_t i = TRIANGLES_PER_LEAF * begin; i < TRIANGLES_PER_LEAF * end; i++) {
        TriangleRun *run = &search->runs[i / TRIANGLES_PER_LEAF];
        const uint32_t *corners = &mesh->indices[3 * size_min(i, mesh->triangle_count - 1)];
        Box box = box_inflate(triangle_box(mesh->positions, corners), search->snap);
        Vec3 low = vec3_scale(vec3_sub(box.min, whole.min), scale);
        Vec3 high = vec3_scale(vec3_sub(box.max, whole.min), scale);
        for (int k = 0; k < 3; k++) {
            run->low[k][i % TRIANGLES_PER_LEAF] = (float)vec3_at(low, k);
            run->high[k][i % TRIANGLES_PER_LEAF] = (float)vec3_at(high, k);
            run->simple[k][i % TRIANGLES_PER_LEAF] =
                search->is_simple[corners[k]] ? (int32_t)corners[k] : -1;
        }
    }
    return context_check_time(ctx);
}

// Which triangles of `b` are near one of `a`, and have no simple vertex in common with it.
static Integers find_suspects(const TriangleRun *a, size_t index, const TriangleRun *b) {
    Integers suspects = ~(Integers){0};
    for (size_t k = 0; k < 3; k++) {
        int32_t corner = a->simple[k][index] < 0 ? -2 : a->simple[k][index];
        suspects &= (b->low[k] <= a->high[k][index]) & (b->high[k] >= a->low[k][index]) &
                    (b->simple[0] != corner) & (b->simple[1] != corner) & (b->simple[2] != corner);
    }
    return suspects;
}

static bool compare_runs(Context *ctx, const ContactSearch *search, uint32_t a, uint32_t b,
                         TrianglePairArray *found) {
    for (uint32_t i = 0; i < TRIANGLES_PER_LEAF; i++) {
        Integers suspects = find_suspects(&search->runs[a], i, &search->runs[b]);
        for (uint32_t k = 0; k < TRIANGLES_PER_LEAF; k++) {
            TrianglePair pair = {a * TRIANGLES_PER_LEAF + i, b * TRIANGLES_PER_LEAF + k};
            if (suspects[k] && pair.first < pair.second &&
                pair.second < search->mesh->triangle_count && !are_apart(search, pair) &&
                !ARRAY_PUSH(ctx, found, pair))
                return false;
        }
    }
    return context_poll(ctx);
}

// A walk that starts at a leaf's own node meets just that leaf and the later ones.
static bool search_nodes(Context *ctx, void *job, size_t begin, size_t end) {
    const ContactSearch *search = job;
    TrianglePairArray *found = &search->found[begin / (2 * (size_t)LEAVES_PER_TASK)];
    for (size_t index = begin; index < end; index++) {
        const BoxNode *node = &search->tree->nodes[index];
        if (node->item == NO_INDEX) continue;
        for (uint32_t cursor = (uint32_t)index, item = 0;
             box_tree_next(search->tree, node->box, &cursor, &item);)
            if (!compare_runs(ctx, search, node->item, item, found)) return false;
    }
    return true;
}

bool mesh_self_contacts(Context *ctx, const Mesh *mesh, double snap, SelfContacts *contacts) {
    SCRATCH(scratch, ctx);
    *contacts = (SelfContacts){0};
    if (!build_tree(ctx, mesh, snap, &contacts->tree)) return false;
    size_t grain = 2 * (size_t)LEAVES_PER_TASK, task_count = contacts->tree.node_count / grain + 1;
    size_t run_count = (contacts->tree.node_count + 1) / 2;
    ContactSearch search = {mesh,
                            snap,
                            NEW(&scratch, bool, mesh->vertex_count),
                            &contacts->tree,
                            NEW(&scratch, TriangleRun, run_count),
                            NEW_ZEROED(&scratch, TrianglePairArray, task_count)};
    if (!search.is_simple || !search.runs || !search.found || !find_simple_vertices(ctx, &search) ||
        !parallel_ranges(&scratch, run_count, LEAVES_PER_TASK, load_runs, &search) ||
        !parallel_ranges(&scratch, contacts->tree.node_count, grain, search_nodes, &search))
        return false;
    for (size_t i = 0; i < task_count; i++)
        for (size_t k = 0; k < search.found[i].count; k++)
            if (!ARRAY_PUSH(ctx, &contacts->pairs, search.found[i].items[k])) return false;
    return true;
}
