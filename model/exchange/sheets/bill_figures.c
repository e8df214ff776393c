#include "model/exchange/sheets/bill_figures.h"

#include <math.h>

#include "model/base/number.h"
#include "model/exchange/sheets/bill_layout.h"
#include "model/exchange/sheets/cells.h"
#include "model/views/kinds/accounts.h"
#include "model/views/object.h"

struct bill_figures bill_figures_of(const struct graph *graph, const struct bill_line *line)
{
    struct bill_figures figures = {line->quantity.value, line->quantity.unit.name, line->rate, 1};
    if (isnan(figures.quantity)) {
        const json_t *values = object_read_field(graph, &cost_item_kind, line->item, "costValues");
        const json_t *basis = payload_member(json_array_get(values, 0), "unitBasis");
        const json_t *amount = payload_member(json_array_get(values, 0), "appliedValue");
        figures = (struct bill_figures){NAN, NULL, line->total, 1};
        if (json_array_size(values) == 1 && basis && amount)
            figures = (struct bill_figures){NAN, payload_member_text(basis, "unit"),
                                            json_number_value(amount),
                                            json_number_value(payload_member(basis, "value"))};
    }
    figures.rate = line->uses_children || isnan(figures.rate) ? NAN : number_tidy(figures.rate);
    return figures;
}

static bool is_same(double a, double b)
{
    return isnan(a) ? isnan(b) : fabs(a - b) <= 1e-13 * fabs(a);
}

/* IfcOpenShell writes a unit as "AREAUNIT / SQUARE_METRE". */
static struct measure unit_of_row(const struct table *table, const struct sheet_row *row)
{
    const char *text = table_text(table, row, COLUMN_UNIT);
    const char *name = strstr(text, "UNIT / ");
    if (!name)
        return cells_measure(table, text);
    struct name_list words = words_split(name + strlen("UNIT / "));
    if (words.count == 2 && !text_is_one_of(words.items[0], NAMES("square", "cubic")))
        return measure_read(words_key(name + strlen("UNIT / ")));
    return measure_read(words.count == 2 ? scratch_format("%s %s", words.items[0], words.items[1])
                                         : name + strlen("UNIT / "));
}

/* A bill has words among its figures: "incl." for a rate, "item" or "rate only" for a quantity. */
static bool is_word(struct table *table, const struct sheet_row *row, size_t position)
{
    const char *text = sheet_cell(row, position).text;
    if (!*text || strpbrk(text_fold(text), "0123456789"))
        return false;
    if (position == table->positions[COLUMN_QUANTITY])
        return measure_read(text).is_known || strcasestr(text, "only");
    warnings_add(table->warnings, "not-a-number", 0,
                 "In row %zu, %.40s is \"%.40s\", which was read as no figure.", row->number,
                 table_column_title(table, position), text);
    return true;
}

static double amount_at(struct table *table, const struct sheet_row *row, size_t position,
                        struct amount *amount)
{
    *amount = (struct amount){0};
    return !is_word(table, row, position) && cells_amount(table, row, position, amount)
               ? amount->value
               : NAN;
}

/* A value for each column such as Labour. */
static json_t *read_parts(struct table *table, const struct sheet_row *row, double *sum)
{
    json_t *parts = json_array();
    *sum = 0;
    for (size_t position = 1; position <= table->headings.count; position++) {
        const struct heading *heading = &table->headings.items[position - 1];
        struct amount part;
        if (heading->column != COLUMN_OTHER_RATE || isnan(amount_at(table, row, position, &part)))
            continue;
        *sum += part.value;
        json_array_append(parts, json_pack("{sO sO}", "category", payload_text(heading->rate_name),
                                           "appliedValue", payload_number(part.value)));
    }
    return parts;
}

static void read_quantity(struct table *table, const struct sheet_row *row,
                          struct bill_figures *figures)
{
    struct measure unit = unit_of_row(table, row);
    struct amount quantity;
    *figures = (struct bill_figures){NAN, unit.unit, NAN, unit.unit ? unit.count : 1};
    if (is_word(table, row, table->positions[COLUMN_QUANTITY]) ||
        !cells_quantity(table, row, COLUMN_NONE, &quantity))
        return;
    if (quantity.measure.unit && unit.unit && !text_alike(quantity.measure.unit, unit.unit))
        table_fault(table, row, table->positions[COLUMN_QUANTITY],
                    "This is in %.40s, but its row says %.40s.", quantity.measure.unit, unit.unit);
    figures->quantity =
        quantity.measure.unit ? quantity.value : number_tidy(quantity.value * figures->per);
    figures->unit = quantity.measure.unit ? quantity.measure.unit : unit.unit;
}

/* The rate may be per another unit than the quantity has, as per t beside kg. */
static void read_rate(struct table *table, const struct sheet_row *row,
                      struct bill_figures *figures)
{
    size_t position = table->positions[COLUMN_RATE];
    struct amount price;
    figures->rate = amount_at(table, row, position, &price);
    if (isnan(figures->rate))
        return;
    struct measure per =
        price.measure.unit ? price.measure : table_heading(table, COLUMN_RATE)->measure;
    if (*table_text(table, row, COLUMN_PER))
        per = cells_basis(table, row, position, &price);
    if (!per.unit) {
        figures->per = per.count > 0 ? per.count : figures->per;
        return;
    }
    figures->unit = figures->unit ? figures->unit : per.unit;
    struct unit own = unit_named(figures->unit);
    struct unit other = unit_named(per.unit);
    if (!text_alike(own.name, other.name) && (!unit_converts(own, other) || measure_is_period(per)))
        table_fault(table, row, position, "This is per %.40s, but the quantity is in %.40s.",
                    other.name, own.name);
    figures->per = number_tidy(per.count * other.factor / own.factor);
}

static void warn_of_unclear_rate(struct table *table, const struct sheet_row *row,
                                 const struct bill_figures *figures)
{
    const struct heading *heading =
        table_heading(table, table_has(table, COLUMN_RATE) ? COLUMN_RATE : COLUMN_OTHER_RATE);
    bool says_rate = meaning_has(&heading->meaning, "rate") ||
                     meaning_has(&heading->meaning, "unit") ||
                     meaning_has(&heading->meaning, "price") || heading->is_per;
    if (!says_rate && !heading->is_told && !bill_layout_is_ifc5d(table) && figures->quantity != 1 &&
        !isnan(figures->quantity))
        warnings_add(
            table->warnings, "cost-read-as-rate", 0,
            "%.40s is read as the price of one unit, so row %zu comes to %.2f. If it is the "
            "total of the row, say ?columns=total:%.40s.",
            heading->text, row->number, figures->quantity * figures->rate / figures->per,
            heading->text);
}

/* The amount gives the rate of a row that has none, and is otherwise compared. */
static void follow_amount(struct table *table, const struct sheet_row *row,
                          struct bill_figures *figures)
{
    struct amount stated;
    double amount = amount_at(table, row, table->positions[COLUMN_TOTAL], &stated);
    bool is_counted = !isnan(figures->quantity) && figures->quantity != 0;
    if (text_equal(figures->unit, "%")) {
        double share = figures->quantity * figures->rate / 100;
        *figures = (struct bill_figures){NAN, NULL, isnan(amount) ? share : amount, 1};
    } else if (isnan(figures->rate) && !isnan(amount)) {
        *figures = (struct bill_figures){
            is_counted ? figures->quantity : NAN, is_counted ? figures->unit : NULL,
            number_tidy(amount / (is_counted ? figures->quantity : 1)), 1};
    } else if (isnan(amount) || (amount == 0 && bill_layout_is_ifc5d(table))) {
        if (!isnan(figures->rate))
            warn_of_unclear_rate(table, row, figures);
    } else {
        double count = (isnan(figures->quantity) ? figures->per : figures->quantity) / figures->per;
        if (fabs(count * figures->rate - amount) > 0.0051 * (1 + fabs(count)))
            warnings_add(
                table->warnings, "total-differs", 0,
                "In row %zu, %.40s is %.15g, but the quantity and the rate come to %.2f. The "
                "rate was taken.",
                row->number, table_heading(table, COLUMN_TOTAL)->text, amount,
                count * figures->rate);
    }
}

/* A rate without a quantity is a lump sum. But one for a measure, with no amount, is only a quote
 * for work that may come. */
static void settle_unmeasured(struct table *table, const struct sheet_row *row, bool has_amount,
                              struct bill_figures *figures)
{
    if (has_amount || !figures->unit ||
        text_is_one_of(figures->unit, NAMES("lump", "each", "use")) ||
        bill_layout_is_ifc5d(table)) {
        figures->unit = NULL;
        return;
    }
    figures->quantity = 0;
    warnings_add(table->warnings, "rate-only", 0,
                 "Row %zu has a rate but no quantity, so it counts for nothing.", row->number);
}

/* `*parts` are the values that make up the rate, if the row has such. */
static struct bill_figures read_item(struct table *table, const struct sheet_row *row,
                                     json_t **parts)
{
    struct bill_figures figures;
    double sum = 0;
    read_quantity(table, row, &figures);
    read_rate(table, row, &figures);
    *parts = read_parts(table, row, &sum);
    double amount = cells_figure(table, row, table->positions[COLUMN_TOTAL]);
    bool are_amounts = figures.quantity != 1 && totals_agree(amount, sum, json_array_size(*parts));
    if (isnan(figures.rate) && json_array_size(*parts) && !are_amounts)
        figures.rate = number_tidy(sum);
    follow_amount(table, row, &figures);
    if (!(fabs(figures.rate - sum) < 1e-6))
        *parts = NULL;
    /* IFC has no negative quantity, so an omission has a negative rate. */
    if (figures.quantity < 0) {
        figures.quantity = -figures.quantity;
        figures.rate = -figures.rate;
        *parts = NULL;
    }
    if (isnan(figures.quantity) && !isnan(figures.rate) && table_has(table, COLUMN_QUANTITY) &&
        !*table_text(table, row, COLUMN_GLOBAL_ID))
        settle_unmeasured(table, row, !isnan(amount), &figures);
    return figures;
}

static struct bill_figures read_heading(struct table *table, const struct sheet_row *row)
{
    struct bill_figures figures;
    read_quantity(table, row, &figures);
    if (isnan(figures.quantity) || bill_layout_is_ifc5d(table) ||
        *table_text(table, row, COLUMN_GLOBAL_ID))
        return figures;
    if (figures.quantity != 1)
        warnings_add(
            table->warnings, "heading-quantity", 0,
            "Row %zu is a heading, which is the sum of its items. Its quantity was not read.",
            row->number);
    return (struct bill_figures){NAN, NULL, NAN, 1};
}

/* A list of one plain member, which keeps the name and the like of the stored one. */
static json_t *one_in_place_of(struct table *table, const struct sheet_row *row, json_t *stored,
                               json_t *member)
{
    json_t *old = json_array_get(stored, 0);
    bool is_plain = json_array_size(stored) == 1 && !payload_member(old, "components") &&
                    !payload_member(old, "formula") &&
                    !text_equal(payload_member_text(old, "category"), "*");
    if (json_array_size(stored) && !is_plain)
        warnings_add(
            table->warnings, "build-up-replaced", 0,
            "Row %zu has another figure than the item's was calculated to be, and has taken "
            "the place of that calculation.",
            row->number);
    for (const char *const *key = NAMES("name", "description", "category"); is_plain && *key; key++)
        payload_put(member, *key, payload_member(old, *key));
    return json_pack("[O]", member);
}

static json_t *values_of(struct table *table, const struct sheet_row *row,
                         struct bill_figures figures, json_t *parts, json_t *stored)
{
    json_t *values =
        json_array_size(parts)
            ? parts
            : one_in_place_of(table, row, stored,
                              json_pack("{sO*}", "appliedValue", payload_number(figures.rate)));
    bool has_basis =
        figures.unit && (figures.per != 1 || !text_is_one_of(figures.unit, NAMES("lump", "use")));
    for (size_t i = 0; has_basis && i < json_array_size(values); i++)
        payload_put(
            json_array_get(values, i), "unitBasis",
            json_pack("{sO* ss}", "value", payload_number(figures.per), "unit", figures.unit));
    return values;
}

void bill_figures_put(struct table *table, const struct sheet_row *row, bool is_heading,
                      const struct row_object *item, const struct bill_line *line, json_t *patch)
{
    json_t *parts = NULL;
    struct bill_figures given =
        is_heading ? read_heading(table, row) : read_item(table, row, &parts);
    struct bill_figures old =
        line ? bill_figures_of(table->graph, line) : (struct bill_figures){NAN, NULL, NAN, 1};
    const json_t *stored = patch_stored(table->graph, &cost_item_kind, item->id,
                                        NAMES("costQuantities", "costValues"));
    bool has_new_unit = given.unit && !text_alike(given.unit, old.unit) && !is_heading;
    if (!given.unit)
        given.unit = old.unit;
    if (isnan(given.quantity) && !(item->clears && table_has(table, COLUMN_QUANTITY)))
        given.quantity = old.quantity;
    if (isnan(given.rate) && !(item->clears && table_has(table, COLUMN_RATE))) {
        given.rate = old.rate;
        given.per = old.per;
    }
    if (!given.unit && !isnan(given.quantity))
        given.unit = "each";
    if (isnan(given.quantity) && !isnan(old.quantity))
        payload_put(patch, "costQuantities", json_null());
    else if (!isnan(given.quantity) && (has_new_unit || !is_same(given.quantity, old.quantity)))
        payload_put(patch, "costQuantities",
                    one_in_place_of(table, row, payload_member(stored, "costQuantities"),
                                    json_pack("{sO* ss}", "value", payload_number(given.quantity),
                                              "unit", given.unit)));

    if (is_heading && !line)
        payload_put(patch, "costValues", json_pack("[{ss}]", "category", "*"));
    else if (isnan(given.rate) && !isnan(old.rate))
        payload_put(patch, "costValues", json_null());
    else if (!isnan(given.rate) &&
             (has_new_unit || !is_same(given.rate / given.per, old.rate / old.per)))
        payload_put(patch, "costValues",
                    values_of(table, row, given, parts, payload_member(stored, "costValues")));
}
