// Threads that can run the kernel.
#pragma once

#include <pthread.h>
#include <stdbool.h>

// Starts a thread with a stack for the deepest request. `name` shows in top and in debuggers.
bool thread_start(pthread_t *thread, const char *name, void *(*run)(void *), void *argument);
