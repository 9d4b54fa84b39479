#include <microhttpd.h>
#include <netinet/in.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api/problem.h"
#include "server/pool.h"

typedef struct Exchange {
    Job job;
    struct MHD_Connection *connection;
    Budget budget;
    Failure failure;
    Context ctx;
    Output upload;
    Call call;
    Reply reply;
} Exchange;

static Pool *pool;

static char *flatten(Context *ctx, const Output *output) {
    char *bytes = NEW(ctx, char, output_size(output)), *end = bytes;
    for (const Chunk *chunk = output->first; bytes && chunk; chunk = chunk->next)
        end = mempcpy(end, chunk->bytes, chunk->size);
    return bytes;
}

static void run(Job *job) {
    Exchange *exchange = (Exchange *)job;
    Context upload = exchange->ctx;
    exchange->ctx = context_scratch(&upload);
    exchange->call.body =
        (Text){flatten(&upload, &exchange->upload), output_size(&exchange->upload)};
    exchange->reply = api_answer(&exchange->ctx, &exchange->call);
    context_release(&upload);
}

static void finish(Job *job) {
    if (((Exchange *)job)->connection) MHD_resume_connection(((Exchange *)job)->connection);
}

static Exchange *create(const char *path) {
    Exchange *exchange = calloc(1, sizeof *exchange);
    if (!exchange) abort();
    exchange->job = (Job){.run = run, .finish = finish};
    exchange->call = (Call){api_find_route(path), .received = clock_milliseconds()};
    exchange->budget = (Budget){DEFAULT_LIMITS, clock_milliseconds() + 30000, pool_executor(pool)};
    exchange->ctx = context_create(&exchange->budget, &exchange->failure);
    exchange->upload.ctx = &exchange->ctx;
    return exchange;
}

static enum MHD_Result handle(void *unused, struct MHD_Connection *connection, const char *path,
                              const char *method, const char *version, const char *data,
                              size_t *size, void **state) {
    (void)unused, (void)method, (void)version;
    Exchange *exchange = *state;
    if (!exchange) return (*state = create(path)) ? MHD_YES : MHD_NO;
    if (*size) {
        output_bytes(&exchange->upload, data, *size);
        *size = 0;
        return MHD_YES;
    }
    if (!exchange->call.route) exchange->reply = not_found_reply(&exchange->ctx, path);
    if (!exchange->reply.status) {
        exchange->connection = connection;
        exchange->call.format =
            MHD_lookup_connection_value(connection, MHD_GET_ARGUMENT_KIND, "format");
        exchange->call.accept = MHD_lookup_connection_value(connection, MHD_HEADER_KIND, "Accept");
        MHD_suspend_connection(connection);
        if (!pool_submit(pool, &exchange->job)) MHD_resume_connection(connection);
        return MHD_YES;
    }
    Reply *reply = &exchange->reply;
    struct MHD_Response *response = MHD_create_response_from_buffer(
        output_size(&reply->body), flatten(&exchange->ctx, &reply->body), MHD_RESPMEM_MUST_COPY);
    MHD_add_response_header(response, "Content-Type", reply->content_type);
    enum MHD_Result result = MHD_queue_response(connection, reply->status, response);
    MHD_destroy_response(response);
    context_release(&exchange->ctx);
    free(exchange);
    return result;
}

static int call(const char *path, FILE *file) {
    Exchange *exchange = create(path);
    char bytes[4096];
    for (size_t size; file && (size = fread(bytes, 1, sizeof bytes, file)) > 0;)
        output_bytes(&exchange->upload, bytes, size);
    if (!exchange->call.route)
        exchange->reply = not_found_reply(&exchange->ctx, path);
    else if (!pool_submit(pool, &exchange->job))
        abort();
    pool_destroy(pool);
    for (const Chunk *chunk = exchange->reply.body.first; chunk; chunk = chunk->next)
        fwrite(chunk->bytes, 1, chunk->size, stdout);
    int status = exchange->reply.status != 200;
    context_release(&exchange->ctx);
    free(exchange);
    return status;
}

int main(int argc, char **argv) {
    bool calls = argc >= 3 && strcmp(argv[1], "call") == 0;
    sigset_t signals;
    sigemptyset(&signals);
    sigaddset(&signals, SIGTERM);
    sigaddset(&signals, SIGINT);
    if (!calls) pthread_sigmask(SIG_BLOCK, &signals, NULL);
    api_prepare();
    pool = pool_create(2, 256);
    if (calls) return call(argv[2], argc > 3 ? fopen(argv[3], "rb") : stdin);
    struct sockaddr_in address = {
        AF_INET, htons(argc >= 3 ? (uint16_t)atoi(argv[2]) : 8080), {htonl(INADDR_LOOPBACK)}};
    struct MHD_Daemon *daemon =
        MHD_start_daemon(MHD_USE_EPOLL_INTERNAL_THREAD | MHD_ALLOW_SUSPEND_RESUME, 0, NULL, NULL,
                         handle, NULL, MHD_OPTION_SOCK_ADDR, &address, MHD_OPTION_END);
    if (!daemon) return 1;
    fprintf(stderr, "splined is listening on http://127.0.0.1:%u\n",
            MHD_get_daemon_info(daemon, MHD_DAEMON_INFO_BIND_PORT)->port);
    int received = 0;
    sigwait(&signals, &received);
    pool_destroy(pool);
    MHD_stop_daemon(daemon);
    return 0;
}
