#include "model/exchange/sheets/tree.h"

#include <math.h>
#include <string.h>

#include "model/exchange/sheets/cells.h"

size_t *tree_begin(const struct table *table)
{
    return scratch_zeroed(table->sheet.count * sizeof(size_t));
}

void tree_by_levels(struct table *table, const enum row_role *roles, size_t *parents)
{
    double *levels = scratch_zeroed(table->sheet.count * sizeof *levels);
    size_t previous = 0;
    for (size_t i = table->first; i < table->sheet.count; i++) {
        if (roles[i] == ROW_TOTAL || roles[i] == ROW_PASSED_OVER)
            continue;
        table_begin_row(table);
        const json_t *level = cells_number(table, &table->sheet.items[i], COLUMN_LEVEL);
        /* A row without a level is as deep as can be. */
        levels[i] = level ? json_number_value(level) : INFINITY;
        table_end_row(table);
        while (previous && levels[previous] >= levels[i])
            previous = parents[previous];
        parents[i] = previous;
        previous = i;
    }
}

/* The length of a code without a last point, and without last parts that are all zeros. */
static size_t significant_length(const char *code, size_t length)
{
    for (;;) {
        size_t end = length;
        while (end && code[end - 1] == '0')
            end--;
        if (end < 2 || code[end - 1] != '.')
            return length;
        length = end - 1;
    }
}

static size_t row_with_start(const json_t *rows, const char *code)
{
    size_t own = significant_length(code, strlen(code));
    for (size_t length = own; length-- > 1;) {
        if (!strchr(".-/ ", code[length]))
            continue;
        const json_t *row = json_object_getn(rows, code, length);
        if (row)
            return (size_t)json_integer_value(row);
    }
    return 0;
}

bool tree_by_codes(struct table *table, const enum row_role *roles, enum column column,
                   size_t *parents)
{
    json_t *rows = json_object();
    bool has_tree = false;
    /* Backwards for the first row of each code; and then forwards, so that the nearest holds. */
    for (size_t i = table->sheet.count; i-- > table->first;) {
        const char *code = table_text(table, &table->sheet.items[i], column);
        if (roles[i] != ROW_TOTAL)
            json_object_setn(rows, code, significant_length(code, strlen(code)), payload_count(i));
    }
    for (size_t i = table->first; i < table->sheet.count; i++) {
        const char *code = table_text(table, &table->sheet.items[i], column);
        if (roles[i] == ROW_TOTAL || roles[i] == ROW_PASSED_OVER || strlen(code) > SHEET_SHORT_TEXT)
            continue;
        parents[i] = row_with_start(rows, code);
        has_tree = has_tree || parents[i];
        json_integer_set(json_object_getn(rows, code, significant_length(code, strlen(code))),
                         (json_int_t)i);
    }
    return has_tree;
}

static bool is_whole_number(const char *text)
{
    size_t length = significant_length(text, strlen(text));
    return length <= 2 && strspn(text, "0123456789") == length;
}

static bool is_dotted(const char *text)
{
    return !is_whole_number(text) && strchr(text, '.');
}

void tree_settle_columns(struct table *table)
{
    size_t level = table->positions[COLUMN_LEVEL];
    size_t wbs = table->positions[COLUMN_WBS];
    if (level && !wbs && table_sample(table, level, is_dotted).passed)
        table_read_as(table, level, COLUMN_WBS);
    else if (level && !table_holds_only(table, level, is_whole_number))
        table_read_as(table, level,
                      table_sample(table, level, is_whole_number).filled ? COLUMN_NONE
                                                                         : COLUMN_LEVEL);
    else if (!level && meaning_is(&table_heading(table, COLUMN_WBS)->meaning, "hierarchy") &&
             table_holds_only(table, wbs, is_whole_number))
        table_read_as(table, wbs, COLUMN_LEVEL);
}
