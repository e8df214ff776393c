#include "model/exchange/sheets/rate_rows.h"

#include "model/engine/rate_names.h"
#include "model/entities/currency.h"
#include "model/entities/limits.h"
#include "model/entities/rates.h"
#include "model/exchange/sheets/cells.h"
#include "model/exchange/sheets/patch.h"

static bool same_name(const json_t *cell, const json_t *stored)
{
    const char *names[] = {cell ? json_string_value(cell) : "Standard",
                           stored ? json_string_value(stored) : "Standard"};
    return rate_names_match(names[0], names[1]) || patch_same_text(names[0], names[1]);
}

static bool is_cost(const json_t *rate)
{
    return !rate_category_is_revenue(payload_member_text(rate, "category")) &&
           !payload_member(rate, "valueUnit");
}

/* What tells rates of one name apart, and the columns for it. */
static const struct {
    enum column column;
    const char *field;
} qualifiers[] = {{COLUMN_RATE_CATEGORY, "category"},
                  {COLUMN_RATE_CONDITION, "condition"},
                  {COLUMN_VALUE_UNIT, "valueUnit"}};

/* The row's qualifiers, under a rate's keys. */
static json_t *qualifiers_of(const struct table *table, const struct rate_row *row)
{
    json_t *given = json_object();
    bool is_of_row = row->position == table->positions[COLUMN_RATE] ||
                     row->position == table->positions[COLUMN_TOTAL];
    for (size_t i = 0; i < COUNT_OF(qualifiers) && is_of_row; i++)
        payload_put(given, qualifiers[i].field,
                    cells_text_json(table, row->row, qualifiers[i].column));
    return given;
}

/* Whether two rates are of different sorts, as far as the sheet has columns to say so. */
static bool are_apart(const struct table *table, const json_t *a, const json_t *b)
{
    return (table_has(table, COLUMN_RATE_CATEGORY) &&
            rate_category_is_revenue(payload_member_text(a, "category")) !=
                rate_category_is_revenue(payload_member_text(b, "category"))) ||
           (table_has(table, COLUMN_VALUE_UNIT) &&
            !payload_member(a, "valueUnit") != !payload_member(b, "valueUnit")) ||
           (payload_member(a, "condition") && payload_member(b, "condition") &&
            !text_alike(payload_member_text(a, "condition"), payload_member_text(b, "condition")));
}

/* A row that does not say it is of revenue or of an impact is about the cost of its name, if there
 * is one. But an export has a row for each value. */
static bool is_passed_over(const struct table *table, const struct rate_row *row,
                           const json_t *stored, const json_t *rate, bool clears)
{
    const json_t *given = qualifiers_of(table, row);
    if (are_apart(table, given, rate))
        return true;
    if (clears || is_cost(rate) || !is_cost(given))
        return false;
    for (size_t i = 0; i < json_array_size(stored); i++) {
        const json_t *other = json_array_get(stored, i);
        if (is_cost(other) &&
            same_name(payload_member(other, "name"), payload_member(rate, "name")))
            return true;
    }
    return same_name(NULL, payload_member(rate, "name"));
}

/* By name and date; then, for a sheet without dates or names, by what is left to tell; and last,
 * for an export in which one of those was edited, by position. */
static bool fits(const struct table *table, int pass, const struct rate_row *row,
                 const json_t *rate)
{
    bool named = same_name(row->name, payload_member(rate, "name"));
    if (pass == 0)
        return named && payload_same(row->from, payload_member(rate, "applicableDate")) &&
               (table->positions[COLUMN_FROM] || !payload_member(rate, "fixedUntilDate"));
    if (table->positions[COLUMN_FROM] && table->positions[COLUMN_RATE_NAME])
        return false;

    return named && (table->positions[COLUMN_FROM]
                         ? payload_same(row->from, payload_member(rate, "applicableDate"))
                         : pass == 2 || !payload_member(rate, "fixedUntilDate"));
}

/* A row without a rate's name is for the only one, if the resource has no Standard. */
static void name_rows(struct table *table, struct rate_rows rows, const json_t *stored, bool clears)
{
    json_t *sole = NULL;
    bool is_unclear = false;
    for (size_t i = 0; i < json_array_size(stored); i++) {
        json_t *name = payload_member(json_array_get(stored, i), "name");
        bool is_standard = same_name(NULL, name) && is_cost(json_array_get(stored, i));
        if (is_standard || (clears && table->positions[COLUMN_RATE_NAME]))
            return;
        const json_t *rate = json_array_get(stored, i);
        if (!is_cost(rate) || payload_member(rate, "condition") ||
            rate_name_premium(name ? json_string_value(name) : ""))
            continue;
        is_unclear = is_unclear || (sole && !same_name(sole, name));
        sole = name;
    }
    for (size_t i = 0; i < rows.count; i++) {
        if (!rows.items[i].name && is_unclear)
            table_fault(table, rows.items[i].row, table->positions[COLUMN_RATE],
                        "The resource has several rates, and none is Standard. Say which this is "
                        "in a column Rate name.");
        rows.items[i].name = rows.items[i].name ? rows.items[i].name : sole;
    }
}

/* A new value of a rate is per what its other values are, unless the row says otherwise. */
static json_t *new_rate(const struct table *table, const json_t *stored, const struct rate_row *row)
{
    json_t *rate = json_pack("{sO}", "name", row->name ? row->name : payload_text("Standard"));
    for (size_t i = json_array_size(stored); i--;) {
        const json_t *other = json_array_get(stored, i);
        if (!same_name(row->name, payload_member(other, "name")) ||
            is_passed_over(table, row, stored, other, false))
            continue;
        rate = json_object();
        for (const char *const *key =
                 NAMES("name", "unitBasis", "condition", "category", "currency", "valueUnit");
             *key; key++)
            payload_put(rate, *key, payload_member(other, *key));
        if (table_has(table, COLUMN_RATE_CONDITION))
            json_object_del(rate, "condition");
        break;
    }
    /* A rate beside the row's own is paid in its place, and must not add to it. */
    bool is_alternative = row->source == RATE_SPARE ||
                          (row->source != RATE_OF_ROW && !text_equal(row->basis.unit, "use") &&
                           heading_kind_of_hours(json_string_value(row->name)) &&
                           !rate_name_premium(json_string_value(row->name)));
    if (is_alternative)
        payload_put_default(rate, "condition", row->name);
    return rate;
}

static void match_rows(const struct table *table, struct rate_rows rows, const json_t *stored,
                       bool clears)
{
    size_t count = json_array_size(stored);
    bool *taken = scratch_zeroed(count);
    for (int pass = 0; pass <= 3; pass++) {
        for (size_t i = 0; i < rows.count; i++) {
            for (size_t j = 0; j < count && !rows.items[i].match; j++) {
                const json_t *rate = json_array_get(stored, j);
                bool is_match =
                    pass < 3 ? fits(table, pass, &rows.items[i], rate) &&
                                   !is_passed_over(table, &rows.items[i], stored, rate, clears)
                             : clears && i == j && rows.count == count;
                if (taken[j] || !is_match)
                    continue;
                taken[j] = true;
                rows.items[i].match = j + 1;
            }
        }
    }
}

static json_t *basis_patch(const struct table *table, struct measure basis, const json_t *stored,
                           bool clears)
{
    json_t *patch = json_object();
    if (!basis.unit && clears && table_has(table, COLUMN_UNIT) && payload_member(stored, "unit"))
        return json_null();
    patch_put(patch, stored, "unit", payload_text(basis.unit), false);
    /* An export that has lost its column Per leaves that as it is. */
    bool keeps_count = clears && !table_has(table, COLUMN_PER) && basis.count == 1 &&
                       !payload_member(patch, "unit");
    if ((basis.unit || basis.count != 0) && !keeps_count)
        patch_put(patch, stored, "value", payload_number(basis.count), false);
    return payload_unless_empty(patch);
}

/* A column such as Overtime is per what its own header or cell says. Else it keeps the basis that
 * it has, and a new rate is per hour. Where the row's rate is per something else, that gets a
 * warning. */
static json_t *basis_patch_beside(struct table *table, const struct rate_row *row,
                                  const json_t *stored, bool is_changed)
{
    static const struct measure hourly = {1, "hour", true};
    if (row->basis.unit || !row->beside.unit)
        return basis_patch(table, row->basis, stored, false);
    if (measure_equal(row->beside, hourly))
        return basis_patch(table, hourly, stored, false);
    const char *kept = payload_member_text(stored, "unit");
    if (is_changed)
        warnings_add(table->warnings, "rate-unit-assumed", 0,
                     "In row %zu, the %.40s of %.15g is read per %.20s, though the rate beside it "
                     "is per %.40s. A header such as \"Overtime (per day)\" gives its unit.",
                     row->row->number, json_string_value(row->name), json_number_value(row->amount),
                     kept ? kept : "hour", measure_format(row->beside));
    return kept ? NULL : basis_patch(table, hourly, stored, false);
}

static void put_currency(const struct table *table, const struct rate_row *row,
                         const json_t *stored, bool clears, json_t *patch)
{
    const char *of_project = currency_of_project(table->graph);
    const char *text = table_text(table, row->row, COLUMN_CURRENCY);
    bool is_projects = *text && of_project && currency_fits(text, of_project);
    if (!is_projects || payload_member(stored, "currency"))
        patch_put(patch, stored, "currency",
                  is_projects ? payload_text(of_project)
                              : cells_text_json(table, row->row, COLUMN_CURRENCY),
                  clears && table_has(table, COLUMN_CURRENCY));
}

static void warn_of_jump(struct table *table, const struct rate_row *row, double old)
{
    double amount = json_number_value(row->amount);
    if (old > 0 && amount > 0 && (amount >= 3 * old || old >= 3 * amount))
        warnings_add(table->warnings, "rate-jumped", 0,
                     "Row %zu changes a rate from %.15g to %.15g. If %.40s is a total, or is for "
                     "another period, revert this import and say so with ?columns=.",
                     row->row->number, old, amount, table_column_title(table, row->position));
}

static json_t *edited_rate(struct table *table, const struct rate_row *row, json_t *stored,
                           bool clears)
{
    json_t *patch = json_object();
    if (!same_name(row->name, payload_member(stored, "name")))
        payload_put(patch, "name", row->name);
    patch_put(patch, stored, "appliedValue", row->amount, clears);
    patch_put(patch, stored, "applicableDate", row->from, clears && table->positions[COLUMN_FROM]);
    patch_put(patch, stored, "fixedUntilDate", cells_date_json(table, row->row, COLUMN_UNTIL),
              clears && table->positions[COLUMN_UNTIL]);
    put_currency(table, row, stored, clears, patch);
    const json_t *given = qualifiers_of(table, row);
    for (size_t i = 0; i < COUNT_OF(qualifiers); i++)
        patch_put(patch, stored, qualifiers[i].field, payload_member(given, qualifiers[i].field),
                  clears && row->source == RATE_OF_ROW && table_has(table, qualifiers[i].column));
    const json_t *basis = payload_member(stored, "unitBasis");
    if (row->source == RATE_BESIDE)
        payload_put(patch, "unitBasis",
                    basis_patch_beside(table, row, basis, payload_member(patch, "appliedValue")));
    else
        payload_put(patch, "unitBasis", basis_patch(table, row->basis, basis, clears));
    if (!clears && !payload_member(patch, "unitBasis"))
        warn_of_jump(table, row, json_number_value(payload_member(stored, "appliedValue")));
    /* The amount would not count beside components that are added up. */
    if (payload_member(patch, "appliedValue") && payload_member(stored, "arithmeticOperator"))
        table_fault(table, row->row, row->position,
                    "This rate is calculated from components, which a sheet can't hold. Edit those "
                    "through the API.");
    return payload_merge_patch(stored, patch);
}

static bool repeats(const struct table *table, struct rate_rows rows, size_t index)
{
    for (size_t i = 0; i < index; i++) {
        if (rows.items[i].amount && same_name(rows.items[i].name, rows.items[index].name) &&
            payload_same(rows.items[i].from, rows.items[index].from) &&
            payload_same(qualifiers_of(table, &rows.items[i]),
                         qualifiers_of(table, &rows.items[index])))
            return true;
    }
    return false;
}

/* Gives the rate as the row leaves it. `last` is the latest of a row's own, which a share is a
 * share of. */
static json_t *put_row(struct table *table, const struct rate_row *row, const json_t *stored,
                       const json_t *last, bool clears, json_t *rates)
{
    json_t *rate = row->match
                       ? edited_rate(table, row, json_array_get(stored, row->match - 1), clears)
                       : edited_rate(table, row, new_rate(table, stored, row), false);
    if (row->source == RATE_SHARE) {
        json_object_del(rate, "unitBasis");
        payload_put(rate, "unitBasis", payload_member(last, "unitBasis"));
    }
    if (row->match)
        json_array_set(rates, row->match - 1, rate);
    else
        json_array_append(rates, rate);
    return rate;
}

json_t *rate_rows_merge(struct table *table, struct row_group group, const json_t *stored,
                        bool clears)
{
    json_t *rates = stored ? json_copy((json_t *)stored) : json_array();
    if (group.count > PARTS_MAX_IN_LIST) {
        table_fault(table, &table->sheet.items[group.items[PARTS_MAX_IN_LIST]], 0,
                    "The resource has more rows than it can have rates.");
        return rates;
    }
    struct rate_rows rows = rate_cells_read(table, group, clears);
    name_rows(table, rows, stored, clears);
    match_rows(table, rows, stored, clears);
    const json_t *last = NULL;
    for (size_t i = 0; i < rows.count; i++) {
        const struct rate_row *row = &rows.items[i];
        json_t *old = row->match ? json_array_get(stored, row->match - 1) : NULL;
        const json_t *written = NULL;
        if (!old && row->amount && repeats(table, rows, i))
            table_fault(table, row->row, row->position,
                        "An earlier row gives this resource the same rate. Give each its own Rate "
                        "name, or its own From date.");
        else if (!row->amount && payload_member(old, "appliedValue") &&
                 !payload_member(old, "components"))
            json_array_set(rates, row->match - 1, json_null());
        else if (old || row->amount)
            written = put_row(table, row, stored, last, clears, rates);
        last = row->source == RATE_OF_ROW && written ? written : last;
    }
    for (size_t i = json_array_size(rates); i--;) {
        if (json_is_null(json_array_get(rates, i)))
            json_array_remove(rates, i);
    }
    return rates;
}
