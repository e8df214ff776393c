/* A sheet that is sent again must change nothing, though the rates or the plan have changed since.
 * So each line is first paired with the stored entries that have its figures, and those stay as
 * they are. The other entries go, and the other lines are booked. Whatever the sheet has no column
 * for passes from the entries that go to a line that takes their place. */
#include "model/exchange/sheets/timesheet_days.h"

#include <math.h>

#include "model/entities/references.h"
#include "model/exchange/sheets/timesheet_columns.h"
#include "model/time/moment.h"
#include "model/tracking/entry_checks.h"
#include "model/tracking/entry_price.h"
#include "model/views/actuals_json.h"

enum {
    MOST_LINES = 2000 /* of one resource on one date */
};

/* A line that books something. */
struct pairing {
    const struct timesheet_line *line;
    json_t *body;
    struct booked old; /* the entries that it takes the place of */
    bool is_repeat;    /* they have its figures */
};

struct day {
    struct timesheet *sheet;
    const struct timesheet_line *first;
    struct booked left; /* the stored entries that no line has taken */
    SCRATCH_LIST(struct pairing) pairings;
    bool has_hours, has_quantity, has_cost; /* the sheet, as columns */
};

static bool is_same_number(double a, double b)
{
    return isnan(a) ? isnan(b) : fabs(a - b) < 0.005;
}

static bool has_figures_of(const struct day *day, const struct ledger_day *stored,
                           const struct ledger_day *wanted)
{
    return (!day->has_hours || ledger_same_hours(stored, wanted)) &&
           (!day->has_quantity || is_same_number(stored->quantity, wanted->quantity)) &&
           (!day->has_cost || is_same_number(stored->invoiced, wanted->invoiced));
}

static bool has_labels_of(const struct day *day, const struct ledger_entry *stored,
                          const struct booking_request *wanted)
{
    const struct table *table = day->sheet->table;
    return (!wanted->task || stored->account.task == wanted->task) &&
           (!table_has(table, COLUMN_NOTE) || text_equal(stored->note, wanted->entry.note)) &&
           (!table_has(table, COLUMN_CLASSIFICATION) ||
            text_equal(stored->code, wanted->entry.code));
}

/* Moves a run of the entries that are left to a pairing. */
static void take_entries(struct day *day, size_t first, size_t count, struct pairing *pairing)
{
    struct ledger_entries *left = &day->left.entries;
    for (size_t i = 0; i < count; i++)
        SCRATCH_PUSH(&pairing->old.entries, left->items[first + i]);
    if (count)
        memmove(left->items + first, left->items + first + count,
                (left->count - first - count) * sizeof *left->items);
    left->count -= count;
}

/* A line that was shared among several tasks is stored as a run of entries, one for each. */
static void find_repeat(struct day *day, const struct booking_request *wanted,
                        struct pairing *pairing)
{
    const struct ledger_entries *left = &day->left.entries;
    size_t longest = wanted->task ? 1 : wanted->shares.count + 1;
    for (size_t first = 0; first < left->count; first++) {
        struct arena mark = scratch_mark();
        struct ledger_day sum = ledger_empty_day(day->first->day);
        size_t count = 0;
        while (!pairing->is_repeat && count < longest && first + count < left->count &&
               has_labels_of(day, &left->items[first + count], wanted)) {
            ledger_day_add(&sum, &left->items[first + count++].figures, 1);
            pairing->is_repeat = has_figures_of(day, &sum, &wanted->entry.figures);
        }
        scratch_rewind(mark);
        if (pairing->is_repeat) {
            take_entries(day, first, count, pairing);
            return;
        }
    }
}

/* An entry that has nothing for which the sheet has a column is not the sheet's to replace: an
 * expense, say, under a sheet of hours. */
static void spare_unrelated(struct day *day)
{
    struct ledger_entries *left = &day->left.entries;
    size_t kept = 0;
    for (size_t i = 0; i < left->count; i++) {
        const struct ledger_day *figures = &left->items[i].figures;
        bool is_expense = !ledger_is_used(figures) && !isnan(figures->invoiced);
        if (!is_expense || day->has_cost || (!day->has_hours && !day->has_quantity))
            left->items[kept++] = left->items[i];
    }
    left->count = kept;
}

/* Adds to the body what the old entries have, and the sheet has no column for. */
static void carry_over(const struct day *day, struct pairing *pairing)
{
    struct ledger stored = ledger_days(pairing->old.entries);
    if (!stored.count)
        return;
    const struct ledger_day *old = stored.items;
    if (!day->has_hours)
        payload_put_default(pairing->body, "work", actuals_bookings_json(old->hours, IfcDuration));
    if (!day->has_quantity && !isnan(old->quantity)) {
        payload_put(pairing->body, "quantity", payload_number(old->quantity));
        payload_put(pairing->body, "unit", payload_text(stored.unit.name));
    }
    if (!day->has_cost)
        payload_put_default(pairing->body, "invoiced", payload_number(old->invoiced));
    if (!day->has_cost && !isnan(old->invoiced) && !pairing->is_repeat)
        warnings_add(day->sheet->table->warnings, "invoice-kept", 0,
                     "Row %zu changes a day that was invoiced at %.15g, and still costs that. A "
                     "sheet with an empty column Cost has the rates price it.",
                     pairing->line->row->number, old->invoiced);
    if (!table_has(day->sheet->table, COLUMN_COMPLETION))
        payload_put(pairing->body, "completion", payload_number(old->completion));
}

/* Gives the sum of the lines' figures. False if one of them has a fault. */
static bool pair_lines(struct day *day, const struct timesheet_line *lines, size_t count,
                       struct ledger_day *sum)
{
    struct timesheet *sheet = day->sheet;
    struct booked none = {day->left.resource, {.unit = day->left.entries.unit}};
    bool is_sound = true;
    for (size_t i = 0; i < count; i++) {
        struct pairing pairing = {&lines[i], timesheet_entries_body(sheet, &lines[i]), none, false};
        struct booking_request request;
        if (!json_object_size(pairing.body))
            continue;
        if (!timesheet_entries_request(sheet, &lines[i], pairing.body, &none, &request)) {
            is_sound = false;
            continue;
        }
        ledger_day_add(sum, &request.entry.figures, 1);
        day->has_hours |= request.entry.figures.hours.count > 0;
        day->has_cost |= !isnan(request.entry.figures.invoiced);
        find_repeat(day, &request, &pairing);
        SCRATCH_PUSH(&day->pairings, pairing);
    }
    return is_sound;
}

/* The entries that are left go to the first line that repeats none. */
static void hand_over_rest(struct day *day)
{
    spare_unrelated(day);
    for (size_t i = 0; i < day->pairings.count; i++) {
        if (!day->pairings.items[i].is_repeat)
            take_entries(day, 0, day->left.entries.count, &day->pairings.items[i]);
    }
    /* An empty row books nothing, but it does clear a day. */
    if (day->pairings.count || !day->left.entries.count)
        return;
    struct pairing rest = {
        day->first, json_object(), {day->left.resource, {.unit = day->left.entries.unit}}, false};
    take_entries(day, 0, day->left.entries.count, &rest);
    SCRATCH_PUSH(&day->pairings, rest);
}

static void book_pairing(struct day *day, struct pairing *pairing, bool is_last)
{
    struct timesheet *sheet = day->sheet;
    struct booking_request request;
    carry_over(day, pairing);
    if (!json_object_size(pairing->body)) {
        actuals_remove(sheet->planner, &pairing->old);
        return;
    }
    if (!timesheet_entries_request(sheet, pairing->line, pairing->body, &pairing->old, &request))
        return;
    /* Booking the same figures again would keep the old note. */
    if (!pairing->is_repeat && pairing->old.entries.count &&
        !has_labels_of(day, pairing->old.entries.items, &request)) {
        actuals_remove(sheet->planner, &pairing->old);
        pairing->old.entries.count = 0;
    }
    if (timesheet_entries_book(sheet, pairing->line, &request, &pairing->old) && is_last)
        entry_checks_run(sheet->planner, &request);
}

/* Earlier versions stored a day as the sum of its rows. */
static bool is_stored_as_sum(const struct day *day, struct ledger_entries stored,
                             const struct ledger_day *sum)
{
    bool is_plain = day->pairings.count > 1 && stored.count == 1 && isnan(sum->invoiced) &&
                    isnan(sum->completion) && stored.items[0].figures.costs.count;
    for (size_t i = 0; is_plain && i < day->pairings.count; i++) {
        entity_id task = day->pairings.items[i].line->task;
        is_plain = !task || task == stored.items[0].account.task;
    }
    return is_plain && has_figures_of(day, &stored.items[0].figures, sum);
}

/* Whether the sheet's hours are all that the day has already, under whatever ids. */
static bool warn_of_kept(const struct day *day, const char *kept, const struct ledger_day *sum)
{
    const struct table *table = day->sheet->table;
    struct ledger stored = ledger_read_day(table->graph, day->first->resource, day->first->day);
    bool is_repeat =
        sum->hours.count && bookings_work(sum->hours) == bookings_work(stored.items[0].hours);
    warnings_add(table->warnings, "entry-kept", 0,
                 "%s has the entry \"%.100s\" on %s, which was left as it is. %s",
                 reference_describe(table->graph, day->first->resource), kept,
                 moment_format_date(day->first->day * SECONDS_PER_DAY),
                 is_repeat ? "The day has the sheet's hours already."
                           : "The sheet's figures were booked beside it.");
    return is_repeat;
}

static void note_replaced(const struct day *day, const struct ledger_day *before)
{
    struct table *table = day->sheet->table;
    const struct timesheet_line *first = day->first;
    struct booked now;
    const char *kept = NULL;
    actuals_find_day(day->sheet->planner, first->resource, first->day, &now, &kept);
    struct ledger after = ledger_days(now.entries);
    double hours = bookings_work(before->hours) / SECONDS_PER_HOUR;
    double cost = round(bookings_sum(before->costs) * 1e6) / 1e6;
    bool is_same = after.count && ledger_same_hours(after.items, before) &&
                   is_same_number(bookings_sum(after.items[0].costs), cost);
    if (is_same || (hours == 0 && cost == 0 && isnan(before->quantity)))
        return;
    warnings_add(
        table->warnings, "day-replaced", 0,
        "%.80s had %g hours and a cost of %.15g on %s, which the sheet has replaced. To add "
        "a sheet to what is booked, send it with ?mode=add.",
        reference_describe(table->graph, first->resource), hours, cost,
        moment_format_date(first->day * SECONDS_PER_DAY));
    table_note_replaced(table, (struct replaced_day){first->resource, first->day, hours, cost});
}

static void replace_day(struct day *day, const struct timesheet_line *lines, size_t count,
                        const char *kept)
{
    struct table *table = day->sheet->table;
    struct ledger_entries stored = {0};
    for (size_t i = 0; i < day->left.entries.count; i++)
        SCRATCH_PUSH(&stored, day->left.entries.items[i]);
    struct ledger before = ledger_days(stored);
    struct ledger_day sum = ledger_empty_day(lines->day);
    if (!pair_lines(day, lines, count, &sum) || (kept && warn_of_kept(day, kept, &sum)) ||
        is_stored_as_sum(day, stored, &sum))
        return;
    if (bookings_work(sum.hours) < 0) {
        table_fault(table, lines->row, table->positions[COLUMN_HOURS],
                    "A day's work can't be negative. To book a correction, say ?mode=add.");
        return;
    }
    hand_over_rest(day);
    actuals_remove(day->sheet->planner, &day->left);
    for (size_t i = 0; i < day->pairings.count; i++)
        book_pairing(day, &day->pairings.items[i], i + 1 == day->pairings.count);
    if (before.count)
        note_replaced(day, before.items);
}

static void add_to_day(struct day *day, const struct timesheet_line *lines, size_t count)
{
    struct table *table = day->sheet->table;
    struct ledger_day sum = ledger_empty_day(lines->day);
    if (!pair_lines(day, lines, count, &sum))
        return;
    for (size_t i = 0; i < day->pairings.count; i++) {
        struct pairing *pairing = &day->pairings.items[i];
        if (pairing->is_repeat)
            warnings_add(table->warnings, "same-entry-again", 0,
                         "%.80s had an entry like that of row %zu on %s already, and now has both.",
                         reference_describe(table->graph, lines->resource),
                         pairing->line->row->number,
                         moment_format_date(lines->day * SECONDS_PER_DAY));
        pairing->old.entries.count = 0;
        book_pairing(day, pairing, i + 1 == day->pairings.count);
    }
}

/* Hours that no rate covers cost nothing, which must not pass in silence. */
static void warn_of_unpriced(const struct day *day)
{
    const struct table *table = day->sheet->table;
    const struct timesheet_line *first = day->first;
    struct ledger_entries entries =
        ledger_entries(table->graph, first->resource, first->day, first->day);
    for (size_t i = 0; i < entries.count; i++) {
        const char *gap = entry_gap(table->graph, first->resource, &entries.items[i], entries.unit);
        if (gap)
            warnings_add(table->warnings, "unpriced", 0, "Row %zu has no cost. %.200s",
                         first->row->number, gap);
    }
}

void timesheet_days_book(struct timesheet *sheet, const struct timesheet_line *lines, size_t count)
{
    struct table *table = sheet->table;
    struct edit *edit = sheet->planner->edit;
    struct day day = {.sheet = sheet,
                      .first = lines,
                      .has_hours = timesheet_columns_give_hours(table),
                      .has_quantity = table_has(table, COLUMN_QUANTITY),
                      .has_cost =
                          table_has(table, COLUMN_COST) || table_has(table, COLUMN_EXPENSE)};
    const char *kept = NULL;
    if (count > MOST_LINES) {
        table_fault(table, lines[MOST_LINES].row, 0,
                    "The limit is %d rows for one resource on one date. Add some of them up.",
                    MOST_LINES);
        return;
    }
    if (!actuals_find_day(sheet->planner, lines->resource, lines->day, &day.left, &kept)) {
        table_take_error(table, lines->row, 0, edit->error);
        return;
    }
    size_t *counter = day.left.entries.count ? &table->updated : &table->created;
    size_t savepoint = transaction_savepoint(edit->transaction);
    if (table->options.adds)
        add_to_day(&day, lines, count);
    else
        replace_day(&day, lines, count, kept);
    if (edit->transaction->changes.count == savepoint)
        return;
    ++*counter;
    warn_of_unpriced(&day);
}
