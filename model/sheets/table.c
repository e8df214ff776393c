#include "model/sheets/table.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/moment.h"
#include "model/objects/selectors.h"
#include "model/objects/units.h"

enum {
    MOST_TITLE_ROWS = 30,
    MOST_FAULTS = 1000
};

/* Where a sheet has several of a column's names, the earliest here wins. */
static const struct {
    const char *title;
    const char *const *in_resources, *const *in_timesheets;
} columns[COLUMN_COUNT] = {
    {"GlobalId", NAMES("globalid", "guid", "uuid"), NAMES("globalid", "guid", "uuid")},
    {"Code",
     NAMES("code", "identification", "resourcecode", "resourceid", "id", "itemcode", "sku", "ref",
           "reference", "no", "number"),
     NAMES("resourcecode", "resourceid", "code", "identification", "resource", "employeeid",
           "employee", "worker", "id")},
    {"Name", NAMES("name", "resourcename", "activityresourcename", "resource", "title"), NULL},
    {"Type", NAMES("type", "resourcetype", "class", "ifcclass", "kind"), NULL},
    {"Parent", NAMES("parent", "parentcode", "parentid", "pool"), NULL},
    {"Description", NAMES("description", "desc"), NULL},
    {"Usage", NAMES("usage", "scheduleusage", "capacity", "maxunits"), NULL},
    {"Quantity", NAMES("quantity", "basequantity", "basequantityvalue", "qty"),
     NAMES("quantity", "qty")},
    {"Quantity unit", NAMES("quantityunit"), NAMES("unit", "quantityunit", "uom")},
    {"Rate name", NAMES("ratename", "costname", "ratetype"),
     NAMES("ratename", "rate", "ratetype", "paytype", "paycode", "hourstype")},
    {"Rate",
     NAMES("rate", "standardrate", "stdrate", "standard", "unitcost", "unitprice", "unitrate",
           "hourlyrate", "cost", "price", "baseprice", "basecost", "basecostvalue", "appliedvalue"),
     NULL},
    {"Per", NAMES("per", "basecostquantity", "priceper"), NULL},
    {"Unit", NAMES("unit", "rateunit", "uom", "unitofmeasure"), NULL},
    {"From", NAMES("from", "validfrom", "applicabledate", "effectivedate", "effectivefrom"), NULL},
    {"Until", NAMES("until", "validuntil", "validto", "fixeduntildate", "to"), NULL},
    {"Currency", NAMES("currency"), NULL},
    {"Overtime", NAMES("overtimerate", "overtime", "otrate", "ovtrate"), NULL},
    {"Hierarchy", NAMES("hierarchy", "outlinelevel"), NULL},
    {"Quantity name", NAMES("quantityname"), NULL},
    {"Labor output", NAMES("laboroutput", "labouroutput"), NULL},
    {"Equipment output", NAMES("equipmentoutput"), NULL},
    {"Base quantity name", NAMES("basequantityname"), NULL},
    {"Base quantity class", NAMES("basequantityclass"), NULL},
    {"Date", NULL, NAMES("date", "workdate", "day")},
    {"Hours", NULL, NAMES("hours", "hoursworked", "workhours", "hrs", "work")},
    {"Cost", NULL, NAMES("cost", "invoiced", "invoicedcost")},
    {"Completion", NULL, NAMES("completion", "complete", "percentcomplete", "progress")},
};

const char *column_title(enum column column)
{
    return columns[column].title;
}

const char *table_key(const char *header)
{
    const char *folded = text_fold(header);
    char *key = scratch_zeroed(strlen(folded) + 1);
    for (size_t length = 0; *folded && !(length && strchr("([", *folded)); folded++) {
        if (isalnum((unsigned char)*folded) || (unsigned char)*folded > 127)
            key[length++] = *folded;
    }
    return key;
}

struct cell table_cell(const struct sheet_row *row, size_t position)
{
    return position && position <= row->count ? row->items[position - 1] : (struct cell){"", false};
}

const char *table_text(const struct table *table, const struct sheet_row *row, enum column column)
{
    return table_cell(row, table->positions[column]).text;
}

/* Gives how many columns it has found, and in `twice` the position of a header that is repeated. */
static size_t match_header(const struct sheet_row *row, bool as_timesheet, size_t *positions,
                           size_t *twice)
{
    struct name_list keys = {0};
    size_t found = 0;
    for (size_t i = 0; i < row->count; i++)
        SCRATCH_PUSH(&keys, table_key(row->items[i].text));
    for (enum column column = 0; column < COLUMN_COUNT; column++) {
        const char *const *name =
            as_timesheet ? columns[column].in_timesheets : columns[column].in_resources;
        for (positions[column] = 0; name && *name && !positions[column]; name++) {
            for (size_t i = 0; i < keys.count; i++) {
                *twice = positions[column] && text_equal(keys.items[i], *name) ? i + 1 : *twice;
                positions[column] = text_equal(keys.items[i], *name) ? i + 1 : positions[column];
            }
        }
        found += positions[column] > 0;
    }
    return found;
}

/* A list of prices may have a date too, but it has no hours. */
static bool is_timesheet_header(const struct sheet_row *row)
{
    size_t days[COLUMN_COUNT];
    size_t prices[COLUMN_COUNT];
    match_header(row, true, days, &(size_t){0});
    match_header(row, false, prices, &(size_t){0});
    const char *rate = table_key(table_cell(row, prices[COLUMN_RATE]).text);
    return days[COLUMN_DATE] && (days[COLUMN_CODE] || days[COLUMN_GLOBAL_ID]) &&
           (days[COLUMN_HOURS] || !*rate || text_equal(rate, "standard") ||
            (text_equal(rate, "cost") && !prices[COLUMN_TYPE]));
}

static bool find_header(struct table *table, struct error *error)
{
    size_t best = 1;
    size_t repeated = 0;
    for (size_t i = 0; i < table->sheet.count && i < MOST_TITLE_ROWS; i++) {
        const struct sheet_row *row = &table->sheet.items[i];
        size_t positions[COLUMN_COUNT];
        size_t twice = 0;
        bool is_timesheet = is_timesheet_header(row);
        size_t found = match_header(row, is_timesheet, positions, &twice);
        if (found <= best ||
            !(positions[COLUMN_GLOBAL_ID] || positions[COLUMN_CODE] || positions[COLUMN_NAME]))
            continue;
        best = found;
        repeated = twice;
        table->is_timesheet = is_timesheet;
        table->header = *row;
        table->first = i + 1;
        memcpy(table->positions, positions, sizeof positions);
    }
    if (!table->first)
        return FAIL(error, ERROR_MALFORMED_FILE,
                    "This is no IFC model, and as a sheet it has no header that is known. "
                    "Resources need columns such as Code, Name, Type and Rate; a timesheet needs "
                    "Resource, Date and Hours.");
    return !repeated || FAIL(error, ERROR_MALFORMED_FILE,
                             "Row %zu has the header \"%.60s\" twice. Rename or remove one.",
                             table->header.number, table_cell(&table->header, repeated).text);
}

bool table_open(struct table *table, struct error *error)
{
    static const enum column numbers[] = {COLUMN_USAGE,
                                          COLUMN_QUANTITY,
                                          COLUMN_RATE,
                                          COLUMN_PER,
                                          COLUMN_OVERTIME_RATE,
                                          COLUMN_LABOUR_OUTPUT,
                                          COLUMN_EQUIPMENT_OUTPUT,
                                          COLUMN_HOURS,
                                          COLUMN_COST,
                                          COLUMN_COMPLETION};
    size_t *positions = table->positions;
    if (!find_header(table, error))
        return false;
    /* In Bonsai's layout, UNIT is that of what is produced, and COST is by the hour. */
    if (positions[COLUMN_LABOUR_OUTPUT])
        positions[COLUMN_UNIT] = 0;
    if (positions[COLUMN_PER] && !positions[COLUMN_UNIT] && !positions[COLUMN_QUANTITY]) {
        positions[COLUMN_UNIT] = positions[COLUMN_QUANTITY_UNIT];
        positions[COLUMN_QUANTITY_UNIT] = 0;
    }
    table->faults = json_array();
    table->used = scratch_zeroed(table->header.count);
    for (enum column column = 0; column < COLUMN_COUNT; column++) {
        if (positions[column])
            table->used[positions[column] - 1] = true;
    }
    for (const struct sheet_row *row = table->sheet.items + table->first;
         row < table->sheet.items + table->sheet.count; row++) {
        for (size_t i = 0; i < COUNT_OF(numbers); i++)
            spellings_learn_number(&table->habits, table_cell(row, positions[numbers[i]]),
                                   table->sheet.delimiter);
        for (const enum column *date =
                 (const enum column[]){COLUMN_FROM, COLUMN_UNTIL, COLUMN_DATE, COLUMN_COUNT};
             *date != COLUMN_COUNT; date++)
            spellings_learn_date(&table->habits, table_cell(row, positions[*date]));
        /* A decimal comma without quotes would shift every cell after it. */
        if (row->count > table->header.count && table->sheet.delimiter)
            table_fault(table, row, 0,
                        "It has more cells than the header. Put quotes round a cell that holds the "
                        "separator.");
    }
    return true;
}

const char *table_unit(const struct table *table, const struct sheet_row *row, enum column of,
                       enum column in)
{
    const char *header = table_text(table, &table->header, of);
    const char *note = header + strcspn(header, "([");
    if (*table_text(table, row, in) || !*note)
        return table_text(table, row, in);
    note = scratch_text(note + 1, strcspn(note + 1, ")]"));
    const char *per = strchr(note, '/')          ? strchr(note, '/') + 1
                      : strcasestr(note, "per ") ? strcasestr(note, "per ") + 4
                                                 : NULL;
    note = per ? sheet_trimmed(per, strlen(per)) : sheet_trimmed(note, strlen(note));
    return per || unit_named(note).dimension != DIMENSION_OTHER ? note : "";
}

/* The currency that a cell or its header names, if that can't be the project's. */
static const char *foreign_currency(const struct table *table, const struct sheet_row *row,
                                    enum column column)
{
    const char *own = table->currency;
    const char *text = scratch_format("%s %s", table_text(table, row, column),
                                      table_text(table, &table->header, column));
    if (!own || strlen(own) != 3 || *table_text(table, row, COLUMN_CURRENCY))
        return NULL;
    for (const char *const *code = NAMES("EUR", "USD", "GBP", "CHF"); *code; code++) {
        if (strstr(text, *code) && !text_equal(*code, own))
            return *code;
    }
    if (strstr(text, "€") && !text_equal(own, "EUR"))
        return "€";
    if (strstr(text, "£") && own[2] != 'P')
        return "£";
    if (strstr(text, "¥") && own[2] != 'Y')
        return "¥";
    return strchr(text, '$') && text_is_one_of(own, NAMES("EUR", "GBP", "CHF", "JPY", "CNY", "INR",
                                                          "SEK", "NOK", "DKK", "PLN"))
               ? "$"
               : NULL;
}

bool table_fault(struct table *table, const struct sheet_row *row, size_t position,
                 const char *detail)
{
    if (table->fault_count++ < MOST_FAULTS)
        json_array_append(
            table->faults,
            json_pack("{sO sO* sO}", "row", json_count(row->number), "column",
                      position ? json_text(table_cell(&table->header, position).text) : NULL,
                      "detail", json_text(detail)));
    return false;
}

bool table_take_error(struct table *table, const struct sheet_row *row, size_t position,
                      struct error *error)
{
    table_fault(table, row, position, error->faults[0].detail);
    *error = (struct error){0};
    return false;
}

static int compare_faults(const void *left, const void *right)
{
    json_int_t a = json_integer_value(json_member(*(json_t *const *)left, "row"));
    json_int_t b = json_integer_value(json_member(*(json_t *const *)right, "row"));
    return (a > b) - (a < b);
}

static bool refuse_rows(const struct table *table, struct error *error)
{
    size_t count = json_array_size(table->faults);
    json_t **faults = (json_t **)scratch(count * sizeof(json_t *));
    for (size_t i = 0; i < count; i++)
        faults[i] = json_array_get(table->faults, i);
    qsort((void *)faults, count, sizeof(json_t *), compare_faults);
    error->rows = json_array();
    for (size_t i = 0; i < count; i++)
        json_array_append(error->rows, faults[i]);
    const char *column = json_member_text(faults[0], "column");
    return FAIL(error, ERROR_BAD_ROWS, "Row %.0f%s%.40s: %.300s Nothing was imported%s.",
                json_number_value(json_member(faults[0], "row")), column ? ", column " : "",
                column ? column : "", json_member_text(faults[0], "detail"),
                count > 1 ? scratch_format("; there are %zu faults in all", table->fault_count)
                          : "");
}

bool table_close(struct table *table, struct error *error)
{
    struct name_list unused = {0};
    if (table->fault_count)
        return refuse_rows(table, error);
    for (size_t i = 0; i < table->header.count; i++) {
        if (!table->used[i] && *table->header.items[i].text)
            SCRATCH_PUSH(&unused, table->header.items[i].text);
    }
    SCRATCH_PUSH(&unused, NULL);
    if (unused.count > 1)
        warnings_add(table->warnings, "unused-columns", 0, "These columns were not read: %s.",
                     text_join(unused.items));
    return true;
}

json_t *table_number(struct table *table, const struct sheet_row *row, enum column column)
{
    struct cell cell = table_cell(row, table->positions[column]);
    double number = 0;
    const char *fault = *cell.text ? spellings_number(table->habits, cell, &number) : NULL;
    const char *header = table_text(table, &table->header, column);
    if (*cell.text && foreign_currency(table, row, column))
        fault = scratch_format("This is in %s, and the project is in %s. Convert it, or give a "
                               "rate its currency in a column Currency.",
                               foreign_currency(table, row, column), table->currency);
    if (column == COLUMN_COMPLETION && !strchr(cell.text, '%') &&
        (strchr(header, '%') || strcasestr(header, "percent")))
        number /= 100;
    return *cell.text && (!fault || table_fault(table, row, table->positions[column], fault))
               ? json_number(number)
               : NULL;
}

json_t *table_date(struct table *table, const struct sheet_row *row, enum column column)
{
    struct cell cell = table_cell(row, table->positions[column]);
    int64_t day = 0;
    const char *fault = *cell.text ? spellings_date(table->habits, cell, &day) : NULL;
    return *cell.text && (!fault || table_fault(table, row, table->positions[column], fault))
               ? json_text(moment_format_date(day * SECONDS_PER_DAY))
               : NULL;
}

static bool is_number(const char *text, double *number)
{
    char *end = NULL;
    *number = strtod(text, &end);
    return *text && !*end && !text[strspn(text, "0123456789.eE+-")];
}

static const char *without_controls(const char *text)
{
    char *kept = scratch_zeroed(strlen(text) + 1);
    for (size_t length = 0; *text; text++) {
        if ((unsigned char)*text >= ' ')
            kept[length++] = *text;
    }
    return sheet_trimmed(kept, strlen(kept));
}

bool table_same_text(const char *cell, const char *stored)
{
    double numbers[2];
    stored = stored ? stored : "";
    /* "007" comes back as 7, but a 7 that has become "007" was edited. */
    if (is_number(cell, &numbers[0]) && is_number(stored, &numbers[1]) &&
        (*cell != '0' || cell[1] == '.' || !cell[1]))
        return numbers[0] == numbers[1] &&
               (text_equal(cell, stored) || strlen(stored) <= 15 || strpbrk(cell, "eE"));
    /* A CSV file that was saved as a workbook still has the apostrophes that guarded its text. */
    bool is_guarded =
        *cell == '\'' && cell[1] && strchr("=+-@'", cell[1]) && text_equal(cell + 1, stored);
    return is_guarded || text_equal(without_controls(cell), without_controls(stored));
}

struct id_list table_find(struct table *table, const struct graph *graph, const char *key)
{
    struct id_list found =
        reference_matches(graph, &resource_selector, scratch_format("code:%s", key));
    if (!found.count)
        found = reference_matches(graph, &resource_selector, key);
    bool may_lack_zeros = !found.count && *key != '0' && !key[strspn(key, "0123456789")];
    for (int zeros = 1; may_lack_zeros && zeros < 12; zeros++)
        id_list_add_all(&found, reference_matches(graph, &resource_selector,
                                                  scratch_format("code:%0*d%s", zeros, 0, key)));
    if (may_lack_zeros && found.count)
        warnings_add(table->warnings, "leading-zeros", 0,
                     "The code %.40s was taken for %s, since spreadsheets drop leading zeros.", key,
                     reference_describe(graph, found.items[0]));
    return found;
}
