#include "server/http/address.h"

#include <errno.h>
#include <netdb.h>
#include <stdio.h>
#include <string.h>
#include <sys/time.h>
#include <unistd.h>

#define CONNECT_SECONDS 3

typedef bool Attach(int socket, const struct addrinfo *address);

static bool attach_listener(int socket, const struct addrinfo *address) {
    setsockopt(socket, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int));
    if (address->ai_family == AF_INET6)
        setsockopt(socket, IPPROTO_IPV6, IPV6_V6ONLY, &(int){0}, sizeof(int));
    return bind(socket, address->ai_addr, address->ai_addrlen) == 0 &&
           listen(socket, SOMAXCONN) == 0;
}

static bool attach_client(int socket, const struct addrinfo *address) {
    struct timeval limit = {CONNECT_SECONDS};
    setsockopt(socket, SOL_SOCKET, SO_SNDTIMEO, &limit, sizeof limit);
    setsockopt(socket, SOL_SOCKET, SO_RCVTIMEO, &limit, sizeof limit);
    return connect(socket, address->ai_addr, address->ai_addrlen) == 0;
}

// Takes the first of the host's addresses that works. On failure, `*cause` says why.
static int open_socket(const char *host, size_t port, int flags, Attach *attach,
                       const char **cause) {
    char service[24];
    snprintf(service, sizeof service, "%zu", port);
    struct addrinfo *addresses = NULL, hints = {.ai_socktype = SOCK_STREAM};
    int error = getaddrinfo(host, service, &hints, &addresses), opened = -1;
    *cause = gai_strerror(error);
    for (const struct addrinfo *each = addresses; each && opened < 0; each = each->ai_next) {
        opened = socket(each->ai_family, SOCK_STREAM | SOCK_CLOEXEC | flags, 0);
        if (opened >= 0 && attach(opened, each)) break;
        *cause = strerror(errno);
        if (opened >= 0) close(opened);
        opened = -1;
    }
    if (addresses) freeaddrinfo(addresses);
    return opened;
}

int address_listen(Context *ctx, const char *host, size_t *port) {
    const char *cause = NULL;
    int listener = open_socket(host, *port, SOCK_NONBLOCK, attach_listener, &cause);
    if (listener < 0) {
        failure_record(ctx->failure, STATUS_INVALID,
                       "cannot listen on %s, port %zu: %s; choose another with --host or --port",
                       host, *port, cause);
        return -1;
    }
    struct sockaddr_in6 bound = {0}; // both families keep the port in the same place
    getsockname(listener, (struct sockaddr *)&bound, &(socklen_t){sizeof bound});
    *port = ntohs(bound.sin6_port);
    return listener;
}

int address_connect(Context *ctx, const char *host, size_t port) {
    const char *cause = NULL;
    int connection = open_socket(host, port, 0, attach_client, &cause);
    if (connection < 0)
        failure_record(ctx->failure, STATUS_INVALID, "cannot reach %s, port %zu: %s", host, port,
                       cause);
    return connection;
}
