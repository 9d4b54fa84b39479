#include "tests/support/step.h"

#include <stdio.h>
#include <stdlib.h>

static void append_list(StepText *step, const char *format, va_list arguments) PRINTF_LIKE(2, 0);
static void append_list(StepText *step, const char *format, va_list arguments) {
    step->size += (size_t)vsnprintf(step->bytes + step->size, sizeof step->bytes - step->size,
                                    format, arguments);
    if (step->size >= sizeof step->bytes) abort();
}

static void append(StepText *step, const char *format, ...) PRINTF_LIKE(2, 3);
static void append(StepText *step, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    append_list(step, format, arguments);
    va_end(arguments);
}

int entity(StepText *step, const char *format, ...) {
    if (step->count == 0)
        append(step, "ISO-10303-21;\nHEADER; /* it's; a comment */\nENDSEC;\nDATA;\n");
    append(step, "#%d = ", ++step->count);
    va_list arguments;
    va_start(arguments, format);
    append_list(step, format, arguments);
    va_end(arguments);
    append(step, ";\n");
    return step->count;
}

typedef struct References {
    char text[512];
} References;

static References references(const int *numbers) {
    References list = {""};
    for (int size = 0; *numbers; numbers++)
        size += snprintf(list.text + size, sizeof list.text - (size_t)size, "%s#%d",
                         size ? "," : "", *numbers);
    return list;
}

int point(StepText *step, Vec3 at) {
    return entity(step, "CARTESIAN_POINT('',(%.17G,%.17G,%.17G))", at.x, at.y, at.z);
}

int vertex(StepText *step, Vec3 at) {
    return entity(step, "VERTEX_POINT('',#%d)", point(step, at));
}

int direction(StepText *step, Vec3 along) {
    return entity(step, "DIRECTION('',(%.17G,%.17G,%.17G))", along.x, along.y, along.z);
}

int placement(StepText *step, Vec3 origin, Vec3 axis) {
    int location = point(step, origin);
    return entity(step, "AXIS2_PLACEMENT_3D('',#%d,#%d,$)", location, direction(step, axis));
}

int edge(StepText *step, int from, int to, int curve) {
    return entity(step, "EDGE_CURVE('',#%d,#%d,#%d,.T.)", from, to, curve);
}

int straight_edge(StepText *step, int from, int to) {
    return edge(step, from, to, entity(step, "LINE('',$,$)"));
}

int ring(StepText *step, double radius, double z, double angle) {
    int start = vertex(step, (Vec3){radius * cos(angle), radius * sin(angle), z});
    return edge(step, start, start,
                entity(step, "CIRCLE('',#%d,%.17G)", placement(step, (Vec3){0, 0, z}, vec3_axis(2)),
                       radius));
}

int bound(StepText *step, const int *edges) {
    int uses[16] = {0};
    for (size_t i = 0; edges[i]; i++)
        uses[i] =
            entity(step, "ORIENTED_EDGE('',*,*,#%d,.%c.)", abs(edges[i]), edges[i] > 0 ? 'T' : 'F');
    return entity(step, "FACE_BOUND('',#%d,.T.)",
                  entity(step, "EDGE_LOOP('',(%s))", references(uses).text));
}

int face(StepText *step, int surface, bool same_sense, const int *bounds) {
    return entity(step, "ADVANCED_FACE('',(%s),#%d,.%c.)", references(bounds).text, surface,
                  same_sense ? 'T' : 'F');
}

int flat_face(StepText *step, Vec3 origin, Vec3 normal, const int *edges) {
    int plane = entity(step, "PLANE('',#%d)", placement(step, origin, normal));
    return face(step, plane, true, NUMBERS(bound(step, edges)));
}

int shell(StepText *step, const int *faces) {
    return entity(step, "CLOSED_SHELL('',(%s))", references(faces).text);
}

int solid(StepText *step, const int *faces) {
    return entity(step, "MANIFOLD_SOLID_BREP('',#%d)", shell(step, faces));
}

int block(StepText *step, Vec3 corner) {
    static const int SIDES[6][4] = {{0, 2, 3, 1}, {4, 5, 7, 6}, {0, 1, 5, 4},
                                    {2, 6, 7, 3}, {0, 4, 6, 2}, {1, 3, 7, 5}};
    int first = step->count + 1, faces[7] = {0};
    for (int i = 0; i < 8; i++)
        point(step, (Vec3){i & 1 ? corner.x : 0, i & 2 ? corner.y : 0, i & 4 ? corner.z : 0});
    for (size_t i = 0; i < 6; i++) {
        const int *side = SIDES[i];
        int loop = entity(step, "POLY_LOOP('',(#%d,#%d,#%d,#%d))", first + side[0], first + side[1],
                          first + side[2], first + side[3]);
        faces[i] =
            entity(step, "FACE('',(#%d))", entity(step, "FACE_OUTER_BOUND('',#%d,.T.)", loop));
    }
    return entity(step, "FACETED_BREP('',#%d)", shell(step, faces));
}

int representation(StepText *step, int unit, const int *items) {
    if (!unit) unit = entity(step, MILLIMETRE);
    int radian = entity(step, "(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))");
    int size =
        entity(step, "PLANE_ANGLE_MEASURE_WITH_UNIT(PLANE_ANGLE_MEASURE(0.0174533),#%d)", radian);
    int degree =
        entity(step, "(CONVERSION_BASED_UNIT('DEGREE',#%d)NAMED_UNIT(*)PLANE_ANGLE_UNIT())", size);
    int context = entity(step,
                         "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNIT_ASSIGNED_CONTEXT((#%d,#%"
                         "d))REPRESENTATION_CONTEXT('',''))",
                         unit, degree);
    return entity(step, "SHAPE_REPRESENTATION('',(%s),#%d)", references(items).text, context);
}

int product(StepText *step, const char *name, int shape) {
    int formation = entity(step, "PRODUCT_DEFINITION_FORMATION('','',#%d)",
                           entity(step, "PRODUCT('','%s','',())", name));
    int definition = entity(step, "PRODUCT_DEFINITION('','',#%d,$)", formation);
    entity(step, "SHAPE_DEFINITION_REPRESENTATION(#%d,#%d)",
           entity(step, "PRODUCT_DEFINITION_SHAPE('','',#%d)", definition), shape);
    return definition;
}

const char *step_file(StepText *step) {
    size_t size = step->size;
    append(step, "ENDSEC;\nEND-ISO-10303-21;\n");
    step->size = size;
    return step->bytes;
}

static void paint_orange(StepText *step, int item) {
    int style =
        entity(step, "FILL_AREA_STYLE_COLOUR('',#%d)", entity(step, "COLOUR_RGB('',1.,0.5,0.)"));
    style = entity(step, "SURFACE_STYLE_FILL_AREA(#%d)",
                   entity(step, "FILL_AREA_STYLE('',(#%d))", style));
    style = entity(step, "SURFACE_STYLE_USAGE(.BOTH.,#%d)",
                   entity(step, "SURFACE_SIDE_STYLE('',(#%d))", style));
    entity(step, "STYLED_ITEM('',(#%d),#%d)",
           entity(step, "PRESENTATION_STYLE_ASSIGNMENT((#%d))", style), item);
}

// The cone has radius 3 and height 3, in millimetres, and only its side is painted. Its second use
// lies along x, and is written with parent and child swapped.
const char *cone_assembly(StepText *step) {
    int rim = ring(step, 3, 0, 1), own = placement(step, (Vec3){0}, vec3_axis(2));
    int cone = entity(step, "CONICAL_SURFACE('',#%d,3.,45.)",
                      placement(step, (Vec3){0}, (Vec3){0, 0, -1}));
    int side = face(step, cone, true, NUMBERS(bound(step, NUMBERS(rim))));
    int body =
        solid(step, NUMBERS(side, flat_face(step, (Vec3){0}, (Vec3){0, 0, -1}, NUMBERS(-rim))));
    paint_orange(step, side);
    int child = representation(step, 0, NUMBERS(body, own)),
        part = product(step, "K\\X\\F6gel \\X2\\03A9\\X0\\", child);
    int inch = entity(step, "LENGTH_MEASURE_WITH_UNIT(25.4,#%d)", entity(step, MILLIMETRE));
    inch = entity(step, "(CONVERSION_BASED_UNIT('INCH',#%d)LENGTH_UNIT()NAMED_UNIT(*))", inch);
    int upright = placement(step, (Vec3){0, 0, 1}, vec3_axis(2)),
        lying = placement(step, (Vec3){1, 0, 0}, vec3_axis(0));
    int parent = representation(step, inch, NUMBERS(upright, lying)),
        whole = product(step, "it''s\nall", parent);
    for (int i = 0; i < 2; i++) {
        int use = entity(step, "NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#%d,#%d,$)", whole, part);
        int map = entity(step, "ITEM_DEFINED_TRANSFORMATION('','',#%d,#%d)", i ? lying : own,
                         i ? own : upright);
        int relationship =
            entity(step,
                   "(REPRESENTATION_RELATIONSHIP('','',#%d,#%d)REPRESENTATION_RELATIONSHIP_WITH_"
                   "TRANSFORMATION(#%d)SHAPE_REPRESENTATION_RELATIONSHIP())",
                   i ? parent : child, i ? child : parent, map);
        entity(step, "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#%d,#%d)", relationship,
               entity(step, "PRODUCT_DEFINITION_SHAPE('','',#%d)", use));
    }
    return step_file(step);
}
