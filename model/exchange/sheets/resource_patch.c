#include "model/exchange/sheets/resource_patch.h"

#include <math.h>

#include "model/base/message.h"
#include "model/entities/selectors.h"
#include "model/exchange/sheets/cells.h"
#include "model/exchange/sheets/lookup.h"
#include "model/exchange/sheets/rate_rows.h"
#include "model/views/kinds/resources.h"
#include "model/views/values_json.h"

/* The other columns are about a rate. */
static bool is_of_resource(enum column column)
{
    return (column > COLUMN_GLOBAL_ID && column < COLUMN_RATE_NAME) ||
           (column >= COLUMN_PRODUCED && column <= COLUMN_QUANTITY_CLASS);
}

const struct sheet_row *resource_patch_row(struct table *table, struct row_group rows)
{
    const struct sheet_row *first = &table->sheet.items[rows.items[0]];
    struct sheet_row *merged = scratch_zeroed(sizeof *merged);
    merged->number = first->number;
    for (size_t position = 1; position <= table->headings.count; position++) {
        const struct sheet_row *found = first;
        for (size_t i = 1;
             i < rows.count && is_of_resource(table->headings.items[position - 1].column); i++) {
            const struct sheet_row *row = &table->sheet.items[rows.items[i]];
            const char *earlier_text = sheet_cell(found, position).text;
            const char *text = sheet_cell(row, position).text;
            if (!*earlier_text)
                found = row;
            else if (*text && !text_equal(text, earlier_text))
                table_fault(table, row, position,
                            "Row %zu is for the same resource, and says \"%.60s\".", found->number,
                            earlier_text);
        }
        SCRATCH_PUSH(merged, sheet_cell(found, position));
    }
    return merged;
}

/* For a new resource whose row names no class: its parent's, else the request's, else the one that
 * its column is named for, as in "Equipment". */
static const char *implied_class(struct table *table, const struct sheet_row *row, entity_id parent)
{
    const char *named = table_text(table, row, COLUMN_PARENT);
    if (*named)
        parent = id_list_first(lookup_code(table, &resource_selector, named));
    if (parent && graph_type(table->graph, parent) != IfcCrewResource)
        return schema_type_name(graph_type(table->graph, parent));
    if (table->options.usual_type)
        return words_resource_class(table->options.usual_type);
    const char *class = words_resource_class(table_heading(table, COLUMN_NAME)->label);
    const struct meaning *code = &table_heading(table, COLUMN_CODE)->meaning;
    return !class && meaning_has(code, "worker") ? "IfcLaborResource" : class;
}

/* NULL if the resource keeps its class, or if there is a fault. */
static const char *class_of_row(struct table *table, const struct sheet_row *row, bool is_new,
                                entity_id parent)
{
    const char *word = table_text(table, row, COLUMN_TYPE);
    const char *usual = table->options.usual_type;
    const char *class = *word ? words_resource_class(word) : NULL;
    if (class || (!*word && !is_new))
        return class;
    if (*word && usual && words_resource_class(usual)) {
        warnings_add(table->warnings, "type-assumed", 0,
                     "\"%.40s\" in row %zu is no type that is known, so a new resource is %.40s.",
                     word, row->number, usual);
        return is_new ? words_resource_class(usual) : NULL;
    }
    class = *word ? NULL : implied_class(table, row, parent);
    if (!class)
        table_fault(table, row, table->positions[COLUMN_TYPE],
                    "%s Use labour, crew, equipment, material, product or subcontract, in a column "
                    "Type or as ?type= for all new rows.",
                    *word || usual
                        ? message_format("\"%.40s\" is no type of resource.", *word ? word : usual)
                        : "A new resource needs a type.");
    return class;
}

static void put_quantity(struct table *table, const struct sheet_row *row, bool clears,
                         const json_t *stored, json_t *patch)
{
    const json_t *old = payload_member(stored, "baseQuantity");
    enum column unit_in =
        table_has(table, COLUMN_QUANTITY_UNIT) ? COLUMN_QUANTITY_UNIT : COLUMN_UNIT;
    struct amount given;
    if (!cells_quantity(table, row, unit_in, &given)) {
        if (payload_member(old, "value") && clears && table_has(table, COLUMN_QUANTITY))
            payload_put(patch, "baseQuantity", json_null());
        return;
    }
    json_t *quantity = json_object();
    patch_put(quantity, old, "value", payload_number(given.value), false);
    patch_put(quantity, old, "unit", payload_text(given.measure.unit), false);
    patch_put(quantity, old, "name", cells_text_json(table, row, COLUMN_QUANTITY_NAME), false);
    patch_put(quantity, old, "type", cells_text_json(table, row, COLUMN_QUANTITY_CLASS), false);
    if (old && payload_member(quantity, "unit"))
        payload_put_default(quantity, "type", json_null());
    payload_put(patch, "baseQuantity", payload_unless_empty(quantity));
}

/* Bonsai's output is hours for one unit of the named quantity. */
static void put_productivity(struct table *table, const struct sheet_row *row, json_t *patch)
{
    json_t *name = cells_text_json(table, row, COLUMN_PRODUCED);
    json_t *labour = cells_number(table, row, COLUMN_LABOUR_OUTPUT);
    json_t *equipment = cells_number(table, row, COLUMN_EQUIPMENT_OUTPUT);
    bool is_machine =
        equipment && text_equal(words_resource_class(table_text(table, row, COLUMN_TYPE)),
                                "IfcConstructionEquipmentResource");
    json_t *hours = labour && !is_machine ? labour : equipment;
    if (name && json_number_value(hours) > 0)
        payload_put(patch, "productivity",
                    json_pack("{sO si ss}", "quantityName", name, "produced", 1, "consumed",
                              duration_format_seconds(fmin(json_number_value(hours), 1e9) * 3600)));
    else if (hours)
        warnings_add(table->warnings, "output-unused", 0,
                     "Row %zu has an output but no quantity name, so it has no productivity.",
                     row->number);
}

static void put_names(struct table *table, const struct sheet_row *row,
                      const struct row_object *resource, const json_t *stored, json_t *patch)
{
    const struct heading *heading = table_heading(table, COLUMN_NAME);
    patch_put_identity(table, row, resource, stored, patch);
    /* A column such as Trade names a new resource, but renames none. */
    if (resource->id && !heading->is_told && words_resource_class(heading->label))
        json_object_del(patch, "name");
    if (!resource->id && !table_has(table, COLUMN_NAME) &&
        text_character_count(table_text(table, row, COLUMN_DESCRIPTION)) <= 255)
        payload_put(patch, "name", cells_text_json(table, row, COLUMN_DESCRIPTION));
}

/* A rate per shift would price nothing. */
static void warn_of_unknown_units(struct table *table, const struct sheet_row *row,
                                  const char *class, const json_t *rates)
{
    bool works = text_is_one_of(
        class, NAMES("IfcLaborResource", "IfcCrewResource", "IfcConstructionEquipmentResource"));
    for (size_t i = 0; works && i < json_array_size(rates); i++) {
        const char *unit =
            payload_member_text(payload_member(json_array_get(rates, i), "unitBasis"), "unit");
        if (unit && unit_named(unit).dimension < DIMENSION_TIME)
            warnings_add(table->warnings, "rate-not-for-time", 0,
                         "In row %zu, a rate is per %.40s, which is no unit of time. So it is not "
                         "charged on hours.",
                         row->number, unit);
    }
}

json_t *resource_patch(struct table *table, const struct sheet_row *row, struct row_group rows,
                       const struct row_object *resource, entity_id parent)
{
    const json_t *stored = patch_stored(table->graph, &resource_kind, resource->id,
                                        NAMES("type", "identification", "name", "description",
                                              "usage", "baseQuantity", "baseCosts"));
    json_t *patch = json_object();
    put_names(table, row, resource, stored, patch);
    const char *class = class_of_row(table, row, !resource->id, parent);
    patch_put(patch, stored, "type", payload_text(class), false);
    patch_warn_of_takeover(table, row, resource, patch);

    json_t *usage = json_object();
    patch_put(usage, payload_member(stored, "usage"), "scheduleUsage",
              cells_number(table, row, COLUMN_USAGE),
              resource->clears && table_has(table, COLUMN_USAGE));
    payload_put(patch, "usage", payload_unless_empty(usage));
    put_quantity(table, row, resource->clears, stored, patch);
    put_productivity(table, row, patch);

    const json_t *old_rates = payload_member(stored, "baseCosts");
    json_t *rates = payload_unless_empty(rate_rows_merge(table, rows, old_rates, resource->clears));
    if (!payload_same(rates, old_rates)) {
        payload_put(patch, "baseCosts", rates ? rates : json_null());
        class = class ? class : payload_member_text(stored, "type");
        if (class && !*table_text(table, row, COLUMN_GLOBAL_ID))
            warn_of_unknown_units(table, row, class, rates);
    }
    payload_put(patch, "parent", reference_to_json(table->graph, parent));
    return patch;
}
