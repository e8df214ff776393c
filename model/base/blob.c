#include "model/base/blob.h"

#include <malloc.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#include "model/base/memory.h"
#include "model/base/unwind.h"

enum {
    LEAST_HUGE_BYTES = 16 << 20
};

static void release(void *blob)
{
    blob_release(blob);
}

struct blob *blob_new(void)
{
    return blob_zeroed(0);
}

struct blob *blob_from(const void *bytes, size_t length)
{
    struct blob *blob = blob_zeroed(length);
    if (length)
        memcpy(blob->bytes, bytes, length);
    return blob;
}

struct blob *blob_zeroed(size_t length)
{
    struct blob *blob = memory_zeroed(sizeof *blob);
    blob->bytes = memory_zeroed(length + 1);

    blob->length = blob->capacity = length;
    atomic_init(&blob->references, 1);
    unwind_hand_over(blob);
    unwind_guard(blob, release);
    return blob;
}

/* Page faults are half the cost of taking in a large upload. The hint is for the block's whole
 * mapping, which realloc() can move only while it is one piece. */
static void prefer_huge_pages(char *block)
{
    size_t before = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    madvise(block - before, before + malloc_usable_size(block), MADV_HUGEPAGE);
}

bool blob_reserve(struct blob *blob, size_t capacity)
{
    if (capacity <= blob->capacity)
        return true;
    char *bytes = memory_try_resize(blob->bytes, capacity + 1);
    if (!bytes)
        return false;
    if (capacity >= LEAST_HUGE_BYTES)
        prefer_huge_pages(bytes);
    blob->bytes = bytes;
    blob->capacity = capacity;
    return true;
}

bool blob_append(struct blob *blob, const void *bytes, size_t length)
{
    size_t needed = blob->length + length;
    if (needed > blob->capacity && !blob_reserve(blob, needed + needed / 2))
        return false;
    if (length)
        memcpy(blob->bytes + blob->length, bytes, length);
    blob->length = needed;
    blob->bytes[needed] = '\0';
    return true;
}

struct blob *blob_retain(struct blob *blob)
{
    atomic_fetch_add(&blob->references, 1);
    unwind_guard(blob, release);
    return blob;
}

void blob_release(struct blob *blob)
{
    if (!blob)
        return;
    unwind_unguard(blob);
    if (atomic_fetch_sub(&blob->references, 1) == 1) {
        memory_free(blob->bytes);
        memory_free(blob);
    }
}
