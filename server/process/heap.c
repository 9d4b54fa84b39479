#include "server/process/heap.h"

#include <malloc.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#define MIB (1 << 20)
#define LARGEST_REUSED (32 * MIB) // larger blocks are mapped afresh; glibc allows no more
#define SPARE_PER_THREAD (64 * MIB)
#define SPARE_IN_ALL ((size_t)128 * MIB)
#define TRIMMING_FREE (MIB / 8) // glibc trims an arena only when it frees 64 KiB or more at once

// A small block in a thread's arena, by which another thread can reach that arena.
typedef struct Foothold {
    struct Foothold *next;
} Foothold;

static pthread_mutex_t footholds_lock = PTHREAD_MUTEX_INITIALIZER;
static Foothold *footholds;

void heap_prepare(void) {
    mallopt(M_MMAP_THRESHOLD, LARGEST_REUSED);
    mallopt(M_TRIM_THRESHOLD, SPARE_PER_THREAD);
}

void heap_join(void) {
    Foothold *foothold = malloc(sizeof *foothold);
    if (!foothold) return;
    pthread_mutex_lock(&footholds_lock);
    foothold->next = footholds;
    footholds = foothold;
    pthread_mutex_unlock(&footholds_lock);
}

static void resize(Foothold **foothold, size_t size) {
    Foothold *resized = realloc(*foothold, size);
    if (resized) *foothold = resized;
}

// malloc_trim leaves the free end of each thread's arena alone. Only a large free in that arena
// trims it, and realloc keeps a block in its arena whichever thread calls.
static void give_back(void) {
    mallopt(M_TRIM_THRESHOLD, 0);
    pthread_mutex_lock(&footholds_lock);
    for (Foothold **foothold = &footholds; *foothold; foothold = &(*foothold)->next) {
        resize(foothold, TRIMMING_FREE);
        resize(foothold, sizeof(Foothold));
    }
    pthread_mutex_unlock(&footholds_lock);
    malloc_trim(0);
    mallopt(M_TRIM_THRESHOLD, SPARE_PER_THREAD);
}

static bool has_too_much_spare(size_t resident) {
    if (resident <= SPARE_IN_ALL) return false;
    struct mallinfo2 heap = mallinfo2();
    return resident > heap.uordblks + heap.hblkhd + SPARE_IN_ALL;
}

void heap_tend(bool is_quiet) {
    static size_t settled;
    size_t resident = heap_resident_bytes();
    if (resident < settled) settled = resident;
    if (is_quiet ? resident < settled + MIB : !has_too_much_spare(resident)) return;
    give_back();
    settled = is_quiet ? heap_resident_bytes() : 0;
}

size_t heap_resident_bytes(void) {
    char line[128] = "", *rest = line;
    FILE *file = fopen("/proc/self/statm", "re");
    if (!file) return 0;
    if (fgets(line, sizeof line, file)) strtoul(line, &rest, 10); // the virtual size comes first
    fclose(file);
    return strtoul(rest, NULL, 10) * (size_t)getpagesize();
}
