/* An object's identification, wherever its class keeps it. */
#pragma once

#include "model/objects/field.h"

extern const struct field_type code_field;

/* NULL if it has none. */
const char *code_of(const struct graph *graph, entity_id id);
/* The entities with that identification, of any class. */
struct id_list code_find(const struct graph *graph, const char *code);
