#include "model/tracking/actuals.h"

#include <math.h>

#include "model/base/number.h"
#include "model/entities/ledger_columns.h"
#include "model/entities/ledger_series.h"
#include "model/entities/nesting.h"
#include "model/entities/plausible.h"
#include "model/entities/selectors.h"
#include "model/graph/trail.h"
#include "model/tracking/entry_price.h"

struct ledger_entries actuals_entries(struct timeline_cache *timelines, entity_id resource,
                                      int64_t first_day, int64_t last_day)
{
    struct ledger_entries entries = attribution_entries(timelines, resource, first_day, last_day);
    entries_price_missing(timelines->graph, resource, entries);
    return entries;
}

enum {
    ENTRIES_AT_A_TIME = 250 /* so that they stay in the processor's cache */
};

/* How many days to read at a time. Implied entries can only be read all at once. */
static int64_t days_at_a_time(const struct graph *graph, entity_id resource,
                              struct ledger_totals totals)
{
    if (totals.count <= ENTRIES_AT_A_TIME || totals.first_day == NO_TIME ||
        !ledger_is_open(graph, resource))
        return 0;
    return 1 + (int64_t)((double)(totals.last_day - totals.first_day) * ENTRIES_AT_A_TIME /
                         totals.count);
}

void actuals_scan(struct timeline_cache *timelines, struct id_list resources, int64_t first_day,
                  int64_t last_day, struct entries_visitor visitor)
{
    struct arena own = {0};
    struct arena *outer = arena_enter(&own);
    for (size_t i = 0; i < resources.count; i++) {
        entity_id resource = resources.items[i];
        struct ledger_totals totals =
            ledger_totals_at(timelines->graph, (struct totals_place){resource, true, 0});
        int64_t step = days_at_a_time(timelines->graph, resource, totals);
        bool is_last = false;
        for (int64_t from = first_day; !is_last;) {
            int64_t to = step ? later(from, totals.first_day) + step - 1 : NO_TIME;
            is_last = !step || to >= earlier(totals.last_day, last_day);
            struct arena mark = scratch_mark();
            struct ledger_entries entries =
                actuals_entries(timelines, resource, from, is_last ? last_day : to);
            arena_enter(outer);
            visitor.visit(visitor.context, resource, entries);
            arena_enter(&own);
            scratch_rewind(mark);
            from = to + 1;
        }
    }
    arena_enter(outer);
    arena_free(&own);
}

/* Counts the graph's steps since a version as those of a booking. */
static void count_steps(struct planner *planner, uint64_t version)
{
    planner->booking_steps += trail_version(planner->edit->graph) - version;
}

static void note_progress(struct planner *planner, entity_id resource,
                          const struct ledger_entry *entry)
{
    VECTOR_PUSH(&planner->progressed, resource);
    entity_id allocation = entry->account.allocation;
    if (allocation && allocation != resource)
        VECTOR_PUSH(&planner->progressed, allocation);
    if (entry->account.task || isnan(entry->figures.completion))
        return;
    struct id_list below =
        nesting_subtree(planner->edit->graph, &resource_selector, resource, NULL);
    for (size_t i = 1; i < below.count; i++)
        VECTOR_PUSH(&planner->progressed, below.items[i]);
}

bool actuals_open(struct planner *planner, entity_id resource)
{
    const struct graph *graph = planner->edit->graph;
    if (ledger_is_open(graph, resource))
        return true;
    uint64_t version = trail_version(graph);
    struct ledger_entries entries =
        attribution_entries(&planner->timelines, resource, NO_TIME, NO_TIME);
    bool is_open = ledger_open_with(planner->edit, resource, entries);
    count_steps(planner, version);
    for (size_t i = 0; is_open && i < entries.count; i++) {
        if (!entries.items[i].stored)
            note_progress(planner, resource, &entries.items[i]);
    }
    return is_open;
}

bool actuals_open_all(struct planner *planner)
{
    struct id_list resources = ledger_resources(planner->edit->graph);
    for (size_t i = 0; i < resources.count; i++) {
        struct arena mark = scratch_mark();
        if (!actuals_open(planner, resources.items[i]))
            return false;
        scratch_rewind(mark);
    }
    return true;
}

bool actuals_find(struct planner *planner, const char *id, struct booked *booked)
{
    booked->entries = ledger_find(planner->edit->graph, id, &booked->resource);
    return !booked->resource || actuals_open(planner, booked->resource);
}

bool actuals_find_day(struct planner *planner, entity_id resource, int64_t day,
                      struct booked *booked, const char **kept)
{
    if (!actuals_open(planner, resource))
        return false;
    struct ledger_entries all = ledger_entries(planner->edit->graph, resource, day, day);
    *booked = (struct booked){resource, {.unit = all.unit}};
    *kept = NULL;
    for (size_t i = 0; i < all.count; i++) {
        if (all.items[i].key == KEYED_BY_CALLER)
            *kept = all.items[i].id;
        else
            SCRATCH_PUSH(&booked->entries, all.items[i]);
    }
    return !all.fault || FAIL(planner->edit->error, ERROR_BROKEN_RULE, "%s", all.fault);
}

static double size_of(const struct ledger_day *figures)
{
    double size = fabs(bookings_work(figures->hours));
    if (size == 0)
        size = fabs(figures->quantity);
    return size > 0 ? size : fmax(fabs(bookings_sum(figures->costs)), 1e-9);
}

static bool is_general_report(const struct ledger_entry *entry)
{
    return !entry->account.task && ledger_is_report(&entry->figures) && !entry->figures.costs.count;
}

struct account_shares actuals_shares(struct planner *planner, const struct booking_request *request,
                                     const struct booked *old)
{
    struct account_shares shares = {0};
    int64_t day = request->entry.figures.day;
    for (size_t i = 0; i < old->entries.count && old->resource == request->resource; i++) {
        const struct ledger_entry *entry = &old->entries.items[i];
        bool holds =
            request->task ? entry->account.task == request->task : entry->figures.day == day;
        if (holds && !is_general_report(entry))
            SCRATCH_PUSH(&shares,
                         ((struct account_share){entry->account, size_of(&entry->figures)}));
    }
    if (shares.count)
        return shares;
    return attribution_find(&planner->timelines, request->resource, request->task, day);
}

static bool is_same_number(double a, double b)
{
    return a == b || (isnan(a) && isnan(b));
}

static bool has_same_figures(const struct ledger_day *a, const struct ledger_day *b)
{
    return a->day == b->day && ledger_same_hours(a, b) &&
           is_same_number(a->quantity, b->quantity) && is_same_number(a->invoiced, b->invoiced);
}

static bool is_same_account(const struct ledger_account *a, const struct ledger_account *b)
{
    return a->task == b->task && a->allocation == b->allocation;
}

/* Whether the parts are the old entries over again, but for what bears on no cost. */
static bool repeats(const struct booking_request *request, struct ledger_entries parts,
                    const struct booked *old)
{
    struct ledger sum = ledger_days(old->entries);
    if (old->resource != request->resource || parts.count != old->entries.count || sum.count != 1 ||
        !has_same_figures(sum.items, &request->entry.figures) || request->entry.figures.costs.count)
        return false;
    for (size_t i = 0; i < parts.count; i++) {
        const struct ledger_entry *entry = &old->entries.items[i];
        bool is_unpriced =
            !entry->figures.costs.count && !ledger_is_report(&parts.items[i].figures);
        if (is_unpriced || !is_same_account(&entry->account, &parts.items[i].account) ||
            ledger_is_report(&entry->figures) != ledger_is_report(&parts.items[i].figures))
            return false;
    }
    return true;
}

static void relabel(struct planner *planner, entity_id resource, const struct ledger_entry *old,
                    const struct ledger_entry *part)
{
    struct ledger_entry entry = *old;
    entry.figures.completion = part->figures.completion;
    if (part->key != KEYED_BY_DAY) {
        entry.key = part->key;
        entry.code = part->code;
        entry.system = part->system;
        entry.note = part->note;
    }
    ledger_replace(planner->edit, resource, old, &entry);
}

/* The hours were named by the first part's rates, and another's standard rate may have another
 * name.
 */
static void rename_plain_hours(const struct graph *graph, entity_id resource,
                               const struct ledger_entry *first, struct ledger_entry *part)
{
    const char *given =
        rates_plain_name(ledger_rates(graph, entry_priced_as(graph, resource, &first->account)));
    const char *own =
        rates_plain_name(ledger_rates(graph, entry_priced_as(graph, resource, &part->account)));
    for (size_t i = 0; i < part->figures.hours.count; i++) {
        if (text_alike(part->figures.hours.items[i].rate, given))
            part->figures.hours.items[i].rate = own;
    }
}

/* One entry for one is replaced where it stands, which spares counting the totals again. */
static void write_parts(struct planner *planner, const struct booking_request *request,
                        struct ledger_entries parts, const struct booked *old)
{
    struct edit *edit = planner->edit;
    entity_id resource = request->resource;
    const struct ledger_entry *replaced = old->entries.items;
    bool is_in_place =
        parts.count == 1 && old->entries.count == 1 && old->resource == resource &&
        replaced->moment == parts.items[0].moment &&
        (isnan(parts.items[0].figures.quantity) || old->entries.unit.name || !request->unit.name);
    for (size_t i = 0; i < old->entries.count && !is_in_place; i++)
        ledger_remove(edit, old->resource, &old->entries.items[i]);
    for (size_t i = 0; i < parts.count; i++) {
        struct ledger_entry *part = &parts.items[i];
        if (i)
            rename_plain_hours(edit->graph, resource, parts.items, part);
        if (is_in_place) {
            part->stored = replaced->stored;
            part->hire_remainder =
                is_same_account(&part->account, &replaced->account) ? replaced->hire_remainder : 0;
        }
        struct bookings given = part->figures.costs;
        entry_price(edit->graph, resource, part, request->unit);
        if (given.count) {
            part->figures.costs = given;
            part->hire_remainder = 0;
        }
        if (is_in_place)
            ledger_replace(edit, resource, replaced, part);
        else
            ledger_add(edit, resource, part, request->unit);
    }
    for (size_t i = 0; i < old->entries.count; i++)
        entry_pass_charges_on(edit, old->resource, &old->entries.items[i]);
}

bool actuals_book(struct planner *planner, const struct booking_request *request,
                  const struct booked *old)
{
    if (!plausible_day(planner->edit, request->entry.figures.day, NULL))
        return false;
    const struct graph *graph = planner->edit->graph;
    struct ledger_entries parts = attribution_split(graph, request->resource, &request->entry,
                                                    request->shares, request->task);
    /* An allocation's own actuals have to be in its totals before others are. */
    for (size_t i = 0; i < parts.count; i++) {
        entity_id allocation = parts.items[i].account.allocation;
        if (!actuals_open(planner, allocation ? allocation : request->resource))
            return false;
    }
    if (!actuals_open(planner, request->resource))
        return false;
    uint64_t version = trail_version(graph);
    if (repeats(request, parts, old)) {
        for (size_t i = 0; i < parts.count; i++)
            relabel(planner, request->resource, &old->entries.items[i], &parts.items[i]);
    } else {
        write_parts(planner, request, parts, old);
    }
    if (trail_version(graph) == version)
        return true;
    count_steps(planner, version);
    for (size_t i = 0; i < parts.count; i++)
        note_progress(planner, request->resource, &parts.items[i]);
    for (size_t i = 0; i < old->entries.count; i++)
        note_progress(planner, old->resource, &old->entries.items[i]);
    return true;
}

void actuals_remove(struct planner *planner, const struct booked *old)
{
    uint64_t version = trail_version(planner->edit->graph);
    /* From the end, where each is the last of its list. */
    for (size_t i = old->entries.count; i--;) {
        ledger_remove(planner->edit, old->resource, &old->entries.items[i]);
        note_progress(planner, old->resource, &old->entries.items[i]);
    }
    for (size_t i = 0; i < old->entries.count; i++)
        entry_pass_charges_on(planner->edit, old->resource, &old->entries.items[i]);
    count_steps(planner, version);
}
