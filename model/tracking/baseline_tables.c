/* A table by day has a row for each date. In a large baseline that would take hundreds of bytes a
 * day, and most weeks are like the one before. So there a row may stand for a run of weeks, as an
 * ISO 8601 repeating interval: R52/2027-03-01/P7D is that day, and the same weekday of 51 more. */
#include "model/tracking/baseline_tables.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "model/base/memory.h"
#include "model/entities/times.h"
#include "model/time/duration.h"
#include "model/time/moment.h"

enum {
    MOST_PLAIN_DAYS = 200000, /* in all the accounts of a baseline */
    WEEK = 7,
    MOST_WEEKS = 12000 /* in a row: more than the years that a calendar can have */
};

const char *const baseline_table_sets[TABLE_KINDS] = {"Muster_BaselineCost", "Muster_BaselineWork",
                                                      "Muster_BaselineCostByRate",
                                                      "Muster_BaselineWorkByRate"};

static bool is_of_work(enum baseline_table kind)
{
    return kind == TABLE_WORK_BY_DAY || kind == TABLE_WORK_BY_RATE;
}

static bool is_by_rate(enum baseline_table kind)
{
    return kind == TABLE_COST_BY_RATE || kind == TABLE_WORK_BY_RATE;
}

struct table_style baseline_table_style(const struct figures *figures)
{
    size_t days = 0;
    for (size_t i = 0; i < figures->count; i++)
        days += figures->items[i].count;
    return (struct table_style){figures->scale, days > MOST_PLAIN_DAYS};
}

struct row {
    const char *rate;
    int64_t day, weeks;
    double amount;
};

struct rows {
    struct row *items;
    size_t count, capacity;
};

/* The days are in order. Each weekday remembers its latest row, which the next may join. */
static struct rows rows_by_day(const struct account *account, bool is_work, bool joins_weeks)
{
    struct rows rows = {0};
    size_t latest[WEEK] = {0}; /* as positions from 1 */
    bool has_any = false;
    for (size_t i = 0; i < account->count; i++) {
        const struct figure *figure = &account->items[i];
        struct row row = {NULL, figure->day, 1, is_work ? figure->work : figure->cost};
        has_any = has_any || row.amount != 0;
        bool may_join = joins_weeks && row.day != NO_TIME;
        size_t weekday = may_join ? (size_t)(row.day % WEEK + WEEK) % WEEK : 0;
        struct row *run = may_join && latest[weekday] ? &rows.items[latest[weekday] - 1] : NULL;
        if (run && run->amount == row.amount && run->day + WEEK * run->weeks == row.day) {
            run->weeks++;
            continue;
        }
        SCRATCH_PUSH(&rows, row);
        if (may_join)
            latest[weekday] = rows.count;
    }
    return has_any ? rows : (struct rows){0};
}

static struct rows rows_by_rate(struct bookings totals)
{
    struct rows rows = {0};
    if (totals.count == 1 && text_equal(totals.items[0].rate, "Standard"))
        return rows;
    for (size_t i = 0; i < totals.count; i++)
        SCRATCH_PUSH(&rows,
                     ((struct row){.rate = totals.items[i].rate, .amount = totals.items[i].value}));
    return rows;
}

static const char *key_of(const struct row *row)
{
    if (row->rate)
        return row->rate;
    if (row->day == NO_TIME)
        return "undated";
    const char *date = moment_format_date(row->day * SECONDS_PER_DAY);
    return row->weeks == 1 ? date : scratch_format("R%" PRId64 "/%s/P7D", row->weeks, date);
}

static struct value amount_value(double amount, bool is_work, int64_t scale)
{
    if (is_work)
        return value_typed(IfcDuration, value_string(duration_format_seconds(amount)));
    return value_typed(IfcMonetaryMeasure, value_real(amount / (double)scale));
}

entity_id baseline_table_write(struct edit *edit, const char *name, enum baseline_table kind,
                               const struct account *account, struct table_style style)
{
    bool is_work = is_of_work(kind);
    struct rows rows = is_by_rate(kind)
                           ? rows_by_rate(is_work ? account->work_by_rate : account->cost_by_rate)
                           : rows_by_day(account, is_work, style.joins_weeks);
    if (!rows.count)
        return 0;
    struct value *keys = scratch(rows.count * sizeof *keys);
    struct value *amounts = scratch(rows.count * sizeof *amounts);
    for (size_t i = 0; i < rows.count; i++) {
        keys[i] = value_typed(IfcLabel, value_string(key_of(&rows.items[i])));
        amounts[i] = amount_value(rows.items[i].amount, is_work, style.scale);
    }
    /* It is made whole, so that the graph can keep it packed. */
    const struct schema *schema = graph_schema(edit->graph);
    struct value table = value_instance(schema, IfcPropertyTableValue);
    table.items[schema_position(schema, table.type, ATTR_Name)] = value_string(name);
    table.items[schema_position(schema, table.type, ATTR_DefiningValues)] =
        value_list(keys, rows.count);
    table.items[schema_position(schema, table.type, ATTR_DefinedValues)] =
        value_list(amounts, rows.count);
    return transaction_create_from(edit->transaction, table);
}

/* A table may be another tool's, so its value says whether it is work. */
static struct figure figure_of(struct value value, int64_t scale)
{
    struct figure figure = {0};
    const char *text = value_text(value);
    struct duration work;
    if (text && duration_parse(text, &work))
        figure.work = round(work.seconds);
    else if (value_number(value, &figure.cost))
        figure.cost = round(figure.cost * (double)scale);
    return figure;
}

/* Gives the first day, or NO_TIME. */
static int64_t read_key(struct value key, int64_t *weeks)
{
    const char *text = value_text(key);
    *weeks = 1;
    if (text && *text == 'R') {
        char *end = NULL;
        int64_t count = strtoll(text + 1, &end, 10);
        if (*end != '/' || count < 1 || count > MOST_WEEKS)
            return NO_TIME;
        *weeks = count;
        key = value_string(scratch_text(end + 1, strcspn(end + 1, "/")));
    }
    int64_t moment = times_moment(key, false);
    return moment == NO_TIME ? NO_TIME : moment_day(moment);
}

static int compare_days(const void *left, const void *right)
{
    const struct figure *a = left;
    const struct figure *b = right;
    return (a->day > b->day) - (a->day < b->day);
}

/* Cost and work are mostly of the same days, which then get one figure each. */
static void add_days(struct account *account, const struct figure *days, size_t count)
{
    bool is_alike = account->count == count;
    for (size_t i = 0; i < count && is_alike; i++)
        is_alike = account->items[i].day == days[i].day;
    if (!is_alike) {
        struct figure *all = scratch((account->count + count) * sizeof *all);
        for (size_t i = 0; i < account->count + count; i++)
            all[i] = i < account->count ? account->items[i] : days[i - account->count];
        account->items = all;
        account->count += count;
        account->capacity = account->count;
        return;
    }
    for (size_t i = 0; i < count; i++) {
        account->items[i].cost += days[i].cost;
        account->items[i].work += days[i].work;
    }
}

/* A table takes several times the memory of its figures, so that is given back first. */
static void read_days(const struct graph *graph, entity_id table, int64_t scale,
                      struct account *account)
{
    VECTOR(struct figure) days = {0};
    struct arena mark = scratch_mark();
    struct value instance = graph_instance(graph, table);
    struct value keys = graph_attribute(graph, instance, ATTR_DefiningValues);
    struct value amounts = graph_attribute(graph, instance, ATTR_DefinedValues);
    size_t rows = keys.count < amounts.count ? keys.count : amounts.count;
    for (size_t i = 0; i < rows; i++) {
        struct figure figure = figure_of(amounts.items[i], scale);
        int64_t weeks = 1;
        int64_t first = read_key(keys.items[i], &weeks);
        for (int64_t week = 0; week < weeks; week++) {
            figure.day = first == NO_TIME ? NO_TIME : first + WEEK * week;
            VECTOR_PUSH(&days, figure);
        }
    }
    scratch_rewind(mark);
    if (days.count > rows)
        qsort(days.items, days.count, sizeof *days.items, compare_days);
    add_days(account, days.items, days.count);
    memory_free(days.items);
}

static void read_rates(const struct graph *graph, entity_id table, int64_t scale,
                       struct account *account)
{
    struct value rates = graph_get(graph, table, ATTR_DefiningValues);
    struct value amounts = graph_get(graph, table, ATTR_DefinedValues);
    for (size_t i = 0; i < rates.count && i < amounts.count; i++) {
        struct figure figure = figure_of(amounts.items[i], scale);
        bool is_work = value_text(amounts.items[i]);
        if (value_text(rates.items[i]))
            bookings_add(is_work ? &account->work_by_rate : &account->cost_by_rate,
                         value_text(rates.items[i]), figure.work + figure.cost);
    }
}

void baseline_table_read(const struct graph *graph, entity_id table, enum baseline_table kind,
                         int64_t scale, struct account *account)
{
    (is_by_rate(kind) ? read_rates : read_days)(graph, table, scale, account);
}
