// Many requests in one. They run in parallel, and share the batch's memory and its deadline.
#include "api/api.h"
#include "api/problem.h"
#include "api/routes/handlers.h"
#include "geometry/base/parallel.h"

// Replies up to this size are repacked, since each is written with several kilobytes to spare.
#define PACKED_SIZE ((size_t)16 << 10)

typedef struct Item {
    const char *path;
    json_t *body;
    Reply reply;
} Item;

typedef struct Batch {
    const Request *request;
    Item *items;
    size_t count;
} Batch;

static bool read_items(Node node, Batch *batch) {
    if (!read_length(node, "requests", 0, SIZE_MAX, &batch->count)) return false;
    batch->items = NEW_ZEROED(node_context(node), Item, batch->count);
    if (!batch->items) return false;
    for (size_t i = 0; i < batch->count; i++) {
        Node item = element(node, i);
        if (!check_fields(item, "path body", "") ||
            !read_string(required(item, "path"), &batch->items[i].path))
            return false;
        batch->items[i].body = required(item, "body").json;
    }
    return true;
}

static Reply route_item(Context *ctx, const Request *batch, const Item *item) {
    const Route *route = api_find_route(item->path);
    if (!route) return not_found_reply(ctx, item->path);
    if (route->handle == handle_batch)
        return problem_reply(ctx, PROBLEM_INVALID_REQUEST,
                             "a batch cannot hold a batch; list all the requests in one", NULL);
    return api_answer_within(ctx, batch, route, item->body);
}

// Moves a reply from the context that it was written in to `ctx`.
static bool keep_body(Context *ctx, Context *own, Output *body) {
    size_t size = output_size(body);
    if (size > PACKED_SIZE) {
        context_adopt(ctx, own);
        return true;
    }
    Output packed = {ctx};
    char *room = output_reserve(&packed, size);
    if (room) output_commit(&packed, output_join(body, room));
    context_release(own);
    *body = packed;
    return room && (size > 0 || FAIL(ctx, STATUS_NO_MEMORY, "the system is out of memory"));
}

static bool answer_item(Context *ctx, const Request *batch, Item *item) {
    Budget *whole = ctx->budget, budget = {whole->limits, whole->deadline, whole->executor, whole};
    Failure failure = {0};
    Context own = context_create(&budget, &failure);
    item->reply = route_item(&own, batch, item);
    return keep_body(ctx, &own, &item->reply.body);
}

// An item that runs out of memory here may have lost it to another, and is left for later.
static bool answer_among_others(Context *ctx, void *job, size_t index) {
    const Batch *batch = job;
    Item *item = &batch->items[index];
    if (answer_item(ctx, batch->request, item)) return true;
    if (ctx->failure->status != STATUS_TOO_MANY_BYTES) return false;
    failure_clear(ctx->failure);
    item->reply.cause = STATUS_TOO_MANY_BYTES;
    return true;
}

static bool answer_items(Context *ctx, Batch *batch) {
    if (!parallel_for(ctx, batch->count, answer_among_others, batch)) return false;
    for (size_t i = 0; i < batch->count; i++) {
        Item *item = &batch->items[i];
        if (item->reply.cause == STATUS_TOO_MANY_BYTES && !answer_item(ctx, batch->request, item))
            return false;
    }
    return context_check_time(ctx);
}

bool handle_batch(Request *request) {
    Writer *writer = request->reply;
    Batch batch = {request};
    if (!read_items(required(request->body, "requests"), &batch) ||
        !answer_items(writer->output.ctx, &batch))
        return false;

    begin_list(writer, "responses");
    for (size_t i = 0; i < batch.count; i++) {
        begin_object(writer, NULL);
        write_size(writer, "status", batch.items[i].reply.status);
        write_json(writer, "body", &batch.items[i].reply.body);
        end_container(writer);
    }
    end_container(writer);
    return true;
}
