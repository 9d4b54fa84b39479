// A face's true boundary is its edges in space: most files have no pcurves, and those given can be
// wrong. Which bound is the outer one is not read either, since the loops themselves say.
#include "api/formats/step/face.h"

#include "api/formats/step/curve.h"
#include "api/formats/step/lift.h"
#include "api/formats/step/space.h"
#include "api/formats/step/spline.h"
#include "api/formats/step/surface.h"
#include "geometry/curve/construct.h"

// Edges are on a seam or a pole within the file's uncertainty, kept between these shares of the
// face.
#define LEAST_SNAP 1e-6
#define MOST_SNAP 1e-3
// Fitted pcurves keep to these shares of their edges: for measures, and for meshes.
#define EXACT_ACCURACY 1e-7
#define MESH_ACCURACY 2e-5
// And to this share of a mesh's tolerance, so that they hardly count.
#define TOLERANCE_SHARE (1.0 / 64)
// An edge that starts within this share of the last one's size follows it, with no search for a
// nearer.
#define JOINT_SHARE 1e-3

typedef struct FaceReader {
    Context *ctx, *scratch;
    StepFace *face;
    Wires wires;
    uint32_t joint;  // the vertex at which the next edge of a loop should be listed, or NO_INDEX
    bool is_jumbled; // an edge of this loop was not
} FaceReader;

// An edge of no length is left out, by both of its faces.
static bool add_edge(FaceReader *reader, Wire *wire, Curve curve, uint32_t edge, bool is_forward) {
    Box box = curve_control_box(&curve);
    if (box_diagonal(box) <= rounding_at(box_magnitude(box))) return true;
    reader->face->box = box_union(reader->face->box, box);
    return ARRAY_PUSH(reader->scratch, wire, (WireEdge){curve, edge}) &&
           (edge == NO_INDEX ||
            ARRAY_PUSH(reader->ctx, &reader->face->runs, (EdgeRun){0, edge, is_forward}));
}

static bool add_whole_curve(FaceReader *reader, Wire *wire, Value entity, uint32_t edge,
                            bool is_forward) {
    Curve curve, reversed;
    entity = step_space_curve(entity);
    return (step_is_any(entity, "PCURVE BOUNDED_PCURVE") ? step_lift_pcurve(entity, &curve)
                                                         : step_whole_curve(entity, 0, &curve)) &&
           (is_forward || curve_reverse(reader->scratch, &curve, &reversed)) &&
           add_edge(reader, wire, is_forward ? curve : reversed, edge, is_forward);
}

// An edge that is alone in its loop closes, even if its two vertices differ a little.
static bool read_edge(FaceReader *reader, Value entity, bool is_forward, bool is_alone,
                      Wire *wire) {
    bool is_listed_forward = is_forward;
    for (; step_is(entity, "ORIENTED_EDGE") || step_is(entity, "SEAM_EDGE");
         entity = step_link(entity, 3))
        is_forward = is_forward == step_flag(step_field(entity, 4));
    if (!step_is(entity, "EDGE_CURVE"))
        return STEP_REFUSE(entity, "is no kind of edge that is read");
    Value from = step_link(entity, is_forward ? 1 : 2), to = step_link(entity, is_forward ? 2 : 1),
          geometry = step_space_curve(step_link(entity, 3));
    reader->is_jumbled |=
        reader->joint != NO_INDEX && reader->joint != (is_listed_forward ? from : to).entity;
    reader->joint = (is_listed_forward ? to : from).entity;
    CurveEnds ends = {step_point(from), step_point(to),
                      is_forward == step_flag(step_field(entity, 4)),
                      is_alone || from.entity == to.entity};
    if (step_is(geometry, "PCURVE"))
        return add_whole_curve(reader, wire, geometry, entity.entity, ends.is_forward);
    Curve curve;
    return value_ok(entity) && step_curve_between(geometry, ends, &curve) &&
           add_edge(reader, wire, curve, entity.entity, is_forward);
}

static bool add_line(FaceReader *reader, Wire *wire, Vec3 from, Vec3 to) {
    Curve line;
    return curve_polyline(reader->scratch, &(PointList){3, 2, (Vec3[]){from, to}}, false, &line) &&
           add_edge(reader, wire, line, NO_INDEX, true);
}

static bool read_polygon(FaceReader *reader, Value loop, bool is_forward, Wire *wire) {
    Value first = step_first(step_field(loop, 1));
    for (Value item = first; item.at; item = step_next(item)) {
        Value next = step_next(item);
        Vec3 ends[] = {step_point(step_follow(item)),
                       step_point(step_follow(next.at ? next : first))};
        if (!add_line(reader, wire, ends[!is_forward], ends[is_forward])) return false;
    }
    return true;
}

static Vec3 edge_start(const WireEdge *edge) {
    return edge->curve.controls->point;
}

static Vec3 edge_end(const WireEdge *edge) {
    return edge->curve.controls[edge->curve.basis.count - 1].point;
}

static void swap_edges(WireEdge *a, WireEdge *b) {
    WireEdge swapped = *a;
    *a = *b;
    *b = swapped;
}

// The edge that goes on from `last`: the next, unless the list is out of order. NULL where the wire
// from `first` closes instead.
static WireEdge *find_successor(const WireEdge *first, WireEdge *last, const WireEdge *end) {
    Vec3 at = edge_end(last);
    double least = vec3_distance(at, edge_start(first)),
           slack = JOINT_SHARE * box_diagonal(curve_control_box(&last->curve));
    WireEdge *best = NULL;
    for (WireEdge *next = last + 1; next < end; next++) {
        double gap = vec3_distance(at, edge_start(next));
        if (gap <= slack) return next;
        if (gap < least) best = next;
        least = lesser(least, gap);
    }
    return best;
}

// Some writers list a loop's edges in any order, or several loops as one.
static bool add_wire(FaceReader *reader, Wire listed, bool is_forward) {
    if (listed.count == 0) return context_ok(reader->scratch);
    WireEdge *end = listed.items + listed.count;
    for (size_t i = 0; !is_forward && i < listed.count / 2; i++)
        swap_edges(listed.items + i, end - 1 - i);
    if (!reader->is_jumbled)
        return context_ok(reader->scratch) && ARRAY_PUSH(reader->scratch, &reader->wires, listed);
    for (WireEdge *first = listed.items, *last = first; last < end; last++) {
        WireEdge *next = find_successor(first, last, end);
        if (next) swap_edges(last + 1, next);
        if (!context_poll(reader->scratch) ||
            (!next && !ARRAY_PUSH(reader->scratch, &reader->wires,
                                  (Wire){first, (size_t)(last + 1 - first)})))
            return false;
        if (!next) first = last + 1;
    }
    return context_ok(reader->scratch);
}

// A VERTEX_LOOP marks a pole, or a whole sphere, which the other loops imply.
static bool read_bound(FaceReader *reader, Value bound) {
    Value loop = step_link(bound, 1);
    bool is_forward = step_flag(step_field(bound, 2));
    Wire wire = {0};
    reader->joint = NO_INDEX;
    reader->is_jumbled = false;
    if (step_is(loop, "VERTEX_LOOP")) return true;
    if (step_is(loop, "POLY_LOOP"))
        return read_polygon(reader, loop, is_forward, &wire) && add_wire(reader, wire, is_forward);
    if (!step_is(loop, "EDGE_LOOP")) return STEP_REFUSE(loop, "is no kind of loop that is read");
    Value first = step_first(step_field(loop, 1));
    bool is_alone = !step_next(first).at;
    for (Value item = first; item.at; item = step_next(item))
        if (!read_edge(reader, step_follow(item), is_forward, is_alone, &wire)) return false;
    return add_wire(reader, wire, is_forward);
}

static bool read_boundary_curve(FaceReader *reader, Value composite) {
    Wire wire = {0};
    for (Value item = step_first(step_field(composite, 1)); item.at; item = step_next(item)) {
        Value segment = step_follow(item);
        if (!add_whole_curve(reader, &wire, step_link(segment, 2), NO_INDEX,
                             step_flag(step_field(segment, 1))))
            return false;
    }
    return add_wire(reader, wire, true);
}

static bool read_rectangle(FaceReader *reader, Value entity) {
    double u[] = {step_number(step_field(entity, 2)), step_number(step_field(entity, 3))};
    double v[] = {step_number(step_field(entity, 4)), step_number(step_field(entity, 5))};
    Vec3 corners[] = {{u[0], v[0]}, {u[1], v[0]}, {u[1], v[1]}, {u[0], v[1]}, {u[0], v[0]}};
    Wire wire = {0};
    for (size_t i = 0; i < 4; i++) {
        Curve side, lifted;
        if (!curve_polyline(reader->scratch, &(PointList){2, 2, corners + i}, false, &side) ||
            !step_lift_curve(step_link(entity, 1), &side, &lifted) ||
            !add_edge(reader, &wire, lifted, NO_INDEX, true))
            return false;
    }
    return add_wire(reader, wire, true);
}

static bool read_wires(FaceReader *reader, Value entity) {
    if (step_is_spline_surface(entity)) return true;
    if (step_is(entity, "RECTANGULAR_TRIMMED_SURFACE")) return read_rectangle(reader, entity);
    bool has_curves = step_is(entity, "CURVE_BOUNDED_SURFACE");
    for (Value item = step_first(step_field(entity, has_curves ? 2 : 1)); item.at;
         item = step_next(item))
        if (!(has_curves ? read_boundary_curve : read_bound)(reader, step_follow(item)))
            return false;
    return value_ok(entity);
}

// The plane of a face that names no surface, by Newell's method.
static bool find_plane(Value entity, const Wires *wires, Support *support) {
    Vec3 normal = {0}, origin = wires->count ? wires->items->items->curve.controls->point : normal;
    for (const Wire *wire = wires->items; wire < wires->items + wires->count; wire++)
        for (const WireEdge *edge = wire->items; edge < wire->items + wire->count; edge++)
            normal = vec3_add(normal, vec3_cross(vec3_sub(edge->curve.controls->point, origin),
                                                 vec3_sub(edge_end(edge), origin)));
    *support = (Support){true, analytic_plane(plane_through(origin, vec3_unit(normal)))};
    return vec3_length(normal) > 0 || STEP_REFUSE(entity, "has no area");
}

static bool read_support(Value entity, const Wires *wires, Support *support) {
    if (step_is(entity, "FACE")) return find_plane(entity, wires, support);
    if (step_is_bounded_surface(entity)) return step_surface(entity, wires, support);
    if (!step_surface(step_link(entity, 2), wires, support)) return false;
    support->reversed ^= !step_flag(step_field(entity, 3));
    return value_ok(entity);
}

// Moves a spline out of the reader's context.
static bool keep_surface(Context *ctx, Surface *surface) {
    surface->u.knots = NEW_COPY(ctx, double, surface->u.knots, basis_knot_count(&surface->u));
    surface->v.knots = NEW_COPY(ctx, double, surface->v.knots, basis_knot_count(&surface->v));
    surface->controls = NEW_COPY(ctx, Control, surface->controls, surface_control_count(surface));
    if (surface->analytic) {
        AnalyticSurface analytic = *surface->analytic;
        if (analytic.frame) analytic.frame = NEW_COPY(ctx, LocalFrame, analytic.frame, 1);
        surface->analytic = NEW_COPY(ctx, AnalyticSurface, &analytic, 1);
    }
    return context_ok(ctx);
}

bool step_is_bounded_surface(Value entity) {
    return step_is_any(entity, "CURVE_BOUNDED_SURFACE RECTANGULAR_TRIMMED_SURFACE") ||
           step_is_spline_surface(entity);
}

bool step_face(Context *ctx, Value entity, FaceOptions options, StepFace *face) {
    *face = (StepFace){.box = box_empty()};
    FaceReader reader = {ctx, value_context(entity), face};
    Support support;
    if (!step_is_any(entity, "ADVANCED_FACE FACE_SURFACE FACE") && !step_is_bounded_surface(entity))
        return STEP_REFUSE(entity, "is no kind of face that is read");
    if (!read_wires(&reader, entity) || !read_support(entity, &reader.wires, &support) ||
        (!support.is_analytic && !keep_surface(ctx, &support.surface)))
        return false;
    if (reader.wires.count == 0 && !support.is_analytic)
        face->box = surface_control_box(&support.surface);
    double size = box_diagonal(face->box);
    bool is_exact = options.tolerance == 0;
    WiredFace wired = {
        support.is_analytic ? &support.analytic : NULL,
        support.surface,
        support.reversed,
        reader.wires,
        .seam_edge = (uint32_t)entity.reader->file->entities.count + 2 * entity.entity,
        .snap = clamp(options.uncertainty, LEAST_SNAP * size, MOST_SNAP * size),
        .accuracy = is_exact ? EXACT_ACCURACY : MESH_ACCURACY,
        .tolerance = is_exact ? (double)INFINITY : TOLERANCE_SHARE * options.tolerance};
    return face_project(ctx, &wired, &face->projected);
}
