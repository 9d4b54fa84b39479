// The files that the binary carries: the playground's, and the OpenAPI document.
#pragma once

#include "api/text/unicode.h"

typedef struct Asset {
    const char *path; // as in a URL
    const char *content_type;
    const char *entity_tag; // weak, since it stands for both encodings
    Text plain, gzipped;
} Asset;

// Written by embed.sh at build time. It ends with a zeroed asset.
extern const Asset ASSETS[];

// NULL if nothing is served at that path.
const Asset *asset_find(const char *path);
