/* From the store format of an earlier release to a later one. Only model/store/ includes this. */
#pragma once

#include "model/store/connection.h"

/* Takes the store from its format, 0 if it is empty, to that one. The caller has begun a
 * transaction, so a migration that is cut short leaves the store as it was. */
void migration_run(struct connection *writer, int64_t format);
