#include "model/base/rope.h"

#include <assert.h>
#include <stdlib.h>

struct rope_quote {
    size_t position; /* how much of the rope's own text comes before it */
    size_t start, end;
};

void rope_quote(struct rope *rope, struct blob *blob, size_t start, size_t end)
{
    if (!rope->blob)
        rope->blob = blob_retain(blob);
    assert(rope->blob == blob && start <= end && end <= blob->length);
    VECTOR_PUSH(&rope->quotes, ((struct rope_quote){rope->text.length, start, end}));
}

size_t rope_piece_count(const struct rope *rope)
{
    return 2 * rope->quotes.count + 1;
}

/* Own text and quotes alternate. */
struct rope_piece rope_piece(const struct rope *rope, size_t index)
{
    const struct rope_quote *quotes = rope->quotes.items;
    size_t n = index / 2;
    if (index % 2)
        return (struct rope_piece){rope->blob->bytes + quotes[n].start,
                                   quotes[n].end - quotes[n].start};
    size_t start = n ? quotes[n - 1].position : 0;
    size_t end = n < rope->quotes.count ? quotes[n].position : rope->text.length;
    return (struct rope_piece){start < end ? rope->text.bytes + start : "", end - start};
}

struct blob *rope_flatten(const struct rope *rope)
{
    struct buffer all = {0};
    for (size_t i = 0; i < rope_piece_count(rope); i++) {
        struct rope_piece piece = rope_piece(rope, i);
        buffer_add(&all, piece.bytes, piece.length);
    }
    struct blob *blob = blob_from(all.bytes, all.length);
    buffer_free(&all);
    return blob;
}

void rope_free(struct rope *rope)
{
    buffer_free(&rope->text);
    blob_release(rope->blob);
    free(rope->quotes.items);
    *rope = (struct rope){0};
}
