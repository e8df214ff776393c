#include "model/exchange/sheets/totals.h"

#include <math.h>

#include "model/exchange/sheets/cells.h"

enum {
    MOST_SECTIONS = 5000 /* that a total is looked for in */
};

enum total_label totals_label(const struct table *table, const struct sheet_row *row)
{
    enum total_label strongest = LABEL_NO_TOTAL;
    for (size_t i = 0; i < row->count && i < table->headings.count; i++) {
        const char *text = row->items[i].text;
        bool has_letters = text[strspn(text, "0123456789.,:-/ ")];
        enum total_label label = has_letters ? words_total_label(text) : LABEL_NO_TOTAL;
        strongest = label > strongest ? label : strongest;
    }
    return strongest;
}

/* As a long table does at the top of each page. */
static bool repeats_header(const struct table *table, const struct sheet_row *row)
{
    const struct sheet_row *header = &table->sheet.items[table->header_index];
    bool is_same = row->count == header->count;
    for (size_t i = 0; is_same && i < row->count; i++)
        is_same = text_equal(row->items[i].text, header->items[i].text);
    return is_same;
}

enum row_role *totals_find(struct table *table,
                           bool (*is_total)(const struct table *, const struct sheet_row *))
{
    enum row_role *roles = scratch_zeroed(table->sheet.count * sizeof *roles);
    for (size_t i = 0; i < table->sheet.count; i++) {
        const struct sheet_row *row = &table->sheet.items[i];
        table_begin_row(table);
        if (i < table->first || repeats_header(table, row))
            roles[i] = ROW_PASSED_OVER;
        else if (is_total(table, row))
            roles[i] = ROW_TOTAL;
        table_end_row(table);
    }
    return roles;
}

bool totals_agree(double stated, double sum, size_t count)
{
    return fabs(stated - sum) <= 0.0051 * (1 + 2 * sqrt((double)count)) + 1e-12 * fabs(sum);
}

/* The sum of the rows of data before a heading, a total, the start or the end. */
struct border {
    double sum;
    size_t count, row;
};

struct borders {
    struct border *items;
    size_t count, capacity;
};

/* A total may sum any run of sections that ends at it, or that starts at it. */
static bool is_a_sum(struct borders borders, size_t own, double stated)
{
    const struct border *at = &borders.items[own];
    for (size_t step = 1; step <= MOST_SECTIONS && step <= borders.count; step++) {
        const struct border *before = step <= own ? at - step : borders.items;
        const struct border *after =
            own + step < borders.count ? at + step : &borders.items[borders.count - 1];
        if (before->count < at->count &&
            totals_agree(stated, at->sum - before->sum, at->count - before->count))
            return true;
        /* Only a total with no rows of its own above it can be of those below. */
        bool is_on_top = at[-1].count == at->count || borders.items[1].count == 0;
        if (is_on_top && totals_agree(stated, after->sum - at->sum, after->count - at->count))
            return true;
    }
    return totals_agree(stated, at->sum, at->count);
}

/* A summary repeats the totals of the sections. */
static bool repeats_a_total(struct borders borders, size_t own, const double *values)
{
    const struct border *at = &borders.items[own];
    for (size_t i = 1; at[-1].count == at->count && i < own && i <= MOST_SECTIONS; i++) {
        const struct border *earlier = &borders.items[i];
        if (values[earlier->row] == values[at->row] ||
            totals_agree(values[at->row], earlier->sum - earlier[-1].sum,
                         earlier->count - earlier[-1].count))
            return true;
    }
    return false;
}

void totals_check(struct table *table, const enum row_role *roles, const double *values,
                  size_t position)
{
    struct borders borders = {0};
    struct border running = {0};
    SCRATCH_PUSH(&borders, running);
    for (running.row = 0; running.row < table->sheet.count; running.row++) {
        enum row_role role = roles[running.row];
        if (role == ROW_TOTAL || role == ROW_HEADING)
            SCRATCH_PUSH(&borders, running);
        if (role == ROW_DATA) {
            running.sum += isnan(values[running.row]) ? 0 : values[running.row];
            running.count++;
        }
    }
    SCRATCH_PUSH(&borders, running);
    for (size_t i = 1; i + 1 < borders.count; i++) {
        const struct border *at = &borders.items[i];
        double stated = values[at->row];
        if (roles[at->row] != ROW_TOTAL || isnan(stated) || is_a_sum(borders, i, stated) ||
            repeats_a_total(borders, i, values))
            continue;
        bool is_last = i + 2 == borders.count || at[-1].count == at->count;
        table_fault(table, &table->sheet.items[at->row], position,
                    "This total is %.15g, but the rows come to %.15g. Mend it, or delete its row.",
                    stated, round(1e6 * (is_last ? at->sum : at->sum - at[-1].sum)) / 1e6);
    }
}

void totals_check_numbers(struct table *table, const enum row_role *roles, size_t position)
{
    if (!position)
        return;
    double *values = scratch(table->sheet.count * sizeof *values);
    for (size_t i = 0; i < table->sheet.count; i++) {
        table_begin_row(table);
        values[i] = cells_figure(table, &table->sheet.items[i], position);
        table_end_row(table);
    }
    totals_check(table, roles, values, position);
}

void totals_remove(struct table *table, const enum row_role *roles)
{
    size_t kept = table->first;
    for (size_t i = table->first; i < table->sheet.count; i++) {
        if (roles[i] == ROW_DATA)
            table->sheet.items[kept++] = table->sheet.items[i];
    }
    table->sheet.count = kept;
}
