/* The checksums of stored rows, through xxHash. Only model/store/ includes this.
 *
 * A row's first columns are followed by their checksum. A column that is large and not always read
 * comes after that, and has a checksum of its own. docs/storage.md has the exact rule, which is
 * part of the format. */
#pragma once

#include "model/store/connection.h"

/* Goes on from an earlier sum; the first is 0. */
int64_t checksum_add(int64_t sum, struct datum datum);

/* Runs a statement whose parameters are these, then their checksum, then `rest` (or NULL). */
void checksum_write_row(struct connection *writer, const char *sql, const struct datum *checked,
                        const struct datum *rest);
/* Whether the column after the first `count` of the row in hand is their checksum. */
bool checksum_holds(struct connection *reader, int count);

/* Says that a part of a project, such as "Revision 7", is damaged or missing. Always false. */
bool checksum_fail(struct error *error, const char *part);
