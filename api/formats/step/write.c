// The topology of ISO 10303-42, 5.4, in the product structure of AP214. Records come before those
// that refer to them. A seam is an edge that its face uses twice, and a pole has a vertex but no
// edge.
#include "api/formats/step/write.h"

#include "api/formats/step/write_geometry.h"
#include "geometry/base/buckets.h"

#define INCH 25.4

typedef struct StepWriter {
    Context *scratch;
    Records records;
    const StepProduct *product;
    uint32_t *vertices, *edges; // their records, or 0 until they have one
} StepWriter;

static uint32_t vertex_record(StepWriter *writer, uint32_t vertex) {
    Records *records = &writer->records;
    if (!writer->vertices[vertex])
        writer->vertices[vertex] =
            record(records, "VERTEX_POINT('',%r)",
                   record_point(records, writer->product->brep->vertices.items[vertex]));
    return writer->vertices[vertex];
}

static uint32_t edge_record(StepWriter *writer, uint32_t index) {
    if (writer->edges[index]) return writer->edges[index];
    const BrepEdge *edge = &writer->product->brep->edges[index];
    uint32_t start = vertex_record(writer, edge->ends[0]),
             end = vertex_record(writer, edge->ends[1]);
    uint32_t curve = record_curve(&writer->records, &edge->shape);
    return writer->edges[index] =
               record(&writer->records, "EDGE_CURVE('',%r,%r,%r,.T.)", start, end, curve);
}

// A bound runs with its face on the left, seen from the side that the face is written to face.
static bool add_bound(StepWriter *writer, const BrepLoop *loop, bool reversed, IndexArray *bounds) {
    Records *records = &writer->records;
    IndexArray uses = {0};
    for (size_t i = 0; i < loop->count; i++) {
        const Coedge *coedge = &loop->coedges[reversed ? loop->count - 1 - i : i];
        if (writer->product->brep->edges[coedge->edge].is_point) continue;
        uint32_t use =
            record(records, "ORIENTED_EDGE('',*,*,%r,%b)", edge_record(writer, coedge->edge),
                   coedge_is_forward(coedge) != reversed);
        if (!context_poll(writer->scratch) || !ARRAY_PUSH(writer->scratch, &uses, use))
            return false;
    }
    if (uses.count == 0) return true;
    uint32_t bound = record(records, "FACE_%sBOUND('',%r,.T.)", bounds->count ? "" : "OUTER_",
                            record(records, "EDGE_LOOP('',%R)", &uses));
    return ARRAY_PUSH(writer->scratch, bounds, bound);
}

// A face that was sewn to a point is left out.
static bool add_face(StepWriter *writer, const BrepFace *face, bool reversed, IndexArray *faces) {
    IndexArray bounds = {0};
    for (size_t i = 0; i < face->loops.count; i++)
        if (!add_bound(writer, &face->loops.items[i], reversed, &bounds)) return false;
    if (bounds.count == 0) return true;
    bool has_same_normal = true;
    uint32_t surface = record_surface(&writer->records, face->smooth, &has_same_normal);
    uint32_t number = record(&writer->records, "ADVANCED_FACE('',%R,%r,%b)", &bounds, surface,
                             has_same_normal != reversed);
    return ARRAY_PUSH(writer->scratch, faces, number);
}

// A void is written as the body that would fill it, and then used the other way round.
static bool add_shell(StepWriter *writer, const BrepShell *shell, IndexArray *shells) {
    Records *records = &writer->records;
    bool is_void = shell->container != NO_INDEX;
    IndexArray faces = {0};
    for (size_t i = 0; i < shell->faces.count; i++) {
        const BrepFace *face = &writer->product->brep->faces.items[shell->faces.items[i]];
        if (!add_face(writer, face, face->reversed != is_void, &faces)) return false;
    }
    if (faces.count == 0) return true;
    uint32_t number =
        record(records, "%s_SHELL('',%R)", shell->is_closed ? "CLOSED" : "OPEN", &faces);
    if (is_void) number = record(records, "ORIENTED_CLOSED_SHELL('',*,%r,.F.)", number);
    return ARRAY_PUSH(writer->scratch, shells, number);
}

static bool add_solid(StepWriter *writer, size_t shell, Buckets voids, IndexArray *solids) {
    const BrepShell *shells = writer->product->brep->shells.items;
    IndexArray outer = {0}, inner = {0};
    if (!add_shell(writer, &shells[shell], &outer)) return false;
    if (outer.count == 0) return true;
    for (size_t i = 0; i < bucket_size(voids, shell); i++)
        if (!add_shell(writer, &shells[bucket_items(voids, shell)[i]], &inner)) return false;
    uint32_t number = record(
        &writer->records, inner.count ? "BREP_WITH_VOIDS(%q,%r,%R)" : "MANIFOLD_SOLID_BREP(%q,%r)",
        writer->product->name, *outer.items, &inner);
    return ARRAY_PUSH(writer->scratch, solids, number);
}

static bool add_shells(StepWriter *writer, IndexArray *solids, IndexArray *open_shells) {
    const Brep *brep = writer->product->brep;
    uint32_t *containers = NEW(writer->scratch, uint32_t, brep->shells.count);
    Buckets voids;
    for (size_t i = 0; containers && i < brep->shells.count; i++)
        containers[i] = brep->shells.items[i].container;
    if (!containers || !buckets_create(writer->scratch, containers, brep->shells.count,
                                       brep->shells.count, &voids))
        return false;
    for (size_t i = 0; i < brep->shells.count; i++) {
        const BrepShell *shell = &brep->shells.items[i];
        if (shell->container == NO_INDEX &&
            !(shell->is_closed ? add_solid(writer, i, voids, solids)
                               : add_shell(writer, shell, open_shells)))
            return false;
    }
    return true;
}

static uint32_t length_unit_record(Records *records, double unit) {
    const char *prefix = unit == 10 ? ".CENTI." : unit == 1000 ? "$" : ".MILLI.";
    uint32_t metric = record(records, "(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT(%s,.METRE.))", prefix);
    if (unit == 1 || unit == 10 || unit == 1000) return metric;
    uint32_t measure =
        record(records, "LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(%f),%r)", unit, metric);
    return record(records, "(CONVERSION_BASED_UNIT(%q,%r)LENGTH_UNIT()NAMED_UNIT(%r))",
                  unit == INCH ? "INCH" : "FOOT", measure,
                  record(records, "DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)"));
}

static uint32_t context_record(Records *records, const StepProduct *product) {
    uint32_t length = length_unit_record(records, product->unit);
    uint32_t angle = record(records, "(NAMED_UNIT(*)PLANE_ANGLE_UNIT()SI_UNIT($,.RADIAN.))");
    uint32_t solid_angle =
        record(records, "(NAMED_UNIT(*)SI_UNIT($,.STERADIAN.)SOLID_ANGLE_UNIT())");
    uint32_t uncertainty =
        record(records,
               "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE(%f),%r,'distance_accuracy_value','')",
               product->uncertainty, length);
    return record(records,
                  "(GEOMETRIC_REPRESENTATION_CONTEXT(3)GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((%r))\n"
                  "GLOBAL_UNIT_ASSIGNED_CONTEXT((%r,%r,%r))REPRESENTATION_CONTEXT('','3D'))",
                  uncertainty, length, angle, solid_angle);
}

static uint32_t product_shape_record(Records *records, const char *name) {
    uint32_t application = record(
        records, "APPLICATION_CONTEXT('core data for automotive mechanical design processes')");
    record(records,
           "APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,%r)",
           application);
    uint32_t product = record(records, "PRODUCT(%q,%q,'',(%r))", name, name,
                              record(records, "PRODUCT_CONTEXT('',%r,'mechanical')", application));
    record(records, "PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(%r))", product);
    uint32_t formation = record(records, "PRODUCT_DEFINITION_FORMATION('','',%r)", product);
    uint32_t stage =
        record(records, "PRODUCT_DEFINITION_CONTEXT('part definition',%r,'design')", application);
    return record(records, "PRODUCT_DEFINITION_SHAPE('','',%r)",
                  record(records, "PRODUCT_DEFINITION('design','',%r,%r)", formation, stage));
}

// Solids and open shells cannot share a representation, so a product with both has two.
static bool write_data(StepWriter *writer) {
    Records *records = &writer->records;
    const char *name = writer->product->name;
    uint32_t shape = product_shape_record(records, name),
             context = context_record(records, writer->product), surfaces = 0;
    uint32_t origin = record_placement(records, (Vec3){0}, vec3_axis(2), vec3_axis(0));
    IndexArray items = {0}, open_shells = {0};
    if (!ARRAY_PUSH(writer->scratch, &items, origin) || !add_shells(writer, &items, &open_shells))
        return false;
    if (open_shells.count > 0)
        surfaces = record(
            records, "MANIFOLD_SURFACE_SHAPE_REPRESENTATION(%q,(%r,%r),%r)", name, origin,
            record(records, "SHELL_BASED_SURFACE_MODEL(%q,%R)", name, &open_shells), context);
    uint32_t whole = surfaces;
    if (items.count > 1 || !surfaces)
        whole = record(records, "%sSHAPE_REPRESENTATION(%q,%R,%r)",
                       items.count > 1 ? "ADVANCED_BREP_" : "", name, &items, context);
    if (surfaces && surfaces != whole)
        record(records, "SHAPE_REPRESENTATION_RELATIONSHIP('','',%r,%r)", whole, surfaces);
    record(records, "SHAPE_DEFINITION_REPRESENTATION(%r,%r)", shape, whole);
    return true;
}

void write_step(Output *output, const StepProduct *product) {
    SCRATCH(scratch, output->ctx);
    StepWriter writer = {&scratch,
                         {output},
                         product,
                         NEW_ZEROED(&scratch, uint32_t, product->brep->vertices.count),
                         NEW_ZEROED(&scratch, uint32_t, product->brep->stitching.edge_count)};
    // The time stamp is left empty, so that the same request gives the same bytes.
    record_add(&writer.records,
               "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION((''),'2;1');\n"
               "FILE_NAME(%q,'',(''),(''),'splined','splined','');\n"
               "FILE_SCHEMA(('AUTOMOTIVE_DESIGN { 1 0 10303 214 1 1 1 1 }'));\nENDSEC;\nDATA;\n",
               product->name);
    if (writer.vertices && writer.edges && write_data(&writer))
        output_text(output, "ENDSEC;\nEND-ISO-10303-21;\n");
}
