/* Which row of a sheet is its header, which kind of sheet it is, and what its columns are. It needs
 * no project. */
#pragma once

#include "model/exchange/sheets/table.h"

/* If it fails, the table still has the likeliest headings; `first` is 0 if none is known at all. */
bool header_find(struct table *table, struct error *error);
