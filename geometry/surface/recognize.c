// A surface of revolution has a net whose rings are all copies of one circle's controls, moved
// along its axis and scaled: Piegl and Tiller, "The NURBS Book", section 8.5. This looks for that
// pattern, and then at the meridian that it leaves.
#include "geometry/surface/recognize.h"

#include "geometry/curve/conic.h"

// The net as rings that run in one direction.
typedef struct Net {
    const Surface *surface;
    Direction around;
    double precision;
} Net;

static Control net_control(const Net *net, size_t ring, size_t step) {
    size_t columns = net->surface->v.count;
    return net->surface
        ->controls[net->around == DIRECTION_U ? step * columns + ring : ring * columns + step];
}

static bool find_plane(const Net *net, AnalyticSurface *analytic) {
    Plane plane;
    if (!controls_plane(net->surface->controls, surface_control_count(net->surface), net->precision,
                        &plane))
        return false;
    *analytic = analytic_plane(plane);
    return vec3_magnitude(plane.normal) > 0;
}

// A ring at a pole has no size, so the one with the longest first leg stands for them all.
static size_t widest_ring(const Net *net, size_t count) {
    size_t widest = 0;
    double longest = 0;
    for (size_t ring = 0; ring < count; ring++) {
        double leg =
            vec3_distance(net_control(net, ring, 0).point, net_control(net, ring, 1).point);
        if (leg > longest) widest = ring;
        longest = greater(longest, leg);
    }
    return widest;
}

// Whether a ring's controls are the circle's, scaled across the axis by some `*scale`.
static bool copies_circle(const Net *net, size_t ring, const Curve *circle, const LocalFrame *frame,
                          double *scale) {
    Control first = net_control(net, ring, 0);
    Vec3 local = frame_local(frame, first.point);
    double weight = first.weight / circle->controls->weight;
    *scale = local.x / frame_local(frame, circle->controls->point).x;
    for (size_t step = 0; step < circle->basis.count; step++) {
        Control control = net_control(net, ring, step), model = circle->controls[step];
        Vec3 wanted = vec3_scale(frame_local(frame, model.point), *scale);
        wanted.z = local.z;
        if (vec3_distance(frame_local(frame, control.point), wanted) > net->precision ||
            fabs(control.weight - weight * model.weight) > precision_at(control.weight))
            return false;
    }
    return true;
}

// `circle` and `meridian` come with their bases, and with room for their controls.
static bool find_meridian(const Net *net, Curve *circle, Curve *meridian, LocalFrame *frame) {
    size_t widest = widest_ring(net, meridian->basis.count);
    for (size_t step = 0; step < circle->basis.count; step++)
        circle->controls[step] = net_control(net, widest, step);
    Circle found;
    if (!curve_as_circle(circle, net->precision, &found)) return false;
    Vec3 x = vec3_unit(vec3_sub(circle->controls->point, found.center));
    *frame = frame_of((Affine){x, vec3_cross(found.axis, x), found.axis, found.center});
    for (size_t ring = 0; ring < meridian->basis.count; ring++) {
        Control first = net_control(net, ring, 0);
        double scale = 0;
        if (!copies_circle(net, ring, circle, frame, &scale)) return false;
        meridian->controls[ring] =
            (Control){{scale * found.radius, frame_local(frame, first.point).z, 0}, first.weight};
    }
    return true;
}

// A meridian that crosses the axis makes two surfaces, unless they are one sphere.
static bool describe_meridian(const Curve *meridian, double precision, const LocalFrame *frame,
                              AnalyticSurface *analytic) {
    bool is_one_sided = curve_control_box(meridian).min.x >= -precision;
    size_t count = meridian->basis.count;
    Circle circle;
    if (controls_are_straight(meridian->controls, count, precision)) {
        Vec2 start = vec3_xy(meridian->controls->point),
             along = vec2_sub(vec3_xy(meridian->controls[count - 1].point), start);
        Vec2 normal = vec2_direction(
            (Vec2){fabs(along.y), fabs(along.x) > precision ? -along.x * copysign(1, along.y) : 0});
        *analytic = analytic_turned_line(frame, normal, vec2_dot(normal, start));
        return is_one_sided && normal.x > 0;
    }
    if (!curve_as_circle(meridian, precision, &circle)) return false;
    if (fabs(circle.center.x) <= precision) circle.center.x = 0;
    *analytic = analytic_turned_circle(frame, vec3_xy(circle.center), circle.radius);
    return is_one_sided || circle.center.x == 0;
}

static bool find_revolution(Context *scratch, const Net *net, LocalFrame *frame,
                            AnalyticSurface *analytic) {
    Curve circle = {3, *surface_basis(net->surface, net->around)},
          meridian = {2, *surface_basis(net->surface, direction_other(net->around))};
    if (circle.basis.degree < 2) return false;
    circle.controls = NEW(scratch, Control, circle.basis.count);
    meridian.controls = NEW(scratch, Control, meridian.basis.count);
    return circle.controls && meridian.controls && find_meridian(net, &circle, &meridian, frame) &&
           describe_meridian(&meridian, net->precision, frame, analytic);
}

bool surface_recognize(Context *ctx, Surface *surface) {
    SCRATCH(scratch, ctx);
    Net net = {surface, .precision = precision_at(box_magnitude(surface_control_box(surface))) /
                                     RECOGNITION_MARGIN};
    AnalyticSurface analytic = {0};
    LocalFrame frame;
    bool is_found = find_plane(&net, &analytic);
    for (; !is_found && net.around <= DIRECTION_V; net.around++)
        is_found = find_revolution(&scratch, &net, &frame, &analytic);
    if (is_found && analytic.frame) analytic.frame = NEW_COPY(ctx, LocalFrame, &frame, 1);
    surface->analytic = is_found ? NEW_COPY(ctx, AnalyticSurface, &analytic, 1) : NULL;
    return context_ok(ctx);
}
