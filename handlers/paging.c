#include "handlers/paging.h"

#include "handlers/includes.h"
#include "handlers/url.h"
#include "model/views/kept_lists.h"

static json_t *next_link(const struct call *call, const char *path, const struct listing_page *page)
{
    json_t *query = call->query ? json_copy(call->query) : json_object();
    const char *name = page->next_by == NEXT_AFTER ? "after" : "offset";
    json_object_del(query, "offset");
    payload_put(query, name, payload_text(scratch_format("%zu", page->next)));
    return payload_text(scratch_format("%s%s", path, url_format_query(query)));
}

bool paging_reply(struct call *call, struct listing *listing)
{
    int64_t limit = PAGE_DEFAULT;
    int64_t offset = 0;
    int64_t after = 0;
    if (!call_integer(call, "limit", 0, PAGE_MAX, &limit) ||
        !call_integer(call, "offset", 0, INT32_MAX, &offset) ||
        !call_integer(call, "after", 0, UINT32_MAX, &after))
        return false;
    struct listing_query query = {
        .search = call_parameter(call, "q"),
        .sort = call_parameter(call, "sort"),
        .fields = call_parameter(call, "fields"),
        .limit = (size_t)limit,
        .offset = (size_t)offset,
        .after = (size_t)after,
    };
    struct listing_page page;
    listing->with_tags = includes_are_wanted(call);
    if (!listing_read_page(listing, &query, &page, call->error))
        return false;
    call->reply = json_object();
    payload_put(call->reply, "items", page.items);
    payload_put(call->reply, "total", payload_count(page.total));
    if (page.next_by != NEXT_NONE)
        payload_put(call->reply, "next", next_link(call, listing->path, &page));
    return true;
}

/* The request's target, without what only chooses the page. */
static const char *name_of_list(const struct call *call)
{
    const char *target = call->request->target;
    json_t *query = call->query ? json_copy(call->query) : json_object();
    for (const char *const *name = NAMES("limit", "offset", "after", "fields"); *name; name++)
        json_object_del(query, *name);
    const char *path = call_path(call, scratch_text(target, strcspn(target, "?")));
    return scratch_format("%s%s", path, url_format_query(query));
}

bool paging_reply_long(struct call *call, struct listing *listing, list_gatherer *gather)
{
    struct kept_lists *lists = kept_lists_take(call->graph);
    struct kept_list *kept = kept_lists_find(lists, name_of_list(call));
    bool is_gathered = kept->listing.is_arranged;
    if (is_gathered && listing->context) {
        listing->keys = kept->listing.keys;
        listing->is_arranged = true;
    } else if (is_gathered) {
        *listing = kept->listing;
    } else {
        struct arena *outer = arena_enter(&kept->arena);
        is_gathered = gather(call, listing);
        arena_enter(outer);
    }
    bool is_listed = is_gathered && paging_reply(call, listing);
    kept->listing = *listing;
    if (!is_listed || !payload_member(call->reply, "next"))
        kept_lists_drop_latest(lists);
    kept_lists_return(lists);
    return is_listed;
}
