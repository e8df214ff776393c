/* The filters on products that look beyond one field: to the storey, into layers, and to the type.
 * All is in scratch memory. */
#pragma once

#include "model/views/filters.h"

/* Those that are no field. Ends with NULL. */
extern const char *const product_filter_names[];

/* Whether a filter of that name is one of these. */
bool product_filter_is_own(const char *name);
/* Leaves in the list only the products that pass it. `plain` is of the kind of products, and its
 * own filters are not used. */
bool product_filter_apply(const struct filters *plain, const char *name, const char *text,
                          struct id_list *products);
