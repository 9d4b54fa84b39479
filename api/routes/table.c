#include <string.h>

#include "api/api.h"
#include "api/routes/handlers.h"

static const Route ROUTES[] = {
    {"/v1/curves/evaluate", handle_curve_evaluate, "curve t x",
     "count spacing lengths derivatives frames construction y_down", LINE_FORMATS},
    {"/v1/curves/tessellate", handle_curve_tessellate, "curve", "tolerance y_down", LINE_FORMATS},
    {"/v1/curves/measure", handle_curve_measure, "curve", ""},
    {"/v1/curves/convert", handle_curve_convert, "curve", "to tolerance"},
    {"/v1/curves/split", handle_curve_split, "curve t", ""},
    {"/v1/curves/refine", handle_curve_refine, "curve", "insert_knots elevate reverse"},
    {"/v1/curves/simplify", handle_curve_simplify, "curve", "tolerance"},
    {"/v1/curves/fit", handle_curve_fit, "points end_tangents parameters knots",
     "degree parameterization closed control_points tolerance"},
    {"/v1/curves/closest", handle_curve_closest, "curve points", ""},
    {"/v1/curves/intersect", handle_curve_intersect, "a b", "tolerance"},
    {"/v1/curves/offset", handle_curve_offset, "curve", "distance join miter_limit tolerance"},

    {"/v1/regions/outline", handle_region_outline, "region", "tolerance arcs y_down",
     OUTLINE_FORMATS},
    {"/v1/regions/tessellate", handle_region_tessellate, "region", "tolerance", MESH_FORMATS},
    {"/v1/regions/contains", handle_region_contains, "region points", "tolerance"},

    {"/v1/basis/evaluate", handle_basis_evaluate, "knots parameters t",
     "type degree count derivatives"},

    {"/v1/surfaces/evaluate", handle_surface_evaluate, "surface uv grid",
     "normals derivatives curvature"},
    {"/v1/surfaces/measure", handle_surface_measure, "surface", ""},
    {"/v1/surfaces/convert", handle_surface_convert, "surface", "to"},
    {"/v1/surfaces/split", handle_surface_split, "surface u v", ""},
    {"/v1/surfaces/isocurve", handle_surface_isocurve, "surface u v", ""},
    {"/v1/surfaces/fit", handle_surface_fit, "points control_points", "degree_u degree_v"},
    {"/v1/surfaces/closest", handle_surface_closest, "surface points", ""},
    {"/v1/surfaces/pierce", handle_surface_pierce, "surface curve", "tolerance"},
    {"/v1/surfaces/tessellate", handle_surface_tessellate, "surface grid",
     "tolerance max_angle_degrees weld", MESH_FORMATS},
    {"/v1/surfaces/intersect", handle_surface_intersect, "a b", "tolerance y_down", LINE_FORMATS},

    {"/v1/trims/tessellate", handle_trims_tessellate, "faces",
     "tolerance max_angle_degrees stitch_tolerance weld", MESH_FORMATS},
    {"/v1/trims/measure", handle_trims_measure, "faces", "stitch_tolerance"},
    {"/v1/trims/classify", handle_trims_classify, "face uv", "tolerance"},
    {"/v1/trims/cut", handle_trims_cut, "a b", "tolerance"},

    {"/v1/trims/convert", handle_trims_convert, "faces", "stitch_tolerance tolerance units",
     BREP_FORMATS},
    {"/v1/csg/volume", handle_csg_volume, "solid", "relative_error method seed snap"},
    {"/v1/csg/contains", handle_csg_contains, "solid points", "tolerance snap"},
    {"/v1/csg/raycast", handle_csg_raycast, "solid rays", "tolerance snap"},
    {"/v1/csg/mesh", handle_csg_mesh, "solid", "tolerance weld snap", MESH_FORMATS},
    {"/v1/csg/edges", handle_csg_edges, "solid", "tolerance snap y_down", LINE_FORMATS},

    {"/v1/csg/faces", handle_csg_faces, "solid", "tolerance snap units", BREP_FORMATS},
    {"/v1/files/mesh", handle_files_mesh, "data upload",
     "tolerance max_angle_degrees weld edges units partial", MESH_FORMATS, .takes_file = true},
    {"/v1/files/measure", handle_files_measure, "data upload", "units partial", .takes_file = true},
    {"/v1/files/convert", handle_files_convert, "data upload", "units partial", .takes_file = true},

    {"/v1/batch", handle_batch, "requests", ""},
};

const Route *api_route(size_t index) {
    return index < COUNT_OF(ROUTES) ? &ROUTES[index] : NULL;
}

const Route *api_find_route(const char *path) {
    for (size_t i = 0; i < COUNT_OF(ROUTES); i++)
        if (strcmp(ROUTES[i].path, path) == 0) return &ROUTES[i];
    return NULL;
}
