#include "model/views/effective.h"

#include "model/entities/calendar_rules.h"
#include "model/entities/inheritance.h"
#include "model/entities/productivity.h"
#include "model/entities/tasks.h"
#include "model/entities/working_time.h"
#include "model/takeoff/measures.h"
#include "model/views/field.h"
#include "model/views/fields/productivity.h"
#include "model/views/fields/property_sets.h"
#include "model/views/fields/rates.h"
#include "model/views/values_json.h"

static json_t *with_source(struct view *view, json_t *object, entity_id source)
{
    if (object)
        payload_put(object, "from", reference_to_json(view->graph, source));
    return object;
}

static void add_rates(struct view *view, struct rates rates, json_t *list)
{
    for (size_t i = 0; i < rates.count; i++) {
        const struct rate *rate = &rates.items[i];
        /* One that another tool keeps in a property set has no IfcCostValue. */
        json_t *shown = rate->values.count || !rate->price_count
                            ? rates_json(view, rate->values)
                            : json_pack("[{ss sf s{si ss}}]", "name", rate->name, "appliedValue",
                                        rate->prices[0].amount, "unitBasis", "value", 1, "unit",
                                        rate->prices[0].unit.name);
        for (size_t j = 0; j < json_array_size(shown); j++)
            json_array_append(list, with_source(view, json_array_get(shown, j), rate->owner));
    }
}

static json_t *effective_rates(struct view *view, entity_id id)
{
    struct rates rates = inheritance_rates_of(view->graph, id);
    json_t *list = json_array();
    for (enum rate_account account = ACCOUNT_COST; account < ACCOUNT_COUNT; account++)
        add_rates(view, rates_of_account(rates, account), list);
    return payload_unless_empty(list);
}

/* Member by member, the nearest wins. */
static json_t *effective_sets(struct view *view, struct id_list chain,
                              const struct field_type *type)
{
    json_t *all = json_object();
    for (size_t i = 0; i < chain.count; i++) {
        json_t *sets = field_read(view, chain.items[i], &(struct field){.type = type});
        const char *set_name = NULL;
        json_t *set = NULL;
        json_object_foreach (sets, set_name, set) {
            json_t *merged = payload_member(all, set_name);
            if (!merged)
                merged = json_object();
            const char *name = NULL;
            json_t *value = NULL;
            json_object_foreach (set, name, value) {
                if (payload_member(merged, name))
                    continue;
                json_t *spelt_out =
                    json_is_object(value) ? value : json_pack("{sO}", "value", value);
                payload_put(merged, name, with_source(view, spelt_out, chain.items[i]));
            }
            payload_put(all, set_name, merged);
        }
    }
    return payload_unless_empty(all);
}

static json_t *driver_json(const struct graph *graph, entity_id task, struct driver driver)
{
    static const char *const link_types[2][2] = {{"FINISH_START", "FINISH_FINISH"},
                                                 {"START_START", "START_FINISH"}};
    static const char *const fields[] = {[DRIVEN_BY_STATUS_DATE] = "statusDate",
                                         [DRIVEN_BY_RESUME] = "resumeDate",
                                         [DRIVEN_BY_SCHEDULE_START] = "scheduleStart"};
    const char *pool = value_text(property_get(graph, task, &leveling_pool_place));
    switch (driver.kind) {
    case DRIVEN_BY_NOTHING:
        return NULL;
    case DRIVEN_BY_LINK:
        return json_pack("{ss sO* ss}", "type", "link", "task",
                         reference_to_json(graph, driver.predecessor), "sequenceType",
                         link_types[driver.from_start][driver.to_finish]);
    case DRIVEN_BY_NOT_BEFORE:
        return json_pack("{ss ss}", "type", "constraint", "constraint", "notBefore");
    case DRIVEN_BY_CONSTRAINT:
        return json_pack("{ss ss}", "type", "constraint", "constraint",
                         constraint_names[driver.constraint]);
    case DRIVEN_BY_DELAY:
        return json_pack(
            "{ss sO*}", "type", "pool", "pool",
            reference_to_json(graph, pool ? graph_find_first(graph, ATTR_GlobalId, pool) : 0));
    default:
        return json_pack("{ss}", "type", fields[driver.kind]);
    }
}

static void add_floats(const struct graph *graph, entity_id id, const struct task_forecast *task,
                       json_t *effective)
{
    if (task->floats.total == NO_TIME)
        return;
    payload_put(effective, "totalFloat",
                payload_text(duration_format_working(task->floats.total, task->day)));
    payload_put(effective, "freeFloat",
                payload_text(duration_format_working(task->floats.free, task->day)));
    payload_put(effective, "isCritical", json_boolean(task->floats.is_critical));
    payload_put(effective, "drivenBy", driver_json(graph, id, task->driver));
}

static void add_measures(const struct graph *graph, entity_id product, json_t *effective)
{
    struct measures measures = measures_of(graph, product);
    json_t *known = json_object();
    json_t *reasons = json_object();
    json_t *warnings = json_array();
    for (enum measure measure = 0; measure < MEASURE_COUNT; measure++) {
        const struct measurement *found = &measures.of[measure];
        const struct measure_names *names = &measure_names[measure];
        if (!found->source) {
            payload_put(reasons, names->field, payload_text(found->reason));
            continue;
        }
        payload_put(known, names->field,
                    json_pack("{sO ss ss sO*}", "value", payload_number(found->value), "unit",
                              unit_usual(names->dimension).name, "from", found->source, "name",
                              payload_text(found->name)));
    }
    for (size_t i = 0; i < measures.doubts.count; i++)
        json_array_append(warnings,
                          json_pack("{ss sO* si}", "code", "implausible-quantity", "detail",
                                    payload_text(measures.doubts.items[i]), "count", 1));
    payload_put(effective, "measures", known);
    payload_put(effective, "unmeasured", payload_unless_empty(reasons));
    payload_put(effective, "warnings", payload_unless_empty(warnings));
}

json_t *effective_json(const struct graph *graph, entity_id id, const struct forecast *forecast)
{
    struct view *view = &(struct view){.graph = graph, .object = id};
    json_t *effective = json_object();
    if (graph_has_attribute(graph, id, ATTR_BaseCosts)) {
        struct productivity productivity;
        entity_id source = inheritance_productivity(graph, id, &productivity);
        payload_put(effective, "baseCosts", effective_rates(view, id));
        payload_put(
            effective, "productivity",
            with_source(view,
                        field_read(view, source, &(struct field){.type = &productivity_field}),
                        source));
    }
    struct working_time time =
        graph_is_any(graph, id, IFC_TYPES(IfcTask, IfcConstructionResource, IfcWorkControl))
            ? working_time_of(graph, id)
            : (struct working_time){0};
    if (time.calendar)
        payload_put(
            effective, "calendar",
            with_source(view, json_pack("{sO*}", "value", reference_to_json(graph, time.calendar)),
                        time.source));
    payload_put(effective, "propertySets",
                effective_sets(view, inheritance_chain(graph, id), &property_sets_field));
    if (graph_is_a(graph, id, IfcProduct))
        add_measures(graph, id, effective);
    const struct task_forecast *task = forecast ? forecast_of(forecast, id) : NULL;
    if (task)
        add_floats(graph, id, task, effective);
    return effective;
}
