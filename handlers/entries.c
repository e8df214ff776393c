#include "handlers/entries.h"

#include "handlers/lists.h"
#include "handlers/paging.h"
#include "handlers/projects.h"
#include "handlers/reports.h"
#include "handlers/url.h"
#include "model/base/global_id.h"
#include "model/entities/references.h"
#include "model/entities/selectors.h"
#include "model/formats/query.h"
#include "model/reports/entry_list.h"
#include "model/tracking/entry_price.h"
#include "model/views/entries_json.h"
#include "model/views/expect.h"

static bool reply_with_sheet(struct call *call, const struct entry_list *list,
                             struct listing *listing)
{
    struct listing_query query = {.search = call_parameter(call, "q"),
                                  .sort = call_parameter(call, "sort")};
    struct listing_page page;
    if (!listing_read_page(listing, &query, &page, call->error) ||
        !scope_check_size(page.total, call->error))
        return false;
    json_t *lines = json_array();
    for (size_t i = 0; i < page.total; i++)
        json_array_append(lines, entry_list_line(list, listing->keys.items[i]));
    return reports_reply_list(call, "entries", entry_list_headings, NAMES("date"), lines);
}

static bool read_references(struct call *call, const char *parameter,
                            const struct selector *selector, struct id_list *ids)
{
    struct name_list texts = query_values(json_object_get(call->query, parameter));
    for (size_t i = 0; i < texts.count; i++) {
        entity_id id = reference_resolve(call->graph, selector, texts.items[i],
                                         ERROR_UNKNOWN_REFERENCE, NULL, call->error);
        if (!id)
            return false;
        SCRATCH_PUSH(ids, id);
    }
    return true;
}

static bool gather_entries(struct call *call, struct listing *listing)
{
    struct scope scope = {0};
    struct entry_filters filters = {
        .codes = query_values(json_object_get(call->query, "classification"))};
    if (!reports_scope(call, &scope) ||
        !read_references(call, "resource", &resource_selector, &filters.resources) ||
        !read_references(call, "task", &task_selector, &filters.tasks))
        return false;
    struct timeline_cache timelines = {.graph = call->graph};
    struct entry_list *list = entry_list_find(&timelines, scope, filters, call->error);
    timeline_cache_clear(&timelines);
    if (!list)
        return false;
    *listing = entry_list_listing(list);
    listing->path = scratch_format("%s/entries", call_project_path(call));
    return lists_filter(call, "entries", listing);
}

bool list_entries(struct call *call)
{
    const char *format = "json";
    struct listing listing = {0};
    if (!call_choice(call, "format", NAMES("json", "csv", "xlsx"), &format))
        return false;
    if (text_equal(format, "json"))
        return paging_reply_long(call, &listing, gather_entries);
    return gather_entries(call, &listing) && reply_with_sheet(call, listing.context, &listing);
}

/* NULL if there is none. */
static json_t *read_entry(const struct graph *graph, const char *id)
{
    entity_id resource = 0;
    struct ledger_entries parts = ledger_find(graph, id, &resource);
    entries_price_missing(graph, resource, parts);
    return parts.count ? entries_json(graph, resource, parts) : NULL;
}

static bool refuse_absent(struct call *call)
{
    return FAIL(call->error, ERROR_NOT_FOUND, "There is no entry \"%.100s\".", call->reference);
}

static bool check_conditions(struct call *call)
{
    return !call_has_conditions(call) ||
           call_check_conditions(call, read_entry(call->graph, call->reference));
}

static bool book(struct call *call, const char *id, enum ledger_key key, const struct booked *old)
{
    if (!entries_put(call->planner, id, key, old, call->body, call->body_path))
        return false;
    call->response->status = old->entries.count ? 200 : 201;
    if (call->in_batch) {
        call->reply = json_pack("{sO}", "id", payload_text(id));
        return true;
    }
    if (!old->entries.count)
        call->response->location =
            scratch_format("%s/entries/%s", call_project_path(call), url_encode(id));
    call->tagged = call->reply = read_entry(call->graph, id);
    return true;
}

bool create_entry(struct call *call)
{
    const json_t *given = payload_member(call->body, "id");
    const struct path *place = PATH_KEY(call->body_path, "id");
    char made[GLOBAL_ID_SIZE];
    global_id_generate(made);
    struct booked old;
    if (!projects_check_conditions(call) ||
        (given && !edit_expect(call->edit, given, JSON_STRING, place)))
        return false;
    const char *id = given ? json_string_value(given) : scratch_format("%s", made);
    if (!actuals_find(call->planner, id, &old))
        return false;
    if (old.entries.count)
        return FAIL_AT(call->error, ERROR_ALREADY_EXISTS, place,
                       "There is an entry \"%.100s\". To replace it, use PUT.", id);
    return book(call, id, given ? KEYED_BY_CALLER : KEYED_BY_SERVER, &old);
}

bool get_entry(struct call *call)
{
    call->tagged = call->reply = read_entry(call->graph, call->reference);
    return call->reply || refuse_absent(call);
}

bool put_entry(struct call *call)
{
    struct booked old;
    return check_conditions(call) && actuals_find(call->planner, call->reference, &old) &&
           book(call, call->reference, KEYED_BY_CALLER, &old);
}

bool delete_entry(struct call *call)
{
    struct booked old;
    if (!actuals_find(call->planner, call->reference, &old))
        return false;
    if (!old.entries.count)
        return refuse_absent(call);
    if (!check_conditions(call))
        return false;
    actuals_remove(call->planner, &old);
    call->response->status = 204;
    call->reply = call->in_batch ? json_pack("{sO}", "id", payload_text(call->reference)) : NULL;
    return true;
}
