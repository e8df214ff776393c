#include "model/entities/references.h"

#include <inttypes.h>
#include <string.h>

#include "model/base/global_id.h"
#include "model/base/message.h"
#include "model/entities/codes.h"
#include "model/entities/relations.h"

const char *reference_code(const char *reference)
{
    return text_starts_with(reference, "code:") ? reference + strlen("code:") : NULL;
}

const char *reference_global_id(const char *reference)
{
    char *global_id = scratch(GLOBAL_ID_SIZE);
    return global_id_from_uuid(reference, global_id) ? global_id : reference;
}

struct id_list reference_matches(const struct graph *graph, const struct selector *selector,
                                 const char *reference)
{
    const char *code = reference_code(reference);
    if (code)
        return selector_filter(selector, graph, code_find(graph, selector->classes, code));
    /* Some tools write a UUID where the GlobalId belongs. */
    struct id_list found = graph_find(graph, ATTR_GlobalId, reference);
    if (!found.count)
        found = graph_find(graph, ATTR_GlobalId, reference_global_id(reference));
    return selector_filter(selector, graph, found);
}

/* An object's code or else its name, after some words; nothing if it has neither. */
static const char *mention(const struct graph *graph, const char *words, entity_id id)
{
    const char *code = code_of(graph, id);
    const char *name = graph_text(graph, id, ATTR_Name);
    if (code)
        return message_format("%s code:%.60s", words, code);
    return name ? message_format("%s \"%.60s\"", words, name) : "";
}

static const char *advice(const struct graph *graph, const struct selector *selector,
                          const char *reference)
{
    if (reference_code(reference))
        return "";
    const char *global_id = reference_global_id(reference);
    entity_id other = graph_find_first(graph, ATTR_GlobalId, global_id);
    if (other && selector->hides && selector->hides(graph, other))
        return " That belongs to a baseline.";
    if (other)
        return scratch_format(" That is an %s%s.", schema_type_name(graph_type(graph, other)),
                              mention(graph, ",", other));
    if (global_id_is_valid(global_id))
        return "";
    if (selector_filter(selector, graph, code_find(graph, selector->classes, reference)).count)
        return message_format(" Did you mean \"code:%.80s\"?", reference);
    return " A reference is a GlobalId, a UUID, or \"code:\" and an identification.";
}

entity_id reference_resolve(const struct graph *graph, const struct selector *selector,
                            const char *reference, enum error_code absent, const struct path *path,
                            struct error *error)
{
    struct id_list found = reference_matches(graph, selector, reference);
    if (found.count == 1)
        return found.items[0];
    if (found.count)
        error_add(error, ERROR_AMBIGUOUS_REFERENCE, path,
                  "\"%.80s\" names %zu objects. Refer to the one you mean by its %s.", reference,
                  found.count, reference_code(reference) ? "GlobalId" : "code");
    else
        error_add(error, absent, path, "There is no %s \"%.80s\".%s", selector->noun, reference,
                  advice(graph, selector, reference));
    return 0;
}

const char *reference_describe(const struct graph *graph, entity_id id)
{
    const char *code = code_of(graph, id);
    const char *global_id = graph_text(graph, id, ATTR_GlobalId);
    const char *name = graph_text(graph, id, ATTR_Name);
    const char *reference = global_id ? global_id : scratch_format("#%" PRIu64, id);
    if (code)
        reference = message_format("code:%.80s", code);
    if (name && *name)
        return message_format("%.90s (\"%.80s\")", reference, name);
    if (code || !graph_type(graph, id))
        return reference;
    /* An allocation often has neither, and is known by its pool and its task. */
    entity_id parent = id_list_first(relation_relating(graph, &nests, id));
    entity_id task = id_list_first(relation_relating(graph, &assigns_to_process, id));
    return message_format("%.40s (an %s%s%s)", reference, schema_type_name(graph_type(graph, id)),
                          mention(graph, " under", parent), mention(graph, " on", task));
}
