#include "model/views/affected.h"

#include <stdio.h>

#include "model/entities/codes.h"
#include "model/entities/currency.h"
#include "model/entities/selectors.h"
#include "model/plan/totals.h"
#include "model/views/feed.h"
#include "model/views/kinds.h"
#include "model/views/kinds/resources.h"
#include "model/views/kinds/tasks.h"
#include "model/views/object.h"
#include "model/views/reply_values.h"
#include "model/views/tags.h"

enum {
    MOST_LISTED = 10000 /* in each list, as in a page */
};

/* An object that may have changed, and the ETag that it had; that is empty for a new one. */
struct candidate {
    const struct kind *kind;
    entity_id id;
    char tag[TAG_SIZE];
};

struct candidates {
    struct candidate *items;
    size_t count, capacity;
};

static bool is_listed(const char *collection)
{
    return text_equal(collection, task_kind.collection) ||
           text_equal(collection, resource_kind.collection);
}

static struct candidates candidates_among(const struct graph *graph, struct id_list objects)
{
    struct candidates candidates = {0};
    for (size_t i = 0; i < objects.count; i++) {
        const struct kind *kind = kind_of(graph, objects.items[i]);
        if (kind && is_listed(kind->collection))
            SCRATCH_PUSH(&candidates, ((struct candidate){.kind = kind, .id = objects.items[i]}));
    }
    return candidates;
}

static void remember_tag(struct candidate *candidate, const struct graph *before, entity_id id)
{
    struct arena mark = scratch_mark();
    if (kind_of(before, id) == candidate->kind)
        snprintf(candidate->tag, sizeof candidate->tag, "%s",
                 tag_of_json(object_read(before, candidate->kind, id)));
    scratch_rewind(mark);
}

/* NULL if it is as it was. */
static json_t *read_if_changed(const struct graph *graph, const struct candidate *candidate)
{
    struct arena mark = scratch_mark();
    json_t *object = object_read(graph, candidate->kind, candidate->id);
    const char *tag = tag_of_json(object);
    if (text_equal(tag, candidate->tag)) {
        scratch_rewind(mark);
        return NULL;
    }
    payload_put(object, "etag", payload_text(tag));
    return object;
}

/* False if that list is full. */
static bool add(json_t *affected, const char *name, json_t *item)
{
    json_t *list = json_object_get(affected, name);
    bool has_room = json_array_size(list) < MOST_LISTED;
    if (has_room)
        json_array_append(list, item);
    else
        payload_put(affected, "isIncomplete", json_true());
    return has_room;
}

static void add_deleted(json_t *affected, const char *collection, const char *global_id,
                        const char *code)
{
    json_t *item = json_pack("{ss}", "collection", collection);
    payload_put(item, "globalId", payload_text(global_id));
    payload_put(item, "identification", payload_text(code));
    add(affected, "deleted", item);
}

static json_t *affected_of(const struct graph *graph, struct candidates candidates)
{
    json_t *affected = json_pack("{s[] s[] s[]}", "tasks", "resources", "deleted");
    for (size_t i = 0; i < candidates.count; i++) {
        json_t *object = read_if_changed(graph, &candidates.items[i]);
        if (object && !add(affected, candidates.items[i].kind->collection, object))
            break;
    }
    struct total_cost cost = totals_cost(graph);
    payload_put(affected, "finish", reply_moment(totals_finish(graph)));
    payload_put(affected, "cost", reply_money(cost.amount, cost.scale));
    payload_put(affected, "currency", payload_text(currency_of_project(graph)));
    payload_put(affected, "unpriced", cost.unpriced ? payload_count(cost.unpriced) : NULL);
    return affected;
}

/* The change feed names every object that may show a change, which is more than those that do. To
 * tell them apart, a second transaction takes the edit back for as long as it takes to read them.
 */
json_t *affected_by_edit(const struct edit *edit)
{
    const struct graph *graph = edit->graph;
    struct candidates candidates = candidates_among(graph, feed_objects(edit));
    struct transaction look_back;
    transaction_begin(&look_back, edit->transaction->graph);
    transaction_undo(&look_back, edit->transaction);
    for (size_t i = 0; i < candidates.count; i++)
        remember_tag(&candidates.items[i], graph, candidates.items[i].id);
    transaction_rollback(&look_back);

    json_t *affected = affected_of(graph, candidates);
    for (size_t i = 0; i < edit->deleted.count; i++) {
        const struct deleted_object *deleted = &edit->deleted.items[i];
        if (is_listed(deleted->collection))
            add_deleted(affected, deleted->collection, deleted->global_id, deleted->identification);
    }
    return affected;
}

static struct candidates all_of(const struct graph *graph)
{
    return candidates_among(graph,
                            graph_instances(graph, IFC_TYPES(IfcTask, IfcConstructionResource)));
}

/* The object in another model that has the same GlobalId, or 0. */
static entity_id counterpart(const struct graph *graph, entity_id id, const struct graph *other)
{
    const char *global_id = graph_text(graph, id, ATTR_GlobalId);
    return global_id ? graph_find_first(other, ATTR_GlobalId, global_id) : 0;
}

json_t *affected_by_model(const struct graph *before, const struct graph *now)
{
    struct candidates candidates = all_of(now);
    for (size_t i = 0; before && i < candidates.count; i++)
        remember_tag(&candidates.items[i], before,
                     counterpart(now, candidates.items[i].id, before));
    json_t *affected = affected_of(now, candidates);
    struct candidates old = before ? all_of(before) : (struct candidates){0};
    for (size_t i = 0; i < old.count; i++) {
        const struct candidate *object = &old.items[i];
        if (kind_of(now, counterpart(before, object->id, now)) != object->kind)
            add_deleted(affected, object->kind->collection,
                        graph_text(before, object->id, ATTR_GlobalId), code_of(before, object->id));
    }
    return affected;
}
