#include "server/http/pages.h"

#include <string.h>
#include <time.h>

#include "api/text/names.h"
#include "server/playground/assets.h"
#include "server/process/heap.h"

static void send_constant(Exchange *exchange, const char *content_type, Text body) {
    exchange->work.reply = (Reply){MHD_HTTP_OK, content_type};
    exchange->constant_body = body;
}

static void write_health(Exchange *exchange, const char *path) {
    (void)path;
    send_constant(exchange, "application/json", text_of("{\"status\":\"ok\"}"));
}

static void write_readiness(Exchange *exchange, const char *path) {
    if (exchange->service->phase == PHASE_SERVING)
        write_health(exchange, path);
    else
        refuse(exchange, PROBLEM_SHUTTING_DOWN, "this server was told to stop; use another");
}

static void write_version(Exchange *exchange, const char *path) {
    (void)path;
    send_constant(exchange, "application/json",
                  text_of("{\"name\":\"splined\",\"version\":\"" SPLINED_VERSION "\"}"));
}

static double processor_seconds(void) {
    struct timespec used;
    clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &used);
    return (double)used.tv_sec + (double)used.tv_nsec / 1e9;
}

static void write_metrics(Exchange *exchange, const char *path) {
    (void)path;
    const Service *service = exchange->service;
    PoolLoad load = pool_load(service->pool);
    const struct {
        const char *name, *help;
        size_t value;
    } counts[] = {
        {"splined_workers", "Requests that can be computed at once.", service->options.workers},
        {"splined_requests_running", "Requests being computed.", load.running},
        {"splined_requests_queued", "Requests waiting for a worker.", load.queued},
        {"splined_connections", "Open connections.", service->connections},
        {"splined_upload_bytes", "Memory that holds large uploads.", service->uploads.held},
        {"splined_reply_bytes", "Memory that holds large replies.", service->replies.held},
        {"splined_log_dropped_lines_total", "Log lines lost.", log_dropped_lines(service->log)},
        {"process_resident_memory_bytes", "Resident memory.", heap_resident_bytes()},
    };
    Output output = {&exchange->work.ctx};
    metrics_write(&output, service->metrics);
    for (size_t i = 0; i < COUNT_OF(counts); i++)
        metric_write(&output, counts[i].name, counts[i].help, (double)counts[i].value);
    metric_write(&output, "process_cpu_seconds_total", "Processor time.", processor_seconds());

    if (!context_ok(output.ctx)) {
        refuse(exchange, PROBLEM_OVERLOADED, "the system is out of memory; try again later");
        return;
    }
    exchange->work.reply = (Reply){MHD_HTTP_OK, "text/plain; version=0.0.4", .body = output};
    work_compress(&exchange->work);
}

// Tags are compared weakly, that is, by what their quotes hold (RFC 9110, 13.1.2).
static bool is_cached(const Exchange *exchange, const Asset *asset) {
    const char *tags = exchange_header(exchange, "If-None-Match");
    return tags && (strcmp(tags, "*") == 0 || strstr(tags, strchr(asset->entity_tag, '"')));
}

static void write_asset(Exchange *exchange, const char *path) {
    const Asset *asset = asset_find(path);
    Work *work = &exchange->work;
    work->is_gzipped = work->wants_gzip && asset->plain.size > LARGEST_UNCOMPRESSED;
    send_constant(exchange, asset->content_type, work->is_gzipped ? asset->gzipped : asset->plain);
    exchange->entity_tag = asset->entity_tag;
    if (is_cached(exchange, asset)) work->reply.status = MHD_HTTP_NOT_MODIFIED;
}

const Page *page_find(const char *path) {
    static const Page PAGES[] = {
        {"/healthz", write_health, .is_public = true},
        {"/readyz", write_readiness, .is_public = true},
        {"/version", write_version, .is_public = true},
        {"/metrics", write_metrics},
    };
    static const Page ASSET = {NULL, write_asset, .is_public = true};
    for (size_t i = 0; i < COUNT_OF(PAGES); i++)
        if (strcmp(path, PAGES[i].path) == 0) return &PAGES[i];
    return asset_find(path) ? &ASSET : NULL;
}
