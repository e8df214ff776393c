/* Who may do what. A list never changes once it is read, so any thread may use it. */
#pragma once

#include "model/base/arena.h"
#include "model/base/error.h"
#include "model/base/text.h"

enum role {
    ROLE_READER,
    ROLE_WRITER,
    ROLE_ADMIN
};

struct token {
    const char *name, *digest;
    enum role role;
    struct name_list projects; /* none stands for all */
};

struct tokens {
    struct token *items;
    size_t count, capacity;
};

/* Reads the lines "NAME ROLE sha256:DIGEST [PROJECT…]" into scratch memory. */
bool tokens_parse(const char *text, struct tokens *tokens, struct error *error);
/* A new secret and its line, from NAME, ROLE and projects, which end with NULL. NULL on failure. */
const char *tokens_make(const char *const *words, struct error *error);

/* NULL if there is none. */
const struct token *tokens_with_digest(const struct tokens *tokens, const char *digest);
/* A copy in scratch memory of the token in an Authorization header, which may be NULL. */
const struct token *tokens_find(const struct tokens *tokens, const char *header,
                                struct error *error);

/* A NULL token, as on a server without tokens, may do anything. `project` may be NULL. */
bool token_sees(const struct token *token, const char *project);
bool token_check(const struct token *token, const char *project, enum role role,
                 struct error *error);
