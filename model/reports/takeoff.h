/* The take-off: what some products measure, in groups. */
#pragma once

#include "model/reports/table.h"
#include "model/takeoff/product_groups.h"

struct report_table takeoff_report(const struct graph *graph, struct id_list products,
                                   const struct product_keys *keys);
