/* The parameters of a list that name fields. */
#pragma once

#include "handlers/call.h"

/* The names that a kind's list takes as filters: its fields, and short names for some of them. */
const char *const *filters_names(const struct kind *kind);

/* Leaves in `ids` the objects that pass every filter of the call. */
bool filters_apply(struct call *call, struct id_list *ids);

/* Refuses a dotted name that leads to no field. */
bool filters_check_name(struct call *call, const char *name);
