// Extrusions, revolutions and tori: copies of a section at a row of stations, joined by flat
// quadrilaterals, with the section itself as a cap at each end.
#include "geometry/solid/facet/body.h"
#include "geometry/solid/facet/flat_profile.h"

typedef struct ProfileFaceter {
    const Leaf *leaf;
    FlatProfile flat;
    bool is_turned, is_closed;
    Vec2Array positions; // directions about the axis; for an extrusion, (0, height)
    uint32_t *firsts;    // each section point's first copy, once it has any
    Body *body;
} ProfileFaceter;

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

static bool place_stations(Context *ctx, const Model *model, ProfileFaceter *faceter) {
    const Leaf *leaf = faceter->leaf;
    Vec2Array *positions = &faceter->positions;
    if (!faceter->is_turned)
        return ARRAY_PUSH(ctx, positions, (Vec2){0}) &&
               ARRAY_PUSH(ctx, positions, (Vec2){0, leaf->height});
    const Ring *ring = &model->rings.items[leaf->ring];
    double degrees = leaf->degrees;
    faceter->is_closed = degrees >= 360 * (1 - MODEL_PRECISION);
    StepRange steps = faceter->is_closed ? (StepRange){0, 1, 4 * (size_t)ring->quarter}
                                         : ring_steps_within(ring, 0, degrees);
    if (!context_allow_triangles(ctx,
                                 2 * (double)steps.count * (double)faceter->flat.edges.count) ||
        (!faceter->is_closed && !ARRAY_PUSH(ctx, positions, end_station(model, leaf, 0))))
        return false;
    for (size_t i = 0; i < steps.count; i++)
        if (!ARRAY_PUSH(ctx, positions, ring_direction(ring, steps.first + (double)i)))
            return false;
    return faceter->is_closed || ARRAY_PUSH(ctx, positions, end_station(model, leaf, degrees));
}

static Vec3 placed(const ProfileFaceter *faceter, Vec2 point, Vec2 position) {
    return faceter->is_turned ? (Vec3){point.x * position.x, point.x * position.y, point.y}
                              : (Vec3){point.x, point.y, position.y};
}

static bool is_on_axis(const ProfileFaceter *faceter, uint32_t point) {
    return faceter->is_turned && faceter->flat.points.items[point].x == 0;
}

static bool add_copies(Context *ctx, ProfileFaceter *faceter, uint32_t point) {
    Vec3Array *points = &faceter->body->points;
    if (faceter->firsts[point] != NO_INDEX) return true;
    faceter->firsts[point] = (uint32_t)points->count;
    Vec2 flat = vec3_xy(faceter->flat.points.items[point]);
    for (size_t i = 0; i < (is_on_axis(faceter, point) ? 1 : faceter->positions.count); i++) {
        Vec3 copy = affine_point(&faceter->leaf->frame.to_world,
                                 placed(faceter, flat, faceter->positions.items[i]));
        if (!ARRAY_PUSH(ctx, points, copy)) return false;
    }
    return true;
}

static uint32_t copy_of(const ProfileFaceter *faceter, uint32_t point, size_t position) {
    bool is_first = is_on_axis(faceter, point) || position == faceter->positions.count;
    return faceter->firsts[point] + (is_first ? 0 : (uint32_t)position);
}

static bool add_wall_support(Context *ctx, ProfileFaceter *faceter, DirectedEdge edge) {
    const Chord *chord = &faceter->flat.chords.items[edge.source];
    const ProfileSegment *segment = chord->segment;
    Vec2 from = vec3_xy(faceter->flat.points.items[edge.from]);
    Vec2 along = vec2_sub(vec3_xy(faceter->flat.points.items[edge.to]), from);
    along = vec2_scale(along, 1 / vec2_length(along));
    const Leaf *leaf = faceter->leaf;
    SupportSurface support = {
        {faceter->is_turned ? SURFACE_REVOLVED : SURFACE_EXTRUDED, &leaf->frame},
        .ring = leaf->ring};
    if (segment->kind == SEGMENT_ARC) {
        support.sign = vec2_cross(vec2_sub(from, segment->center), along) < 0 ? -1 : 1;
        support.surface =
            faceter->is_turned
                ? analytic_turned_circle(&leaf->frame, segment->center, segment->radius)
                : analytic_turned_line(segment->frame, (Vec2){1, 0}, segment->radius);
        if (!faceter->is_turned) support.ring = segment->ring;
    } else if (segment->kind == SEGMENT_CURVE) {
        support.sign = vec2_dot(vec2_sub(chord->to, chord->from), along) < 0 ? -1 : 1;
        support.curve = &segment->curve;
        support.t = chord->t;
    } else if (faceter->is_turned && along.y != 0) {
        return body_add_turned_line(ctx, faceter->body, leaf, from, along);
    } else {
        Vec2 start = {1, 0};
        return body_add_plane(ctx, faceter->body, faceter->leaf, placed(faceter, from, start),
                              placed(faceter, (Vec2){along.y, -along.x}, start));
    }
    return body_add_support(ctx, faceter->body, support);
}

static bool add_wall(Context *ctx, ProfileFaceter *faceter, DirectedEdge edge) {
    // Turning carries a section against its own normal, and extruding carries it along.
    uint32_t from = faceter->is_turned ? edge.to : edge.from;
    uint32_t to = faceter->is_turned ? edge.from : edge.to;
    if (!add_copies(ctx, faceter, from) || !add_copies(ctx, faceter, to)) return false;
    Body *body = faceter->body;
    FacetTag first = body_next_polygon(body);
    for (size_t i = 0; i < faceter->positions.count - !faceter->is_closed; i++) {
        uint32_t quad[] = {copy_of(faceter, from, i), copy_of(faceter, to, i),
                           copy_of(faceter, to, i + 1), copy_of(faceter, from, i + 1)};
        if (!body_add_quad(ctx, body, quad)) return false;
    }
    if (support_is_plane(&ARRAY_LAST(&body->supports)))
        for (size_t i = first.polygon; i < body->facets.count; i++)
            body->facets.items[i] = first;
    return true;
}

// A curve is two faces, so that one whose ends meet at an angle has a crease there.
static bool are_one_face(const Chord *a, const Chord *b) {
    if (a->segment != b->segment || a->segment->kind == SEGMENT_LINE) return false;
    if (a->segment->kind == SEGMENT_ARC) return true;
    double middle = interval_at(curve_domain(&a->segment->curve), 0.5);
    return (a->t < middle) == (b->t < middle);
}

// Another loop may turn part of a segment over, and that part is then a face of its own.
static bool add_walls(Context *ctx, ProfileFaceter *faceter) {
    const FlatProfile *flat = &faceter->flat;
    const Chord *last = NULL;
    for (size_t i = 0; i < flat->edges.count; i++) {
        DirectedEdge edge = flat->edges.items[i];
        const Chord *chord = &flat->chords.items[edge.source];
        if (!add_wall_support(ctx, faceter, edge) || !add_wall(ctx, faceter, edge)) return false;
        SupportSurface *support = &ARRAY_LAST(&faceter->body->supports);
        if (last && are_one_face(last, chord) && support[-1].sign == support->sign)
            support->face = support[-1].face;
        last = chord;
    }
    return true;
}

static bool add_cap(Context *ctx, ProfileFaceter *faceter, bool is_end) {
    size_t position = is_end ? faceter->positions.count - 1 : 0;
    Vec2 at = faceter->positions.items[position];
    Vec3 ahead = faceter->is_turned ? (Vec3){-at.y, at.x, 0} : (Vec3){0, 0, 1};
    if (!body_add_plane(ctx, faceter->body, faceter->leaf, placed(faceter, (Vec2){0}, at),
                        vec3_scale(ahead, is_end ? 1 : -1)))
        return false;
    FacetTag facet = body_next_polygon(faceter->body);
    bool is_forward = is_end != faceter->is_turned;
    for (size_t i = 0; i < faceter->flat.triangles.count; i++) {
        const uint32_t *corners = faceter->flat.triangles.items[i].corners;
        for (int k = 0; k < 3; k++)
            if (!add_copies(ctx, faceter, corners[k])) return false;
        if (!body_add_facet(ctx, faceter->body, facet, copy_of(faceter, corners[0], position),
                            copy_of(faceter, corners[is_forward ? 1 : 2], position),
                            copy_of(faceter, corners[is_forward ? 2 : 1], position)))
            return false;
    }
    return true;
}

static bool prepare_sweep(Context *ctx, const Model *model, ProfileFaceter *faceter) {
    if (!section_create(ctx, model, faceter->leaf, &faceter->flat) ||
        !place_stations(ctx, model, faceter))
        return false;
    faceter->firsts = NEW(ctx, uint32_t, faceter->flat.points.count);
    if (!faceter->firsts) return false;
    for (size_t i = 0; i < faceter->flat.points.count; i++)
        faceter->firsts[i] = NO_INDEX;
    return true;
}

bool facet_profile(Context *ctx, const Model *model, const Leaf *leaf, Body *body) {
    SCRATCH(scratch, ctx);
    ProfileFaceter faceter = {.leaf = leaf, .is_turned = leaf_is_turned(leaf), .body = body};
    bool ok =
        prepare_sweep(&scratch, model, &faceter) && add_walls(ctx, &faceter) &&
        (faceter.is_closed || (add_cap(ctx, &faceter, false) && add_cap(ctx, &faceter, true)));
    if (!faceter.is_closed) body->run = 1; // a cap's facets come in no order
    return ok;
}
