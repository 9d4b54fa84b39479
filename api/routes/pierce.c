// /v1/surfaces/pierce: where a curve meets a surface.
#include "geometry/surface/intersect/pierce.h"
#include "api/read/curve.h"
#include "api/read/surface.h"
#include "api/routes/handlers.h"
#include "geometry/surface/bounds.h"

// With its parameters as the request addresses them.
static SurfaceHit address_piercing(const Request *request, const Surface *surface,
                                   const Curve *curve, SurfaceHit at) {
    Vec2 uv = surface_outer_uv(surface, at.uv);
    at.t = domain_outer(request_domain(request, curve_domain(curve)), at.t);
    at.uv.x = domain_outer(request_domain(request, basis_domain(&surface->u)), uv.x);
    at.uv.y = domain_outer(request_domain(request, basis_domain(&surface->v)), uv.y);
    return at;
}

static bool write_piercings(const Request *request, const Surface *surface, const Curve *curve,
                            const SurfaceHits *found) {
    Writer *reply = request->reply;
    begin_list(reply, "intersections");
    for (size_t i = 0; i < found->points.count && context_poll(request->ctx); i++) {
        SurfaceHit at = address_piercing(request, surface, curve, found->points.items[i]);
        begin_object(reply, NULL);
        write_number(reply, "t", at.t);
        write_point(reply, "uv", vec3_from_xy(at.uv), 2);
        write_point(reply, "point", at.point, 3);
        end_container(reply);
    }
    end_container(reply);

    begin_list(reply, "overlaps");
    for (size_t i = 0; i < found->overlaps.count && context_poll(request->ctx); i++) {
        const SurfaceHit *ends = found->overlaps.items[i].ends;
        SurfaceHit from = address_piercing(request, surface, curve, ends[0]);
        SurfaceHit to = address_piercing(request, surface, curve, ends[1]);
        begin_object(reply, NULL);
        write_numbers(reply, "t", (double[]){from.t, to.t}, 2);
        write_uvs(reply, "uv", (Vec2[]){from.uv, to.uv}, 2);
        end_container(reply);
    }
    end_container(reply);
    return context_ok(request->ctx);
}

bool handle_surface_pierce(Request *request) {
    Context *ctx = request->ctx;
    Node field = optional(request->body, "tolerance");
    Surface surface;
    Curve curve;
    Box bounds[2] = {box_empty(), box_empty()};
    double tolerance = 0;
    SurfaceHits found;
    return read_surface(required(request->body, "surface"), &surface) &&
           read_curve(required(request->body, "curve"), &curve) &&
           (is_given(field) ||
            (surface_bounds(ctx, &surface, &bounds[0]) && curve_bounds(ctx, &curve, &bounds[1]))) &&
           read_tolerance(field, box_union(bounds[0], bounds[1]), BOUNDARY_TOLERANCE, &tolerance) &&
           surface_pierce(ctx, &surface, &curve, tolerance, &found) &&
           write_piercings(request, &surface, &curve, &found);
}
