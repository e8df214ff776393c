#include "model/entities/typing.h"

#include <string.h>

#include "model/base/message.h"
#include "model/entities/relations.h"

entity_id typing_type_of(const struct graph *graph, entity_id occurrence)
{
    return id_list_first(relation_relating(graph, &defines_by_type, occurrence));
}

/* IfcWallType for IfcWall and its subtypes. */
static ifc_type type_class_for(const struct schema *schema, ifc_type class)
{
    for (; class; class = schema->declarations[class].supertype) {
        const char *name = scratch_format("%sType", schema_type_name(class));
        ifc_type type = schema_type_named(name, strlen(name));
        if (schema_is_a(schema, type, IfcTypeObject))
            return type;
    }
    return IfcTypeObject;
}

static const char *class_breach(const struct graph *graph, entity_id id)
{
    entity_id type = typing_type_of(graph, id);
    ifc_type expected =
        type ? type_class_for(graph_schema(graph), graph_type(graph, id)) : IFC_NONE;
    if (!type || graph_is_a(graph, type, expected))
        return NULL;
    return scratch_format("An %s must be typed by an %s, not by an %s. Choose another type.",
                          schema_type_name(graph_type(graph, id)), schema_type_name(expected),
                          schema_type_name(graph_type(graph, type)));
}

/* One of "IfcWall, IfcMember/BRACE". */
struct applicable {
    ifc_type class;
    const char *predefined_type; /* or NULL */
};

static struct applicable take_applicable(const char **text)
{
    *text += strspn(*text, " ");
    size_t length = strcspn(*text, " /,");
    struct applicable applicable = {schema_type_named(*text, length), NULL};
    *text += length + strspn(*text + length, " ");
    if (**text == '/') {
        *text += 1 + strspn(*text + 1, " ");
        applicable.predefined_type = scratch_text(*text, strcspn(*text, " ,"));
    }
    *text += strcspn(*text, ",");
    *text += strspn(*text, ", ");
    return applicable;
}

static bool is_of_predefined_type(const struct graph *graph, entity_id id, entity_id type,
                                  const char *wanted)
{
    const char *own = graph_text(graph, id, ATTR_PredefinedType);
    if (!own || text_equal(own, "NOTDEFINED"))
        own = graph_text(graph, type, ATTR_PredefinedType);
    const char *word =
        text_equal(own, "USERDEFINED") ? graph_text(graph, id, ATTR_ObjectType) : NULL;
    return text_alike(own, wanted) || text_alike(word, wanted);
}

/* Text that names no class at all, as files have, restricts nothing. */
static const char *applies_breach(const struct graph *graph, entity_id id)
{
    entity_id type = typing_type_of(graph, id);
    const char *whole = graph_text(graph, type, ATTR_ApplicableOccurrence);
    bool restricts = false;
    for (const char *text = whole; text && *text;) {
        struct applicable applicable = take_applicable(&text);
        restricts = restricts || applicable.class;
        if (graph_is_a(graph, id, applicable.class) &&
            (!applicable.predefined_type ||
             is_of_predefined_type(graph, id, type, applicable.predefined_type)))
            return NULL;
    }
    return restricts
               ? message_format("The type's applicableOccurrence allows only \"%.120s\". Change "
                                "the occurrence's class or predefinedType, or its type.",
                                whole)
               : NULL;
}

const struct rule type_class_rule = {"CorrectTypeAssigned", "typedBy", class_breach,
                                     RULE_OF_SCHEMA};
const struct rule type_applies_rule = {"ApplicableOccurrence", "typedBy", applies_breach,
                                       RULE_OF_USE};

static const char *text_breach(const struct graph *graph, entity_id id)
{
    const char *whole = graph_text(graph, id, ATTR_ApplicableOccurrence);
    for (const char *text = whole; text && *text;) {
        if (!schema_is_a(graph_schema(graph), take_applicable(&text).class, IfcObject))
            return message_format("\"%.80s\" must name classes of occurrence, such as "
                                  "\"IfcLaborResource/ELECTRIC, IfcCrewResource\".",
                                  whole);
    }
    return NULL;
}

static const char *occurrences_breach(const struct graph *graph, entity_id id)
{
    struct id_list occurrences = relation_related(graph, &defines_by_type, id);
    size_t misfits = 0;
    for (size_t i = 0; i < occurrences.count; i++) {
        struct arena mark = scratch_mark();
        misfits += class_breach(graph, occurrences.items[i]) ||
                   applies_breach(graph, occurrences.items[i]);
        scratch_rewind(mark);
    }
    return misfits ? scratch_format("%zu of this type's occurrences do not fit its class or its "
                                    "applicableOccurrence. Change them, or give them another type.",
                                    misfits)
                   : NULL;
}

const struct rule applicable_text_rule = {"ApplicableOccurrence", "applicableOccurrence",
                                          text_breach, RULE_OF_USE};
const struct rule occurrences_rule = {"OccurrencesFit", "applicableOccurrence", occurrences_breach,
                                      RULE_OF_USE};
