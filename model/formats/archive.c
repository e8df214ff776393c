#include "model/formats/archive.h"

#include <string.h>

#include "model/base/text.h"
#include "model/base/unwind.h"

static bool add_part(zip_t *zip, const struct archive_part *part)
{
    enum {
        NEW_YEAR_1980 = 33,
        LEVEL = 4
    };
    zip_source_t *source = zip_source_buffer(zip, part->bytes, part->length, 0);
    zip_int64_t index = source ? zip_file_add(zip, part->path, source, 0) : -1;
    if (index < 0)
        zip_source_free(source);
    return index >= 0 && zip_file_set_dostime(zip, (zip_uint64_t)index, 0, NEW_YEAR_1980, 0) == 0 &&
           zip_set_file_compression(zip, (zip_uint64_t)index, ZIP_CM_DEFLATE, LEVEL) == 0;
}

static bool copy_out(zip_source_t *whole, struct buffer *out)
{
    char piece[16384];
    zip_int64_t length = zip_source_open(whole) == 0 ? 1 : -1;
    while (length > 0 && (length = zip_source_read(whole, piece, sizeof piece)) > 0)
        buffer_add(out, piece, (size_t)length);
    zip_source_close(whole);
    return length == 0;
}

static void free_source(void *source)
{
    zip_source_free(source);
}

static void discard(void *zip)
{
    unwind_unguard(zip);
    zip_discard(zip);
}

static void close_part(void *file)
{
    unwind_unguard(file);
    zip_fclose(file);
}

bool archive_write(struct buffer *out, const struct archive_part *parts, size_t count)
{
    zip_source_t *whole = zip_source_buffer_create(NULL, 0, 0, NULL);
    zip_t *zip = whole ? zip_open_from_source(whole, ZIP_TRUNCATE, NULL) : NULL;
    bool sound = zip;
    if (zip)
        zip_source_keep(whole);
    for (size_t i = 0; i < count && sound; i++)
        sound = add_part(zip, &parts[i]);
    sound = sound && zip_close(zip) == 0;
    if (!sound)
        zip_discard(zip);
    unwind_guard(whole, free_source);
    sound = sound && copy_out(whole, out);
    unwind_unguard(whole);
    zip_source_free(whole);
    return sound;
}

bool archive_is_zip(const struct blob *file)
{
    return text_starts_with(file->bytes, "PK\3\4");
}

bool archive_open(struct archive *archive, const struct blob *file, size_t most_bytes,
                  struct error *error)
{
    zip_source_t *source = zip_source_buffer_create(file->bytes, file->length, 0, NULL);
    *archive = (struct archive){source ? zip_open_from_source(source, ZIP_RDONLY, NULL) : NULL,
                                most_bytes, error};
    unwind_guard(archive->zip, discard);
    if (!archive->zip)
        zip_source_free(source);
    return archive->zip || FAIL(error, ERROR_MALFORMED_FILE,
                                "The file starts as a ZIP archive, but is cut short or damaged. "
                                "Send it with curl --data-binary.");
}

void archive_close(struct archive *archive)
{
    discard(archive->zip);
}

bool archive_has(const struct archive *archive, const char *path)
{
    return zip_name_locate(archive->zip, path, ZIP_FL_NOCASE) >= 0;
}

/* `file` is NULL if the part could not even be opened. */
static bool refuse_part(struct archive *archive, const char *path, zip_file_t *file)
{
    int cause = zip_error_code_zip(file ? zip_file_get_error(file) : zip_get_error(archive->zip));
    return FAIL(archive->error, ERROR_MALFORMED_FILE, "The part %.100s of this archive %s.", path,
                cause == ZIP_ER_NOENT ? "is missing"
                : cause == ZIP_ER_COMPNOTSUPP
                    ? "has a kind of compression that is not read. Use Deflate, or send it unzipped"
                    : "is damaged or encrypted");
}

/* The size that the archive states is checked first, and no more than that is ever read. libzip
 * compares the checksum only on a read past the end. */
static struct blob *inflate_whole(struct archive *archive, const zip_stat_t *entry)
{
    struct blob *blob = blob_new();
    zip_file_t *file = NULL;
    char beyond = 0;
    if (entry->size > archive->room)
        error_add(archive->error, ERROR_TOO_LARGE, NULL,
                  "The file inflates to more than the upload limit. The server's --max-upload "
                  "option raises it.");
    else if (!blob_reserve(blob, entry->size))
        error_add(archive->error, ERROR_OUT_OF_MEMORY, NULL,
                  "The server has not enough memory for this file.");
    else if (!(file = zip_fopen_index(archive->zip, entry->index, 0)) ||
             zip_fread(file, blob->bytes, entry->size) != (zip_int64_t)entry->size ||
             zip_fread(file, &beyond, 1) != 0)
        refuse_part(archive, entry->name, file);
    else
        blob->bytes[blob->length = entry->size] = '\0';
    if (file)
        zip_fclose(file);
    if (!archive->error->code)
        return blob;
    blob_release(blob);
    return NULL;
}

struct blob *archive_extract(struct archive *archive, const char *ending)
{
    zip_stat_t found = {0};
    zip_stat_t entry;
    for (zip_uint64_t i = 0; zip_stat_index(archive->zip, i, 0, &entry) == 0; i++) {
        size_t length = strlen(entry.name);
        /* macOS adds a file of its own for each. */
        if (length < strlen(ending) ||
            !text_match(entry.name + length - strlen(ending), NAMES(ending)) ||
            text_starts_with(entry.name, "__MACOSX/"))
            continue;
        if (found.name) {
            error_add(archive->error, ERROR_MALFORMED_FILE, NULL,
                      "The archive holds both %.100s and %.100s. Send one model at a time.",
                      found.name, entry.name);
            return NULL;
        }
        found = entry;
    }
    return found.name ? inflate_whole(archive, &found) : NULL;
}

static bool feed(struct archive *archive, const char *path, zip_file_t *file,
                 struct xml_reader *reader)
{
    char piece[16384];
    for (zip_int64_t length = 1; length;) {
        length = file ? zip_fread(file, piece, sizeof piece) : -1;
        if (length < 0)
            return refuse_part(archive, path, file);
        if ((size_t)length > archive->room)
            return FAIL(archive->error, ERROR_TOO_LARGE,
                        "The file inflates to more than the limit for a sheet. Send it in parts.");
        archive->room -= (size_t)length;
        if (!xml_feed(reader, piece, (size_t)length))
            return false;
    }
    return true;
}

bool archive_read_xml(struct archive *archive, const char *path, struct xml_visitor visitor)
{
    zip_file_t *file = zip_fopen(archive->zip, path, ZIP_FL_NOCASE);
    unwind_guard(file, close_part);
    struct xml_reader *reader = xml_begin(path, visitor, archive->error);
    bool sound = feed(archive, path, file, reader);
    xml_end(reader);
    if (file)
        close_part(file);
    return sound;
}
