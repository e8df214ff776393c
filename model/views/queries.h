/* All the filters of a query, applied to a list of objects. All is in scratch memory. */
#pragma once

#include "model/views/filters.h"

/* Leaves in the list only the objects that pass every filter, each with any of its values.
 * `filters` starts empty. The names among its `other_names` are the caller's, and are passed over.
 */
bool query_apply(struct filters filters, json_t *query, struct id_list *ids);
