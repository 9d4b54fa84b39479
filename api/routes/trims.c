// The routes that mesh, measure and classify faces. An untrimmed surface is meshed as a face too.
#include "api/export.h"
#include "api/export_step.h"
#include "api/read/face.h"
#include "api/read/surface.h"
#include "api/routes/handlers.h"
#include "api/write/geometry.h"
#include "geometry/brep/bounds.h"
#include "geometry/brep/classify.h"
#include "geometry/brep/measure.h"
#include "geometry/brep/stitch/stitch.h"
#include "geometry/brep/tessellate/grid.h"

// A lone surface's seams and poles are joined over this share of the tolerance, which pays for it.
#define SEAM_SHARE 1e-4

static bool read_smooths(Node body, FaceList *faces, SmoothFaceList *smooth_faces, Box *bounds) {
    Node node = required(body, "faces");
    Context *ctx = node_context(node);
    double gap = 0;
    if (!read_faces(node, faces) ||
        !read_between(optional(body, "stitch_tolerance"), 0, MAX_MAGNITUDE, &gap))
        return false;
    for (size_t i = 0; i < faces->count; i++)
        faces->items[i].widest_gap = gap;
    return (smooth_faces_create(ctx, faces, smooth_faces) || BLAME(node)) &&
           smooth_faces_rough_bounds(ctx, smooth_faces, bounds);
}

// A lone face is no item of a list, so a failure's place must not start with its index.
static bool blame_lone_face(Node node) {
    failure_drop_first_step(node_context(node)->failure);
    return BLAME(node);
}

static bool lone_face_smooths(Node node, Face *face, SmoothFaceList *smooth_faces, Box *bounds) {
    Context *ctx = node_context(node);
    return (smooth_faces_create(ctx, &(FaceList){1, face}, smooth_faces) ||
            blame_lone_face(node)) &&
           smooth_faces_rough_bounds(ctx, smooth_faces, bounds);
}

static bool read_stitch_tolerance(Node body, Box bounds, double *tolerance) {
    *tolerance = DEFAULT_STITCH_TOLERANCE * box_diagonal(bounds);
    return read_between(optional(body, "stitch_tolerance"), 0, MAX_MAGNITUDE, tolerance);
}

static bool read_mesh_options(Node body, Box bounds, MeshOptions *options) {
    Node angle = optional(body, "max_angle_degrees");
    double degrees = 0;
    if (!read_tolerance(optional(body, "tolerance"), bounds, DEFAULT_TOLERANCE,
                        &options->tolerance) ||
        !read_positive(angle, &degrees) || !read_between(angle, 0, 180, &degrees))
        return false;
    options->max_angle = degrees * PI / 180;
    return true;
}

// Each face's vertices follow those of the one before.
static void normalize_uvs(const Face *faces, const Mesh *mesh) {
    for (size_t face = 0, vertex = 0; face < mesh->group_count; face++) {
        MeshGroup group = mesh->groups[face];
        size_t end = face + 1 == mesh->group_count ? mesh->vertex_count : vertex;
        for (size_t i = 0; i < 3 * group.triangle_count; i++)
            end = size_max(end, (size_t)mesh->indices[3 * group.first_triangle + i] + 1);
        Interval u = basis_domain(&faces[face].surface.u), v = basis_domain(&faces[face].surface.v);
        for (Vec2 *uv = &mesh->uvs[vertex]; vertex < end; vertex++, uv++)
            *uv = (Vec2){interval_share(u, uv->x), interval_share(v, uv->y)};
    }
}

static bool reply_with_mesh(Request *request, const Face *faces, Tessellation *result, bool weld) {
    if (request->normalized) normalize_uvs(faces, &result->mesh);
    if (weld && !mesh_weld(request->ctx, &result->mesh)) return false;
    if (request->format != FORMAT_JSON) return export_mesh(request, &result->mesh);
    write_mesh(request->reply, "mesh", &result->mesh);
    write_bound(request->reply, "error_bound", result->error_bound);
    return true;
}

static bool mesh_within_tolerance(Request *request, Node node, Face *face, Tessellation *result) {
    SmoothFaceList smooth_faces;
    Box bounds;
    MeshOptions options = {0};
    if (!lone_face_smooths(node, face, &smooth_faces, &bounds) ||
        !read_mesh_options(request->body, bounds, &options))
        return false;
    double tolerance = options.tolerance;
    options.stitch_tolerance =
        SEAM_SHARE * lesser(tolerance, DEFAULT_TOLERANCE * box_diagonal(bounds));
    options.tolerance -= 8 * options.stitch_tolerance;
    if (!smooth_faces_tessellate(request->ctx, &smooth_faces, &options, result))
        return blame_lone_face(node);
    result->error_bound += lesser(result->max_gap, tolerance - result->error_bound);
    return true;
}

bool handle_surface_tessellate(Request *request) {
    Node body = request->body, node = required(body, "surface"), grid = optional(body, "grid");
    Face face = {0};
    Tessellation result;
    GridSize size = {0};
    bool weld = false;
    if (!read_surface(node, &face.surface) || !check_exclusive(body, "grid tolerance") ||
        !check_exclusive(body, "grid max_angle_degrees") ||
        !read_bool(optional(body, "weld"), &weld))
        return false;
    bool meshed = is_given(grid) ? read_grid_size(grid, 2, &size) &&
                                       surface_grid_mesh(request->ctx, &face.surface, size, &result)
                                 : mesh_within_tolerance(request, node, &face, &result);
    return meshed && reply_with_mesh(request, &face, &result, weld);
}

bool handle_trims_tessellate(Request *request) {
    Node body = request->body, node = required(body, "faces");
    FaceList faces;
    SmoothFaceList smooth_faces;
    Box bounds;
    MeshOptions options = {0};
    Tessellation result;
    bool weld = false;
    if (!read_smooths(body, &faces, &smooth_faces, &bounds) ||
        !read_mesh_options(body, bounds, &options) ||
        !read_stitch_tolerance(body, bounds, &options.stitch_tolerance) ||
        !read_bool(optional(body, "weld"), &weld))
        return false;
    if (!smooth_faces_tessellate(request->ctx, &smooth_faces, &options, &result))
        return BLAME(node);
    if (!reply_with_mesh(request, faces.items, &result, weld)) return false;
    if (request->format != FORMAT_JSON) return true;

    OpenEdges open;
    if (!mesh_open_edges(request->ctx, &result.mesh, &open)) return false;
    write_bound(request->reply, "max_gap", result.max_gap);
    write_size(request->reply, "open_edges", open.count);
    write_bool(request->reply, "watertight", open.count == 0 && result.mesh.triangle_count > 0);
    return true;
}

bool handle_trims_measure(Request *request) {
    Node node = required(request->body, "faces");
    Context *ctx = request->ctx;
    FaceList faces;
    SmoothFaceList smooth_faces;
    Box bounds;
    FaceMeasures measures;
    double stitch_tolerance = 0;
    bool closed = false;
    if (!read_smooths(request->body, &faces, &smooth_faces, &bounds) ||
        !read_stitch_tolerance(request->body, bounds, &stitch_tolerance))
        return false;
    if (!smooth_faces_are_closed(ctx, &smooth_faces, stitch_tolerance, &closed) ||
        !(closed ? smooth_faces_measure : smooth_faces_measure_areas)(ctx, &smooth_faces,
                                                                      &measures) ||
        !smooth_faces_bounds(ctx, &smooth_faces, &bounds))
        return BLAME(node);

    write_number(request->reply, "area", measures.area);
    write_numbers(request->reply, "areas", measures.areas, smooth_faces.face_count);
    write_box(request->reply, "bounds", bounds, 3);
    write_number(request->reply, "volume", closed ? measures.volume : (double)NAN);
    if (closed && measures.volume != 0) {
        write_point(request->reply, "centroid", measures.centroid, 3);
        write_rows(request->reply, "inertia", (Table){measures.inertia, 3, sizeof(Vec3), 3});
    } else {
        write_null(request->reply, "centroid");
        write_null(request->reply, "inertia");
    }
    return true;
}

static bool write_sewn_faces(Request *request, const Brep *brep) {
    Writer *reply = request->reply;
    begin_list(reply, "faces");
    for (const BrepFace *face = brep->faces.items; face < brep->faces.items + brep->faces.count;
         face++) {
        SCRATCH(scratch, request->ctx);
        Face trimmed;
        if (!context_poll(request->ctx) || !brep_trimmed_face(&scratch, brep, face, &trimmed))
            return false;
        begin_object(reply, NULL);
        write_face_fields(reply, &trimmed);
        write_size(reply, "source", face->smooth->source);
        end_container(reply);
    }
    end_container(reply);
    write_bool(reply, "closed", brep_is_closed(brep));
    return true;
}

bool handle_trims_convert(Request *request) {
    Node node = required(request->body, "faces");
    FaceList faces;
    SmoothFaceList smooth_faces;
    Box bounds;
    SewOptions options = {0};
    Brep brep;
    if (!read_smooths(request->body, &faces, &smooth_faces, &bounds) ||
        !read_stitch_tolerance(request->body, bounds, &options.stitch_tolerance) ||
        !read_tolerance(optional(request->body, "tolerance"), bounds, EXACT_TOLERANCE,
                        &options.tolerance) ||
        !check_step_options(request))
        return false;
    if (request->format == FORMAT_STEP)
        return export_step(request, &(StepExport){node, smooth_faces, options, 0, INFINITY});
    return (brep_sew(request->ctx, &smooth_faces, &options, &brep) || BLAME(node)) &&
           write_sewn_faces(request, &brep);
}

bool handle_trims_classify(Request *request) {
    Node body = request->body, node = required(body, "face");
    Face face;
    SmoothFace smooth;
    Box bounds;
    Vec2Array uvs = {0};
    double tolerance = 0;
    if (!read_face(node, &(EdgeNames){0}, &face) ||
        !(smooth_face_of_face(request->ctx, &face, &smooth) || BLAME(node)) ||
        !smooth_faces_rough_bounds(
            request->ctx, &(SmoothFaceList){smooth.region.count > 0, &smooth, 1}, &bounds) ||
        !read_uvs(required(body, "uv"), &face.surface, request->normalized, &uvs) ||
        !read_tolerance(optional(body, "tolerance"), bounds, BOUNDARY_TOLERANCE, &tolerance))
        return false;
    Side *sides = NEW(request->ctx, Side, uvs.count);
    if (!sides || !face_classify(request->ctx, &smooth, &uvs, tolerance, sides)) return false;
    write_sides(request->reply, "classes", sides, uvs.count);
    return true;
}
