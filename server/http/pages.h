// What GET fetches. A network thread writes each at once, however busy the workers are.
#pragma once

#include "server/http/exchange.h"

typedef struct Page {
    const char *path;
    void (*write)(Exchange *exchange, const char *path); // sets the exchange's reply
    bool is_public;                                      // needs no API key
} Page;

// NULL if there is no such page.
const Page *page_find(const char *path);
