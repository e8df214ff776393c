#include "model/base/holdings.h"

#include <string.h>

#include "model/base/budget.h"

void holdings_init(struct holdings *holdings)
{
    holdings->items = holdings->first_items;
    holdings->buckets = holdings->first_buckets;
    holdings->count = 0;
    holdings->capacity = HOLDINGS_AT_FIRST;
    memset(holdings->first_buckets, 0, sizeof holdings->first_buckets);
}

void holdings_free(struct holdings *holdings)
{
    if (holdings->items != holdings->first_items)
        budget_free(holdings->items);
}

static uint32_t *bucket_of(const struct holdings *holdings, const void *thing)
{
    uint64_t hash = (uintptr_t)thing * 0x9E3779B97F4A7C15U;
    return &holdings->buckets[(hash >> 32) & (holdings->capacity - 1)];
}

static void append(struct holdings *holdings, struct holding holding)
{
    uint32_t *bucket = bucket_of(holdings, holding.thing);
    holding.next = *bucket;
    holdings->items[holdings->count++] = holding;
    *bucket = holdings->count;
}

/* Moves what is still held to a new list, which is then at most half full. The items and the
 * buckets are one block. */
static void make_room(struct holdings *holdings)
{
    struct holding *before = holdings->items;
    uint32_t count = holdings->count;
    uint32_t held = 0;
    for (uint32_t i = 0; i < count; i++)
        held += before[i].thing != NULL;
    if (held > holdings->capacity / 2)
        holdings->capacity *= 2;
    size_t bytes = holdings->capacity * (sizeof *holdings->items + sizeof *holdings->buckets);
    for (int attempt = 0; !(holdings->items = budget_zeroed(bytes)); attempt++)
        budget_recover(attempt);
    holdings->buckets = (uint32_t *)(holdings->items + holdings->capacity);
    holdings->count = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (before[i].thing)
            append(holdings, before[i]);
    }
    if (before != holdings->first_items)
        budget_free(before);
}

void holdings_add(struct holdings *holdings, void *thing, void (*release)(void *thing))
{
    if (holdings->count == holdings->capacity)
        make_room(holdings);
    append(holdings, (struct holding){.thing = thing, .release = release});
}

struct holding *holdings_find(const struct holdings *holdings, const void *thing)
{
    for (uint32_t at = *bucket_of(holdings, thing); at; at = holdings->items[at - 1].next) {
        if (holdings->items[at - 1].thing == thing)
            return &holdings->items[at - 1];
    }
    return NULL;
}

void holdings_remove(struct holdings *holdings, struct holding *holding)
{
    uint32_t *link = bucket_of(holdings, holding->thing);
    while (&holdings->items[*link - 1] != holding)
        link = &holdings->items[*link - 1].next;
    *link = holding->next;
    holding->thing = NULL;
    while (holdings->count && !holdings->items[holdings->count - 1].thing)
        holdings->count--;
}
