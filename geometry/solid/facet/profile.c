// Extrusions, revolutions and tori: copies of a section at a row of stations, joined by flat
// quadrilaterals, with the section itself as a cap at each end.
#include "geometry/solid/facet/body.h"
#include "geometry/solid/facet/flat_profile.h"

typedef struct Sweep {
    const Leaf *leaf;
    FlatProfile section;
    bool is_turned, is_closed;
    Vec2Array stations; // directions about the axis; for an extrusion, (0, height)
    uint32_t *firsts;   // each section point's first copy, once it has any
    Body *body;
} Sweep;

// A partial turn ends on the side of the ring's polygon if others share that, and else on its
// circle.
static Vec2 end_station(const Model *model, const Leaf *leaf, double degrees) {
    const Ring *ring = &model->rings.items[leaf->ring];
    Vec2 direction = vec2_from_degrees(degrees);
    if (!ring->is_followed && ring->leader == leaf->ring)
        return vec2_scale(direction, 1 + ring->swell);
    double step = floor((degrees - ring->phase) * ring->quarter / 90);
    Vec2 from = ring_direction(ring, step), to = ring_direction(ring, step + 1);
    return vec2_scale(direction, vec2_cross(from, to) / vec2_cross(direction, vec2_sub(to, from)));
}

static bool place_stations(Context *ctx, const Model *model, Sweep *sweep) {
    const Leaf *leaf = sweep->leaf;
    Vec2Array *stations = &sweep->stations;
    if (!sweep->is_turned)
        return ARRAY_PUSH(ctx, stations, (Vec2){0}) &&
               ARRAY_PUSH(ctx, stations, (Vec2){0, leaf->height});
    const Ring *ring = &model->rings.items[leaf->ring];
    double degrees = leaf->degrees;
    sweep->is_closed = degrees >= 360 * (1 - MODEL_PRECISION);
    StepRange steps = sweep->is_closed ? (StepRange){0, 1, 4 * (size_t)ring->quarter}
                                       : ring_steps_within(ring, 0, degrees);
    if (!context_allow_triangles(ctx,
                                 2 * (double)steps.count * (double)sweep->section.hems.count) ||
        (!sweep->is_closed && !ARRAY_PUSH(ctx, stations, end_station(model, leaf, 0))))
        return false;
    for (size_t i = 0; i < steps.count; i++)
        if (!ARRAY_PUSH(ctx, stations, ring_direction(ring, steps.first + (double)i))) return false;
    return sweep->is_closed || ARRAY_PUSH(ctx, stations, end_station(model, leaf, degrees));
}

static Vec3 placed(const Sweep *sweep, Vec2 point, Vec2 station) {
    return sweep->is_turned ? (Vec3){point.x * station.x, point.x * station.y, point.y}
                            : (Vec3){point.x, point.y, station.y};
}

static bool is_on_axis(const Sweep *sweep, uint32_t point) {
    return sweep->is_turned && sweep->section.points.items[point].x == 0;
}

static bool add_copies(Context *ctx, Sweep *sweep, uint32_t point) {
    Vec3Array *points = &sweep->body->points;
    if (sweep->firsts[point] != NO_INDEX) return true;
    sweep->firsts[point] = (uint32_t)points->count;
    Vec2 flat = vec3_xy(sweep->section.points.items[point]);
    for (size_t i = 0; i < (is_on_axis(sweep, point) ? 1 : sweep->stations.count); i++) {
        Vec3 copy = affine_point(&sweep->leaf->frame.to_world,
                                 placed(sweep, flat, sweep->stations.items[i]));
        if (!ARRAY_PUSH(ctx, points, copy)) return false;
    }
    return true;
}

static uint32_t copy_of(const Sweep *sweep, uint32_t point, size_t station) {
    bool is_first = is_on_axis(sweep, point) || station == sweep->stations.count;
    return sweep->firsts[point] + (is_first ? 0 : (uint32_t)station);
}

static bool add_wall_carrier(Context *ctx, Sweep *sweep, Hem hem) {
    const Chord *chord = &sweep->section.chords.items[hem.source];
    const Stretch *stretch = chord->stretch;
    Vec2 from = vec3_xy(sweep->section.points.items[hem.from]);
    Vec2 along = vec2_sub(vec3_xy(sweep->section.points.items[hem.to]), from);
    along = vec2_scale(along, 1 / vec2_length(along));
    const Leaf *leaf = sweep->leaf;
    Carrier carrier = {{sweep->is_turned ? SURFACE_REVOLVED : SURFACE_EXTRUDED, &leaf->frame},
                       .ring = leaf->ring};
    if (stretch->kind == STRETCH_ARC) {
        carrier.sign = vec2_cross(vec2_sub(from, stretch->center), along) < 0 ? -1 : 1;
        carrier.surface =
            sweep->is_turned
                ? analytic_turned_circle(&leaf->frame, stretch->center, stretch->radius)
                : analytic_turned_line(stretch->frame, (Vec2){1, 0}, stretch->radius);
        if (!sweep->is_turned) carrier.ring = stretch->ring;
    } else if (stretch->kind == STRETCH_CURVE) {
        carrier.sign = vec2_dot(vec2_sub(chord->to, chord->from), along) < 0 ? -1 : 1;
        carrier.curve = &stretch->curve;
        carrier.t = chord->t;
    } else if (sweep->is_turned && along.y != 0) {
        return body_add_turned_line(ctx, sweep->body, leaf, from, along);
    } else {
        Vec2 start = {1, 0};
        return body_add_plane(ctx, sweep->body, sweep->leaf, placed(sweep, from, start),
                              placed(sweep, (Vec2){along.y, -along.x}, start));
    }
    return body_add_carrier(ctx, sweep->body, carrier);
}

static bool add_wall(Context *ctx, Sweep *sweep, Hem hem) {
    // Turning carries a section against its own normal, and extruding carries it along.
    uint32_t from = sweep->is_turned ? hem.to : hem.from;
    uint32_t to = sweep->is_turned ? hem.from : hem.to;
    if (!add_copies(ctx, sweep, from) || !add_copies(ctx, sweep, to)) return false;
    Body *body = sweep->body;
    FacetTag first = body_next_polygon(body);
    for (size_t i = 0; i < sweep->stations.count - !sweep->is_closed; i++) {
        uint32_t quad[] = {copy_of(sweep, from, i), copy_of(sweep, to, i),
                           copy_of(sweep, to, i + 1), copy_of(sweep, from, i + 1)};
        if (!body_add_quad(ctx, body, quad)) return false;
    }
    if (carrier_is_plane(&ARRAY_LAST(&body->carriers)))
        for (size_t i = first.polygon; i < body->facets.count; i++)
            body->facets.items[i] = first;
    return true;
}

// A curve is two faces, so that one whose ends meet at an angle has a crease there.
static bool are_one_face(const Chord *a, const Chord *b) {
    if (a->stretch != b->stretch || a->stretch->kind == STRETCH_LINE) return false;
    if (a->stretch->kind == STRETCH_ARC) return true;
    double middle = interval_at(curve_domain(&a->stretch->curve), 0.5);
    return (a->t < middle) == (b->t < middle);
}

// Another loop may turn part of a stretch over, and that part is then a face of its own.
static bool add_walls(Context *ctx, Sweep *sweep) {
    const FlatProfile *section = &sweep->section;
    const Chord *last = NULL;
    for (size_t i = 0; i < section->hems.count; i++) {
        Hem hem = section->hems.items[i];
        const Chord *chord = &section->chords.items[hem.source];
        if (!add_wall_carrier(ctx, sweep, hem) || !add_wall(ctx, sweep, hem)) return false;
        Carrier *carrier = &ARRAY_LAST(&sweep->body->carriers);
        if (last && are_one_face(last, chord) && carrier[-1].sign == carrier->sign)
            carrier->face = carrier[-1].face;
        last = chord;
    }
    return true;
}

static bool add_cap(Context *ctx, Sweep *sweep, bool is_end) {
    size_t station = is_end ? sweep->stations.count - 1 : 0;
    Vec2 at = sweep->stations.items[station];
    Vec3 ahead = sweep->is_turned ? (Vec3){-at.y, at.x, 0} : (Vec3){0, 0, 1};
    if (!body_add_plane(ctx, sweep->body, sweep->leaf, placed(sweep, (Vec2){0}, at),
                        vec3_scale(ahead, is_end ? 1 : -1)))
        return false;
    FacetTag facet = body_next_polygon(sweep->body);
    bool is_forward = is_end != sweep->is_turned;
    for (size_t i = 0; i < sweep->section.tiles.count; i++) {
        const uint32_t *corners = sweep->section.tiles.items[i].corners;
        for (int k = 0; k < 3; k++)
            if (!add_copies(ctx, sweep, corners[k])) return false;
        if (!body_add_facet(ctx, sweep->body, facet, copy_of(sweep, corners[0], station),
                            copy_of(sweep, corners[is_forward ? 1 : 2], station),
                            copy_of(sweep, corners[is_forward ? 2 : 1], station)))
            return false;
    }
    return true;
}

static bool prepare_sweep(Context *ctx, const Model *model, Sweep *sweep) {
    if (!section_create(ctx, model, sweep->leaf, &sweep->section) ||
        !place_stations(ctx, model, sweep))
        return false;
    sweep->firsts = NEW(ctx, uint32_t, sweep->section.points.count);
    if (!sweep->firsts) return false;
    for (size_t i = 0; i < sweep->section.points.count; i++)
        sweep->firsts[i] = NO_INDEX;
    return true;
}

bool facet_profile(Context *ctx, const Model *model, const Leaf *leaf, Body *body) {
    SCRATCH(scratch, ctx);
    Sweep sweep = {.leaf = leaf, .is_turned = leaf_is_turned(leaf), .body = body};
    bool ok = prepare_sweep(&scratch, model, &sweep) && add_walls(ctx, &sweep) &&
              (sweep.is_closed || (add_cap(ctx, &sweep, false) && add_cap(ctx, &sweep, true)));
    if (!sweep.is_closed) body->run = 1; // a cap's facets come in no order
    return ok;
}
