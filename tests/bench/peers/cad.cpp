// Open CASCADE's side of the row for trimmed faces. Each command prints one JSON object.
//
//     cad convert MODEL                   the model as NURBS faces, as the service takes them
//     cad mesh MODEL TOLERANCE SECONDS    meshes it on every core, with the file's own surfaces
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepMesh_IncrementalMesh.hxx>
#include <BRepTools.hxx>

#include "tests/bench/peers/cad_model.hpp"
#include "tests/bench/peers/program.hpp"

namespace {

// No two normals differ by this much, so that only the distance refines the mesh.
constexpr double ANY_ANGLE = 2 * M_PI;

json_t *convert(const std::string &path) {
    TopoDS_Shape shape = read_model(path);
    BRepTools::Clean(shape);
    return describe_model(BRepBuilderAPI_NurbsConvert(shape, true).Shape(), names_edges(path));
}

json_t *mesh(const std::string &path, double tolerance, double seconds) {
    TopoDS_Shape shape = read_model(path);
    double best = INFINITY;
    repeat(seconds, [&] {
        BRepTools::Clean(shape);
        keep_best(best,
                  [&] { BRepMesh_IncrementalMesh(shape, tolerance, false, ANY_ANGLE, true); });
    });
    return describe_mesh(shape, best);
}

json_t *run(const Words &words) {
    if (words.size() == 2 && words[0] == "convert") return convert(words[1]);
    if (words.size() == 4 && words[0] == "mesh")
        return mesh(words[1], std::stod(words[2]), std::stod(words[3]));
    throw std::runtime_error("usage: convert MODEL, or mesh MODEL TOLERANCE SECONDS");
}

} // namespace

int main(int count, char **arguments) {
    return print_answer(run, count, arguments);
}
