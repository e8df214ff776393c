/* A cost schedule as a bill of quantities: a row for each item, in the order of the tree. */
#pragma once

#include "model/reports/table.h"

struct report_table bill_report(const struct graph *graph, entity_id schedule);
