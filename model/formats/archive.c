#include "model/formats/zipped_xml.h"

#include <expat.h>
#include <string.h>

#include "model/base/buffer.h"

enum {
    MOST_DEPTH = 64
};

bool archive_open(struct archive *archive, const struct blob *file, size_t most_bytes,
                  struct error *error)
{
    zip_source_t *source = zip_source_buffer_create(file->bytes, file->length, 0, NULL);
    *archive = (struct archive){source ? zip_open_from_source(source, ZIP_RDONLY, NULL) : NULL,
                                most_bytes, error};
    if (!archive->zip)
        zip_source_free(source);
    return archive->zip || FAIL(error, ERROR_MALFORMED_FILE,
                                "The file starts as a ZIP archive, but is cut short or damaged. "
                                "Send it with curl --data-binary.");
}

void archive_close(struct archive *archive)
{
    zip_discard(archive->zip);
}

bool archive_has(const struct archive *archive, const char *path)
{
    return zip_name_locate(archive->zip, path, ZIP_FL_NOCASE) >= 0;
}

static const char *local_name(const char *name)
{
    return strchr(name, ':') ? strchr(name, ':') + 1 : name;
}

const char *xml_attribute(const char *const *attributes, const char *name)
{
    while (*attributes && strcmp(local_name(*attributes), name) != 0)
        attributes += 2;
    return *attributes ? attributes[1] : NULL;
}

struct reading {
    XML_Parser parser;
    struct xml_visitor visitor;
    struct error *error;
    struct buffer text;
    size_t depth;
};

static void on_open(void *context, const char *name, const char **attributes)
{
    struct reading *reading = context;
    reading->text.length = 0;
    if (++reading->depth > MOST_DEPTH)
        error_add(reading->error, ERROR_MALFORMED_FILE, NULL,
                  "The XML in this file is nested more than %d deep.", MOST_DEPTH);
    if (reading->error->code)
        XML_StopParser(reading->parser, false);
    else
        reading->visitor.open(reading->visitor.context, local_name(name), attributes);
}

static void on_close(void *context, const char *name)
{
    struct reading *reading = context;
    reading->depth--;
    if (reading->visitor.close && !reading->error->code)
        reading->visitor.close(reading->visitor.context, local_name(name),
                               reading->text.length ? reading->text.bytes : "");
    reading->text.length = 0;
}

static void on_text(void *context, const char *text, int length)
{
    buffer_add(&((struct reading *)context)->text, text, (size_t)length);
}

static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_subset)
{
    struct reading *reading = context;
    (void)name, (void)system, (void)public, (void)has_subset;
    error_add(reading->error, ERROR_MALFORMED_FILE, NULL,
              "The XML in this file has a DOCTYPE, which is not read. Save the file again from a "
              "spreadsheet.");
    XML_StopParser(reading->parser, false);
}

static bool feed(struct archive *archive, const char *path, zip_file_t *file, XML_Parser parser)
{
    char piece[16384];
    for (zip_int64_t length = 1; length;) {
        length = file && parser ? zip_fread(file, piece, sizeof piece) : -1;
        if (length < 0)
            return FAIL(archive->error, ERROR_MALFORMED_FILE,
                        "The part %.100s of this file is missing, damaged or encrypted.", path);
        if ((size_t)length > archive->room)
            return FAIL(archive->error, ERROR_TOO_LARGE,
                        "The file inflates to more than the limit for a sheet. Send it in parts.");
        archive->room -= (size_t)length;
        if (XML_Parse(parser, piece, (int)length, !length) != XML_STATUS_OK || archive->error->code)
            return !archive->error->code && FAIL(archive->error, ERROR_MALFORMED_FILE,
                                                 "The part %.100s is not sound XML: %s.", path,
                                                 XML_ErrorString(XML_GetErrorCode(parser)));
    }
    return true;
}

bool archive_read_xml(struct archive *archive, const char *path, struct xml_visitor visitor)
{
    zip_file_t *file = zip_fopen(archive->zip, path, ZIP_FL_NOCASE);
    struct reading reading = {XML_ParserCreate(NULL), visitor, archive->error, {0}, 0};
    XML_SetUserData(reading.parser, &reading);
    XML_SetElementHandler(reading.parser, on_open, on_close);
    XML_SetCharacterDataHandler(reading.parser, on_text);
    XML_SetStartDoctypeDeclHandler(reading.parser, on_doctype);
    bool sound = feed(archive, path, file, reading.parser);
    XML_ParserFree(reading.parser);
    buffer_free(&reading.text);
    if (file)
        zip_fclose(file);
    return sound;
}
