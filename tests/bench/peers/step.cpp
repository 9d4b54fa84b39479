// Open CASCADE's side of the STEP rows: it reads a file, and meshes it on every core.
//
//     step FILE TOLERANCE DEGREES SECONDS
//
// Prints the mesh's measures, the best seconds of the stages, and the memory that the first reading
// took. It is spared names, colours and writing the GLB.
#include <BRepMesh_IncrementalMesh.hxx>
#include <STEPControl_Controller.hxx>
#include <STEPControl_Reader.hxx>

#include "tests/bench/peers/program.hpp"

namespace {

json_t *run(const Words &words) {
    if (words.size() != 4) throw std::runtime_error("usage: FILE TOLERANCE DEGREES SECONDS");
    double tolerance = std::stod(words[1]), angle = std::stod(words[2]) * M_PI / 180;
    double scanning = INFINITY, building = INFINITY, meshing = INFINITY, bytes = 0;
    TopoDS_Shape shape;
    STEPControl_Controller::Init();
    double idle = peak_bytes();
    repeat(std::stod(words[3]), [&] {
        STEPControl_Reader reader;
        keep_best(scanning, [&] { reader.ReadFile(words[0].c_str()); });
        keep_best(building, [&] { reader.TransferRoots(); });
        if (shape.IsNull()) bytes = peak_bytes() - idle;
        shape = reader.OneShape();
        if (shape.IsNull()) throw std::runtime_error("it finds no shape");
        keep_best(meshing, [&] { BRepMesh_IncrementalMesh(shape, tolerance, false, angle, true); });
    });
    json_t *answer = describe_mesh(shape, scanning + building + meshing);
    json_object_update_new(answer, json_pack("{sf sf sf}", "scanning", scanning, "reading",
                                             scanning + building, "bytes", bytes));
    return answer;
}

} // namespace

int main(int count, char **arguments) {
    return print_answer(run, count, arguments);
}
