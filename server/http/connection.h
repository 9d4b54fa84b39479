// A client's socket, and whether the client is keeping up.
#pragma once

#include <netinet/in.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/queue.h>

typedef struct Exchange Exchange;

// Belongs to one network thread.
typedef struct Connection {
    int socket;
    char client[INET6_ADDRSTRLEN];
    Exchange *exchange; // NULL until a request's headers are in
    bool is_surplus;    // beyond --max-connections: it gets one reply, and no geometry
    bool is_dropped, is_loopback;
    int64_t waiting_since; // on the clock_milliseconds scale
    uint64_t bytes_moved;  // by then
    LIST_ENTRY(Connection) link;
} Connection;

void connection_init(Connection *connection, int socket, const struct sockaddr *address);

// It is the client's turn: to send a request, to send a body or to read a reply.
void connection_await_client(Connection *connection);

// Restarts the wait if the client has moved another good part of a body, in either direction.
// Dripping a byte at a time does not.
void connection_note_progress(Connection *connection);

// Whether all that the client will ever send has been read.
bool connection_has_ended(const Connection *connection);

// Whether the client has closed its end, rather than only stopped sending. Finding out can take
// an interim reply, which `*was_probed` keeps to one for each request.
bool connection_is_gone(const Connection *connection, bool *was_probed, bool is_http_1_0);

// Ends the connection. libmicrohttpd notices, and frees it as it does any other.
void connection_drop(Connection *connection);
