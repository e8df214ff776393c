/* Output made of new text and stretches of one blob, which are not copied. A rope starts zeroed,
 * holds a reference to the blob, and needs no lock once built. Its owner calls rope_free(). */
#pragma once

#include "model/base/blob.h"
#include "model/base/buffer.h"
#include "model/base/memory.h"

struct rope {
    struct buffer text; /* new text is appended here */
    struct blob *blob;
    VECTOR(struct rope_quote) quotes;
};

struct rope_piece {
    const char *bytes;
    size_t length;
};

/* Appends the bytes of `blob` from `start` up to `end`. */
void rope_quote(struct rope *rope, struct blob *blob, size_t start, size_t end);

/* The content, in order. A piece may be empty. */
size_t rope_piece_count(const struct rope *rope);
struct rope_piece rope_piece(const struct rope *rope, size_t index);

/* The content as one new blob. */
struct blob *rope_flatten(const struct rope *rope);
void rope_free(struct rope *rope);
