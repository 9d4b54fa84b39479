// Picks the format and the encoding of a reply, after RFC 9110, 12.5.
#pragma once

#include "api/call.h"

// The request's `format` comes before the Accept header, and must fit the route. An Accept header
// that offers nothing fitting gets JSON.
MUST_CHECK bool choose_format(const Call *call, Node field, Format *format);

bool route_has_format(const Route *route, const char *name);

const char *format_content_type(Format format);

// Each takes a header's value, or NULL.
bool accepts_gzip(const char *accept_encoding);
bool is_form_type(const char *content_type);
