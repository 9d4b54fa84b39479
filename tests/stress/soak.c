// A million requests from several clients: the examples of every route, mutants of them, bodies cut
// short, and clients that hang up or speak no HTTP. Each reply must be the very bytes that the same
// request gives in this process on one thread, and the server's memory must not grow.
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "api/text/names.h"
#include "tests/support/examples.h"
#include "tests/support/mutate.h"
#include "tests/support/wire.h"

#define ROUNDS 10
#define CLIENTS 8
#define REQUESTS_PER_CLIENT 12500 // in each round
#define MUTANTS 20                // of each example
#define GROWTH_MIB 2              // allowed between the first round and the last

// Requests that take longer than this are sent more rarely, in proportion.
#define CHEAP_SECONDS 100e-6
#define SLOWEST_MILLISECONDS 200

typedef struct Probe {
    Example request;
    unsigned status;
    Text reply;
    double chance;
} Probe;

typedef ARRAY(Probe) Probes;

static void add_probe(Context *ctx, Probes *probes, Example request) {
    Budget budget = {DEFAULT_LIMITS, clock_milliseconds() + SLOWEST_MILLISECONDS};
    Failure failure = {0};
    Context own = context_create(&budget, &failure);
    clock_t start = clock();
    Reply reply = api_answer(&own, &(Call){request.route, request.body, DEFAULT_BODY_LIMITS});
    double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
    if (reply.cause != STATUS_DEADLINE && !budget.ran_out) {
        size_t size = output_size(&reply.body);
        char *bytes = NEW(ctx, char, size);
        expect_ok(bytes);
        output_join(&reply.body, bytes);
        expect_ok(ARRAY_PUSH(
            ctx, probes, (Probe){request, reply.status, {bytes, size}, CHEAP_SECONDS / seconds}));
    }
    context_release(&own);
}

static Probes make_probes(Context *ctx) {
    Examples examples = {0};
    Probes probes = {0};
    Random random = {1};
    expect_ok(examples_read(ctx, &examples));
    for (const Example *each = examples.items; each < examples.items + examples.count; each++) {
        add_probe(ctx, &probes, *each);
        add_probe(ctx, &probes, (Example){each->route, {each->body.bytes, each->body.size / 2}});
        for (int i = 0; i < MUTANTS; i++) {
            json_t *json = json_loadb(each->body.bytes, each->body.size, 0, NULL);
            if (!json) break;
            json_mutate(json, json, &random);
            add_probe(ctx, &probes, (Example){each->route, text_of(keep(json_dumps(json, 0)))});
            json_decref(json);
        }
    }
    return probes;
}

typedef struct Client {
    const Process *server;
    const Probes *probes;
    Random random;
    pthread_t thread;
    size_t answered, refused, wrong;
} Client;

static const Probe *choose(Client *client) {
    for (;;) {
        const Probe *probe =
            &client->probes->items[random_below(&client->random, client->probes->count)];
        if (random_between(&client->random, 0, 1) < probe->chance) return probe;
    }
}

static bool send_probe(int socket, const Probe *probe) {
    return wire_send_post(socket, probe->request.route->path + strlen("/v1/"), probe->request.body);
}

static void ask(Client *client, int socket) {
    const Probe *probe = choose(client);
    Response got = send_probe(socket, probe) ? wire_receive(socket) : (Response){0};
    if (got.body && got.status == probe->status && got.size == probe->reply.size &&
        memcmp(got.body, probe->reply.bytes, got.size) == 0)
        ++*(got.status == 200 ? &client->answered : &client->refused);
    else if (client->wrong++ == 0)
        printf("%s %.*s\ngave %ld %.300s\n", probe->request.route->path,
               (int)probe->request.body.size, probe->request.body.bytes, got.status, got.body);
    free(got.headers);
}

static void misbehave_and_leave(Client *client, int socket) {
    static const char *const NONSENSE[] = {
        "\x16\x03\x01\r\n\r\n",
        "GET /metrics HTTP/1.1\r\nHost: test\r\n\r\nGET /nothing HTTP/1.0\r\n\r\n",
        "POST /v1/batch HTTP/1.1\r\nHost: test\r\nContent-Length: 100\r\n\r\n{",
        "POST /v1/batch HTTP/1.1\r\nHost: test\r\nContent-Length: -1\r\n\r\n",
        "POST /v1/batch HTTP/1.1\r\nTransfer-Encoding: chunked\r\n\r\n1\r\n{\r\nx\r\n",
    };
    size_t way = random_below(&client->random, 2 * COUNT_OF(NONSENSE));
    if (way < COUNT_OF(NONSENSE))
        wire_send(socket, text_of(NONSENSE[way]));
    else
        send_probe(socket, choose(client));
    close(socket);
}

static void *run_client(void *argument) {
    Client *client = argument;
    int socket = wire_open(client->server);
    for (int i = 0; i < REQUESTS_PER_CLIENT && client->wrong == 0; i++) {
        ask(client, socket);
        if (random_below(&client->random, 100) > 0) continue;
        misbehave_and_leave(client, socket);
        socket = wire_open(client->server);
    }
    close(socket);
    return NULL;
}

// The least that the server holds in the two seconds after its last connection but this one ends.
static double settled_memory(const Process *server) {
    expect_soon(metric(server, "splined_connections") == 1);
    double least = HUGE_VAL;
    for (int i = 0; i < 20; i++, sleep_milliseconds(100))
        least = lesser(least, process_memory(server, "VmRSS"));
    return least;
}

TEST(a_million_mixed_requests_get_the_right_replies_in_flat_memory) {
    api_prepare();
    Probes probes = make_probes(ctx);
    Process server = server_start(LIST("--log", "none"));
    Client clients[CLIENTS];
    double first = 0, last = 0;
    size_t answered = 0, refused = 0;
    for (size_t round = 0; round < ROUNDS; round++) {
        for (size_t i = 0; i < CLIENTS; i++) {
            clients[i] = (Client){&server, &probes, {hash_bits(round * CLIENTS + i)}};
            assert_int_equal(pthread_create(&clients[i].thread, NULL, run_client, &clients[i]), 0);
        }
        for (size_t i = 0; i < CLIENTS; i++) {
            pthread_join(clients[i].thread, NULL);
            answered += clients[i].answered;
            refused += clients[i].refused;
        }
        assert_int_equal(answered + refused, (round + 1) * CLIENTS * REQUESTS_PER_CLIENT);
        last = settled_memory(&server);
        if (round == 0) first = last;
    }
    printf("# %zu different requests: %zu answered and %zu refused; from %.1f MiB to %.1f\n",
           probes.count, answered, refused, first, last);
    expect_at_most(last, first + GROWTH_MIB);
    server_stop(&server);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        CASE(a_million_mixed_requests_get_the_right_replies_in_flat_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
