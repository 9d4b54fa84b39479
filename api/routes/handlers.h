// The handler of every route in table.c.
#pragma once

#include "api/request.h"

Handler handle_curve_evaluate;
Handler handle_curve_tessellate;
Handler handle_curve_measure;
Handler handle_curve_convert;
Handler handle_curve_split;
Handler handle_curve_refine;
Handler handle_curve_simplify;
Handler handle_curve_fit;
Handler handle_curve_closest;
Handler handle_curve_intersect;
Handler handle_curve_offset;

Handler handle_region_outline;
Handler handle_region_tessellate;
Handler handle_region_contains;

Handler handle_basis_evaluate;

Handler handle_surface_evaluate;
Handler handle_surface_measure;
Handler handle_surface_convert;
Handler handle_surface_split;
Handler handle_surface_isocurve;
Handler handle_surface_fit;
Handler handle_surface_closest;
Handler handle_surface_pierce;
Handler handle_surface_tessellate;
Handler handle_surface_intersect;

Handler handle_trims_tessellate;
Handler handle_trims_measure;
Handler handle_trims_classify;
Handler handle_trims_cut;
Handler handle_trims_convert;

Handler handle_csg_volume;
Handler handle_csg_contains;
Handler handle_csg_raycast;
Handler handle_csg_mesh;
Handler handle_csg_edges;
Handler handle_csg_faces;

Handler handle_files_mesh;
Handler handle_files_measure;
Handler handle_files_convert;

Handler handle_batch;
