/* A row as the header of each kind of sheet, and which kind it is. */
#pragma once

#include "model/exchange/sheets/table.h"

/* A row as the header of one kind of sheet. */
struct reading {
    struct table table;
    size_t told_count, day_count;
    size_t repeated; /* the position of a header that is there twice, or 0 */
};

/* `readings` has one for each kind. */
enum sheet_kind readings_choose(const struct reading *readings);
