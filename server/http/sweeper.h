// The thread that gives memory back. The system takes milliseconds to unmap a large reply, and a
// thread that serves or accepts connections must not wait for that.
#pragma once

#include "server/http/service.h"

// NULL, with errno set, on failure.
Sweeper *sweeper_create(Service *service);

// Frees all that it has been given first.
void sweeper_destroy(Sweeper *sweeper);

// Makes the call on its own thread.
void sweeper_take(Sweeper *sweeper, void (*release)(void *garbage), void *garbage);
