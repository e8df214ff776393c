#include "model/exchange/merge/summary.h"

#include <math.h>
#include <stdlib.h>

#include "model/entities/nesting.h"
#include "model/entities/selectors.h"
#include "model/plan/task_progress.h"
#include "model/plan/totals.h"
#include "model/time/moment.h"
#include "model/views/reply_values.h"

struct summary {
    struct total_cost cost;
    int64_t finish;
    int64_t *finishes; /* by task entry */
    struct earlier_object {
        json_t *json; /* of one that no item has claimed */
        bool is_removed;
    } * objects; /* as in the merge's `old` */
};

/* The actual finish, else the forecast. A summary has none of its own. */
static int64_t finish_of(struct timeline_cache *timelines, entity_id task)
{
    if (!task || nesting_child_count(timelines->graph, &task_selector, task))
        return NO_TIME;
    return task_shown(timelines, task).span.finish;
}

static json_t *object_json(const struct graph *graph, enum item_type item_type, entity_id id)
{
    json_t *json = json_pack("{ss}", "item", item_type_name(item_type));
    reply_put_name(graph, json, "globalId", id);
    return json;
}

struct summary *summary_begin(const struct merge *merge)
{
    const struct graph *graph = merge->graph;
    struct entries tasks = merge->entries[ITEM_TASK];
    struct summary *summary = scratch(sizeof *summary);
    *summary = (struct summary){
        .cost = totals_cost(graph),
        .finish = NO_TIME,
        .finishes = scratch(tasks.count * sizeof *summary->finishes),
        .objects = scratch_zeroed(merge->old.count * sizeof *summary->objects),
    };
    struct timeline_cache timelines = {.graph = graph};
    for (size_t i = 0; i < tasks.count; i++) {
        summary->finishes[i] = finish_of(&timelines, tasks.items[i].id);
        summary->finish = later(summary->finish, summary->finishes[i]);
    }
    for (size_t i = 0; i < merge->old.count; i++) {
        const struct external_id *external = &merge->old.items[i];
        if (multimap_get(&merge->claimed, external->object)->count)
            continue;
        summary->objects[i].json = object_json(graph, external->item_type, external->object);
        if (external->item_type == ITEM_TASK)
            summary->finish = later(summary->finish, finish_of(&timelines, external->object));
    }
    timeline_cache_clear(&timelines);
    return summary;
}

void summary_note_removal(struct summary *summary, size_t position_in_old)
{
    summary->objects[position_in_old].is_removed = true;
}

static json_t *added_json(const struct merge *merge)
{
    json_t *list = json_array();
    for (enum item_type item_type = 0; item_type < ITEM_COUNT; item_type++) {
        for (size_t i = 0; i < merge->entries[item_type].count; i++) {
            const struct entry *entry = &merge->entries[item_type].items[i];
            if (entry->is_new)
                json_array_append(list, object_json(merge->graph, item_type, entry->id));
        }
    }
    return list;
}

static json_t *removed_json(const struct summary *summary, const struct merge *merge)
{
    json_t *list = json_array();
    for (size_t i = 0; i < merge->old.count; i++) {
        if (summary->objects[i].is_removed)
            json_array_append(list, summary->objects[i].json);
    }
    return list;
}

struct move {
    size_t task; /* its position among the entries */
    int64_t before, after;
};

static json_t *put_move(json_t *json, struct move move)
{
    payload_put(json, "before", reply_moment(move.before));
    payload_put(json, "after", reply_moment(move.after));
    if (move.before != NO_TIME && move.after != NO_TIME)
        payload_put(json, "days", json_integer(moment_day(move.after) - moment_day(move.before)));
    return json;
}

/* The longest first. */
static int compare_slips(const void *left, const void *right)
{
    const struct move *a = left;
    const struct move *b = right;
    int64_t difference = (b->after - b->before) - (a->after - a->before);
    if (difference)
        return difference > 0 ? 1 : -1;
    return (a->task > b->task) - (a->task < b->task);
}

static void put_dates(json_t *json, const struct summary *summary, const struct merge *merge)
{
    struct entries tasks = merge->entries[ITEM_TASK];
    struct move whole = {.before = summary->finish, .after = NO_TIME};
    SCRATCH_LIST(struct move) slips = {0};
    struct timeline_cache timelines = {.graph = merge->graph};
    for (size_t i = 0; i < tasks.count; i++) {
        struct move move = {i, summary->finishes[i], finish_of(&timelines, tasks.items[i].id)};
        whole.after = later(whole.after, move.after);
        if (move.before != NO_TIME && move.after > move.before)
            SCRATCH_PUSH(&slips, move);
    }
    timeline_cache_clear(&timelines);
    if (slips.count)
        qsort(slips.items, slips.count, sizeof *slips.items, compare_slips);
    json_t *slipped = json_array();
    for (size_t i = 0; i < slips.count; i++) {
        entity_id task = tasks.items[slips.items[i].task].id;
        json_array_append(slipped,
                          put_move(object_json(merge->graph, ITEM_TASK, task), slips.items[i]));
    }
    if (merge->is_update)
        payload_put(json, "slipped", slipped);
    payload_put(json, "finish", put_move(json_object(), whole));
}

static json_t *cost_json(struct total_cost before, struct total_cost after)
{
    /* The import may have given the project its currency, and so other minor units. */
    double earlier_amount = round(before.amount * (double)after.scale / (double)before.scale);
    json_t *json = json_object();
    payload_put(json, "before", reply_money(before.amount, before.scale));
    payload_put(json, "after", reply_money(after.amount, after.scale));
    payload_put(json, "change", reply_money(after.amount - earlier_amount, after.scale));
    return json;
}

json_t *summary_json(const struct summary *summary, const struct merge *merge)
{
    json_t *json = json_pack("{ss}", "mode", merge->is_update ? "update" : "add");
    if (merge->is_update) {
        payload_put(json, "added", added_json(merge));
        payload_put(json, "removed", removed_json(summary, merge));
    }
    put_dates(json, summary, merge);
    payload_put(json, "cost", cost_json(summary->cost, totals_cost(merge->graph)));
    return json;
}
