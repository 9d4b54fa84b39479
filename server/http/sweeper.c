#include "server/http/sweeper.h"

#include <poll.h>
#include <stdlib.h>

#include "server/process/heap.h"
#include "server/process/inbox.h"
#include "server/process/thread.h"

// Both in milliseconds.
#define TENDING_INTERVAL 100
#define QUIET_TIME 500 // with no work, after which spare memory is given back

typedef struct Message {
    void (*release)(void *garbage); // NULL stops the thread
    void *garbage;
} Message;

struct Sweeper {
    Service *service;
    Thread thread;
    Inbox inbox;
};

static bool is_quiet(Service *service, int64_t now) {
    return now - service->last_busy > QUIET_TIME && pool_load(service->pool).running == 0 &&
           service->uploads.held + service->replies.held == 0;
}

static void sweep(void *argument) {
    const Sweeper *sweeper = argument;
    for (int64_t next_tending = 0;;) {
        Message message = {0};
        if (poll(&(struct pollfd){sweeper->inbox.out, POLLIN}, 1, TENDING_INTERVAL) > 0) {
            inbox_take(&sweeper->inbox, &message, sizeof message);
            if (!message.release) return;
            message.release(message.garbage);
        }
        int64_t now = clock_milliseconds();
        if (now < next_tending) continue;
        next_tending = now + TENDING_INTERVAL;
        heap_tend(is_quiet(sweeper->service, now));
    }
}

Sweeper *sweeper_create(Service *service) {
    Sweeper *sweeper = malloc(sizeof *sweeper);
    if (!sweeper) return NULL;
    *sweeper = (Sweeper){service};
    if (inbox_open(&sweeper->inbox) && thread_start(&sweeper->thread, "sweeper", sweep, sweeper))
        return sweeper;
    inbox_close(&sweeper->inbox);
    free(sweeper);
    return NULL;
}

void sweeper_take(Sweeper *sweeper, void (*release)(void *garbage), void *garbage) {
    inbox_post(&sweeper->inbox, &(Message){release, garbage}, sizeof(Message));
}

void sweeper_destroy(Sweeper *sweeper) {
    sweeper_take(sweeper, NULL, NULL);
    thread_join(&sweeper->thread);
    inbox_close(&sweeper->inbox);
    free(sweeper);
}
