#include "api/export.h"
#include "api/export_step.h"
#include "api/read/solid.h"
#include "api/routes/handlers.h"
#include "api/write/geometry.h"
#include "geometry/mesh/moments.h"
#include "geometry/solid/approximate.h"
#include "geometry/solid/exact/exact.h"
#include "geometry/solid/extract/primitives.h"

// A snap that was not asked for, but comes of a file's precision, takes at most this share of the
// tolerance.
#define SNAP_SHARE (1.0 / 16)

static bool read_solid_and_tolerance(Request *request, double share, Solid *solid,
                                     double *tolerance) {
    Node body = request->body;
    Box bounds;
    if (!read_solid_and_snap(body, solid) || !solid_bounds(request->ctx, solid, &bounds) ||
        !read_tolerance(optional(body, "tolerance"), bounds, share, tolerance))
        return false;
    if (!is_given(optional(body, "snap")))
        solid->snap = lesser(solid->snap, SNAP_SHARE * *tolerance);
    return true;
}

// Too many triangles come of the tolerance, if there is one; any other fault lies in the solid.
static bool blame_solid(Request *request) {
    Node tolerance = optional(request->body, "tolerance");
    bool is_too_fine = request->ctx->failure->status == STATUS_TOO_MANY_TRIANGLES;
    return BLAME(is_too_fine && is_given(tolerance) ? tolerance : required(request->body, "solid"));
}

bool handle_csg_mesh(Request *request) {
    Solid solid;
    Mesh mesh;
    double tolerance = 0;
    bool weld = false;
    if (!read_solid_and_tolerance(request, DEFAULT_TOLERANCE, &solid, &tolerance) ||
        !read_bool(optional(request->body, "weld"), &weld))
        return false;
    if (!solid_mesh(request->ctx, &solid, tolerance, weld ? MESH_WELDED : MESH_SHADED, &mesh) ||
        !mesh_name_primitives(request->ctx, &solid, &mesh))
        return blame_solid(request);
    if (request->format != FORMAT_JSON) return export_mesh(request, &mesh);

    MeshMoments moments = mesh_moments(&mesh);
    write_mesh(request->reply, "mesh", &mesh);
    write_number(request->reply, "volume", moments.volume);
    write_number(request->reply, "area", moments.area);
    if (moments.volume > 0)
        write_point(request->reply, "centroid", moments.centroid, 3);
    else
        write_null(request->reply, "centroid");
    write_box(request->reply, "bounds", moments.bounds, 3);
    return true;
}

static bool export_edges(Request *request, const SolidEdgeArray *edges) {
    Stroke *strokes = NEW(request->ctx, Stroke, edges->count);
    if (!strokes) return false;
    for (size_t i = 0; i < edges->count; i++) {
        const SolidEdge *edge = &edges->items[i];
        strokes[i] = (Stroke){edge->points.items, NULL, edge->points.count, edge->closed};
    }
    return export_polylines(request, strokes, edges->count, 3);
}

bool handle_csg_edges(Request *request) {
    Solid solid;
    SolidEdgeArray edges;
    double tolerance = 0;
    if (!read_solid_and_tolerance(request, DEFAULT_TOLERANCE, &solid, &tolerance)) return false;
    if (!solid_edges(request->ctx, &solid, tolerance, &edges) ||
        !edges_name_primitives(request->ctx, &solid, &edges))
        return blame_solid(request);
    if (request->format != FORMAT_JSON) return export_edges(request, &edges);

    begin_list(request->reply, "edges");
    for (size_t i = 0; i < edges.count; i++) {
        const SolidEdge *edge = &edges.items[i];
        begin_object(request->reply, NULL);
        write_points(request->reply, "points", edge->points.items, edge->points.count, 3);
        write_bool(request->reply, "closed", edge->closed);
        write_indices(request->reply, "primitives", edge->primitives.items, edge->primitives.count);
        end_container(request->reply);
    }
    end_container(request->reply);
    return true;
}

static bool export_faces(Request *request, const ExactFaces *exact, double tolerance) {
    double accuracy = greater(exact->accuracy, exact->max_gap);
    StepExport export = {required(request->body, "solid"),
                         .options = {accuracy, accuracy, exact->edges, exact->edge_count, true},
                         exact->max_gap, tolerance};
    if (smooth_faces_create(request->ctx, &exact->faces, &export.smooth_faces))
        return export_step(request, &export);
    failure_forget_place(request->ctx->failure);
    return BLAME(export.model);
}

// They have a default tolerance of their own, since the exact one would take millions of facets.
static bool facet_round_hulls(Request *request, Solid *solid, bool *is_faceted) {
    Solid given = *solid;
    Box bounds;
    double tolerance = 0;
    return solid_bounds(request->ctx, &given, &bounds) &&
           read_tolerance(optional(request->body, "tolerance"), bounds, APPROXIMATE_TOLERANCE,
                          &tolerance) &&
           solid_facet_approximations(request->ctx, &given, tolerance, solid, is_faceted);
}

bool handle_csg_faces(Request *request) {
    Solid solid;
    ExactFaces exact;
    double tolerance = 0;
    bool is_faceted = false;
    if (!read_solid_and_tolerance(request, EXACT_TOLERANCE, &solid, &tolerance) ||
        !check_step_options(request))
        return false;
    if (!facet_round_hulls(request, &solid, &is_faceted)) return blame_solid(request);
    if (!solid_faces(request->ctx, &solid, tolerance, &exact))
        return BLAME(required(request->body, "solid"));
    if (request->format == FORMAT_STEP) return export_faces(request, &exact, tolerance);

    begin_list(request->reply, "faces");
    for (size_t i = 0; i < exact.faces.count && context_poll(request->ctx); i++) {
        begin_object(request->reply, NULL);
        write_face_fields(request->reply, &exact.faces.items[i]);
        write_size(request->reply, "primitive", exact.primitives[i]);
        end_container(request->reply);
    }
    end_container(request->reply);
    write_bound(request->reply, "max_gap", exact.max_gap);
    write_bool(request->reply, "faceted", is_faceted);
    return true;
}
