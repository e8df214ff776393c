#include "model/reports/grouping.h"

#include "model/entities/associations.h"
#include "model/entities/inheritance.h"
#include "model/entities/nesting.h"
#include "model/entities/relations.h"
#include "model/entities/resource_classes.h"
#include "model/entities/selectors.h"
#include "model/plan/attribution.h"
#include "model/plan/plan_cache.h"
#include "model/tracking/baselines.h"

const char *const grouping_names[] = {"resource", "pool",           "task",      "type",
                                      "rate",     "classification", "cost-item", NULL};

bool grouping_has(struct grouping grouping, enum grouping_key key)
{
    return grouping.first == key || grouping.second == key;
}

static struct group_value no_value(const char *name)
{
    return (struct group_value){.key = "none", .name = name};
}

static bool is_in_system(const char *system, const char *wanted)
{
    return !wanted || text_equal(system, wanted);
}

static entity_id classification_of(const struct graph *graph, const struct cost_place *place,
                                   const char *system)
{
    struct id_list chain = {0};
    if (place->resource)
        chain = inheritance_chain(graph, place->resource);
    if (place->allocation && place->allocation != place->resource)
        id_list_add_all(&chain, inheritance_chain(graph, place->allocation));
    SCRATCH_PUSH(&chain, place->task);
    for (size_t i = 0; i < chain.count; i++) {
        struct id_list references = association_classifications(graph, chain.items[i]);
        for (size_t j = 0; j < references.count; j++) {
            if (!system || is_in_system(association_system(graph, references.items[j]), system))
                return references.items[j];
        }
    }
    return 0;
}

static struct group_value classification_value(const struct graph *graph,
                                               const struct cost_place *place, const char *system)
{
    if (place->code && (!place->system || is_in_system(place->system, system)))
        return (struct group_value){.key = place->code, .name = place->code};
    entity_id reference = classification_of(graph, place, system);
    const char *code = graph_text(graph, reference, ATTR_Identification);
    const char *name = graph_text(graph, reference, ATTR_Name);
    if (!code && !name)
        return no_value("Unclassified");
    return (struct group_value){.key = code ? code : name, .name = name ? name : code};
}

const char *grouping_cost_code(const struct graph *graph, const struct cost_place *place)
{
    if (!place->code && !classification_of(graph, place, NULL))
        return NULL;
    return classification_value(graph, place, NULL).key;
}

/* The first cost item that an object is assigned to, or else the nearest above it. */
static entity_id cost_item_above(const struct graph *graph, const struct selector *selector,
                                 entity_id id)
{
    struct id_list above = nesting_ancestors(graph, selector, id);
    for (size_t i = 0; id && i <= above.count; i++) {
        struct id_list controls =
            relation_relating(graph, &assigns_to_control, i ? above.items[i - 1] : id);
        entity_id item = id_list_first(selector_filter(&cost_item_selector, graph, controls));
        if (item)
            return item;
    }
    return 0;
}

static struct group_value cost_item_value(const struct graph *graph, const struct cost_place *place)
{
    entity_id item = cost_item_above(graph, &resource_selector, place->allocation);
    if (!item)
        item = cost_item_above(graph, &resource_selector, place->resource);
    if (!item)
        item = cost_item_above(graph, &resource_selector, place->lead);
    if (!item)
        item = cost_item_above(graph, &task_selector, place->task);
    return item ? (struct group_value){.id = item} : no_value("No cost item");
}

static struct group_value rate_value(const struct groups *groups, const char *rate)
{
    if (!rate)
        return no_value("No rate");
    if (!*rate && !groups->with_entries)
        return (struct group_value){.key = "unnamed", .name = "Unnamed rate"};
    const char *name = rate_booking_name(&(struct rate){.name = rate});
    return (struct group_value){.key = name, .name = name};
}

static struct group_value resource_value(entity_id id)
{
    return id ? (struct group_value){.id = id} : no_value("No resource");
}

/* One that has been deleted is still in the pool that its baseline shows. */
static entity_id pool_of(const struct graph *graph, const struct cost_place *place)
{
    if (place->pool || !place->lead)
        return place->pool;
    if (!selector_in_baseline(graph, place->lead))
        return attribution_pool(graph, place->lead);
    entity_id parent = id_list_first(relation_relating(graph, &nests, place->lead));
    return graph_is_a(graph, parent, IfcConstructionResource) ? baselines_live_object(graph, parent)
                                                              : place->lead;
}

static struct group_value value_under(const struct groups *groups, enum grouping_key key,
                                      const struct cost_place *place)
{
    const struct graph *graph = groups->graph;
    switch (key) {
    case BY_RESOURCE:
        return resource_value(place->resource);
    case BY_POOL:
        return resource_value(pool_of(graph, place));
    case BY_TASK:
        return (struct group_value){.id = place->task};
    case BY_TYPE: {
        if (!place->resource)
            return no_value("No resource");
        const struct resource_class *class =
            place->class ? place->class : resource_class_of(graph, place->resource);
        return (struct group_value){.key = schema_type_name(class->type), .name = class->english};
    }
    case BY_RATE:
        return rate_value(groups, place->rate);
    case BY_CLASSIFICATION:
        return classification_value(graph, place, groups->grouping.system);
    case BY_COST_ITEM:
        return cost_item_value(graph, place);
    default:
        return (struct group_value){0};
    }
}

static uint64_t hash_of(struct group_value value)
{
    return value.key ? text_hash(value.key, strlen(value.key)) : value.id;
}

static bool is_same_value(struct group_value a, struct group_value b)
{
    return a.id == b.id && text_equal(a.key, b.key);
}

/* An entry gives only a cost code, so the code's name may come later. */
static void learn_name(struct group_value *known, struct group_value met)
{
    if (known->name == known->key)
        known->name = met.name;
}

static size_t position_of(struct groups *groups, struct group group)
{
    /* Neighbours are mostly of one group, which saves hashing its keys. */
    const struct group *latest = groups->found.items ? &groups->found.items[groups->latest] : NULL;
    if (latest && memcmp(latest, &group, sizeof group) == 0)
        return groups->latest;
    uint64_t hash = hash_of(group.first) + hash_of(group.second) * 0x9E3779B97F4A7C15U;
    const struct set *known = multimap_get(&groups->positions, hash);
    for (size_t i = 0; i < known->count && groups->found.items; i++) {
        struct group *other = &groups->found.items[set_at(known, i)];
        if (!is_same_value(other->first, group.first) ||
            !is_same_value(other->second, group.second))
            continue;
        learn_name(&other->first, group.first);
        learn_name(&other->second, group.second);
        return set_at(known, i);
    }
    multimap_add(&groups->positions, hash, groups->found.count);
    SCRATCH_PUSH(&groups->found, group);
    return groups->found.count - 1;
}

/* Neighbouring amounts mostly differ only in their rates. */
static bool is_latest(const struct groups *groups, const struct cost_place *place)
{
    const struct cost_place *latest = &groups->latest_place;
    return groups->found.count && place->resource == latest->resource &&
           place->lead == latest->lead && place->allocation == latest->allocation &&
           place->pool == latest->pool && place->task == latest->task &&
           place->code == latest->code && place->system == latest->system &&
           (place->rate == latest->rate || !grouping_has(groups->grouping, BY_RATE));
}

size_t groups_find(struct groups *groups, const struct cost_place *place)
{
    if (is_latest(groups, place))
        return groups->latest;
    struct cost_place shown = *place;
    if (groups->by_lead && place->lead != place->resource) {
        shown.resource = place->lead;
        shown.class = NULL;
    }
    struct group group = {value_under(groups, groups->grouping.first, &shown),
                          value_under(groups, groups->grouping.second, &shown)};
    groups->latest_place = *place;
    groups->latest = position_of(groups, group);
    return groups->latest;
}

void groups_free(struct groups *groups)
{
    multimap_free(&groups->positions);
}

const struct report_column group_labels_columns[] = {
    {GROUP_COLUMN(NULL, struct group_labels, first, label_as_key)},
    {GROUP_COLUMN("second", struct group_labels, second, label_as_key)},
    {0},
};

static struct label label_of_value(const struct graph *graph, struct group_value value)
{
    if (!value.key)
        return label_of_row(graph, value.id);
    return (struct label){.key = scratch_copy(value.key), .name = scratch_copy(value.name)};
}

struct group_labels groups_labels(const struct groups *groups, size_t position)
{
    assert(position < groups->found.count);
    const struct group *group = &groups->found.items[position];
    struct group_labels labels = {.first = label_of_value(groups->graph, group->first)};
    if (groups->grouping.second)
        labels.second = label_of_value(groups->graph, group->second);
    return labels;
}

const struct report_layout *grouping_layout(const struct report_layout *layout,
                                            struct grouping grouping)
{
    if (!grouping.second)
        return layout;
    return layout_with_headings(layout, "name",
                                NAMES("second.key", "second.identification", "second.name"));
}
