/* What the columns of a sheet of resources are, now that they are seen together with their cells.
 */
#pragma once

#include "model/exchange/sheets/table.h"

void resource_columns_settle(struct table *table);
