#include "tests/bench/peers/cad_model.hpp"

#include <BRepBndLib.hxx>
#include <BRepTools.hxx>
#include <BRepTools_WireExplorer.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Bnd_Box.hxx>
#include <Geom2dConvert.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_TrimmedCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <IGESControl_Reader.hxx>
#include <STEPControl_Reader.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <algorithm>
#include <filesystem>
#include <stdexcept>

namespace {

struct Edges {
    bool named;
    TopTools_IndexedMapOfShape numbers;
};

std::string ending(const std::string &path) {
    return std::filesystem::path(path).extension();
}

TopoDS_Shape translate(XSControl_Reader &&reader, const std::string &path) {
    if (reader.ReadFile(path.c_str()) != IFSelect_RetDone) return {};
    reader.TransferRoots();
    return reader.OneShape();
}

template <typename Item> json_t *list_of(int count, Item item) {
    json_t *list = json_array();
    for (int i = 1; i <= count; i++)
        json_array_append_new(list, item(i));
    return list;
}

json_t *describe_numbers(const TColStd_Array1OfReal &numbers) {
    return list_of(numbers.Size(), [&](int i) { return json_real(numbers(i)); });
}

json_t *describe_point(const gp_Pnt &point) {
    return json_pack("[fff]", point.X(), point.Y(), point.Z());
}

json_t *describe_point(const gp_Pnt2d &point) {
    return json_pack("[ff]", point.X(), point.Y());
}

// A face may straddle the seam of a periodic surface, which is therefore cut open beside the face.
Handle(Geom_BSplineSurface) open_surface(const TopoDS_Face &face) {
    auto surface = Handle(Geom_BSplineSurface)::DownCast(BRep_Tool::Surface(face)->Copy());
    if (!surface) throw std::runtime_error("a surface has no NURBS form");
    if (!surface->IsUPeriodic() && !surface->IsVPeriodic()) return surface;

    double u[2], v[2], face_u[2], face_v[2];
    surface->Bounds(u[0], u[1], v[0], v[1]);
    BRepTools::UVBounds(face, face_u[0], face_u[1], face_v[0], face_v[1]);
    auto follow_face = [](double *range, const double *wanted) {
        double period = range[1] - range[0], slack = period / 100;
        if (wanted[0] > range[0] - slack && wanted[1] < range[1] + slack) return;
        range[0] = wanted[0];
        range[1] = std::min(wanted[1], wanted[0] + period);
    };
    if (surface->IsUPeriodic()) follow_face(u, face_u);
    if (surface->IsVPeriodic()) follow_face(v, face_v);
    surface->Segment(u[0], u[1], v[0], v[1]);
    return surface;
}

json_t *describe_surface(const Geom_BSplineSurface &surface) {
    auto net = [&](auto item) {
        return list_of(surface.NbUPoles(), [&](int i) {
            return list_of(surface.NbVPoles(), [&](int j) { return item(i, j); });
        });
    };
    auto point = [&](int i, int j) { return describe_point(surface.Pole(i, j)); };
    auto weight = [&](int i, int j) { return json_real(surface.Weight(i, j)); };
    return json_pack("{ss si si so so so so*}", "type", "nurbs", "degree_u", surface.UDegree(),
                     "degree_v", surface.VDegree(), "knots_u",
                     describe_numbers(surface.UKnotSequence()), "knots_v",
                     describe_numbers(surface.VKnotSequence()), "points", net(point), "weights",
                     surface.Weights() ? net(weight) : nullptr);
}

json_t *describe_trim(const TopoDS_Edge &edge, const TopoDS_Face &face) {
    double first = 0, last = 0;
    Handle(Geom2d_Curve) whole = BRep_Tool::CurveOnSurface(edge, face, first, last);
    if (!whole) throw std::runtime_error("an edge has no curve on its face");
    if (!whole->IsPeriodic()) {
        first = std::max(first, whole->FirstParameter());
        last = std::min(last, whole->LastParameter());
    }
    auto curve = Geom2dConvert::CurveToBSplineCurve(new Geom2d_TrimmedCurve(whole, first, last));
    if (curve->IsPeriodic()) curve->SetNotPeriodic();
    if (edge.Orientation() == TopAbs_REVERSED) curve->Reverse();
    return json_pack(
        "{ss si so so so*}", "type", "nurbs", "degree", curve->Degree(), "knots",
        describe_numbers(curve->KnotSequence()), "points",
        list_of(curve->NbPoles(), [&](int i) { return describe_point(curve->Pole(i)); }), "weights",
        curve->Weights() ? describe_numbers(*curve->Weights()) : nullptr);
}

json_t *describe_loop(const TopoDS_Wire &wire, const TopoDS_Face &face, Edges &edges) {
    json_t *loop = json_array();
    for (BRepTools_WireExplorer walk(wire, face); walk.More(); walk.Next()) {
        const TopoDS_Edge &edge = walk.Current();
        if (edge.Orientation() != TopAbs_FORWARD && edge.Orientation() != TopAbs_REVERSED) continue;
        json_t *trim = describe_trim(edge, face);
        json_array_append_new(loop, trim);
        if (BRep_Tool::Degenerated(edge)) continue;
        int number = edges.numbers.Add(edge);
        if (edges.named) json_object_set_new(trim, "edge", json_integer(number));
    }
    return loop;
}

json_t *describe_face(const TopoDS_Shape &oriented, Edges &edges) {
    bool reversed = oriented.Orientation() == TopAbs_REVERSED;
    TopoDS_Face face = TopoDS::Face(oriented.Oriented(TopAbs_FORWARD));
    json_t *loops = json_array();
    for (TopExp_Explorer wires(face, TopAbs_WIRE); wires.More(); wires.Next()) {
        json_t *loop = describe_loop(TopoDS::Wire(wires.Current()), face, edges);
        if (json_array_size(loop) > 0) json_array_append(loops, loop);
        json_decref(loop);
    }
    return json_pack("{sb so so}", "reversed", reversed, "surface",
                     describe_surface(*open_surface(face)), "loops", loops);
}

} // namespace

TopoDS_Shape read_model(const std::string &path) {
    TopoDS_Shape shape;
    if (ending(path) == ".step")
        shape = translate(STEPControl_Reader(), path);
    else if (ending(path) == ".iges")
        shape = translate(IGESControl_Reader(), path);
    else
        BRepTools::Read(shape, path.c_str(), BRep_Builder());
    if (shape.IsNull()) throw std::runtime_error("it is not a BREP, STEP or IGES file");
    if (!TopExp_Explorer(shape, TopAbs_FACE).More()) throw std::runtime_error("it has no faces");
    return shape;
}

bool names_edges(const std::string &path) {
    return ending(path) != ".iges";
}

double model_diagonal(const TopoDS_Shape &shape) {
    Bnd_Box box;
    BRepBndLib::AddOptimal(shape, box, false);
    return std::sqrt(box.SquareExtent());
}

json_t *describe_model(const TopoDS_Shape &shape, bool with_edges) {
    Edges edges{with_edges, {}};
    json_t *faces = json_array();
    for (TopExp_Explorer walk(shape, TopAbs_FACE); walk.More(); walk.Next())
        json_array_append_new(faces, describe_face(walk.Current(), edges));
    return json_pack("{so sf}", "faces", faces, "diagonal", model_diagonal(shape));
}
