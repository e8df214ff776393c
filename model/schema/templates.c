#include "model/schema/templates.h"

#include <string.h>

#include "model/base/text.h"
#include "model/schema/declarations.h"

static const struct set_template *sets_of(const struct schema *schema)
{
    return schema->version == SCHEMA_IFC4X3 ? ifc4x3_templates : ifc4_templates;
}

static const struct member_template *member_of(const struct set_template *set, const char *name)
{
    for (const struct member_template *member = set->members; member->name; member++) {
        if (strcmp(member->name, name) == 0)
            return member;
    }
    return NULL;
}

const struct member_template *template_find(const struct schema *schema, const char *set,
                                            const char *member)
{
    if (!text_starts_with(set, "Pset_") && !text_starts_with(set, "Qto_"))
        return NULL;
    for (const struct set_template *known = sets_of(schema); known->name; known++) {
        if (strcmp(known->name, set) == 0)
            return member_of(known, member);
    }
    return NULL;
}

ifc_type template_quantity_class(const struct schema *schema, const char *name)
{
    for (const struct set_template *set = sets_of(schema); set->name; set++) {
        const struct member_template *member = *set->name == 'Q' ? member_of(set, name) : NULL;
        if (member)
            return member->form;
    }
    return IFC_NONE;
}
