/* Each live object is paired with its copy in the baseline; one that was added or removed has only
 * one side. The pairs first get their dates from the objects, and then their cost and work from the
 * two sets of figures. */
#include "model/reports/variance.h"

#include "model/entities/currency.h"
#include "model/entities/selectors.h"
#include "model/formats/payload.h"
#include "model/plan/plan_cache.h"
#include "model/reports/budget.h"
#include "model/tracking/baselines.h"

struct comparison {
    const struct graph *graph;
    struct scope scope;
    bool has_objects; /* the rows are of resources or of tasks, and so have dates */
    struct groups groups;
    SCRATCH_LIST(struct pair) pairs;
};

static struct pair *pair_of(struct comparison *comparison, const struct cost_place *place)
{
    size_t position = groups_find(&comparison->groups, place);
    if (position >= comparison->pairs.count)
        SCRATCH_PUSH(&comparison->pairs, empty_pair);
    return &comparison->pairs.items[position];
}

static bool is_in_scope(const struct comparison *comparison, entity_id resource, entity_id task)
{
    return scope_has_resource(&comparison->scope, comparison->graph, resource) &&
           scope_has_task(&comparison->scope, comparison->graph, task);
}

static void add_objects(struct comparison *comparison, struct id_list objects,
                        enum compared_side side)
{
    const struct graph *graph = comparison->graph;
    bool by_task = comparison->groups.grouping.first == BY_TASK;
    for (size_t i = 0; i < objects.count; i++) {
        entity_id live = baselines_live_object(graph, objects.items[i]);
        struct cost_place place = {.resource = by_task ? 0 : live, .task = by_task ? live : 0};
        struct scheduled_dates dates =
            figures_scheduled_dates(graph, objects.items[i], by_task ? ATTR_TaskTime : ATTR_Usage);
        struct pair *pair = pair_of(comparison, &place);
        pair->sides[side].exists = true;
        pair->sides[side].start = dates.start;
        pair->sides[side].finish = dates.finish;
        pair->is_shown = is_in_scope(comparison, place.resource, place.task);
    }
}

static void add_figures(struct comparison *comparison, const struct figures *figures,
                        enum compared_side side)
{
    for (size_t i = 0; i < figures->count; i++) {
        const struct account *account = &figures->items[i];
        if (!is_in_scope(comparison, account->resource, account->task))
            continue;
        struct figure sum =
            figures_sum(account, comparison->scope.first_day, comparison->scope.last_day);
        struct budget_parts parts = budget_parts_of(account, comparison->groups.grouping);
        for (size_t j = 0; j < parts.count; j++) {
            struct pair *pair = pair_of(comparison, &parts.items[j].place);
            struct figure part = budget_part_of(&parts.items[j], sum);
            pair->sides[side].cost += part.cost;
            pair->sides[side].work += part.work;
            pair->sides[side].exists |= !comparison->has_objects;
            pair->is_shown = true;
        }
    }
}

static const struct selector *selector_of(const struct comparison *comparison)
{
    return comparison->groups.grouping.first == BY_TASK ? &task_selector : &resource_selector;
}

/* With the live objects, if the rows are of objects. */
static struct comparison comparison_begin(const struct graph *graph, struct scope scope,
                                          struct grouping grouping)
{
    struct comparison comparison = {
        .graph = graph,
        .scope = scope,
        .has_objects =
            !grouping.second && (grouping.first == BY_RESOURCE || grouping.first == BY_TASK),
        .groups = {.graph = graph, .grouping = grouping, .with_entries = true}};
    const struct selector *selector = selector_of(&comparison);
    if (comparison.has_objects)
        add_objects(&comparison,
                    selector_filter(selector, graph, graph_instances(graph, selector->classes)),
                    CURRENT);
    return comparison;
}

static struct labelled_pairs comparison_end(struct comparison *comparison)
{
    struct labelled_pairs shown = {0};
    groups_free(&comparison->groups);
    for (size_t i = 0; i < comparison->pairs.count; i++) {
        const struct pair *pair = &comparison->pairs.items[i];
        if (pair->is_shown)
            SCRATCH_PUSH(&shown,
                         ((struct labelled_pair){groups_labels(&comparison->groups, i), *pair}));
    }
    return shown;
}

struct report_table variance_report(const struct graph *graph, entity_id baseline,
                                    struct scope scope, struct grouping grouping,
                                    struct error *error)
{
    struct figures then = baselines_figures(graph, baseline);
    struct figures now;
    if (!figures_of_plan(graph, then.scale, &now, error))
        return (struct report_table){0};
    struct comparison comparison = comparison_begin(graph, scope, grouping);
    if (comparison.has_objects)
        add_objects(&comparison, baselines_copies(graph, baseline, selector_of(&comparison)),
                    BASELINE);
    add_figures(&comparison, &then, BASELINE);
    add_figures(&comparison, &now, CURRENT);

    struct variance_heading heading = {.baseline = graph_text(graph, baseline, ATTR_GlobalId),
                                       .currency = currency_of_project(graph),
                                       .scale = then.scale,
                                       .has_figures = baselines_has_figures(graph, baseline),
                                       .grouping = grouping};
    gap_rows_add(&heading.unpriced, graph, &scope, then.unpriced);
    gap_rows_add(&heading.unpriced, graph, &scope, now.unpriced);
    return variance_table(heading, comparison_end(&comparison));
}

static void copy_texts(struct label *label)
{
    label->key = scratch_copy(label->key);
    label->identification = scratch_copy(label->identification);
    label->name = scratch_copy(label->name);
}

bool variance_side_read(const struct graph *graph, const struct scope *scope,
                        struct grouping grouping, struct variance_side *side, struct error *error)
{
    struct figures figures;
    if (!figures_of_plan(graph, 1, &figures, error))
        return false;
    *side = (struct variance_side){.currency = scratch_copy(currency_of_project(graph)),
                                   .scale = figures.scale};
    if (!scope)
        return true;
    struct comparison comparison = comparison_begin(graph, *scope, grouping);
    add_figures(&comparison, &figures, CURRENT);
    side->pairs = comparison_end(&comparison);
    gap_rows_add(&side->unpriced, graph, scope, figures.unpriced);
    for (size_t i = 0; i < side->pairs.count; i++) {
        copy_texts(&side->pairs.items[i].labels.first);
        copy_texts(&side->pairs.items[i].labels.second);
    }
    for (size_t i = 0; i < side->unpriced.count; i++)
        copy_texts(&side->unpriced.items[i].resource);
    return true;
}

static const char *or_empty(const char *text)
{
    return text ? text : "";
}

/* What a group has in common with its like in another project. The count is for a file that has a
 * GlobalId twice, or lacks some: those are paired in their order. */
static const char *key_of(const struct group_labels *labels, json_t *counts)
{
    const char *key =
        scratch_format("%s\n%s", or_empty(labels->first.key), or_empty(labels->second.key));
    json_int_t count = json_integer_value(json_object_get(counts, key));
    json_object_set_nocheck(counts, key, json_integer(count + 1));
    return scratch_format("%s\n%" JSON_INTEGER_FORMAT, key, count);
}

static struct labelled_pairs pair_up(struct labelled_pairs then, struct labelled_pairs now)
{
    json_t *positions = json_object();
    json_t *counts = json_object();
    for (size_t i = 0; i < now.count; i++)
        json_object_set_nocheck(positions, key_of(&now.items[i].labels, counts), payload_count(i));
    counts = json_object();
    for (size_t i = 0; i < then.count; i++) {
        const json_t *found = json_object_get(positions, key_of(&then.items[i].labels, counts));
        if (!found)
            SCRATCH_PUSH(&now, ((struct labelled_pair){then.items[i].labels, empty_pair}));
        size_t position = found ? (size_t)json_integer_value(found) : now.count - 1;
        now.items[position].pair.sides[BASELINE] = then.items[i].pair.sides[CURRENT];
    }
    return now;
}

struct report_table variance_between(const char *against, const struct variance_side *then,
                                     const struct variance_side *now, struct grouping grouping,
                                     struct error *error)
{
    if (!text_equal(then->currency, now->currency)) {
        error_add(
            error, ERROR_BROKEN_RULE, NULL,
            "This project's currency is %s, and that of \"%s\" is %s, so their costs can't be "
            "compared.",
            now->currency ? now->currency : "not set", against,
            then->currency ? then->currency : "not set");
        return (struct report_table){0};
    }
    struct variance_heading heading = {.against = against,
                                       .currency = now->currency,
                                       .scale = now->scale,
                                       .has_figures = true,
                                       .grouping = grouping,
                                       .unpriced = then->unpriced};
    for (size_t i = 0; i < now->unpriced.count; i++)
        SCRATCH_PUSH(&heading.unpriced, now->unpriced.items[i]);
    return variance_table(heading, pair_up(then->pairs, now->pairs));
}
