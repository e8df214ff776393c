/* Character encodings other than UTF-8, through the C library's iconv. */
#pragma once

#include <stdint.h>

#include "model/base/blob.h"
#include "model/base/error.h"
#include "model/base/warnings.h"

/* "UTF-16LE" or "UTF-16BE" if the bytes are that, by their mark or their zero bytes; else NULL. */
const char *encoding_detect_wide(const struct blob *blob);

/* The length of the UTF-8 byte-order mark that the blob starts with, or 0. */
size_t encoding_mark_length(const struct blob *blob);

/* A new blob in UTF-8, or NULL with the place where the bytes are not `encoding`. */
struct blob *encoding_to_utf8(const struct blob *blob, const char *encoding, struct error *error);

/* The text of a file that declares no encoding, in scratch memory; or NULL. Without `encoding` it
 * is Unicode, or else Windows-1252 with a warning, unless it does not look like that. */
const char *encoding_read_text(const struct blob *file, const char *encoding,
                               struct warnings *warnings, struct error *error);

/* What a byte means in part 1 to 9 of ISO 8859, or in Windows-1252. */
enum {
    ENCODING_WINDOWS_1252 = 0
};
uint32_t encoding_character(int part, unsigned char byte);

/* Closes an iconv_t, and ends its guard (unwind.h). */
void encoding_close(void *converter);
