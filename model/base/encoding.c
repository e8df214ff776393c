#include "model/base/encoding.h"

#include <assert.h>
#include <errno.h>
#include <iconv.h>
#include <pthread.h>
#include <stdio.h>
#include <string.h>

#include "model/base/arena.h"
#include "model/base/text.h"
#include "model/base/unwind.h"

enum {
    PART_COUNT = 10,
    UPPER_HALF = 128
};

static uint32_t upper_halves[PART_COUNT][UPPER_HALF];

static bool opened(iconv_t converter)
{
    return (intptr_t)converter != -1;
}

const char *encoding_detect_wide(const struct blob *blob)
{
    const unsigned char *bytes = (const unsigned char *)blob->bytes;
    if (blob->length < 4)
        return NULL;
    if ((bytes[0] == 0xFF && bytes[1] == 0xFE) || (bytes[0] && !bytes[1] && bytes[2] && !bytes[3]))
        return "UTF-16LE";
    if ((bytes[0] == 0xFE && bytes[1] == 0xFF) || (!bytes[0] && bytes[1] && !bytes[2] && bytes[3]))
        return "UTF-16BE";
    return NULL;
}

size_t encoding_mark_length(const struct blob *blob)
{
    return text_starts_with(blob->bytes, "\xEF\xBB\xBF") ? 3 : 0;
}

static bool convert(iconv_t converter, const struct blob *from, struct blob *to,
                    const char *encoding, struct error *error)
{
    char *in = from->bytes;
    size_t in_left = from->length;
    while (in_left) {
        char chunk[16384];
        char *out = chunk;
        size_t out_left = sizeof chunk;
        bool stuck =
            iconv(converter, &in, &in_left, &out, &out_left) == (size_t)-1 && errno != E2BIG;
        if (!blob_append(to, chunk, sizeof chunk - out_left))
            return FAIL(error, ERROR_OUT_OF_MEMORY, "There is not enough memory for this file.");
        if (stuck) {
            error_locate(error, to->bytes, to->length);
            return FAIL(error, ERROR_MALFORMED_FILE,
                        "The bytes here are not %s. Name the file's encoding with ?encoding=.",
                        encoding);
        }
    }
    return true;
}

void encoding_close(void *converter)
{
    unwind_unguard(converter);
    iconv_close(converter);
}

struct blob *encoding_to_utf8(const struct blob *blob, const char *encoding, struct error *error)
{
    /* glibc's own Shift JIS has a yen sign for the backslash, which would break every escape. */
    if (text_match(encoding, NAMES("shift_jis", "shift-jis", "sjis", "ms_kanji", "csShiftJIS")))
        encoding = "CP932";
    /* A slash would select one of iconv's lossy modes. */
    iconv_t converter = iconv_open("UTF-8", *encoding && !strchr(encoding, '/') ? encoding : "?");
    if (!opened(converter)) {
        error_add(error, ERROR_INVALID_PARAMETER, NULL,
                  "\"%.60s\" is not a known encoding. Give ?encoding= a name such as windows-1251 "
                  "or shift_jis.",
                  encoding);
        return NULL;
    }
    unwind_guard(converter, encoding_close);
    struct blob *converted = blob_new();
    if (!convert(converter, blob, converted, encoding, error)) {
        blob_release(converted);
        converted = NULL;
    }
    encoding_close(converter);
    return converted;
}

/* A byte that the encoding leaves undefined keeps its Latin-1 meaning. */
static void fill_upper_half(const char *encoding, uint32_t *characters)
{
    iconv_t converter = iconv_open("UTF-8", encoding);
    for (uint32_t i = 0; i < UPPER_HALF; i++) {
        char byte = (char)(UPPER_HALF + i);
        char utf8[4];
        char *in = &byte;
        char *out = utf8;
        size_t in_left = 1;
        size_t out_left = sizeof utf8;
        characters[i] = UPPER_HALF + i;
        if (opened(converter) && iconv(converter, &in, &in_left, &out, &out_left) == 0)
            text_decode(utf8, sizeof utf8 - out_left, &characters[i]);
    }
    if (opened(converter))
        iconv_close(converter);
}

static void fill_upper_halves(void)
{
    fill_upper_half("WINDOWS-1252", upper_halves[ENCODING_WINDOWS_1252]);
    for (int part = 1; part < PART_COUNT; part++) {
        char name[24];
        snprintf(name, sizeof name, "ISO-8859-%d", part);
        fill_upper_half(name, upper_halves[part]);
    }
}

uint32_t encoding_character(int part, unsigned char byte)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    assert(part >= 0 && part < PART_COUNT);
    pthread_once(&once, fill_upper_halves);
    return byte < UPPER_HALF ? byte : upper_halves[part][byte - UPPER_HALF];
}

/* Western text has its accents between plain letters, and next to nothing that reads as UTF-8. */
static bool check_western(const struct blob *file, struct error *error)
{
    size_t run = 0;
    for (size_t i = 0; i < file->length; i++) {
        uint32_t character = 0;
        unsigned char byte = (unsigned char)file->bytes[i];
        run = byte > 127 ? run + 1 : 0;
        bool is_utf8 = byte > 127 && (byte <= 0xC5 || byte == 0xE2 || byte == 0xEF) &&
                       text_decode(file->bytes + i, file->length - i, &character) > 1;
        if (run >= 4 || is_utf8) {
            error_locate(error, file->bytes, i);
            return FAIL(error, ERROR_MALFORMED_FILE,
                        "The file is not UTF-8 throughout, and does not look like Windows-1252 "
                        "here. Save it as UTF-8, or name its encoding: ?encoding=windows-1251.");
        }
    }
    return true;
}

const char *encoding_read_text(const struct blob *file, const char *encoding,
                               struct warnings *warnings, struct error *error)
{
    encoding = encoding ? encoding : encoding_detect_wide(file);
    if (!encoding && !text_is_utf8(file->bytes, file->length)) {
        if (!check_western(file, error))
            return NULL;
        encoding = "WINDOWS-1252";
        warnings_add(warnings, "encoding-assumed", 0,
                     "The file is not UTF-8, and was read as Windows-1252. If names look wrong, "
                     "send it again with ?encoding=.");
    }
    struct blob *converted = encoding ? encoding_to_utf8(file, encoding, error) : NULL;
    if (encoding && !converted)
        return NULL;
    file = converted ? converted : file;
    size_t mark = encoding_mark_length(file);
    size_t length = strlen(file->bytes);
    const char *text =
        length == file->length ? scratch_text(file->bytes + mark, length - mark) : NULL;
    if (!text) {
        error_locate(error, file->bytes + mark, length - mark);
        error_add(error, ERROR_MALFORMED_FILE, NULL,
                  "The file holds a NUL character, so it is not text. Save it again in UTF-8, or "
                  "name its encoding with ?encoding=.");
    }
    blob_release(converted);
    return text;
}
