// The time and memory that a program of the benchmark has used. It is both C and C++.
#pragma once

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static inline double seconds_on(clockid_t clock) {
    struct timespec now;
    clock_gettime(clock, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static inline double wall_seconds(void) {
    return seconds_on(CLOCK_MONOTONIC);
}

// The most that has been resident. The figure from getrusage would count the parent's peak too.
static inline double peak_bytes(void) {
    const char field[] = "VmHWM:";
    char line[256];
    double kibibytes = NAN;
    FILE *status = fopen("/proc/self/status", "r");
    if (!status) return NAN;
    while (fgets(line, sizeof line, status))
        if (strncmp(line, field, strlen(field)) == 0)
            kibibytes = strtod(line + strlen(field), NULL);
    fclose(status);
    return 1024 * kibibytes;
}
