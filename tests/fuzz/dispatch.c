// Whole requests. An input is a route's path, a newline and a body.
#include <string.h>

#include "api/api.h"
#include "api/problem.h"
#include "tests/fuzz/fuzz.h"
#include "tests/support/mutate.h"

#define MILLISECONDS 100
#define PATH_ROOM 64

typedef struct Input {
    char path[PATH_ROOM];
    Text body;
} Input;

static Input split(const uint8_t *data, size_t size) {
    Input input = {0};
    const uint8_t *newline = memchr(data, '\n', size_min(size, PATH_ROOM));
    size_t start = newline ? (size_t)(newline + 1 - data) : 0;
    if (newline) memcpy(input.path, data, start - 1);
    input.body = (Text){(const char *)data + start, size - start};
    return input;
}

static json_t *load(Text text) {
    return json_loadb(text.bytes, text.size, JSON_DECODE_INT_AS_REAL, NULL);
}

static void check_reply(const Reply *reply) {
    require(reply->status == 200 || reply->code, "a failure has no code");
    if (!strstr(reply->content_type, "json")) return;
    size_t size = output_size(&reply->body);
    char *bytes = malloc(size);
    output_join(&reply->body, bytes);
    json_t *json = load((Text){bytes, size});
    require(json_is_object(json), "the reply is not a JSON object: %.*s", (int)size, bytes);
    require(!reply->code || json_string_length(json_object_get(json, "detail")) > 0,
            "a failure has no cause");
    json_decref(json);
    free(bytes);
}

int LLVMFuzzerInitialize(const int *argc, char ***argv) {
    (void)argc, (void)argv;
    api_prepare();
    return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    Input input = split(data, size);
    Budget budget = fuzz_budget(MILLISECONDS);
    Failure failure = {0};
    Context ctx = context_create(&budget, &failure);
    Call call = {api_find_route(input.path), input.body, DEFAULT_BODY_LIMITS,
                 .received = clock_milliseconds()};
    Reply reply = call.route ? api_answer(&ctx, &call) : not_found_reply(&ctx, input.path);
    check_reply(&reply);
    fuzz_finish(&ctx);
    return 0;
}

// Writes a mutant of `input` at `child`, and gives its size, or 0 if there is none that fits.
static size_t breed(const Input *input, Text donor_body, uint8_t *child, size_t room,
                    Random *random) {
    json_t *json = load(input->body), *donor = load(donor_body);
    size_t start = strlen(input->path) + 1, size = 0;
    if (json && donor && start < room) {
        json_mutate(json, donor, random);
        size = json_dumpb(json, NULL, 0, JSON_COMPACT);
    }
    bool fits = size > 0 && start + size <= room;
    if (fits)
        json_dumpb(json, stpcpy(stpcpy((char *)child, input->path), "\n"), size, JSON_COMPACT);
    json_decref(json);
    json_decref(donor);
    return fits ? start + size : 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t room, unsigned seed) {
    Random random = {seed};
    Input input = split(data, size);
    size_t bred = random_below(&random, 8) ? breed(&input, input.body, data, room, &random) : 0;
    return bred ? bred : LLVMFuzzerMutate(data, size, room);
}

size_t LLVMFuzzerCustomCrossOver(const uint8_t *a, size_t a_size, const uint8_t *b, size_t b_size,
                                 uint8_t *child, size_t room, unsigned seed) {
    Input input = split(a, a_size);
    return breed(&input, split(b, b_size).body, child, room, &(Random){seed});
}
