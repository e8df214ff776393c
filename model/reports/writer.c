#include "model/reports/writer.h"

#include "model/formats/csv_writer.h"
#include "model/formats/xlsx_writer.h"
#include "model/views/reply_values.h"

enum {
    MOST_LEVELS = 4
};

/* Of a group, or of a list's rows. */
static const struct report_column *columns_of(const struct report_column *column)
{
    assert(column->columns->row_size == column->inner_size);
    return column->columns;
}

/* The rows of a list. */
struct row_span {
    const char *first;
    size_t count, size;
};

static struct row_span rows_of(const struct report_column *list, const char *row)
{
    assert(list->type == CELL_LIST);
    struct row_span rows = {.size = list->inner_size};
    memcpy(&rows.first, row + list->offset, sizeof rows.first);
    memcpy(&rows.count, row + list->count_offset, sizeof rows.count);
    return rows;
}

static bool is_left_out(const struct report_column *column, const char *row)
{
    return column->is_flat_only || (column->is_optional && !rows_of(column, row).count);
}

/* NULL for a cell that is left out. */
static json_t *cell_json(const struct report_table *table, enum cell_type type, const void *cell)
{
    switch (type) {
    case CELL_TEXT:
        return payload_text(*(const char *const *)cell);
    case CELL_NUMBER:
        return payload_number(*(const double *)cell);
    case CELL_MONEY:
        return reply_money(*(const double *)cell, table->scale);
    case CELL_HOURS:
        return reply_hours(*(const double *)cell);
    case CELL_DATE:
        return reply_date(*(const int64_t *)cell);
    case CELL_MOMENT:
        return reply_moment(*(const int64_t *)cell);
    case CELL_REFERENCE:
        return payload_text(graph_text(table->graph, *(const entity_id *)cell, ATTR_GlobalId));
    default:
        assert(type == CELL_FLAG);
        return json_boolean(*(const bool *)cell);
    }
}

static json_t *row_json(const struct report_table *table, const struct report_column *columns,
                        const char *row);

static json_t *list_json(const struct report_table *table, const struct report_column *list,
                         const char *row)
{
    struct row_span rows = rows_of(list, row);
    json_t *json = json_array();
    for (size_t i = 0; i < rows.count; i++)
        json_array_append(json, row_json(table, columns_of(list), rows.first + i * rows.size));
    return json;
}

/* A column that has a name. NULL if it is left out. */
static json_t *column_json(const struct report_table *table, const struct report_column *column,
                           const char *row)
{
    const char *cell = row + column->offset;
    if (column->type == CELL_LIST)
        return list_json(table, column, row);
    if (column->type == CELL_GROUP)
        return payload_unless_empty(row_json(table, columns_of(column), cell));
    return cell_json(table, column->type, cell);
}

static void put_columns(const struct report_table *table, const struct report_column *columns,
                        const char *row, json_t *object)
{
    for (const struct report_column *column = columns; column->type; column++) {
        assert(column->row_size == columns->row_size);
        if (is_left_out(column, row))
            continue;
        if (column->name)
            payload_put(object, column->name, column_json(table, column, row));
        else
            put_columns(table, columns_of(column), row + column->offset, object);
    }
}

static json_t *row_json(const struct report_table *table, const struct report_column *columns,
                        const char *row)
{
    json_t *object = json_object();
    put_columns(table, columns, row, object);
    return object;
}

json_t *report_write_json(const struct report_table *table)
{
    assert(table->top);
    return row_json(table, table->layout->columns, table->top);
}

static void print_row(const struct report_table *table, const struct report_column *columns,
                      const char *row, struct rope *out);

/* Each cell's JSON is freed once its row is printed, and the text leaves memory as it grows. */
static void print_list(const struct report_table *table, const struct report_column *list,
                       const char *row, struct rope *out)
{
    struct row_span rows = rows_of(list, row);
    buffer_add_char(&out->text, '[');
    for (size_t i = 0; i < rows.count; i++) {
        struct arena mark = scratch_mark();
        if (i)
            buffer_add_char(&out->text, ',');
        print_row(table, columns_of(list), rows.first + i * rows.size, out);
        scratch_rewind(mark);
        rope_spill(out);
    }
    buffer_add_char(&out->text, ']');
}

static void print_key(struct buffer *out, const char *key)
{
    if (out->bytes[out->length - 1] != '{')
        buffer_add_char(out, ',');
    payload_print_text(out, key);
    buffer_add_char(out, ':');
}

static void print_columns(const struct report_table *table, const struct report_column *columns,
                          const char *row, struct rope *out)
{
    for (const struct report_column *column = columns; column->type; column++) {
        if (is_left_out(column, row))
            continue;
        if (!column->name) {
            print_columns(table, columns_of(column), row + column->offset, out);
        } else if (column->type == CELL_LIST) {
            print_key(&out->text, column->name);
            print_list(table, column, row, out);
        } else {
            json_t *value = column_json(table, column, row);
            if (!value)
                continue;
            print_key(&out->text, column->name);
            payload_print(&out->text, value);
        }
    }
}

static void print_row(const struct report_table *table, const struct report_column *columns,
                      const char *row, struct rope *out)
{
    buffer_add_char(&out->text, '{');
    print_columns(table, columns, row, out);
    buffer_add_char(&out->text, '}');
}

void report_print_json(const struct report_table *table, struct rope *out)
{
    assert(table->top);
    print_row(table, table->layout->columns, table->top, out);
}

/* Finds a column by its name, through groups, and gives it with its offsets from the row's start.
 * Its type is CELL_NONE if there is none. */
static struct report_column find_column(const struct report_column *columns, const char *name)
{
    for (const struct report_column *column = columns; column->type; column++) {
        if (column->type != CELL_GROUP) {
            if (text_equal(column->name, name))
                return *column;
            continue;
        }
        const char *prefix = column->name ? scratch_format("%s.", column->name) : "";
        if (!text_starts_with(name, prefix))
            continue;
        struct report_column inner = find_column(columns_of(column), name + strlen(prefix));
        inner.offset += column->offset;
        inner.count_offset += column->offset;
        if (inner.type)
            return inner;
    }
    return (struct report_column){0};
}

/* A column that fills a heading. */
struct flat_cell {
    struct report_column column; /* by the heading's name */
    size_t position;             /* of the heading */
};

/* One step of the way from the report's own row down to a line. */
struct level {
    SCRATCH_LIST(struct flat_cell) cells;
    struct report_column list; /* that leads on; CELL_NONE at the last level */
    const char *row;           /* in hand */
};

/* Flattening walks down the lists that the layout names, and keeps one line in hand. Each row on
 * the way sets its own cells in that line, over those of the rows above it, and the line is written
 * at the bottom. So what many lines share is converted only once. */
struct flattener {
    const struct report_table *table;
    struct level levels[MOST_LEVELS];
    json_t *line;
    enum xlsx_kind *kinds; /* of the line's cells, by heading */
    /* The lines go to one of these. */
    struct rope *csv;
    struct xlsx_writer *workbook;
};

static struct level level_of(const struct report_column *columns, const char *const *headings,
                             const char *list)
{
    struct level level = {0};
    for (size_t i = 0; headings[i]; i++) {
        struct flat_cell cell = {find_column(columns, headings[i]), i};
        cell.column.name = headings[i];
        if (cell.column.type && cell.column.type != CELL_LIST)
            SCRATCH_PUSH(&level.cells, cell);
    }
    if (list) {
        level.list = find_column(columns, list);
        assert(level.list.type == CELL_LIST);
    }
    return level;
}

static enum xlsx_kind kind_of(enum cell_type type)
{
    if (type == CELL_DATE || type == CELL_MOMENT)
        return XLSX_AS_DATE;
    return type == CELL_MONEY ? XLSX_AS_MONEY : XLSX_AS_IT_IS;
}

static void set_cells(struct flattener *flattener, const struct level *level)
{
    for (size_t i = 0; i < level->cells.count; i++) {
        const struct report_column *cell = &level->cells.items[i].column;
        json_t *value = cell_json(flattener->table, cell->type, level->row + cell->offset);
        flattener->kinds[level->cells.items[i].position] = kind_of(cell->type);
        payload_put(flattener->line, cell->name, value ? value : json_null());
    }
}

static void write_line(struct flattener *flattener)
{
    if (!flattener->csv) {
        xlsx_write_row(flattener->workbook, flattener->line, flattener->kinds);
        return;
    }
    csv_write_row(&flattener->csv->text, flattener->table->layout->headings, flattener->line, NULL);
    rope_spill(flattener->csv);
}

/* Writes the lines of the row in hand at a level. Each row below it starts from a copy of the line
 * so far, and its cells are freed once its own lines are written. */
static void flatten_row(struct flattener *flattener, struct level *level)
{
    set_cells(flattener, level);
    struct row_span rows = {0};
    if (level->list.type)
        rows = rows_of(&level->list, level->row);
    bool is_top = level == flattener->levels;
    if (!level->list.type || (!rows.count && !is_top))
        write_line(flattener);
    json_t *line = flattener->line;
    for (size_t i = 0; i < rows.count; i++) {
        struct arena mark = scratch_mark();
        flattener->line = json_copy(line);
        level[1].row = rows.first + i * rows.size;
        flatten_row(flattener, level + 1);
        scratch_rewind(mark);
    }
    flattener->line = line;
}

/* `lists` leads from the report's own row to the lines, which have its cells if `with_totals`. */
static void flatten_lists(struct flattener *flattener, const char *const *lists, bool with_totals)
{
    const struct report_layout *layout = flattener->table->layout;
    const struct report_column *columns = layout->columns;
    for (size_t i = 0; columns; i++) {
        assert(i < MOST_LEVELS);
        flattener->levels[i] = level_of(columns, layout->headings, lists[i]);
        columns = lists[i] ? columns_of(&flattener->levels[i].list) : NULL;
    }
    if (!with_totals)
        flattener->levels[0].cells.count = 0;
    flattener->levels[0].row = flattener->table->top;
    flattener->line = json_object();
    flatten_row(flattener, flattener->levels);
}

static void flatten(struct flattener *flattener)
{
    const struct report_layout *layout = flattener->table->layout;
    assert(flattener->table->top);
    size_t heading_count = 0;
    while (layout->headings[heading_count])
        heading_count++;
    flattener->kinds = scratch_zeroed(heading_count * sizeof *flattener->kinds);
    flatten_lists(flattener, layout->lines, true);
    if (layout->footnotes)
        flatten_lists(flattener, NAMES(layout->footnotes), false);
}

void report_write_csv(const struct report_table *table, struct rope *out)
{
    struct flattener flattener = {.table = table, .csv = out};
    csv_write_header(&out->text, table->layout->headings);
    flatten(&flattener);
}

bool report_write_xlsx(const struct report_table *table, struct buffer *out, struct error *error)
{
    struct xlsx_layout layout = {.title = table->layout->name, .columns = table->layout->headings};
    for (int64_t scale = table->scale; scale > 1; scale /= 10)
        layout.money_decimals++;
    struct flattener flattener = {.table = table, .workbook = xlsx_begin(layout, error)};
    flatten(&flattener);
    return xlsx_finish(flattener.workbook, out);
}
