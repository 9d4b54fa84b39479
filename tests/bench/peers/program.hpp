// What the programs round Open CASCADE share. It compiles against versions 7.6 and 8.0.
#pragma once

#include <BRepGProp.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <Message.hxx>
#include <Message_PrinterOStream.hxx>
#include <Poly_Triangulation.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <iostream>
#include <jansson.h>
#include <string>
#include <vector>

#include "tests/bench/usage.h"

using Words = std::vector<std::string>;

// Runs `work` once, and again until `seconds` have passed.
template <typename Work> void repeat(double seconds, Work work) {
    double end = wall_seconds() + seconds;
    do
        work();
    while (wall_seconds() < end);
}

// Runs `work`, and lowers `best` to the seconds that it took.
template <typename Work> void keep_best(double &best, Work work) {
    double start = wall_seconds();
    work();
    best = std::min(best, wall_seconds() - start);
}

// {seconds, triangles, area} for a shape that has been meshed. Every instance counts.
inline json_t *describe_mesh(const TopoDS_Shape &shape, double seconds) {
    int triangles = 0;
    double area = 0;
    for (TopExp_Explorer faces(shape, TopAbs_FACE); faces.More(); faces.Next()) {
        TopLoc_Location location;
        const auto &mesh = BRep_Tool::Triangulation(TopoDS::Face(faces.Current()), location);
        if (!mesh) continue;
        GProp_GProps of_mesh;
        BRepGProp::SurfaceProperties(faces.Current(), of_mesh, false, true);
        triangles += mesh->NbTriangles();
        area += of_mesh.Mass();
    }
    return json_pack("{sf si sf}", "seconds", seconds, "triangles", triangles, "area", area);
}

// Prints what `run` makes of the arguments, and returns the exit status.
inline int print_answer(json_t *run(const Words &), int count, char **arguments) {
    try {
        // The readers would report their progress on standard output.
        Message::DefaultMessenger()->RemovePrinters(STANDARD_TYPE(Message_PrinterOStream));
        return json_dumpf(run({arguments + 1, arguments + count}), stdout, JSON_COMPACT) != 0;
    } catch (const Standard_Failure &failure) {
        std::cerr << "Open CASCADE: " << failure << '\n';
    } catch (const std::exception &error) {
        std::cerr << "Open CASCADE: " << error.what() << '\n';
    }
    return 1;
}
