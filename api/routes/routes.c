#include "api/routes/routes.h"

#include <string.h>

#include "api/api.h"

static const Route *const SUBJECTS[] = {
    CURVE_ROUTES,       SURFACE_ROUTES,        TRIM_ROUTES,  CONTACT_ROUTES,
    SOLID_QUERY_ROUTES, SOLID_BOUNDARY_ROUTES, BATCH_ROUTES, NULL};

const Route *api_route(size_t index) {
    for (size_t i = 0; SUBJECTS[i]; i++)
        for (const Route *route = SUBJECTS[i]; route->path; route++)
            if (index-- == 0) return route;
    return NULL;
}

const Route *api_find_route(const char *path) {
    const Route *route = NULL;
    for (size_t i = 0; (route = api_route(i)) && strcmp(route->path, path) != 0;)
        i++;
    return route;
}
