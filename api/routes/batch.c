#include "api/routes/routes.h"

const Route BATCH_ROUTES[] = {{0}};
