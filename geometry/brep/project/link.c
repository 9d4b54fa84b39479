// A wire's pcurves follow each other, except across a seam or a pole. The chains between such
// breaks are joined by walking counter-clockwise round the domain from each end to the next start,
// as in Weiler and Atherton, "Hidden surface removal using polygon area sorting" (1977).
#include <stdlib.h>

#include "geometry/brep/project/pcurve.h"
#include "geometry/curve/area.h"

// A step this short along a pole, as a share of it, is a cusp: no walk round the domain.
#define CUSP_SHARE 0.01

typedef struct Chain {
    size_t first, count; // among the pcurves, going round its wire
    size_t wire_first, wire_count;
    double start, end; // round the domain, a side to each unit
    bool is_taken;
} Chain;

typedef struct Linker {
    Projector *projector;
    const Chart *chart;
    double sense; // -1 if the face lies on the right of the pcurves
    ARRAY(Chain) chains;
    ARRAY(Loop) loops;
    ARRAY(Trim) trims; // of the loop in the making
    bool is_open;      // a walk has taken a side that is neither a seam nor a pole
} Linker;

static Vec2 start_of(const Pcurve *pcurve) {
    return vec3_xy(pcurve_start(pcurve)->point);
}

static Vec2 end_of(const Pcurve *pcurve) {
    return vec3_xy(pcurve_end(pcurve)->point);
}

// Sides count counter-clockwise from the one where v is lowest.
static Direction side_fixed(size_t side) {
    return side % 2 ? DIRECTION_U : DIRECTION_V;
}

static Vec2 corner(const Chart *chart, size_t side) {
    Box box = surface_domain_box(&chart->surface);
    return (Vec2){(side + 1) % 4 < 2 ? box.min.x : box.max.x, side % 4 < 2 ? box.min.y : box.max.y};
}

static const Pole *pole_under(const Chart *chart, Vec2 a, Vec2 b) {
    for (const Pole *pole = chart->poles; pole < chart->poles + chart->pole_count; pole++)
        if (uv_at(a, pole->fixed) == pole->value && uv_at(b, pole->fixed) == pole->value)
            return pole;
    return NULL;
}

static Vec2 domain_shares(const Chart *chart, Vec2 uv) {
    return (Vec2){interval_share(chart_domain(chart, DIRECTION_U), uv.x),
                  interval_share(chart_domain(chart, DIRECTION_V), uv.y)};
}

// The place round the domain that is nearest to a point, counted the way that the face lies.
static double place_of(const Linker *linker, Vec2 uv) {
    Vec2 at = domain_shares(linker->chart, uv);
    double distances[] = {at.y, 1 - at.x, 1 - at.y, at.x},
           along[] = {at.x, at.y, 1 - at.x, 1 - at.y};
    size_t side = 0;
    for (size_t i = 1; i < 4; i++)
        if (distances[i] < distances[side]) side = i;
    double place = (double)side + clamp(along[side], 0, 1);
    return fmod(linker->sense > 0 ? place : 4 - place, 4);
}

static bool is_break(const Chart *chart, Vec2 end, Vec2 start) {
    Vec2 step = vec2_sub(domain_shares(chart, start), domain_shares(chart, end));
    bool is_at_pole = pole_under(chart, end, start);
    for (Direction direction = DIRECTION_U; direction <= DIRECTION_V; direction++)
        if (chart->is_closed[direction] &&
            fabs(uv_at(step, direction)) > (is_at_pole ? CUSP_SHARE : 0.5))
            return true;
    return false;
}

// A pcurve along the seam lies on the side that leaves the face within the domain.
static void choose_seam_sides(const Linker *linker) {
    const Pcurves *pcurves = &linker->projector->pcurves;
    for (Pcurve *pcurve = pcurves->items; pcurve < pcurves->items + pcurves->count; pcurve++) {
        for (Direction direction = DIRECTION_U; direction <= DIRECTION_V; direction++) {
            double side =
                linker->sense * pcurve->seam_side[direction] * (direction == DIRECTION_U ? 1 : -1);
            Interval domain = chart_domain(linker->chart, direction);
            for (Control *at = pcurve_start(pcurve); side != 0 && at <= pcurve_end(pcurve); at++)
                *(direction == DIRECTION_U ? &at->point.x : &at->point.y) =
                    side > 0 ? domain.high : domain.low;
        }
    }
}

static Vec2 trims_end(const Linker *linker) {
    const Curve *last = &ARRAY_LAST(&linker->trims).curve;
    return vec3_xy(last->controls[last->basis.count - 1].point);
}

static bool add_line_to(Linker *linker, Vec2 to, uint32_t edge) {
    Vec2 from = trims_end(linker);
    Trim trim = {.edge = edge};
    return vec2_equal(from, to) || (pcurve_line(linker->projector->ctx, from, to, &trim.curve) &&
                                    ARRAY_PUSH(linker->projector->scratch, &linker->trims, trim));
}

static bool add_pcurves(Linker *linker, const Chain *chain) {
    const Pcurve *wire = linker->projector->pcurves.items + chain->wire_first;
    for (size_t i = 0; i < chain->count; i++) {
        const Pcurve *pcurve = &wire[(chain->first + i) % chain->wire_count];
        if (i > 0 && pole_under(linker->chart, trims_end(linker), start_of(pcurve)) &&
            !add_line_to(linker, start_of(pcurve), NO_INDEX))
            return false;
        if (!ARRAY_PUSH(linker->projector->scratch, &linker->trims, pcurve->trim)) return false;
    }
    return context_poll(linker->projector->ctx);
}

static bool end_loop(Linker *linker) {
    Vec2 start = vec3_xy(linker->trims.items->curve.controls->point);
    if (pole_under(linker->chart, trims_end(linker), start) &&
        !add_line_to(linker, start, NO_INDEX))
        return false;
    Loop loop = {linker->trims.count,
                 NEW_COPY(linker->projector->ctx, Trim, linker->trims.items, linker->trims.count)};
    linker->trims.count = 0;
    return loop.trims && ARRAY_PUSH(linker->projector->ctx, &linker->loops, loop);
}

// Adds a wire as a loop if it has no break, and otherwise lists its chains.
static bool add_wire(Linker *linker, size_t first, size_t count) {
    const Pcurve *wire = linker->projector->pcurves.items + first;
    size_t earliest = count, begin = 0;
    for (size_t i = 0; i <= count + earliest && i < 2 * count; i++) {
        const Pcurve *before = &wire[(i + count - 1) % count];
        if (!is_break(linker->chart, end_of(before), start_of(&wire[i % count]))) continue;
        Chain chain = {begin,
                       i - begin,
                       first,
                       count,
                       place_of(linker, start_of(&wire[begin % count])),
                       place_of(linker, end_of(before))};
        if (earliest < count && !ARRAY_PUSH(linker->projector->scratch, &linker->chains, chain))
            return false;
        earliest = size_min(earliest, i);
        begin = i;
    }
    return earliest < count ||
           (add_pcurves(linker, &(Chain){0, count, first, count}) && end_loop(linker));
}

// Walks `length` sides on from a place, to `goal`.
static bool walk(Linker *linker, double place, double length, Vec2 goal) {
    const Chart *chart = linker->chart;
    for (size_t passed = (size_t)place; (double)passed < place + length; passed++) {
        size_t side = linker->sense > 0 ? passed % 4 : 3 - passed % 4;
        Vec2 ends[] = {corner(chart, side), corner(chart, side + 1)};
        bool is_seam = chart->is_closed[side_fixed(side)];
        linker->is_open |= !is_seam && !pole_under(chart, ends[0], ends[1]);
        if (!add_line_to(
                linker, (double)passed + 1 < place + length ? ends[linker->sense > 0] : goal,
                is_seam ? linker->projector->wired->seam_edge + side_fixed(side) : NO_INDEX))
            return false;
    }
    return true;
}

static int by_start(const void *a, const void *b) {
    const Chain *first = a, *second = b;
    int order = compare_numbers(first->start, second->start);
    return order ? order
                 : compare_numbers((double)(first->wire_first + first->first),
                                   (double)(second->wire_first + second->first));
}

// The first chain from a place on that is still free, or else is the loop's own first.
static Chain *next_chain(const Linker *linker, double place, const Chain *first) {
    Chain *chains = linker->chains.items;
    size_t count = linker->chains.count, low = 0, high = count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (chains[middle].start < place)
            low = middle + 1;
        else
            high = middle;
    }
    while (chains[low % count].is_taken && &chains[low % count] != first)
        low++;
    return &chains[low % count];
}

static bool join_chains(Linker *linker) {
    const Pcurve *pcurves = linker->projector->pcurves.items;
    qsort(linker->chains.items, linker->chains.count, sizeof(Chain), by_start);
    for (Chain *first = linker->chains.items; first < linker->chains.items + linker->chains.count;
         first++) {
        if (first->is_taken) continue;
        for (Chain *chain = first, *next = NULL; !chain->is_taken; chain = next) {
            chain->is_taken = true;
            next = next_chain(linker, chain->end, first);
            Vec2 goal = start_of(&pcurves[next->wire_first + next->first % next->wire_count]);
            double length = next->start - chain->end;
            if (!add_pcurves(linker, chain) ||
                !walk(linker, chain->end, length < 0 ? length + 4 : length, goal))
                return false;
        }
        if (!end_loop(linker)) return false;
    }
    return true;
}

// Adds twice the area from the origin to a piece's chord, and bounds on twice that between the
// chord and the piece. A conic keeps within the triangle of its controls. Any other piece strays no
// farther from its chord than they do, and is no longer than their polygon.
static void bound_area(const Bezier *piece, Interval *sum) {
    Vec2 start = vec3_xy(bezier_start(piece)), chord = vec3_xy(bezier_chord(piece));
    Interval sliver = {0, 0};
    double length = 0;
    for (size_t i = 1; i < piece->degree; i++)
        sliver = interval_include(
            sliver, vec2_cross(vec2_sub(vec3_xy(piece->controls[i].point), start), chord));
    for (size_t i = 0; piece->degree > 2 && i < piece->degree; i++)
        length += vec3_distance(piece->controls[i].point, piece->controls[i + 1].point);
    if (length > 0) {
        double most = vec2_length(chord) > 0
                          ? 2 * interval_width(sliver) * length / vec2_length(chord)
                          : square(length);
        sliver = (Interval){-most, most};
    }
    double base = vec2_cross(start, chord);
    *sum = (Interval){sum->low + base + sliver.low, sum->high + base + sliver.high};
}

// Twice the loops' area: bounds on it, or if `is_exact` its integral.
static bool loops_area(const Linker *linker, bool is_exact, Interval *area) {
    Context *ctx = linker->projector->ctx;
    Vec3 sum = {0};
    *area = (Interval){0, 0};
    for (const Loop *loop = linker->loops.items; loop < linker->loops.items + linker->loops.count;
         loop++) {
        Vec3 origin = loop->trims->curve.controls->point, last = {0};
        for (const Trim *trim = loop->trims; trim < loop->trims + loop->count; trim++) {
            const Basis *basis = &trim->curve.basis;
            for (size_t s = basis_span_from(basis, 0); s < basis->count;
                 s = basis_span_from(basis, s + 1)) {
                Bezier piece;
                curve_piece_from(&trim->curve, s, origin, &piece);
                sum = vec3_add(sum, vec3_cross(last, bezier_start(&piece)));
                last = bezier_end(&piece);
                if (!is_exact) bound_area(&piece, area);
                if (is_exact ? !bezier_add_area(ctx, &piece, &sum) : !context_poll(ctx))
                    return false;
            }
        }
    }
    *area = (Interval){area->low + sum.z, area->high + sum.z};
    return true;
}

// Whether the loops have the face on the other side than is expected. Only a sliver needs its area
// integrated.
static bool find_inversion(const Linker *linker, bool *is_inverted) {
    Interval area;
    if (!loops_area(linker, false, &area) ||
        (area.low <= 0 && area.high >= 0 && !loops_area(linker, true, &area)))
        return false;
    *is_inverted = linker->sense * area.low < 0;
    return true;
}

static bool is_boundless(const Chart *chart) {
    for (size_t side = 0; side < 4; side++)
        if (!chart->is_closed[side_fixed(side)] &&
            !pole_under(chart, corner(chart, side), corner(chart, side + 1)))
            return false;
    return chart->is_closed[DIRECTION_U] || chart->is_closed[DIRECTION_V];
}

static bool add_whole_domain(Linker *linker) {
    const Chart *chart = linker->chart;
    size_t second = linker->sense > 0 ? 1 : 3;
    Direction fixed = side_fixed(second - 1 + (linker->sense < 0));
    Trim first = {.edge = chart->is_closed[fixed] ? linker->projector->wired->seam_edge + fixed
                                                  : NO_INDEX};
    return pcurve_line(linker->projector->ctx, corner(chart, 0), corner(chart, second),
                       &first.curve) &&
           ARRAY_PUSH(linker->projector->scratch, &linker->trims, first) &&
           walk(linker, 1, 3, corner(chart, 0)) && end_loop(linker);
}

static bool link_in_sense(Projector *projector, double sense, Linker *linker) {
    *linker = (Linker){projector, &projector->chart, sense};
    const Pcurves *pcurves = &projector->pcurves;
    choose_seam_sides(linker);
    for (size_t first = 0, end = 1; end <= pcurves->count; end++) {
        if (end < pcurves->count && !pcurves->items[end].starts_wire) continue;
        if (!add_wire(linker, first, end - first)) return false;
        first = end;
    }
    return linker->chains.count == 0 || join_chains(linker);
}

// How much it would cost to move an end along a direction: an isoline or an arc would be none.
static int stiffness(const Curve *curve, Direction direction) {
    if (curve->basis.degree > 1)
        return curve->controls[0].weight != curve->controls[1].weight ? 3 : 0;
    return uv_at(vec3_xy(vec3_sub(curve->controls[0].point, curve->controls[1].point)),
                 direction) == 0
               ? 2
               : 1;
}

// Makes two ends equal, unless their gap is so wide beside their last legs that this would fold
// one.
static void close_gap(const Chart *chart, const Curve *before, const Curve *after) {
    Control *end = &before->controls[before->basis.count - 1], *start = after->controls;
    Vec2 a = domain_shares(chart, vec3_xy(end->point)),
         b = domain_shares(chart, vec3_xy(start->point));
    double leg = lesser(vec2_distance(a, domain_shares(chart, vec3_xy(end[-1].point))),
                        vec2_distance(b, domain_shares(chart, vec3_xy(start[1].point))));
    if (ESTIMATE_MARGIN * vec2_distance(a, b) > leg) return;
    Vec2 joint = vec3_xy(end->point);
    for (Direction direction = DIRECTION_U; direction <= DIRECTION_V; direction++)
        if (stiffness(after, direction) > stiffness(before, direction))
            uv_set(&joint, direction, uv_at(vec3_xy(start->point), direction));
    end->point = start->point = vec3_from_xy(joint);
}

bool link_pcurves(Projector *projector, LoopList *loops, bool *is_backward) {
    const Chart *chart = &projector->chart;
    double sense = projector->wired->reversed ? -1 : 1;
    Linker linker, other;
    if (!link_in_sense(projector, sense, &linker)) return false;
    if (linker.is_open) {
        if (!link_in_sense(projector, -sense, &other)) return false;
        if (other.is_open && chart->turned)
            return FAIL(projector->ctx, STATUS_INVALID,
                        "its edges go round its surface, but enclose no part of it");
        if (!other.is_open) linker = other;
        choose_seam_sides(&linker);
    }
    bool is_inverted = false;
    if (linker.chains.count == 0 && !find_inversion(&linker, &is_inverted)) return false;
    // On a surface with no boundary, loops that run the other way round are its holes.
    bool has_only_holes = is_inverted && is_boundless(chart);
    if ((has_only_holes || linker.loops.count == 0) && !add_whole_domain(&linker)) return false;
    *is_backward = (linker.sense != sense) != (is_inverted && !has_only_holes);
    *loops = (LoopList){linker.loops.count, linker.loops.items};
    for (const Loop *loop = loops->items; loop < loops->items + loops->count; loop++)
        for (size_t i = 0; i < loop->count; i++)
            close_gap(chart, &loop->trims[i].curve, &loop->trims[(i + 1) % loop->count].curve);
    return true;
}
