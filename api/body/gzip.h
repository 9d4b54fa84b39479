// gzip (RFC 1952) both ways, with zlib, in a context's memory and time.
#pragma once

#include "api/text/output.h"
#include "api/text/unicode.h"

bool is_gzip(Text bytes);

// Unpacks one or more members. If they hold more than `limit` bytes, this still succeeds, but keeps
// none of them: `unpacked` then has no bytes, and a size past the limit.
MUST_CHECK bool gzip_unpack(Context *ctx, Text packed, size_t limit, Text *unpacked);

// Packs at the fastest level, on every idle worker.
MUST_CHECK bool gzip_pack(const Output *plain, Output *packed);
