#include "model/base/rope.h"
#include "model/base/memory.h"

#include <assert.h>
#include <string.h>

enum {
    SPILL_BYTES = 4 << 20
};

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

void rope_spill(struct rope *rope)
{
    struct buffer *text = &rope->text;
    if (text->length < SPILL_BYTES || rope->quotes.count || rope->is_full)
        return;
    rope->is_full = !spool_append(&rope->spool, text->bytes, text->length - 1);
    if (rope->is_full)
        return;
    char last = text->bytes[text->length - 1];
    text->length = 0;
    buffer_add_char(text, last);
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

size_t rope_length(const struct rope *rope)
{
    size_t length = rope->spool.length;
    for (size_t i = 0; i < rope_piece_count(rope); i++)
        length += rope_piece(rope, i).length;
    return length;
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

size_t rope_read(const struct rope *rope, struct rope_cursor *cursor, char *out, size_t room)
{
    size_t copied = least(rope->spool.length - cursor->spooled, room);
    if (copied && !spool_read(&rope->spool, cursor->spooled, out, copied))
        cursor->has_failed = true;
    if (cursor->has_failed)
        return 0;
    cursor->spooled += copied;
    while (copied < room && cursor->piece < rope_piece_count(rope)) {
        struct rope_piece piece = rope_piece(rope, cursor->piece);
        size_t length = least(piece.length - cursor->offset, room - copied);
        memcpy(out + copied, piece.bytes + cursor->offset, length);
        copied += length;
        cursor->offset += length;
        if (cursor->offset == piece.length) {
            cursor->piece++;
            cursor->offset = 0;
        }
    }
    return copied;
}

struct blob *rope_flatten(const struct rope *rope)
{
    struct blob *blob = blob_zeroed(rope_length(rope));
    blob->length = rope_read(rope, &(struct rope_cursor){0}, blob->bytes, blob->length);
    return blob;
}

void rope_free(struct rope *rope)
{
    spool_free(&rope->spool);
    buffer_free(&rope->text);
    blob_release(rope->blob);
    memory_free(rope->quotes.items);
    *rope = (struct rope){0};
}
