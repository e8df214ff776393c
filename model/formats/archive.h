/* XML files in a ZIP archive, read as streams through libzip and expat. A DOCTYPE is refused, so no
 * entity is ever expanded or fetched. */
#pragma once

#include <zip.h>

#include "model/base/blob.h"
#include "model/base/error.h"

struct archive {
    zip_t *zip;
    size_t room; /* inflated bytes that may still be read */
    struct error *error;
};

/* The archive borrows the file. archive_close() follows even a failure. */
bool archive_open(struct archive *archive, const struct blob *file, size_t most_bytes,
                  struct error *error);
void archive_close(struct archive *archive);
bool archive_has(const struct archive *archive, const char *path);

/* Names come without their prefix. `close` gets the text since the last tag, and may be NULL.
 * Reading stops once the archive's error is set. */
struct xml_visitor {
    void (*open)(void *context, const char *name, const char *const *attributes);
    void (*close)(void *context, const char *name, const char *text);
    void *context;
};

bool archive_read_xml(struct archive *archive, const char *path, struct xml_visitor visitor);

/* NULL if it is absent. */
const char *xml_attribute(const char *const *attributes, const char *name);
