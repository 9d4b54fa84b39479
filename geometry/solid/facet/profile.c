// Extrusions, revolutions and tori: copies of a section at a row of stations, joined by flat
// quadrilaterals, with the section itself as a cap at each end.
#include "geometry/solid/facet/flat_profile.h"
#include "geometry/solid/facet/grid_cell.h"

typedef struct ProfileFaceter {
    const Leaf *leaf;
    FlatProfile flat;
    bool is_turned, is_closed;
    Vec2Array positions; // directions about the axis; for an extrusion, (0, height)
    uint32_t *firsts;    // each section point's first copy, once it has any
    Body *body;
    // If it is turned:
    const Ring *ring;
    size_t first_step; // of the first position
    bool *is_shared;   // for each section point: its parallel is another face's too
    CellDivider divider;
} ProfileFaceter;

static bool place_stations(Context *ctx, const Model *model, ProfileFaceter *faceter) {
    const Leaf *leaf = faceter->leaf;
    Vec2Array *positions = &faceter->positions;
    if (!faceter->is_turned)
        return ARRAY_PUSH(ctx, positions, (Vec2){0}) &&
               ARRAY_PUSH(ctx, positions, (Vec2){0, leaf->height});
    const Ring *ring = faceter->ring = &model->rings.list.items[leaf->ring];
    faceter->is_closed = leaf_turns_fully(leaf);
    StepRange steps = faceter->is_closed ? (StepRange){0, ring->count}
                                         : ring_steps_within(ring, (Interval){0, leaf->degrees});
    faceter->first_step = steps.first - !faceter->is_closed;
    if (!context_allow_triangles(ctx,
                                 2 * (double)steps.count * (double)faceter->flat.edges.count) ||
        (!faceter->is_closed && !ARRAY_PUSH(ctx, positions, (Vec2){1, 0})))
        return false;
    for (size_t i = 0; i < steps.count; i++)
        if (!ARRAY_PUSH(ctx, positions, ring_direction(ring, steps.first + i))) return false;
    return faceter->is_closed || ARRAY_PUSH(ctx, positions, vec2_from_degrees(leaf->degrees));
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
        *(faceter->is_turned ? &support.meridian : &support.ring) = segment->ring;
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

static size_t strip_count(const ProfileFaceter *faceter) {
    return faceter->positions.count - !faceter->is_closed;
}

// Turning carries a section against its own normal, and extruding carries it along.
static DirectedEdge wall_edge(const ProfileFaceter *faceter, DirectedEdge edge) {
    return faceter->is_turned ? (DirectedEdge){edge.to, edge.from, edge.source} : edge;
}

static void find_corners(const ProfileFaceter *faceter, DirectedEdge edge, size_t strip,
                         uint32_t corners[4]) {
    for (size_t k = 0; k < 4; k++)
        corners[k] = copy_of(faceter, k % 3 ? edge.to : edge.from, strip + k / 2);
}

// Whether the wall is part of a sphere or a torus whose cells may have to be divided.
static bool has_cells(const ProfileFaceter *faceter, DirectedEdge edge) {
    return faceter->is_shared &&
           faceter->flat.chords.items[edge.source].segment->kind == SEGMENT_ARC;
}

static bool is_shared_position(const ProfileFaceter *faceter, size_t position) {
    return ring_shares_step(faceter->ring, faceter->first_step + position) ||
           (!faceter->is_closed && (position == 0 || position == strip_count(faceter)));
}

typedef bool CellStep(Context *ctx, CellDivider *divider, GridCell cell);

static bool visit_cells(Context *ctx, ProfileFaceter *faceter, DirectedEdge edge, CellStep *step) {
    const ProfileSegment *arc = faceter->divider.arc =
        faceter->flat.chords.items[edge.source].segment;
    for (size_t i = 0; i < strip_count(faceter); i++) {
        GridCell cell;
        find_corners(faceter, edge, i, cell.corners);
        for (size_t k = 0; k < 2; k++) {
            uint32_t point = k ? edge.to : edge.from;
            cell.rows[k] =
                vec2_direction(vec2_sub(vec3_xy(faceter->flat.points.items[point]), arc->center));
            cell.columns[k] = faceter->positions.items[(i + k) % faceter->positions.count];
            cell.keeps_row[k] = faceter->is_shared[point];
            cell.keeps_column[k] = is_shared_position(faceter, i + k);
        }
        if (!context_poll(ctx) || !step(ctx, &faceter->divider, cell)) return false;
    }
    return true;
}

static bool add_wall_points(Context *ctx, ProfileFaceter *faceter) {
    for (size_t i = 0; i < faceter->flat.edges.count; i++) {
        DirectedEdge edge = wall_edge(faceter, faceter->flat.edges.items[i]);
        if (!add_copies(ctx, faceter, edge.from) || !add_copies(ctx, faceter, edge.to) ||
            (has_cells(faceter, edge) && !visit_cells(ctx, faceter, edge, cell_add_points)))
            return false;
    }
    return true;
}

static bool add_wall(Context *ctx, ProfileFaceter *faceter, DirectedEdge edge) {
    if (has_cells(faceter, edge)) return visit_cells(ctx, faceter, edge, cell_add_facets);
    Body *body = faceter->body;
    FacetTag first = body_next_polygon(body);
    for (size_t i = 0; i < strip_count(faceter); i++) {
        uint32_t quad[4];
        find_corners(faceter, edge, i, quad);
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
        if (!add_wall_support(ctx, faceter, edge) ||
            !add_wall(ctx, faceter, wall_edge(faceter, edge)))
            return false;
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

// A parallel is free to be divided only where two chords of one arc, and nothing else, meet.
static bool prepare_cells(Context *ctx, const Model *model, ProfileFaceter *faceter) {
    const DemandArray *demands = &leaf_family(model, faceter->leaf)->demands;
    const FlatProfile *flat = &faceter->flat;
    if (!faceter->is_turned || demands->count == 0) return true;
    faceter->divider = (CellDivider){faceter->leaf, .scratch = ctx, .body = faceter->body};
    faceter->is_shared = NEW_ZEROED(ctx, bool, flat->points.count);
    if (!faceter->is_shared) return false;
    for (size_t i = 0; i < flat->edges.count; i++) {
        DirectedEdge edge = flat->edges.items[i];
        const Chord *chord = &flat->chords.items[edge.source];
        bool is_arc = chord->segment->kind == SEGMENT_ARC;
        faceter->is_shared[edge.from] |= !is_arc;
        faceter->is_shared[edge.to] |= !is_arc;
        uint32_t end = vec2_distance(vec3_xy(flat->points.items[edge.to]), chord->to) <
                               vec2_distance(vec3_xy(flat->points.items[edge.from]), chord->to)
                           ? edge.to
                           : edge.from;
        faceter->is_shared[end] |= !chord->ends_freely;
    }
    return demand_tree_build(ctx, demands, &faceter->divider.demands);
}

static bool prepare_sweep(Context *ctx, const Model *model, ProfileFaceter *faceter) {
    if (!section_create(ctx, model, faceter->leaf, &faceter->flat) ||
        !place_stations(ctx, model, faceter))
        return false;
    faceter->firsts = NEW(ctx, uint32_t, faceter->flat.points.count);
    if (!faceter->firsts) return false;
    for (size_t i = 0; i < faceter->flat.points.count; i++)
        faceter->firsts[i] = NO_INDEX;
    return prepare_cells(ctx, model, faceter);
}

bool facet_profile(Context *ctx, const Model *model, const Leaf *leaf, Body *body) {
    SCRATCH(scratch, ctx);
    ProfileFaceter faceter = {.leaf = leaf, .is_turned = leaf_is_turned(leaf), .body = body};
    bool ok =
        prepare_sweep(&scratch, model, &faceter) && add_wall_points(ctx, &faceter) &&
        add_walls(ctx, &faceter) &&
        (faceter.is_closed || (add_cap(ctx, &faceter, false) && add_cap(ctx, &faceter, true)));
    if (!faceter.is_closed) body->run = 1; // a cap's facets come in no order
    return ok;
}
