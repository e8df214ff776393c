#include "handlers/lists.h"

#include "handlers/paging.h"
#include "model/entities/row_order.h"
#include "model/views/any_of.h"
#include "model/views/effective.h"
#include "model/views/filters.h"
#include "model/views/kinds/tasks.h"
#include "model/views/object.h"
#include "model/views/product_filters.h"
#include "model/views/queries.h"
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

/* What a filter of one value needs. */
struct narrower {
    const struct call *call;
    const char *list;
    struct listing listing;
};

static bool narrow_by_range(void *context, const char *name, const char *text, struct id_list *ids)
{
    struct narrower *narrower = context;
    const struct call *call = narrower->call;
    narrower->listing.keys = *ids;
    bool is_sound = filters_narrow(&narrower->listing, narrower->list, name, text,
                                   call->route->parameters, call->error);
    *ids = narrower->listing.keys;
    return is_sound;
}

bool lists_filter(struct call *call, const char *list, struct listing *listing)
{
    struct narrower narrower = {call, list, *listing};
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach (call->query, name, value) {
        if (!text_is_one_of(name, call->route->parameters) &&
            !any_of(narrow_by_range, &narrower, name, value, &listing->keys))
            return false;
    }
    return true;
}

/* The filters of tasks and resources that are no field. `from` and `to` are read together. */
static bool narrow_by_plan(void *context, const char *name, const char *text, struct id_list *ids)
{
    const struct call *call = ((const struct narrower *)context)->call;
    if (text_equal(name, "available"))
        return resource_filter_available(call->graph, text, ids, call->error);
    struct task_filters own = {.critical = text_equal(name, "critical") ? text : NULL,
                               .pool = text_equal(name, "pool") ? text : NULL};
    if (text_equal(name, "from"))
        own = (struct task_filters){.from = text, .to = call_parameter(call, "to")};
    else if (text_equal(name, "to"))
        own.to = text;
    return task_filters_apply(call->graph, own, call->request->author.time, ids, call->error);
}

/* NULL for a filter that query_apply() knows. */
static narrowing *narrowing_for(const struct kind *kind, const char *name)
{
    if (text_starts_with(name, "effective."))
        return narrow_by_range;
    bool is_own = text_is_one_of(name, kind->own_filters) && !product_filter_is_own(name);
    return is_own ? narrow_by_plan : NULL;
}

/* Every parameter that the route does not know is a filter. Those that cost the most come last. */
static bool gather_objects(struct call *call, struct listing *listing)
{
    listing->keys = object_list(call->graph, call->kind);
    struct filters filters = {
        .graph = call->graph,
        .kind = call->kind,
        .other_names = call->route->parameters,
        .error = call->error,
    };
    json_t *plain = json_object();
    const char *name = NULL;
    json_t *value = NULL;
    json_object_foreach (call->query, name, value) {
        if (!narrowing_for(call->kind, name))
            payload_put(plain, name, value);
    }
    if (!query_apply(filters, plain, &listing->keys))
        return false;
    struct narrower narrower = {call, call->kind->collection, *listing};
    json_object_foreach (call->query, name, value) {
        narrowing *narrow = narrowing_for(call->kind, name);
        if (narrow && !any_of(narrow, &narrower, name, value, &listing->keys))
            return false;
    }
    return true;
}

bool list_objects(struct call *call)
{
    struct source source = {.call = call};
    struct listing listing = {
        .path = scratch_format("%s/%s", call_project_path(call), call->kind->collection),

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
                  paging_reply_long(call, &listing, gather_objects);
    if (source.forecast)
        forecast_return(source.forecast);
    multimap_free(&source.rows);
    return listed;
}
