#include "model/views/feed.h"

#include "model/entities/assignments.h"
#include "model/entities/codes.h"
#include "model/entities/nesting.h"
#include "model/entities/schedules.h"
#include "model/entities/selectors.h"
#include "model/plan/task_progress.h"
#include "model/views/kind.h"
#include "model/views/kinds.h"

static const char *collection_of(const struct graph *graph, entity_id id)
{
    const struct kind *kind = kind_of(graph, id);
    if (kind)
        return kind->collection;
    return graph_type(graph, id) == IfcProject ? "projects" : NULL;
}

static void add_member(struct buffer *out, const char *opening, const char *text)
{
    if (!text)
        return;
    buffer_add_text(out, opening);
    payload_print_text(out, text);
}

/* Printed as it goes, since a batch has many. */
static void print_entry(struct buffer *out, const char *action, const char *collection,
                        const char *global_id, const char *identification)
{
    add_member(out, out->length ? ",{\"action\":" : "{\"action\":", action);
    add_member(out, ",\"collection\":", collection);
    add_member(out, ",\"globalId\":", global_id);
    add_member(out, ",\"identification\":", identification);
    buffer_add_char(out, '}');
}

static void add_entry(struct buffer *out, const struct graph *graph, const char *action,
                      entity_id id)
{
    struct arena mark = scratch_mark();
    const char *collection = collection_of(graph, id);
    if (collection)
        print_entry(out, action, collection, graph_text(graph, id, ATTR_GlobalId),
                    code_of(graph, id));
    scratch_rewind(mark);
}

static char *copy_if_any(const char *text)
{
    return text ? memory_copy_text(text) : NULL;
}

void feed_note_deletion(struct edit *edit, entity_id id)
{
    if (id >= edit->transaction->first_id)
        return; /* no client has seen it */
    struct arena mark = scratch_mark();
    struct deleted_object deleted = {.collection = collection_of(edit->graph, id)};
    if (deleted.collection) {
        deleted.global_id = copy_if_any(graph_text(edit->graph, id, ATTR_GlobalId));
        deleted.identification = copy_if_any(code_of(edit->graph, id));
        VECTOR_PUSH(&edit->deleted, deleted);
    }
    scratch_rewind(mark);
}

struct search {
    const struct graph *graph;
    struct bitset seen, created;
    struct id_list objects;
    struct id_list parts; /* whose owners are still to be found */
};

static void reach(struct search *search, entity_id id, bool as_part)
{
    bool is_object = graph_is_a(search->graph, id, IfcObjectDefinition);
    if ((is_object || as_part) && bitset_add(&search->seen, id))
        SCRATCH_PUSH(is_object ? &search->objects : &search->parts, id);
}

/* The objects that a value refers to, but for those in `except`. */
static void reach_ends(struct search *search, struct value value, struct value except)
{
    struct id_list ends = {0};
    struct id_list others = {0};
    struct bitset excepted = {0};
    value_collect_references(value, &ends);
    value_collect_references(except, &others);
    for (size_t i = 0; i < others.count; i++)
        bitset_add(&excepted, others.items[i]);
    for (size_t i = 0; i < ends.count; i++) {
        if (!bitset_has(&excepted, ends.items[i]))
            reach(search, ends.items[i], false);
    }
    bitset_free(&excepted);
}

/* A member that joins or leaves a relationship changes nothing for the other members. */
static void reach_through(struct search *search, const struct change *change)
{
    struct value now = graph_instance(search->graph, change->id);
    struct value before = change->kind == CHANGE_INSTANCE ? change->value : now;
    bool only_members = before.count == now.count;
    for (size_t i = 0; i < now.count && only_members; i++)
        only_members =
            now.items[i].kind == VALUE_LIST || value_equal(before.items[i], now.items[i]);
    if (change->kind != CHANGE_INSTANCE)
        reach_ends(search, change->value, VALUE_NONE);
    for (size_t i = 0; i < now.count; i++) {
        if (now.items[i].kind == VALUE_REFERENCE)
            reach(search, now.items[i].id, false);
    }
    if (change->kind == CHANGE_INSTANCE) {
        reach_ends(search, before, only_members ? now : VALUE_NONE);
        reach_ends(search, now, only_members ? before : VALUE_NONE);
    }
}

static void follow_change(struct search *search, const struct change *change,
                          struct bitset *replaced)
{
    const struct graph *graph = search->graph;
    /* An entity's first whole change covers all later ones. */
    if (bitset_has(replaced, change->id))
        return;
    bool is_whole = change->kind == CHANGE_INSTANCE && bitset_add(replaced, change->id);
    if (is_whole && value_equal(change->value, graph_instance(graph, change->id)))
        return;
    bool is_new = is_whole && !change->value.kind;
    if (is_new && graph_is_a(graph, change->id, IfcObjectDefinition))
        bitset_add(&search->created, change->id);
    if (graph_is_a(graph, change->id, IfcRelationship) ||
        (is_whole && schema_is_a(graph_schema(graph), change->value.type, IfcRelationship)))
        reach_through(search, change);
    else /* Whatever came to refer to a new part has changed itself. */
        reach(search, change->id, !is_new);
}

/* Each change of the transaction reaches an object, a part, or the ends of a relationship. From
 * each part the search then climbs through whatever refers to it, until it comes to objects. */
static struct search search_changes(const struct edit *edit)
{
    const struct graph *graph = edit->graph;
    struct search search = {.graph = graph};
    struct bitset replaced = {0};
    for (size_t i = 0; i < edit->transaction->changes.count; i++)
        follow_change(&search, &edit->transaction->changes.items[i], &replaced);
    bitset_free(&replaced);
    for (size_t i = 0; i < search.parts.count; i++) {
        entity_id part = search.parts.items[i];
        if (graph_is_a(graph, part, IfcRelationship))
            reach_ends(&search, graph_instance(graph, part), VALUE_NONE);
        for (size_t j = 0; j < graph_link_count(graph, part); j++)
            reach(&search, graph_link(graph, part, j).source, true);
    }
    return search;
}

static void search_free(struct search *search)
{
    bitset_free(&search->seen);
    bitset_free(&search->created);
}

struct id_list feed_reached(const struct edit *edit)
{
    struct search search = search_changes(edit);
    search_free(&search);
    return search.objects;
}

typedef bool instance_test(const struct graph *graph, struct value instance);

/* Whether the edit changed an entity that passes the test, or that did before. */
static bool changes_any(const struct edit *edit, instance_test *test)
{
    const struct graph *graph = edit->graph;
    for (size_t i = 0; i < edit->transaction->changes.count; i++) {
        const struct change *change = &edit->transaction->changes.items[i];
        if (change->kind != CHANGE_INSTANCE)
            continue;
        struct value now = graph_instance(graph, change->id);
        if ((change->value.kind && test(graph, change->value)) || (now.kind && test(graph, now)))
            return true;
    }
    return false;
}

static bool is_started_work(const struct graph *graph, struct value instance)
{
    return instance.type == IfcResourceTime &&
           graph_attribute(graph, instance, ATTR_ActualStart).kind;
}

static bool is_status_date(const struct graph *graph, struct value instance)
{
    return instance.type == IfcPropertySingleValue &&
           text_equal(value_text(graph_attribute(graph, instance, ATTR_Name)),
                      status_date_place.name);
}

/* A task that is partly done, and does not say since when, has started by the status date. */
static void reach_tasks_in_progress(struct search *search)
{
    const struct graph *graph = search->graph;
    struct id_list tasks = graph_of_type(graph, IfcTask);
    for (size_t i = 0; i < tasks.count; i++) {
        entity_id time = graph_reference(graph, tasks.items[i], ATTR_TaskTime);
        if (graph_get(graph, time, ATTR_Completion).kind &&
            !graph_get(graph, time, ATTR_ActualFinish).kind)
            reach(search, tasks.items[i], false);
    }
}

/* Once one of a task's allocations has started, its progress is read from all of them. */
static void reach_booked_tasks(struct search *search, const struct edit *edit)
{
    const struct graph *graph = search->graph;
    bool had_started = changes_any(edit, is_started_work);
    struct bitset asked = {0};
    for (size_t i = 0; i < search->objects.count; i++) {
        entity_id resource = search->objects.items[i];
        if (!graph_is_a(graph, resource, IfcConstructionResource))
            continue;
        entity_id time = graph_reference(graph, resource, ATTR_Usage);
        bool is_started = had_started || graph_get(graph, time, ATTR_ActualStart).kind;
        struct id_list tasks = assignment_tasks(graph, resource);
        for (size_t j = 0; j < tasks.count; j++) {
            entity_id task = tasks.items[j];
            if (bitset_has(&search->seen, task))
                continue;
            if (is_started || (bitset_add(&asked, task) &&
                               task_booked_progress(graph, task).actual.start != NO_TIME))
                reach(search, task, false);
        }
    }
    bitset_free(&asked);
}

/* A summary's dates and completion are read from the tasks below it. Each parent joins the list
 * that is being walked, and so brings its own. */
static void reach_summaries(struct search *search)
{
    for (size_t i = 0; i < search->objects.count; i++) {
        entity_id task = search->objects.items[i];
        if (!graph_is_a(search->graph, task, IfcTask))
            continue;
        entity_id parent = nesting_parent(search->graph, &task_selector, task);
        if (parent)
            reach(search, parent, false);
    }
}

static bool bears_on_floats(const struct graph *graph, entity_id id)
{
    return graph_is_a(graph, id, IfcTask) || graph_is_a(graph, id, IfcConstructionResource) ||
           graph_is_a(graph, id, IfcWorkCalendar) || graph_is_a(graph, id, IfcWorkControl) ||
           graph_is_a(graph, id, IfcProject);
}

/* `needsScheduling` is read from the whole plan. To find out whether it changed, or even whether
 * any float is stored, would make each edit cost as much as the plan is large. */
static void reach_schedules(struct search *search)
{
    const struct graph *graph = search->graph;
    bool is_affected = false;
    for (size_t i = 0; i < search->objects.count && !is_affected; i++)
        is_affected = bears_on_floats(graph, search->objects.items[i]);
    if (!is_affected)
        return;
    struct id_list schedules = graph_instances(graph, IFC_TYPES(IfcWorkControl));
    for (size_t i = 0; i < schedules.count; i++) {
        if (!selector_is_baseline(graph, schedules.items[i]))
            reach(search, schedules.items[i], false);
    }
}

static const char *as_list(struct buffer *entries)
{
    const char *list = text_concatenate(NAMES("[", entries->length ? entries->bytes : "", "]"));
    buffer_free(entries);
    return list;
}

static struct search search_all(const struct edit *edit)
{
    struct search search = search_changes(edit);
    reach_booked_tasks(&search, edit);
    if (changes_any(edit, is_status_date))
        reach_tasks_in_progress(&search);
    reach_summaries(&search);
    reach_schedules(&search);
    return search;
}

struct id_list feed_objects(const struct edit *edit)
{
    struct search search = search_all(edit);
    search_free(&search);
    return search.objects;
}

/* Deletions come first, since a new object may have taken a deleted one's code. */
const char *feed_of_edit(const struct edit *edit)
{
    struct search search = search_all(edit);
    struct buffer out = {0};
    for (size_t i = 0; i < edit->deleted.count; i++) {
        const struct deleted_object *deleted = &edit->deleted.items[i];
        print_entry(&out, "deleted", deleted->collection, deleted->global_id,
                    deleted->identification);
    }
    for (size_t i = 0; i < search.objects.count; i++)
        add_entry(&out, search.graph,
                  bitset_has(&search.created, search.objects.items[i]) ? "created" : "updated",
                  search.objects.items[i]);
    search_free(&search);
    return as_list(&out);
}

static bool is_in(const struct graph *other, const struct graph *graph, entity_id id)
{
    const char *global_id = other ? graph_text(graph, id, ATTR_GlobalId) : NULL;
    return global_id &&
           text_equal(collection_of(other, graph_find_first(other, ATTR_GlobalId, global_id)),
                      collection_of(graph, id));
}

const char *feed_of_model(const struct graph *before, const struct graph *now)
{
    struct id_list old =
        before ? graph_instances(before, IFC_TYPES(IfcObjectDefinition)) : (struct id_list){0};
    struct id_list objects = graph_instances(now, IFC_TYPES(IfcObjectDefinition));
    struct buffer out = {0};
    for (size_t i = 0; i < old.count; i++) {
        if (!is_in(now, before, old.items[i]))
            add_entry(&out, before, "deleted", old.items[i]);
    }
    for (size_t i = 0; i < objects.count; i++)
        add_entry(&out, now, is_in(before, now, objects.items[i]) ? "updated" : "created",
                  objects.items[i]);
    return as_list(&out);
}
