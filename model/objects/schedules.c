#include "model/objects/schedules.h"

#include "model/base/moment.h"
#include "model/objects/calendars.h"
#include "model/objects/common_fields.h"
#include "model/objects/nesting.h"
#include "model/objects/times.h"

const struct tie schedule_tie = {&assigns_to_control, &work_schedule_selector, .single = true,
                                 .also = &nests};
const struct tie plan_tie = {&aggregates, &work_plan_selector, .single = true, .also = &nests};

/* IFC requires both dates. Left out, they stay; a new schedule has the day that it was made. */
static bool write_required_date(struct edit *edit, const struct site *site, json_t *wanted)
{
    if (!wanted && graph_text(edit->view.graph, site->id, site->field->attribute))
        return true;
    return start_field.write(edit, site,
                             wanted ? wanted : json_text(moment_format_date(edit->now)));
}

static const struct field_type required_date_field = {attribute_read, write_required_date};

static const struct field schedule_fields[] = {
    IDENTITY_FIELDS,
    PREDEFINED_TYPE_FIELDS,
    {.name = "parent", .type = &tie_field, .tie = &plan_tie},
    BACK_FIELD("children", &aggregates, &schedule_selector, .downward = true, .also = &nests),
    CALENDAR_FIELD,
    ATTRIBUTE_FIELD("purpose", Purpose),
    FIELD("creationDate", required_date_field, CreationDate),
    FIELD("startTime", required_date_field, StartTime),
    FIELD("finishTime", finish_field, FinishTime),
    FIELD("duration", span_field, Duration),
    ATTRIBUTE_FIELD("totalFloat", TotalFloat),
    ASSIGNED_FIELD,
    TIE_FIELD("responsible", &assigns_to_actor, &actor_selector),
    CLOSING_FIELDS,
};

/* Without their schedule, a baseline's copies would count as the plan. */
static void add_baseline_copies(const struct graph *graph, struct id_list *doomed)
{
    static const ifc_type classes[] = {IfcTask, IfcConstructionResource, IFC_NONE};
    const struct selector copies = {.classes = classes};
    for (size_t i = doomed->count; i--;) {
        if (!selector_is_baseline(graph, doomed->items[i]))
            continue;
        struct id_list roots = tie_follow(
            graph, &(struct tie){&assigns_to_control, &copies, .downward = true, .also = &nests},
            doomed->items[i]);
        for (size_t j = 0; j < roots.count; j++) {
            if (!nesting_parent(graph, &copies, roots.items[j]))
                id_list_add_all(doomed, nesting_subtree(graph, &copies, roots.items[j], NULL));
        }
    }
}

static void settle_schedule(struct edit *edit, entity_id id, const json_t *body)
{
    (void)body;
    if (relation_related(edit->view.graph, &assigns_to_control, id).count ||
        relation_related(edit->view.graph, &aggregates, id).count)
        calendar_mirror_all(edit);
}

const struct kind schedule_kind = {
    .collection = "schedules",
    .selector = &schedule_selector,
    .usual = IfcWorkSchedule,
    .declared = true,
    .fields = schedule_fields,
    .rules = RULES(&correct_predefined_type),
    .settle = settle_schedule,
    .add_dependents = add_baseline_copies,
};
