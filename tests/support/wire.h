// HTTP on bare loopback sockets, for what libcurl will not do: stall, hang up, or leave a request
// running while the test goes on.
#pragma once

#include "api/text/unicode.h"
#include "tests/support/client.h"

// Connects to a server. Reads give up after a minute.
int wire_open(const Process *server);

// False once the other end has closed.
bool wire_send(int socket, Text bytes);

// Sends a whole POST to /v1/`route`, with the body as it is.
bool wire_send_post(int socket, const char *route, Text body);

// Opens a connection and posts on it, with each ' in the body turned into ".
int wire_post(const Process *server, const char *route, const char *body);

// Reads one reply, passing over interim ones. Gives its headers and its body, each with a
// terminator, in one allocation that starts at `headers`; or a status of 0 if the connection ends
// first. Any thread may call it.
Response wire_receive(int socket);

// The same as a test's response. An early end fails the test.
Response wire_response(int socket);

// Whether the server has closed the connection. It reads nothing.
bool wire_is_closed(int socket);

// A value from /metrics, by its name and labels; 0 if there is none yet.
double metric(const Process *server, const char *series);

// Posts a request that computes for minutes, on every worker that it can get. `more_fields` is
// empty, or like ", 'timeout_ms': 50".
int wire_post_endless(const Process *server, const char *more_fields);
