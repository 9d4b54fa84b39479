#include "api/routes/routes.h"

const Route SOLID_BOUNDARY_ROUTES[] = {{0}};
