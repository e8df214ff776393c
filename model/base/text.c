#include "model/base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <utf8proc.h>

#include "model/base/arena.h"
#include "model/base/buffer.h"
#include "model/base/memory.h"
#include "model/base/unwind.h"

size_t text_decode(const char *text, size_t length, uint32_t *character)
{
    utf8proc_int32_t decoded = 0;
    utf8proc_ssize_t used =
        utf8proc_iterate((const utf8proc_uint8_t *)text, (utf8proc_ssize_t)length, &decoded);
    *character = used > 0 ? (uint32_t)decoded : TEXT_REPLACEMENT;
    return used > 0 ? (size_t)used : 0;
}

size_t text_encode(uint32_t character, char *out)
{
    return (size_t)utf8proc_encode_char((utf8proc_int32_t)character, (utf8proc_uint8_t *)out);
}

bool text_is_utf8(const char *text, size_t length)
{
    uint32_t character = 0;
    for (size_t at = 0; at < length;) {
        size_t used =
            (unsigned char)text[at] < 0x80 ? 1 : text_decode(text + at, length - at, &character);
        if (!used)
            return false;
        at += used;
    }
    return true;
}

static bool starts_character(char byte)
{
    return ((unsigned char)byte & 0xC0) != 0x80;
}

size_t text_character_count(const char *text)
{
    size_t count = 0;
    for (; *text; text++)
        count += starts_character(*text);
    return count;
}

size_t text_plain_length(const char *text, size_t length, char quote)
{
    size_t plain = 0;
    while (plain < length && (unsigned char)(text[plain] - ' ') <= '~' - ' ' &&
           text[plain] != quote && text[plain] != '\\')
        plain++;
    return plain;
}

const char *text_concatenate(const char *const *parts)
{
    size_t length = 0;
    for (size_t i = 0; parts[i]; i++)
        length += strlen(parts[i]);
    char *whole = scratch(length + 1);
    char *end = whole;
    for (*end = '\0'; *parts; parts++)
        end = stpcpy(end, *parts);
    return whole;
}

bool text_equal(const char *a, const char *b)
{
    return a == b || (a && b && *a == *b && strcmp(a, b) == 0);
}

bool text_alike(const char *a, const char *b)
{
    return a == b || (a && b && (*a | ' ') == (*b | ' ') && strcasecmp(a, b) == 0);
}

bool text_starts_with(const char *text, const char *prefix)
{
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

const char *text_fold(const char *text)
{
    char *folded = scratch_copy(text);
    char *c = folded;
    for (; *c && (unsigned char)*c < 0x80; c++)
        *c = (char)tolower(*c);
    if (!*c)
        return folded;

    utf8proc_uint8_t *mapped = NULL;
    utf8proc_ssize_t length =
        utf8proc_map((const utf8proc_uint8_t *)text, 0, &mapped,
                     UTF8PROC_NULLTERM | UTF8PROC_COMPAT | UTF8PROC_DECOMPOSE | UTF8PROC_CASEFOLD |
                         UTF8PROC_STRIPMARK);
    unwind_shield();
    if (length >= 0)
        folded = scratch_text((const char *)mapped, (size_t)length);
    unwind_unshield();
    memory_free_foreign(mapped);
    return folded;
}

static bool is_tidy_ascii(const char *text)
{
    for (const char *c = text; *c; c++) {
        if ((unsigned char)*c >= 0x80 || *c < ' ')
            return false;
        if (*c == ' ' && (c == text || c[1] == ' ' || !c[1]))
            return false;
    }
    return true;
}

static const char *tidy_name(const char *text, utf8proc_option_t options)
{
    if (is_tidy_ascii(text))
        return text;
    utf8proc_uint8_t *mapped = NULL;
    utf8proc_ssize_t length = utf8proc_map((const utf8proc_uint8_t *)text, 0, &mapped,
                                           UTF8PROC_NULLTERM | UTF8PROC_COMPOSE | options);
    unwind_shield();
    const char *next = length >= 0 ? scratch_text((const char *)mapped, (size_t)length) : text;
    unwind_unshield();
    memory_free_foreign(mapped);
    struct buffer tidy = {0};
    bool is_after_blank = false;
    while (*next) {
        bool is_no_break = text_starts_with(next, TEXT_NO_BREAK_SPACE);
        if (is_no_break || strchr(" \t\r\n", *next)) {
            is_after_blank = true;
            next += is_no_break ? 2 : 1;
            continue;
        }
        if (is_after_blank && tidy.length)
            buffer_add_char(&tidy, ' ');
        is_after_blank = false;
        buffer_add_char(&tidy, *next);
        next++;
    }
    return buffer_to_scratch(&tidy);
}

const char *text_tidy_name(const char *text)
{
    return tidy_name(text, UTF8PROC_STABLE);
}

const char *text_name_key(const char *text)
{
    return tidy_name(text, UTF8PROC_CASEFOLD);
}

size_t text_line(const char *text, size_t offset)
{
    size_t line = 1;
    for (size_t i = 0; i < offset; i++)
        line += text[i] == '\n' || (text[i] == '\r' && text[i + 1] != '\n');
    return line;
}

size_t text_column(const char *text, size_t offset)
{
    size_t column = 1;
    for (; offset && text[offset - 1] != '\n' && text[offset - 1] != '\r'; offset--)
        column += starts_character(text[offset - 1]);
    return column;
}

/* FNV-1a. Entity tags are made of it, so it gives the same value in every process. */
uint64_t text_hash(const char *text, size_t length)
{
    uint64_t hash = 0xCBF29CE484222325U;
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ (unsigned char)text[i]) * 0x100000001B3U;
    return hash;
}

char text_capital(char c)
{
    return (char)(c >= 'a' && c <= 'z' ? c - 'a' + 'A' : c);
}

char *text_to_capitals(char *text)
{
    for (char *c = text; *c; c++)
        *c = text_capital(*c);
    return text;
}

int text_hex_digit(char c)
{
    if (c >= '0' && c <= '9')
        return c - '0';
    int lower = c | 0x20;
    return lower >= 'a' && lower <= 'f' ? lower - 'a' + 10 : -1;
}

bool text_is_one_of(const char *text, const char *const *names)
{
    for (; names && *names; names++) {
        if (text_equal(*names, text))
            return true;
    }
    return false;
}

const char *text_match(const char *text, const char *const *names)
{
    for (; names && *names; names++) {
        if (text_alike(*names, text))
            return *names;
    }
    return NULL;
}

const char *text_join(const char *const *names)
{
    struct buffer joined = {0};
    for (; names && *names; names++)
        buffer_format(&joined, "%s%s", joined.length ? ", " : "", *names);
    return buffer_to_scratch(&joined);
}

static bool is_blank(const char *text, size_t length)
{
    return length == 1 ? strchr(" \t\r\n", *text) != NULL
                       : memcmp(text, TEXT_NO_BREAK_SPACE, 2) == 0;
}

const char *text_trimmed(const char *text, size_t length)
{
    for (size_t size = 1; size <= 2 && size <= length;) {
        bool is_first = is_blank(text, size);
        if (is_first || is_blank(text + length - size, size)) {
            text += is_first ? size : 0;
            length -= size;
            size = 1;
        } else {
            size++;
        }
    }
    return length ? scratch_text(text, length) : "";
}
