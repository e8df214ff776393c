#include "handlers/tokens.h"

#include <string.h>
#include <strings.h>

#include "model/base/buffer.h"
#include "model/base/digest.h"

static const char *const role_names[] = {"reader", "writer", "admin", NULL};
static const char digest_prefix[] = "sha256:";
static const char blanks[] = " \t\r";

static struct name_list words_of(const char *line, const char *end)
{
    struct name_list words = {0};
    while ((line += strspn(line, blanks)) < end && *line != '#') {
        SCRATCH_PUSH(&words, scratch_text(line, strcspn(line, " \t\r\n")));
        line += strlen(words.items[words.count - 1]);
    }
    return words;
}

static const char *read_token(struct name_list words, struct token *token)
{
    if (words.count < 3)
        return "It needs a name, a role and a digest, as `muster token` prints them.";
    *token = (struct token){words.items[0],
                            words.items[2],
                            ROLE_READER,
                            {.items = words.items + 3, .count = words.count - 3}};
    while (role_names[token->role] && !text_equal(role_names[token->role], words.items[1]))
        token->role++;
    if (!role_names[token->role])
        return "The role is reader, writer or admin.";
    if (strlen(token->name) > 100 || !text_is_utf8(token->name, strlen(token->name)))
        return "The name is up to 100 bytes of UTF-8.";
    token->digest += text_starts_with(token->digest, digest_prefix) ? strlen(digest_prefix)
                                                                    : strlen(token->digest);
    if (strlen(token->digest) != DIGEST_LENGTH ||
        token->digest[strspn(token->digest, "0123456789abcdef")])
        return "The third word is not a digest. Use the second line that `muster token` prints.";
    return NULL;
}

bool tokens_parse(const char *text, struct tokens *tokens, struct error *error)
{
    *tokens = (struct tokens){0};
    text += text_starts_with(text, "\xEF\xBB\xBF") ? 3 : 0;
    for (size_t number = 1; *text; number++) {
        const char *end = text + strcspn(text, "\n");
        struct name_list words = words_of(text, end);
        struct token token;
        const char *fault = words.count ? read_token(words, &token) : NULL;
        if (fault)
            return FAIL(error, ERROR_INVALID_PARAMETER, "Line %zu of the tokens file: %s", number,
                        fault);
        if (words.count)
            SCRATCH_PUSH(tokens, token);
        text = end + (*end != '\0');
    }
    return tokens->count ||
           FAIL(error, ERROR_INVALID_PARAMETER,
                "The tokens file has no token. Make one with `muster token NAME ROLE`.");
}

const char *tokens_make(const char *const *words, struct error *error)
{
    static const char use[] = "Use: muster token NAME reader|writer|admin [PROJECT]...";
    if (!words[0] || !words[1]) {
        error_add(error, ERROR_INVALID_PARAMETER, NULL, "%s", use);
        return NULL;
    }
    const char *secret = scratch_format("muster_%s", digest_random(32));
    struct buffer text = {0};
    bool sound = true;
    for (size_t i = 0; words[i]; i++) {
        sound = sound && *words[i] && *words[i] != '#' && *words[i] != '-' &&
                !strpbrk(words[i], " \t\r\n");
        buffer_format(&text, "%s%s", i ? " " : "", words[i]);
        if (i == 1)
            buffer_format(&text, " %s%s", digest_prefix, digest_of(secret, strlen(secret)));
    }
    const char *line = buffer_to_scratch(&text);
    const char *fault = sound ? read_token(words_of(line, line + strlen(line)), &(struct token){0})
                              : "No word may be empty, hold a space, or start with # or -.";
    if (!fault)
        return scratch_format("%s\n%s\n", secret, line);
    error_add(error, ERROR_INVALID_PARAMETER, NULL, "%s %s", fault, use);
    return NULL;
}

const struct token *tokens_with_digest(const struct tokens *tokens, const char *digest)
{
    const struct token *found = NULL;
    for (size_t i = 0; i < tokens->count; i++)
        found = digest_equal(digest, tokens->items[i].digest) ? &tokens->items[i] : found;
    return found;
}

static const struct token *copy_token(const struct token *token)
{
    struct token *copy = scratch(sizeof *copy);
    *copy =
        (struct token){scratch_copy(token->name), scratch_copy(token->digest), token->role, {0}};
    for (size_t i = 0; i < token->projects.count; i++) {
        const char *project = scratch_copy(token->projects.items[i]);
        SCRATCH_PUSH(&copy->projects, project);
    }
    return copy;
}

const struct token *tokens_find(const struct tokens *tokens, const char *header,
                                struct error *error)
{
    static const char scheme[] = "Bearer ";
    if (!header || strncasecmp(header, scheme, strlen(scheme)) != 0) {
        error_add(error, ERROR_UNAUTHORIZED, NULL,
                  "This needs a token. Send \"Authorization: Bearer TOKEN\".");
        return NULL;
    }
    const char *secret = header + strlen(scheme) + strspn(header + strlen(scheme), blanks);
    const char *digest = digest_of(secret, strcspn(secret, blanks));
    const struct token *found = tokens_with_digest(tokens, digest);
    if (found)
        return copy_token(found);
    error_add(error, ERROR_UNAUTHORIZED, NULL,
              "The token is not known. Send the first line that `muster token` printed.");
    return NULL;
}

bool token_sees(const struct token *token, const char *project)
{
    bool sees = !token || !token->projects.count;
    for (size_t i = 0; !sees && i < token->projects.count; i++)
        sees = text_equal(token->projects.items[i], project);
    return sees;
}

bool token_check(const struct token *token, const char *project, enum role role,
                 struct error *error)
{
    if (project && !token_sees(token, project))
        return FAIL(error, ERROR_FORBIDDEN, "This token is not for a project of that name.");
    return !token || token->role >= role ||
           FAIL(error, ERROR_FORBIDDEN, "This needs the role %s, and the token has %s.",
                role_names[role], role_names[token->role]);
}
