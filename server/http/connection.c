#include "server/http/connection.h"

#include <arpa/inet.h>
#include <linux/tcp.h>
#include <poll.h>
#include <string.h>

#include "geometry/base/context.h"

// What a client must move to earn more time.
#define PROGRESS_BYTES ((uint64_t)128 << 10)

static bool is_loopback(int family, const void *host) {
    const struct in6_addr *ipv6 = family == AF_INET6 ? host : NULL;
    if (ipv6 && !IN6_IS_ADDR_V4MAPPED(ipv6)) return IN6_IS_ADDR_LOOPBACK(ipv6);
    size_t ipv4_start = ipv6 ? sizeof(struct in6_addr) - sizeof(struct in_addr) : 0;
    return ((const uint8_t *)host)[ipv4_start] == IN_LOOPBACKNET;
}

void connection_init(Connection *connection, int socket, const struct sockaddr *address) {
    *connection = (Connection){.socket = socket};
    const void *host = &((const struct sockaddr_in *)address)->sin_addr;
    if (address->sa_family == AF_INET6) host = &((const struct sockaddr_in6 *)address)->sin6_addr;
    inet_ntop(address->sa_family, host, connection->client, sizeof connection->client);
    connection->is_loopback = is_loopback(address->sa_family, host);
    connection_await_client(connection);
}

void connection_await_client(Connection *connection) {
    connection->waiting_since = clock_milliseconds();
}

// The system's counts are used because libmicrohttpd does not say how far a reply has got.
void connection_note_progress(Connection *connection) {
    struct tcp_info info = {0};
    getsockopt(connection->socket, IPPROTO_TCP, TCP_INFO, &info, &(socklen_t){sizeof info});
    uint64_t moved = info.tcpi_bytes_received + info.tcpi_bytes_acked;
    if (moved < connection->bytes_moved + PROGRESS_BYTES) return;
    connection->bytes_moved = moved;
    connection_await_client(connection);
}

bool connection_has_ended(const Connection *connection) {
    return recv(connection->socket, &(char){0}, 1, MSG_PEEK | MSG_DONTWAIT) == 0;
}

// A client that has gone and one that has half-closed look alike until something is sent: the
// first then resets the connection. HTTP/1.1 clients skip interim replies (RFC 9110, 15.2).
bool connection_is_gone(const Connection *connection, bool *was_probed, bool is_http_1_0) {
    static const char INTERIM_REPLY[] = "HTTP/1.1 100 Continue\r\n\r\n";
    struct pollfd state = {connection->socket, POLLRDHUP};
    if (poll(&state, 1, 0) <= 0) return false;
    if (state.revents != POLLRDHUP || is_http_1_0) return true;
    if (*was_probed) return false;
    *was_probed = true;
    size_t size = strlen(INTERIM_REPLY);
    return send(connection->socket, INTERIM_REPLY, size, MSG_NOSIGNAL) != (ssize_t)size ||
           (poll(&state, 1, 0) > 0 && state.revents != POLLRDHUP);
}

// In mid-request, the system's buffers are discarded too.
void connection_drop(Connection *connection) {
    struct linger reset = {.l_onoff = connection->exchange != NULL};
    setsockopt(connection->socket, SOL_SOCKET, SO_LINGER, &reset, sizeof reset);
    shutdown(connection->socket, SHUT_RDWR);
    connection->is_dropped = true;
}
