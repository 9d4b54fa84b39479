// TCP sockets for a host and a port. Each function gives -1 on failure, with the cause recorded.
#pragma once

#include "geometry/base/context.h"

// A listening socket that does not block. A port of 0 is replaced by the one chosen.
MUST_CHECK int address_listen(Context *ctx, const char *host, size_t *port);

// A connection on which every call gives up after a few seconds.
MUST_CHECK int address_connect(Context *ctx, const char *host, size_t port);
