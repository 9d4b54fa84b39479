// The main thread: it starts the others, accepts connections, and takes the signals that stop it.
#include <errno.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/signalfd.h>
#include <unistd.h>

#include "server/cli/commands.h"
#include "server/http/address.h"
#include "server/http/cors.h"
#include "server/http/network.h"
#include "server/http/sweeper.h"

#define MAX_NETWORKS 16
#define OTHER_FILES (SURPLUS_CONNECTIONS + 4 * MAX_NETWORKS + 32) // beside --max-connections

#define TICK 5 // milliseconds, while waiting for room or for the last requests

typedef struct Server {
    Service service;
    int listener, signals;
    Network *networks[MAX_NETWORKS];
    size_t network_count, turn;
    int64_t drain_end;
} Server;

// Starting and stopping

static void allow_files(Options *options) {
    struct rlimit files;
    if (getrlimit(RLIMIT_NOFILE, &files) != 0) return;
    files.rlim_cur = files.rlim_max;
    setrlimit(RLIMIT_NOFILE, &files);
    if (options->max_connections + OTHER_FILES <= files.rlim_max) return;
    options->max_connections = size_max(files.rlim_max, OTHER_FILES + 1) - OTHER_FILES;
    fprintf(stderr, "splined: the limit on open files lowers --max-connections to %zu\n",
            options->max_connections);
}

// Every thread started afterwards has the signals blocked too.
static int catch_signals(void) {
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGINT);
    pthread_sigmask(SIG_BLOCK, &signals, NULL);
    signal(SIGPIPE, SIG_IGN);
    return signalfd(-1, &signals, SFD_CLOEXEC);
}

static bool start_threads(Server *server) {
    Service *service = &server->service;
    service->log = log_create(STDOUT_FILENO);
    service->pool = pool_create(service->options.workers, service->options.queue);
    if (!service->log || !service->pool) return false;
    service->sweeper = sweeper_create(service);
    if (!service->sweeper) return false;
    while (server->network_count < size_min(service->options.workers, MAX_NETWORKS)) {
        Network *network = network_create(service);
        if (!network) return false;
        server->networks[server->network_count++] = network;
    }
    return true;
}

static bool start(Context *ctx, Server *server) {
    Service *service = &server->service;
    Options *options = &service->options;
    service->uploads = ACCOUNT_OF(options->max_buffered);
    service->replies = ACCOUNT_OF(options->max_buffered);
    service->stop_deadline = INT64_MAX;
    service->metrics = metrics_create(ctx);
    if (!service->metrics || !cors_check(ctx, options->cors_origin) ||
        (options->api_key_file && !keys_read(ctx, options->api_key_file, &service->keys)))
        return false;

    allow_files(options);
    server->signals = catch_signals();
    server->listener = address_listen(ctx, options->host, &options->port);
    return server->listener >= 0 &&
           ((server->signals >= 0 && start_threads(server)) ||
            FAIL(ctx, STATUS_NO_MEMORY, "cannot start: %s", strerror(errno)));
}

// The pool has no work left. Each part goes before those that it uses.
static void stop(Server *server) {
    if (server->listener >= 0) close(server->listener);
    if (server->signals >= 0) close(server->signals);
    for (size_t i = 0; i < server->network_count; i++)
        network_destroy(server->networks[i]);
    if (server->service.sweeper) sweeper_destroy(server->service.sweeper);
    if (server->service.pool) pool_destroy(server->service.pool);
    if (server->service.log) log_destroy(server->service.log);
}

static void announce(const Service *service) {
    const Options *options = &service->options;
    char address[300];
    snprintf(address, sizeof address, strchr(options->host, ':') ? "[%s]:%zu" : "%s:%zu",
             options->host, options->port);
    fprintf(
        stderr,
        "splined " SPLINED_VERSION " is listening on http://%s (workers: %zu)\n"
        "Open that address for the playground, or try:\n"
        "  curl %s/v1/curves/evaluate%s -d "
        "'{\"curve\":{\"type\":\"bezier\",\"points\":[[0,0],[1,2],[3,2],[4,0]]},\"count\":5}'\n",
        address, options->workers, address,
        service->keys.count ? " -H \"Authorization: Bearer $KEY\"" : "");
}

// Running

// Clients beyond even the surplus wait in the system's backlog.
static bool has_room(const Service *service) {
    return service->connections < service->options.max_connections + SURPLUS_CONNECTIONS;
}

static void accept_connection(Server *server) {
    int socket = accept4(server->listener, NULL, NULL, SOCK_NONBLOCK | SOCK_CLOEXEC);
    if (socket >= 0) {
        server->service.connections++;
        network_adopt(server->networks[server->turn], socket);
        if (++server->turn == server->network_count) server->turn = 0;
    } else if (errno != EAGAIN && errno != ECONNABORTED) {
        poll(NULL, 0, TICK); // the system is short of files or memory
    }
}

// A second signal does not wait.
static void take_signal(Server *server) {
    struct signalfd_siginfo signal;
    if (read(server->signals, &signal, sizeof signal) < 0) return;
    if (server->service.phase != PHASE_SERVING) _exit(128 + (int)signal.ssi_signo);
    size_t drain = server->service.options.drain_ms;
    server->drain_end = clock_milliseconds() + (int64_t)drain;
    server->service.stop_deadline = server->drain_end + (int64_t)server->service.options.timeout_ms;
    server->service.phase = drain > 0 ? PHASE_DRAINING : PHASE_CLOSING;
}

static void end_drain_if_due(Server *server) {
    if (server->service.phase == PHASE_DRAINING && clock_milliseconds() >= server->drain_end)
        server->service.phase = PHASE_CLOSING;
}

// The server listens to the very end, so that late requests and probes are told why.
static void run(Server *server) {
    const Service *service = &server->service;
    while (service->phase != PHASE_CLOSING || service->accepted > 0) {
        bool accepts = has_room(service);
        struct pollfd sources[] = {{server->signals, POLLIN},
                                   {accepts ? server->listener : -1, POLLIN}};
        poll(sources, COUNT_OF(sources), accepts && service->phase == PHASE_SERVING ? -1 : TICK);
        if (sources[0].revents) take_signal(server);
        if (sources[1].revents) accept_connection(server);
        end_drain_if_due(server);
    }
}

bool serve(Context *ctx, const Options *options) {
    Server server = {{*options}, .listener = -1, .signals = -1};
    bool started = start(ctx, &server);
    if (started) {
        announce(&server.service);
        run(&server);
    }
    stop(&server);
    return started;
}
