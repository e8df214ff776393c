#include "server/prefix.h"

#include <string.h>

#include "model/base/arena.h"
#include "model/base/text.h"

/* It goes into headers and JSON as it is, and must not turn a path into another host's address. */
bool prefix_read(const char *source, const char *text, const char **prefix, struct error *error)
{
    static const char allowed[] =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789-_.~%@:/";
    size_t length = strlen(text);
    if ((length && *text != '/') || length > 200 || text[strspn(text, allowed)] ||
        strstr(text, "//"))
        return FAIL(error, ERROR_MALFORMED_REQUEST,
                    "%s takes a path such as /muster, not \"%.80s\".", source, text);
    *prefix = scratch_text(text, length && text[length - 1] == '/' ? length - 1 : length);
    return true;
}

const char *prefix_strip(const char *prefix, const char *target)
{
    /* These are the server's own folders, so under such a prefix it can't be told whether the proxy
     * has stripped it already. */
    if (!prefix || !*prefix || text_starts_with(target, "/v1/") ||
        text_starts_with(target, "/assets/"))
        return target;
    const char *rest = text_starts_with(target, prefix) ? target + strlen(prefix) : "";
    return *rest == '/' ? rest : target;
}
