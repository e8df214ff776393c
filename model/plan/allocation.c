#include "model/plan/allocation.h"

#include <float.h>
#include <math.h>

#include "model/base/number.h"
#include "model/entities/assignments.h"
#include "model/entities/cost_values.h"
#include "model/entities/open_planner.h"
#include "model/entities/quantities.h"
#include "model/entities/resource_classes.h"
#include "model/entities/tasks.h"
#include "model/entities/times.h"
#include "model/entities/typing.h"
#include "model/entities/units.h"
#include "model/takeoff/measures.h"

static int64_t whole_seconds(double seconds)
{
    return llround(fmin(seconds, ALLOCATION_MAX_WORK));
}

struct allocation allocation_read_with(const struct graph *graph, entity_id resource,
                                       task_reader *read, void *context)
{
    struct id_list tasks = assignment_tasks(graph, resource);
    entity_id time = graph_reference(graph, resource, ATTR_Usage);
    struct allocation allocation = {.id = resource,
                                    .works = resource_class_of(graph, resource)->works,
                                    .work = NO_TIME,
                                    .assignments =
                                        scratch(tasks.count * sizeof(struct task_assignment)),
                                    .count = tasks.count};
    allocation.has_usage =
        value_number(graph_get(graph, time, ATTR_ScheduleUsage), &allocation.usage) &&
        allocation.usage > 0;
    bool may_have_sets = (tasks.count || (time && !allocation.has_usage)) &&
                         graph_count(graph, IfcPropertySet) &&
                         properties_sets(graph, resource).count;
    if (!allocation.has_usage) {
        allocation.has_usage = may_have_sets && assignment_has_zero_usage(graph, resource);
        allocation.usage = allocation.has_usage ? 0 : 1;
    }
    const char *text = graph_text(graph, time, ATTR_ScheduleWork);
    struct duration work;
    if (allocation.works && text && duration_parse(text, &work) && work.months == 0 &&
        !duration_is_negative(work))
        allocation.work = whole_seconds(working_time_seconds(graph, resource, work));
    if (!tasks.count || !may_have_sets ||
        !times_duration(property_get(graph, resource, &start_delay_place), &allocation.delay))
        allocation.delay = (struct duration){0};
    struct multimap own_usages = assignment_own_usages(graph, resource);
    for (size_t i = 0; i < tasks.count; i++) {
        struct task_assignment *on_task = &allocation.assignments[i];
        on_task->task = read(context, tasks.items[i]);
        const struct set *own = multimap_get(&own_usages, tasks.items[i]);
        on_task->has_own_usage =
            own->count ? assignment_usage(graph, own->one, &on_task->usage)
                       : open_planner_usage(graph, resource, tasks.items[i], &on_task->usage);
        if (!on_task->has_own_usage)
            on_task->usage = allocation.usage;
    }
    multimap_free(&own_usages);
    allocation_weigh(&allocation);
    return allocation;
}

static struct task_times read_afresh(void *timelines, entity_id task)
{
    return task_times_read(timelines, task);
}

struct allocation allocation_read(struct timeline_cache *timelines, entity_id resource)
{
    return allocation_read_with(timelines->graph, resource, read_afresh, timelines);
}

void allocation_weigh(struct allocation *allocation)
{
    allocation->weight = 0;
    for (size_t i = 0; i < allocation->count; i++)
        allocation->weight += allocation->assignments[i].usage *
                              (double)later(allocation->assignments[i].task.duration, 0);
}

int64_t allocation_full_work(const struct allocation *allocation)
{
    for (size_t i = 0; i < allocation->count; i++) {
        if (allocation->assignments[i].task.duration != NO_TIME)
            return whole_seconds(allocation->weight);
    }
    return NO_TIME;
}

double allocation_share(const struct allocation *allocation, size_t index)
{
    const struct task_assignment *own = &allocation->assignments[index];
    if (allocation->count == 1)
        return 1;
    return allocation->weight > 0
               ? own->usage * (double)later(own->task.duration, 0) / allocation->weight
               : 1 / (double)allocation->count;
}

int64_t allocation_need(const struct allocation *allocation, size_t index)
{
    const struct task_assignment *own = &allocation->assignments[index];
    if (own->usage == 0)
        return 0;
    if (allocation->work == NO_TIME)
        return own->task.duration;
    /* Work is whole seconds, so what spans its task may be a fraction off. */
    if (allocation->weight > 0 && fabs((double)allocation->work - allocation->weight) <= 0.5)
        return own->task.duration;
    return whole_seconds((double)allocation->work * allocation_share(allocation, index) /
                         own->usage);
}

int64_t allocation_stated_seconds(const struct graph *graph, entity_id resource, const char *name,
                                  struct timeline *timeline, double share)
{
    const char *set = resource_class_of(graph, resource)->quantity_set;
    struct quantity quantity;
    if (!set || !quantity_get(graph, properties_find(graph, resource, set, name), &quantity))
        return NO_TIME;
    double unit = quantity.unit.name
                      ? unit_working_seconds(quantity.unit, timeline_lengths(timeline))
                      : SECONDS_PER_HOUR;
    return whole_seconds(fmax(quantity.value, 0) * unit * share);
}

static double seconds_of(const struct graph *graph, entity_id resource, struct quantity time)
{
    if (!time.unit.name)
        return time.value * SECONDS_PER_HOUR;
    return time.value * unit_working_seconds(time.unit, working_time_lengths(graph, resource));
}

static bool find_time(const struct graph *graph, entity_id resource, const char *name,
                      struct quantity *time)
{
    const char *set = resource_class_of(graph, resource)->quantity_set;
    return quantity_get(graph, properties_find(graph, resource, set, name), time) &&
           time->value >= 0;
}

int64_t allocation_stated_work(const struct graph *graph, entity_id resource)
{
    ifc_type type = graph_type(graph, resource);
    struct quantity time;
    if (type == IfcConstructionEquipmentResource && find_time(graph, resource, "UsageTime", &time))
        return whole_seconds(seconds_of(graph, resource, time));
    if (type != IfcLaborResource || !find_time(graph, resource, "StandardWork", &time))
        return NO_TIME;
    double seconds = seconds_of(graph, resource, time);
    if (find_time(graph, resource, "OvertimeWork", &time))
        seconds += seconds_of(graph, resource, time);
    return whole_seconds(seconds);
}

/* On a pool with a capacity, a base quantity of 1 only names the unit that it is counted in. */
static bool base_time(const struct graph *graph, const struct allocation *allocation,
                      struct quantity *time)
{
    entity_id quantity = graph_reference(graph, allocation->id, ATTR_BaseQuantity);
    if (!allocation->works || graph_type(graph, quantity) != IfcQuantityTime ||
        !quantity_get(graph, quantity, time))
        return false;
    return time->value > 0 && !(allocation->has_usage && time->value == 1);
}

int64_t allocation_base_work(const struct graph *graph, const struct allocation *allocation)
{
    struct quantity time;
    if (!base_time(graph, allocation, &time))
        return NO_TIME;
    if (text_equal(time.unit.name, "calendar-week"))
        time.unit = unit_named("week");
    if (time.unit.dimension != DIMENSION_TIME)
        return NO_TIME;
    return whole_seconds(seconds_of(graph, allocation->id, time));
}

/* Hours of work don't say over how many dates they fall. */
double allocation_base_days(const struct graph *graph, const struct allocation *allocation)
{
    struct quantity time;
    if (!base_time(graph, allocation, &time) || time.unit.factor < SECONDS_PER_DAY)
        return 0;
    return time.value * time.unit.factor / SECONDS_PER_DAY;
}

size_t allocation_index_of(const struct allocation *allocation, entity_id task)
{
    size_t i = 0;
    while (i + 1 < allocation->count && allocation->assignments[i].task.id != task)
        i++;
    return i;
}

bool allocation_measure(const struct graph *graph, entity_id product,
                        const struct productivity *productivity, struct quantity *quantity)
{
    *quantity = (struct quantity){1, unit_usual(DIMENSION_COUNT)};
    if (text_equal(productivity->quantity_name, "Count") && graph_type(graph, product) != IfcTask)
        return true;
    if (!measures_named(graph, product, productivity->quantity_name, quantity))
        return false;
    if (productivity->in_model_units)
        quantity->value /= unit_of_project(graph, quantity->unit.dimension).factor;
    return true;
}

/* An amount with no unit is in that of the nearest base quantity or rate, else in what it measures.
 */
static struct unit unit_of_amount(const struct graph *graph, entity_id resource,
                                  enum dimension measured)
{
    struct id_list chain = inheritance_chain(graph, resource);
    for (size_t i = 0; i < chain.count; i++) {
        struct demand demand = demand_of(graph, chain.items[i]);
        if (demand.has_quantity && !graph_is_a(graph, chain.items[i], IfcTypeObject))
            return demand.quantity.unit;
        struct rates rates = cost_values_read(graph, chain.items[i], ATTR_BaseCosts);
        for (size_t j = 0; j < rates.count; j++) {
            const struct unit *unit =
                rates.items[j].price_count ? &rates.items[j].prices[0].unit : NULL;
            /* A type's base quantity may be what it produces, so it counts only if it fits. */
            if (unit && unit->name && unit->dimension < DIMENSION_TIME)
                return demand.has_quantity && demand.quantity.unit.name &&
                               unit_converts(demand.quantity.unit, *unit)
                           ? demand.quantity.unit
                           : *unit;
        }
    }
    return unit_usual(resource_class_of(graph, resource)->type == IfcConstructionProductResource ||
                              measured >= DIMENSION_TIME
                          ? DIMENSION_COUNT
                          : measured);
}

void allocation_consume(const struct graph *graph, entity_id resource,
                        const struct productivity *productivity, struct quantity produced,
                        struct output *output)
{
    double batches = fmin(fmax(produced.value, 0) / productivity->produced, DBL_MAX);
    output->quantity_name = productivity->quantity_name;
    output->is_work = productivity->consumes_work;
    if (output->is_work)
        output->work = whole_seconds(
            batches * working_time_exact_seconds(graph, resource, productivity->work));
    else
        output->quantity = (struct quantity){
            number_tidy(fmin(batches * productivity->amount, ALLOCATION_MAX_QUANTITY)),
            productivity->unit.name ? productivity->unit
                                    : unit_of_amount(graph, resource, produced.unit.dimension)};
}

static void add_measured(struct output *output, struct quantity *total, struct quantity quantity)
{
    output->measured++;
    total->value += quantity.value;
    total->unit.dimension = quantity.unit.dimension;
}

static void measure_products(const struct graph *graph, struct id_list products,
                             const struct productivity *productivity, struct output *output,
                             struct quantity *total)
{
    for (size_t i = 0; i < products.count; i++) {
        struct quantity quantity;
        if (allocation_measure(graph, products.items[i], productivity, &quantity))
            add_measured(output, total, quantity);
        else
            SCRATCH_PUSH(&output->lacking, products.items[i]);
    }
}

static void measure_task(const struct graph *graph, entity_id task,
                         const struct productivity *productivity, struct output *output,
                         struct quantity *total)
{
    size_t measured = output->measured;
    size_t lacking = output->lacking.count;
    struct quantity quantity;
    measure_products(graph, traversal_follow(graph, &task_to_products, task), productivity, output,
                     total);
    if (output->measured == measured && allocation_measure(graph, task, productivity, &quantity)) {
        add_measured(output, total, quantity);
        output->lacking.count = lacking;
    }
}

/* The resource's own products, if any of them has the quantity; else those of its tasks. */
static struct quantity measure_allocation(const struct graph *graph,
                                          const struct allocation *allocation,
                                          const struct productivity *productivity,
                                          struct output *output)
{
    struct quantity total = {0, {.dimension = DIMENSION_COUNT}};
    measure_products(graph, traversal_follow(graph, &task_to_products, allocation->id),
                     productivity, output, &total);
    bool has_own = output->measured > 0;
    for (size_t i = 0; i < allocation->count && !has_own; i++)
        measure_task(graph, allocation->assignments[i].task.id, productivity, output, &total);
    return total;
}

struct output allocation_output(const struct graph *graph, const struct allocation *allocation)
{
    struct productivity productivity;
    struct output output = {.applies =
                                allocation->count &&
                                inheritance_productivity(graph, allocation->id, &productivity)};
    if (!output.applies)
        return output;
    struct quantity total = measure_allocation(graph, allocation, &productivity, &output);
    allocation_consume(graph, allocation->id, &productivity, total, &output);
    return output;
}

/* Beside a productivity, a rate that names no unit is for an hour. */
static bool is_paid_by_the_piece(const struct graph *graph, entity_id id, struct unit unit)
{
    struct productivity stated;
    bool is_timed = inheritance_productivity(graph, id, &stated);
    struct id_list chain = inheritance_chain(graph, id);
    struct rates rates = {0};
    for (size_t i = 0; i < chain.count && !rates.count; i++)
        rates = cost_values_read(graph, chain.items[i], ATTR_BaseCosts);
    for (size_t i = 0; i < rates.count; i++) {
        const struct rate *rate = &rates.items[i];
        if (rate->price_count && rate->use == RATE_RUNNING &&
            (rate->prices[0].unit.name ? unit_converts(unit, rate->prices[0].unit) : !is_timed))
            return true;
    }
    return false;
}

bool allocation_piece_productivity(const struct graph *graph, entity_id id,
                                   struct productivity *productivity)
{
    entity_id type = graph_is_a(graph, id, IfcTypeObject) ? id : typing_type_of(graph, id);
    entity_id base = graph_reference(graph, type, ATTR_BaseQuantity);
    const char *name = graph_text(graph, base, ATTR_Name);
    const struct resource_class *class = resource_class_of(graph, id);
    if (!name || text_equal(name, class->quantity_name) || !demand_of(graph, type).has_quantity)
        return false;
    struct unit unit = demand_of(graph, type).quantity.unit;
    *productivity = (struct productivity){
        .quantity_name = name, .produced = 1, .amount = 1, .unit = unit_usual(unit.dimension)};
    return !class->works || is_paid_by_the_piece(graph, id, unit);
}

struct output allocation_piece_output(const struct graph *graph,
                                      const struct allocation *allocation)
{
    struct productivity piece;
    struct output output = {.applies = allocation->count && allocation_piece_productivity(
                                                                graph, allocation->id, &piece)};
    if (!output.applies)
        return output;
    struct quantity total = measure_allocation(graph, allocation, &piece, &output);
    allocation_consume(graph, allocation->id, &piece, total, &output);
    return output;
}

int64_t allocation_implied_work(const struct graph *graph, const struct allocation *allocation)
{
    struct output output = allocation_output(graph, allocation);
    if (output.measured && output.is_work)
        return output.work;
    int64_t stated = allocation_stated_work(graph, allocation->id);
    return stated != NO_TIME ? stated : allocation_full_work(allocation);
}

static struct unit rates_unit(const struct graph *graph, entity_id resource, struct unit like)
{
    struct id_list chain = inheritance_chain(graph, resource);
    for (size_t i = 0; i < chain.count; i++) {
        struct rates rates = cost_values_read(graph, chain.items[i], ATTR_BaseCosts);
        struct unit named = {0};
        for (size_t j = 0; j < rates.count; j++) {
            if (!rates.items[j].price_count || rates.items[j].use != RATE_RUNNING)
                continue;
            struct unit unit = rates.items[j].prices[0].unit;
            /* Such a rate is for the unit of the quantity, which therefore must stay. */
            if (!unit.name)
                return unit;
            if (!named.name && unit_converts(like, unit))
                named = unit;
        }
        if (named.name)
            return named;
    }
    return (struct unit){0};
}

struct quantity allocation_in_rates_unit(const struct graph *graph, entity_id resource,
                                         struct quantity quantity)
{
    struct unit unit = rates_unit(graph, resource, quantity.unit);
    if (!unit.name)
        unit = demand_of(graph, resource).quantity.unit;
    if (!unit.name || !unit_converts(quantity.unit, unit))
        return quantity;
    return (struct quantity){number_tidy(quantity.value * quantity.unit.factor / unit.factor),
                             unit};
}
