// Writes this small are atomic, and no thread handles signals, so neither end can fail.
#include "server/process/inbox.h"

#include <fcntl.h>
#include <stdlib.h>
#include <unistd.h>

bool inbox_open(Inbox *inbox) {
    int ends[] = {-1, -1};
    bool ok = pipe2(ends, O_CLOEXEC) == 0;
    *inbox = (Inbox){ends[0], ends[1]};
    return ok;
}

void inbox_close(const Inbox *inbox) {
    if (inbox->out < 0) return;
    close(inbox->out);
    close(inbox->in);
}

void inbox_post(const Inbox *inbox, const void *message, size_t size) {
    if (write(inbox->in, message, size) < 0) abort();
}

size_t inbox_take(const Inbox *inbox, void *messages, size_t room) {
    ssize_t size = read(inbox->out, messages, room);
    if (size < 0) abort();
    return (size_t)size;
}
