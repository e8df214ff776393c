/* In a list, a filter that is repeated means any of its values. But a `>` and a `<` are the two
 * ends of one range. All is in scratch memory. */
#pragma once

#include "model/base/lists.h"
#include "model/formats/payload.h"

/* Leaves in a list, in their order, the items that pass a filter with one value. */
typedef bool narrowing(void *context, const char *name, const char *text, struct id_list *ids);

/* The same for a member of a query, which may have several. */
bool any_of(narrowing *narrow, void *context, const char *name, const json_t *member,
            struct id_list *ids);
