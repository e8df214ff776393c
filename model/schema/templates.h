/* The property and quantity sets that the standard defines, for IFC4 and later. */
#pragma once

#include "model/schema/schema.h"

struct member_template {
    const char *name;
    ifc_type form;    /* such as IfcPropertySingleValue or IfcQuantityArea */
    ifc_type measure; /* of a property's values; IFC_NONE if the standard does not say */
};

struct set_template {
    const char *name;
    const struct member_template *members; /* ends with a zeroed one */
};

/* NULL if the standard has no such member. */
const struct member_template *template_find(const struct schema *schema, const char *set,
                                            const char *member);

/* The class that a quantity of this name has in the standard's sets, or IFC_NONE. */
ifc_type template_quantity_class(const struct schema *schema, const char *name);
