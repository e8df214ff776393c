/* A file's bytes, shared by reference count, so that a download can outlive the project's lock.
 * Whoever made a blob may append to it until it is first shared; after that it never changes.
 * Each reference that is taken outside a shield is guarded (unwind.h). */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>

struct blob {
    char *bytes; /* followed by a NUL */
    size_t length, capacity;
    atomic_size_t references;
};

struct blob *blob_new(void);
struct blob *blob_zeroed(size_t length);
struct blob *blob_from(const void *bytes, size_t length);

/* Both return false, and leave the blob as it was, when there is not that much memory. */
bool blob_reserve(struct blob *blob, size_t capacity);
bool blob_append(struct blob *blob, const void *bytes, size_t length);

struct blob *blob_retain(struct blob *blob);
void blob_release(struct blob *blob); /* NULL is allowed */
