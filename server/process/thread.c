#include "server/process/thread.h"

#include <errno.h>
#include <sched.h>
#include <sys/resource.h>

#include "server/process/heap.h"

// Readers and the kernel recurse once for each level of a request, in frames of tens of kilobytes.
// Only the pages that are touched take memory.
#define STACK_SIZE ((size_t)64 << 20)

// Leaves a thread a fifth of the usual weight in Linux's scheduler.
#define NICENESS 7

static void *enter(void *argument) {
    const Thread *thread = argument;
    heap_join();
    thread->run(thread->argument);
    return NULL;
}

bool thread_start(Thread *thread, const char *name, void (*run)(void *argument), void *argument) {
    *thread = (Thread){.run = run, .argument = argument};
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    int error = pthread_create(&thread->id, &attributes, enter, thread);
    pthread_attr_destroy(&attributes);
    if (error == 0) pthread_setname_np(thread->id, name);
    errno = error;
    return error == 0;
}

// On Linux these calls are about the calling thread alone.
void thread_lower_priority(void) {
    setpriority(PRIO_PROCESS, 0, getpriority(PRIO_PROCESS, 0) + NICENESS);
}

// Any other policy is the operator's choice, and stays.
void thread_set_deferring(bool defers) {
    if (sched_getscheduler(0) == (defers ? SCHED_OTHER : SCHED_BATCH))
        sched_setscheduler(0, defers ? SCHED_BATCH : SCHED_OTHER, &(struct sched_param){0});
}

void thread_join(const Thread *thread) {
    pthread_join(thread->id, NULL);
}
