// multipart/form-data (RFC 7578). The boundary is read off the body's first line, so a form needs
// no header to be understood.
#pragma once

#include "api/text/unicode.h"
#include "geometry/base/array.h"

typedef struct FormPart {
    const char *name; // empty if it has none
    Text content;     // within the form's own bytes
} FormPart;

typedef ARRAY(FormPart) FormParts;

// Whether the body opens with a boundary and then a part's header, or the form's end.
bool is_form(Text body);

// Takes a body for which is_form holds.
MUST_CHECK bool form_read(Context *ctx, Text body, FormParts *parts);
