#include "model/base/gzip.h"

#define ZLIB_CONST
#include <zlib.h>

enum {
    WITH_GZIP_HEADER = 15 + 16,
    PIECE_BYTES = 64 * 1024,
    MOST_AT_ONCE = 1 << 30
};

static void deflate_piece(z_stream *stream, struct rope_piece piece, int flush, struct buffer *out)
{
    unsigned char bytes[PIECE_BYTES];
    do {
        size_t taken = piece.length < MOST_AT_ONCE ? piece.length : MOST_AT_ONCE;
        stream->next_in = (const unsigned char *)piece.bytes;
        stream->avail_in = (unsigned)taken;
        do {
            stream->next_out = bytes;
            stream->avail_out = sizeof bytes;
            deflate(stream, flush);
            buffer_add(out, bytes, sizeof bytes - stream->avail_out);
        } while (!stream->avail_out);
        piece = (struct rope_piece){piece.bytes + taken, piece.length - taken};
    } while (piece.length);
}

bool gzip_compress(struct rope *rope)
{
    z_stream stream = {0};
    struct buffer out = {0};
    if (deflateInit2(&stream, Z_BEST_SPEED, Z_DEFLATED, WITH_GZIP_HEADER, 8, Z_DEFAULT_STRATEGY) !=
        Z_OK)
        return false;
    for (size_t i = 0; i < rope_piece_count(rope); i++) {
        if (rope_piece(rope, i).length)
            deflate_piece(&stream, rope_piece(rope, i), Z_NO_FLUSH, &out);
    }
    deflate_piece(&stream, (struct rope_piece){"", 0}, Z_FINISH, &out);
    deflateEnd(&stream);
    rope_free(rope);
    *rope = (struct rope){.text = out};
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
