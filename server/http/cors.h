// Which web pages may read replies: cross-origin resource sharing, from the Fetch standard.
#pragma once

#include "geometry/base/context.h"

// A setting is "*", "none", or origins such as https://example.com between commas or spaces.
MUST_CHECK bool cors_check(Context *ctx, const char *setting);

// The Access-Control-Allow-Origin for a request's Origin, which may be NULL; NULL for no header.
const char *cors_allowed(const char *setting, const char *origin);
