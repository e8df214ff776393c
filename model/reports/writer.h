/* Writes any report's table, in each format. The report must not have failed. Needs the read lock
 * that it was made under. */
#pragma once

#include "model/base/rope.h"
#include "model/formats/payload.h"
#include "model/reports/table.h"

/* As a value, for a reply that holds a report among other things. */
json_t *report_write_json(const struct report_table *table);
/* The same as text, which is quicker. */
void report_print_json(const struct report_table *table, struct rope *out);

void report_write_csv(const struct report_table *table, struct rope *out);
/* The same lines, with numbers, dates and flags in cells of their own types. */
bool report_write_xlsx(const struct report_table *table, struct buffer *out, struct error *error);
