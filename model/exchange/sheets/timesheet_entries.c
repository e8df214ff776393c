#include "model/exchange/sheets/timesheet_entries.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/message.h"
#include "model/engine/rate_names.h"
#include "model/entities/ledger_columns.h"
#include "model/entities/references.h"
#include "model/entities/working_time.h"
#include "model/exchange/sheets/cells.h"
#include "model/exchange/sheets/timesheet_columns.h"
#include "model/time/moment.h"
#include "model/tracking/entry_checks.h"
#include "model/views/actuals_json.h"
#include "model/views/entries_json.h"

/* Payroll systems have letters for these, and "OT 1.5" and "OT 2" are the usual two. */
static const char *usual_name(const char *name)
{
    static const char *const letters[][2] = {
        {"R", "Standard"}, {"O", "Overtime"}, {"D", "Double time"}};
    for (size_t i = 0; i < COUNT_OF(letters); i++) {
        if (text_alike(name, letters[i][0]))
            return letters[i][1];
    }
    struct meaning meaning = meaning_of(name);
    double factor = meaning.number;
    meaning.number = 0;
    meaning_remove(&meaning, "hour time work rate pay yes");
    if (meaning_is(&meaning, "overtime") && (factor == 0 || factor == 1.5 || factor == 150))
        return "Overtime";
    if (meaning_is(&meaning, "overtime") && (factor == 2 || factor == 200))
        return "Double time";
    if (factor == 0 && meaning_rank(&meaning, "regular, base"))
        return "Standard";
    return factor == 0 && meaning_rank(&meaning, "double, double overtime") ? "Double time" : name;
}

/* The resource's own name for a sort of hours, or else the sheet's. */
static const char *rate_for(struct rates rates, const char *name)
{
    for (size_t i = 0; i < rates.count; i++) {
        if (rate_names_match(rates.items[i].name, name))
            return rates.items[i].name;
    }
    const char *usual = usual_name(name);
    struct meaning meaning = meaning_of(name);
    meaning_remove(&meaning, "hour rate");
    for (size_t i = 0; i < rates.count; i++) {
        struct meaning own = meaning_of(rates.items[i].name);
        meaning_remove(&own, "hour rate");
        if ((own.count && meaning_equal(&own, &meaning)) ||
            text_equal(usual_name(rates.items[i].name), usual))
            return rates.items[i].name;
    }
    /* Plain overtime goes to the only rate that there is for any. */
    size_t overtime_count = 0;
    for (size_t i = 0; i < rates.count; i++)
        overtime_count += rates.items[i].is_for_overtime;
    if (meaning_is(&meaning, "overtime") && overtime_count == 1 && rates_overtime(rates))
        return rates_overtime(rates)->name;
    return usual;
}

json_t *timesheet_entries_body(struct timesheet *sheet, const struct timesheet_line *line)
{
    struct table *table = sheet->table;
    struct bookings hours = {0};
    for (size_t i = 0; i < line->hours_count; i++) {
        const struct line_hours *given = &sheet->all.hours.items[line->first_hours + i];
        bool is_plain = text_equal(given->name, "Standard");
        bookings_add(&hours,
                     is_plain ? given->name
                              : rate_for(ledger_rates(table->graph, line->resource), given->name),
                     given->seconds);
    }
    json_t *body = json_object();
    payload_put(body, "work", actuals_bookings_json(hours, IfcDuration));
    payload_put(body, "invoiced", payload_number(line->invoiced));
    if (!line->is_of_row)
        return body;
    struct amount quantity;
    if (line->has_quantity && cells_quantity(table, line->row, COLUMN_QUANTITY_UNIT, &quantity)) {
        payload_put(body, "quantity", payload_number(quantity.value));
        payload_put(body, "unit", payload_text(quantity.measure.unit));
    }
    payload_put(body, "completion", cells_number(table, line->row, COLUMN_COMPLETION));
    return body;
}

static size_t position_of_hours(const struct timesheet *sheet, const struct timesheet_line *line,
                                const char *rate)
{
    const struct table *table = sheet->table;
    const struct line_hours *hours = &sheet->all.hours.items[line->first_hours];
    size_t i = 0;
    while (i + 1 < line->hours_count && !text_equal(usual_name(hours[i].name), rate))
        i++;
    bool is_named_by_row = hours[i].name == table_text(table, line->row, COLUMN_RATE_NAME);
    return is_named_by_row ? table->positions[COLUMN_RATE_NAME] : hours[i].position;
}

static bool take_error(struct timesheet *sheet, const struct timesheet_line *line)
{
    struct table *table = sheet->table;
    struct error *error = sheet->planner->edit->error;
    const char *pointer = error->faults[0].pointer;
    static const struct {
        const char *pointer;
        enum column column;
    } places[] = {{"/invoiced", COLUMN_COST},
                  {"/completion", COLUMN_COMPLETION},
                  {"/quantity", COLUMN_QUANTITY},
                  {"/unit", COLUMN_QUANTITY},
                  {"/id", COLUMN_ENTRY_ID},
                  {"/note", COLUMN_NOTE},
                  {"/classification", COLUMN_CLASSIFICATION}};
    size_t position =
        table->positions[table_has(table, COLUMN_CODE) ? COLUMN_CODE : COLUMN_RESOURCE];
    for (size_t i = 0; i < COUNT_OF(places); i++) {
        if (text_starts_with(pointer, places[i].pointer))
            position = table->positions[places[i].column];
    }
    if (!text_starts_with(pointer, "/work") || !line->hours_count)
        return table_take_error(table, line->row, position, error);
    position = position_of_hours(sheet, line, pointer + strlen("/work") + (pointer[5] != '\0'));
    const char *title = table_column_title(table, position);
    if (!strstr(error->faults[0].detail, "has no rate"))
        return table_take_error(table, line->row, position, error);
    /* The nearest name may well be the wrong price, so it is not suggested. */
    table_fault(table, line->row, position,
                "%.80s has no rate \"%.60s\". Give it one, %sor leave the column out with "
                "?columns=none:%.40s.",
                reference_describe(table->graph, line->resource), pointer + strlen("/work/"),
                position == table->positions[COLUMN_RATE_NAME]
                    ? ""
                    : message_format("name another with ?columns=hours@Overtime:%.40s, ", title),
                title);
    *error = (struct error){0};
    return false;
}

static const char *text_or_null(const struct timesheet *sheet, const struct timesheet_line *line,
                                enum column column)
{
    const char *text = table_text(sheet->table, line->row, column);
    return *text ? text : NULL;
}

bool timesheet_entries_request(struct timesheet *sheet, const struct timesheet_line *line,
                               json_t *body, const struct booked *old,
                               struct booking_request *request)
{
    struct edit *edit = sheet->planner->edit;
    *request = (struct booking_request){line->resource,
                                        ledger_entry_on(line->day),
                                        line->task,
                                        ledger_unit(edit->graph, line->resource),
                                        {0}};
    request->shares = actuals_shares(sheet->planner, request, old);
    json_t *labels =
        json_pack("{sO* sO*}", "note", payload_text(text_or_null(sheet, line, COLUMN_NOTE)),
                  "classification", payload_text(text_or_null(sheet, line, COLUMN_CLASSIFICATION)));
    return (entries_labels_from_json(edit, labels, NULL, &request->entry) &&
            actuals_figures_from_json(edit, body, "invoiced", NULL, request)) ||
           take_error(sheet, line);
}

/* What the sheet says that a line costs, by the row's amount or its price; or NAN. A weekly row's
 * amount falls to its last line. */
static double stated_cost(struct timesheet *sheet, const struct timesheet_line *line)
{
    struct table *table = sheet->table;
    size_t position = table->positions[COLUMN_TOTAL];
    double total = cells_figure(table, line->row, position);
    if (!isnan(total)) {
        sheet->stated_position = position;
        return line->is_of_row ? total : 0;
    }
    position = table->positions[COLUMN_RATE];
    struct measure per = table_heading(table, COLUMN_RATE)->measure;
    double count = line->hours_count
                       ? timesheet_lines_work(&sheet->all, line) / SECONDS_PER_HOUR
                       : cells_figure(table, line->row, table->positions[COLUMN_QUANTITY]);
    if (line->hours_count && measure_dimension(per) == DIMENSION_TIME)
        count *= SECONDS_PER_HOUR /
                 unit_working_seconds(unit_named(per.unit),
                                      working_time_lengths(table->graph, line->resource));
    double stated = line->hours_count > 1 ? NAN : count * cells_figure(table, line->row, position);
    if (!isnan(stated) && !sheet->stated_position)
        sheet->stated_position = position;
    return stated;
}

static double cost_of_day(const struct timesheet *sheet, const struct timesheet_line *line)
{
    struct ledger day = ledger_read_day(sheet->table->graph, line->resource, line->day);
    return day.count ? bookings_sum(day.items[0].costs) : 0;
}

bool timesheet_entries_book(struct timesheet *sheet, const struct timesheet_line *line,
                            const struct booking_request *request, const struct booked *old)
{
    double stated = line->is_expense ? NAN : stated_cost(sheet, line);
    double before = isnan(stated) ? 0 : cost_of_day(sheet, line);
    if (!actuals_book(sheet->planner, request, old))
        return take_error(sheet, line);
    if (isnan(stated))
        return true;
    for (size_t i = 0; i < old->entries.count; i++) {
        if (old->resource == line->resource && old->entries.items[i].figures.day == line->day)
            before -= bookings_sum(old->entries.items[i].figures.costs);
    }
    sheet->stated += stated;
    sheet->booked += cost_of_day(sheet, line) - before;
    return true;
}

/* A weekly row and an expense make several entries of one id. */
static const char *id_of_line(const struct timesheet *sheet, const struct timesheet_line *line)
{
    const char *id = table_text(sheet->table, line->row, COLUMN_ENTRY_ID);
    if (line->is_expense)
        return scratch_format("%s.expense", id);
    if (timesheet_columns_are_weekly(sheet->table))
        return scratch_format("%s.%s", id, moment_format_date(line->day * SECONDS_PER_DAY));
    return id;
}

/* Rows that are merely numbered from 1 would take the places of last week's. */
static bool check_move(struct timesheet *sheet, const struct timesheet_line *line, const char *id,
                       const struct booked *old)
{
    struct table *table = sheet->table;
    const struct heading *heading = table_heading(table, COLUMN_ENTRY_ID);
    if (!old->entries.count ||
        (old->resource == line->resource && old->entries.items[0].figures.day == line->day))
        return true;
    const char *date = moment_format_date(old->entries.items[0].moment);
    const char *owner = reference_describe(table->graph, old->resource);
    size_t ordinal = (size_t)(line->row - table->sheet.items) - table->first + 1;
    if (!heading->is_told && meaning_is(&heading->meaning, "id") &&
        text_equal(id, scratch_format("%zu", ordinal)))
        return table_fault(
            table, line->row, table->positions[COLUMN_ENTRY_ID],
            "The entry %s is that of %.80s on %s. If the rows are only numbered, say "
            "?columns=none:%.20s; to move the entry, ?columns=id:%.20s.",
            id, owner, date, heading->text, heading->text);
    warnings_add(table->warnings, "entry-moved", 0,
                 "The entry \"%.60s\" was that of %.80s on %s. Row %zu has taken its place.", id,
                 owner, date, line->row->number);
    return true;
}

/* A sheet that has only a sum of hours, as our own list of entries has, leaves their rates alone.
 */
static void keep_sorts_of_hours(const struct timesheet *sheet, const struct booked *old,
                                struct booking_request *request)
{
    const struct table *table = sheet->table;
    for (size_t i = 0; i < table->headings.count; i++) {
        if (table->headings.items[i].rate_name ||
            table->headings.items[i].column == COLUMN_RATE_NAME)
            return;
    }
    struct bookings *hours = &request->entry.figures.hours;
    struct ledger stored = ledger_days(old->entries);
    if (stored.count && old->resource == request->resource &&
        bookings_work(stored.items[0].hours) == bookings_work(*hours))
        *hours = stored.items[0].hours;
}

void timesheet_entries_put(struct timesheet *sheet, const struct timesheet_line *line)
{
    struct planner *planner = sheet->planner;
    const char *id = id_of_line(sheet, line);
    struct booked old = {0};
    struct booking_request request;
    if (!entries_check_id(planner->edit, id, NULL, NULL) || !actuals_find(planner, id, &old) ||
        !actuals_open(planner, line->resource)) {
        take_error(sheet, line);
        return;
    }
    size_t savepoint = transaction_savepoint(planner->edit->transaction);
    json_t *body = timesheet_entries_body(sheet, line);
    if (!check_move(sheet, line, id, &old))
        return;
    if (!json_object_size(body) && timesheet_columns_are_weekly(sheet->table)) {
        actuals_remove(planner, &old);
    } else if (timesheet_entries_request(sheet, line, body, &old, &request)) {
        request.entry.key = KEYED_BY_CALLER;
        request.entry.id = id;
        keep_sorts_of_hours(sheet, &old, &request);
        if (timesheet_entries_book(sheet, line, &request, &old))
            entry_checks_run(planner, &request);
    }
    if (planner->edit->transaction->changes.count > savepoint)
        ++*(old.entries.count ? &sheet->table->updated : &sheet->table->created);
}
