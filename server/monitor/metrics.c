#include "server/monitor/metrics.h"

#include <string.h>

#include "api/api.h"

// Every status that the server gives.
static const unsigned STATUSES[] = {200, 204, 400, 401, 404, 405, 413, 422, STATUS_CLIENT_GONE,
                                    503, 504};

// The upper ends of the histogram's buckets, in seconds. One more takes the rest.
static const double BUCKETS[] = {0.00025, 0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1,
                                 0.25,    0.5,   1,      2.5,   5,    10,    30};

typedef _Atomic uint64_t Counter;

typedef struct Series {
    const Route *route;
    Counter statuses[COUNT_OF(STATUSES)], buckets[COUNT_OF(BUCKETS) + 1], microseconds;
} Series;

// Paths that are not routes share the last series, so that clients cannot add labels.
struct Metrics {
    Counter bytes_in, bytes_out;
    size_t count;
    Series series[];
};

Metrics *metrics_create(Context *ctx) {
    size_t count = 1;
    while (api_route(count - 1))
        count++;
    Metrics *metrics = context_allocate_zeroed(ctx, 1, sizeof(Metrics) + count * sizeof(Series));
    if (!metrics) return NULL;
    metrics->count = count;
    for (size_t i = 0; i < count; i++)
        metrics->series[i].route = api_route(i);
    return metrics;
}

void metrics_count(Metrics *metrics, const Record *record) {
    Series *series = metrics->series;
    while (series->route != record->route)
        series++;
    for (size_t i = 0; i < COUNT_OF(STATUSES); i++)
        if (STATUSES[i] == record->status) series->statuses[i]++;
    size_t bucket = 0;
    while (bucket < COUNT_OF(BUCKETS) && (double)record->microseconds > 1e6 * BUCKETS[bucket])
        bucket++;
    series->buckets[bucket]++;
    series->microseconds += (uint64_t)record->microseconds;
    metrics->bytes_in += record->bytes_in;
    metrics->bytes_out += record->bytes_out;
}

static void describe(Output *output, const char *name, const char *type, const char *help) {
    output_printf(output, "# HELP %s %s\n# TYPE %s %s\n", name, help, name, type);
}

void metric_write(Output *output, const char *name, const char *help, double value) {
    describe(output, name, strcmp(strrchr(name, '_'), "_total") == 0 ? "counter" : "gauge", help);
    output_printf(output, "%s %.15g\n", name, value);
}

static const char *label(const Series *series) {
    return series->route ? series->route->path : "other";
}

#define REQUESTS "splined_requests_total"
#define DURATION "splined_request_duration_seconds"

static void write_statuses(Output *output, const Series *series) {
    for (size_t i = 0; i < COUNT_OF(STATUSES); i++)
        if (series->statuses[i] > 0)
            output_printf(output, REQUESTS "{route=\"%s\",status=\"%u\"} %.0f\n", label(series),
                          STATUSES[i], (double)series->statuses[i]);
}

static void write_histogram(Output *output, const Series *series) {
    double totals[COUNT_OF(series->buckets)], count = 0;
    for (size_t i = 0; i < COUNT_OF(totals); i++)
        totals[i] = count += (double)series->buckets[i];
    if (count == 0) return;

    const char *route = label(series);
    for (size_t i = 0; i < COUNT_OF(BUCKETS); i++)
        output_printf(output, DURATION "_bucket{route=\"%s\",le=\"%g\"} %.0f\n", route, BUCKETS[i],
                      totals[i]);
    output_printf(output, DURATION "_bucket{route=\"%s\",le=\"+Inf\"} %.0f\n", route, count);
    output_printf(output, DURATION "_sum{route=\"%s\"} %.6f\n", route,
                  (double)series->microseconds / 1e6);
    output_printf(output, DURATION "_count{route=\"%s\"} %.0f\n", route, count);
}

void metrics_write(Output *output, const Metrics *metrics) {
    describe(output, REQUESTS, "counter", "Requests finished.");
    for (size_t i = 0; i < metrics->count; i++)
        write_statuses(output, &metrics->series[i]);
    describe(output, DURATION, "histogram", "From a request's headers to its reply's last byte.");
    for (size_t i = 0; i < metrics->count; i++)
        write_histogram(output, &metrics->series[i]);
    metric_write(output, "splined_received_bytes_total", "Bytes of request bodies.",
                 (double)metrics->bytes_in);
    metric_write(output, "splined_sent_bytes_total", "Bytes of reply bodies.",
                 (double)metrics->bytes_out);
}
