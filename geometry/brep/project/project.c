// The seams that the wires bring are taken out, since many systems write none. What remains is
// projected edge by edge, and closed again along the seam of the surface that is built here.
#include "geometry/brep/project/project.h"

#include "geometry/base/index_map.h"
#include "geometry/brep/project/cusps.h"
#include "geometry/brep/project/pcurve.h"

// A plane reaches this share of its face's size past it, so that no trim lies on its sides.
#define PLANE_MARGIN 0.0625

// An edge among all those of a face.
typedef struct Link {
    const WireEdge *edge;
    uint32_t next;
    bool is_seam, is_visited;
} Link;

typedef ARRAY(Link) Links;

// The two uses of a seam trade their successors, which parts one wire in two or makes two one.
static bool link_edges(Context *ctx, const Wires *wires, Links *links) {
    for (const Wire *wire = wires->items; wire < wires->items + wires->count; wire++) {
        size_t first = links->count;
        for (size_t i = 0; i < wire->count; i++)
            if (!ARRAY_PUSH(ctx, links,
                            (Link){&wire->items[i], (uint32_t)(first + (i + 1) % wire->count)}))
                return false;
    }
    IndexMap uses = {0};
    if (!index_map_reserve(ctx, &uses, links->count)) return false;
    for (uint32_t i = 0; i < links->count; i++) {
        Link *link = &links->items[i];
        if (link->edge->edge == NO_INDEX) continue;
        uint32_t *use = index_map_entry(ctx, &uses, link->edge->edge);
        if (!use) return false;
        Link *twin = *use == NO_INDEX ? NULL : &links->items[*use];
        *use = twin ? NO_INDEX : i;
        if (!twin) continue;
        uint32_t next = link->next;
        link->next = twin->next;
        twin->next = next;
        link->is_seam = twin->is_seam = true;
    }
    return true;
}

static bool remove_seams(Context *ctx, const Wires *given, Wires *wires) {
    Links links = {0};
    if (!link_edges(ctx, given, &links)) return false;
    for (size_t i = 0; i < links.count; i++) {
        Wire wire = {0};
        for (Link *link = &links.items[i]; !link->is_visited; link = &links.items[link->next]) {
            link->is_visited = true;
            if (!link->is_seam && !ARRAY_PUSH(ctx, &wire, *link->edge)) return false;
        }
        if (wire.count > 0 && !ARRAY_PUSH(ctx, wires, wire)) return false;
    }
    return true;
}

// The parameters of a plane are lengths along its frame, so its curves keep their shape. The frame
// follows the longest straight edge, which makes the sides of a rectangle isolines.
static LocalFrame plane_frame(Plane plane, const Wire *wire) {
    Vec3 origin = wire->items->curve.controls->point, along = {0};
    for (const WireEdge *edge = wire->items; edge < wire->items + wire->count; edge++) {
        Vec3 leg = vec3_sub(edge->curve.controls[1].point, edge->curve.controls[0].point);
        leg = vec3_add_scaled(leg, plane.normal, -vec3_dot(leg, plane.normal));
        if (edge->curve.basis.degree == 1 && vec3_dot(leg, leg) > vec3_dot(along, along))
            along = leg;
    }
    Vec3 y = vec3_unit(vec3_cross(plane.normal, along));
    if (vec3_magnitude(y) == 0) y = vec3_perpendicular(plane.normal);
    origin = vec3_add_scaled(origin, plane.normal, -plane_height(plane, origin));
    return frame_of((Affine){vec3_cross(y, plane.normal), y, plane.normal, origin});
}

static bool project_onto_plane(Projector *projector, const LocalFrame *frame,
                               const WireEdge *edge) {
    Pcurve pcurve = {{.edge = edge->edge}};
    Curve *curve = &pcurve.trim.curve;
    const Basis *basis = &edge->curve.basis;
    *curve = (Curve){2,
                     {basis->degree, basis->count,
                      NEW_COPY(projector->ctx, double, basis->knots, basis_knot_count(basis))},
                     NEW_COPY(projector->ctx, Control, edge->curve.controls, basis->count)};
    if (!curve->basis.knots || !curve->controls) return false;
    for (Control *at = curve->controls; at < curve->controls + basis->count; at++) {
        at->point = frame_local(frame, at->point);
        projector->max_gap = greater(projector->max_gap, fabs(at->point.z));
        at->point.z = 0;
    }
    return ARRAY_PUSH(projector->scratch, &projector->pcurves, pcurve);
}

static bool span_plane(Projector *projector, const LocalFrame *frame) {
    Context *ctx = projector->ctx;
    Box box = box_empty();
    for (size_t i = 0; i < projector->pcurves.count; i++)
        box = box_union(box, curve_control_box(&projector->pcurves.items[i].trim.curve));
    if (box_diagonal(box) == 0) return FAIL(ctx, STATUS_INVALID, "its edges have no length");
    box = box_inflate(box, PLANE_MARGIN * box_diagonal(box));
    double *knots = NEW(ctx, double, 8);
    if (!knots) return false;
    Basis u = basis_bezier(1, box_range(box, 0), knots),
          v = basis_bezier(1, box_range(box, 1), knots + 4);
    Surface *surface = &projector->chart.surface;
    if (!surface_allocate(ctx, &u, &v, surface)) return false;
    for (size_t i = 0; i < 4; i++) {
        Vec3 corner = {i / 2 ? box.max.x : box.min.x, i % 2 ? box.max.y : box.min.y, 0};
        surface->controls[i] = (Control){affine_point(&frame->to_world, corner), 1};
    }
    surface->analytic = NEW_COPY(ctx, AnalyticSurface, projector->wired->analytic, 1);
    return surface->analytic != NULL;
}

// `plane` is NULL on any other surface.
static bool project_wires(Projector *projector, const Wires *wires, const LocalFrame *plane) {
    for (const Wire *wire = wires->items; wire < wires->items + wires->count; wire++) {
        size_t first = projector->pcurves.count;
        for (const WireEdge *edge = wire->items; edge < wire->items + wire->count; edge++)
            if (!context_poll(projector->ctx) ||
                !(plane ? project_onto_plane(projector, plane, edge)
                        : project_edge(projector, edge)))
                return false;
        if (first < projector->pcurves.count) projector->pcurves.items[first].starts_wire = true;
    }
    return true;
}

// Wires of nothing but seams bound all of a closed surface, and on any other a face of no area.
static bool find_pcurves(Projector *projector, const Wires *wires) {
    const WiredFace *wired = projector->wired;
    const AnalyticSurface *analytic = wired->analytic;
    Context *ctx = projector->ctx;
    Chart *chart = &projector->chart;
    if (!analytic && !chart_freeform(ctx, &wired->surface, wired->snap, chart)) return false;
    bool is_closed = analytic ? analytic->kind == SURFACE_SPHERE || analytic->kind == SURFACE_TORUS
                              : chart->is_closed[DIRECTION_U] || chart->is_closed[DIRECTION_V];
    if (wires->count == 0 && !is_closed) wires = &wired->wires;
    if (!analytic || analytic->kind != SURFACE_PLANE)
        return (!analytic || chart_turned(ctx, wired, wires, chart)) &&
               project_wires(projector, wires, NULL);
    if (wires->count == 0) return FAIL(ctx, STATUS_INVALID, "no edges bound its plane");
    LocalFrame frame = plane_frame(analytic->plane, wires->items);
    return project_wires(projector, wires, &frame) && span_plane(projector, &frame);
}

bool face_project(Context *ctx, const WiredFace *wired, ProjectedFace *result) {
    SCRATCH(scratch, ctx);
    Projector projector = {ctx, &scratch, wired};
    Wires wires = {0};
    *result = (ProjectedFace){.face.reversed = wired->reversed};
    if (!remove_seams(&scratch, &wired->wires, &wires) || !find_pcurves(&projector, &wires) ||
        !link_pcurves(&projector, &result->face.loops, &result->is_backward))
        return false;
    result->face.surface = projector.chart.surface;
    result->max_gap = projector.max_gap;
    return open_cusps(ctx, &result->face, wired->snap);
}
