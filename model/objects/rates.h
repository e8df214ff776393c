/* Rates and prices: a list of IfcCostValue.
 *
 * In IFC the dated values of one name are the Components of one value that has only that name. In
 * the API they stand flat in the list. */
#pragma once

#include "model/objects/parts.h"

extern const struct field_type rates_field;
/* One cost value, as it is in IFC. */
extern const struct part rate_part;

/* A value's amount, where it is written as a number. */
bool rate_amount(const struct graph *graph, entity_id id, double *amount);
