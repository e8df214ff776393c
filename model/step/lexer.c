#include "model/step/lexer.h"

#include <string.h>

#include "model/base/arena.h"
#include "model/step/escapes.h"

static inline bool is_digit(char c)
{
    return (unsigned)(c - '0') < 10;
}

static inline bool is_letter(char c)
{
    return (unsigned)((c | 0x20) - 'a') < 26;
}

/* The hyphen is there for ISO-10303-21. */
static inline bool is_name_part(char c)
{
    return is_letter(c) || is_digit(c) || c == '_' || c == '-';
}

/* Control characters may fall inside any token, and mean nothing. */
static inline const char *skip_breaks(const char *at)
{
    while ((unsigned)((unsigned char)*at - 1) < ' ' - 1)
        at++;
    return at;
}

/* A quick start for span(), since keywords are nearly all capitals. */
static inline const char *skip_capitals(const char *at)
{
    while ((unsigned)(*at - 'A') < 26)
        at++;
    return at;
}

/* The place after the last of a run of characters. */
static inline const char *span(const char *at, bool (*belongs)(char))
{
    for (;;) {
        while (belongs(*at))
            at++;
        const char *ahead = skip_breaks(at);
        if (ahead == at || !belongs(*ahead))
            return at;
        at = ahead;
    }
}

/* Moves past the next character if it is `a` or `b`. */
static inline bool take(const char **at, char a, char b)
{
    const char *ahead = skip_breaks(*at);
    if (*ahead != a && *ahead != b)
        return false;
    *at = ahead + 1;
    return true;
}

static int bad(struct token *token, const char *fault)
{
    token->fault = fault;
    return TOKEN_BAD;
}

static int read_id(struct token *token)
{
    const char *digits = token->end;
    const entity_id largest = INT64_MAX;
    /* Nearly all are a few digits, too few to wrap, and then punctuation. That takes one pass. */
    const char *at = digits;
    entity_id id = 0;
    for (; is_digit(*at); at++)
        id = id * 10 + (entity_id)(*at - '0');
    token->id = id;
    token->end = at;
    if (at > digits && at - digits <= 18 && (*at == ',' || *at == ')' || *at == '='))
        return TOKEN_ID;

    token->end = span(digits, is_digit);
    if (token->end == digits || is_letter(*token->end))
        return bad(token, "an id is # followed by digits only");
    for (id = 0; digits < token->end; digits++) {
        if (id > largest / 10)
            return bad(token, "this id does not fit in 63 bits");
        if (is_digit(*digits))
            id = id * 10 + (entity_id)(*digits - '0');
    }
    token->id = id;
    return id > largest ? bad(token, "this id does not fit in 63 bits") : TOKEN_ID;
}

static int read_number(struct token *token)
{
    const char *at = token->start;
    take(&at, '+', '-');
    const char *digits = at;
    at = span(at, is_digit);
    bool has_whole = at != digits;
    bool may_be_huge = at - digits > 18;
    bool has_point = take(&at, '.', '.');
    digits = at;
    at = span(at, is_digit);
    if (!has_whole && at == digits)
        return bad(token, "a number needs digits");

    bool has_exponent = take(&at, 'E', 'e');
    if (!has_whole || (has_exponent && (!has_point || at[-1] == 'e')))
        token->quirks = QUIRK_LOOSE_NUMBER;
    if (has_exponent) {
        take(&at, '+', '-');
        digits = at;
        at = span(at, is_digit);
        if (at == digits)
            return bad(token, "an exponent needs digits");
        may_be_huge |= at - digits > 2 + (*digits == '0') && digits[-1] != '-';
    }
    token->end = at;
    token->quirks |= may_be_huge ? QUIRK_HUGE_NUMBER : 0;
    return has_point || has_exponent ? TOKEN_REAL : TOKEN_INTEGER;
}

static int read_string(struct token *token)
{
    const char *at = step_string_skip_plain(token->end);
    if (*at == '\'' && *skip_breaks(at + 1) != '\'')
        at++;
    else
        at = step_string_read(token->start, NULL, &token->quirks);
    if (!at)
        return bad(token, "this string is never closed");
    token->end = at;
    return TOKEN_STRING;
}

/* An enumeration or a binary: a name between two marks. */
static int read_enclosed(struct token *token, int kind, const char *fault)
{
    const char *name = token->end;
    token->end = span(name, is_name_part);
    bool closed = token->end != name && take(&token->end, *token->start, *token->start);
    return closed ? kind : bad(token, fault);
}

/* Returns NULL if the comment is never closed. */
static const char *skip_comment(const char *at)
{
    while ((at = strchr(at, '*'))) {
        at++;
        if (take(&at, '/', '/'))
            return at;
    }
    return NULL;
}

static inline int read_token(struct token *token)
{
    char c = *token->start;
    switch (c) {
    case '(':
    case ')':
    case ',':
    case ';':
    case '=':
    case '$':
    case '*':
        return c;
    case '#':
        return read_id(token);
    case '\'':
        return read_string(token);
    case '"':
        return read_enclosed(token, TOKEN_BINARY, "this binary value is never closed");
    case '.':
        if (is_digit(*skip_breaks(token->end)))
            return read_number(token);
        return read_enclosed(token, TOKEN_ENUMERATION, "an enumeration is a name between dots");
    case '\0':
        token->end = token->start;
        return TOKEN_END;
    default:
        if (is_digit(c) || c == '-' || c == '+')
            return read_number(token);
        if (!is_letter(c) && c != '!' && c != '_')
            return bad(token, "this character has no meaning here");
        token->end = span(skip_capitals(token->end), is_name_part);
        return TOKEN_KEYWORD;
    }
}

void lexer_read(struct token *token)
{
    const char *at = token->end;
    token->quirks = 0;
    for (;;) {
        while ((unsigned)((unsigned char)*at - 1) < ' ')
            at++;
        token->start = at;
        token->end = ++at;
        if (*token->start == '\\' && take(&at, 'N', 'F') && take(&at, '\\', '\\'))
            continue; /* a new line or page for a printer */
        if (*token->start != '/' || !take(&at, '*', '*'))
            break;
        at = skip_comment(at);
        if (!at) {
            token->kind = bad(token, "this comment is never closed");
            return;
        }
    }
    token->kind = read_token(token);
}

char *token_text(const struct token *token)
{
    char *text = scratch((size_t)(token->end - token->start) + 1);
    char *out = text;
    for (const char *at = token->start; at < token->end; at++) {
        if ((unsigned char)*at >= ' ')
            *out++ = *at;
    }
    *out = '\0';
    return text;
}

ifc_type token_type(const struct token *token)
{
    ifc_type type = schema_type_named(token->start, (size_t)(token->end - token->start));
    if (type)
        return type;
    struct arena mark = scratch_mark();
    const char *unbroken = token_text(token);
    type = schema_type_named(unbroken, strlen(unbroken));
    scratch_rewind(mark);
    return type;
}
