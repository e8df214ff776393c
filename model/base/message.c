#include "model/base/message.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/arena.h"
#include "model/base/text.h"

/* Bytes that UTF-8 never has. */
#define SPAN_START "\xFE"
#define SPAN_END "\xFF"
#define ELLIPSIS "\xE2\x80\xA6"

enum {
    MOST_BYTES = 4096
};

/* How much to keep of a text that is longer than `limit`: whole words, or whole characters of a
 * single long word. */
static size_t kept_length(const char *text, size_t limit)
{
    size_t length = limit;
    while (length && text[length] != ' ')
        length--;
    while (length && strchr(" ,;:", text[length - 1]))
        length--;
    if (length)
        return length;
    length = limit;
    while (length && (text[length] & 0xC0) == 0x80)
        length--;
    return length;
}

/* Turns each %.60s into a span: SPAN_START, "60:", %.61s and SPAN_END. The one byte more tells
 * whether the text is too long. */
static void mark_limits(const char *format, char marked[MOST_BYTES])
{
    enum {
        ROOM_FOR_A_SPAN = 64
    };
    size_t length = 0;
    while (*format && length < MOST_BYTES - ROOM_FOR_A_SPAN) {
        char *end = NULL;
        unsigned long limit = text_starts_with(format, "%.") ? strtoul(format + 2, &end, 10) : 0;
        if (limit && *end == 's') {
            length += (size_t)snprintf(marked + length, ROOM_FOR_A_SPAN,
                                       SPAN_START "%lu:%%.%lus" SPAN_END, limit, limit + 1);
            format = end + 1;
            continue;
        }
        size_t step = text_starts_with(format, "%%") ? 2 : 1;
        memcpy(marked + length, format, step);
        length += step;
        format += step;
    }
    marked[length] = '\0';
}

/* Replaces each span by its text, within its limit. That never makes the message longer. */
static void shorten_spans(char *text)
{
    char *out = text;
    while (*text) {
        char *colon = NULL;
        size_t limit = *text == *SPAN_START ? strtoul(text + 1, &colon, 10) : 0;
        if (!limit || *colon != ':') {
            *out++ = *text++;
            continue;
        }
        text = colon + 1;
        size_t length = strcspn(text, SPAN_END);
        size_t kept = length > limit ? kept_length(text, limit) : length;
        char *rest = text[length] ? text + length + 1 : text + length;
        memmove(out, text, kept);
        out += kept;
        if (kept < length)
            out = mempcpy(out, ELLIPSIS, strlen(ELLIPSIS));
        text = rest;
    }
    *out = '\0';
}

void message_write(char *out, size_t size, const char *format, va_list arguments)
{
    char marked[MOST_BYTES];
    char text[MOST_BYTES];
    mark_limits(format, marked);
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wformat-nonliteral" /* it takes the arguments of `format` */
    vsnprintf(text, sizeof text, marked, arguments);
#pragma GCC diagnostic pop
    shorten_spans(text);
    bool fits = strlen(text) < size;
    size_t length = fits ? strlen(text) : kept_length(text, size - sizeof ELLIPSIS);
    snprintf(out, size, "%.*s%s", (int)length, text, fits ? "" : ELLIPSIS);
}

const char *message_vformat(const char *format, va_list arguments)
{
    char text[MOST_BYTES / 2];
    message_write(text, sizeof text, format, arguments);
    return scratch_copy(text);
}

const char *message_format(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    const char *text = message_vformat(format, arguments);
    va_end(arguments);
    return text;
}

enum {
    LONGEST_NAME = 64
};

/* A name without case, and without the signs that part its words. */
struct letters {
    char text[LONGEST_NAME + 1];
    size_t count;
};

static struct letters letters_of(const char *name)
{
    struct letters letters = {0};
    for (; *name && letters.count < LONGEST_NAME; name++) {
        if (!strchr("_- ", *name))
            letters.text[letters.count++] = (char)tolower((unsigned char)*name);
    }
    return letters;
}

static size_t least(size_t a, size_t b)
{
    return a < b ? a : b;
}

/* How many letters must be added, dropped, changed or swapped with their neighbours. */
static size_t edit_distance(const struct letters *a, const struct letters *b)
{
    unsigned char edits[LONGEST_NAME + 1][LONGEST_NAME + 1] = {0};
    for (size_t i = 0; i <= a->count; i++) {
        for (size_t j = 0; j <= b->count; j++) {
            size_t best = i + j;
            if (i && j) {
                size_t changed = edits[i - 1][j - 1] + (a->text[i - 1] != b->text[j - 1]);
                best = least(changed, least(edits[i - 1][j], edits[i][j - 1]) + 1);
            }
            if (i > 1 && j > 1 && a->text[i - 1] == b->text[j - 2] &&
                a->text[i - 2] == b->text[j - 1])
                best = least(best, edits[i - 2][j - 2] + 1U);
            edits[i][j] = (unsigned char)best;
        }
    }
    return edits[a->count][b->count];
}

static bool starts_word(const char *name, const char *at)
{
    return at == name || !isalnum((unsigned char)at[-1]) ||
           (isupper((unsigned char)*at) && islower((unsigned char)at[-1]));
}

/* Whether a word of `whole` starts with `part`, as one of "scheduleWork" does with "work". */
static bool has_word(const char *whole, const char *part)
{
    if (strlen(part) < 3)
        return false;
    for (const char *at = strcasestr(whole, part); at; at = strcasestr(at + 1, part)) {
        if (starts_word(whole, at))
            return true;
    }
    return false;
}

/* Less is nearer, and SIZE_MAX is not close at all. A slip of the hand, of about a letter in four,
 * comes before a name that has the given one in it, and that before one that is a part of it. */
static size_t remoteness(const char *given, const char *name)
{
    struct letters a = letters_of(given);
    struct letters b = letters_of(name);
    size_t distance = edit_distance(&a, &b);
    if (distance <= least(3, (a.count > b.count ? a.count : b.count) / 4))
        return distance;
    if (has_word(name, given))
        return LONGEST_NAME;
    return has_word(given, name) ? LONGEST_NAME + distance : SIZE_MAX;
}

const char *message_suggest(const char *given, const char *const *names)
{
    const char *best = NULL;
    size_t nearest = SIZE_MAX;
    for (; names && *names; names++) {
        size_t its = remoteness(given, *names);
        if (its < nearest) {
            best = *names;
            nearest = its;
        }
    }
    return best ? scratch_format(" Did you mean \"%s\"?", best) : "";
}

const char *message_offer(const char *given, const char *const *names)
{
    enum {
        MOST_LISTED_BYTES = 200
    };
    const char *suggestion = message_suggest(given, names);
    const char *all = text_join(names);
    if (*suggestion || !all || !*all || strlen(all) > MOST_LISTED_BYTES)
        return suggestion;
    return scratch_format(" The choices are: %s.", all);
}
