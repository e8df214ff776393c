#include "model/exchange/merge/local_edits.h"

#include "model/base/message.h"
#include "model/entities/assignments.h"
#include "model/entities/nesting.h"
#include "model/entities/references.h"
#include "model/entities/selectors.h"
#include "model/exchange/merge/digests.h"
#include "model/plan/allocation_dates.h"
#include "model/plan/schedule_rules.h"
#include "model/plan/task_network.h"
#include "model/views/reply_values.h"

/* Nothing moves the planned start of a task that came with an actual one. */
static bool is_driven(struct timeline_cache *timelines, const struct task_times *times,
                      const struct digests *imported)
{
    const struct plan_rules *rules = plan_rules_of(timelines, times->id);
    if (times->rules->scheduling == SCHEDULED_MANUALLY || digests_have_actual_start(imported))
        return false;
    return rules->options.conventions != CONVENTIONS_MUSTER || rules->status_date != NO_TIME ||
           task_network_is_linked(timelines->graph, times->id);
}

static bool is_calculated(struct timeline_cache *timelines, const struct entry *entry,
                          const struct digests *imported, enum calculated calculated)
{
    const struct graph *graph = timelines->graph;
    entity_id task = entry->id;
    if (entry->item_type != ITEM_TASK)
        task = id_list_first(assignment_tasks(graph, entry->id));
    if (calculated == NEVER || !task)
        return false;
    struct task_times times = task_times_read(timelines, task);
    if (nesting_child_count(graph, &task_selector, task) ||
        times.rules->scheduling == SCHEDULED_AS_EFFORT || times.rules->expected_finish != NO_TIME)
        return true;
    if (calculated == IF_STRETCHED)
        return task_spans_allocations(graph, &times) && assignment_resources(graph, task).count;
    return calculated == IF_DRIVEN && is_driven(timelines, &times, imported);
}

static void find_edits(struct timeline_cache *timelines, const struct entry *entry,
                       struct local_edits *edits)
{
    struct digests imported;
    if (!entry->id || !digests_parse(entry->external.digests, &imported))
        return;
    struct digests now = digests_now(timelines->graph, entry->item_type, entry->id);
    for (size_t i = 0; i < WATCHED_COUNT; i++) {
        struct arena mark = scratch_mark();
        bool is_edited = now.of[i] != imported.of[i] &&
                         !is_calculated(timelines, entry, &imported, watched_fields[i].calculated);
        scratch_rewind(mark);
        if (is_edited)
            SCRATCH_PUSH(edits, ((struct local_edit){entry, i, now.of[i]}));
    }
}

struct local_edits local_edits_find(const struct merge *merge)
{
    struct local_edits edits = {0};
    struct timeline_cache timelines = {.graph = merge->graph};
    for (enum item_type item_type = 0; item_type < ITEM_COUNT; item_type++) {
        for (size_t i = 0; i < merge->entries[item_type].count; i++)
            find_edits(&timelines, &merge->entries[item_type].items[i], &edits);
    }
    timeline_cache_clear(&timelines);
    return edits;
}

static json_t *field_json(const struct watched_field *field)
{
    if (!field->member)
        return payload_text(field->name);
    return payload_text(scratch_format("%s.%s", field->name, field->member));
}

static void warn_of_overwriting(struct merge *merge, struct id_list objects)
{
    enum {
        MOST_NAMED = 3
    };
    struct name_list names = {0};
    for (size_t i = 0; i < objects.count && i < MOST_NAMED; i++) {
        const char *name = reference_describe(merge->graph, objects.items[i]);
        SCRATCH_PUSH(&names, message_format("%.70s", name));
    }
    SCRATCH_PUSH(&names, NULL);
    const char *list = text_join(names.items);
    for (size_t i = 0; i < objects.count; i++)
        outline_warn(merge->warnings, "overwritten", 0,
                     "The file overwrote edits that were made here, to %s%s. \"overwritten\" lists "
                     "them.",
                     list, objects.count > MOST_NAMED ? " and others" : "");
}

json_t *local_edits_overwritten(struct merge *merge, struct local_edits edits)
{
    json_t *list = json_array();
    struct id_list objects = {0};
    for (size_t i = 0; i < edits.count;) {
        const struct entry *entry = edits.items[i].entry;
        struct digests now = digests_now(merge->graph, entry->item_type, entry->id);
        json_t *fields = json_array();
        for (; i < edits.count && edits.items[i].entry == entry; i++) {
            if (now.of[edits.items[i].field] != edits.items[i].digest)
                json_array_append(fields, field_json(&watched_fields[edits.items[i].field]));
        }
        /* What differs in a file that was exported from here was changed with the edit in view. */
        if (!json_array_size(fields) || entry->known)
            continue;
        json_t *json = json_pack("{ss}", "item", item_type_name(entry->item_type));
        reply_put_name(merge->graph, json, "globalId", entry->id);
        payload_put(json, "fields", fields);
        json_array_append(list, json);
        SCRATCH_PUSH(&objects, entry->id);
    }
    warn_of_overwriting(merge, objects);
    return list;
}

/* An edit that the file has nothing to say about is still one at the next import. `edits` are the
 * entry's own. */
static void record(struct merge *merge, const struct entry *entry, struct local_edits edits)
{
    struct external_id external = entry->external;
    struct digests digests = digests_now(merge->graph, entry->item_type, entry->id);
    struct digests imported;
    digests_parse(external.digests, &imported);
    for (size_t i = 0; i < edits.count; i++) {
        size_t field = edits.items[i].field;
        bool is_stated = entry->stated_fields >> field & 1;
        if (!is_stated && digests.of[field] == edits.items[i].digest)
            digests.of[field] = imported.of[field];
    }
    external.uid = entry->item->uid;
    external.code = merge_label(entry->item->code);
    external.digests = digests_format(&digests);
    external_ids_update(merge->edit, external);
}

void local_edits_record(struct merge *merge, struct local_edits edits)
{
    size_t next = 0;
    for (enum item_type item_type = 0; item_type < ITEM_COUNT; item_type++) {
        for (size_t i = 0; i < merge->entries[item_type].count; i++) {
            const struct entry *entry = &merge->entries[item_type].items[i];
            struct local_edits own = {.items = edits.count ? edits.items + next : NULL};
            for (; next < edits.count && edits.items[next].entry == entry; next++)
                own.count++;
            struct arena mark = scratch_mark();
            if (entry->external.reference && graph_exists(merge->graph, entry->id))
                record(merge, entry, own);
            scratch_rewind(mark);
        }
    }
}
