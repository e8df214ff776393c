/* Bytes in a temporary file that has no name, so that they take no memory. A spool starts zeroed,
 * and its owner calls spool_free(). All spools together hold no more than the limit of budget.h. */
#pragma once

#include <stdbool.h>
#include <stddef.h>

struct spool {
    bool is_open;
    int file;
    size_t length;
};

/* Where temporary files go: TMPDIR, or else /tmp. */
const char *spool_folder(void);

/* False, and the spool is as it was, if there is no room. */
bool spool_append(struct spool *spool, const char *bytes, size_t length);
/* All of those must have been appended. */
bool spool_read(const struct spool *spool, size_t offset, char *out, size_t length);
void spool_free(struct spool *spool);
