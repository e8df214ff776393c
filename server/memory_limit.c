#include "server/memory_limit.h"

#include <ctype.h>
#include <malloc.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#include "model/base/arena.h"
#include "model/base/budget.h"
#include "server/files.h"

enum {
    /* Of an address space: the libraries, the threads' stacks and the allocator's unused ends. */
    OTHER_ADDRESSES = 512 << 20
};

static uint64_t least(uint64_t a, uint64_t b)
{
    return a < b ? a : b;
}

/* NULL if it can't be read. */
static const char *text_of(const char *path)
{
    return files_read("", path, &(struct error){0});
}

/* In a container the process's own cgroup is at the root, whatever its path says. */
static uint64_t least_on_path(const char *root, char *path, const char *file)
{
    uint64_t limit = UINT64_MAX;
    for (char *end = path + strlen(path); end; end = strrchr(path, '/')) {
        *end = '\0';
        struct arena mark = scratch_mark();
        const char *text = text_of(scratch_format("%s%s/%s", root, path, file));
        if (text && isdigit((unsigned char)*text))
            limit = least(limit, strtoull(text, NULL, 10));
        scratch_rewind(mark);
    }
    return limit;
}

/* A line is "0::PATH" in version 2, and "4:memory:PATH" in version 1. */
uint64_t memory_limit_of_cgroup(const char *membership, const char *root)
{
    uint64_t limit = UINT64_MAX;
    for (const char *next = membership; *next; next += *next == '\n') {
        char *line = scratch_text(next, strcspn(next, "\n"));
        next += strlen(line);
        char *unified = strstr(line, "::");
        char *separate = strstr(line, ":memory:");
        if (unified)
            limit = least(limit, least_on_path(root, unified + strlen("::"), "memory.max"));
        else if (separate)
            limit =
                least(limit, least_on_path(scratch_format("%s/memory", root),
                                           separate + strlen(":memory:"), "memory.limit_in_bytes"));
    }
    return limit;
}

static uint64_t limit_of_addresses(void)
{
    uint64_t limit = UINT64_MAX;
    struct rlimit allowed;
    if (getrlimit(RLIMIT_AS, &allowed) == 0)
        limit = allowed.rlim_cur;
    if (getrlimit(RLIMIT_DATA, &allowed) == 0)
        limit = least(limit, allowed.rlim_cur);
    return limit;
}

static uint64_t limit_of_system(uint64_t addresses)
{
    const char *membership = text_of("/proc/self/cgroup");
    uint64_t limit = (uint64_t)sysconf(_SC_PHYS_PAGES) * (uint64_t)sysconf(_SC_PAGESIZE);
    if (membership)
        limit = least(limit, memory_limit_of_cgroup(membership, "/sys/fs/cgroup"));
    return least(limit, addresses - least(OTHER_ADDRESSES, addresses / 3));
}

void memory_limit_apply(uint64_t bytes)
{
    /* By default a thread's heap grows a few pages at a time, with a system call for each step.
     * Setting that stops the other two from rising with use. */
    mallopt(M_TOP_PAD, 8 << 20);
    mallopt(M_MMAP_THRESHOLD, 2 << 20);
    mallopt(M_TRIM_THRESHOLD, 32 << 20);
    /* Each request's arena would have the fast bins merged again. */
    mallopt(M_MXFAST, 0);
    /* Each of the allocator's heaps takes 64 MB of addresses, and it would make eight a core. */
    uint64_t addresses = limit_of_addresses();
    if (addresses != RLIM_INFINITY)
        mallopt(M_ARENA_MAX, 2);
    budget_set_limit(bytes ? bytes : limit_of_system(addresses));
}
