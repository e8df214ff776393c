#include "model/base/spool.h"

#include <fcntl.h>
#include <limits.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "model/base/budget.h"

static atomic_size_t spooled;

const char *spool_folder(void)
{
    const char *folder = getenv("TMPDIR");
    return folder && *folder ? folder : "/tmp";
}

static bool open_file(struct spool *spool)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/muster-XXXXXX", spool_folder());
    spool->file = mkostemp(path, O_CLOEXEC);
    spool->is_open = spool->file >= 0;
    if (spool->is_open)
        unlink(path);
    return spool->is_open;
}

bool spool_append(struct spool *spool, const char *bytes, size_t length)
{
    if (spooled + length > budget_limit() || (!spool->is_open && !open_file(spool)) ||
        pwrite(spool->file, bytes, length, (off_t)spool->length) != (ssize_t)length)
        return false;
    spool->length += length;
    spooled += length;
    return true;
}

bool spool_read(const struct spool *spool, size_t offset, char *out, size_t length)
{
    return pread(spool->file, out, length, (off_t)offset) == (ssize_t)length;
}

void spool_free(struct spool *spool)
{
    if (spool->is_open) {
        close(spool->file);
        spooled -= spool->length;
    }
    *spool = (struct spool){0};
}
