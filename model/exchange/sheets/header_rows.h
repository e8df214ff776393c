/* The headings that a row would give if it were the header, with what the rows beside it add. All
 * is in scratch memory. */
#pragma once

#include "model/exchange/sheets/heading.h"
#include "model/formats/sheet.h"

/* `*next` is the index of the first row under the header, which may have two rows. */
struct headings header_rows_read(const struct sheet *sheet, size_t index, size_t *next);
