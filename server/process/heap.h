// Has glibc's allocator keep freed memory while there is work, so that one request reuses the
// pages of the last, and give it back to the system once there is none.
#pragma once

#include <stdbool.h>
#include <stddef.h>

// Call it before any thread starts.
void heap_prepare(void);

// Each thread calls this as it starts, so that its own part of the heap can be given back too.
void heap_join(void);

// One thread calls this a few times a second. It gives back all spare memory if the server is
// quiet, or if there is too much of it.
void heap_tend(bool is_quiet);

size_t heap_resident_bytes(void);
