// The vertices, edges and faces of a solid's boundary, as a half-edge structure. Edge i has the
// halves 2 i, which runs the way of its course, and 2 i + 1.
#pragma once

#include "geometry/base/disjoint_sets.h"
#include "geometry/solid/exact/course.h"

typedef struct GraphHalf {
    uint32_t next, previous; // round its face
    uint32_t vertex, face;   // at its start and on its left; both name sets
} GraphHalf;

typedef struct GraphVertex {
    Vec3 point;
    double gap;    // to the farthest of its faces
    uint32_t half; // one that left it in the mesh
} GraphVertex;

typedef struct BoundaryGraph {
    const FaceMap *map;
    ARRAY(Course) courses; // of the edges; one that was removed has no points
    GraphHalf *halves;
    ARRAY(GraphVertex) vertices;
    DisjointSets same_vertices, same_faces;
    uint32_t *partings; // of each face: how often one of its loops was cut in two
} BoundaryGraph;

// A border with no corner gets a vertex somewhere.
MUST_CHECK bool graph_create(Context *ctx, const FaceMap *map, BoundaryGraph *graph);

static inline bool graph_has(const BoundaryGraph *graph, uint32_t half) {
    return graph->courses.items[half / 2].count > 0;
}

static inline uint32_t graph_face(const BoundaryGraph *graph, uint32_t half) {
    return sets_find(graph->same_faces, graph->halves[half].face);
}

static inline GraphVertex *graph_origin(const BoundaryGraph *graph, uint32_t half) {
    return &graph->vertices.items[sets_find(graph->same_vertices, graph->halves[half].vertex)];
}

// The next half that leaves the same vertex.
static inline uint32_t graph_turn(const BoundaryGraph *graph, uint32_t half) {
    return graph->halves[half ^ 1].next;
}

// Whether an edge is a border with no corner, whose vertex could be anywhere.
static inline bool graph_is_free_loop(const BoundaryGraph *graph, uint32_t half) {
    return graph->halves[half].next == half && graph->halves[half ^ 1].next == (half ^ 1);
}

static inline void graph_link(BoundaryGraph *graph, uint32_t first, uint32_t second) {
    graph->halves[first].next = second;
    graph->halves[second].previous = first;
}

// `ctx` is the one that made the graph. A new edge's halves are yet to be set.
MUST_CHECK bool graph_add_vertex(Context *ctx, BoundaryGraph *graph, Vec3 point, uint32_t *vertex);
MUST_CHECK bool graph_add_edge(Context *ctx, BoundaryGraph *graph, Course course, uint32_t *half);
// Ends a half at one vertex on it, and gives the rest of it from the same or a later one.
MUST_CHECK bool graph_split_half(Context *ctx, BoundaryGraph *graph, uint32_t half, uint32_t end,
                                 uint32_t restart, uint32_t *rest);

// The waypoint `index` steps from the start of a half.
static inline Waypoint *graph_waypoint(const BoundaryGraph *graph, uint32_t half, size_t index) {
    const Course *course = &graph->courses.items[half / 2];
    return &course->items[half % 2 ? course->count - 1 - index : index];
}

// Lists the loop from a half on, unless it is among those that were taken before.
MUST_CHECK bool graph_take_loop(Context *ctx, const BoundaryGraph *graph, uint32_t half,
                                IndexMap *taken, IndexArray *loop);

// So many faces round a vertex are heeded. More meet only at the tip of a pyramid, which is exact.
#define MOST_AT_VERTEX 16

// Writes a triangle of each face round the start of a half, and returns how many.
size_t graph_triangles_round(const BoundaryGraph *graph, uint32_t half,
                             uint32_t triangles[MOST_AT_VERTEX]);
