#include "model/base/budget.h"

#include <malloc.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum {
    LARGE_PERCENT = 75,
    SMALL_PERCENT = 85,
    STEP_BYTES = 128 << 10, /* so that threads seldom write to the count that they share */
    RESERVE_BYTES = 32 << 20,
    PAUSE_NANOSECONDS = 10000000,
    MOST_PAUSES = 3000
};

static size_t limit = SIZE_MAX;
static size_t large_limit = SIZE_MAX;
static size_t small_limit = SIZE_MAX;
static _Atomic int64_t used;
static _Thread_local int64_t balance, counted;

static bool (*relief)(void *context);
static void *relief_context;
/* It is never written to, so it takes addresses but no memory. */
static void *_Atomic reserve;

static void take_reserve(void)
{
    if (!reserve)
        free(atomic_exchange(&reserve, malloc(RESERVE_BYTES)));
}

void budget_set_limit(size_t bytes)
{
    limit = bytes;
    large_limit = bytes / 100 * LARGE_PERCENT;
    small_limit = bytes / 100 * SMALL_PERCENT;
    take_reserve();
}

size_t budget_limit(void)
{
    return limit;
}

size_t budget_usable(void)
{
    return large_limit;
}

size_t budget_used(void)
{
    int64_t bytes = atomic_load_explicit(&used, memory_order_relaxed) + balance - counted;
    return bytes > 0 ? (size_t)bytes : 0;
}

void budget_set_relief(bool (*relieve)(void *context), void *context)
{
    relief = relieve;
    relief_context = context;
}

bool budget_has_room(size_t extra, size_t own)
{
    size_t most = own > BUDGET_SMALL_BYTES ? large_limit : small_limit;
    return extra <= most && budget_used() <= most - extra;
}

/* What the relief frees was not this thread's, so it stays out of its balance. */
static bool relieve(void)
{
    int64_t before = balance;
    bool has_freed = relief && relief(relief_context);
    budget_flush();
    balance = before;
    counted = before;
    return has_freed;
}

bool budget_make_room(size_t extra, size_t own)
{
    while (!budget_has_room(extra, own)) {
        if (own > large_limit || !relieve())
            return false;
    }
    return true;
}

int64_t budget_thread_balance(void)
{
    return balance;
}

void budget_flush(void)
{
    atomic_fetch_add_explicit(&used, balance - counted, memory_order_relaxed);
    counted = balance;
}

static void count(int64_t bytes)
{
    balance += bytes;
    if (llabs(balance - counted) >= STEP_BYTES)
        budget_flush();
}

size_t budget_size_of(void *block)
{
    return block ? malloc_usable_size(block) : 0;
}

void *budget_zeroed(size_t size)
{
    void *block = calloc(1, size ? size : 1);
    count((int64_t)budget_size_of(block));
    return block;
}

void *budget_resize(void *block, size_t size)
{
    size_t before = budget_size_of(block);
    void *resized = realloc(block, size ? size : 1);
    if (resized)
        count((int64_t)budget_size_of(resized) - (int64_t)before);
    return resized;
}

void budget_free(void *block)
{
    count(-(int64_t)budget_size_of(block));
    free(block);
}

void budget_recover(int attempt)
{
    if (attempt > MOST_PAUSES) {
        fputs("muster: out of memory\n", stderr);
        abort();
    }
    free(atomic_exchange(&reserve, NULL));
    if (attempt)
        nanosleep(&(struct timespec){.tv_nsec = PAUSE_NANOSECONDS}, NULL);
}

void budget_tidy(void)
{
    budget_flush();
    malloc_trim(0);
    take_reserve();
}
