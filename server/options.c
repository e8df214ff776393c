#include "server/options.h"

#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/arena.h"
#include "model/base/message.h"
#include "model/base/text.h"
#include "server/prefix.h"

enum option_kind {
    OPTION_TEXT,
    OPTION_LIST,
    OPTION_NUMBER,
    OPTION_SIZE,
    OPTION_FLAG
};

static const struct option {
    const char *name, *placeholder, *fallback, *help;
    enum option_kind kind;
    size_t offset;
    uint64_t least, most;
} table[] = {
    {"--host", "ADDRESS", "127.0.0.1", "address to listen on; beyond loopback needs --tokens",
     OPTION_TEXT, offsetof(struct options, host), 0, 0},
    {"--port", "PORT", "8080", "port; 0 takes a free one", OPTION_NUMBER,
     offsetof(struct options, port), 0, UINT16_MAX},
    {"--data", "FOLDER", "./data", "where projects are stored; or postgresql://...", OPTION_TEXT,
     offsetof(struct options, data), 0, 0},
    {"--tokens", "FILE", NULL, "require a token from this file", OPTION_TEXT,
     offsetof(struct options, tokens), 0, 0},
    {"--cors", "ORIGIN", NULL, "let pages from there call; may be repeated", OPTION_LIST,
     offsetof(struct options, origins), 0, 0},
    {"--base-path", "PATH", "/", "under which a proxy offers the server", OPTION_TEXT,
     offsetof(struct options, base_path), 0, 0},
    {"--tls-cert", "FILE", NULL, "serve HTTPS with this PEM certificate", OPTION_TEXT,
     offsetof(struct options, tls_certificate), 0, 0},
    {"--tls-key", "FILE", NULL, "and this PEM key", OPTION_TEXT, offsetof(struct options, tls_key),
     0, 0},
    {"--max-upload", "SIZE", "1G", "largest request body, with K, M or G", OPTION_SIZE,
     offsetof(struct options, max_upload), 1, (uint64_t)16 << 30},
    {"--max-memory", "SIZE", "2G", "budget for the projects in memory", OPTION_SIZE,
     offsetof(struct options, max_memory), 1, (uint64_t)1 << 44},
    {"--memory-limit", "SIZE", NULL, "all that the server may take; else the system's limit",
     OPTION_SIZE, offsetof(struct options, memory_limit), 32 << 20, (uint64_t)1 << 44},
    {"--retention", "DAYS", "30", "keep deleted projects and replaced models this long",
     OPTION_NUMBER, offsetof(struct options, retention), 0, 36600},
    {"--keep-idle", "SECONDS", "1800", "keep an unused project in memory this long", OPTION_NUMBER,
     offsetof(struct options, keep_idle), 0, 366 * 86400L},
    {"--max-connections", "COUNT", "1000", "open connections at once", OPTION_NUMBER,
     offsetof(struct options, max_connections), 1, 100000},
    {"--max-workers", "COUNT", "128", "requests that are worked on at once", OPTION_NUMBER,
     offsetof(struct options, max_workers), 1, 10000},
    {"--idle-timeout", "SECONDS", "120", "close a connection that is silent this long",
     OPTION_NUMBER, offsetof(struct options, idle_timeout), 1, 86400},
    {"--heartbeat", "SECONDS", "15", "the longest silence in a stream of events", OPTION_NUMBER,
     offsetof(struct options, heartbeat), 1, 3600},
    {"--demo", "", "false", "load the example as \"demo\" if it is absent", OPTION_FLAG,
     offsetof(struct options, demo), 0, 0},
    {0},
};

static bool parse_number(const struct option *option, const char *text, uint64_t *number)
{
    static const char suffixes[] = "KMG";
    char *end = NULL;
    errno = 0;
    *number = strtoull(text, &end, 10);
    if (!isdigit((unsigned char)*text) || errno || *number > option->most)
        return false;
    const char *suffix =
        option->kind == OPTION_SIZE && *end ? strchr(suffixes, toupper((unsigned char)*end)) : NULL;
    int shift = suffix ? 10 * (int)(suffix - suffixes + 1) : 0;
    if (*end && !(suffix && text_match(end + 1, NAMES("", "B", "iB"))))
        return false;
    if (*number > option->most >> shift)
        return false;
    *number <<= shift;
    return *number >= option->least;
}

static bool add_origins(struct name_list *origins, const char *source, const char *text,
                        struct error *error)
{
    do {
        size_t length = strcspn(text, ", ");
        const char *origin = scratch_text(text, length - (length && text[length - 1] == '/'));
        const char *host =
            text_starts_with(origin, "http://") || text_starts_with(origin, "https://")
                ? strchr(origin, '/') + 2
                : "";
        if (!*host || strpbrk(host, "/*"))
            return FAIL(error, ERROR_INVALID_PARAMETER,
                        "%s takes an origin such as https://plan.example.com, not \"%s\".", source,
                        origin);
        SCRATCH_PUSH(origins, origin);
        text += length + strspn(text + length, ", ");
    } while (*text);
    return true;
}

/* `source` is what the user wrote it under. */
static bool assign(const struct option *option, const char *source, const char *text,
                   struct options *options, struct error *error)
{
    void *member = (char *)options + option->offset;
    if (!text)
        return true;
    if (option->kind == OPTION_LIST)
        return add_origins(member, source, text, error);
    if (option->kind == OPTION_TEXT) {
        *(const char **)member = text;
        return *text || FAIL(error, ERROR_INVALID_PARAMETER, "%s needs a value.", source);
    }
    if (option->kind == OPTION_FLAG) {
        *(bool *)member = text_match(text, NAMES("true", "1", "yes"));
        return *(bool *)member || text_match(text, NAMES("false", "0", "no")) ||
               FAIL(error, ERROR_INVALID_PARAMETER, "%s takes true or false, not \"%s\".", source,
                    text);
    }
    return parse_number(option, text, member) ||
           FAIL(error, ERROR_INVALID_PARAMETER,
                "%s takes a number from %" PRIu64 " to %" PRIu64 ", not \"%s\".", source,
                option->least, option->most, text);
}

static const char *variable_of(const struct option *option)
{
    char *name = scratch_format("MUSTER_%s", option->name + 2);
    for (char *c = name; *c; c++)
        *c = (char)(*c == '-' ? '_' : toupper((unsigned char)*c));
    return name;
}

/* Kubernetes tells every pod of a Service named muster, as Docker does of a link, with
 * MUSTER_PORT=tcp://ADDRESS:PORT. That is no setting. */
static const char *setting_of(const struct option *option)
{
    const char *text = getenv(variable_of(option));
    bool is_link = text && option->kind == OPTION_NUMBER && text_starts_with(text, "tcp://");
    return text && *text && !is_link ? text : option->fallback;
}

static const struct option *find_option(const char *argument, struct error *error)
{
    const char *name = scratch_text(argument, strcspn(argument, "="));
    struct name_list names = {0};
    for (const struct option *option = table; option->name; option++) {
        if (text_equal(option->name, name))
            return option;
        SCRATCH_PUSH(&names, option->name);
    }
    SCRATCH_PUSH(&names, NULL);
    error_add(error, ERROR_UNKNOWN_PARAMETER, NULL, "There is no option %s.%s", name,
              message_suggest(name, names.items));
    return NULL;
}

bool options_parse(char *const *arguments, struct options *options, struct error *error)
{
    *options = (struct options){0};
    for (const struct option *option = table; option->name; option++) {
        if (!assign(option, variable_of(option), setting_of(option), options, error))
            return false;
    }
    for (; *arguments; arguments++) {
        const struct option *option = find_option(*arguments, error);
        if (!option)
            return false;
        const char *text = strchr(*arguments, '=');
        if (text)
            text++;
        else if (option->kind == OPTION_FLAG)
            text = "true";
        else
            text = arguments[1] && !text_starts_with(arguments[1], "--") ? *++arguments : "";
        if (!assign(option, option->name, text, options, error))
            return false;
    }
    if (!prefix_read("--base-path", options->base_path, &options->base_path, error))
        return false;
    return !options->tls_certificate == !options->tls_key ||
           FAIL(error, ERROR_INVALID_PARAMETER, "--tls-cert and --tls-key go together.");
}

void options_print_help(FILE *out)
{
    fputs("Muster serves the resources of IFC construction projects over HTTP.\n\n"
          "usage: muster serve [OPTION]...\n"
          "       muster token NAME reader|writer|admin [PROJECT]...\n"
          "       muster check [--data FOLDER]\n"
          "       muster backup [--data FOLDER] [--with-damage] TARGET\n"
          "       muster copy [--with-damage] FROM TO\n"
          "       muster --help | --version\n\n",
          out);
    for (const struct option *option = table; option->name; option++) {
        fprintf(out, "  %-25s %s", scratch_format("%s %s", option->name, option->placeholder),
                option->help);
        fputs(option->kind == OPTION_FLAG || !option->fallback
                  ? "\n"
                  : scratch_format(" (%s)\n", option->fallback),
              out);
    }
    fputs("\nEach option is also read from the environment: --max-upload is MUSTER_MAX_UPLOAD.\n",
          out);
}
