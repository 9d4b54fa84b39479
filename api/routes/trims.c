#include "api/routes/routes.h"

const Route TRIM_ROUTES[] = {{0}};
