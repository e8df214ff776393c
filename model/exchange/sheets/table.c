#include "model/exchange/sheets/table.h"

#include <stdlib.h>
#include <string.h>

#include "model/base/message.h"

enum {
    MOST_LISTED = 1000, /* of faults, and of replaced days */
    SAMPLED_ROWS = 500
};

void table_note_positions(struct table *table)
{
    memset(table->positions, 0, sizeof table->positions);
    for (size_t position = table->headings.count; position; position--)
        table->positions[table->headings.items[position - 1].column] = position;
    table->positions[COLUMN_NONE] = 0;
}

const struct heading *table_heading(const struct table *table, enum column column)
{
    static const struct heading none = {.text = "", .label = "", .remark = ""};
    return table->positions[column] ? &table->headings.items[table->positions[column] - 1] : &none;
}

void table_read_as(struct table *table, size_t position, enum column column)
{
    if (!position || table->headings.items[position - 1].is_told)
        return;
    table->headings.items[position - 1].column = column;
    table_note_positions(table);
}

bool table_has(const struct table *table, enum column column)
{
    return table->positions[column] || table->stated[column].text;
}

const char *table_column_title(const struct table *table, size_t position)
{
    if (position && position <= table->headings.count && *table->headings.items[position - 1].text)
        return table->headings.items[position - 1].text;
    const char *letters = "";
    for (; position; position = (position - 1) / 26)
        letters = scratch_format("%c%s", (char)('A' + (position - 1) % 26), letters);
    return letters;
}

struct cell table_cell(const struct table *table, const struct sheet_row *row, enum column column)
{
    if (!table->positions[column] && table->stated[column].text)
        return table->stated[column];
    return sheet_cell(row, table->positions[column]);
}

const char *table_text(const struct table *table, const struct sheet_row *row, enum column column)
{
    return table_cell(table, row, column).text;
}

struct column_sample table_sample(const struct table *table, size_t position,
                                  bool (*test)(const char *text))
{
    struct column_sample sample = {0};
    for (size_t i = table->first; i < table->sheet.count && sample.filled < SAMPLED_ROWS; i++) {
        const char *text = sheet_cell(&table->sheet.items[i], position).text;
        if (spellings_is_blank(text))
            continue;
        struct arena mark = scratch_mark();
        sample.filled++;
        sample.passed += test(text);
        scratch_rewind(mark);
    }
    return sample;
}

bool table_holds_only(const struct table *table, size_t position, bool (*test)(const char *text))
{
    struct column_sample sample = table_sample(table, position, test);
    return sample.filled && sample.passed == sample.filled;
}

void table_begin_row(struct table *table)
{
    assert(!table->lasting);
    table->lasting = arena_enter(&table->row_memory);
}

void table_end_row(struct table *table)
{
    arena_enter(table->lasting);
    arena_free(&table->row_memory);
    table->lasting = NULL;
}

struct arena *table_enter_lasting(struct table *table)
{
    return arena_enter(table->lasting ? table->lasting : arena_current());
}

void table_note_replaced(struct table *table, struct replaced_day day)
{
    struct arena *current = table_enter_lasting(table);
    if (table->replaced.count < MOST_LISTED)
        SCRATCH_PUSH(&table->replaced, day);
    arena_enter(current);
}

bool table_fault(struct table *table, const struct sheet_row *row, size_t position,
                 const char *format, ...)
{
    table->fault_count++;
    if (table->faults.count == MOST_LISTED)
        return false;
    struct arena *current = table_enter_lasting(table);
    va_list arguments;
    va_start(arguments, format);
    struct row_fault fault = {.row = row->number, .detail = message_vformat(format, arguments)};
    va_end(arguments);
    if (position)
        fault.column = table_column_title(table, position);
    SCRATCH_PUSH(&table->faults, fault);
    arena_enter(current);
    return false;
}

bool table_take_error(struct table *table, const struct sheet_row *row, size_t position,
                      struct error *error)
{
    table_fault(table, row, position, "%s", error->faults[0].detail);
    *error = (struct error){0};
    return false;
}

static int compare_faults(const void *left, const void *right)
{
    const struct row_fault *a = left;
    const struct row_fault *b = right;
    return (a->row > b->row) - (a->row < b->row);
}

bool table_check_faults(const struct table *table, struct error *error)
{
    struct row_faults faults = table->faults;
    if (!faults.count)
        return true;
    qsort(faults.items, faults.count, sizeof *faults.items, compare_faults);
    error->rows = faults;

    const struct row_fault *first = &faults.items[0];
    const char *column = first->column ? message_format(", column %.40s", first->column) : "";
    const char *total =
        faults.count > 1 ? scratch_format("; there are %zu faults in all", table->fault_count) : "";
    return FAIL(error, ERROR_BAD_ROWS, "Row %zu%s: %.340s Nothing was imported%s.", first->row,
                column, first->detail, total);
}
