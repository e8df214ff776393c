/* Heap memory, counted against budget.h.
 *
 * Callers need no failure paths. Inside an attempt, an allocation that does not fit gives the
 * attempt up (unwind.h); elsewhere it is granted. Free every block with memory_free(). */
#pragma once

#include <stddef.h>
#include <stdlib.h>

/* A block that went to free() would stay on its attempt's list, and might be freed again.
 * NOLINTNEXTLINE(readability-redundant-declaration,readability-named-parameter) */
void free(void *) __attribute__((deprecated("use memory_free(), or memory_free_foreign()")));

#define COUNT_OF(array) (sizeof(array) / sizeof((array)[0]))

void *memory_zeroed(size_t size);
void *memory_resize(void *block, size_t size);
void *memory_copy(const void *block, size_t size);
char *memory_copy_text(const char *text);
void memory_free(void *block);         /* NULL is allowed */
void memory_free_foreign(void *block); /* one that a library got from malloc() */

/* For a block that is no attempt's own. NULL if it does not fit, and the block is as it was. */
void *memory_try_resize(void *block, size_t size);

/* Returns `items`, grown if need be to hold `count + 1` elements of `size` bytes. */
void *memory_grow(void *items, size_t *capacity, size_t count, size_t size);

/* A growable array on the heap. It starts zeroed; its owner frees `items`. */
#define VECTOR(type)                                                                               \
    struct {                                                                                       \
        type *items;                                                                               \
        size_t count, capacity;                                                                    \
    }

/* Gives an empty one room for that many at once. */
#define VECTOR_RESERVE(vector, most)                                                               \
    ((vector)->capacity = (most),                                                                  \
     (vector)->items =                                                                             \
         memory_resize((vector)->items, (vector)->capacity * sizeof *(vector)->items))

#define VECTOR_PUSH(vector, item)                                                                  \
    ((vector)->items = memory_grow((vector)->items, &(vector)->capacity, (vector)->count,          \
                                   sizeof *(vector)->items),                                       \
     (vector)->items[(vector)->count++] = (item))
