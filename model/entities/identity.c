#include "model/entities/identity.h"

#include "model/base/global_id.h"
#include "model/entities/codes.h"
#include "model/entities/references.h"

bool identity_check_code(struct edit *edit, const struct selector *selector, entity_id id,
                         const char *before, const struct path *path)
{
    const struct graph *graph = edit->graph;
    const char *code = code_of(graph, id);
    if (!code || text_equal(code, before))
        return true;
    struct id_list holders =
        selector_filter(selector, graph, code_find(graph, selector->classes, code));
    if (holders.count < 2)
        return true;
    entity_id holder = holders.items[0] == id ? holders.items[1] : holders.items[0];
    return FAIL_AT(edit->error, ERROR_ALREADY_EXISTS, PATH_KEY(path, "identification"),
                   "The %s %s already has this identification. Change that one, or choose another.",
                   selector->noun, reference_describe(graph, holder));
}

bool identity_adopt(struct edit *edit, entity_id id, const char *reference, const struct path *path)
{
    const char *global_id = reference_global_id(reference);
    if (!global_id_is_valid(global_id))
        return INVALID(edit, path,
                       "\"%.60s\" is neither a GlobalId nor a UUID. To use a code of your own, "
                       "write \"code:\" before it in the path.",
                       reference);
    entity_id holder = graph_find_first(edit->graph, ATTR_GlobalId, global_id);
    if (holder)
        return FAIL_AT(edit->error, ERROR_ALREADY_EXISTS, path,
                       "%s already has the GlobalId %s. Leave it out to get a new one.",
                       reference_describe(edit->graph, holder), global_id);
    edit_set(edit, id, ATTR_GlobalId, value_string(global_id));
    return true;
}
