#include "model/formats/xml.h"

#include <expat.h>
#include <string.h>

#include "model/base/arena.h"
#include "model/base/encoding.h"
#include "model/base/memory.h"
#include "model/base/text.h"
#include "model/base/unwind.h"
#include "model/formats/xml_mend.h"

enum {
    USUAL_MOST_DEPTH = 64,
    PIECE_BYTES = 1 << 20,
    MOST_HELD_BYTES = 1 << 28
};

struct xml_reader {
    XML_Parser parser;
    const char *part;
    struct xml_visitor visitor;
    struct error *error;
    struct buffer text;
    size_t depth;
    struct buffer held; /* fed, but not yet given to expat */
    size_t unanswered;  /* the bytes that expat was given since it last called back */
};

const char *xml_local_name(const char *name)
{
    return strchr(name, ':') ? strchr(name, ':') + 1 : name;
}

const char *xml_attribute(const char *const *attributes, const char *name)
{
    while (*attributes && (strcmp(xml_local_name(*attributes), name) != 0 ||
                           text_starts_with(*attributes, "xmlns:")))
        attributes += 2;
    return *attributes ? attributes[1] : NULL;
}

static void before_visit(struct xml_reader *reader)
{
    if (reader->visitor.line)
        *reader->visitor.line = XML_GetCurrentLineNumber(reader->parser);
}

static void locate_error(struct xml_reader *reader)
{
    reader->error->line = XML_GetCurrentLineNumber(reader->parser);
    reader->error->column = XML_GetCurrentColumnNumber(reader->parser) + 1;
}

/* Expat may call back once more after it is stopped, so each handler checks the error. */
static void after_visit(struct xml_reader *reader)
{
    reader->text.length = reader->unanswered = 0;
    if (!reader->error->code)
        return;
    if (!reader->part && !reader->error->line)
        locate_error(reader);
    XML_StopParser(reader->parser, false);
}

static void on_open(void *context, const char *name, const char **attributes)
{
    struct xml_reader *reader = context;
    if (++reader->depth > reader->visitor.most_depth)
        error_add(reader->error, ERROR_MALFORMED_FILE, NULL,
                  "The XML in this file is nested more than %zu deep.", reader->visitor.most_depth);
    before_visit(reader);
    if (reader->visitor.text_before && reader->text.length && !reader->error->code)
        reader->visitor.text_before(reader->visitor.context, reader->text.bytes);
    if (reader->visitor.open && !reader->error->code)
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
    struct xml_reader *reader = context;
    reader->unanswered = 0;
    buffer_add(&reader->text, text, (size_t)length);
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

static void free_parser(void *parser)
{
    XML_ParserFree(parser);
}

struct xml_reader *xml_begin(const char *part, struct xml_visitor visitor, struct error *error)
{
    struct xml_reader *reader = memory_zeroed(sizeof *reader);
    if (!visitor.most_depth)
        visitor.most_depth = USUAL_MOST_DEPTH;
    *reader = (struct xml_reader){
        .parser = XML_ParserCreate(NULL), .part = part, .visitor = visitor, .error = error};
    if (!reader->parser)
        return reader;
    unwind_guard(reader->parser, free_parser);
    XML_SetUserData(reader->parser, reader);
    XML_SetElementHandler(reader->parser, on_open, on_close);
    XML_SetCharacterDataHandler(reader->parser, on_text);
    XML_SetStartDoctypeDeclHandler(reader->parser, on_doctype);
    return reader;
}

static bool explain_failure(struct xml_reader *reader)
{
    enum XML_Error code = reader->parser ? XML_GetErrorCode(reader->parser) : XML_ERROR_NO_MEMORY;
    if (code == XML_ERROR_NO_MEMORY)
        return FAIL(reader->error, ERROR_OUT_OF_MEMORY,
                    "The server has not enough memory for this file.");
    const char *cause =
        code == XML_ERROR_INVALID_TOKEN
            ? "a character here is not allowed, or is not in the encoding that the file declares"
            : XML_ErrorString(code);
    if (reader->part)
        return FAIL(reader->error, ERROR_MALFORMED_FILE, "The part %.100s is not sound XML: %s.",
                    reader->part, cause);
    locate_error(reader);
    return FAIL(reader->error, ERROR_MALFORMED_FILE, "The file is not sound XML: %s.%s", cause,
                code == XML_ERROR_INVALID_TOKEN ? " Another encoding can be named with ?encoding=."
                                                : "");
}

/* Expat before 2.6 scans an unfinished tag from its start with every piece, and a tag of ifcXML can
 * hold a whole mesh. Pieces that double meanwhile keep that linear. */
bool xml_feed(struct xml_reader *reader, const char *bytes, size_t length)
{
    struct buffer *held = &reader->held;
    buffer_add(held, bytes, length);
    if (length && held->length < reader->unanswered && held->length < MOST_HELD_BYTES)
        return true;
    reader->unanswered += held->length;
    enum XML_Status status = XML_Parse(reader->parser, held->bytes, (int)held->length, !length);
    held->length = 0;
    return !reader->error->code && (status == XML_STATUS_OK || explain_failure(reader));
}

void xml_end(struct xml_reader *reader)
{
    unwind_unguard(reader->parser);
    XML_ParserFree(reader->parser);
    buffer_free(&reader->text);
    buffer_free(&reader->held);
    memory_free(reader);
}

/* What the declaration names, unless that is Unicode or nothing. */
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

static bool read_unicode(const struct blob *file, struct xml_visitor visitor, struct error *error)
{
    struct xml_reader *reader = xml_begin(NULL, visitor, error);
    /* The bytes tell which Unicode it is: saving a file in another leaves its declaration alone. */
    XML_SetEncoding(reader->parser,
                    encoding_detect_wide(file) ? encoding_detect_wide(file) : "UTF-8");
    bool sound = true;
    for (size_t done = 0, length = 1; sound && length; done += length) {
        length = file->length - done < PIECE_BYTES ? file->length - done : PIECE_BYTES;
        sound = xml_feed(reader, file->bytes + done, length);
    }
    xml_end(reader);
    return sound;
}

bool xml_read(const struct blob *file, const char *encoding, struct xml_visitor visitor,
              struct error *error)
{
    /* Expat knows only Unicode and Latin-1, and only UTF-8 is mended. */
    const char *code_page = encoding ? encoding : declared_encoding(file);
    if (!code_page && visitor.mends_characters)
        code_page = encoding_detect_wide(file);
    struct blob *converted = code_page ? encoding_to_utf8(file, code_page, error) : NULL;
    if (code_page && !converted) {
        error->code = encoding ? error->code : ERROR_MALFORMED_FILE;
        return false;
    }
    file = converted ? converted : file;
    struct blob *mended = visitor.mends_characters ? xml_mend(file, visitor.warnings, error) : NULL;
    bool sound = !error->code && read_unicode(mended ? mended : file, visitor, error);
    blob_release(mended);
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
    search->name = scratch_copy(name);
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
    xml_read(file, NULL, (struct xml_visitor){.open = on_root, .context = &search}, &search.stop);
    if (*search.name || encoding_detect_wide(file))
        return search.name;
    /* A fault in its encoding is for its reader to report. Any bytes are Latin-1. */
    search.stop = (struct error){0};
    xml_read(file, "ISO-8859-1", (struct xml_visitor){.open = on_root, .context = &search},
             &search.stop);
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
