/* Writes one row of the present format, with its checksums. Only model/store/ includes this. */
#pragma once

#include "model/store/connection.h"
#include "model/store/stored.h"

/* Each replaces the row that has its key. A NULL summary keeps the one that is there. */
void rows_put_project(struct connection *writer, const char *name,
                      const struct stored_project *state, const char *summary);
void rows_put_model(struct connection *writer, int64_t identity, struct stored_model model);
void rows_put_receipt(struct connection *writer, const char *name,
                      const struct stored_receipt *receipt);
/* Fails if there is one of that number. */
void rows_add_revision(struct connection *writer, int64_t identity,
                       const struct stored_revision *revision);

/* The checksum of a file before its first piece is added. */
int64_t rows_begin_file_checksum(file_id file, int64_t length);

/* The columns that a row's checksum covers, with that checksum last. */
#define ROWS_PROJECT                                                                               \
    "identity, name, deleted, revision, stamp, modified, model_revision, model, source, "          \
    "snapshot, "                                                                                   \
    "snapshot_revision, checksum"
#define ROWS_MODEL "project, revision, time, model, source, previous, checksum"
#define ROWS_REVISION "project, number, stamp, time, \"user\", feed, changes_checksum, checksum"
#define ROWS_RECEIPT                                                                               \
    "project, key, identity, time, revision, modified, fingerprint, reply, checksum"

/* How many each covers. */
enum {
    ROWS_PROJECT_CHECKED = 11,
    ROWS_MODEL_CHECKED = 6,
    ROWS_REVISION_CHECKED = 7,
    ROWS_RECEIPT_CHECKED = 8
};
