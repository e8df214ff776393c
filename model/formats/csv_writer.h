/* CSV as RFC 4180 has it, in UTF-8. Text that a spreadsheet would take for a formula gets an
 * apostrophe before it, and so stays text. */
#pragma once

#include "model/formats/payload.h"

/* Whether a text gets that apostrophe. One that starts with its own does too, so that a reader can
 * always take one off. */
bool csv_needs_guard(const char *text);

/* Starts the file, with a byte order mark: without one, Excel reads it in a legacy encoding. */
void csv_write_header(struct buffer *out, const char *const *columns);

/* Each cell is the member of that name in `row`, else in `outer`, which may be NULL. */
void csv_write_row(struct buffer *out, const char *const *columns, const json_t *row,
                   const json_t *outer);
