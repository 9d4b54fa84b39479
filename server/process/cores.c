// Quotas are read as the kernel's documents on control groups, versions 1 and 2, describe them.
#include "server/process/cores.h"

#include <limits.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "geometry/base/scalar.h"

// The number at a position on a file's first line, or 0 if there is none.
static double number_in(const char *root, const char *group, const char *name, int position) {
    char path[2 * PATH_MAX], line[64] = "", *rest = line;
    snprintf(path, sizeof path, "%s%s/%s", root, group, name);
    FILE *file = fopen(path, "re");
    if (!file) return 0;
    double number = 0;
    if (fgets(line, sizeof line, file))
        for (int i = 0; i <= position; i++)
            number = strtod(rest, &rest);
    fclose(file);
    return number;
}

static double ratio(double quota, double period) {
    return quota > 0 && period > 0 ? quota / period : HUGE_VAL;
}

static double own_quota(const char *root, const char *group) {
    return lesser(ratio(number_in(root, group, "cpu.max", 0), number_in(root, group, "cpu.max", 1)),
                  ratio(number_in(root, group, "cpu.cfs_quota_us", 0),
                        number_in(root, group, "cpu.cfs_period_us", 0)));
}

double cgroup_quota(const char *root, const char *group) {
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s", group);
    double quota = own_quota(root, path);
    for (char *slash; (slash = strrchr(path, '/'));) {
        *slash = '\0';
        quota = lesser(quota, own_quota(root, path));
    }
    return quota;
}

// Lines read "ID:CONTROLLERS:GROUP". Version 2 has one line, with no controllers.
static double process_quota(void) {
    double quota = HUGE_VAL;
    FILE *file = fopen("/proc/self/cgroup", "re");
    if (!file) return quota;
    for (char line[PATH_MAX]; fgets(line, sizeof line, file);) {
        line[strcspn(line, "\n")] = '\0';
        const char *group = strchr(line, '/');
        if (group && strstr(line, "::/"))
            quota = lesser(quota, cgroup_quota("/sys/fs/cgroup", group));
        else if (group && (strstr(line, "cpu,") || strstr(line, "cpu:")))
            quota = lesser(quota, cgroup_quota("/sys/fs/cgroup/cpu", group));
    }
    fclose(file);
    return quota;
}

size_t usable_cores(void) {
    cpu_set_t allowed;
    int cores = sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : 1;
    return (size_t)lesser(cores, ceil(process_quota()));
}
