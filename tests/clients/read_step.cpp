// Reads STEP files with Open CASCADE, and prints one line of JSON about each.
#include <BRepAdaptor_Curve.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <Message.hxx>
#include <Message_PrinterOStream.hxx>
#include <STEPControl_Reader.hxx>
#include <TopExp.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <cstdio>
#include <map>
#include <string>

namespace {

using Counts = std::map<std::string, int>;

// In the order of GeomAbs_SurfaceType and GeomAbs_CurveType.
const char *const SURFACES[] = {"plane", "cylinder", "cone", "sphere", "torus"};
const char *const CURVES[] = {"line", "circle", "ellipse"};

TopTools_IndexedMapOfShape parts_of(const TopoDS_Shape &shape, TopAbs_ShapeEnum kind) {
    TopTools_IndexedMapOfShape parts;
    TopExp::MapShapes(shape, kind, parts);
    return parts;
}

void print_counts(const char *key, const Counts &counts) {
    std::printf(R"(, "%s": {)", key);
    for (auto at = counts.begin(); at != counts.end(); ++at)
        std::printf(R"(%s"%s": %d)", at == counts.begin() ? "" : ", ", at->first.c_str(),
                    at->second);
    std::printf("}");
}

void describe(const TopoDS_Shape &shape) {
    Counts surfaces, curves;
    auto faces = parts_of(shape, TopAbs_FACE), edges = parts_of(shape, TopAbs_EDGE);
    for (int i = 1; i <= faces.Extent(); i++) {
        auto type = BRepAdaptor_Surface(TopoDS::Face(faces(i))).GetType();
        surfaces[type <= GeomAbs_Torus ? SURFACES[type] : "spline"]++;
    }
    for (int i = 1; i <= edges.Extent(); i++) {
        if (BRep_Tool::Degenerated(TopoDS::Edge(edges(i)))) continue;
        auto type = BRepAdaptor_Curve(TopoDS::Edge(edges(i))).GetType();
        curves[type <= GeomAbs_Ellipse ? CURVES[type] : "spline"]++;
    }
    GProp_GProps mass;
    BRepGProp::VolumeProperties(shape, mass, 1e-9);
    std::printf(R"({"valid": %s, "volume": %.15g, "tolerance": %g, "solids": %d, "shells": %d)",
                BRepCheck_Analyzer(shape).IsValid() ? "true" : "false", mass.Mass(),
                BRep_Tool::MaxTolerance(shape, TopAbs_VERTEX),
                parts_of(shape, TopAbs_SOLID).Extent(), parts_of(shape, TopAbs_SHELL).Extent());
    print_counts("surfaces", surfaces);
    print_counts("curves", curves);
    std::printf("}\n");
}

} // namespace

int main(int count, char **paths) {
    // The reader would report its progress on standard output.
    Message::DefaultMessenger()->RemovePrinters(STANDARD_TYPE(Message_PrinterOStream));
    for (int i = 1; i < count; i++) {
        STEPControl_Reader reader;
        if (reader.ReadFile(paths[i]) != IFSelect_RetDone || reader.TransferRoots() == 0) {
            std::fprintf(stderr, "cannot read %s\n", paths[i]);
            return 1;
        }
        describe(reader.OneShape());
    }
    return 0;
}
