/* An entity of one schema as an entity of another. IFC4 and IFC4X3 keep a plan's attributes in the
 * same places, and differ in a few classes and items of enumerations. */
#pragma once

#include "model/entities/edit.h"

/* The class that stands for `type` in the schema, or IFC_NONE if none does. */
ifc_type schema_change_class(const struct schema *schema, ifc_type type);

/* An instance of another schema, as one of the edit's. It warns of what that can't hold. */
struct value schema_change_instance(struct edit *edit, struct value instance);
