// What all the threads of a running server share.
#pragma once

#include "server/http/account.h"
#include "server/http/keys.h"
#include "server/monitor/log.h"
#include "server/monitor/metrics.h"
#include "server/process/options.h"
#include "server/process/pool.h"

typedef enum Phase {
    PHASE_SERVING,
    PHASE_DRAINING, // no longer ready, but still serving while load balancers notice
    PHASE_CLOSING,  // finishing what was accepted, and refusing the rest
} Phase;

typedef struct Sweeper Sweeper;

typedef struct Service {
    Options options;
    Keys keys;
    Pool *pool;
    Sweeper *sweeper;
    Log *log;
    Metrics *metrics;
    Account uploads, replies;
    _Atomic Phase phase;
    _Atomic int64_t stop_deadline; // for all work and all clients; INT64_MAX until a signal
    atomic_size_t connections;
    atomic_size_t places;      // the connections that are not surplus
    atomic_size_t accepted;    // geometry requests not yet finished
    _Atomic int64_t last_busy; // when the pool last finished a request
} Service;
