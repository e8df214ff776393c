#include "model/exchange/sheets/bill_layout.h"

#include <math.h>

#include "model/exchange/sheets/cells.h"
#include "model/exchange/sheets/preparation.h"
#include "model/exchange/sheets/tree.h"

enum {
    MOST_HEADING_LEVELS = 8
};

struct bill_reader {
    struct table *table;
    struct bill_layout layout;
    struct row_figures {
        double amount;    /* as stated, or else as its quantity and rate come to; or NAN */
        bool is_measured; /* it has a rate, or a quantity */
        bool is_priced;   /* it has a rate */
    } * rows;
};

bool bill_layout_is_ifc5d(const struct table *table)
{
    return meaning_is(&table_heading(table, COLUMN_LEVEL)->meaning, "index");
}

double bill_layout_rate(const struct table *table, const struct sheet_row *row)
{
    double rate = cells_figure(table, row, table->positions[COLUMN_RATE]);
    if (!isnan(rate))
        return rate;
    for (size_t position = 1; position <= table->headings.count; position++) {
        double part = table->headings.items[position - 1].column == COLUMN_OTHER_RATE
                          ? cells_figure(table, row, position)
                          : NAN;
        if (!isnan(part))
            rate = (isnan(rate) ? 0 : rate) + part;
    }
    return rate;
}

static void settle_columns(struct table *table)
{
    const size_t *positions = table->positions;
    tree_settle_columns(table);
    cells_find_unit_column(table);
    if (!positions[COLUMN_NAME] && positions[COLUMN_DESCRIPTION])
        table_read_as(table, positions[COLUMN_DESCRIPTION], COLUMN_NAME);
    else if (!positions[COLUMN_NAME] &&
             meaning_is(&table_heading(table, COLUMN_CODE)->meaning, "item"))
        table_read_as(table, positions[COLUMN_CODE], COLUMN_NAME);
    /* Beside a rate, a value or a cost is the row's amount. */
    for (size_t position = 1; position <= table->headings.count; position++) {
        const struct heading *heading = &table->headings.items[position - 1];
        if (heading->lost == COLUMN_RATE && !positions[COLUMN_TOTAL] &&
            meaning_rank(&heading->meaning, "value, cost, price"))
            table_read_as(table, position, COLUMN_TOTAL);
        if (heading->lost == COLUMN_CODE && !positions[COLUMN_NAME] &&
            meaning_is(&heading->meaning, "item"))
            table_read_as(table, position, COLUMN_NAME);
    }
}

static bool is_total(const struct table *table, const struct sheet_row *row)
{
    const char *code = table_text(table, row, COLUMN_CODE);
    if (*table_text(table, row, COLUMN_GLOBAL_ID) || *table_text(table, row, COLUMN_UNIT))
        return words_total_label(table_text(table, row, COLUMN_UNIT)) == LABEL_TOTAL && !*code &&
               !*table_text(table, row, COLUMN_NAME);
    enum total_label label = totals_label(table, row);
    bool is_measured =
        *table_text(table, row, COLUMN_QUANTITY) && *table_text(table, row, COLUMN_RATE);
    if (label == LABEL_TOTAL || (!*code && !*table_text(table, row, COLUMN_NAME) && !is_measured &&
                                 *table_text(table, row, COLUMN_TOTAL)))
        return true;
    return label != LABEL_NO_TOTAL && !is_measured &&
           (!*code || words_total_label(code) || label == LABEL_CARRIED);
}

static void read_figures(struct bill_reader *reader)
{
    struct table *table = reader->table;
    for (size_t i = table->first; i < table->sheet.count; i++) {
        const struct sheet_row *row = &table->sheet.items[i];
        table_begin_row(table);
        double quantity = cells_figure(table, row, table->positions[COLUMN_QUANTITY]);
        double rate = bill_layout_rate(table, row);
        double amount = cells_figure(table, row, table->positions[COLUMN_TOTAL]);
        table_end_row(table);
        bool is_priced = !isnan(rate) && rate != 0;
        if (reader->layout.roles[i] == ROW_DATA && is_priced && (isnan(amount) || amount == 0))
            amount = (isnan(quantity) ? 1 : quantity) * rate;
        reader->rows[i] = (struct row_figures){amount, is_priced || !isnan(quantity), is_priced};
    }
}

/* Whether a row's amount is the sum of the measured rows that lie right after it, or right before
 * it. `least` of them must. */
static bool sums_neighbours(const struct bill_reader *reader, size_t index, int step, size_t least)
{
    const struct table *table = reader->table;
    double sum = 0;
    size_t count = 0;
    for (size_t i = index + (size_t)step;
         i < table->sheet.count && reader->layout.roles[i] == ROW_DATA &&
         reader->rows[i].is_measured;
         i += (size_t)step) {
        sum += isnan(reader->rows[i].amount) ? 0 : reader->rows[i].amount;
        count++;
    }
    return count >= least && totals_agree(reader->rows[index].amount, sum, count);
}

/* A row with only an amount is a lump sum, unless it sums the items beside it, or is a line of a
 * summary that repeats a heading. */
static void find_roles(struct bill_reader *reader, const bool *has_children)
{
    struct table *table = reader->table;
    json_t *headings = json_object();
    for (size_t i = table->first; i < table->sheet.count; i++) {
        const struct sheet_row *row = &table->sheet.items[i];
        const struct row_figures *figures = &reader->rows[i];
        const char *name = table_text(table, row, COLUMN_NAME);
        enum row_role *role = &reader->layout.roles[i];
        bool has_unit = *table_text(table, row, COLUMN_UNIT);
        bool is_bare = !figures->is_measured && !has_unit;
        if (*role != ROW_DATA)
            continue;
        if (has_children[i]
                ? !figures->is_priced
                : is_bare && isnan(figures->amount) && !*table_text(table, row, COLUMN_RATE) &&
                      !*table_text(table, row, COLUMN_TOTAL)) {
            *role = ROW_HEADING;
        } else if (is_bare && !isnan(figures->amount) &&
                   !*table_text(table, row, COLUMN_GLOBAL_ID)) {
            if (sums_neighbours(reader, i, 1, 1))
                *role = ROW_HEADING;
            else if (payload_member(headings, name) ||
                     sums_neighbours(reader, i, -1, words_total_label(name) ? 1 : 2))
                *role = ROW_TOTAL;
            if (*role != ROW_DATA)
                warnings_add(
                    table->warnings, "subtotal-assumed", 0,
                    "The amount of row %zu is that of other rows, so it was taken for their "
                    "subtotal. If it is an item, give it a unit.",
                    row->number);
        }
        if (*role == ROW_HEADING)
            payload_put(headings, name, json_true());
    }
}

/* Items lie under the latest heading. A run of headings nests, and takes the place of as many of
 * those that are open. A total closes the innermost, unless it is only carried to the next page. */
static void nest_under_headings(struct bill_reader *reader)
{
    struct table *table = reader->table;
    const enum row_role *roles = reader->layout.roles;
    size_t open[MOST_HEADING_LEVELS + 1] = {0};
    size_t depth = 0;
    size_t closed = 0; /* since the last item */
    for (size_t i = table->first; i < table->sheet.count; i++) {
        if (roles[i] == ROW_TOTAL && depth &&
            totals_label(table, &table->sheet.items[i]) != LABEL_CARRIED) {
            depth--;
            closed++;
        }
        if (roles[i] == ROW_HEADING && roles[i - 1] != ROW_HEADING) {
            for (size_t run = 0; i + run < table->sheet.count && roles[i + run] == ROW_HEADING;
                 run++)
                depth -= depth && run >= closed;
        }
        if (roles[i] == ROW_HEADING)
            depth -= depth == MOST_HEADING_LEVELS;
        reader->layout.parents[i] = open[depth];
        if (roles[i] == ROW_HEADING)
            open[++depth] = i;
        if (roles[i] == ROW_HEADING || roles[i] == ROW_DATA)
            closed = 0;
    }
}

/* An item's rate would stand in the place of all below it, so those go beside it. A row without a
 * code goes beside the one above, unless a total has closed that section. An export says what it
 * means. */
static void mend_tree(struct bill_reader *reader, bool is_by_codes)
{
    struct table *table = reader->table;
    const enum row_role *roles = reader->layout.roles;
    size_t *parents = reader->layout.parents;
    size_t previous = 0;
    for (size_t i = table->first; i < table->sheet.count; i++) {
        const struct sheet_row *row = &table->sheet.items[i];
        if (roles[i] == ROW_TOTAL && totals_label(table, row) != LABEL_CARRIED)
            previous = 0;
        if (roles[i] != ROW_DATA && roles[i] != ROW_HEADING)
            continue;
        bool has_code = *table_text(table, row, COLUMN_CODE) || *table_text(table, row, COLUMN_WBS);
        if (is_by_codes && !has_code)
            parents[i] = roles[previous] == ROW_HEADING ? previous : parents[previous];
        while (parents[i] && roles[parents[i]] != ROW_HEADING &&
               !*table_text(table, &table->sheet.items[parents[i]], COLUMN_GLOBAL_ID))
            parents[i] = parents[parents[i]];
        previous = has_code || !is_by_codes ? i : previous;
    }
}

static void check_headings(struct bill_reader *reader)
{
    struct table *table = reader->table;
    const struct bill_layout *layout = &reader->layout;
    double *sums = scratch_zeroed(table->sheet.count * sizeof *sums);
    for (size_t i = table->sheet.count; i-- > table->first;) {
        double stated = reader->rows[i].amount;
        bool is_heading = layout->roles[i] == ROW_HEADING;
        if (is_heading && !isnan(stated) && stated != 0 && !reader->rows[i].is_measured &&
            !totals_agree(stated, sums[i], table->sheet.count))
            warnings_add(
                table->warnings, "total-differs", 0,
                "The heading in row %zu has %.15g, but its items come to %.2f. Those were taken.",
                table->sheet.items[i].number, stated, sums[i]);
        if (is_heading && !reader->rows[i].is_measured)
            sums[layout->parents[i]] += sums[i];
        else if (layout->roles[i] != ROW_TOTAL && layout->roles[i] != ROW_PASSED_OVER &&
                 !isnan(stated))
            sums[layout->parents[i]] += stated;
    }
}

static void check_totals(struct bill_reader *reader)
{
    struct table *table = reader->table;
    double *amounts = scratch_zeroed(table->sheet.count * sizeof *amounts);
    for (size_t i = table->first; i < table->sheet.count; i++)
        amounts[i] = reader->rows[i].amount;
    if (table_has(table, COLUMN_TOTAL))
        totals_check(table, reader->layout.roles, amounts, table->positions[COLUMN_TOTAL]);
    check_headings(reader);
}

struct bill_layout bill_layout_read(struct table *table)
{
    settle_columns(table);
    preparation_run(table);
    struct bill_reader reader = {table,
                                 {totals_find(table, is_total), tree_begin(table)},
                                 scratch_zeroed(table->sheet.count * sizeof *reader.rows)};
    struct bill_layout *layout = &reader.layout;
    read_figures(&reader);
    bool has_levels = table_has(table, COLUMN_LEVEL);
    if (has_levels)
        tree_by_levels(table, layout->roles, layout->parents);
    bool is_by_codes =
        !has_levels &&
        tree_by_codes(table, layout->roles, table_has(table, COLUMN_WBS) ? COLUMN_WBS : COLUMN_CODE,
                      layout->parents);
    bool *has_children = scratch_zeroed(table->sheet.count);
    for (size_t i = table->first; i < table->sheet.count; i++)
        has_children[layout->parents[i]] = true;
    find_roles(&reader, has_children);
    if (has_levels || is_by_codes)
        mend_tree(&reader, is_by_codes);
    else
        nest_under_headings(&reader);
    check_totals(&reader);
    return reader.layout;
}
