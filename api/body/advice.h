// What to change in a text that is nearly JSON.
#pragma once

#include <jansson.h>

#include "api/text/unicode.h"

// `fault` is the part of the text from the token that the parser refused. NULL if there is no more
// to say than the parser did.
const char *syntax_advice(Text text, Text fault, enum json_error_code code);
