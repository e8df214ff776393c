#include "handlers/accept.h"

#include <stdlib.h>
#include <string.h>

#include "model/base/arena.h"
#include "model/base/text.h"

enum {
    NOT_NAMED = -1
};

/* Of one entry of the list, from its first semicolon on. */
static double quality_in(const char *parameters)
{
    for (const char *at = parameters; *at == ';'; at += 1 + strcspn(at + 1, ";,")) {
        const char *name = at + 1 + strspn(at + 1, " \t");
        if (strncasecmp(name, "q=", 2) == 0)
            return strtod(name + 2, NULL);
    }
    return 1;
}

static double named_quality(const char *header, const char *name)
{
    for (const char *at = header; at && *(at += strspn(at, " \t,")); at += strcspn(at, ",")) {
        size_t length = strcspn(at, " \t;,");
        if (length == strlen(name) && strncasecmp(at, name, length) == 0)
            return quality_in(at + strcspn(at, ";,"));
    }
    return NOT_NAMED;
}

/* The most exact entry that covers a type counts. */
static double quality_of(const char *header, const char *type)
{
    double quality = named_quality(header, type);
    if (quality == NOT_NAMED)
        quality = named_quality(header, scratch_format("%.*s/*", (int)strcspn(type, "/"), type));
    return quality == NOT_NAMED ? named_quality(header, "*/*") : quality;
}

bool accept_names(const char *header, const char *name)
{
    return named_quality(header, name) > 0;
}

bool accept_prefers_to_json(const char *header, const char *other)
{
    if (!header || !*header || text_equal(header, "*/*"))
        return false;
    double json = quality_of(header, "application/json");
    if (accept_names(header, other))
        return quality_of(header, other) >= json;
    return json == 0 && quality_of(header, other) > 0;
}
