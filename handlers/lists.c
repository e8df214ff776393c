#include "handlers/lists.h"

#include "handlers/paging.h"
#include "model/entities/row_order.h"
#include "model/views/effective.h"
#include "model/views/filters.h"
#include "model/views/kinds/tasks.h"
#include "model/views/object.h"
#include "model/views/ranges.h"
#include "model/views/resource_filters.h"
#include "model/views/task_filters.h"

struct source {
    struct call *call;
    bool effective;
    struct forecast *forecast; /* once a task has needed it */
    struct multimap rows;      /* from each object to its position in the outline, likewise */
};

static const char outline[] = "outline";

static json_t *read_position(struct source *source, entity_id id)
{
    if (!multimap_get(&source->rows, id)->count) {
        struct id_list ids = row_order_ids(source->call->graph, source->call->kind->selector);
        for (size_t i = 0; i < ids.count; i++)
            multimap_add(&source->rows, ids.items[i], i);
    }
    return payload_count(set_at(multimap_get(&source->rows, id), 0));
}

static json_t *read_member(void *context, entity_id id, const char *field)
{
    struct source *source = context;
    const struct call *call = source->call;
    if (text_equal(field, outline))
        return read_position(source, id);
    if (!text_equal(field, "effective"))
        return object_read_field(call->graph, call->kind, id, field);
    if (call->kind == &task_kind && !source->forecast)
        source->forecast = forecast_take(call->graph, call->request->author.time);
    return effective_json(call->graph, id, source->forecast);
}

static json_t *read_whole(void *context, entity_id id)
{
    const struct source *source = context;
    json_t *object = object_read(source->call->graph, source->call->kind, id);
    if (source->effective)
        payload_put(object, "effective", read_member(context, id, "effective"));
    return object;
}

static size_t read_rank(void *context, entity_id id)
{
    return graph_rank(((struct source *)context)->call->graph, id);
}

static bool check_name(void *context, const char *name, struct error *error)
{
    const struct kind *kind = ((struct source *)context)->call->kind;
    if (text_equal(listing_first_step(name), outline))
        return text_equal(name, outline) ||
               FAIL(error, ERROR_INVALID_PARAMETER, "\"outline\" has no fields.");
    return range_scale_of(kind->collection, name) || filters_check_name(kind, name, error);
}

bool lists_filter(struct call *call, const char *list, struct listing *listing)
{
    const char *const *known = call->route->parameters;
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach (call->query, name, value) {
        if (!text_is_one_of(name, known) &&
            !filters_narrow(listing, list, name, json_string_value(value), known, call->error))
            return false;
    }
    return true;
}

/* Every parameter that the route does not know is a filter. */
static bool apply_filters(const struct call *call, struct listing *listing)
{
    struct id_list *ids = &listing->keys;
    struct filters filters = {
        .graph = call->graph,
        .kind = call->kind,
        .other_names = call->route->parameters,
        .error = call->error,
    };
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach (call->query, name, value) {
        bool is_own = call->kind->own_filters && text_is_one_of(name, call->kind->own_filters);
        if (is_own || text_is_one_of(name, call->route->parameters))
            continue;
        const char *text = json_string_value(value);
        bool is_sound = text_starts_with(name, "effective.")
                            ? filters_narrow(listing, call->kind->collection, name, text,
                                             filters.other_names, call->error)
                            : filters_add(&filters, name, text);
        if (!is_sound)
            return false;
    }
    *ids = filters_apply(&filters, *ids);
    const char *available = call_parameter(call, "available");
    if (available && !resource_filter_available(call->graph, available, ids, call->error))
        return false;
    struct task_filters own = {call_parameter(call, "critical"), call_parameter(call, "from"),
                               call_parameter(call, "to"), call_parameter(call, "pool")};
    return call->kind != &task_kind ||
           task_filters_apply(call->graph, own, call->request->author.time, ids, call->error);
}

bool list_objects(struct call *call)
{
    struct source source = {.call = call};
    struct listing listing = {
        .path = scratch_format("%s/%s", call_project_path(call), call->kind->collection),
        .keys = object_list(call->graph, call->kind),
        .fields = field_names(call->kind->fields),
        .searched = NAMES("name", "identification"),
        .context = &source,
        .member = read_member,
        .whole = read_whole,
        .rank = read_rank,
        .sort_name = field_named(call->kind->fields, "after") ? outline : NULL,
        .graph = call->graph,
        .check_name = check_name,
    };
    bool listed = call_flag(call, "effective", &source.effective) &&
                  apply_filters(call, &listing) && paging_reply(call, &listing);
    if (source.forecast)
        forecast_return(source.forecast);
    multimap_free(&source.rows);
    return listed;
}
