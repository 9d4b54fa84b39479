#include "api/routes/routes.h"

const Route SURFACE_ROUTES[] = {{0}};
