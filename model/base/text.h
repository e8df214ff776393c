/* UTF-8 text. Returned strings are in scratch memory. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define TEXT_NO_BREAK_SPACE "\xC2\xA0"

enum {
    TEXT_REPLACEMENT = 0xFFFD
};

/* Decodes one character and returns its length in bytes, or 0 if the bytes are not UTF-8. */
size_t text_decode(const char *text, size_t length, uint32_t *character);
/* Writes one character, at most four bytes, and returns its length. */
size_t text_encode(uint32_t character, char *out);
bool text_is_utf8(const char *text, size_t length);
size_t text_character_count(const char *text);

/* Equality, where NULL equals only NULL. */
bool text_equal(const char *a, const char *b);
/* The same in any letter case of ASCII. */
bool text_alike(const char *a, const char *b);
bool text_starts_with(const char *text, const char *prefix);

/* Without the blanks and no-break spaces at its ends, in scratch memory. */
const char *text_trimmed(const char *text, size_t length);
/* The text without case and accents, for searching and sorting. */
const char *text_fold(const char *text);

/* A name without the blanks at its ends, with one for each run of them inside it, and with its
 * accents composed. A name in ASCII that is so already is not copied, and is its own key. */
const char *text_tidy_name(const char *text);
/* What two spellings of one name have in common, for text_alike() to compare. Accents count. */
const char *text_name_key(const char *text);

/* Where a byte offset lies, counted from 1. */
size_t text_line(const char *text, size_t offset);
size_t text_column(const char *text, size_t offset);

uint64_t text_hash(const char *text, size_t length);

/* Of ASCII letters only. The second works in place, and returns the text. */
char text_capital(char c);
char *text_to_capitals(char *text);

/* The value of a hexadecimal digit, or -1. */
int text_hex_digit(char c);

/* Lists of names end with NULL. */
#define NAMES(...) ((const char *const[]){__VA_ARGS__, NULL})

/* In scratch memory; grown with SCRATCH_PUSH. */
struct name_list {
    const char **items;
    size_t count, capacity;
};

bool text_is_one_of(const char *text, const char *const *names);
/* The name that equals `text` in any letter case, or NULL. */
const char *text_match(const char *text, const char *const *names);
/* "a, b, c" */
const char *text_join(const char *const *names);
/* The parts as one text, in scratch memory. Far quicker than a format. */
const char *text_concatenate(const char *const *parts);
/* How many bytes at the start are printable ASCII, and neither the quote nor a backslash. */
size_t text_plain_length(const char *text, size_t length, char quote);
