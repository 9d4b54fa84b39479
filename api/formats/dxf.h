// Drawings for CAD and cutting software.
#pragma once

#include "api/text/output.h"
#include "geometry/region/contour.h"

// One closed entity for each of the outline's contours.
MUST_CHECK bool write_dxf(Output *output, const Outline *outline, const Contours *contours,
                          int precision);
