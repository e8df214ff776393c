/* A copy of a store that may be in use. It only reads, so it never checkpoints. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "model/base/arena.h"
#include "model/store/sqlite_connection.h"
#include "model/store/store.h"

static bool sync_path(const char *path)
{
    int file = open(path, O_RDONLY | O_CLOEXEC);
    bool synced = file >= 0 && fsync(file) == 0;
    if (file >= 0)
        close(file);
    return synced;
}

bool store_backup(const char *folder, const char *target, struct error *error)
{
    const char *source = scratch_format("%s/muster.db", folder);
    const char *whole = scratch_format("%s/muster.db", target);
    /* A backup that is cut short must not look like one. */
    const char *partial = scratch_format("%s/muster.db.partial", target);
    if (access(source, R_OK) != 0)
        return FAIL(error, ERROR_STORE_UNAVAILABLE,
                    "Can't read %s: %s. Name the server's folder with --data.", source,
                    strerror(errno));
    if (access(whole, F_OK) == 0)
        return FAIL(error, ERROR_ALREADY_EXISTS, "%s exists. Name a new folder.", whole);
    store_make_folders(whole);
    unlink(partial);
    struct connection connection = {0};
    connection_open(&connection, source, SQLITE_OPEN_READONLY);
    connection_run(&connection, "VACUUM INTO ?", SQL_PARAMETERS(SQL_TEXT(partial)));
    bool copied = connection_end(&connection, error);
    connection_close(&connection);
    if (copied && sync_path(partial) && rename(partial, whole) == 0 && sync_path(target))
        return true;
    error_add(error, ERROR_STORE_UNAVAILABLE, NULL, "Can't write %s: %s.", whole, strerror(errno));
    unlink(partial);
    return false;
}
