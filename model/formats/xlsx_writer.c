#include "model/formats/xlsx_writer.h"

#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>
#include <xlsxwriter.h>

#include "model/base/arena.h"
#include "model/base/memory.h"
#include "model/base/message.h"
#include "model/base/spool.h"
#include "model/base/text.h"
#include "model/base/unwind.h"
#include "model/formats/archive.h"
#include "model/formats/xlsx_numbers.h"
#include "model/time/moment.h"

enum {
    COLUMN_WIDTH = 18,
    /* 1980-01-01, which the parts of the archive have too. So the same rows give the same bytes. */
    CREATED = 315532800
};

struct xlsx_writer {
    struct xlsx_layout layout;
    struct error *error;
    bool has_failed;
    char *path; /* of the file that the library writes */
    int file;   /* the same, open; or -1 */
    lxw_workbook *book;
    lxw_worksheet *sheet;
    lxw_format *header, *text, *money, *date, *moment;
    size_t row_count, column_count;
};

static void fail_for_room(struct xlsx_writer *writer)
{
    if (writer->has_failed)
        return;
    writer->has_failed = true;
    error_add(writer->error, ERROR_STORE_FULL, NULL,
              "The server could not write this workbook. It needs room in the folder that TMPDIR "
              "names, or in /tmp. CSV needs none.");
}

static void fail_for_limit(struct xlsx_writer *writer, const char *limit)
{
    writer->has_failed = true;
    error_add(writer->error, ERROR_LIMIT_EXCEEDED, NULL, "%s CSV has no such limit.", limit);
}

static lxw_format *number_format_of(lxw_workbook *book, const char *code)
{
    lxw_format *format = workbook_add_format(book);
    if (format)
        format_set_num_format(format, code);
    return format;
}

/* Text has a format too, so that what is typed into such a cell stays text. */
static bool add_formats(struct xlsx_writer *writer)
{
    int decimals = writer->layout.money_decimals;
    const char *money = decimals ? scratch_format("#,##0.%0*d", decimals, 0) : "#,##0";
    writer->header = number_format_of(writer->book, "@");
    writer->text = number_format_of(writer->book, "@");
    writer->money = number_format_of(writer->book, money);
    writer->date = number_format_of(writer->book, "yyyy-mm-dd");
    writer->moment = number_format_of(writer->book, "yyyy-mm-dd hh:mm");
    if (!writer->header || !writer->text || !writer->money || !writer->date || !writer->moment)
        return false;
    format_set_bold(writer->header);
    return true;
}

/* With constant_memory, the library keeps one row in memory, and the others in a file. */
static bool open_book(struct xlsx_writer *writer)
{

    writer->path = memory_copy_text(scratch_format("%s/muster-xlsx-XXXXXX", spool_folder()));
    writer->file = mkstemp(writer->path);
    if (writer->file < 0)
        return false;
    writer->book = workbook_new_opt(writer->path, &(lxw_workbook_options){.constant_memory = true});
    if (!writer->book)
        return false;
    writer->sheet = workbook_add_worksheet(writer->book, writer->layout.title);
    if (!writer->sheet || !add_formats(writer))
        return false;
    worksheet_freeze_panes(writer->sheet, 1, 0);
    lxw_col_t last_column = (lxw_col_t)(writer->column_count - 1);
    return !worksheet_set_column(writer->sheet, 0, last_column, COLUMN_WIDTH, NULL) &&
           !workbook_set_properties(writer->book, &(lxw_doc_properties){.created = CREATED});
}

/* Whether a reader could take the text's start for an escape, such as _x000D_. */
static bool looks_escaped(const char *text)
{
    if (!text_starts_with(text, "_x"))
        return false;
    size_t digits = strspn(text + 2, "0123456789abcdefABCDEF");
    char next = text[2 + digits];
    bool is_closed = next == '_' || (next && (next < ' ' || next > '~'));
    return digits >= 1 && digits <= 4 && is_closed;
}

/* The library escapes control characters, but not the others that XML can't hold, nor text that
 * looks like an escape. Returns the length as a spreadsheet counts it. */
static size_t escape(const char *text, struct buffer *out)
{
    size_t units = 0;
    for (size_t left = strlen(text); left;) {
        uint32_t character = TEXT_REPLACEMENT;
        size_t length = text_decode(text, left, &character);
        if (!length || character == 0xFFFE || character == 0xFFFF || looks_escaped(text)) {
            buffer_format(out, "_x%04X_", length ? character : TEXT_REPLACEMENT);
            units += strlen("_x0000_");
        } else {
            buffer_add(out, text, length);
            units += character > 0xFFFF ? 2 : 1;
        }
        size_t step = length ? length : 1;
        text += step;
        left -= step;
    }
    return units;
}

static lxw_error write_text(struct xlsx_writer *writer, lxw_col_t column, const char *text,
                            lxw_format *format)
{
    struct buffer escaped = {0};
    lxw_error result = LXW_NO_ERROR;
    if (escape(text, &escaped) > XLSX_MAX_TEXT)
        fail_for_limit(writer, message_format("A cell of a workbook holds at most %d characters, "
                                              "and \"%.60s\" has more in row %zu.",
                                              XLSX_MAX_TEXT, writer->layout.columns[column],
                                              writer->row_count + 1));
    else if (escaped.length)
        result = worksheet_write_string(writer->sheet, (lxw_row_t)writer->row_count, column,
                                        escaped.bytes, format);
    buffer_free(&escaped);
    return result;
}

static lxw_error write_cell(struct xlsx_writer *writer, lxw_col_t column, const json_t *value,
                            enum xlsx_kind kind)
{
    lxw_row_t row = (lxw_row_t)writer->row_count;
    if (json_is_boolean(value))
        return worksheet_write_boolean(writer->sheet, row, column, json_is_true(value), NULL);
    if (json_is_number(value))
        return worksheet_write_number(writer->sheet, row, column, json_number_value(value),
                                      kind == XLSX_AS_MONEY ? writer->money : NULL);
    if (!json_is_string(value)) {
        struct buffer printed = {0};
        payload_print(&printed, value);
        return write_text(writer, column, buffer_to_scratch(&printed), writer->text);
    }
    const char *text = json_string_value(value);
    struct moment_text parsed;
    double serial = 0;
    if (kind == XLSX_AS_DATE && moment_parse(text, &parsed) && !parsed.has_zone &&
        xlsx_serial_of(parsed.moment, &serial))
        return worksheet_write_number(writer->sheet, row, column, serial,
                                      parsed.has_time ? writer->moment : writer->date);
    return write_text(writer, column, text, writer->text);
}

static void remove_file(const struct xlsx_writer *writer)
{
    if (writer->file < 0)
        return;
    unlink(writer->path);
    close(writer->file);
}

/* The library frees the file of its rows only in writing the workbook. */
static void abandon(void *thing)
{
    struct xlsx_writer *writer = thing;
    if (writer->book)
        workbook_close(writer->book);
    remove_file(writer);
    memory_free(writer->path);
    memory_free(writer);
}

struct xlsx_writer *xlsx_begin(struct xlsx_layout layout, struct error *error)
{
    struct xlsx_writer *writer = memory_zeroed(sizeof *writer);
    *writer = (struct xlsx_writer){.layout = layout, .error = error, .file = -1};
    unwind_guard(writer, abandon);
    while (layout.columns[writer->column_count])
        writer->column_count++;
    if (writer->column_count > XLSX_MAX_COLUMNS)
        fail_for_limit(writer,
                       scratch_format("A workbook holds at most %d columns.", XLSX_MAX_COLUMNS));
    else if (!open_book(writer))
        fail_for_room(writer);
    for (size_t i = 0; i < writer->column_count && !writer->has_failed; i++) {
        if (write_text(writer, (lxw_col_t)i, layout.columns[i], writer->header))
            fail_for_room(writer);
    }
    writer->row_count = 1;
    return writer;
}

void xlsx_write_row(struct xlsx_writer *writer, const json_t *row, const enum xlsx_kind *kinds)
{
    if (writer->row_count == XLSX_MAX_ROWS && !writer->has_failed)
        fail_for_limit(writer, scratch_format("A workbook holds at most %d rows. Ask for fewer.",
                                              XLSX_MAX_ROWS));
    for (size_t i = 0; i < writer->column_count && !writer->has_failed; i++) {
        const json_t *value = payload_member(row, writer->layout.columns[i]);
        if (value && write_cell(writer, (lxw_col_t)i, value, kinds[i]))
            fail_for_room(writer);
    }
    writer->row_count++;
}

/* NULL on failure. */
static struct blob *read_file(int file)
{
    struct stat status;
    if (fstat(file, &status))
        return NULL;
    size_t size = (size_t)status.st_size;
    struct blob *blob = blob_zeroed(size);
    if (read(file, blob->bytes, size) != (ssize_t)size) {
        blob_release(blob);
        return NULL;
    }

    return blob;
}

/* The library does not check what it writes to its temporary files. On a full disk it packs parts
 * that are cut short, and reports success. So each is read once. */
static bool is_whole(const struct blob *file)
{
    struct archive archive;
    struct error ignored = {0};
    bool is_sound = archive_open(&archive, file, SIZE_MAX, &ignored);
    zip_int64_t count = is_sound ? zip_get_num_entries(archive.zip, 0) : 0;
    for (zip_int64_t i = 0; i < count && is_sound; i++) {
        const char *path = zip_get_name(archive.zip, (zip_uint64_t)i, 0);
        is_sound = path && archive_read_xml(&archive, path, (struct xml_visitor){0});
    }
    archive_close(&archive);
    return is_sound;
}

/* Closing writes the archive, and frees the workbook. */
static void close_book(struct xlsx_writer *writer)
{
    FILE *rows = writer->sheet ? writer->sheet->optimize_tmpfile : NULL;
    if (rows && (fflush(rows) || ferror(rows)))
        fail_for_room(writer);
    lxw_workbook *book = writer->book;
    writer->book = NULL;
    if (book && workbook_close(book))
        fail_for_room(writer);
}

bool xlsx_finish(struct xlsx_writer *writer, struct buffer *out)
{
    close_book(writer);
    struct blob *file = writer->has_failed ? NULL : read_file(writer->file);
    if (file && is_whole(file))
        buffer_add(out, file->bytes, file->length);
    else
        fail_for_room(writer);
    bool is_written = !writer->has_failed;
    blob_release(file);
    remove_file(writer);
    memory_free(writer->path);
    memory_free(writer);
    return is_written;
}

bool xlsx_write(struct buffer *out, struct xlsx_layout layout, const char *const *dates,
                const json_t *rows, struct error *error)
{
    struct xlsx_writer *writer = xlsx_begin(layout, error);
    enum xlsx_kind *kinds = scratch(writer->column_count * sizeof *kinds);
    for (size_t i = 0; i < writer->column_count; i++)
        kinds[i] = text_is_one_of(layout.columns[i], dates) ? XLSX_AS_DATE : XLSX_AS_IT_IS;
    for (size_t i = 0; i < json_array_size(rows); i++)
        xlsx_write_row(writer, json_array_get(rows, i), kinds);
    return xlsx_finish(writer, out);
}
