#include "model/tracking/estimate_tasks.h"

#include "model/base/message.h"
#include "model/entities/calendar_mirror.h"
#include "model/entities/classes.h"
#include "model/entities/nesting.h"
#include "model/entities/owner_history.h"
#include "model/entities/productivity.h"
#include "model/entities/products.h"
#include "model/entities/relations.h"
#include "model/entities/resource_classes.h"
#include "model/entities/resources.h"
#include "model/entities/sequences.h"
#include "model/entities/times.h"
#include "model/entities/typing.h"
#include "model/plan/changes.h"

static void set_name(struct edit *edit, entity_id id, const char *name)
{
    edit_set(edit, id, ATTR_Name, value_string(name ? message_format("%.250s", name) : NULL));
}

/* Such as "E12", with the next number that nothing has. */
static const char *next_code(struct task_maker *maker)
{
    const char *code = NULL;
    do
        code = scratch_format("E%zu", ++maker->last_number);
    while (graph_find_first(maker->planner->edit->graph, ATTR_Identification, code));
    return code;
}

/* Its task's code and its type's, such as "E12-MASON". */
static const char *resource_code(const struct graph *graph, entity_id task, entity_id type)
{
    const char *of_task = graph_text(graph, task, ATTR_Identification);
    const char *of_type = graph_text(graph, type, ATTR_Identification);
    const char *code =
        of_type && strlen(of_type) < 100 ? scratch_format("%s-%s", of_task, of_type) : NULL;
    for (size_t number = 1; !code || graph_find_first(graph, ATTR_Identification, code); number++)
        code = scratch_format("%s-%zu", of_task, number);
    return code;
}

static bool check_type(struct edit *edit, entity_id id)
{
    return rules_check(edit, RULES(&type_class_rule, &type_applies_rule), id, NULL, NULL);
}

static const char *task_name(const struct task_maker *maker, const struct option *option)
{
    const struct graph *graph = maker->planner->edit->graph;
    entity_id product = id_list_first(option->subject.products);
    const char *made = graph_text(graph, product ? product : option->subject.type, ATTR_Name);
    const char *method = graph_text(graph, option->method, ATTR_Name);
    const char *step = graph_text(graph, option->step, ATTR_Name);
    if (product && maker->place)
        made = maker->place;
    if (!method)
        method = graph_text(graph, option->method, ATTR_Identification);
    if (step && option->step != option->method)
        method = method ? scratch_format("%s, %s", method, step) : step;
    if (!method)
        return "Unnamed";
    return made ? scratch_format("%s: %s", method, made) : method;
}

/* A task that follows others gets its start from them. */
static void set_task_time(struct edit *edit, entity_id task, const char *duration, int64_t start)
{
    entity_id time = edit_create(edit, IfcTaskTime);
    edit_set(edit, time, ATTR_ScheduleDuration, value_string(duration));
    if (start != NO_TIME)
        edit_set(edit, time, ATTR_ScheduleStart, value_string(moment_format(start)));
    edit_set(edit, task, ATTR_TaskTime, value_reference(time));
}

static bool link_tasks(struct edit *edit, entity_id predecessor, entity_id successor)
{
    entity_id link = edit_create(edit, IfcRelSequence);
    edit_set(edit, link, ATTR_SequenceType, value_enumeration("FINISH_START"));
    return sequence_set_ends(edit, link, predecessor, successor, NULL);
}

bool estimate_tasks_link(struct planner *planner, entity_id predecessor, entity_id successor)
{
    const struct graph *graph = planner->edit->graph;
    if (id_list_has(traversal_follow(graph, &task_to_predecessors, successor), predecessor))
        return true;
    struct task_times before = task_times_read(&planner->timelines, successor);
    planner_seed(planner, &before, SEED_TIMES | SEED_LINKS);
    edit_note_change(planner->edit, successor);
    return link_tasks(planner->edit, predecessor, successor);
}

static entity_id new_task(struct task_maker *maker, const char *name)
{
    struct edit *edit = maker->planner->edit;
    entity_id task = edit_create(edit, IfcTask);
    set_name(edit, task, name);
    edit_set(edit, task, ATTR_Identification, value_string(next_code(maker)));
    edit_set(edit, task, ATTR_IsMilestone, value_boolean(false));
    SCRATCH_PUSH(&maker->created, task);
    return task;
}

static bool finish_task(struct task_maker *maker, entity_id task, unsigned given)
{
    struct edit *edit = maker->planner->edit;
    calendar_mirror(edit, task);
    nesting_declare(edit, task);
    owner_history_note_creation(edit, task);
    return creation_follow(maker->planner, &task_selector, task, given, NULL);
}

entity_id estimate_tasks_create_summary(struct task_maker *maker, const char *name,
                                        entity_id schedule)
{
    entity_id task = new_task(maker, name);
    relation_add(maker->planner->edit, &assigns_to_control, schedule, task);
    return finish_task(maker, task, EDITED_SCHEDULE) ? task : 0;
}

static entity_id create_task(struct task_maker *maker, const struct option *option,
                             struct id_list predecessors)
{
    struct edit *edit = maker->planner->edit;
    entity_id task = new_task(maker, task_name(maker, option));
    relation_add(edit, &defines_by_type, option->step, task);
    set_task_time(edit, task, timeline_format(maker->timeline, option->duration),
                  predecessors.count ? NO_TIME : option->start);
    for (size_t i = 0; i < predecessors.count; i++) {
        if (!link_tasks(edit, predecessors.items[i], task))
            return 0;
    }
    for (size_t i = 0; i < option->subject.products.count; i++)
        relation_add(edit, &assigns_to_product, option->subject.products.items[i], task);
    if (!check_type(edit, task) ||
        (maker->parent && !nesting_set_parent(edit, &task_selector, task, maker->parent, NULL)))
        return 0;
    unsigned given = EDITED_TASK_TIME | (predecessors.count ? EDITED_PREDECESSORS : 0) |
                     (maker->parent ? EDITED_PARENT : 0);
    return finish_task(maker, task, given) ? task : 0;
}

/* One that has no work of its own works for the whole task. */
static bool set_usage(struct edit *edit, entity_id resource, const struct need *need)
{
    if (need->work == NO_TIME && (!need->demand.works || need->usage == 1))
        return true;
    struct duration work = {.seconds = (double)later(need->work, 0)};
    if (!times_check_work(edit, work, PATH_KEY(PATH_KEY(NULL, "usage"), "scheduleWork")))
        return false;
    entity_id usage = edit_create(edit, IfcResourceTime);
    if (need->work != NO_TIME)
        edit_set(edit, usage, ATTR_ScheduleWork,
                 value_string(duration_format_seconds(work.seconds)));
    edit_set(edit, usage, ATTR_ScheduleUsage, value_real(need->usage));
    edit_set(edit, resource, ATTR_Usage, value_reference(usage));
    return true;
}

/* Labour can't have a volume as its base quantity, nor can a product. The plan measures theirs. */
static bool can_store_quantity(const struct graph *graph, const struct need *need)
{
    ifc_type class = resource_class_of(graph, need->type)->type;
    if (!need->demand.has_quantity || need->work != NO_TIME)
        return false;
    if (!need->implied.quantity_name || class == IfcSubContractResource)
        return true;
    return class == IfcConstructionMaterialResource ||
           (class == IfcConstructionProductResource &&
            need->demand.quantity.unit.dimension == DIMENSION_COUNT);
}

/* A productivity that was only implied is written down, so that the quantity follows its products.
 */
static bool set_quantity(struct edit *edit, entity_id resource, const struct need *need)
{
    const struct productivity *implied = &need->implied;
    if (implied->quantity_name) {
        if (!productivity_set_produced(edit, resource, implied->quantity_name, 1, NULL))
            return false;
        productivity_set_amount(edit, resource, 1, implied->unit);
    }
    return resource_set_base_quantity(
        edit, resource, allocation_in_rates_unit(edit->graph, resource, need->demand.quantity));
}

/* The class of a product type's occurrences, such as IfcPlate for IfcPlateType. */
static ifc_type occurrence_class(const struct graph *graph, entity_id type)
{
    const char *name = schema_type_name(graph_type(graph, type));
    ifc_type class = schema_type_named(name, strlen(name) - strlen("Type"));
    const struct schema *schema = graph_schema(graph);
    bool is_plain = schema_is_a(schema, class, IfcElement) && product_can_create(schema, class) &&
                    !schema->declarations[class].abstract;
    return is_plain ? class : IFC_NONE;
}

/* As the standard has it, each product type that a product resource's type supplies gets an
 * occurrence, which fulfils the resource. */
static bool add_occurrences(struct task_maker *maker, entity_id resource, entity_id resource_type)
{
    struct edit *edit = maker->planner->edit;
    const struct graph *graph = edit->graph;
    struct id_list supplied =
        selector_filter(&product_type_selector, graph,
                        relation_related(graph, &assigns_to_resource, resource_type));
    for (size_t i = 0; i < supplied.count; i++) {
        ifc_type class = occurrence_class(graph, supplied.items[i]);
        if (!class)
            continue;
        entity_id product = edit_create(edit, class);
        set_name(edit, product, graph_text(graph, supplied.items[i], ATTR_Name));
        relation_add(edit, &defines_by_type, supplied.items[i], product);
        relation_add(edit, &assigns_to_resource, resource, product);
        owner_history_note_creation(edit, product);
        if (!class_fill_required(edit, product, NULL))
            return false;
        SCRATCH_PUSH(&maker->created, product);
    }
    return true;
}

static bool create_resource(struct task_maker *maker, const struct need *need, entity_id task)
{
    struct edit *edit = maker->planner->edit;
    const struct graph *graph = edit->graph;
    ifc_type class = resource_class_of(graph, need->type)->type;
    entity_id resource = edit_create(edit, class);
    set_name(edit, resource, graph_text(graph, need->type, ATTR_Name));
    edit_set(edit, resource, ATTR_Identification,
             value_string(resource_code(graph, task, need->type)));
    relation_add(edit, &defines_by_type, need->type, resource);
    relation_add(edit, &assigns_to_process, task, resource);
    SCRATCH_PUSH(&maker->created, resource);
    if (!set_usage(edit, resource, need) ||
        (need->pool && !nesting_set_parent(edit, &resource_selector, resource, need->pool, NULL)))
        return false;
    /* Both checks run, so that the error lists all that is wrong. */
    bool fits_type = check_type(edit, resource);
    bool has_quantity = can_store_quantity(graph, need);
    if ((has_quantity && !set_quantity(edit, resource, need)) || !fits_type)
        return false;
    if (class == IfcConstructionProductResource && !add_occurrences(maker, resource, need->type))
        return false;
    nesting_declare(edit, resource);
    owner_history_note_creation(edit, resource);
    unsigned given = EDITED_TASKS | (has_quantity ? EDITED_BASE_QUANTITY : 0);
    return creation_follow(maker->planner, &resource_selector, resource, given, NULL);
}

struct task_run estimate_tasks_create(struct task_maker *maker, const struct option *option)
{
    assert(!option->fault);
    struct task_run run = {0};
    struct id_list predecessors = {0};
    if (option->previous) {
        run = estimate_tasks_create(maker, option->previous);
        SCRATCH_PUSH(&predecessors, run.last);
    }
    for (size_t i = 0; i < option->count && !id_list_has(predecessors, 0); i++) {
        if (!option->needs[i].input)
            continue;
        entity_id input = estimate_tasks_create(maker, option->needs[i].input).last;
        SCRATCH_PUSH(&predecessors, input);
    }
    run.last = id_list_has(predecessors, 0) ? 0 : create_task(maker, option, predecessors);
    for (size_t i = 0; i < option->count && run.last; i++) {
        if (!create_resource(maker, &option->needs[i], run.last))
            run.last = 0;
    }
    if (!option->previous)
        run.first = run.last;
    return run;
}
