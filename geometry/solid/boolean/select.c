// All the tree's operations at once, as in Douze, Franco and Raffin, "QuickCSG: fast arbitrary
// boolean combinations of N solids" (2017). A point on a leaf is on the solid's boundary just when
// the tree's value depends on that leaf there. We walk over each part's edges, and along the
// segments that leave them, telling the circuit of every surface that we pass.
#include "geometry/solid/boolean/select.h"

#include <stdlib.h>

#include "geometry/base/buckets.h"
#include "geometry/base/disjoint_sets.h"
#include "geometry/base/parallel.h"

#define MOST_TASKS 32 // even loads, against a circuit for each

// An edge hit on an edge, or a segment hit on a segment.
typedef struct Event {
    DoubleDouble t;
    uint32_t point, facet;
    uint32_t segment; // that starts at an edge hit
    int32_t change;   // in the winding number of the facet's leaf
} Event;

// The events of each edge or segment, in order along it.
typedef struct EventLists {
    uint32_t *starts;
    Event *events;
} EventLists;

typedef struct Selector {
    const Soup *soup;
    const Crossings *crossings;
    Selection *selection;
    uint32_t *crossed_numbers; // for each half-edge: its place in `crossed` plus 1, or 0
    IndexArray crossed;
    EventLists of_edges, of_segments;
    DisjointSets components; // of points joined by edges that nothing crosses
    Buckets exits;     // of each region: 2 i at the start of crossed edge i, 2 i + 1 at its end
    Buckets neighbors; // of each part: 2 i if it is first in pair i, 2 i + 1 if second
    bool *is_visited;  // for each region
    size_t grain;
    PieceArray *pieces; // of each task
} Selector;

// A region on the way from the first.
typedef struct Step {
    uint32_t component, next_exit;
    uint32_t entry; // the exit that led here
} Step;

typedef struct Walk {
    const Selector *selector;
    const PlacedBody *part;
    Circuit circuit; // as it stands just in front of the part
    PieceArray *pieces;
    ARRAY(Step) path;
} Walk;

static uint32_t gate_of(const Soup *soup, uint32_t facet) {
    return soup->parts[soup->facet_parts[facet]].gate;
}

static void pass_event(Walk *walk, const Event *event, int32_t direction) {
    circuit_add(walk->circuit, gate_of(walk->selector->soup, event->facet),
                direction * event->change);
}

static void pass_events(Walk *walk, EventLists lists, uint32_t index, int32_t direction) {
    for (size_t i = lists.starts[index]; i < lists.starts[index + 1]; i++)
        pass_event(walk, &lists.events[i], direction);
}

// A piece with a slope of -1 bounds the solid from the other side.
static bool add_piece(Context *ctx, Walk *walk, Piece piece, int32_t slope) {
    if (slope < 0) piece = (Piece){piece.to, piece.from, piece.left, piece.right};
    return slope == 0 || ARRAY_PUSH(ctx, walk->pieces, piece);
}

// How the slope of the walk's own leaf differs between the back and the front of another.
static int32_t segment_slope(Walk *walk, uint32_t other_gate) {
    int32_t before = circuit_slope(walk->circuit, walk->part->gate);
    circuit_add(walk->circuit, other_gate, 1);
    int32_t after = circuit_slope(walk->circuit, walk->part->gate);
    circuit_add(walk->circuit, other_gate, -1);
    return after - before;
}

// The walk stands at the edge hit, in front of its facet.
static bool follow_segment(Context *ctx, Walk *walk, const Event *edge_hit) {
    const Selector *selector = walk->selector;
    const IntersectionSegment *segment = &selector->crossings->segments.items[edge_hit->segment];
    uint32_t gate = gate_of(selector->soup, edge_hit->facet);
    const uint32_t *starts = &selector->of_segments.starts[edge_hit->segment];
    Piece piece = {edge_hit->point, 0, segment->facets[0], segment->facets[1]};
    int32_t slope = segment_slope(walk, gate);
    for (size_t i = starts[0]; i < starts[1]; i++) {
        pass_event(walk, &selector->of_segments.events[i], 1);
        int32_t next_slope = segment_slope(walk, gate);
        if (next_slope == slope) continue;
        piece.to = selector->of_segments.events[i].point;
        if (!add_piece(ctx, walk, piece, slope)) return false;
        piece.from = piece.to;
        slope = next_slope;
    }
    pass_events(walk, selector->of_segments, edge_hit->segment, -1);
    piece.to = (uint32_t)selector->soup->point_count + segment->ends[1];
    return add_piece(ctx, walk, piece, slope);
}

// Takes the walk from the start of a crossed edge to its end.
static bool follow_edge(Context *ctx, Walk *walk, uint32_t number) {
    const Selector *selector = walk->selector;
    const Soup *soup = selector->soup;
    uint32_t edge = selector->crossed.items[number], twin = soup->twins[edge];
    bool *is_cut = selector->selection->is_cut;
    Piece piece = {soup->indices[edge], 0, edge / 3, twin / 3};
    int32_t slope = circuit_slope(walk->circuit, walk->part->gate);
    for (size_t i = selector->of_edges.starts[number]; i < selector->of_edges.starts[number + 1];
         i++) {
        const Event *event = &selector->of_edges.events[i];
        if (!context_poll(ctx) || (event->change > 0 && !follow_segment(ctx, walk, event)))
            return false;
        pass_event(walk, event, 1);
        if (event->change < 0 && !follow_segment(ctx, walk, event)) return false;
        int32_t next_slope = circuit_slope(walk->circuit, walk->part->gate);
        if (next_slope == slope) continue;
        piece.to = event->point;
        if (!add_piece(ctx, walk, piece, slope)) return false;
        piece.from = piece.to;
        slope = next_slope;
        is_cut[edge] = is_cut[twin] = true;
    }
    piece.to = soup->indices[twin];
    return !is_cut[edge] || add_piece(ctx, walk, piece, slope);
}

static uint32_t exit_point(const Selector *selector, uint32_t exit) {
    uint32_t edge = selector->crossed.items[exit / 2];
    return selector->soup->indices[exit % 2 ? half_edge_next(edge) : edge];
}

static bool enter_region(Context *ctx, Walk *walk, uint32_t component, uint32_t entry) {
    walk->selector->is_visited[component] = true;
    walk->selector->selection->is_kept[component] =
        circuit_slope(walk->circuit, walk->part->gate) != 0;
    return context_poll(ctx) && ARRAY_PUSH(ctx, &walk->path, (Step){component, 0, entry});
}

static void retrace_exit(Walk *walk, uint32_t exit) {
    pass_events(walk, walk->selector->of_edges, exit / 2, exit % 2 ? 1 : -1);
}

// Depth first, which leaves the circuit as it was.
static bool explore_regions(Context *ctx, Walk *walk, uint32_t first) {
    const Selector *selector = walk->selector;
    if (!enter_region(ctx, walk, first, NO_INDEX)) return false;
    while (walk->path.count > 0) {
        Step *step = &ARRAY_LAST(&walk->path);
        if (step->next_exit == bucket_size(selector->exits, step->component)) {
            if (step->entry != NO_INDEX) retrace_exit(walk, step->entry);
            walk->path.count--;
            continue;
        }
        uint32_t exit = bucket_items(selector->exits, step->component)[step->next_exit++];
        uint32_t beyond = sets_find(selector->components, exit_point(selector, exit ^ 1));
        if (exit % 2 == 0) {
            if (!follow_edge(ctx, walk, exit / 2)) return false;
            if (selector->is_visited[beyond]) retrace_exit(walk, exit);
        } else if (!selector->is_visited[beyond]) {
            retrace_exit(walk, exit ^ 1);
        }
        if (!selector->is_visited[beyond] && !enter_region(ctx, walk, beyond, exit)) return false;
    }
    return true;
}

typedef struct Winding {
    uint32_t gate;
    int32_t number;
} Winding;

typedef ARRAY(Winding) WindingArray;

// The winding numbers just in front of one of a part's points.
static bool wind_point(Context *ctx, const Selector *selector, uint32_t index, uint32_t point,
                       WindingArray *windings) {
    const Soup *soup = selector->soup;
    const PlacedBody *part = &soup->parts[index];
    DoubleDouble3 perturbed = part_nudged(part, soup->points[point]);
    windings->count = 0;
    if (part->is_cavity && !ARRAY_PUSH(ctx, windings, (Winding){part->gate, -1})) return false;
    for (size_t i = 0; i < bucket_size(selector->neighbors, index); i++) {
        uint32_t member = bucket_items(selector->neighbors, index)[i];
        BodyPair pair = soup->neighbors.items[member / 2];
        const PlacedBody *other = &soup->parts[member % 2 ? pair.first : pair.second];
        if (box_distance(other->box, soup->points[point]) > 0) continue;
        Winding winding = {other->gate, part_winding(soup, other, &perturbed)};
        if (!context_poll(ctx) || !ARRAY_PUSH(ctx, windings, winding)) return false;
    }
    return true;
}

static void apply_windings(Walk *walk, const WindingArray *windings, int32_t direction) {
    for (size_t i = 0; i < windings->count; i++)
        circuit_add(walk->circuit, windings->items[i].gate, direction * windings->items[i].number);
}

static bool walk_parts(Context *ctx, void *job, size_t begin, size_t end) {
    const Selector *selector = job;
    const Operands *operands = &selector->soup->operands;
    Walk walk = {.selector = selector,
                 .circuit = {operands->gates, NEW_ZEROED(ctx, int32_t, operands->gate_count)},
                 .pieces = &selector->pieces[begin / selector->grain]};
    WindingArray windings = {0};
    if (!walk.circuit.sums) return false;
    bool *is_kept = selector->selection->is_kept;
    for (uint32_t index = (uint32_t)begin; index < end; index++) {
        const PlacedBody *part = walk.part = &selector->soup->parts[index];
        for (uint32_t i = part->first_point; i < part->first_point + part->point_count; i++) {
            uint32_t component = sets_find(selector->components, i);
            if (!selector->is_visited[component]) {
                if (!wind_point(ctx, selector, index, component, &windings)) return false;
                apply_windings(&walk, &windings, 1);
                if (!explore_regions(ctx, &walk, component)) return false;
                apply_windings(&walk, &windings, -1);
            }
            is_kept[i] = is_kept[component];
        }
    }
    return true;
}

static bool join_regions(Context *ctx, void *job, size_t begin, size_t end) {
    const Selector *selector = job;
    const Soup *soup = selector->soup;
    for (const PlacedBody *part = &soup->parts[begin]; part < &soup->parts[end]; part++) {
        if (!context_poll(ctx)) return false;
        if (!part->has_neighbors) {
            for (uint32_t i = 0; i < part->point_count; i++)
                selector->components.parents[part->first_point + i] = part->first_point;
            continue;
        }
        uint32_t end_edge = 3 * (part->first_facet + part->facet_count);
        for (uint32_t edge = 3 * part->first_facet; edge < end_edge; edge++) {
            if (soup->twins[edge] < edge || selector->crossed_numbers[edge] != 0) continue;
            if (!context_poll(ctx)) return false;
            sets_join(selector->components, soup->indices[edge], soup->indices[soup->twins[edge]]);
        }
    }
    return true;
}

static int by_time(const void *first, const void *second) {
    const Event *a = first, *b = second;
    int order = dd_compare(a->t, b->t);
    return order ? order : compare_numbers(a->point, b->point);
}

// Event i belongs to edge or segment keys[i].
static bool order_events(Context *ctx, const Event *events, const uint32_t *keys, size_t count,
                         size_t key_count, EventLists *lists) {
    Buckets buckets;
    lists->events = NEW(ctx, Event, count);
    if (!lists->events || !buckets_create(ctx, keys, count, key_count, &buckets)) return false;
    lists->starts = buckets.starts;
    for (size_t i = 0; i < count; i++)
        lists->events[i] = events[buckets.items[i]];
    for (size_t key = 0; key < key_count; key++) {
        if (bucket_size(buckets, key) < 2) continue;
        if (!context_poll(ctx)) return false;
        qsort(&lists->events[buckets.starts[key]], bucket_size(buckets, key), sizeof(Event),
              by_time);
    }
    return true;
}

static bool order_all_events(Context *ctx, Selector *selector) {
    const Crossings *all = selector->crossings;
    size_t most = size_max(all->edge_hits.count, all->segment_hits.count);
    Event *events = NEW(ctx, Event, most);
    uint32_t *keys = NEW(ctx, uint32_t, most), point = (uint32_t)selector->soup->point_count;
    if (!events || !keys) return false;
    for (size_t i = 0; i < all->edge_hits.count; i++) {
        const EdgeFaceHit *edge_hit = &all->edge_hits.items[i];
        uint32_t *number = &selector->crossed_numbers[edge_hit->edge];
        if (*number == 0) {
            if (!ARRAY_PUSH(ctx, &selector->crossed, edge_hit->edge)) return false;
            *number = (uint32_t)selector->crossed.count;
        }
        keys[i] = *number - 1;
        events[i] = (Event){edge_hit->piercing.t, point++, edge_hit->facet, edge_hit->segment,
                            edge_hit->piercing.enters ? 1 : -1};
    }
    if (!order_events(ctx, events, keys, all->edge_hits.count, selector->crossed.count,
                      &selector->of_edges))
        return false;
    for (size_t i = 0; i < all->segment_hits.count; i++) {
        SegmentFaceHit segment_hit = all->segment_hits.items[i];
        keys[i] = segment_hit.segment;
        events[i] = (Event){segment_hit.t, point + segment_hit.triple_point, segment_hit.facet,
                            NO_INDEX, segment_hit.enters ? 1 : -1};
    }
    return order_events(ctx, events, keys, all->segment_hits.count, all->segments.count,
                        &selector->of_segments);
}

static bool map_regions(Context *ctx, Selector *selector) {
    const Soup *soup = selector->soup;
    size_t exit_count = 2 * selector->crossed.count, member_count = 2 * soup->neighbors.count;
    uint32_t *keys = NEW(ctx, uint32_t, size_max(exit_count, member_count));
    if (!keys || !sets_create(ctx, soup->point_count, &selector->components) ||
        !parallel_ranges(ctx, soup->part_count, selector->grain, join_regions, selector))
        return false;
    for (uint32_t exit = 0; exit < exit_count; exit++)
        keys[exit] = sets_find(selector->components, exit_point(selector, exit));
    if (!buckets_create(ctx, keys, exit_count, soup->point_count, &selector->exits)) return false;
    for (size_t i = 0; i < soup->neighbors.count; i++) {
        keys[2 * i] = soup->neighbors.items[i].first;
        keys[2 * i + 1] = soup->neighbors.items[i].second;
    }
    return buckets_create(ctx, keys, member_count, soup->part_count, &selector->neighbors);
}

static bool selector_soup(Context *ctx, Context *scratch, Selector *selector) {
    const Soup *soup = selector->soup;
    selector->grain = soup_grain(soup, soup->part_count, MOST_TASKS);
    selector->crossed_numbers = NEW_ZEROED(scratch, uint32_t, 3 * soup->facet_count);
    selector->is_visited = NEW_ZEROED(scratch, bool, soup->point_count);
    selector->pieces = NEW_ZEROED(scratch, PieceArray, MOST_TASKS);
    if (!selector->crossed_numbers || !selector->is_visited || !selector->pieces ||
        !order_all_events(scratch, selector) || !map_regions(scratch, selector) ||
        !parallel_ranges(scratch, soup->part_count, selector->grain, walk_parts, selector))
        return false;
    for (const PieceArray *found = selector->pieces; found < selector->pieces + MOST_TASKS; found++)
        for (size_t i = 0; i < found->count; i++)
            if (!ARRAY_PUSH(ctx, &selector->selection->pieces, found->items[i])) return false;
    return true;
}

static bool begin_selection(Context *ctx, const Soup *soup, const Crossings *crossings,
                            Selection *selection) {
    *selection = (Selection){.is_kept = NEW(ctx, bool, soup->point_count),
                             .is_cut = NEW_ZEROED(ctx, bool, 3 * soup->facet_count)};
    Vec3Array *points = &selection->points;
    if (!selection->is_kept || !selection->is_cut ||
        !ARRAY_RESERVE(ctx, points, crossings->edge_hits.count + crossings->triple_points.count))
        return false;
    for (size_t i = 0; i < crossings->edge_hits.count; i++)
        points->items[points->count++] = crossings->edge_hits.items[i].position;
    for (size_t i = 0; i < crossings->triple_points.count; i++)
        points->items[points->count++] = crossings->triple_points.items[i];

    for (size_t i = 0; i < crossings->abutments.count; i++)
        if (!ARRAY_PUSH(ctx, &selection->abutments, crossings->abutments.items[i])) return false;
    return true;
}

bool select_boundary(Context *ctx, const Soup *soup, Selection *selection) {
    SCRATCH(scratch, ctx);
    Crossings crossings;
    Selector selector = {.soup = soup, .crossings = &crossings, .selection = selection};
    return soup_crossings(&scratch, soup, &crossings) &&
           begin_selection(ctx, soup, &crossings, selection) &&
           selector_soup(ctx, &scratch, &selector);
}
