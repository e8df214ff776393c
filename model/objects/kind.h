/* A kind of object, which is one collection of the API: a table of fields, and its rules. */
#pragma once

#include "model/objects/attributes.h"
#include "model/objects/codes.h"
#include "model/objects/history.h"
#include "model/objects/references.h"

/* Something that must hold for a whole object. A write may not bring a new breach of it; a breach
 * that came with a file may stay. */
struct rule {
    const char *name;
    const char *field; /* where the error points */
    /* What is wrong and how to mend it, in scratch memory; or NULL. */
    const char *(*breach)(struct view *view, entity_id id);
};

struct kind {
    const char *collection;
    const struct selector *selector;
    ifc_type usual; /* the class when a request names none; IFC_NONE if it must */
    bool reclassed; /* an object may change to another of the classes */
    bool declared;  /* a root is declared on the project */
    const struct field *fields;
    const struct rule *const *rules; /* ends with NULL; or NULL */
};

#define RULES(...) ((const struct rule *const[]){__VA_ARGS__, NULL})

/* Every kind; ends with NULL. */
extern const struct kind *const kinds[];

const struct kind *kind_named(const char *collection);

/* The classes that its objects can have in a schema. */
const char *const *kind_class_names(const struct kind *kind, const struct schema *schema);
bool kind_has_class(const struct kind *kind, const struct schema *schema, ifc_type type);

/* What every table starts and ends with. */
#define IDENTITY_FIELDS                                                                            \
    {.name = "type", .type = &class_field},                                                        \
        {.name = "globalId", .type = &read_only_attribute_field, .attribute = ATTR_GlobalId},      \
        {.name = "identification", .type = &code_field}, ATTRIBUTE_FIELD("name", Name),            \
        ATTRIBUTE_FIELD("description", Description)
#define CLOSING_FIELDS                                                                             \
    {.name = "ownerHistory", .type = &history_field, .attribute = ATTR_OwnerHistory},              \
    {                                                                                              \
        0                                                                                          \
    }

/* USERDEFINED needs the user's own word for the type. */
extern const struct rule correct_predefined_type;
/* The attribute for that word: ObjectType, or what a type object has in its place. */
ifc_attribute kind_user_type_attribute(const struct graph *graph, entity_id id);
