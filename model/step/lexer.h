/* The tokens of ISO 10303-21. The text ends with a NUL, so the lexer needs no length. */
#pragma once

#include <limits.h>

#include "model/step/value.h"

/* Punctuation is its own character: ( ) , ; = $ and the asterisk. */
enum token_kind {
    TOKEN_END = 0,
    TOKEN_ID = 256,
    TOKEN_INTEGER,
    TOKEN_REAL,
    TOKEN_STRING,
    TOKEN_ENUMERATION,
    TOKEN_BINARY,
    TOKEN_KEYWORD,
    TOKEN_BAD,
};

/* Set `end` to where reading starts; each lexer_next() then moves to the following token. */
struct token {
    int kind;
    unsigned quirks; /* enum step_quirk */
    const char *start, *end;
    entity_id id;      /* of a TOKEN_ID */
    const char *fault; /* of a TOKEN_BAD */
};

void lexer_read(struct token *token);

/* Most tokens are these marks, and need no call. */
static inline void lexer_next(struct token *token)
{
    static const bool is_mark[UCHAR_MAX + 1] = {
        ['('] = true, [')'] = true, [','] = true, [';'] = true, ['='] = true, ['$'] = true};
    unsigned char c = (unsigned char)*token->end;
    if (!is_mark[c]) {
        lexer_read(token);
        return;
    }
    token->kind = c;
    token->quirks = 0;
    token->start = token->end++;
}

/* The token's text without the line breaks inside it, in scratch memory. */
char *token_text(const struct token *token);

/* The type that a keyword names, or IFC_NONE. */
ifc_type token_type(const struct token *token);
