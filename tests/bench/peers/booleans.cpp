// Open CASCADE's side of the exact faces row. It reads a solid as JSON, and prints one JSON object.
//
//     booleans SECONDS    builds the tree on every core, and prints the best time and the volume
#include <BRepAlgoAPI_BooleanOperation.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakePolygon.hxx>
#include <BRepBuilderAPI_Transform.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakeCone.hxx>
#include <BRepPrimAPI_MakeCylinder.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeSphere.hxx>

#include "tests/bench/peers/program.hpp"

namespace {

double number(const json_t *object, const char *key) {
    return json_number_value(json_object_get(object, key));
}

// One number stands for three.
double item(const json_t *list, size_t index) {
    return json_number_value(json_is_array(list) ? json_array_get(list, index) : list);
}

gp_XYZ vector(const json_t *list) {
    return {item(list, 0), item(list, 1), item(list, 2)};
}

TopoDS_Shape prism(const gp_XYZ &base, double radius, double height, int sides) {
    BRepBuilderAPI_MakePolygon outline;
    for (int i = 0; i < sides; i++) {
        double angle = 2 * M_PI * i / sides;
        outline.Add(gp_Pnt(base + radius * gp_XYZ(cos(angle), sin(angle), 0)));
    }
    outline.Close();
    return BRepPrimAPI_MakePrism(BRepBuilderAPI_MakeFace(outline.Wire()).Face(),
                                 gp_Vec(0, 0, height));
}

TopoDS_Shape primitive(const json_t *solid, const std::string &type) {
    gp_XYZ center = vector(json_object_get(solid, "center"));
    gp_XYZ size = vector(json_object_get(solid, "size"));
    double radius = number(solid, "radius"), height = number(solid, "height");
    gp_XYZ base = center - gp_XYZ(0, 0, height / 2);
    int sides = static_cast<int>(number(solid, "segments"));
    gp_Ax2 axis(gp_Pnt(base), gp_Dir(0, 0, 1));
    if (type == "box")
        return BRepPrimAPI_MakeBox(gp_Pnt(center - size / 2), gp_Pnt(center + size / 2));
    if (type == "sphere") return BRepPrimAPI_MakeSphere(gp_Pnt(center), radius);
    if (type == "cylinder" && sides > 0) return prism(base, radius, height, sides);
    if (type == "cylinder") return BRepPrimAPI_MakeCylinder(axis, radius, height);
    if (type == "cone" && sides == 0)
        return BRepPrimAPI_MakeCone(axis, radius, number(solid, "radius_top"), height);
    throw std::runtime_error("the benchmark has no such " + type + " for Open CASCADE");
}

TopoDS_Shape combine(BOPAlgo_Operation kind, const TopoDS_Shape &first,
                     const TopTools_ListOfShape &others) {
    if (others.IsEmpty()) return first;
    BRepAlgoAPI_BooleanOperation operation;
    TopTools_ListOfShape arguments;
    arguments.Append(first);
    operation.SetOperation(kind);
    operation.SetArguments(arguments);
    operation.SetTools(others);
    operation.SetRunParallel(true);
    operation.Build();
    if (operation.HasErrors()) throw std::runtime_error("a boolean failed");
    return operation.Shape();
}

TopoDS_Shape build(const json_t *solid);

// A union or a difference takes all its children at once, which is the quickest way.
TopoDS_Shape operation(const json_t *children, const std::string &type) {
    TopoDS_Shape result = build(json_array_get(children, 0));
    TopTools_ListOfShape others;
    for (size_t i = 1; i < json_array_size(children); i++) {
        others.Append(build(json_array_get(children, i)));
        if (type != "intersection") continue;
        result = combine(BOPAlgo_COMMON, result, others);
        others.Clear();
    }
    return combine(type == "union" ? BOPAlgo_FUSE : BOPAlgo_CUT, result, others);
}

// A transform must be one rigid matrix of 3 rows.
TopoDS_Shape build(const json_t *solid) {
    std::string type = json_string_value(json_object_get(solid, "type"));
    const json_t *children = json_object_get(solid, "children");
    const json_t *rows = json_object_get(json_object_get(solid, "transform"), "matrix");
    TopoDS_Shape shape = children ? operation(children, type) : primitive(solid, type);
    if (!rows) return shape;
    auto at = [rows](size_t row, size_t column) { return item(json_array_get(rows, row), column); };
    gp_Trsf map;
    map.SetValues(at(0, 0), at(0, 1), at(0, 2), at(0, 3), at(1, 0), at(1, 1), at(1, 2), at(1, 3),
                  at(2, 0), at(2, 1), at(2, 2), at(2, 3));
    return BRepBuilderAPI_Transform(shape, map, true);
}

json_t *run(const Words &words) {
    json_t *solid = words.size() == 1 ? json_loadf(stdin, 0, nullptr) : nullptr;
    if (!solid) throw std::runtime_error("usage: booleans SECONDS < solid.json");
    TopoDS_Shape shape;
    double best = INFINITY;
    repeat(std::stod(words[0]), [&] { keep_best(best, [&] { shape = build(solid); }); });
    GProp_GProps mass;
    BRepGProp::VolumeProperties(shape, mass, 1e-7);
    return json_pack("{sf sf}", "seconds", best, "volume", mass.Mass());
}

} // namespace

int main(int count, char **arguments) {
    return print_answer(run, count, arguments);
}
