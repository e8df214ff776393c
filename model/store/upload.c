#include "model/store/upload.h"
#include "model/base/unwind.h"

enum {
    LEAST_EARLY_BYTES = 4 << 20
};

static void *write_early(void *context)
{
    struct upload *upload = context;
    store_put_file(upload->store, upload->blob->bytes, upload->blob->length, &upload->file,
                   &upload->error);
    return NULL;
}

static void end(void *upload)
{
    upload_end(upload);
}

/* In a shared store, only a hold keeps a file from the clean-up of a server that starts. */
void upload_begin(struct upload *upload, struct store *store, const struct blob *blob)
{
    *upload = (struct upload){.blob = blob, .store = store};
    upload->is_under_way = store && !store_is_shared(store) && blob->length >= LEAST_EARLY_BYTES &&
                           pthread_create(&upload->writer, NULL, write_early, upload) == 0;
    unwind_guard(upload, end);
}

static void await_writer(struct upload *upload)
{
    if (upload->is_under_way)
        pthread_join(upload->writer, NULL);
    upload->is_under_way = false;
}

bool upload_take(struct upload *upload, struct store *held, file_id *file, struct error *error)
{
    if (!upload->is_under_way)
        return store_put_file(held, upload->blob->bytes, upload->blob->length, file, error);
    await_writer(upload);
    *file = upload->file;
    upload->file = 0;
    if (!*file)
        *error = upload->error;
    return *file;
}

void upload_end(struct upload *upload)
{
    unwind_unguard(upload);
    await_writer(upload);
    if (upload->file)
        store_drop_file(upload->store, upload->file);
}
