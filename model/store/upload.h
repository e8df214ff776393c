/* An uploaded file on its way into the store. A large one is written by another thread while it is
 * being read, since both take about as long. */
#pragma once

#include <pthread.h>

#include "model/store/store.h"

struct upload {
    const struct blob *blob; /* borrowed */

    struct store *store;
    pthread_t writer;
    bool is_under_way;
    file_id file; /* once it is written, and until it is taken */
    struct error error;
};

/* `store` is NULL for a file that is unlikely to be kept. upload_end() must follow. */
void upload_begin(struct upload *upload, struct store *store, const struct blob *blob);
/* Completes it, through a hold if it has not begun. The file is then the caller's. */
bool upload_take(struct upload *upload, struct store *held, file_id *file, struct error *error);
/* Drops the file, unless it was taken. */
void upload_end(struct upload *upload);
