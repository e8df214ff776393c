/* Work on a whole store, of either kind and of any release, as it is at one moment. The store is
 * only read, so it may be in use. */
#pragma once

#include "model/store/check.h"

bool copy_check(const char *data, struct check_report *report, struct error *error);

/* To a new folder, which keeps the store's format; or to an empty database. */
bool copy_store(const char *data, const char *target, struct error *error);
