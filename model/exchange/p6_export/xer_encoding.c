#include "model/exchange/p6_export/xer_encoding.h"

#include <errno.h>
#include <iconv.h>

#include "model/base/arena.h"
#include "model/base/encoding.h"
#include "model/base/text.h"
#include "model/base/unwind.h"

/* Gives how many bytes of `from` it could convert. */
static size_t convert(iconv_t converter, const struct buffer *from, struct buffer *to)
{
    char *in = from->bytes;
    size_t in_left = from->length;
    for (bool is_stuck = false; in_left && !is_stuck;) {
        char chunk[16384];
        char *out = chunk;
        size_t out_left = sizeof chunk;
        is_stuck = iconv(converter, &in, &in_left, &out, &out_left) == (size_t)-1 && errno != E2BIG;
        buffer_add(to, chunk, sizeof chunk - out_left);
    }
    return from->length - in_left;
}

static bool encode(const struct buffer *from, const char *encoding, struct buffer *to,
                   struct error *error)
{
    /* The name goes into a header; and a slash would select one of iconv's lossy modes. */
    size_t length =
        strspn(encoding, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_");
    iconv_t converter = iconv_open(length && !encoding[length] ? encoding : "?", "UTF-8");
    if ((intptr_t)converter == -1)
        return FAIL(error, ERROR_INVALID_PARAMETER,
                    "\"%.60s\" is not a known encoding. Use a name such as windows-1251.",
                    encoding);
    unwind_guard(converter, encoding_close);
    size_t done = convert(converter, from, to);
    encoding_close(converter);
    uint32_t character = 0;
    if (done == from->length)
        return true;
    text_decode(from->bytes + done, from->length - done, &character);
    return FAIL(error, ERROR_INVALID_PARAMETER,
                "The plan has the character U+%04X, which %.60s lacks. Name another ?encoding=, "
                "or export it as p6xml.",
                character, encoding);
}

/* Whether a reader that is not told the encoding finds the same text. */
static bool reads_back(const struct buffer *encoded, const struct buffer *text)
{
    struct arena mark = scratch_mark();
    struct blob *blob = blob_from(encoded->bytes, encoded->length);
    bool is_same =
        text_equal(encoding_read_text(blob, NULL, NULL, &(struct error){0}), text->bytes);
    blob_release(blob);
    scratch_rewind(mark);
    return is_same;
}

const char *xer_encode(struct buffer *file, const char *wanted, struct error *error)
{
    const char *encoding = wanted ? wanted : "windows-1252";
    struct buffer encoded = {0};
    if (encode(file, encoding, &encoded, wanted ? error : &(struct error){0}) &&
        (wanted || reads_back(&encoded, file))) {
        buffer_free(file);
        *file = encoded;
        return encoding;
    }
    buffer_free(&encoded);
    return wanted ? NULL : "utf-8";
}
