#include <inttypes.h>

#include "model/base/arena.h"
#include "model/base/memory.h"
#include "model/base/set.h"
#include "model/base/version.h"
#include "model/exchange/ifc.h"
#include "model/exchange/ifcxml/ifcxml.h"
#include "model/exchange/ifcxml/values.h"

/* The inverse attributes that the XSD has in place of the attributes that they mirror. */
static const struct carrier {
    ifc_type owner;
    ifc_attribute name;
    bool is_bare; /* its element is the entity, not a list of them */
} carriers[] = {
    {IfcClassification, ATTR_HasReferences, false},
    {IfcClassificationReference, ATTR_HasReferences, false},
    {IfcContext, ATTR_IsDefinedBy, false},
    {IfcContext, ATTR_Declares, false},
    {IfcElement, ATTR_HasProjections, true},
    {IfcElement, ATTR_HasOpenings, true},
    {IfcGeometricRepresentationContext, ATTR_HasSubContexts, false},
    {IfcGeometricRepresentationContext, ATTR_HasCoordinateOperation, true},
    {IfcMaterial, ATTR_HasRepresentation, true},
    {IfcMaterialDefinition, ATTR_HasProperties, false},
    {IfcObject, ATTR_IsTypedBy, true},
    {IfcObject, ATTR_IsDefinedBy, false},
    {IfcObjectDefinition, ATTR_IsNestedBy, false},
    {IfcObjectDefinition, ATTR_IsDecomposedBy, false},
    {IfcOpeningElement, ATTR_HasFillings, true},
    {IfcProductDefinitionShape, ATTR_HasShapeAspects, false},
    {IfcProfileDef, ATTR_HasProperties, false},
    {IfcRepresentationItem, ATTR_StyledByItem, true},
    {IfcSpatialElement, ATTR_ContainsElements, false},
    {IfcSpatialElement, ATTR_ReferencesElements, false},
    {IfcTessellatedFaceSet, ATTR_HasColours, true},
    {IfcTessellatedFaceSet, ATTR_HasTextures, false},
};

/* Plain values that the XSD has as elements, though an XML attribute could hold them. */
static const ifc_attribute wrapped[] = {ATTR_AddressLines, ATTR_FontFamily, ATTR_RasterCode,
                                        ATTR_ReferenceTokens};
/* Lists of lists that have an element for each row. */
static const ifc_attribute in_rows[] = {ATTR_InnerCoordIndices, ATTR_InnerTexCoordIndices};

struct ifcxml_writer {
    const struct graph *graph;
    const struct schema *schema;
    struct buffer *out;
    const struct schema_inverse *inverses[COUNT_OF(carriers)];
    VECTOR(struct tie {
        size_t carrier;
        entity_id source;
    })
    ties;
    struct multimap ties_of; /* from the entity that lists them */
    struct multimap carried; /* from a source to its attribute that others carry */
};

static bool is_among(ifc_attribute name, const ifc_attribute *names, size_t count)
{
    while (count && names[count - 1] != name)
        count--;
    return count;
}

static void find_inverses(struct ifcxml_writer *writer)
{
    for (size_t i = 0; i < COUNT_OF(carriers); i++) {
        const struct schema_inverse *inverse =
            writer->schema->declarations[carriers[i].owner].inverses;
        while (inverse->name && inverse->name != carriers[i].name)
            inverse++;
        writer->inverses[i] = inverse;
    }
}

/* The first carrier of a source's attribute that `holder` has, or that anything has if it is 0. */
static size_t carrier_for(const struct ifcxml_writer *writer, ifc_type source, entity_id holder)
{
    size_t i = 0;
    while (i < COUNT_OF(carriers) &&
           !(schema_is_a(writer->schema, source, writer->inverses[i]->source) &&
             (!holder || graph_is_a(writer->graph, holder, carriers[i].owner))))
        i++;
    return i;
}

/* Where the XSD has no place on the other end either, the attribute stays, rather than be lost. */
static void hand_over(struct ifcxml_writer *writer, entity_id id)
{
    ifc_type type = graph_type(writer->graph, id);
    size_t first = carrier_for(writer, type, 0);
    if (first == COUNT_OF(carriers))
        return;
    ifc_attribute attribute = writer->inverses[first]->through;
    struct id_list holders = graph_members(writer->graph, id, attribute);
    for (size_t i = 0; i < holders.count; i++) {
        if (carrier_for(writer, type, holders.items[i]) == COUNT_OF(carriers))
            return;
    }
    for (size_t i = 0; i < holders.count; i++) {
        multimap_add(&writer->ties_of, holders.items[i], writer->ties.count);
        VECTOR_PUSH(&writer->ties, ((struct tie){carrier_for(writer, type, holders.items[i]), id}));
    }
    if (holders.count)
        multimap_add(&writer->carried, id, attribute);
}

/* With no `name`, the element is named for the class. One that dangles is left out. */
static void write_reference(struct ifcxml_writer *writer, const char *name, entity_id id,
                            const char *place)
{
    const char *class = schema_type_name(graph_type(writer->graph, id));
    if (!graph_exists(writer->graph, id))
        return;
    buffer_format(writer->out, name ? "<%s xsi:type=\"%s\"" : "<%s%s", name ? name : class,
                  name ? class : place);
    buffer_format(writer->out, " ref=\"i%" PRIu64 "\" xsi:nil=\"true\"/>", id);
}

static bool write_member(struct ifcxml_writer *writer, ifc_type type, struct value value,
                         const char *place);

static bool write_members(struct ifcxml_writer *writer, ifc_type type, struct value list)
{
    bool written = list.kind == VALUE_LIST;
    for (size_t i = 0; written && i < list.count; i++)
        written = write_member(writer, type, list.items[i], "");
    return written;
}

/* An element around text, or around members. */
static bool write_holder(struct ifcxml_writer *writer, const char *name, const char *place,
                         struct ifcxml_form form, struct value value)
{
    buffer_format(writer->out, "<%s%s", name, place);
    if (ifcxml_extra_bits(value))
        buffer_format(writer->out, " extraBits=\"%u\"", ifcxml_extra_bits(value));
    buffer_add_char(writer->out, '>');
    bool written = form.depth && ifcxml_needs_elements(writer->schema, form)
                       ? write_members(writer, form.type, value)
                       : ifcxml_print(writer->out, writer->schema, form, value);
    buffer_format(writer->out, "</%s>", name);
    return written;
}

static bool write_member(struct ifcxml_writer *writer, ifc_type type, struct value value,
                         const char *place)
{
    const struct schema_declaration *declarations = writer->schema->declarations;
    enum schema_kind kind = declarations[type].kind;
    if (value.kind == VALUE_REFERENCE) {
        write_reference(writer, NULL, value.id, place);
        return kind == SCHEMA_ENTITY || kind == SCHEMA_SELECT;
    }
    if (kind == SCHEMA_SELECT && value.kind == VALUE_TYPED)
        type = value.type;
    return (declarations[type].kind == SCHEMA_DEFINED ||
            declarations[type].kind == SCHEMA_ENUMERATION) &&
           write_holder(writer, scratch_format("%s-wrapper", schema_type_name(type)), place,
                        ifcxml_form_of_type(writer->schema, type), value_untyped(value));
}

/* A list of lists is flat, and each member says where it stands. */
static bool write_grid(struct ifcxml_writer *writer, ifc_attribute name, struct ifcxml_form form,
                       struct value rows)
{
    bool written = rows.kind == VALUE_LIST;
    form.depth = 1;
    for (size_t i = 0; written && i < rows.count; i++) {
        struct value row = rows.items[i];
        if (is_among(name, in_rows, COUNT_OF(in_rows))) {
            written =
                write_holder(writer, scratch_format("Seq-%s-wrapper", schema_type_name(form.type)),
                             "", form, row);
            continue;
        }
        written = row.kind == VALUE_LIST && row.count;
        for (size_t j = 0; written && j < row.count; j++)
            written = write_member(writer, form.type, row.items[j],
                                   scratch_format(" pos=\"%zu %zu\"", i, j));
    }
    return written;
}

static bool write_element(struct ifcxml_writer *writer, const struct schema_attribute *attribute,
                          struct value value)
{
    const char *name = schema_attribute_name(attribute->name);
    struct ifcxml_form form = ifcxml_form(writer->schema, &attribute->shape);
    enum schema_kind kind = writer->schema->declarations[form.type].kind;
    if (!form.depth && value.kind == VALUE_REFERENCE &&
        (kind == SCHEMA_ENTITY || !graph_exists(writer->graph, value.id))) {
        write_reference(writer, name, value.id, "");
        return true;
    }
    if (!form.depth && kind != SCHEMA_SELECT)
        return write_holder(writer, name, "", form, value);
    buffer_format(writer->out, "<%s>", name);
    bool written = false;
    if (form.depth > 1)
        written = write_grid(writer, attribute->name, form, value);
    else if (form.depth)
        written = write_members(writer, form.type, value);
    else
        written = write_member(writer, form.type, value, "");
    buffer_format(writer->out, "</%s>", name);
    return written;
}

static void write_ties(struct ifcxml_writer *writer, entity_id id, size_t carrier)
{
    const struct set *ties = multimap_get(&writer->ties_of, id);
    const char *name = schema_attribute_name(carriers[carrier].name);
    bool is_open = false;
    for (size_t i = 0; i < ties->count; i++) {
        const struct tie *tie = &writer->ties.items[set_at(ties, i)];
        if (tie->carrier != carrier)
            continue;
        if (!is_open && !carriers[carrier].is_bare) {
            buffer_format(writer->out, "<%s>", name);
            is_open = true;
        }
        write_reference(writer, is_open ? NULL : name, tie->source, "");
    }
    if (is_open)
        buffer_format(writer->out, "</%s>", name);
}

/* Each class, from the root down, has its attributes and then its inverses. Gives the attribute
 * that could not be written, if any. */
static ifc_attribute write_elements(struct ifcxml_writer *writer, entity_id id, ifc_type type,
                                    const struct value *values)
{
    const struct schema_layout *layouts = writer->schema->layouts;
    ifc_type supertype = writer->schema->declarations[type].supertype;
    ifc_attribute failed = supertype ? write_elements(writer, id, supertype, values) : ATTR_NONE;
    for (size_t i = layouts[supertype].count; i < layouts[type].count && !failed; i++) {
        if (values[i].kind && !write_element(writer, layouts[type].attributes[i], values[i]))
            failed = layouts[type].attributes[i]->name;
    }
    for (size_t i = 0; i < COUNT_OF(carriers); i++) {
        if (carriers[i].owner == type)
            write_ties(writer, id, i);
    }
    return failed;
}

/* False, with nothing written, if it needs an element. */
static bool write_in_tag(struct ifcxml_writer *writer, const struct schema_attribute *attribute,
                         struct value value)
{
    struct ifcxml_form form = ifcxml_form(writer->schema, &attribute->shape);
    size_t before = writer->out->length;
    if (is_among(attribute->name, wrapped, COUNT_OF(wrapped)) ||
        ifcxml_needs_elements(writer->schema, form))
        return false;
    buffer_format(writer->out, " %s=\"", schema_attribute_name(attribute->name));
    bool fits = ifcxml_print(writer->out, writer->schema, form, value);
    buffer_add_char(writer->out, '"');
    writer->out->length = fits ? writer->out->length : before;
    return fits;
}

static bool write_entity(struct ifcxml_writer *writer, entity_id id, struct error *error)
{
    struct value instance = graph_instance(writer->graph, id);
    const struct schema_layout *layout = &writer->schema->layouts[instance.type];
    const char *class = schema_type_name(instance.type);
    struct value *left = scratch_zeroed(layout->count * sizeof *left);
    buffer_format(writer->out, "<%s id=\"i%" PRIu64 "\"", class, id);
    for (size_t i = 0; i < layout->count; i++) {
        ifc_attribute name = layout->attributes[i]->name;
        if (value_untyped(instance.items[i]).kind > VALUE_DERIVED &&
            !schema_is_derived(writer->schema, instance.type, name) &&
            !set_count(multimap_get(&writer->carried, id), name) &&
            !write_in_tag(writer, layout->attributes[i], instance.items[i]))
            left[i] = instance.items[i];
    }
    buffer_add_char(writer->out, '>');
    size_t content = writer->out->length;
    ifc_attribute failed = write_elements(writer, id, instance.type, left);
    if (writer->out->length == content) {
        writer->out->length--;
        buffer_add_text(writer->out, "/>\n");
    } else {
        buffer_format(writer->out, "</%s>\n", class);
    }
    return !failed ||
           FAIL(error, ERROR_BROKEN_RULE,
                "ifcXML can't hold the %s of #%" PRIu64 ", an %s: it is not of the type that the "
                "schema gives, or has a control character. Export the model as ifc.",
                schema_attribute_name(failed), id, class);
}

bool ifcxml_write(const struct graph *graph, struct buffer *out, struct error *error)
{
    struct ifcxml_writer writer = {.graph = graph, .schema = graph_schema(graph), .out = out};
    find_inverses(&writer);
    buffer_format(out,
                  "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                  "<ifcXML xmlns=\"%s\" xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\">\n"
                  "<header><originating_system>Muster %s</originating_system></header>\n",
                  writer.schema->version == SCHEMA_IFC4
                      ? "http://www.buildingsmart-tech.org/ifcXML/IFC4/Add2"
                      : "https://standards.buildingsmart.org/IFC/RELEASE/IFC4/3/ADD2",
                  MUSTER_VERSION);
    bool written = true;
    for (int pass = 0; pass < 2; pass++) {
        size_t cursor = 0;
        for (entity_id id; written && (id = graph_next(graph, &cursor));) {
            struct arena mark = scratch_mark();
            if (pass)
                written = write_entity(&writer, id, error);
            else if ((written = ifc_can_convert(graph, id, "ifcXML", error)))
                hand_over(&writer, id);
            scratch_rewind(mark);
        }
    }
    buffer_add_text(out, "</ifcXML>\n");
    memory_free(writer.ties.items);
    multimap_free(&writer.ties_of);
    multimap_free(&writer.carried);
    return written;
}
