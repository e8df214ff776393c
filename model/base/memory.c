#include "model/base/memory.h"

#include <string.h>

#include "model/base/budget.h"
#include "model/base/unwind.h"

void *memory_zeroed(size_t size)
{
    void *block = NULL;
    unwind_admit(size);
    for (int attempt = 0; !(block = budget_zeroed(size)); attempt++)
        unwind_fail(attempt);
    unwind_note_block(NULL, block);
    return block;
}

static size_t growth_of(void *block, size_t size)
{
    size_t before = budget_size_of(block);
    return size > before ? size - before : 0;
}

void *memory_resize(void *block, size_t size)
{
    void *resized = NULL;
    unwind_admit(growth_of(block, size));
    for (int attempt = 0; !(resized = budget_resize(block, size)); attempt++)
        unwind_fail(attempt);
    if (resized != block)
        unwind_note_block(block, resized);
    return resized;
}

void *memory_try_resize(void *block, size_t size)
{
    return budget_make_room(growth_of(block, size), size) ? budget_resize(block, size) : NULL;
}

void memory_free(void *block)
{
    if (!block)
        return;
    unwind_note_block(block, NULL);
    budget_free(block);
}

void memory_free_foreign(void *block)
{
    __builtin_free(block);
}

void *memory_copy(const void *block, size_t size)
{
    return size ? memcpy(memory_resize(NULL, size), block, size) : NULL;
}

char *memory_copy_text(const char *text)
{
    return memory_copy(text, strlen(text) + 1);
}

void *memory_grow(void *items, size_t *capacity, size_t count, size_t size)
{
    if (count < *capacity)
        return items;
    size_t larger = count < 8 ? 16 : 2 * count;
    items = memory_resize(items, larger * size);
    *capacity = larger;
    return items;
}
