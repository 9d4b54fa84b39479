// Picks the format of a reply.
#pragma once

#include "api/api.h"

// The body's `format` comes first, then the query string's, then the Accept header. The first two
// must fit the route; an Accept header that offers nothing fitting gets JSON.
MUST_CHECK bool choose_format(const Call *call, Node field, Format *format);

const char *format_content_type(Format format);
