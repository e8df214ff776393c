/* ZIP archives, through libzip. */
#pragma once

#include <zip.h>

#include "model/formats/xml.h"

struct archive {
    zip_t *zip;
    size_t room; /* inflated bytes that may still be read */
    struct error *error;
};

struct archive_part {
    const char *path, *bytes;
    size_t length;
};

/* The same parts always give the same bytes. False for lack of memory. */
bool archive_write(struct buffer *out, const struct archive_part *parts, size_t count);

bool archive_is_zip(const struct blob *file);
/* The archive borrows the file. archive_close() follows even a failure. */
bool archive_open(struct archive *archive, const struct blob *file, size_t most_bytes,
                  struct error *error);
void archive_close(struct archive *archive);
bool archive_has(const struct archive *archive, const char *path);

/* The one file whose name ends so, as a new blob. NULL without an error if there is none. */
struct blob *archive_extract(struct archive *archive, const char *ending);

bool archive_read_xml(struct archive *archive, const char *path, struct xml_visitor visitor);
