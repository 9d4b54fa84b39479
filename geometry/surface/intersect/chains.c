// Each trace is cut wherever another ends on it. Ends that coincide then form nodes, ranges
// between the same nodes are compared, and those that remain are linked through the nodes.
#include "geometry/surface/intersect/chains.h"

#include "geometry/base/disjoint_sets.h"
#include "geometry/math/box_tree.h"
#include "geometry/math/tolerance.h"

// Two ranges run straight through a junction if their directions differ by less than this.
#define STRAIGHT_THROUGH 0.25

// Range s has the ends 2 s and 2 s + 1.
typedef struct End {
    const Pair *pair;
    Place place;
    Vec3 point, outward;
    double reach;
    uint32_t node; // the lowest end that coincides with it

    uint32_t next;    // of its node's ends
    uint32_t partner; // the end through which its chain goes on
} End;

typedef struct Builder {
    const Resolution *resolution;
    const Traces *traces;
    Touches *touches;
    BoxTree tree; // of the traces
    bool *shadowed;
    ARRAY(TracePart) ranges;
    bool *dropped; // ranges
    End *ends;
} Builder;

// A crossing that rounding has all but swamped may end at random, a few strides short of the
// tangency that it was heading for.
static double end_reach(const Builder *builder, const MarchPoint *sample) {
    bool is_swamped = !sample->singular && vec3_magnitude(sample->crossing) > 0 &&
                      sample->stride < SIGNIFICANCE * sample->uncertainty;
    return builder->resolution->contact + 2 * sample->uncertainty +
           (is_swamped ? ESTIMATE_MARGIN * sample->stride : 0);
}

static bool index_traces(Context *ctx, Builder *builder) {
    size_t count = builder->traces->count;
    Box *boxes = NEW(ctx, Box, count);
    for (size_t i = 0; boxes && i < count; i++)
        boxes[i] = builder->traces->items[i].box;
    return boxes && box_tree_build(ctx, boxes, count, &builder->tree);
}

// Of the traces that describe one contact, those of the highest rank stand for it.
static size_t rank_of(Track track) {
    return track.kind == TRACK_SIDE ? TRACK_SIDE + (track.axis < 2) : track.kind;
}

// Whether a trace with a rank in this range, and not shadowed, passes within a distance. With
// `widened`, its zone of contact counts.
static bool is_passed(const Builder *builder, Vec3 point, double radius, bool widened,
                      Interval ranks) {
    double distance = 0;
    for (uint32_t cursor = 0, i = 0;
         box_tree_next(&builder->tree, box_around(point, radius), &cursor, &i);) {
        const Trace *other = &builder->traces->items[i];
        double rank = (double)rank_of(other->track);
        if (!builder->shadowed[i] && rank >= ranks.low && rank <= ranks.high &&
            trace_passes(other, point, radius, widened, &distance))
            return true;
    }
    return false;
}

// At a shallow crossing the zone of contact is wide, and any side that runs in it is in contact
// too. The crossing is then the curve, unless the side is that very curve.
static bool lies_beside_crossing(const Builder *builder, const Trace *side) {
    Interval crossings = {TRACK_CROSSING, TRACK_CROSSING};
    bool is_apart = false;
    for (int quarter = 1; quarter < 4; quarter++) {
        MarchPoint sample = trace_sample_at(side, trace_length(side) * quarter / 4);
        TangentFrame frames[2];
        if (!pair_frames(side->pair, &sample.place, frames) ||
            !pair_is_transversal(side->pair, frames) ||
            !is_passed(builder, sample.point, sample.width, false, crossings))
            return false;
        is_apart = is_apart ||
                   !is_passed(builder, sample.point, end_reach(builder, &sample), false, crossings);
    }
    return is_apart;
}

static bool lies_in_zones_above(const Builder *builder, const Trace *trace) {
    Interval above = {(double)rank_of(trace->track) + 1, INFINITY};
    for (size_t i = 0; i < trace->samples.count; i++)
        if (!is_passed(builder, trace->samples.items[i].point, 0, true, above)) return false;
    return true;
}

// Patches in contact along a curve may also cross each other there, by less than counts.
static bool find_shadowed(Context *ctx, Builder *builder) {
    const Traces *traces = builder->traces;
    bool *shadowed = builder->shadowed = NEW_ZEROED(ctx, bool, traces->count);
    if (!shadowed) return false;
    for (size_t i = 0; i < traces->count; i++) {
        if (!context_check_time(ctx)) return false;
        shadowed[i] = traces->items[i].track.kind == TRACK_SIDE &&
                      lies_beside_crossing(builder, &traces->items[i]);
    }
    for (size_t i = 0; i < traces->count; i++) {
        if (!context_check_time(ctx)) return false;
        shadowed[i] = shadowed[i] || lies_in_zones_above(builder, &traces->items[i]);
    }
    return true;
}

static bool ends_near(const Trace *trace, Vec3 point, double reach) {
    return vec3_distance(trace->samples.items->point, point) <= reach ||
           vec3_distance(ARRAY_LAST(&trace->samples).point, point) <= reach;
}

static bool add_cuts(Context *ctx, const Builder *builder, const MarchPoint *end,
                     NumberArray *cuts) {
    double reach = 2 * end_reach(builder, end), distance = 0;
    for (uint32_t cursor = 0, i = 0;
         box_tree_next(&builder->tree, box_around(end->point, reach), &cursor, &i);) {
        const Trace *other = &builder->traces->items[i];
        if (!context_poll(ctx)) return false;
        if (ends_near(other, end->point, reach) ||
            !trace_passes(other, end->point, reach, false, &distance))
            continue;
        MarchPoint near = trace_sample_at(other, distance);
        distance += vec3_dot(vec3_sub(end->point, near.point), near.tangent);
        if (!ARRAY_PUSH(ctx, &cuts[i], clamp(distance, 0, trace_length(other)))) return false;
    }
    return true;
}

static bool cut_ranges(Context *ctx, Builder *builder) {
    const Traces *traces = builder->traces;
    NumberArray *cuts = NEW_ZEROED(ctx, NumberArray, traces->count);
    if (!cuts) return false;
    for (size_t i = 0; i < traces->count; i++) {
        const Trace *trace = &traces->items[i];
        if (builder->shadowed[i] || trace->closed) continue;
        if (!add_cuts(ctx, builder, trace->samples.items, cuts) ||
            !add_cuts(ctx, builder, &ARRAY_LAST(&trace->samples), cuts))
            return false;
    }
    for (size_t i = 0; i < traces->count; i++) {
        if (builder->shadowed[i]) continue;
        if (!ARRAY_PUSH(ctx, &cuts[i], trace_length(&traces->items[i]))) return false;
        sort_numbers(cuts[i].items, cuts[i].count);
        for (size_t k = 0; k < cuts[i].count; k++) {
            TracePart range = {&traces->items[i], k > 0 ? cuts[i].items[k - 1] : 0,
                               cuts[i].items[k]};
            if (!ARRAY_PUSH(ctx, &builder->ranges, range)) return false;
        }
    }
    return true;
}

// Joins the balls that meet. They are given by their boxes.
static bool cluster_balls(Context *ctx, const Box *balls, size_t count, DisjointSets *sets) {
    BoxTree tree;
    if (!box_tree_build(ctx, balls, count, &tree) || !sets_create(ctx, count, sets)) return false;
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t cursor = 0, k = 0; box_tree_next(&tree, balls[i], &cursor, &k);) {
            if (!context_poll(ctx)) return false;
            double apart = vec3_distance(box_center(balls[i]), box_center(balls[k]));
            if (2 * apart <= box_size(balls[i]).x + box_size(balls[k]).x) sets_join(*sets, i, k);
        }
    }
    return true;
}

static bool find_nodes(Context *ctx, Builder *builder) {
    size_t count = 2 * builder->ranges.count;
    End *ends = builder->ends = NEW(ctx, End, count);
    Box *balls = NEW(ctx, Box, count);
    if (!ends || !balls) return false;
    for (size_t i = 0; i < count; i++) {
        if (!context_poll(ctx)) return false;
        TracePart range = builder->ranges.items[i / 2];
        MarchPoint sample = trace_sample_at(range.trace, i % 2 ? range.to : range.from);
        ends[i] = (End){range.trace->pair,
                        sample.place,
                        sample.point,
                        vec3_scale(sample.tangent, i % 2 ? 1 : -1),
                        end_reach(builder, &sample),
                        .next = NO_INDEX,
                        .partner = NO_INDEX};
        balls[i] = box_around(sample.point, ends[i].reach);
    }
    DisjointSets sets;
    if (!cluster_balls(ctx, balls, count, &sets)) return false;
    for (uint32_t i = (uint32_t)count; i-- > 0;) {
        End *first = &ends[ends[i].node = sets_find(sets, i)];
        if (first == &ends[i]) continue;
        ends[i].next = first->next;
        first->next = i;
    }
    return true;
}

static bool ranges_coincide(const Builder *builder, TracePart range, TracePart other) {
    MarchPoint middle = trace_sample_at(range.trace, (range.from + range.to) / 2);
    double distance = 0, reach = 2 * end_reach(builder, &middle);
    return trace_passes(other.trace, middle.point, reach, true, &distance) &&
           fabs(distance - (other.from + other.to) / 2) <=
               (other.to - other.from) / 2 + reach + middle.width;
}

static bool drop_as_touch(Context *ctx, Builder *builder, size_t range) {
    const End *start = &builder->ends[2 * range];
    builder->dropped[range] = true;
    return ARRAY_PUSH(ctx, builder->touches, pair_touch(start->pair, start->place));
}

// Drops the ranges that are no more than their node, and those that repeat an earlier one.
static bool drop_ranges(Context *ctx, Builder *builder) {
    const End *ends = builder->ends;
    builder->dropped = NEW_ZEROED(ctx, bool, builder->ranges.count);
    for (uint32_t s = 0; builder->dropped && s < builder->ranges.count; s++) {
        TracePart range = builder->ranges.items[s];
        const End *start = &ends[2 * (size_t)s], *end = start + 1;
        if (start->node == end->node &&
            range.to - range.from <= ESTIMATE_MARGIN * (start->reach + end->reach) &&
            !drop_as_touch(ctx, builder, s))
            return false;
        for (uint32_t e = start->node; !builder->dropped[s] && e < 2 * s; e = ends[e].next) {
            if (!context_poll(ctx)) return false;
            builder->dropped[s] = !builder->dropped[e / 2] && ends[e ^ 1].node == end->node &&
                                  ranges_coincide(builder, range, builder->ranges.items[e / 2]);
        }
    }
    return builder->dropped != NULL;
}

// The ranges that are connected to each other.
typedef struct Component {
    double length;
    bool doubtful; // only a crossing that ran clear of all tangencies is sure to be a curve
} Component;

// Around a point of contact, rounding can leave scraps of curve that lead nowhere.
static bool drop_scraps(Context *ctx, Builder *builder) {
    const End *ends = builder->ends;
    size_t count = builder->ranges.count;
    DisjointSets sets;
    Component *components = NEW_ZEROED(ctx, Component, 2 * count);
    if (!components || !sets_create(ctx, 2 * count, &sets)) return false;
    for (size_t s = 0; s < count; s++)
        sets_join(sets, ends[2 * s].node, ends[2 * s + 1].node);
    for (size_t s = 0; s < count; s++) {
        TracePart range = builder->ranges.items[s];
        Component *component = &components[sets_find(sets, ends[2 * s].node)];
        if (!builder->dropped[s]) component->length += range.to - range.from;
        component->doubtful |= range.trace->stalled || range.trace->track.kind != TRACK_CROSSING;
    }
    for (size_t s = 0; s < count; s++) {
        Component component = components[sets_find(sets, ends[2 * s].node)];
        if (component.doubtful && component.length < tangent_zone(builder->resolution) / 2 &&
            !drop_as_touch(ctx, builder, s))
            return false;
    }
    return true;
}

static bool is_free(const Builder *builder, uint32_t end) {
    return !builder->dropped[end / 2] && builder->ends[end].partner == NO_INDEX;
}

// Rounding leaves the point of a contact of high order undecided. The way between two versions of
// it can be bridged, unless it crosses a seam.
static bool can_link(const Builder *builder, const End *a, const End *b) {
    if (vec3_distance(a->point, b->point) <= WELD_SHARE * builder->resolution->tolerance)
        return true;
    for (size_t axis = 0; axis < AXES; axis++) {
        Interval first = pair_range(a->pair, axis), second = pair_range(b->pair, axis);
        double jump =
            interval_at(first, a->place.at[axis]) - interval_at(second, b->place.at[axis]);
        if (fabs(jump) > WIDEST_ZONE * greater(interval_width(first), interval_width(second)))
            return false;
    }
    return true;
}

// Links the two free ends of a node that turn least, if that is by less than `most`.
static bool link_straightest(Builder *builder, uint32_t node, double most) {
    End *ends = builder->ends;
    uint32_t first = NO_INDEX, second = NO_INDEX;
    for (uint32_t a = node; a != NO_INDEX; a = ends[a].next) {
        for (uint32_t b = ends[a].next; is_free(builder, a) && b != NO_INDEX; b = ends[b].next) {
            double turn = vec3_length(vec3_add(ends[a].outward, ends[b].outward));
            if (!is_free(builder, b) || turn >= most || !can_link(builder, &ends[a], &ends[b]))
                continue;
            most = turn;
            first = a;
            second = b;
        }
    }
    if (first == NO_INDEX) return false;
    ends[first].partner = second;
    ends[second].partner = first;
    return true;
}

static bool link_nodes(Context *ctx, Builder *builder, bool stop_at_junctions) {
    for (uint32_t node = 0; node < 2 * builder->ranges.count; node++) {
        if (builder->ends[node].node != node) continue;
        uint32_t degree = 0;
        for (uint32_t e = node; e != NO_INDEX; e = builder->ends[e].next)
            degree += is_free(builder, e);

        if (degree > 2 && stop_at_junctions) continue;
        while (link_straightest(builder, node, degree == 2 ? HUGE_VAL : STRAIGHT_THROUGH))
            if (!context_poll(ctx)) return false;
    }
    return true;
}

// A node may reach further than any of its ends, by way of the others.
static double node_reach(const End *ends, uint32_t end) {
    double reach = ends[end].reach;
    for (uint32_t other = ends[end].node; other != NO_INDEX; other = ends[other].next)
        reach = greater(reach, vec3_distance(ends[end].point, ends[other].point));
    return reach;
}

// Gathers the ranges from one end on, and marks them as dropped.
static bool walk_chain(Context *ctx, Builder *builder, uint32_t start, Contacts *contacts) {
    const End *ends = builder->ends;
    Chain chain = {.closed = ends[start].partner != NO_INDEX};
    uint32_t last = start, e = start;
    do {
        TracePart range = builder->ranges.items[e / 2];
        if (e % 2) range = (TracePart){range.trace, range.to, range.from};
        if (!ARRAY_PUSH(ctx, &chain.ranges, range)) return false;
        builder->dropped[e / 2] = true;
        last = e ^ 1;
        e = ends[last].partner;
    } while (e != NO_INDEX && e != start);

    chain.uncertainty = greater(node_reach(ends, start), node_reach(ends, last));
    return ARRAY_PUSH(ctx, &contacts->chains, chain);
}

static bool gather_chains(Context *ctx, Builder *builder, Contacts *contacts) {
    for (int closed = 0; closed < 2; closed++)
        for (uint32_t e = 0; e < 2 * builder->ranges.count; e++)
            if ((closed ? !builder->dropped[e / 2] : is_free(builder, e)) &&
                !walk_chain(ctx, builder, e, contacts))
                return false;
    return true;
}

// Marks the traces that some chain uses.
static bool *find_used(Context *ctx, const Builder *builder, const Contacts *contacts) {
    bool *used = NEW_ZEROED(ctx, bool, builder->traces->count);
    for (size_t i = 0; used && i < contacts->chains.count; i++)
        for (size_t k = 0; k < contacts->chains.items[i].ranges.count; k++)
            used[contacts->chains.items[i].ranges.items[k].trace - builder->traces->items] = true;
    return used;
}

static bool is_on_chain(const Builder *builder, const bool *used, Touch touch) {
    double distance = 0;
    for (uint32_t cursor = 0, i = 0;
         box_tree_next(&builder->tree, box_around(touch.point, touch.reach), &cursor, &i);)
        if (used[i] &&
            trace_passes(&builder->traces->items[i], touch.point, touch.reach, true, &distance))
            return true;
    return false;
}

static bool gather_touches(Context *ctx, const Builder *builder, Contacts *contacts) {
    const Touches *touches = builder->touches;
    Box *balls = NEW(ctx, Box, touches->count);
    Touch *best = NEW_COPY(ctx, Touch, touches->items, touches->count);
    bool *used = find_used(ctx, builder, contacts),
         *on_chain = NEW_ZEROED(ctx, bool, touches->count);
    if (!balls || !best || !used || !on_chain) return false;
    for (size_t i = 0; i < touches->count; i++)
        balls[i] = box_around(touches->items[i].point, touches->items[i].reach / 2);
    DisjointSets zones;
    if (!cluster_balls(ctx, balls, touches->count, &zones)) return false;
    for (uint32_t i = 0; i < touches->count; i++) {
        if (!context_poll(ctx)) return false;
        uint32_t zone = sets_find(zones, i);
        on_chain[zone] = on_chain[zone] || is_on_chain(builder, used, touches->items[i]);
        if (touches->items[i].flaw < best[zone].flaw) best[zone] = touches->items[i];
    }
    for (uint32_t i = 0; i < touches->count; i++)
        if (sets_find(zones, i) == i && !on_chain[i] &&
            !ARRAY_PUSH(ctx, &contacts->touches, best[i]))
            return false;
    return true;
}

bool contacts_gather(Context *ctx, const Resolution *resolution, const Traces *traces,
                     Touches *touches, bool stop_at_junctions, Contacts *contacts) {
    Builder builder = {resolution, traces, touches};
    *contacts = (Contacts){0};
    return index_traces(ctx, &builder) && find_shadowed(ctx, &builder) &&
           cut_ranges(ctx, &builder) && find_nodes(ctx, &builder) && drop_ranges(ctx, &builder) &&
           drop_scraps(ctx, &builder) && link_nodes(ctx, &builder, stop_at_junctions) &&
           gather_chains(ctx, &builder, contacts) && gather_touches(ctx, &builder, contacts);
}
