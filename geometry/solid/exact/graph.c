// The mesh's border half-edges are chained from corner to corner, where other than two of them
// leave a vertex. The corners and the points between are then moved onto the exact surfaces.
#include "geometry/solid/exact/graph.h"

#include <string.h>

#include "geometry/base/pace.h"
#include "geometry/base/parallel.h"

#define VERTICES_PER_TASK 64
#define EDGES_PER_TASK 16

typedef struct Chaining {
    BoundaryGraph *graph;
    bool *is_border;    // for each of the mesh's half-edges
    uint32_t *halves;   // and the graph's half that it is part of, or NO_INDEX
    uint32_t *degrees;  // for each of the mesh's vertices: the borders that leave it
    uint32_t *vertices; // and the graph's vertex there, or NO_INDEX
    IndexArray borders;
    IndexArray firsts, lasts; // the mesh's half-edges at the ends of each of the graph's halves
} Chaining;

static bool find_borders(Context *ctx, Chaining *chaining) {
    const FaceMap *map = chaining->graph->map;
    const Mesh *mesh = &map->boundary->mesh;
    size_t count = 3 * mesh->triangle_count;
    chaining->is_border = NEW_ZEROED(ctx, bool, count);
    chaining->halves = NEW(ctx, uint32_t, count);
    chaining->degrees = NEW_ZEROED(ctx, uint32_t, mesh->vertex_count);
    chaining->vertices = NEW(ctx, uint32_t, mesh->vertex_count);
    if (!context_ok(ctx)) return false;
    memset(chaining->vertices, 0xff, mesh->vertex_count * sizeof *chaining->vertices);
    for (uint32_t edge = 0; edge < count; edge++) {
        uint32_t twin = map->boundary->twins[edge];
        if (!context_pace(ctx, edge)) return false;
        if (twin < edge ? !chaining->is_border[twin] : !face_map_is_border(map, edge)) continue;
        chaining->is_border[edge] = true;
        chaining->halves[edge] = NO_INDEX;
        chaining->degrees[mesh->indices[edge]]++;
        if (!ARRAY_PUSH(ctx, &chaining->borders, edge)) return false;
    }
    return true;
}

static uint32_t next_border(const Chaining *chaining, uint32_t edge) {
    const uint32_t *twins = chaining->graph->map->boundary->twins;
    for (edge = half_edge_next(edge); !chaining->is_border[edge];)
        edge = half_edge_next(twins[edge]);
    return edge;
}

static bool add_edge(Context *ctx, Context *scratch, Chaining *chaining, uint32_t first) {
    BoundaryGraph *graph = chaining->graph;
    const BoundaryMesh *boundary = graph->map->boundary;
    const Mesh *mesh = &boundary->mesh;
    uint32_t half = 2 * (uint32_t)graph->courses.count, edge = first;
    Course course = {0};
    for (;; edge = next_border(chaining, edge)) {
        uint32_t twin = boundary->twins[edge], end = mesh->indices[twin];
        Waypoint waypoint = {{mesh->positions[mesh->indices[edge]]}, {edge / 3, twin / 3}};
        chaining->halves[edge] = half;
        chaining->halves[twin] = half + 1;
        if (!context_poll(ctx) || !ARRAY_PUSH(ctx, &course, waypoint)) return false;
        if (chaining->degrees[end] == 2 && end != mesh->indices[first]) continue;
        waypoint.at.point = mesh->positions[end];
        return ARRAY_PUSH(ctx, &course, waypoint) && ARRAY_PUSH(ctx, &graph->courses, course) &&
               ARRAY_PUSH(scratch, &chaining->firsts, first) &&
               ARRAY_PUSH(scratch, &chaining->firsts, twin) &&
               ARRAY_PUSH(scratch, &chaining->lasts, edge) &&
               ARRAY_PUSH(scratch, &chaining->lasts, boundary->twins[first]);
    }
}

static bool link_halves(Context *ctx, const Chaining *chaining) {
    BoundaryGraph *graph = chaining->graph;
    const Mesh *mesh = &graph->map->boundary->mesh;
    graph->halves = NEW(ctx, GraphHalf, 2 * graph->courses.capacity);
    graph->partings = NEW_ZEROED(ctx, uint32_t, graph->map->faces.count);
    for (uint32_t i = 0; graph->halves && i < chaining->firsts.count; i++) {
        uint32_t first = chaining->firsts.items[i], corner = mesh->indices[first];
        if (chaining->vertices[corner] == NO_INDEX) {
            chaining->vertices[corner] = (uint32_t)graph->vertices.count;
            if (!ARRAY_PUSH(ctx, &graph->vertices, (GraphVertex){mesh->positions[corner], 0, i}))
                return false;
        }
        GraphHalf *half = &graph->halves[i];
        half->vertex = chaining->vertices[corner];
        half->face = graph->map->of_triangle[first / 3];
        half->next = chaining->halves[next_border(chaining, chaining->lasts.items[i])];
        graph->halves[half->next].previous = i;
    }
    return context_ok(ctx) && sets_create(ctx, graph->vertices.capacity, &graph->same_vertices) &&
           sets_create(ctx, graph->map->faces.count, &graph->same_faces);
}

// The sets and the halves have room for as many vertices and edges as their lists have.
bool graph_add_vertex(Context *ctx, BoundaryGraph *graph, Vec3 point, uint32_t *vertex) {
    size_t room = graph->vertices.capacity;
    uint32_t **parents = &graph->same_vertices.parents;
    *vertex = (uint32_t)graph->vertices.count;
    if (!ARRAY_PUSH(ctx, &graph->vertices, (GraphVertex){point})) return false;
    if (graph->vertices.capacity > room)
        *parents = context_grow(ctx, *parents, room, graph->vertices.capacity, sizeof **parents);
    if (*parents) (*parents)[*vertex] = *vertex;
    return *parents != NULL;
}

bool graph_add_edge(Context *ctx, BoundaryGraph *graph, Course course, uint32_t *half) {
    size_t room = graph->courses.capacity;
    *half = 2 * (uint32_t)graph->courses.count;
    if (!ARRAY_PUSH(ctx, &graph->courses, course)) return false;
    if (graph->courses.capacity > room)
        graph->halves = context_grow(ctx, graph->halves, 2 * room, 2 * graph->courses.capacity,
                                     sizeof *graph->halves);
    return graph->halves != NULL;
}

bool graph_split_half(Context *ctx, BoundaryGraph *graph, uint32_t half, uint32_t end,
                      uint32_t restart, uint32_t *rest) {
    Course *first = &graph->courses.items[half / 2];
    Vec3 points[] = {graph->vertices.items[end].point, graph->vertices.items[restart].point};
    if (half % 2) course_reverse(first);
    size_t passed = (size_t)course_nearest(first, points[1]), count = first->count - passed;
    Course second = {NEW_COPY(ctx, Waypoint, first->items + passed, count), count, count};
    if (!second.items) return false;
    first->count = (size_t)course_nearest(first, points[0]) + 2;
    waypoint_move(graph->map, &ARRAY_LAST(first), points[0]);
    waypoint_move(graph->map, second.items, points[1]);
    course_tidy(graph->map, first);
    course_tidy(graph->map, &second);
    if (half % 2) course_reverse(first);
    if (!graph_add_edge(ctx, graph, second, rest)) return false;
    GraphHalf *halves = graph->halves;
    halves[*rest] = (GraphHalf){.vertex = restart, .face = halves[half].face};
    halves[*rest + 1] = halves[half ^ 1];
    halves[half ^ 1].vertex = end;
    graph_link(graph, *rest, halves[half].next);
    graph_link(graph, half, *rest);
    graph_link(graph, halves[half ^ 1].previous, *rest + 1);
    graph_link(graph, *rest + 1, half ^ 1);
    return true;
}

bool graph_take_loop(Context *ctx, const BoundaryGraph *graph, uint32_t half, IndexMap *taken,
                     IndexArray *loop) {
    for (;; half = graph->halves[half].next) {
        uint32_t *mark = index_map_entry(ctx, taken, half);
        if (!mark || *mark != NO_INDEX) return mark != NULL;
        *mark = 0;
        if (!context_poll(ctx) || !ARRAY_PUSH(ctx, loop, half)) return false;
    }
}

size_t graph_triangles_round(const BoundaryGraph *graph, uint32_t half,
                             uint32_t triangles[MOST_AT_VERTEX]) {
    size_t count = 0;
    uint32_t at = half;
    do {
        uint32_t triangle = graph_waypoint(graph, at, 0)->triangles[at % 2];
        size_t same = 0;
        while (same < count &&
               !(graph->map->of_triangle[triangles[same]] == graph->map->of_triangle[triangle] &&
                 face_geometry_is_analytic(face_map_geometry(graph->map, triangle))))
            same++;
        if (same == count) triangles[count++] = triangle;
        at = graph_turn(graph, at);
    } while (at != half && count < MOST_AT_VERTEX);
    return count;
}

static bool place_vertices(Context *ctx, void *job, size_t begin, size_t end) {
    const BoundaryGraph *graph = job;
    for (GraphVertex *vertex = graph->vertices.items + begin; vertex < graph->vertices.items + end;
         vertex++) {
        uint32_t triangles[MOST_AT_VERTEX];
        size_t count = graph_triangles_round(graph, vertex->half, triangles);
        CommonPoint common = surfaces_meet(graph->map, triangles, count, vertex->point);
        vertex->point = common.point;
        vertex->gap = common.gap;
        if (!context_poll(ctx)) return false;
    }
    return true;
}

static bool place_courses(Context *ctx, void *job, size_t begin, size_t end) {
    const BoundaryGraph *graph = job;
    for (size_t i = begin; i < end; i++)
        if (!course_place(ctx, graph->map, graph->vertices.items[graph->halves[2 * i].vertex].point,
                          graph->vertices.items[graph->halves[2 * i + 1].vertex].point,
                          &graph->courses.items[i]))
            return false;
    return true;
}

bool graph_create(Context *ctx, const FaceMap *map, BoundaryGraph *graph) {
    SCRATCH(scratch, ctx);
    *graph = (BoundaryGraph){map};
    Chaining chaining = {graph};
    if (!find_borders(&scratch, &chaining)) return false;
    // What is left after the chains from corners can only be loops.
    for (int closed = 0; closed < 2; closed++)
        for (size_t i = 0; i < chaining.borders.count; i++) {
            uint32_t edge = chaining.borders.items[i];
            if (chaining.halves[edge] == NO_INDEX &&
                (closed || chaining.degrees[map->boundary->mesh.indices[edge]] != 2) &&
                !add_edge(ctx, &scratch, &chaining, edge))
                return false;
        }
    return link_halves(ctx, &chaining) &&
           parallel_ranges(ctx, graph->vertices.count, VERTICES_PER_TASK, place_vertices, graph) &&
           parallel_ranges(ctx, graph->courses.count, EDGES_PER_TASK, place_courses, graph);
}
