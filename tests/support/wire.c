#include "tests/support/wire.h"

#include <netinet/in.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/time.h>

#include "api/text/names.h"

#define HEADER_ROOM 4096

// Each volume takes many seconds, in little memory.
#define ENDLESS_VOLUMES 64
#define TORUS "'type': 'torus', 'major_radius': 2, 'minor_radius': 1"
static const char SLOW_VOLUME[] =
    "{'path': '/v1/csg/volume', 'body': {'method': 'certified', 'relative_error': 1e-5, "
    "'solid': {'type': 'intersection', 'children': [{" TORUS "}, {" TORUS
    ", 'transform': {'rotate': {'axis': [1, 2, 3], 'degrees': 50}}}]}}}";

int wire_open(const Process *server) {
    struct sockaddr_in address = {AF_INET, htons((uint16_t)server->port), {htonl(INADDR_LOOPBACK)}};
    int opened = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    setsockopt(opened, SOL_SOCKET, SO_RCVTIMEO, &(struct timeval){60}, sizeof(struct timeval));
    expect(connect(opened, (struct sockaddr *)&address, sizeof address) == 0, "cannot connect");
    return opened;
}

bool wire_send(int socket, Text bytes) {
    return send(socket, bytes.bytes, bytes.size, MSG_NOSIGNAL) == (ssize_t)bytes.size;
}

bool wire_send_post(int socket, const char *route, Text body) {
    char head[200];
    int size = snprintf(head, sizeof head,
                        "POST /v1/%s HTTP/1.1\r\nHost: test\r\nContent-Length: %zu\r\n\r\n", route,
                        body.size);
    return send(socket, head, (size_t)size, MSG_NOSIGNAL | (body.size ? MSG_MORE : 0)) == size &&
           wire_send(socket, body);
}

int wire_post(const Process *server, const char *route, const char *body) {
    int socket = wire_open(server);
    expect(wire_send_post(socket, route, text_of(quoted(body))), "cannot send");
    return socket;
}

// Peeks first, so as to take no byte of the body. Gives the size, or 0.
static size_t receive_headers(int socket, char *headers) {
    for (size_t size = 0;;) {
        ssize_t seen = recv(socket, headers + size, HEADER_ROOM - size - 1, MSG_PEEK);
        if (seen <= 0) return 0;
        const char *end = memmem(headers, size + (size_t)seen, "\r\n\r\n", 4);
        size_t wanted = end ? (size_t)(end + 4 - headers) - size : (size_t)seen;
        size += (size_t)recv(socket, headers + size, wanted, 0);
        headers[size] = '\0';
        if (end) return size;
    }
}

Response wire_receive(int socket) {
    static const char LENGTH[] = "\r\nContent-Length:";
    char headers[HEADER_ROOM];
    size_t headers_size = 0;
    long status = 100;
    while (status == 100 && (headers_size = receive_headers(socket, headers)))
        status = strtol(headers + strlen("HTTP/1.1"), NULL, 10);
    if (headers_size == 0) return (Response){0};

    const char *length = strcasestr(headers, LENGTH);
    size_t size = length ? strtoul(length + strlen(LENGTH), NULL, 10) : 0;
    char *both = malloc(headers_size + size + 2), *body = both ? stpcpy(both, headers) + 1 : NULL;
    if (!both || (size > 0 && recv(socket, body, size, MSG_WAITALL) != (ssize_t)size)) {
        free(both);
        return (Response){0};
    }
    body[size] = '\0';
    return (Response){status, both, body, size};
}

Response wire_response(int socket) {
    Response response = wire_receive(socket);
    expect(response.status != 0, "the connection ended before a whole reply");
    keep(response.headers);
    return with_json(response);
}

bool wire_is_closed(int socket) {
    return poll(&(struct pollfd){socket, POLLRDHUP}, 1, 0) > 0;
}

double metric(const Process *server, const char *series) {
    Response response = http((HttpRequest){server, .path = "/metrics"});
    expect(response.status == 200, "/metrics answered %s", response.body);
    const char *start = text("\n%s ", series), *line = strstr(response.body, start);
    return line ? strtod(line + strlen(start), NULL) : 0;
}

// Any one request that long would be refused as too much work, so this is a batch of them.
int wire_post_endless(const Process *server, const char *more_fields) {
    const char *requests = SLOW_VOLUME;
    for (int count = 1; count < ENDLESS_VOLUMES; count *= 2)
        requests = text("%s, %s", requests, requests);
    return wire_post(server, "batch", text("{'requests': [%s]%s}", requests, more_fields));
}
