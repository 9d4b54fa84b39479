// How much of the machine this process may use.
#pragma once

#include <stddef.h>

// The processors that it may run on, or its container's CPU quota if that is less.
size_t usable_cores(void);

// The tightest CPU quota, in cores, of a control group such as "/a/b" and those above it, under
// the mount point `root`. Infinity if there is none.
double cgroup_quota(const char *root, const char *group);
