#include "api/routes/routes.h"

const Route CONTACT_ROUTES[] = {{0}};
