// The thread runs libmicrohttpd's loop itself, and other threads reach it only by messages down a
// pipe. So its connections need no locks, and it can look them over between events.
#include "server/http/network.h"

#include <poll.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "server/http/lifecycle.h"
#include "server/process/inbox.h"
#include "server/process/thread.h"

// All in milliseconds.
#define WATCH_INTERVAL 20   // between looks at requests that are with the pool
#define REVIEW_INTERVAL 250 // between looks at the clients' progress
#define SHORT_PATIENCE 2000 // for a slow client, when others need what it holds
#define EVICTION_WAIT 500   // after which a slow client's place can go to a new one

#define FLOOD 100 // requests between two looks

// With neither a socket nor an exchange, it stops the thread.
typedef struct Message {
    int socket;
    Exchange *exchange;
} Message;

struct Network {
    Service *service;
    struct MHD_Daemon *daemon;
    Thread thread;
    Inbox inbox;
    LIST_HEAD(, Connection) connections;
    int64_t next_watch, next_review;
    size_t arrivals; // since the last look
    bool defers;
};

// Slow clients

static bool is_computing(const Connection *connection) {
    return connection->exchange && connection->exchange->stage == STAGE_COMPUTING;
}

static bool awaits_client(const Connection *connection) {
    return !is_computing(connection) && !connection->is_dropped;
}

static int64_t patience(const Service *service, const Connection *connection) {
    const Exchange *exchange = connection->exchange;
    bool is_in_the_way =
        connection->is_surplus || service->phase == PHASE_CLOSING ||
        (exchange && exchange->upload.share.size > 0 && account_is_scarce(&service->uploads)) ||
        (exchange && exchange->reply_share.size > 0 && account_is_scarce(&service->replies));
    size_t usual = service->options.client_timeout_ms;
    return (int64_t)(is_in_the_way ? size_min(usual, SHORT_PATIENCE) : usual);
}

// libmicrohttpd misses the end of a stream if it comes together with the last bytes.
static void review(const Service *service, Connection *connection, int64_t now) {
    const Exchange *exchange = connection->exchange;
    bool is_reading = !exchange || exchange->stage == STAGE_RECEIVING;
    if (exchange) connection_note_progress(connection);
    if (now - connection->waiting_since > patience(service, connection) ||
        (is_reading && connection_has_ended(connection)))
        connection_drop(connection);
}

// A reply that was ready only at the last moment still gets its turn to go out.
static bool is_past_stop(const Service *service, const Connection *connection, int64_t now) {
    return now >= service->stop_deadline && now - connection->waiting_since > WATCH_INTERVAL;
}

// In a flood, interrupting a proxy or a client on the same processor for each request costs both
// more than answering in batches. A worker's turn would be too long to wait for.
static void choose_deferring(Network *network) {
    bool defers = network->arrivals >= FLOOD && pool_load(network->service->pool).running == 0;
    if (defers != network->defers) thread_set_deferring(defers);
    network->defers = defers;
    network->arrivals = 0;
}

static void look_over_connections(Network *network) {
    int64_t now = clock_milliseconds();
    if (now < network->next_watch) return;
    bool reviews = now >= network->next_review;
    network->next_watch = now + WATCH_INTERVAL;
    if (reviews) network->next_review = now + REVIEW_INTERVAL;
    choose_deferring(network);
    for (Connection *each = LIST_FIRST(&network->connections); each; each = LIST_NEXT(each, link)) {
        if (is_computing(each))
            exchange_watch(each->exchange);
        else if (awaits_client(each) && is_past_stop(network->service, each, now))
            connection_drop(each);
        else if (awaits_client(each) && reviews)
            review(network->service, each, now);
    }
}

// Frees the place of the client that has kept this thread waiting longest, if that is long enough.
static bool evict(Network *network) {
    Connection *slowest = NULL;
    int64_t since = clock_milliseconds() - EVICTION_WAIT;
    for (Connection *each = LIST_FIRST(&network->connections); each; each = LIST_NEXT(each, link)) {
        if (!awaits_client(each) || each->is_surplus || each->waiting_since > since) continue;
        slowest = each;
        since = each->waiting_since;
    }
    if (!slowest) return false;
    slowest->is_surplus = true;
    connection_drop(slowest);
    return true;
}

static bool find_place(Network *network) {
    Service *service = network->service;
    for (size_t taken = service->places; taken < service->options.max_connections;)
        if (atomic_compare_exchange_weak(&service->places, &taken, taken + 1)) return true;
    return evict(network);
}

static void post(Network *network, Message message) {
    inbox_post(&network->inbox, &message, sizeof message);
}

static void hand_back(Network *network, Exchange *exchange) {
    post(network, (Message){.exchange = exchange});
}

// Callbacks from libmicrohttpd

// Gives NULL, and ends the connection, if there is no memory.
static Connection *open_connection(Network *network, struct MHD_Connection *http) {
    int socket = MHD_get_connection_info(http, MHD_CONNECTION_INFO_CONNECTION_FD)->connect_fd;
    Connection *connection = malloc(sizeof *connection);
    if (!connection) {
        shutdown(socket, SHUT_RDWR);
        return NULL;
    }
    connection_init(connection, socket,
                    MHD_get_connection_info(http, MHD_CONNECTION_INFO_CLIENT_ADDRESS)->client_addr);
    connection->is_surplus = !find_place(network);
    LIST_INSERT_HEAD(&network->connections, connection, link);
    network->service->connections++;
    return connection;
}

static void close_connection(Network *network, Connection *connection) {
    LIST_REMOVE(connection, link);
    if (!connection->is_surplus) network->service->places--;
    free(connection);
    network->service->connections--;
}

// The start may be told inside MHD_add_connection, after it, or never, if libmicrohttpd gives the
// socket up. Only the two events together are certain, so they alone own the connection.
static void on_connection(void *argument, struct MHD_Connection *http, void **state,
                          enum MHD_ConnectionNotificationCode event) {
    if (event == MHD_CONNECTION_NOTIFY_STARTED)
        *state = open_connection(argument, http);
    else if (*state)
        close_connection(argument, *state);
}

// A target may be a whole URL (RFC 9112, 3.2.2).
static const char *path_of(const char *target) {
    const char *scheme_end = target + strcspn(target, ":/");
    if (strncmp(scheme_end, "://", strlen("://")) != 0) return target;
    const char *path = strchr(scheme_end + strlen("://"), '/');
    return path ? path : "/";
}

// NOLINTNEXTLINE(readability-function-size): libmicrohttpd sets the parameters
static enum MHD_Result on_request(void *argument, struct MHD_Connection *http, const char *target,
                                  const char *method, const char *version, const char *part,
                                  size_t *part_size, void **state) {
    Network *network = argument;
    bool ok = false;
    if (!*state) {
        Connection *connection =
            MHD_get_connection_info(http, MHD_CONNECTION_INFO_SOCKET_CONTEXT)->socket_context;
        if (!connection) return MHD_NO;
        ok = exchange_begin(&(Arrival){network->service, network, hand_back, connection, http,
                                       method, path_of(target), version});
        *state = connection->exchange;
        network->arrivals++;
    } else if (*part_size > 0) {
        ok = exchange_receive(*state, (Text){part, *part_size});
        *part_size = 0;
    } else {
        ok = exchange_advance(*state);
    }
    return ok ? MHD_YES : MHD_NO;
}

static void on_completion(void *argument, struct MHD_Connection *http, void **state,
                          enum MHD_RequestTerminationCode reason) {
    (void)argument, (void)http;
    if (*state) exchange_end(*state, reason == MHD_REQUEST_TERMINATED_COMPLETED_OK);
    *state = NULL;
}

// Messages

static void add_connection(Network *network, int socket) {
    struct sockaddr_storage storage = {0};
    struct sockaddr *address = (struct sockaddr *)&storage;
    socklen_t size = sizeof storage;
    if (getpeername(socket, address, &size) == 0)
        MHD_add_connection(network->daemon, socket, address, size); // closes it on failure
    else
        close(socket);
    network->service->connections--;
}

// False once told to stop.
static bool read_inbox(Network *network) {
    Message messages[64];
    size_t size = inbox_take(&network->inbox, messages, sizeof messages);
    for (size_t i = 0; i < size / sizeof(Message); i++) {
        if (messages[i].exchange)
            exchange_resume(messages[i].exchange);
        else if (messages[i].socket >= 0)
            add_connection(network, messages[i].socket);
        else
            return false;
    }
    return true;
}

void network_adopt(Network *network, int socket) {
    post(network, (Message){socket});
}

// The thread

static int time_to_wait(const Network *network) {
    MHD_UNSIGNED_LONG_LONG pending = 0;
    if (MHD_get_timeout(network->daemon, &pending) == MHD_YES && pending == 0) return 0;
    if (network->defers) return WATCH_INTERVAL;
    if (LIST_EMPTY(&network->connections)) return -1;
    return network->service->accepted > 0 ? WATCH_INTERVAL : REVIEW_INTERVAL;
}

static void serve_connections(void *argument) {
    Network *network = argument;
    int events = MHD_get_daemon_info(network->daemon, MHD_DAEMON_INFO_EPOLL_FD)->epoll_fd;
    for (;;) {
        struct pollfd sources[] = {{network->inbox.out, POLLIN}, {events, POLLIN}};
        poll(sources, COUNT_OF(sources), time_to_wait(network));
        if (sources[0].revents && !read_inbox(network)) return;
        look_over_connections(network);
        MHD_run(network->daemon);
    }
}

// A connection keeps the library's 32 KiB, though clearing them is 4% of a small request's time:
// half as much would refuse requests with 8 KiB of cookies.
static bool start_daemon(Network *network) {
    unsigned limit = (unsigned)network->service->options.max_connections + SURPLUS_CONNECTIONS;
    network->daemon =
        MHD_start_daemon(MHD_USE_EPOLL | MHD_USE_NO_LISTEN_SOCKET | MHD_ALLOW_SUSPEND_RESUME, 0,
                         NULL, NULL, on_request, network, MHD_OPTION_NOTIFY_CONNECTION,
                         on_connection, network, MHD_OPTION_NOTIFY_COMPLETED, on_completion,
                         network, MHD_OPTION_CONNECTION_LIMIT, limit, MHD_OPTION_END);
    return network->daemon != NULL;
}

static void dismantle(Network *network) {
    if (network->daemon) MHD_stop_daemon(network->daemon);
    inbox_close(&network->inbox);
    free(network);
}

Network *network_create(Service *service) {
    Network *network = malloc(sizeof *network);
    if (!network) return NULL;
    *network = (Network){service};
    if (inbox_open(&network->inbox) && start_daemon(network) &&
        thread_start(&network->thread, "network", serve_connections, network))
        return network;
    dismantle(network);
    return NULL;
}

void network_destroy(Network *network) {
    post(network, (Message){.socket = -1});
    thread_join(&network->thread);
    dismantle(network);
}
