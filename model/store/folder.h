/* The files of an SQLite store's folder, beside what SQLite does with them. */
#pragma once

#include "model/base/error.h"

/* Makes the folders that a file's path names, as far as it can. */
void folder_make_for(const char *path);

/* Makes the folder if need be, and locks it. Gives the file that holds the lock, or -1. */
int folder_lock(const char *folder, struct error *error);

/* Refuses a write-ahead log that belongs to no muster.db there. SQLite would drop it, with the
 * writes that it holds, or replay it over a backup. */
bool folder_check_log(const char *folder, struct error *error);

/* The spare file takes a little room, so that there is some to purge with when the disk is full.
 * Both take the path of muster.db. */
void folder_keep_spare(const char *database);
void folder_use_spare(const char *database);

/* A private one, in scratch memory; or NULL. */
const char *folder_make_temporary(struct error *error);
/* With the files of a store in it. */
void folder_remove(const char *folder);
