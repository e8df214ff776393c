/* A table's cells as numbers, money and dates. Each function is false for an empty cell, and for a
 * bad one, which is noted as a fault. All is in scratch memory. */
#pragma once

#include "model/exchange/sheets/date_spellings.h"
#include "model/exchange/sheets/table.h"
#include "model/formats/payload.h"

/* With the currency and the percent sign of its header, where it has none of its own. Its
 * currency must be that of its row, or else the project's. */
bool cells_amount(struct table *table, const struct sheet_row *row, size_t position,
                  struct amount *amount);
/* The same without a fault, for a figure that is only compared. NAN if it can't be read. */
double cells_figure(const struct table *table, const struct sheet_row *row, size_t position);
/* One that may have no unit. NULL stands for false. */
json_t *cells_number(struct table *table, const struct sheet_row *row, enum column column);

/* A number with its unit, which is in its cell, in the column `unit_in`, or in its header. */
bool cells_quantity(struct table *table, const struct sheet_row *row, enum column unit_in,
                    struct amount *quantity);
/* For a sheet that has no column Unit: finds one under a header such as "U" or "Ud". */
void cells_find_unit_column(struct table *table);
/* As measure_read(), but a word that the project has for a unit stays as it is. */
struct measure cells_measure(const struct table *table, const char *text);
/* What a price is per: by its own cell, its header, and the row's Per and Unit. It may have no
 * unit, and its count is 0 if nothing gives one. */
struct measure cells_basis(struct table *table, const struct sheet_row *row, size_t position,
                           const struct amount *price);

bool cells_length(struct table *table, const struct sheet_row *row, size_t position,
                  const char *usual_unit, struct length_of_time *length);
bool cells_date(struct table *table, const struct sheet_row *row, enum column column,
                struct date_time *date);
/* A date, a time of day, or both. */
bool cells_time(struct table *table, const struct sheet_row *row, enum column column,
                struct date_time *time);

/* The cell's text, or the ISO text of its date; NULL if it is empty. */
json_t *cells_text_json(const struct table *table, const struct sheet_row *row, enum column column);
json_t *cells_date_json(struct table *table, const struct sheet_row *row, enum column column);
