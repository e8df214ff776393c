#include "model/store/folder.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include "model/base/arena.h"
#include "model/base/spool.h"
#include "model/base/text.h"

enum {
    SPARE_BYTES = 192 << 10,
    /* In the header of an SQLite database, this byte says whether it has ever had such a log. */
    WRITE_VERSION_OFFSET = 18,
    WRITE_VERSION_WITH_LOG = 2
};

void folder_make_for(const char *path)
{
    for (const char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/'))
        mkdir(scratch_text(path, (size_t)(slash - path)), 0700);
}

int folder_lock(const char *folder, struct error *error)
{
    const char *path = scratch_format("%s/muster.lock", folder);
    folder_make_for(path); /* if this fails, open() does too */
    int file = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0600);
    if (file < 0) {
        error_add(error, ERROR_STORE_UNAVAILABLE, NULL, "Can't use the data folder %s: %s.", folder,
                  strerror(errno));
    } else if (flock(file, LOCK_EX | LOCK_NB) != 0) {
        error_add(error, ERROR_STORE_UNAVAILABLE, NULL,
                  "Another Muster process is using the data folder %s.", folder);
        close(file);
        return -1;
    }
    return file;
}

/* A backup has never had a log, until it is first served. */
static bool has_had_log(const char *database)
{
    char version = 0;
    int file = open(database, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return errno != ENOENT; /* SQLite has the better words for any other cause */
    bool is_read = pread(file, &version, 1, WRITE_VERSION_OFFSET) == 1;
    close(file);
    return is_read && version == WRITE_VERSION_WITH_LOG;
}

bool folder_check_log(const char *folder, struct error *error)
{
    struct stat log;
    if (stat(scratch_format("%s/muster.db-wal", folder), &log) != 0 || !log.st_size ||
        has_had_log(scratch_format("%s/muster.db", folder)))
        return true;
    return FAIL(error, ERROR_STORE_UNAVAILABLE,
                "%s has a muster.db-wal, which holds the last writes to a muster.db that is no "
                "longer there. Put that muster.db back; or, to go on without those writes, remove "
                "muster.db-wal and muster.db-shm; or name another folder.",
                folder);
}

void folder_keep_spare(const char *database)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s-spare", database);
    int file = open(path, O_WRONLY | O_CREAT | O_CLOEXEC, 0600);
    if (file < 0)
        return;
    posix_fallocate(file, 0, SPARE_BYTES); /* or as much as there is */
    close(file);
}

void folder_use_spare(const char *database)
{
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s-spare", database);
    unlink(path);
}

const char *folder_make_temporary(struct error *error)
{
    char *folder = scratch_format("%s/muster-XXXXXX", spool_folder());
    if (mkdtemp(folder))
        return folder;
    error_add(error, ERROR_STORE_UNAVAILABLE, NULL,
              "Can't make a folder in %s: %s. Name another with TMPDIR.", spool_folder(),
              strerror(errno));
    return NULL;
}

void folder_remove(const char *folder)
{
    for (const char *const *ending = NAMES("db", "db-wal", "db-shm", "db-spare", "lock"); *ending;
         ending++)
        unlink(scratch_format("%s/muster.%s", folder, *ending));
    rmdir(folder);
}
