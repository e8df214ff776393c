#include "model/entities/method_rules.h"

#include "model/entities/assignments.h"
#include "model/entities/limits.h"
#include "model/entities/nesting.h"
#include "model/entities/products.h"
#include "model/entities/selectors.h"

const struct traversal method_to_predecessors = {&assigns_to_process, &task_type_selector,
                                                 .downward = true};

const struct property_place required_place = {"Muster_Method", "Required", IfcBoolean, NULL};
const struct property_place usual_usage_place = {"Muster_Method", "UsualUsage",
                                                 IfcPositiveRatioMeasure, NULL};

bool method_is_required(const struct graph *graph, entity_id type)
{
    return text_equal(value_text(property_get(graph, type, &required_place)), "T");
}

double method_usual_usage(const struct graph *graph, entity_id resource_type)
{
    double usage = 1;
    value_number(property_get(graph, resource_type, &usual_usage_place), &usage);
    return usage > 0 ? usage : 1;
}

bool method_precedes(const struct graph *graph, entity_id earlier, entity_id later)
{
    return earlier != later &&
           id_list_has(traversal_closure(graph, &method_to_predecessors, later, NULL), earlier);
}

static bool names_products(const struct graph *graph, entity_id type)
{
    return product_selection_of(graph, type) ||
           relation_relating(graph, &assigns_to_product, type).count;
}

/* One that has steps is a step too if it has resource types of its own. */
static void add_steps(const struct graph *graph, entity_id type, int depth, struct bitset *seen,
                      struct id_list *steps)
{
    if (depth > NESTING_MAX_DEPTH || !bitset_add(seen, type))
        return;
    struct id_list children = nesting_children(graph, &task_type_selector, type);
    struct id_list inner = {0};
    for (size_t i = 0; i < children.count; i++) {
        if (!names_products(graph, children.items[i]))
            SCRATCH_PUSH(&inner, children.items[i]);
    }
    struct id_list needed = relation_related(graph, &assigns_to_process, type);
    if (!inner.count || selector_filter(&resource_type_selector, graph, needed).count)
        SCRATCH_PUSH(steps, type);
    for (size_t i = 0; i < inner.count; i++)
        add_steps(graph, inner.items[i], depth + 1, seen, steps);
}

struct id_list method_steps(const struct graph *graph, entity_id method)
{
    struct id_list steps = {0};
    struct bitset seen = {0};
    add_steps(graph, method, 0, &seen, &steps);
    bitset_free(&seen);
    if (!steps.count)
        SCRATCH_PUSH(&steps, method);
    return steps;
}

entity_id method_of_step(const struct graph *graph, entity_id type)
{
    struct id_list above = nesting_ancestors(graph, &task_type_selector, type);
    entity_id method = type;
    for (size_t i = 0; i < above.count && !names_products(graph, method); i++)
        method = above.items[i];
    return method;
}

entity_id method_pool(const struct graph *graph, entity_id resource_type)
{
    struct id_list typed = selector_filter(
        &resource_selector, graph, relation_related(graph, &defines_by_type, resource_type));
    for (size_t i = 0; i < typed.count; i++) {
        entity_id parent = nesting_parent(graph, &resource_selector, typed.items[i]);
        bool is_member = assignment_tasks(graph, parent).count ||
                         (graph_type(graph, parent) == IfcCrewResource &&
                          graph_type(graph, typed.items[i]) != IfcCrewResource);
        if (!is_member && !assignment_tasks(graph, typed.items[i]).count)
            return typed.items[i];
    }
    return 0;
}
