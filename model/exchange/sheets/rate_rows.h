/* From a resource's rows to its rates. What the sheet has no column or no row for stays. */
#pragma once

#include "model/exchange/sheets/rate_cells.h"

/* The `baseCosts` that the rows make of the stored ones. With `clears`, an empty cell clears. */
json_t *rate_rows_merge(struct table *table, struct row_group group, const json_t *stored,
                        bool clears);
