#include "model/entities/validation.h"

#include <inttypes.h>
#include <string.h>

#include "model/base/global_id.h"
#include "model/base/memory.h"
#include "model/base/message.h"
#include "model/entities/codes.h"
#include "model/entities/simple_values.h"
#include "model/entities/traversal.h"
#include "model/entities/where.h"
#include "model/graph/conform.h"
#include "model/step/escapes.h"
#include "model/step/lexer.h"
#include "model/time/duration.h"
#include "model/time/moment.h"

void validation_report(struct validation *validation, enum severity severity, const char *rule,
                       entity_id id, const char *detail)
{
    uint64_t key = text_hash(rule, strlen(rule));
    validation->counts[severity]++;
    if (multimap_get(&validation->listed, key)->count >= VALIDATION_MAX_PER_RULE)
        return;
    multimap_add(&validation->listed, key, 0);
    VECTOR_PUSH(&validation->findings,
                ((struct finding){severity, rule, id, memory_copy_text(detail)}));
}

static void check_text(struct validation *validation, entity_id id)
{
    struct token token = {.end = graph_original_text(validation->graph, id)};
    unsigned quirks = 0;
    if (!token.end)
        return;
    for (lexer_next(&token); token.kind != ';' && token.kind != TOKEN_END; lexer_next(&token))
        quirks |= token.quirks;
    if (quirks & QUIRK_LOOSE_NUMBER)
        validation_report(
            validation, SEVERITY_WARNING, "NumberSyntax", id,
            "A number is not in STEP's form, which strict readers refuse. Any edit of this "
            "entity rewrites it.");
    if (quirks & QUIRKS_OF_TEXT)
        validation_report(
            validation, SEVERITY_WARNING, "StringEncoding", id,
            "A text is not escaped as STEP asks (raw UTF-8 or Latin-1, or a stray backslash), "
            "so other tools may misread it. Any edit of this entity rewrites it.");
    if (graph_is_irregular(validation->graph, id))
        validation_report(
            validation, SEVERITY_ERROR, "AttributeCount", id,
            "It has the wrong number of attributes. Any edit of this entity writes the right "
            "ones.");
}

/* XML Schema, which IFC cites, has no weeks, no fractions but of seconds, and no inner signs. */
static bool is_standard_duration(const char *text)
{
    const char *point = strpbrk(text, ".,");
    return text[*text == '-'] == 'P' && !strchr(text + 1, '-') &&
           (!point || point[1 + strspn(point + 1, "0123456789")] == 'S');
}

static const char *time_fault(ifc_type type, const char *text)
{
    struct moment_text moment;
    struct duration duration;
    if (type == IfcDuration && !(duration_parse(text, &duration) && is_standard_duration(text)))
        return "a duration such as P5D, -P1D or PT7H30M";
    if ((type == IfcDate || type == IfcDateTime) && !moment_parse(text, &moment))
        return "a date such as 2027-03-01 or 2027-03-01T08:00:00";
    return type == IfcTime && !moment_parse_time(text, &moment) ? "a time such as 08:00:00" : NULL;
}

static void check_contents(struct validation *validation, entity_id id, const char *name,
                           ifc_type type, struct value value)
{
    double number = 0;
    for (size_t i = 0; i < value.count; i++)
        check_contents(validation, id, name, value.type ? value.type : type, value.items[i]);
    if (value.kind == VALUE_REFERENCE && !graph_exists(validation->graph, value.id))
        validation_report(
            validation, SEVERITY_ERROR, "DanglingReference", id,
            scratch_format(
                "%s refers to #%" PRIu64
                ", which is not in the file. Export the model again from the tool that made it.",
                name, value.id));
    if (!value.count && value_number(value, &number)) {
        const char *fault = simple_range_fault(type, number);
        if (fault)
            validation_report(validation, SEVERITY_ERROR, "ValueRange", id,
                              scratch_format("%s %s. Correct it, or clear it.", name, fault));
    }
    if (value.kind == VALUE_STRING) {
        const char *form = time_fault(type, value.text);
        if (form)
            validation_report(
                validation, SEVERITY_WARNING, "TimeFormat", id,
                message_format("%s is \"%.40s\". Set it to %s.", name, value.text, form));
    }
}

static void check_attributes(struct validation *validation, entity_id id, struct value instance)
{
    const struct graph *graph = validation->graph;
    const struct schema *schema = graph_schema(graph);
    for (size_t i = 0; i < instance.count; i++) {
        const struct schema_attribute *attribute = schema->layouts[instance.type].attributes[i];
        const char *name = schema_attribute_name(attribute->name);
        struct value value = instance.items[i];
        const char *fault = NULL;
        if (value.kind <= VALUE_DERIVED &&
            schema_is_derived(schema, instance.type, attribute->name))
            continue;
        if (value.kind)
            fault = conform_fault(graph, &attribute->shape, value);
        if (fault)
            validation_report(
                validation, SEVERITY_ERROR,
                value.kind == VALUE_LIST && strstr(fault, "members") ? "Cardinality"
                                                                     : "AttributeType",
                id,
                scratch_format("%s %s. Give it a value that fits, or remove the entity.", name,
                               fault));
        if (!value.kind && !attribute->optional)
            validation_report(validation, SEVERITY_ERROR, "RequiredAttribute", id,
                              scratch_format("%s is required. Give it a value.", name));
        check_contents(validation, id, name, attribute->shape.type, value);
    }
    ifc_type measure = graph_get(graph, id, ATTR_AppliedValue).type;
    if (instance.type == IfcCostValue && measure && measure != IfcMonetaryMeasure &&
        !strstr(schema_type_name(measure), "Ratio"))
        validation_report(
            validation, SEVERITY_WARNING, "CostValueType", id,
            scratch_format("A cost should be an IfcMonetaryMeasure, not an %s. Remove the "
                           "value, and add it again.",
                           schema_type_name(measure)));
}

static void report_count(struct validation *validation, entity_id id,
                         const struct schema_inverse *inverse, size_t count, const char *demand)
{
    validation_report(validation, SEVERITY_ERROR, "InverseCardinality", id,
                      scratch_format("It is in %zu of %s (its %s), and must be in %s.", count,
                                     schema_type_name(inverse->source),
                                     schema_attribute_name(inverse->name), demand));
}

/* Geometry is not indexed, so what it refers to can't be counted. */
static void check_inverses(struct validation *validation, entity_id id, ifc_type type)
{
    const struct graph *graph = validation->graph;
    const struct schema *schema = graph_schema(graph);
    if (schema_is_a(schema, type, IfcRepresentationItem))
        return;
    for (; type; type = schema->declarations[type].supertype) {
        for (const struct schema_inverse *inverse = schema->declarations[type].inverses;
             inverse && inverse->name; inverse++) {
            if ((!inverse->least && !inverse->most) ||
                schema_is_a(schema, inverse->source, IfcRepresentationItem))
                continue;
            size_t count = graph_referrers(graph, id, inverse->source, inverse->through).count;
            if (count < inverse->least)
                report_count(validation, id, inverse, count,
                             scratch_format("at least %u. Add that relationship", inverse->least));
            else if (inverse->most && count > inverse->most)
                report_count(validation, id, inverse, count,
                             scratch_format("at most %u. Remove the others", inverse->most));
        }
    }
}

/* Climbs from an object through what holds it, and marks each step with where the climb began. To
 * meet its own mark is a circle; to meet another's ends the climb. So each object is passed once,
 * and a long chain costs no more than its length. */
static void check_circle(struct validation *validation, entity_id id)
{
    const struct graph *graph = validation->graph;
    for (entity_id at = id; at;
         at = id_list_first(traversal_follow(graph, &object_to_holders, at))) {
        const struct set *passed = multimap_get(&validation->climbed, at);
        if (passed->count && passed->one == id)
            validation_report(
                validation, SEVERITY_ERROR, "NestingCircle", at,
                "It is nested in itself, through its parents. Clear its parent, or give it "
                "another.");
        if (passed->count)
            return;
        multimap_add(&validation->climbed, at, id);
    }
}

static void check_global_id(struct validation *validation, entity_id id)
{
    const struct graph *graph = validation->graph;
    const char *global_id = graph_text(graph, id, ATTR_GlobalId);
    if (global_id && !global_id_is_valid(global_id))
        validation_report(
            validation, SEVERITY_ERROR, "GlobalIdFormat", id,
            "Its GlobalId is not 22 characters starting with 0, 1, 2 or 3. Ids never change "
            "here, so mend it in the tool that made it.");
    if (global_id && graph_find_first(graph, ATTR_GlobalId, global_id) != id)
        validation_report(
            validation, SEVERITY_ERROR, "DuplicateGlobalId", id,
            "An earlier entity has the same GlobalId. Delete one of them, or mend it in the "
            "tool that made it.");
}

void validation_check_rules(struct validation *validation, entity_id id,
                            const struct rule *const *rules)
{
    for (; *rules; rules++) {
        const struct rule *rule = *rules;
        const char *breach = rule->breach(validation->graph, id);
        enum severity severity = rule->level == RULE_OF_SCHEMA ? SEVERITY_ERROR : SEVERITY_WARNING;
        if (breach)
            validation_report(validation, severity, rule->name, id, breach);
    }
}

void validation_check_code(struct validation *validation, entity_id id,
                           const struct selector *selector)
{
    const struct graph *graph = validation->graph;
    /* Tools number products and their types as they please. */
    const char *code = graph_has_attribute(graph, id, ATTR_Tag) ? NULL : code_of(graph, id);
    if (!code)
        return;
    struct id_list holders =
        selector_filter(selector, graph, code_find(graph, selector->classes, code));
    if (id_list_first(holders) != id)
        validation_report(
            validation, SEVERITY_WARNING, "DuplicateIdentification", id,
            message_format("An earlier %s has the identification \"%.60s\" too, so code: can "
                           "name neither. Change one.",
                           selector->noun, code));
}

static void check_entity(struct validation *validation, entity_id id, object_check *check_object)
{
    const struct graph *graph = validation->graph;
    struct value instance = graph_instance(graph, id);
    ifc_type type = graph_type(graph, id);
    check_text(validation, id);
    if (!type || graph_schema(graph)->declarations[type].abstract) {
        if (instance.kind != VALUE_COMPLEX)
            validation_report(
                validation, SEVERITY_ERROR, "UnknownEntity", id,
                message_format("%.60s is not a class that %s has instances of. Export the model "
                               "again in that schema.",
                               instance.type ? schema_type_name(instance.type)
                                             : instance.items[0].text,
                               graph_schema(graph)->name));
        return;
    }
    check_attributes(validation, id, instance);
    check_inverses(validation, id, type);
    struct breach breach = where_breach(graph, id);
    if (breach.rule)
        validation_report(validation, SEVERITY_ERROR, breach.rule, id, breach.detail);
    check_global_id(validation, id);
    if (!graph_is_a(graph, id, IfcObjectDefinition))
        return;
    check_circle(validation, id);
    check_object(validation, id);
}

void validation_check_model(struct validation *validation, object_check *check_object)
{
    const struct graph *graph = validation->graph;
    struct id_list projects = graph_of_type(graph, IfcProject);
    if (!projects.count)
        validation_report(validation, SEVERITY_ERROR, "SingleProject", 0,
                          "The file has no IfcProject. Give the project a name, which adds one.");
    if (projects.count > 1)
        validation_report(
            validation, SEVERITY_ERROR, "SingleProject", projects.items[1],
            "A file may have only one IfcProject. Split it in the tool that made it.");
    size_t cursor = 0;
    for (entity_id id = graph_next(graph, &cursor); id; id = graph_next(graph, &cursor)) {
        struct arena mark = scratch_mark();
        check_entity(validation, id, check_object);
        scratch_rewind(mark);
    }
}

void validation_free(struct validation *validation)
{
    for (size_t i = 0; i < validation->findings.count; i++)
        memory_free(validation->findings.items[i].detail);
    memory_free(validation->findings.items);
    multimap_free(&validation->listed);
    multimap_free(&validation->climbed);
}
