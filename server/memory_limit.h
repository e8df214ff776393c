/* How much memory the process may take, and the allocator's settings to suit that. */
#pragma once

#include <stdint.h>

/* Sets the limit of budget.h: to `bytes`, or if that is 0 to the least of the cgroup's limit, the
 * address space's and the machine's memory. Call it before other threads start. */
void memory_limit_apply(uint64_t bytes);

/* The least limit of a process's cgroup and those above it, or UINT64_MAX. `membership` is the text
 * of /proc/self/cgroup, and `root` is where cgroups are mounted. */
uint64_t memory_limit_of_cgroup(const char *membership, const char *root);
