#include "model/base/arena.h"

#include <stdio.h>
#include <string.h>

#include "model/base/memory.h"
#include "model/base/unwind.h"

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/asan_interface.h>
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(start, size) ((void)0)
#endif

enum {
    BLOCK_BYTES = 32 * 1024,
    ALIGNMENT = 8
};

struct arena_block {
    struct arena_block *previous;
    size_t size;
    char bytes[];
};

static _Thread_local struct arena *current;

struct arena *arena_enter(struct arena *arena)
{
    struct arena *previous = current;
    current = arena;
    return previous;
}

struct arena *arena_current(void)
{
    return current;
}

static void rewind_arena(struct arena *arena, struct arena mark)
{
    while (arena->block != mark.block) {
        struct arena_block *block = arena->block;
        arena->block = block->previous;
        memory_free(block);
    }
    arena->used = mark.used;
    if (mark.block)
        ASAN_POISON_MEMORY_REGION(mark.block->bytes + mark.used, mark.block->size - mark.used);
}

void arena_free(struct arena *arena)
{
    rewind_arena(arena, (struct arena){0});
}

/* Out of line, so that the usual case is short enough to go inline. */
__attribute__((noinline)) static void add_block(struct arena *arena, size_t least)
{
    size_t capacity = least > BLOCK_BYTES ? least : BLOCK_BYTES;
    struct arena_block *block = memory_resize(NULL, sizeof *block + capacity);
    block->previous = arena->block;
    block->size = capacity;
    ASAN_POISON_MEMORY_REGION(block->bytes, capacity);
    *arena = (struct arena){.block = block};
}

void *scratch(size_t size)
{
    struct arena *arena = current;
    size_t rounded = (size + ALIGNMENT - 1) & ~(size_t)(ALIGNMENT - 1);
    if (!arena->block || arena->block->size - arena->used < rounded)
        add_block(arena, rounded);
    char *start = arena->block->bytes + arena->used;
    arena->used += rounded;
    ASAN_UNPOISON_MEMORY_REGION(start, size);
    return start;
}

void *scratch_zeroed(size_t size)
{
    return memset(scratch(size), 0, size);
}

char *scratch_text(const char *text, size_t length)
{
    char *copy = scratch(length + 1);
    if (length)
        memcpy(copy, text, length);
    copy[length] = '\0';
    return copy;
}

char *scratch_copy(const char *text)
{
    return text ? scratch_text(text, strlen(text)) : NULL;
}

char *scratch_vformat(const char *format, va_list arguments)
{
    va_list again;
    va_copy(again, arguments);
    char start[256];
    size_t size = (size_t)vsnprintf(start, sizeof start, format, again) + 1;
    va_end(again);
    if (size <= sizeof start)
        return scratch_text(start, size - 1);
    char *text = scratch(size);
    vsnprintf(text, size, format, arguments);
    return text;
}

char *scratch_format(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    char *text = scratch_vformat(format, arguments);
    va_end(arguments);
    return text;
}

struct arena scratch_mark(void)
{
    unwind_check(); /* a long loop may never need a new block */
    /* A mark in a nearly full block would make every turn of a loop allocate a block. */
    if (!current->block || current->block->size - current->used < BLOCK_BYTES / 4)
        add_block(current, 0);
    return *current;
}

void scratch_rewind(struct arena mark)
{
    rewind_arena(current, mark);
}
