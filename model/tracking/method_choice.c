#include "model/tracking/method_choice.h"

#include "model/entities/method_rules.h"
#include "model/entities/selectors.h"
#include "model/entities/typing.h"
#include "model/takeoff/counting.h"

struct id_list methods_of_type(const struct graph *graph, entity_id product_type)
{
    return selector_filter(&task_type_selector, graph,
                           relation_related(graph, &assigns_to_product, product_type));
}

static bool can_join(const struct graph *graph, struct id_list set, entity_id method)
{
    for (size_t i = 0; i < set.count; i++) {
        entity_id other = set.items[i];
        if (method_is_required(graph, method) || method_is_required(graph, other) ||
            method_precedes(graph, method, other) || method_precedes(graph, other, method))
            return false;
    }
    return true;
}

struct method_sets method_sets_of(const struct graph *graph, const struct multimap *selected,
                                  entity_id product)
{
    struct id_list methods = methods_of_type(graph, typing_type_of(graph, product));
    const struct set *by_selection = multimap_get(selected, product);
    for (size_t i = 0; i < by_selection->count; i++)
        SCRATCH_PUSH(&methods, set_at(by_selection, i));
    methods = id_list_distinct(methods);
    struct method_sets sets = {0};
    for (size_t i = 0; i < methods.count; i++) {
        size_t set = 0;
        while (set < sets.count && !can_join(graph, sets.items[set], methods.items[i]))
            set++;
        if (set == sets.count)
            SCRATCH_PUSH(&sets, (struct id_list){0});
        SCRATCH_PUSH(&sets.items[set], methods.items[i]);
    }
    return sets;
}

bool methods_have_product(const struct graph *graph, struct id_list methods, entity_id product)
{
    struct id_list tasks = counting_tasks(graph, product);
    for (size_t i = 0; i < tasks.count; i++) {
        entity_id type = typing_type_of(graph, tasks.items[i]);
        if (type && id_list_has(methods, method_of_step(graph, type)))
            return true;
    }
    return false;
}
