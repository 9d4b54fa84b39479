// Open CASCADE's side of the CAD rows. Each command prints one JSON object.
//
//     cad convert MODEL NURBS.brep    saves the model as NURBS faces, and prints the same faces
//     cad mesh NURBS.brep TOLERANCE RUNS    meshes them on every core, and prints the best time
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepGProp.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <Message.hxx>
#include <Message_PrinterOStream.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <chrono>
#include <iostream>
#include <vector>

#include "tests/bench/peers/cad_model.hpp"

namespace {

// No two normals differ by this much, so that only the distance refines the mesh.
constexpr double ANY_ANGLE = 2 * M_PI;

json_t *convert(const std::string &path, const std::string &saved) {
    TopoDS_Shape shape = read_model(path);
    BRepTools::Clean(shape);
    shape = BRepBuilderAPI_NurbsConvert(shape, true).Shape();
    if (!BRepTools::Write(shape, saved.c_str())) throw std::runtime_error("cannot write " + saved);
    return describe_model(shape, names_edges(path));
}

double time_mesher(const TopoDS_Shape &shape, double tolerance) {
    BRepTools::Clean(shape);
    auto start = std::chrono::steady_clock::now();
    BRepMesh_IncrementalMesh mesher(shape, tolerance, false, ANY_ANGLE, true);
    return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

json_t *mesh(const std::string &path, double tolerance, int runs) {
    TopoDS_Shape shape = read_model(path);
    double best = INFINITY;
    for (int run = 0; run < runs; run++)
        best = std::min(best, time_mesher(shape, tolerance));

    int triangles = 0;
    for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
        TopLoc_Location location;
        if (const auto &mesh = BRep_Tool::Triangulation(TopoDS::Face(faces.Current()), location))
            triangles += mesh->NbTriangles();
    }
    GProp_GProps of_mesh;
    BRepGProp::SurfaceProperties(shape, of_mesh, false, true);
    return json_pack("{sf si sf}", "seconds", best, "triangles", triangles, "area", of_mesh.Mass());
}

json_t *run(const std::vector<std::string> &words) {
    if (words.size() == 3 && words[0] == "convert") return convert(words[1], words[2]);
    if (words.size() == 4 && words[0] == "mesh")
        return mesh(words[1], std::stod(words[2]), std::stoi(words[3]));
    throw std::runtime_error("usage: convert MODEL NURBS.brep, or mesh NURBS.brep TOLERANCE RUNS");
}

} // namespace

int main(int count, char **arguments) {
    try {
        // The readers would report their progress on standard output.
        Message::DefaultMessenger()->RemovePrinters(STANDARD_TYPE(Message_PrinterOStream));
        return json_dumpf(run({arguments + 1, arguments + count}), stdout, JSON_COMPACT) != 0;
    } catch (const Standard_Failure &failure) {
        std::cerr << "cad: " << failure << '\n';
    } catch (const std::exception &error) {
        std::cerr << "cad: " << error.what() << '\n';
    }
    return 1;
}
