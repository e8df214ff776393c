/* A request's memory.
 *
 * A thread enters the arena of the request that it works on. From then on the scratch_ functions,
 * decoded attributes and every jansson value come from that arena, and all of it goes at once in
 * arena_free(). Nothing that outlives the request may point into it. */
#pragma once

#include <assert.h>
#include <stdarg.h>
#include <stddef.h>
#include <string.h>

/* Starts zeroed. One thread uses it at a time. */
struct arena {
    struct arena_block *block;
    size_t used;
};

/* Makes `arena` this thread's, and returns the one before it, for the caller to restore. */
struct arena *arena_enter(struct arena *arena);
struct arena *arena_current(void);
void arena_free(struct arena *arena);

/* Uninitialised memory, aligned for pointers and doubles. */
void *scratch(size_t size);
void *scratch_zeroed(size_t size);
char *scratch_text(const char *text, size_t length);
char *scratch_copy(const char *text); /* NULL for NULL */
char *scratch_format(const char *format, ...) __attribute__((format(printf, 1, 2)));
char *scratch_vformat(const char *format, va_list arguments) __attribute__((format(printf, 1, 0)));

/* Returns `items`, or a larger copy, with room for one more than `count` elements. */
static inline void *scratch_grow(void *items, size_t *capacity, size_t count, size_t size)
{
    if (count < *capacity)
        return items;
    /* Most lists stay short, so one of large elements starts with room for just one. */
    size_t least = size <= 16 ? 4 : 1;
    *capacity = count ? 2 * count : least;
    void *larger = scratch(*capacity * size);
    if (count) {
        assert(items);
        memcpy(larger, items, count * size);
    }
    return larger;
}

/* A growable array in scratch memory. It starts zeroed. */
#define SCRATCH_LIST(type)                                                                         \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

/* Appends to a struct with `items`, `count` and `capacity`. A list that was built in another way
 * has a capacity of 0, and is copied first. The item may read the list, but not change it.
 */
#define SCRATCH_PUSH(list, item)                                                                   \
    ((list)->items =                                                                               \
         scratch_grow((list)->items, &(list)->capacity, (list)->count, sizeof *(list)->items),     \
     (list)->items[(list)->count] = (item), (void)(list)->count++)

/* A long loop takes a mark and rewinds to it each turn, which frees what that turn allocated. */
struct arena scratch_mark(void);
void scratch_rewind(struct arena mark);
