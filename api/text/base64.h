// Base64 (RFC 4648), in either alphabet.
#pragma once

#include "api/text/unicode.h"

// Padding is optional. White space is passed over, and so is the start of a data URL.
MUST_CHECK bool base64_decode(Context *ctx, Text text, Text *bytes);
