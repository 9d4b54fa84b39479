// The routes, by subject. Each list ends with a zeroed route.
#pragma once

#include "api/request.h"

extern const Route CURVE_ROUTES[], SURFACE_ROUTES[], TRIM_ROUTES[], CONTACT_ROUTES[],
    SOLID_QUERY_ROUTES[], SOLID_BOUNDARY_ROUTES[], BATCH_ROUTES[];
