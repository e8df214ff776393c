#include "model/formats/xml.h"

#include <expat.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/arena.h"
#include "model/base/encoding.h"
#include "model/base/memory.h"
#include "model/base/text.h"

enum {
    USUAL_MOST_DEPTH = 64,
    PIECE_BYTES = 1 << 20
};

struct xml_reader {
    XML_Parser parser;
    const char *part;
    struct xml_visitor visitor;
    struct error *error;
    struct buffer text;
    size_t depth;
    xml_text_visitor *text_before;
};

const char *xml_local_name(const char *name)
{
    return strchr(name, ':') ? strchr(name, ':') + 1 : name;
}

const char *xml_attribute(const char *const *attributes, const char *name)
{
    while (*attributes && strcmp(xml_local_name(*attributes), name) != 0)
        attributes += 2;
    return *attributes ? attributes[1] : NULL;
}

static void before_visit(struct xml_reader *reader)
{
    if (reader->visitor.line)
        *reader->visitor.line = XML_GetCurrentLineNumber(reader->parser);
}

static void after_visit(struct xml_reader *reader)
{
    reader->text.length = 0;
    if (!reader->error->code)
        return;
    if (!reader->part && !reader->error->line) {
        reader->error->line = XML_GetCurrentLineNumber(reader->parser);
        reader->error->column = XML_GetCurrentColumnNumber(reader->parser) + 1;
    }
    XML_StopParser(reader->parser, false);
}

static void on_open(void *context, const char *name, const char **attributes)
{
    struct xml_reader *reader = context;
    if (++reader->depth > reader->visitor.most_depth)
        error_add(reader->error, ERROR_MALFORMED_FILE, NULL,
                  "The XML in this file is nested more than %zu deep.", reader->visitor.most_depth);
    before_visit(reader);
    if (reader->text_before && reader->text.length && !reader->error->code)
        reader->text_before(reader->visitor.context, reader->text.bytes);
    if (!reader->error->code)
        reader->visitor.open(reader->visitor.context, xml_local_name(name), attributes);
    after_visit(reader);
}

static void on_close(void *context, const char *name)
{
    struct xml_reader *reader = context;
    reader->depth--;
    before_visit(reader);
    if (reader->visitor.close && !reader->error->code)
        reader->visitor.close(reader->visitor.context, xml_local_name(name),
                              reader->text.length ? reader->text.bytes : "");
    after_visit(reader);
}

static void on_text(void *context, const char *text, int length)
{
    buffer_add(&((struct xml_reader *)context)->text, text, (size_t)length);
}

static void on_doctype(void *context, const char *name, const char *system, const char *public,
                       int has_subset)
{
    struct xml_reader *reader = context;
    (void)name, (void)system, (void)public, (void)has_subset;
    error_add(reader->error, ERROR_MALFORMED_FILE, NULL,
              "The XML in this file has a DOCTYPE, which is not read. Remove it, or save the file "
              "again from the program that made it.");
    after_visit(reader);
}

struct xml_reader *xml_begin(const char *part, struct xml_visitor visitor, struct error *error)
{
    struct xml_reader *reader = memory_zeroed(sizeof *reader);
    if (!visitor.most_depth)
        visitor.most_depth = USUAL_MOST_DEPTH;
    *reader = (struct xml_reader){XML_ParserCreate(NULL), part, visitor, error, {0}, 0, NULL};
    XML_SetUserData(reader->parser, reader);
    XML_SetElementHandler(reader->parser, on_open, on_close);
    XML_SetCharacterDataHandler(reader->parser, on_text);
    XML_SetStartDoctypeDeclHandler(reader->parser, on_doctype);
    return reader;
}

bool xml_feed(struct xml_reader *reader, const char *bytes, size_t length)
{
    if (XML_Parse(reader->parser, bytes, (int)length, !length) == XML_STATUS_OK ||
        reader->error->code)
        return !reader->error->code;
    enum XML_Error code = XML_GetErrorCode(reader->parser);
    const char *cause = code == XML_ERROR_INVALID_TOKEN
                            ? "a character here is not allowed, or is not in the encoding that the "
                              "file declares"
                            : XML_ErrorString(code);
    if (reader->part)
        return FAIL(reader->error, ERROR_MALFORMED_FILE, "The part %.100s is not sound XML: %s.",
                    reader->part, cause);
    reader->error->line = XML_GetCurrentLineNumber(reader->parser);
    reader->error->column = XML_GetCurrentColumnNumber(reader->parser) + 1;
    return FAIL(reader->error, ERROR_MALFORMED_FILE, "The file is not sound XML: %s.", cause);
}

void xml_end(struct xml_reader *reader)
{
    XML_ParserFree(reader->parser);
    buffer_free(&reader->text);
    free(reader);
}

bool xml_read(const struct blob *file, struct xml_visitor visitor, struct error *error)
{
    return xml_read_mixed(file, visitor, NULL, error);
}

/* What the declaration names, unless that is UTF-8 or nothing. */
static const char *declared_encoding(const struct blob *file)
{
    const char *start = scratch_text(file->bytes, file->length < 200 ? file->length : 200);
    const char *name = text_starts_with(start, "<?xml") ? strstr(start, "encoding") : NULL;
    if (!name || name > start + strcspn(start, ">"))
        return NULL;
    name += strlen("encoding");
    name += strspn(name, " \t\r\n=\"'");
    name = scratch_text(name, strcspn(name, "\"'"));
    return text_match(name, NAMES("UTF-8", "UTF-16")) ? NULL : name;
}

bool xml_read_mixed(const struct blob *file, struct xml_visitor visitor,
                    xml_text_visitor *text_before, struct error *error)
{
    /* Expat knows only Unicode and Latin-1. */
    const char *declared = declared_encoding(file);
    struct blob *converted = declared ? encoding_to_utf8(file, declared, error) : NULL;
    if (declared && !converted) {
        error->code = ERROR_MALFORMED_FILE;
        return false;
    }
    file = converted ? converted : file;
    struct xml_reader *reader = xml_begin(NULL, visitor, error);
    reader->text_before = text_before;
    /* An editor that saves a file in another encoding leaves its declaration as it was. */
    const char *evident =
        converted || encoding_mark_length(file) ? "UTF-8" : encoding_detect_wide(file);
    if (evident)
        XML_SetEncoding(reader->parser, evident);
    bool sound = true;
    for (size_t done = 0, length = 1; sound && length; done += length) {
        length = file->length - done < PIECE_BYTES ? file->length - done : PIECE_BYTES;
        sound = xml_feed(reader, file->bytes + done, length);
    }
    xml_end(reader);
    blob_release(converted);
    return sound;
}

struct root_search {
    const char *name;
    struct error stop;
};

static void on_root(void *context, const char *name, const char *const *attributes)
{
    struct root_search *search = context;
    (void)attributes;
    search->name = scratch_text(name, strlen(name));
    search->stop.code = ERROR_NOT_FOUND;
}

const char *xml_root(const struct blob *file)
{
    const char *first = file->bytes;
    const char *end = first + file->length;
    /* Byte-order marks, and the zero bytes of UTF-16, come before it too. */
    while (first < end && strchr(" \t\r\n\xEF\xBB\xBF\xFF\xFE", *first))
        first++;
    if (first == end || *first != '<')
        return NULL;
    struct root_search search = {.name = ""};
    xml_read(file, (struct xml_visitor){.open = on_root, .context = &search}, &search.stop);
    return search.name;
}

bool xml_add_text(struct buffer *out, const char *text)
{
    bool is_whole = true;
    for (size_t left = strlen(text); left;) {
        uint32_t character = 0;
        size_t length = text_decode(text, left, &character);
        if (length && strchr("<>&\"'\t\n\r", *text)) {
            buffer_format(out, "&#%d;", *text);
        } else if (!length || character < ' ' || character == 0xFFFE || character == 0xFFFF) {
            buffer_add_text(out, "\xEF\xBF\xBD");
            is_whole = false;
        } else {
            buffer_add(out, text, length);
        }
        text += length ? length : 1;
        left -= length ? length : 1;
    }
    return is_whole;
}
