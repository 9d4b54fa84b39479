// Counts of requests, in Prometheus's text format. Any thread may add to them.
#pragma once

#include "server/monitor/record.h"

typedef struct Metrics Metrics;

MUST_CHECK Metrics *metrics_create(Context *ctx);

void metrics_count(Metrics *metrics, const Record *record);

// Writes the series of every route that has had a request.
void metrics_write(Output *output, const Metrics *metrics);

// Writes a metric that has one value. It is a counter if its name ends in _total, else a gauge.
void metric_write(Output *output, const char *name, const char *help, double value);
