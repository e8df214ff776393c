#include "tests/failing_memory.h"

static _Thread_local bool is_armed;
static _Thread_local size_t left;

void failing_memory_after(size_t count)
{
    is_armed = true;
    left = count;
}

bool failing_memory_end(void)
{
    bool has_failed = !is_armed;
    is_armed = false;
    return has_failed;
}

static bool fails(void)
{
    if (!is_armed || left--)
        return false;
    is_armed = false;
    return true;
}

/* The linker chooses these names.
 * NOLINTBEGIN(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
void *__real_calloc(size_t count, size_t size);
void *__real_realloc(void *block, size_t size);
void *__wrap_calloc(size_t count, size_t size);
void *__wrap_realloc(void *block, size_t size);

void *__wrap_calloc(size_t count, size_t size)
{
    return fails() ? NULL : __real_calloc(count, size);
}

void *__wrap_realloc(void *block, size_t size)
{
    return fails() ? NULL : __real_realloc(block, size);
}
/* NOLINTEND(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp) */
