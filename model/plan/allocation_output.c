/* The part of allocation.h that turns products into work and quantities. */
#include <float.h>
#include <math.h>

#include "model/base/number.h"
#include "model/entities/cost_values.h"
#include "model/entities/resource_classes.h"
#include "model/entities/tasks.h"
#include "model/entities/typing.h"
#include "model/entities/units.h"
#include "model/plan/allocation.h"
#include "model/takeoff/measures.h"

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
        output->work = allocation_whole_seconds(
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
