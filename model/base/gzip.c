#include "model/base/gzip.h"

#define ZLIB_CONST
#include <zlib.h>

enum {
    WITH_GZIP_HEADER = 15 + 16,
    PIECE_BYTES = 64 * 1024,
    MOST_AT_ONCE = 1 << 30
};

static void deflate_piece(z_stream *stream, const char *piece, size_t length, struct rope *out)
{
    unsigned char bytes[PIECE_BYTES];
    stream->next_in = (const unsigned char *)piece;
    stream->avail_in = (unsigned)length;
    do {
        stream->next_out = bytes;
        stream->avail_out = sizeof bytes;
        deflate(stream, length ? Z_NO_FLUSH : Z_FINISH);
        buffer_add(&out->text, bytes, sizeof bytes - stream->avail_out);
    } while (!stream->avail_out);
    rope_spill(out);
}

bool gzip_compress(struct rope *rope)
{
    z_stream stream = {0};
    struct rope out = {0};
    struct rope_cursor cursor = {0};
    if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, WITH_GZIP_HEADER, 8, Z_DEFAULT_STRATEGY) !=
        Z_OK)
        return false;
    char piece[PIECE_BYTES];
    for (size_t length = 1; length;) {
        length = rope_read(rope, &cursor, piece, sizeof piece);
        deflate_piece(&stream, piece, length, &out);
    }
    deflateEnd(&stream);
    if (cursor.has_failed) {
        rope_free(&out);
        return false;
    }
    rope_free(rope);
    *rope = out;
    return true;
}

static bool append(struct blob *blob, const void *bytes, size_t length)
{
    return (blob->length + length <= blob->capacity ||
            blob_reserve(blob, blob->length + blob->length / 2 + length)) &&
           blob_append(blob, bytes, length);
}

struct blob *gzip_inflate(const struct blob *compressed, size_t most, struct error *error)
{
    unsigned char bytes[PIECE_BYTES];
    const unsigned char *end = (const unsigned char *)compressed->bytes + compressed->length;
    z_stream stream = {.next_in = (const unsigned char *)compressed->bytes};
    struct blob *plain = blob_new();
    int result = inflateInit2(&stream, WITH_GZIP_HEADER);
    while (result == Z_OK && plain->length <= most) {
        stream.avail_in =
            end - stream.next_in < MOST_AT_ONCE ? (unsigned)(end - stream.next_in) : MOST_AT_ONCE;
        stream.next_out = bytes;
        stream.avail_out = sizeof bytes;
        result = inflate(&stream, Z_NO_FLUSH);
        if (!append(plain, bytes, sizeof bytes - stream.avail_out))
            result = Z_MEM_ERROR;
        /* Files that were compressed one by one, and then joined, are one gzip file. */
        if (result == Z_STREAM_END && stream.next_in < end)
            result = inflateReset(&stream);
    }
    inflateEnd(&stream);
    if (result == Z_STREAM_END || result == Z_OK)
        return plain;
    blob_release(plain);
    if (result == Z_MEM_ERROR)
        error_add(error, ERROR_OUT_OF_MEMORY, NULL,
                  "The server has not enough memory for this body.");
    else
        error_add(error, ERROR_MALFORMED_REQUEST, NULL,
                  "The body is not whole gzip data. Send it with --data-binary, or without "
                  "Content-Encoding.");
    return NULL;
}
