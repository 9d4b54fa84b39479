// All the tree's operations at once, as in Douze, Franco and Raffin, "QuickCSG: fast arbitrary
// boolean combinations of N solids" (2017). A point on a leaf is on the solid's boundary just when
// the tree's value depends on that leaf there. We walk over each part's edges, and along the seams
// that leave them, telling the circuit of every surface that we pass.
#include "geometry/solid/boolean/select.h"

#include <stdlib.h>

#include "geometry/base/buckets.h"
#include "geometry/base/disjoint_sets.h"
#include "geometry/base/parallel.h"

#define MOST_TASKS 32

// A puncture on an edge, or a passage on a seam.
typedef struct Event {
    Wide t;
    uint32_t point, facet;
    uint32_t seam;  // that starts at a puncture
    int32_t change; // in the winding number of the facet's leaf
} Event;

// The events of each edge or seam, in order along it.
typedef struct Timeline {
    uint32_t *starts;
    Event *events;
} Timeline;

typedef struct Survey {
    const Soup *soup;
    const Crossings *crossings;
    Selection *selection;
    uint32_t *crossed_numbers; // for each half-edge: its place in `crossed` plus 1, or 0
    IndexArray crossed;
    Timeline of_edges, of_seams;
    DisjointSets regions; // of points joined by edges that nothing crosses
    Buckets exits;        // of each region: 2 i at the start of crossed edge i, 2 i + 1 at its end
    Buckets neighbors;    // of each part: 2 i if it is first in pair i, 2 i + 1 if second
    bool *is_visited;     // for each region
    size_t grain;
    PieceArray *pieces; // of each task
} Survey;

// A region on the way from the first.
typedef struct Step {
    uint32_t region, next_exit;
    uint32_t entry; // the exit that led here
} Step;

typedef struct Walk {
    const Survey *survey;
    const Part *part;
    Circuit circuit; // as it stands just in front of the part
    PieceArray *pieces;
    ARRAY(Step) path;
} Walk;

static uint32_t gate_of(const Soup *soup, uint32_t facet) {
    return soup->parts[soup->facet_parts[facet]].gate;
}

static void pass_event(Walk *walk, const Event *event, int32_t direction) {
    circuit_add(walk->circuit, gate_of(walk->survey->soup, event->facet),
                direction * event->change);
}

static void pass_events(Walk *walk, Timeline timeline, uint32_t index, int32_t direction) {
    for (size_t i = timeline.starts[index]; i < timeline.starts[index + 1]; i++)
        pass_event(walk, &timeline.events[i], direction);
}

// A piece with a slope of -1 bounds the solid from the other side.
static bool add_piece(Context *ctx, Walk *walk, Piece piece, int32_t slope) {
    if (slope < 0) piece = (Piece){piece.to, piece.from, piece.left, piece.right};
    return slope == 0 || ARRAY_PUSH(ctx, walk->pieces, piece);
}

// How the slope of the walk's own leaf differs between the back and the front of another.
static int32_t seam_slope(Walk *walk, uint32_t other_gate) {
    int32_t before = circuit_slope(walk->circuit, walk->part->gate);
    circuit_add(walk->circuit, other_gate, 1);
    int32_t after = circuit_slope(walk->circuit, walk->part->gate);
    circuit_add(walk->circuit, other_gate, -1);
    return after - before;
}

// The walk stands at the puncture, in front of its facet.
static bool follow_seam(Context *ctx, Walk *walk, const Event *puncture) {
    const Survey *survey = walk->survey;
    const Seam *seam = &survey->crossings->seams.items[puncture->seam];
    uint32_t gate = gate_of(survey->soup, puncture->facet);
    const uint32_t *starts = &survey->of_seams.starts[puncture->seam];
    Piece piece = {puncture->point, 0, seam->facets[0], seam->facets[1]};
    int32_t slope = seam_slope(walk, gate);
    for (size_t i = starts[0]; i < starts[1]; i++) {
        pass_event(walk, &survey->of_seams.events[i], 1);
        int32_t next_slope = seam_slope(walk, gate);
        if (next_slope == slope) continue;
        piece.to = survey->of_seams.events[i].point;
        if (!add_piece(ctx, walk, piece, slope)) return false;
        piece.from = piece.to;
        slope = next_slope;
    }
    pass_events(walk, survey->of_seams, puncture->seam, -1);
    piece.to = (uint32_t)survey->soup->point_count + seam->ends[1];
    return add_piece(ctx, walk, piece, slope);
}

// Takes the walk from the start of a crossed edge to its end.
static bool follow_edge(Context *ctx, Walk *walk, uint32_t number) {
    const Survey *survey = walk->survey;
    const Soup *soup = survey->soup;
    uint32_t edge = survey->crossed.items[number], twin = soup->twins[edge];
    bool *is_cut = survey->selection->is_cut;
    Piece piece = {soup->indices[edge], 0, edge / 3, twin / 3};
    int32_t slope = circuit_slope(walk->circuit, walk->part->gate);
    for (size_t i = survey->of_edges.starts[number]; i < survey->of_edges.starts[number + 1]; i++) {
        const Event *event = &survey->of_edges.events[i];
        if (!context_poll(ctx) || (event->change > 0 && !follow_seam(ctx, walk, event)))
            return false;
        pass_event(walk, event, 1);
        if (event->change < 0 && !follow_seam(ctx, walk, event)) return false;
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

static uint32_t exit_point(const Survey *survey, uint32_t exit) {
    uint32_t edge = survey->crossed.items[exit / 2];
    return survey->soup->indices[exit % 2 ? half_edge_next(edge) : edge];
}

static bool enter_region(Context *ctx, Walk *walk, uint32_t region, uint32_t entry) {
    walk->survey->is_visited[region] = true;
    walk->survey->selection->is_kept[region] = circuit_slope(walk->circuit, walk->part->gate) != 0;
    return context_poll(ctx) && ARRAY_PUSH(ctx, &walk->path, (Step){region, 0, entry});
}

static void retrace_exit(Walk *walk, uint32_t exit) {
    pass_events(walk, walk->survey->of_edges, exit / 2, exit % 2 ? 1 : -1);
}

// Depth first, which leaves the circuit as it was.
static bool explore_regions(Context *ctx, Walk *walk, uint32_t first) {
    const Survey *survey = walk->survey;
    if (!enter_region(ctx, walk, first, NO_INDEX)) return false;
    while (walk->path.count > 0) {
        Step *step = &ARRAY_LAST(&walk->path);
        if (step->next_exit == bucket_size(survey->exits, step->region)) {
            if (step->entry != NO_INDEX) retrace_exit(walk, step->entry);
            walk->path.count--;
            continue;
        }
        uint32_t exit = bucket_items(survey->exits, step->region)[step->next_exit++];
        uint32_t beyond = sets_find(survey->regions, exit_point(survey, exit ^ 1));
        if (exit % 2 == 0) {
            if (!follow_edge(ctx, walk, exit / 2)) return false;
            if (survey->is_visited[beyond]) retrace_exit(walk, exit);
        } else if (!survey->is_visited[beyond]) {
            retrace_exit(walk, exit ^ 1);
        }
        if (!survey->is_visited[beyond] && !enter_region(ctx, walk, beyond, exit)) return false;
    }
    return true;
}

typedef struct Winding {
    uint32_t gate;
    int32_t number;
} Winding;

typedef ARRAY(Winding) WindingArray;

// The winding numbers just in front of one of a part's points.
static bool wind_point(Context *ctx, const Survey *survey, uint32_t index, uint32_t point,
                       WindingArray *windings) {
    const Soup *soup = survey->soup;
    const Part *part = &soup->parts[index];
    WideVec nudged = part_nudged(part, soup->points[point]);
    windings->count = 0;
    if (part->is_cavity && !ARRAY_PUSH(ctx, windings, (Winding){part->gate, -1})) return false;
    for (size_t i = 0; i < bucket_size(survey->neighbors, index); i++) {
        uint32_t member = bucket_items(survey->neighbors, index)[i];
        PartPair pair = soup->neighbors.items[member / 2];
        const Part *other = &soup->parts[member % 2 ? pair.first : pair.second];
        if (box_distance(other->box, soup->points[point]) > 0) continue;
        Winding winding = {other->gate, part_winding(soup, other, &nudged)};
        if (!context_poll(ctx) || !ARRAY_PUSH(ctx, windings, winding)) return false;
    }
    return true;
}

static void apply_windings(Walk *walk, const WindingArray *windings, int32_t direction) {
    for (size_t i = 0; i < windings->count; i++)
        circuit_add(walk->circuit, windings->items[i].gate, direction * windings->items[i].number);
}

static bool walk_parts(Context *ctx, void *job, size_t begin, size_t end) {
    const Survey *survey = job;
    const Operands *operands = &survey->soup->operands;
    Walk walk = {.survey = survey,
                 .circuit = {operands->gates, NEW_ZEROED(ctx, int32_t, operands->gate_count)},
                 .pieces = &survey->pieces[begin / survey->grain]};
    WindingArray windings = {0};
    if (!walk.circuit.sums) return false;
    bool *is_kept = survey->selection->is_kept;
    for (uint32_t index = (uint32_t)begin; index < end; index++) {
        const Part *part = walk.part = &survey->soup->parts[index];
        for (uint32_t i = part->first_point; i < part->first_point + part->point_count; i++) {
            uint32_t region = sets_find(survey->regions, i);
            if (!survey->is_visited[region]) {
                if (!wind_point(ctx, survey, index, region, &windings)) return false;
                apply_windings(&walk, &windings, 1);
                if (!explore_regions(ctx, &walk, region)) return false;
                apply_windings(&walk, &windings, -1);
            }
            is_kept[i] = is_kept[region];
        }
    }
    return true;
}

static bool join_regions(Context *ctx, void *job, size_t begin, size_t end) {
    const Survey *survey = job;
    const Soup *soup = survey->soup;
    for (const Part *part = &soup->parts[begin]; part < &soup->parts[end]; part++) {
        if (!context_poll(ctx)) return false;
        if (!part->has_neighbors) {
            for (uint32_t i = 0; i < part->point_count; i++)
                survey->regions.parents[part->first_point + i] = part->first_point;
            continue;
        }
        uint32_t end_edge = 3 * (part->first_facet + part->facet_count);
        for (uint32_t edge = 3 * part->first_facet; edge < end_edge; edge++) {
            if (soup->twins[edge] < edge || survey->crossed_numbers[edge] != 0) continue;
            if (!context_poll(ctx)) return false;
            sets_join(survey->regions, soup->indices[edge], soup->indices[soup->twins[edge]]);
        }
    }
    return true;
}

static int by_time(const void *first, const void *second) {
    const Event *a = first, *b = second;
    int order = wide_compare(a->t, b->t);
    return order ? order : compare_numbers(a->point, b->point);
}

// Event i belongs to edge or seam keys[i].
static bool order_events(Context *ctx, const Event *events, const uint32_t *keys, size_t count,
                         size_t key_count, Timeline *timeline) {
    Buckets buckets;
    timeline->events = NEW(ctx, Event, count);
    if (!timeline->events || !buckets_create(ctx, keys, count, key_count, &buckets)) return false;
    timeline->starts = buckets.starts;
    for (size_t i = 0; i < count; i++)
        timeline->events[i] = events[buckets.items[i]];
    for (size_t key = 0; key < key_count; key++) {
        if (bucket_size(buckets, key) < 2) continue;
        if (!context_poll(ctx)) return false;
        qsort(&timeline->events[buckets.starts[key]], bucket_size(buckets, key), sizeof(Event),
              by_time);
    }
    return true;
}

static bool order_all_events(Context *ctx, Survey *survey) {
    const Crossings *all = survey->crossings;
    size_t most = size_max(all->punctures.count, all->passages.count);
    Event *events = NEW(ctx, Event, most);
    uint32_t *keys = NEW(ctx, uint32_t, most), point = (uint32_t)survey->soup->point_count;
    if (!events || !keys) return false;
    for (size_t i = 0; i < all->punctures.count; i++) {
        const Puncture *puncture = &all->punctures.items[i];
        uint32_t *number = &survey->crossed_numbers[puncture->edge];
        if (*number == 0) {
            if (!ARRAY_PUSH(ctx, &survey->crossed, puncture->edge)) return false;
            *number = (uint32_t)survey->crossed.count;
        }
        keys[i] = *number - 1;
        events[i] = (Event){puncture->piercing.t, point++, puncture->facet, puncture->seam,
                            puncture->piercing.enters ? 1 : -1};
    }
    if (!order_events(ctx, events, keys, all->punctures.count, survey->crossed.count,
                      &survey->of_edges))
        return false;
    for (size_t i = 0; i < all->passages.count; i++) {
        Passage passage = all->passages.items[i];
        keys[i] = passage.seam;
        events[i] = (Event){passage.t, point + passage.junction, passage.facet, NO_INDEX,
                            passage.enters ? 1 : -1};
    }
    return order_events(ctx, events, keys, all->passages.count, all->seams.count,
                        &survey->of_seams);
}

static bool map_regions(Context *ctx, Survey *survey) {
    const Soup *soup = survey->soup;
    size_t exit_count = 2 * survey->crossed.count, member_count = 2 * soup->neighbors.count;
    uint32_t *keys = NEW(ctx, uint32_t, size_max(exit_count, member_count));
    if (!keys || !sets_create(ctx, soup->point_count, &survey->regions) ||
        !parallel_ranges(ctx, soup->part_count, survey->grain, join_regions, survey))
        return false;
    for (uint32_t exit = 0; exit < exit_count; exit++)
        keys[exit] = sets_find(survey->regions, exit_point(survey, exit));
    if (!buckets_create(ctx, keys, exit_count, soup->point_count, &survey->exits)) return false;
    for (size_t i = 0; i < soup->neighbors.count; i++) {
        keys[2 * i] = soup->neighbors.items[i].first;
        keys[2 * i + 1] = soup->neighbors.items[i].second;
    }
    return buckets_create(ctx, keys, member_count, soup->part_count, &survey->neighbors);
}

static bool survey_soup(Context *ctx, Context *scratch, Survey *survey) {
    const Soup *soup = survey->soup;
    survey->grain = soup->part_count / MOST_TASKS + 1;
    survey->crossed_numbers = NEW_ZEROED(scratch, uint32_t, 3 * soup->facet_count);
    survey->is_visited = NEW_ZEROED(scratch, bool, soup->point_count);
    survey->pieces = NEW_ZEROED(scratch, PieceArray, MOST_TASKS);
    if (!survey->crossed_numbers || !survey->is_visited || !survey->pieces ||
        !order_all_events(scratch, survey) || !map_regions(scratch, survey) ||
        !parallel_ranges(scratch, soup->part_count, survey->grain, walk_parts, survey))
        return false;
    for (const PieceArray *found = survey->pieces; found < survey->pieces + MOST_TASKS; found++)
        for (size_t i = 0; i < found->count; i++)
            if (!ARRAY_PUSH(ctx, &survey->selection->pieces, found->items[i])) return false;
    return true;
}

static bool begin_selection(Context *ctx, const Soup *soup, const Crossings *crossings,
                            Selection *selection) {
    *selection = (Selection){.is_kept = NEW(ctx, bool, soup->point_count),
                             .is_cut = NEW_ZEROED(ctx, bool, 3 * soup->facet_count)};
    Vec3Array *points = &selection->points;
    if (!selection->is_kept || !selection->is_cut ||
        !ARRAY_RESERVE(ctx, points, crossings->punctures.count + crossings->junctions.count))
        return false;
    for (size_t i = 0; i < crossings->punctures.count; i++)
        points->items[points->count++] = crossings->punctures.items[i].position;
    for (size_t i = 0; i < crossings->junctions.count; i++)
        points->items[points->count++] = crossings->junctions.items[i];

    for (size_t i = 0; i < crossings->abutments.count; i++)
        if (!ARRAY_PUSH(ctx, &selection->abutments, crossings->abutments.items[i])) return false;
    return true;
}

bool select_boundary(Context *ctx, const Soup *soup, Selection *selection) {
    SCRATCH(scratch, ctx);
    Crossings crossings;
    Survey survey = {.soup = soup, .crossings = &crossings, .selection = selection};
    return soup_crossings(&scratch, soup, &crossings) &&
           begin_selection(ctx, soup, &crossings, selection) && survey_soup(ctx, &scratch, &survey);
}
