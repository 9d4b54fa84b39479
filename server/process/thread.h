// Threads that can run the kernel.
#pragma once

#include <pthread.h>
#include <stdbool.h>

typedef struct Thread {
    pthread_t id;
    void (*run)(void *argument);
    void *argument;
} Thread;

// Starts a thread with a stack for the deepest request. `name` shows in top and in debuggers. On
// failure, errno says why.
bool thread_start(Thread *thread, const char *name, void (*run)(void *argument), void *argument);

// Has the calling thread give way to the others, so that computing delays no network traffic.
void thread_lower_priority(void);

// Whether the calling thread, when it wakes, lets the thread that has its processor finish its
// turn.
void thread_set_deferring(bool defers);

void thread_join(const Thread *thread);
