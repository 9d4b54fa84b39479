// Small messages to one thread, down a pipe that it can poll.
#pragma once

#include <stdbool.h>
#include <stddef.h>

typedef struct Inbox {
    int out, in;
} Inbox;

// It may be closed even if this fails.
bool inbox_open(Inbox *inbox);
void inbox_close(const Inbox *inbox);

void inbox_post(const Inbox *inbox, const void *message, size_t size);

// Waits for messages, and returns how many bytes of them it took. `room` must fit whole ones.
size_t inbox_take(const Inbox *inbox, void *messages, size_t room);
