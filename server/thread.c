#include "server/thread.h"

#include <errno.h>

// Readers and the kernel recurse once for each level of a request, in frames of tens of kilobytes.
// Only the pages that are touched take memory.
#define STACK_SIZE ((size_t)64 << 20)

bool thread_start(pthread_t *thread, const char *name, void *(*run)(void *), void *argument) {
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    errno = pthread_create(thread, &attributes, run, argument);
    bool started = errno == 0;
    pthread_attr_destroy(&attributes);
    if (started) pthread_setname_np(*thread, name);
    return started;
}
