// Bearer keys (RFC 6750).
#pragma once

#include "geometry/base/array.h"

#define MAX_KEY_LENGTH 255

// Padded with zeros, so that comparing takes the same time whatever the length.
typedef struct Key {
    char bytes[MAX_KEY_LENGTH + 1];
} Key;

typedef ARRAY(Key) Keys;

// One key a line; blank lines and those that start with # are skipped. A file with none is refused.
MUST_CHECK bool keys_read(Context *ctx, const char *path, Keys *keys);

// Whether an Authorization header, which may be NULL, has one of the keys. With no keys, all do.
bool keys_admit(const Keys *keys, const char *authorization);
