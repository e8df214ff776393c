/* Each of the first rows is tried as the header, and read as each kind of sheet. What columns it
 * has in those readings says which kind it is. The row in which most is understood wins. */
#include "model/exchange/sheets/header.h"

#include <string.h>

#include "model/exchange/sheets/day_headings.h"
#include "model/exchange/sheets/header_rows.h"
#include "model/exchange/sheets/readings.h"
#include "model/exchange/sheets/told_columns.h"

enum {
    MOST_TITLE_ROWS = 30,
    TOLD_WEIGHT = 3 /* in a row's score, where another column counts 1 */
};

static void drop(struct heading *heading)
{
    heading->lost = heading->column;
    heading->column = COLUMN_NONE;
}

/* Of the headings that stand for one column, only the best keeps it. */
static void drop_rivals(struct reading *reading)
{
    struct headings headings = reading->table.headings;
    struct heading *best[COLUMN_COUNT] = {0};
    for (size_t i = 0; i < headings.count; i++) {
        struct heading *heading = &headings.items[i];
        struct heading **rival = &best[heading->column];
        bool are_both_told = *rival && (*rival)->is_told && heading->is_told;
        if (!heading->column || heading_may_repeat(heading) ||
            (are_both_told && heading->column == COLUMN_HOURS))
            continue;
        if (*rival && (are_both_told || (!(*rival)->is_told && !heading->is_told &&
                                         text_alike((*rival)->text, heading->text))))
            reading->repeated = i + 1;
        if (*rival && (*rival)->rank <= heading->rank) {
            drop(heading);
            continue;
        }
        if (*rival)
            drop(*rival);
        *rival = heading;
    }
}

static struct reading read_as(const struct table *table, struct headings headings,
                              struct told_columns told, enum sheet_kind kind)
{
    struct reading reading = {.table = *table};
    reading.table.kind = kind;
    reading.table.headings = (struct headings){0};
    for (size_t i = 0; i < headings.count; i++) {
        SCRATCH_PUSH(&reading.table.headings, headings.items[i]);
        heading_match(&reading.table.headings.items[i], kind);
    }
    reading.told_count = told_columns_apply(told, kind, reading.table.headings);
    if (kind == SHEET_TIMESHEET)
        reading.day_count = day_headings_match(reading.table.headings);
    drop_rivals(&reading);
    table_note_positions(&reading.table);
    return reading;
}

/* A row of data may hold dates too, so all days together count as two columns. */
static size_t score_of(const struct reading *reading)
{
    size_t score = (reading->day_count ? 2 : 0) + TOLD_WEIGHT * reading->told_count;
    for (size_t i = 0; i < reading->table.headings.count; i++) {
        const struct heading *heading = &reading->table.headings.items[i];
        score += heading->column && !heading->is_told && !heading_is_for_a_day(heading);
    }
    const size_t *positions = reading->table.positions;
    bool has_key = positions[COLUMN_GLOBAL_ID] || positions[COLUMN_CODE] ||
                   positions[COLUMN_NAME] || positions[COLUMN_DESCRIPTION] ||
                   positions[COLUMN_WBS] || reading->table.kind == SHEET_TIMESHEET;
    return has_key ? score : 0;
}

static struct reading read_row(struct table table, size_t index, struct told_columns told)
{
    struct reading readings[SHEET_KIND_COUNT];
    struct headings headings = header_rows_read(&table.sheet, index, &table.first);
    table.header_index = index;
    for (enum sheet_kind kind = 0; kind < SHEET_KIND_COUNT; kind++) {
        if (text_equal(table.options.kind, sheet_kind_names[kind]))
            return read_as(&table, headings, told, kind);
    }
    for (enum sheet_kind kind = 0; kind < SHEET_KIND_COUNT; kind++)
        readings[kind] = read_as(&table, headings, told, kind);
    return readings[readings_choose(readings)];
}

/* A row of labels with their values, such as "Week ending: 2 April 2027", is a title. */
static bool is_title(const struct sheet_row *row)
{
    for (size_t i = 0; i + 1 < row->count; i++) {
        const char *text = row->items[i].text;
        if (*text && text[strlen(text) - 1] == ':' && !strchr(row->items[i + 1].text, ':'))
            return true;
    }
    return false;
}

bool header_find(struct table *table, struct error *error)
{
    struct told_columns told;
    if (!told_columns_read(table->options.columns, &told, error))
        return false;
    size_t best = 0;
    size_t best_score = 1;
    for (size_t i = 0; i < table->sheet.count && i < MOST_TITLE_ROWS; i++) {
        const struct sheet_row *row = &table->sheet.items[i];
        struct arena mark = scratch_mark();
        struct reading reading = read_row(*table, i, told);
        size_t score = is_title(row) ? 0 : score_of(&reading);
        scratch_rewind(mark);
        if (score > best_score || (best_score == 1 && row->count > table->sheet.items[best].count))
            best = i;
        best_score = score > best_score ? score : best_score;
    }
    struct reading reading = {.table = *table};
    if (table->sheet.count)
        reading = read_row(*table, best, told);
    *table = reading.table;
    if (best_score == 1) {
        table->first = 0;
        return FAIL(error, ERROR_MALFORMED_FILE,
                    "This is no IFC model, and as a sheet it has no header that is known. "
                    "Resources need columns such as Code, Name, Type and Rate; a timesheet needs "
                    "Resource, Date and Hours. ?columns=code:Nr,rate:Price says which those are.");
    }
    if (reading.repeated)
        return FAIL(error, ERROR_MALFORMED_FILE,
                    "Row %zu has the header \"%.60s\" twice, or two for one column. Rename or "
                    "remove one, or leave it out by its letter, as in ?columns=none:F.",
                    table->sheet.items[best].number, table_column_title(table, reading.repeated));
    return told_columns_check(told, table->kind, table->headings, error);
}
