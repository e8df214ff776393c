/* What is done to every kind of sheet between settling its columns and reading its rows. */
#pragma once

#include "model/exchange/sheets/table.h"

/* Learns how the sheet spells numbers and dates, empties the cells that are not to be read, and
 * warns of what a workbook hides. */
void preparation_run(struct table *table);
