#include "api/routes/routes.h"

const Route SOLID_QUERY_ROUTES[] = {{0}};
