/* Output made of new text and stretches of one blob, which are not copied. A rope starts zeroed,
 * holds a reference to the blob, and needs no lock once built. Its owner calls rope_free(). */
#pragma once

#include "model/base/blob.h"
#include "model/base/buffer.h"
#include "model/base/memory.h"
#include "model/base/spool.h"

struct rope {
    struct spool spool; /* what came first, if the text was long */
    bool is_full;       /* the spool took no more */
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

/* Between the rows of a long output: moves the text so far out of memory, once that pays. The last
 * byte stays, for the writer to look at. Does nothing in a rope with quotes, or on a full disk. */
void rope_spill(struct rope *rope);

size_t rope_length(const struct rope *rope);

/* How far a rope has been read. It starts zeroed. */
struct rope_cursor {
    size_t spooled, piece, offset;
    bool has_failed;
};

/* Copies the next bytes, and gives their count: 0 at the end, and after a failure. */
size_t rope_read(const struct rope *rope, struct rope_cursor *cursor, char *out, size_t room);

/* The content after the spool, in order. A piece may be empty. */
size_t rope_piece_count(const struct rope *rope);
struct rope_piece rope_piece(const struct rope *rope, size_t index);

/* The content as one new blob. */
struct blob *rope_flatten(const struct rope *rope);
void rope_free(struct rope *rope);
