#include "model/exchange/sheets/sheets.h"

#include <math.h>

#include "model/entities/codes.h"
#include "model/entities/currency.h"
#include "model/entities/nesting.h"
#include "model/entities/row_order.h"
#include "model/entities/selectors.h"
#include "model/exchange/sheets/resource_rows.h"
#include "model/exchange/sheets/timesheet_rows.h"
#include "model/views/kinds/resources.h"
#include "model/views/object.h"
#include "model/views/values_json.h"

const char *const *sheets_columns(void)
{
    struct name_list titles = {0};
    for (enum column column = 0; column <= COLUMN_CURRENCY; column++)
        SCRATCH_PUSH(&titles, column_title(column));
    SCRATCH_PUSH(&titles, NULL);
    return titles.items;
}

static void put(json_t *row, enum column column, json_t *value)
{
    payload_put(row, column_title(column), value);
}

static json_t *first_row(const struct graph *graph, entity_id id)
{
    json_t *row = json_object();
    json_t *quantity = object_read_field(graph, &resource_kind, id, "baseQuantity");
    entity_id parent = nesting_parent(graph, &resource_selector, id);
    put(row, COLUMN_NAME, object_read_field(graph, &resource_kind, id, "name"));
    put(row, COLUMN_TYPE, object_read_field(graph, &resource_kind, id, "type"));
    put(row, COLUMN_PARENT,
        code_of(graph, parent) ? payload_text(code_of(graph, parent))
                               : reference_to_json(graph, parent));
    put(row, COLUMN_DESCRIPTION, object_read_field(graph, &resource_kind, id, "description"));
    put(row, COLUMN_USAGE,
        payload_member(object_read_field(graph, &resource_kind, id, "usage"), "scheduleUsage"));
    put(row, COLUMN_QUANTITY, payload_member(quantity, "value"));
    put(row, COLUMN_QUANTITY_UNIT, payload_member(quantity, "unit"));
    return row;
}

json_t *sheets_rows(const struct graph *graph)
{
    struct id_list resources = row_order_ids(graph, &resource_selector);
    json_t *rows = json_array();
    for (size_t i = 0; i < resources.count; i++) {
        entity_id id = resources.items[i];
        json_t *rates = object_read_field(graph, &resource_kind, id, "baseCosts");
        for (size_t j = 0; j < json_array_size(rates) || !j; j++) {
            json_t *row = j ? json_object() : first_row(graph, id);
            json_t *rate = json_array_get(rates, j);
            put(row, COLUMN_GLOBAL_ID, reference_to_json(graph, id));
            put(row, COLUMN_CODE, payload_text(code_of(graph, id)));
            put(row, COLUMN_RATE_NAME, payload_member(rate, "name"));
            put(row, COLUMN_RATE, payload_member(rate, "appliedValue"));
            put(row, COLUMN_PER, payload_member(payload_member(rate, "unitBasis"), "value"));
            put(row, COLUMN_UNIT, payload_member(payload_member(rate, "unitBasis"), "unit"));
            put(row, COLUMN_FROM, payload_member(rate, "applicableDate"));
            put(row, COLUMN_UNTIL, payload_member(rate, "fixedUntilDate"));
            put(row, COLUMN_CURRENCY, payload_member(rate, "currency"));
            json_array_append(rows, row);
        }
    }
    return rows;
}

bool sheets_merge(struct table *table, struct planner *planner)
{
    table->currency = currency_of_project(planner->timelines.graph);
    (table->is_timesheet ? sheets_merge_timesheet : sheets_merge_resources)(table, planner);
    return table_close(table, planner->edit->error);
}
