/* One pass over the entries, resource by resource. Neighbouring entries mostly go to the same line
 * and the same account, so the last of each is tried first. */
#include "model/tracking/books.h"

#include <math.h>

#include "model/base/memory.h"
#include "model/base/text.h"
#include "model/engine/money.h"
#include "model/entities/assignments.h"
#include "model/entities/currency.h"
#include "model/time/moment.h"
#include "model/tracking/actuals.h"

struct keeper {
    struct books books;
    struct books_query query;
    /* Of the resource in hand. */
    entity_id resource;
    bool has_tasks;
    struct multimap lines; /* by the hash of all that makes a line */
    size_t first_gap;
    /* Of the entry before. */
    size_t line, account;
    int64_t period;
    entity_id allocation, task;
};

static uint64_t account_key(const struct graph *graph, entity_id allocation, entity_id task)
{
    return (uint64_t)graph_rank(graph, allocation) << 32 | graph_rank(graph, task);
}

static int64_t minor_units(const struct keeper *keeper, double money)
{
    int64_t minor = 0;
    money_round(money, keeper->books.scale, &minor);
    return minor;
}

static struct book_account *account_of(struct keeper *keeper, entity_id allocation, entity_id task)
{
    struct books *books = &keeper->books;
    if (allocation != keeper->allocation || task != keeper->task) {
        keeper->account = multimap_place(
            &books->positions, account_key(books->graph, allocation, task), books->accounts.count);
        keeper->allocation = allocation;
        keeper->task = task;
    }
    if (keeper->account >= books->accounts.count)
        VECTOR_PUSH(&books->accounts, ((struct book_account){.totals = ledger_no_totals(),
                                                             .last_used_day = NO_TIME}));
    return &books->accounts.items[keeper->account];
}

static double quantity_of(const struct ledger_day *figures, struct unit unit)
{
    return isnan(figures->quantity) ? 0 : figures->quantity * (unit.name ? unit.factor : 1);
}

static void add_day(struct book_account *account, const struct ledger_day *figures,
                    struct unit unit)
{
    if (!account->days.count || account->days.items[account->days.count - 1].day != figures->day)
        SCRATCH_PUSH(&account->days, ((struct book_day){.day = figures->day, .completion = NAN}));
    struct book_day *day = &account->days.items[account->days.count - 1];
    const struct booking *overtime = bookings_find(figures->hours, "Overtime");
    day->work += bookings_work(figures->hours);
    day->overtime += overtime ? overtime->value : 0;
    day->quantity += quantity_of(figures, unit);
    if (!isnan(figures->completion))
        day->completion = figures->completion;
}

/* Unplanned work counts against nothing, unless its resource has a plan that is on no task. */
static void count_in(struct keeper *keeper, struct book_account *account,
                     const struct ledger_entry *entry, struct unit unit)
{
    const struct ledger_day *figures = &entry->figures;
    int64_t cost = minor_units(keeper, bookings_sum(figures->costs));
    bool is_invoiced = !isnan(figures->invoiced);
    bool is_deposit = is_invoiced && !ledger_is_used(figures);
    ledger_totals_count(&account->totals, entry, unit);
    account->cost += cost;
    if (is_deposit)
        account->deposits += cost;
    else if (is_invoiced)
        account->invoiced += cost;
    if (!is_deposit && !ledger_is_report(figures))
        account->last_used_day = later(account->last_used_day, figures->day);
    if (keeper->query.with_days)
        add_day(account, figures, unit);
}

/* A resource without tasks may still have work or a quantity. Its unplanned work counts against
 * that, and so does its work on a task that it has left. */
static void count_in_account(struct keeper *keeper, struct ledger_entry *entry, struct unit unit)
{
    struct ledger_account place = entry->account;
    if (place.allocation)
        count_in(keeper, account_of(keeper, place.allocation, place.task), entry, unit);
    bool is_its_own = place.allocation == keeper->resource ? place.task != 0 : !place.is_planned;
    if (keeper->has_tasks || !is_its_own)
        return;
    entry->figures.completion = NAN; /* which is about that one task */
    count_in(keeper, account_of(keeper, keeper->resource, 0), entry, unit);
}

static int64_t period_of_day(const struct keeper *keeper, int64_t day)
{
    return keeper->query.period_of ? keeper->query.period_of(keeper->query.context, day) : 0;
}

static bool is_line_of(const struct book_line *line, const struct ledger_entry *entry,
                       const char *rate)
{
    return line->account.task == entry->account.task &&
           line->account.allocation == entry->account.allocation &&
           line->account.pool == entry->account.pool && text_equal(line->rate, rate) &&
           text_equal(line->code, entry->code) && text_equal(line->system, entry->system);
}

static struct book_line *line_of(struct keeper *keeper, const struct ledger_entry *entry,
                                 const char *rate)
{
    struct books *books = &keeper->books;
    if (keeper->line != NO_INDEX && is_line_of(&books->lines.items[keeper->line], entry, rate))
        return &books->lines.items[keeper->line];
    uint64_t hash = entry->account.task * 31 + entry->account.allocation;
    if (entry->code)
        hash ^= text_hash(entry->code, strlen(entry->code));
    const struct set *known = multimap_get(&keeper->lines, hash);
    for (size_t i = 0; i < known->count; i++) {
        keeper->line = set_at(known, i);
        if (is_line_of(&books->lines.items[keeper->line], entry, rate))
            return &books->lines.items[keeper->line];
    }
    keeper->line = books->lines.count;
    multimap_add(&keeper->lines, hash, keeper->line);
    VECTOR_PUSH(&books->lines, ((struct book_line){.resource = keeper->resource,
                                                   .account = entry->account,
                                                   .rate = scratch_copy(rate),
                                                   .code = scratch_copy(entry->code),
                                                   .system = scratch_copy(entry->system),
                                                   .day = entry->figures.day}));
    return &books->lines.items[keeper->line];
}

static void start_new_lines(struct keeper *keeper)
{
    multimap_free(&keeper->lines);
    keeper->lines = (struct multimap){0};
    keeper->line = NO_INDEX;
}

/* The quantity and the revenue go with the first rate that is named. */
static void add_to_lines(struct keeper *keeper, const struct ledger_entry *entry, struct unit unit)
{
    const struct ledger_day *figures = &entry->figures;
    int64_t period = period_of_day(keeper, figures->day);
    if (period != keeper->period)
        start_new_lines(keeper);
    keeper->period = period;
    for (size_t i = 0; i < figures->hours.count; i++) {
        double hours = figures->hours.items[i].value;
        /* Those of Operation are work only as far as the others don't hold them. */
        if (text_alike(figures->hours.items[i].rate, "Operation"))
            hours += bookings_work(figures->hours) - bookings_sum(figures->hours);
        if (hours == 0)
            continue;
        struct book_line *line = line_of(keeper, entry, figures->hours.items[i].rate);
        line->hours += llround(hours);
        line->work += llround(hours * entry->heads);
    }
    for (size_t i = 0; i < figures->costs.count; i++) {
        int64_t amount = minor_units(keeper, figures->costs.items[i].value);
        if (amount)
            line_of(keeper, entry, figures->costs.items[i].rate)->amount += amount;
    }
    double quantity = quantity_of(figures, unit);
    if (quantity == 0 && entry->revenue == 0)
        return;
    struct book_line *line =
        line_of(keeper, entry, figures->costs.count ? figures->costs.items[0].rate : NULL);
    line->quantity += quantity;
    line->revenue += minor_units(keeper, entry->revenue);
}

static void add_gap(struct keeper *keeper, const struct ledger_entry *entry)
{
    struct books *books = &keeper->books;
    size_t at = books->gaps.count;
    while (at > keeper->first_gap && books->gaps.items[at - 1].account.task != entry->account.task)
        at--;
    if (at == keeper->first_gap) {
        SCRATCH_PUSH(&books->gaps, ((struct book_gap){.resource = keeper->resource,
                                                      .account = entry->account,
                                                      .first_day = entry->figures.day}));
        at = books->gaps.count;
    }
    books->gaps.items[at - 1].last_day = entry->figures.day;
    books->gaps.items[at - 1].work += bookings_work(entry->figures.hours);
}

static void turn_to(struct keeper *keeper, entity_id resource, const char *fault)
{
    struct books *books = &keeper->books;
    if (fault)
        SCRATCH_PUSH(&books->gaps, ((struct book_gap){.resource = resource,
                                                      .first_day = NO_TIME,
                                                      .last_day = NO_TIME,
                                                      .fault = scratch_copy(fault)}));
    keeper->resource = resource;
    keeper->has_tasks = assignment_tasks(books->graph, resource).count;
    keeper->first_gap = books->gaps.count;
    start_new_lines(keeper);
}

static void keep_entries(void *context, entity_id resource, struct ledger_entries entries)
{
    struct keeper *keeper = context;
    const struct books_query *query = &keeper->query;
    if (resource != keeper->resource || entries.fault)
        turn_to(keeper, resource, entries.fault);
    for (size_t i = 0; i < entries.count; i++) {
        struct ledger_entry *entry = &entries.items[i];
        int64_t day = entry->figures.day;
        keeper->books.last_day = later(keeper->books.last_day, day);
        keeper->books.entry_count += entry->account.task || !ledger_is_report(&entry->figures);
        count_in_account(keeper, entry, entries.unit);
        if (day < query->first_day || (query->last_day != NO_TIME && day > query->last_day))
            continue;
        add_to_lines(keeper, entry, entries.unit);
        if (!entry->figures.costs.count && ledger_is_used(&entry->figures))
            add_gap(keeper, entry);
    }
}

/* Of two reports on one day, the one that was read last holds, as in the totals. */
static void sort_days(struct book_account *account)
{
    int64_t first = account->totals.first_day;
    size_t span = (size_t)(account->totals.last_day - first + 1);
    bool is_sorted = true;
    for (size_t i = 1; i < account->days.count; i++)
        is_sorted = is_sorted && account->days.items[i - 1].day < account->days.items[i].day;
    if (is_sorted)
        return;
    struct book_day *all = memory_zeroed(span * sizeof *all);
    for (size_t i = 0; i < span; i++)
        all[i] = (struct book_day){.day = NO_TIME, .completion = NAN};
    for (size_t i = 0; i < account->days.count; i++) {
        const struct book_day *day = &account->days.items[i];
        struct book_day *sum = &all[day->day - first];
        sum->day = day->day;
        sum->work += day->work;
        sum->overtime += day->overtime;
        sum->quantity += day->quantity;
        if (!isnan(day->completion))
            sum->completion = day->completion;
    }
    account->days.count = 0;
    for (size_t i = 0; i < span; i++) {
        if (all[i].day != NO_TIME)
            account->days.items[account->days.count++] = all[i];
    }
    memory_free(all);
}

struct books books_read(struct timeline_cache *timelines, struct books_query query)
{
    const struct graph *graph = timelines->graph;
    struct keeper keeper = {.books = {.graph = graph,
                                      .scale = money_scale(currency_of_project(graph)),
                                      .last_day = NO_TIME},
                            .query = query};
    actuals_scan(timelines, ledger_resources(graph), NO_TIME, NO_TIME,
                 (struct entries_visitor){keep_entries, &keeper});
    multimap_free(&keeper.lines);
    for (size_t i = 0; i < keeper.books.accounts.count; i++)
        sort_days(&keeper.books.accounts.items[i]);
    return keeper.books;
}

void books_free(struct books *books)
{
    memory_free(books->lines.items);
    memory_free(books->accounts.items);
    multimap_free(&books->positions);
}

const struct book_account *books_account(const struct books *books, entity_id allocation,
                                         entity_id task)
{
    static const struct book_account empty = {.totals = {.first_worked_day = NO_TIME,
                                                         .first_day = NO_TIME,
                                                         .last_day = NO_TIME,
                                                         .completion = NAN,
                                                         .report_day = NO_TIME},
                                              .last_used_day = NO_TIME};
    if (!books->accounts.count)
        return &empty;
    size_t position =
        multimap_position(&books->positions, account_key(books->graph, allocation, task));
    return position == NO_INDEX ? &empty : &books->accounts.items[position];
}

const char *book_gap_detail(const struct book_gap *gap)
{
    if (gap->fault)
        return gap->fault;
    return scratch_format("The actuals of %s have no cost. Give the resource a rate for that date, "
                          "or send the day with its cost.",
                          moment_format_date(gap->first_day * SECONDS_PER_DAY));
}
