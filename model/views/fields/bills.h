/* The fields of cost items and cost schedules that make them a bill of quantities. */
#pragma once

#include "model/views/field.h"

/* What the object comes to, and what is missing from that. Both are read-only. */
extern const struct field_type bill_total_field, bill_gap_field;

/* clang-format off */
#define BILL_FIELDS                                                                                \
    {.name = "total", .type = &bill_total_field,                                                   \
     .instead = "Change the costValues or the costQuantities of the cost items."},                 \
    {.name = "unpriced", .type = &bill_gap_field, .instead = "Mend the cost item that it names."}
/* clang-format on */

/* A cost item's values, which the items that are linked to it follow. */
extern const struct field_type cost_values_field;

/* A cost item's `after_write`: makes a new link to a rate, or ends one whose values were edited. */
void bill_follow_rate_link(struct edit *edit, entity_id item, const json_t *changed);
