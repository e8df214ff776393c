#include "model/views/listing.h"

#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/arena.h"
#include "model/base/budget.h"
#include "model/base/memory.h"
#include "model/base/message.h"
#include "model/base/text.h"
#include "model/time/duration.h"
#include "model/time/moment.h"
#include "model/views/tags.h"

enum {
    PAGE_BYTES = 24 << 20,
    PAGE_BUDGET_SHARE = 4
};

const char *listing_first_step(const char *name)
{
    return scratch_text(name, strcspn(name, "."));
}

static json_t *descend(json_t *value, const char *name)
{
    for (const char *dot = strchr(name, '.'); dot; dot = strchr(dot + 1, '.'))
        value = json_object_get(value, listing_first_step(dot + 1));
    return value;
}

static const char *without_direction(const char *name)
{
    return *name == '-' ? name + 1 : name;
}

/* Splits a parameter at its commas, and checks that each part starts with a field. */
static bool field_list(const char *parameter, const char *text, const char *const *fields,
                       struct name_list *names, struct error *error)
{
    bool sorting = text_equal(parameter, "sort");
    while (text) {
        text += strspn(text, " ");
        const char *name = scratch_text(text, strcspn(text, ","));
        const char *field = sorting ? listing_first_step(without_direction(name)) : name;
        if (!text_is_one_of(field, fields))
            return FAIL(error, ERROR_INVALID_PARAMETER,
                        "\"%s\" names \"%.60s\", which is not a field.%s", parameter, field,
                        message_suggest(field, fields));
        if (names->count == 64)
            return FAIL(error, ERROR_INVALID_PARAMETER, "The limit for \"%s\" is 64 names.",
                        parameter);
        SCRATCH_PUSH(names, name);
        text = strchr(text, ',');
        text = text ? text + 1 : NULL;
    }
    return true;
}

bool listing_chosen_fields(const char *text, const char *const *fields, const char *const **chosen,
                           struct error *error)
{
    struct name_list names = {0};
    if (!field_list("fields", text, fields, &names, error))
        return false;
    if (names.count)
        SCRATCH_PUSH(&names, NULL);
    *chosen = names.items;
    return true;
}

static void search(struct listing *listing, const char *text)
{
    const char *sought = text_fold(text);
    size_t kept = 0;
    for (size_t i = 0; i < listing->keys.count; i++) {
        struct arena mark = scratch_mark();
        bool found = !*sought;
        for (const char *const *field = listing->searched; *field && !found; field++) {
            const char *value = json_string_value(
                listing->member(listing->context, listing->keys.items[i], *field));
            found = value && strstr(text_fold(value), sought);
        }
        if (found)
            listing->keys.items[kept++] = listing->keys.items[i];
        scratch_rewind(mark);
    }
    listing->keys.count = kept;
}

/* Numbers and durations come first, then text, then what is absent. */
struct sort_key {
    enum {
        KEY_NUMBER,
        KEY_TEXT,
        KEY_ABSENT
    } kind;
    double number;
    char *text; /* on the heap, since the scratch memory of each item is given back */
};

struct sort_row {
    entity_id key;
    size_t position;
    struct sort_key *keys;
    const struct name_list *order;
};

static struct sort_key sort_key_of(const json_t *value, const char *name)
{
    if (json_is_number(value))
        return (struct sort_key){.kind = KEY_NUMBER, .number = json_number_value(value)};
    if (json_is_boolean(value))
        return (struct sort_key){.kind = KEY_NUMBER, .number = json_is_true(value)};
    const char *text = json_string_value(value);
    if (!text)
        return (struct sort_key){.kind = KEY_ABSENT};
    /* Durations lie inside `usage` and the like; a name that looks like one is still a name. */
    struct duration duration;
    if (strchr(name, '.') && duration_parse(text, &duration)) {
        double working_days = duration.days + 5 * duration.weeks + 21 * duration.months;
        double seconds = duration.seconds + 8.0 * SECONDS_PER_HOUR * working_days;
        return (struct sort_key){.kind = KEY_NUMBER, .number = seconds};
    }
    return (struct sort_key){.kind = KEY_TEXT, .text = memory_copy_text(text_fold(text))};
}

static int compare_rows(const void *left, const void *right)
{
    const struct sort_row *a = left;
    const struct sort_row *b = right;
    for (size_t i = 0; i < a->order->count; i++) {
        const struct sort_key *x = &a->keys[i];
        const struct sort_key *y = &b->keys[i];
        if (x->kind != y->kind)
            return x->kind < y->kind ? -1 : 1;
        int order = x->kind == KEY_TEXT ? strcmp(x->text, y->text)
                                        : (x->number > y->number) - (x->number < y->number);
        if (order)
            return *a->order->items[i] == '-' ? -order : order;
    }
    return a->position < b->position ? -1 : 1;
}

/* Reads each item's sort keys once, and sorts rows of those. Equal rows keep the list's own order.
 */
static void sort(struct listing *listing, const struct name_list *order)
{
    size_t count = listing->keys.count;
    struct sort_row *rows = scratch(count * sizeof *rows);
    for (size_t i = 0; i < count; i++) {
        rows[i] = (struct sort_row){listing->keys.items[i], i,
                                    scratch(order->count * sizeof(struct sort_key)), order};
        struct arena mark = scratch_mark();
        for (size_t j = 0; j < order->count; j++) {
            const char *name = without_direction(order->items[j]);
            json_t *member =
                listing->member(listing->context, rows[i].key, listing_first_step(name));
            rows[i].keys[j] = sort_key_of(descend(member, name), name);
        }
        scratch_rewind(mark);
    }
    qsort(rows, count, sizeof *rows, compare_rows);
    for (size_t i = 0; i < count; i++) {
        listing->keys.items[i] = rows[i].key;
        for (size_t j = 0; j < order->count; j++)
            memory_free(rows[i].keys[j].text);
    }
}

static json_t *read_item(struct listing *listing, entity_id key, const char *const *chosen)
{
    json_t *item = chosen ? json_object() : listing->whole(listing->context, key);
    for (const char *const *name = chosen; name && *name; name++)
        payload_put(item, *name, listing->member(listing->context, key, *name));
    if (listing->with_tags)
        tag_put(item, chosen ? listing->whole(listing->context, key) : item);
    return item;
}

static bool read_order(const struct listing *listing, const struct listing_query *query,
                       struct name_list *order, struct error *error)
{
    struct name_list names = {0};
    for (const char *const *field = listing->fields; *field; field++)
        SCRATCH_PUSH(&names, *field);
    SCRATCH_PUSH(&names, listing->sort_name);
    SCRATCH_PUSH(&names, NULL);
    if (!field_list("sort", query->sort, names.items, order, error))
        return false;
    for (size_t i = 0; listing->check_name && i < order->count; i++) {
        if (!listing->check_name(listing->context, without_direction(order->items[i]), error))
            return false;
    }
    if (query->after && order->count)
        return FAIL(error, ERROR_INVALID_PARAMETER,
                    "\"after\" is for the list's own order. With \"sort\", use \"offset\".");
    return true;
}

/* How many items have that rank or a lower one. The list must be in its own order. */
static size_t count_up_to(const struct listing *listing, size_t rank)
{
    assert(listing->rank);
    size_t low = 0;
    for (size_t high = listing->keys.count; low < high;) {
        size_t middle = (low + high) / 2;
        if (listing->rank(listing->context, listing->keys.items[middle]) <= rank)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Gives the position after the last item. On a small server, memory may end the page first. */
static size_t fill_page(struct listing *listing, size_t first, size_t limit,
                        const char *const *chosen, json_t *items)
{
    int64_t most_balance = budget_thread_balance() + (int64_t)(budget_usable() / PAGE_BUDGET_SHARE);
    size_t bytes = 0;
    size_t at = first;
    for (; at < listing->keys.count && at - first < limit; at++) {
        if (bytes >= PAGE_BYTES || (at > first && budget_thread_balance() > most_balance))
            break;
        json_t *item = read_item(listing, listing->keys.items[at], chosen);
        bytes += payload_size(item);
        json_array_append(items, item);
    }
    return at;
}

bool listing_read_page(struct listing *listing, const struct listing_query *query,
                       struct listing_page *page, struct error *error)
{
    const char *const *chosen = NULL;
    struct name_list order = {0};
    if (!listing_chosen_fields(query->fields, listing->fields, &chosen, error) ||
        !read_order(listing, query, &order, error))
        return false;
    if (query->search && !listing->is_arranged)

        search(listing, query->search);
    if (order.count && !listing->is_arranged)
        sort(listing, &order);
    listing->is_arranged = true;

    *page = (struct listing_page){.items = json_array(), .total = listing->keys.count};
    size_t at = query->offset;
    if (query->after)
        at += count_up_to(listing, query->after);
    at = fill_page(listing, at, query->limit, chosen, page->items);
    if (at >= page->total || !query->limit)
        return true;
    if (listing->rank && !order.count) {
        page->next_by = NEXT_AFTER;
        page->next = listing->rank(listing->context, listing->keys.items[at - 1]);
    } else {
        page->next_by = NEXT_OFFSET;
        page->next = at;
    }
    return true;
}
