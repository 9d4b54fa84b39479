// A network thread: one libmicrohttpd daemon, and the connections that it is given.
#pragma once

#include "server/http/exchange.h"

// NULL if the system refuses.
Network *network_create(Service *service);

// Closes its connections. None may have a request with the pool.
void network_destroy(Network *network);

// Another thread calls this.

// Hands over a socket that was just accepted, and counted among the service's connections until
// libmicrohttpd has it.
void network_adopt(Network *network, int socket);

// The connections that may be open beyond --max-connections, so that they can be told as much.
#define SURPLUS_CONNECTIONS 64
