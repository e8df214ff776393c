/* How much heap memory the process holds, and how much it may. Any thread may call.
 *
 * Every block of memory.h is counted here. Libraries, stacks and the allocator's own waste are not,
 * so work is refused some way below the limit. Large work is refused first, which leaves room for
 * the small requests that arrive beside it. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum {
    BUDGET_SMALL_BYTES = 8 << 20 /* work that holds no more than this is small */
};

/* What the whole process may take. Until it is set there is no limit. */
void budget_set_limit(size_t bytes);
size_t budget_limit(void);
/* What large work may fill of that. */
size_t budget_usable(void);
size_t budget_used(void);

/* `relieve` frees something that can be had again, and is false if there is nothing. Set it before
 * other threads run; NULL for none. */
void budget_set_relief(bool (*relieve)(void *context), void *context);

/* Whether `extra` more bytes fit, for work that would then hold `own` in all. */
bool budget_has_room(size_t extra, size_t own);
/* The same after any relief that helps. The caller holds no lock of the relief's. */
bool budget_make_room(size_t extra, size_t own);

/* What this thread has allocated, less what it has freed. */
int64_t budget_thread_balance(void);
/* A thread adds to the count in steps. This adds the rest, as it must before it ends. */
void budget_flush(void);

/* As calloc(), realloc() and free(), but counted. They don't look at the limit. */
void *budget_zeroed(size_t size);
void *budget_resize(void *block, size_t size);
void budget_free(void *block);
size_t budget_size_of(void *block); /* NULL is 0 */

/* For an allocation that has failed, and whose caller can't give up. The first attempt releases a
 * reserve, and later ones wait for other work to be refused. If that never helps, the process ends;
 * every answered write is on disk. */
void budget_recover(int attempt);
/* After much has been freed: takes the reserve again, and gives the rest back to the system. */
void budget_tidy(void);
