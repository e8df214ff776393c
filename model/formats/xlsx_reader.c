#include "model/formats/xlsx_reader.h"

#include <stdlib.h>
#include <string.h>

#include "model/base/arena.h"
#include "model/base/set.h"
#include "model/base/text.h"
#include "model/formats/archive.h"
#include "model/formats/payload.h"
#include "model/formats/xlsx_numbers.h"

struct workbook {
    const char *if_no_workbook;
    struct archive archive;
    const char *wanted;
    const char *path;   /* of its main part */
    const char *folder; /* of the part whose relationships are being read, with its slash */
    const char *sheet_id, *sheet_path, *strings_path, *styles_path;
    struct name_list names; /* of the visible sheets */
    bool has_sheets, is_1904;
    bool is_uncalculated; /* its writer left the formulas to the next program that opens it */

    json_t *format_positions; /* by id */
    struct {
        struct xlsx_format *items;
        size_t count, capacity;
    } formats, styles; /* the workbook's own; and that of each style */
    struct name_list strings;
    struct bitset shown_strings; /* the long ones that a cell has shown */
    size_t repeated_bytes;
    bool in_cell_styles, in_phonetic;
    struct buffer text;

    struct sheet *sheet;
    bool *hidden_columns;
    struct sheet_row row;
    struct xlsx_format format; /* of the open cell, like these two */
    const char *cell_type;
    bool has_formula;
    struct bitset calculated; /* the columns, from 0, where a formula has a value other than 0 */
};

static const char *copy_of(const char *text)
{
    return scratch_format("%s", text ? text : "");
}

static bool is_set(const char *const *attributes, const char *name)
{
    const char *flag = xml_attribute(attributes, name);
    return flag && text_is_one_of(flag, NAMES("1", "true"));
}

static void open_in_workbook(void *context, const char *name, const char *const *attributes)
{
    struct workbook *book = context;
    /* Excel's extensions have a second workbookPr, which says nothing of dates. */
    book->is_1904 |= text_equal(name, "workbookPr") && is_set(attributes, "date1904");
    book->is_uncalculated |= text_equal(name, "calcPr") && is_set(attributes, "fullCalcOnLoad");
    book->has_sheets |= text_equal(name, "sheets");
    if (!text_equal(name, "sheet"))
        return;
    const char *title = copy_of(xml_attribute(attributes, "name"));
    bool is_visible = !strcasestr(copy_of(xml_attribute(attributes, "state")), "hidden");
    if (is_visible)
        SCRATCH_PUSH(&book->names, title);
    if (!book->sheet_id && (book->wanted ? text_alike(title, book->wanted) : is_visible))
        book->sheet_id = copy_of(xml_attribute(attributes, "id"));
}

/* The length of a path up to and with its last slash. */
static int folder_length(const char *path, int length)
{
    while (length && path[length - 1] != '/')
        length--;
    return length;
}

static const char *resolve(const char *folder, const char *target)
{
    int length = *target == '/' ? 0 : (int)strlen(folder);
    for (target += *target == '/';
         text_starts_with(target, "./") || text_starts_with(target, "../");
         target = strchr(target, '/') + 1) {
        if (target[1] == '.' && length)
            length = folder_length(folder, length - 1);
    }
    return scratch_format("%.*s%s", length, folder, target);
}

static void open_in_relationships(void *context, const char *name, const char *const *attributes)
{
    struct workbook *book = context;
    const char *target = copy_of(xml_attribute(attributes, "Target"));
    const char *type = strrchr(copy_of(xml_attribute(attributes, "Type")), '/');
    (void)name;
    if (book->sheet_id && text_equal(xml_attribute(attributes, "Id"), book->sheet_id))
        book->sheet_path = resolve(book->folder, target);
    else if (text_equal(type, "/officeDocument"))
        book->path = resolve(book->folder, target);
    else if (text_equal(type, "/sharedStrings"))
        book->strings_path = resolve(book->folder, target);
    else if (text_equal(type, "/styles"))
        book->styles_path = resolve(book->folder, target);
}

static void add_format(struct workbook *book, const char *id, const char *code)
{
    payload_put(book->format_positions, id, payload_count(book->formats.count));
    SCRATCH_PUSH(&book->formats, xlsx_format_of_code(code));
}

static struct xlsx_format format_with(const struct workbook *book, const char *id)
{
    const json_t *position = payload_member(book->format_positions, id);
    return position ? book->formats.items[json_integer_value(position)]
                    : xlsx_built_in_format(strtol(id, NULL, 10));
}

static void open_in_styles(void *context, const char *name, const char *const *attributes)
{
    struct workbook *book = context;
    const char *id = copy_of(xml_attribute(attributes, "numFmtId"));
    if (text_equal(name, "numFmt"))
        add_format(book, id, copy_of(xml_attribute(attributes, "formatCode")));
    else if (text_equal(name, "xf") && book->in_cell_styles)
        SCRATCH_PUSH(&book->styles, format_with(book, id));
    else if (text_is_one_of(name, NAMES("cellXfs", "cellStyleXfs", "cellStyles")))
        book->in_cell_styles = text_equal(name, "cellXfs");
}

/* A character that XML can't hold is written as _x000D_. */
static const char *take_text(struct workbook *book)
{
    char *text = scratch_text(book->text.bytes, book->text.length);
    size_t length = 0;
    for (const char *at = text; *at;) {
        bool is_escape = text_starts_with(at, "_x") &&
                         strspn(at + 2, "0123456789abcdefABCDEF") == 4 && at[6] == '_';
        uint32_t character = is_escape ? (uint32_t)strtoul(at + 2, NULL, 16) : 0;
        if (character && (character < 0xD800 || character > 0xDFFF)) {
            at += 7;
            length += text_encode(character, text + length);
        } else {
            text[length++] = *at++;
        }
    }
    book->text.length = 0;
    return text_trimmed(text, length);
}

/* For a cell that shows the same text as an earlier one. Fails beyond the limit. */
static bool count_repeat(struct workbook *book, const char *text, size_t row)
{
    size_t length = strlen(text);
    if (length > SHEET_SHORT_TEXT)
        book->repeated_bytes += length;
    return book->repeated_bytes <= SHEET_MAX_REPEATED_BYTES ||
           FAIL(book->archive.error, ERROR_TOO_LARGE,
                "Row %zu repeats a text of %zu bytes: \"%.30s\". The limit for all repeats of "
                "long texts is %d MiB. Remove that column, or send the sheet in parts.",
                row, length, text, SHEET_MAX_REPEATED_BYTES >> 20);
}

static const char *shared_string(struct workbook *book, size_t index)
{
    if (index >= book->strings.count) {
        error_add(book->archive.error, ERROR_MALFORMED_FILE, NULL,
                  "Row %zu refers to a text that the file lacks.", book->row.number);
        return "";
    }
    const char *text = book->strings.items[index];
    if (strlen(text) > SHEET_SHORT_TEXT && !bitset_add(&book->shown_strings, index))
        count_repeat(book, text, book->row.number);
    return text;
}

static const char doubted_zero[] = "0, and not calculated";

static struct cell take_cell(struct workbook *book, size_t column)
{
    const char *text = take_text(book);
    const char *type = book->cell_type;
    /* A program that can't calculate stores nothing or 0, which must not pass for the value. */
    if (book->has_formula && !*text && !text_equal(type, "str"))
        return (struct cell){.text = "#NOT CALCULATED", .is_error = true};
    if (book->has_formula && book->is_uncalculated && text_equal(text, "0"))
        return (struct cell){.text = doubted_zero, .is_error = true};
    if (book->has_formula && *text)
        bitset_add(&book->calculated, column);
    if (!*text)
        return (struct cell){.text = ""};
    if (text_equal(type, "s"))
        return (struct cell){.text = shared_string(book, strtoul(text, NULL, 10))};
    if (text_equal(type, "b"))
        return (struct cell){.text = text_is_one_of(text, NAMES("1", "true")) ? "TRUE" : "FALSE"};
    if (text_equal(type, "d"))
        return xlsx_date_cell(text);
    if (!*type || text_equal(type, "n"))
        return xlsx_number_cell(text, book->format, book->is_1904);
    return (struct cell){.text = text, .is_error = text_equal(type, "e")};
}

/* A program that has given a formula its value has done so for that whole column. */
static void trust_zeros(const struct workbook *book)
{
    for (size_t i = 0; book->is_uncalculated && i < book->sheet->count; i++) {
        const struct sheet_row *row = &book->sheet->items[i];
        for (size_t j = 0; j < row->count; j++) {
            if (row->items[j].text == doubted_zero && bitset_has(&book->calculated, j))
                row->items[j] =
                    (struct cell){"0", .is_exact = true, .merged_from = row->items[j].merged_from};
        }
    }
}

/* From 1 for A. Moves `reference` past the letters. 0 if it names no column. */
static size_t take_column(const char **reference)
{
    size_t column = 0;
    for (; **reference >= 'A' && **reference <= 'Z' && column <= SHEET_MAX_COLUMNS; ++*reference)
        column = 26 * column + (size_t)(**reference - 'A' + 1);
    return column <= SHEET_MAX_COLUMNS ? column : 0;
}

/* Gives the row the empty cells before a column, and counts one more for the column itself. */
static bool reach_column(struct workbook *book, struct sheet_row *row, size_t column)
{
    size_t before = row->count;
    while (row->count + 1 < column)
        SCRATCH_PUSH(row, ((struct cell){.text = ""}));
    return sheet_count_cells(book->sheet, row->count - before + 1, book->archive.error);
}

static void open_cell(struct workbook *book, const char *const *attributes)
{
    const char *reference = xml_attribute(attributes, "r");
    const char *style = xml_attribute(attributes, "s");
    size_t index = style ? strtoul(style, NULL, 10) : 0;
    reach_column(book, &book->row, reference ? take_column(&reference) : 0);
    book->cell_type = copy_of(xml_attribute(attributes, "t"));
    book->format = index < book->styles.count ? book->styles.items[index] : (struct xlsx_format){0};
    book->has_formula = false;
    book->text.length = 0;
}

static int compare_number_to_row(const void *number, const void *row)
{
    size_t a = *(const size_t *)number;
    size_t b = ((const struct sheet_row *)row)->number;
    return (a > b) - (a < b);
}

/* The file has the value of merged cells, such as C2:C4, only in the first. The rows below get it.
 */
static void merge_down(struct workbook *book, const char *range)
{
    const struct sheet *sheet = book->sheet;
    size_t column = take_column(&range);
    size_t top = strtoul(range, NULL, 10);
    range += strspn(range, "0123456789:");
    size_t bottom = take_column(&range) ? strtoul(range, NULL, 10) : 0;
    struct sheet_row *row =
        sheet->count ? bsearch(&top, sheet->items, sheet->count, sizeof *row, compare_number_to_row)
                     : NULL;
    if (!row || !column || column > row->count)
        return;
    struct cell cell = row->items[column - 1];
    cell.merged_from = (uint32_t)top;
    while (*cell.text && ++row < sheet->items + sheet->count && row->number <= bottom &&
           count_repeat(book, cell.text, row->number) && reach_column(book, row, column)) {
        if (row->count < column)
            SCRATCH_PUSH(row, cell);
        else
            row->items[column - 1] = cell;
    }
}

static void open_row(struct workbook *book, const char *const *attributes)
{
    const char *number = xml_attribute(attributes, "r");
    book->row.number = number ? strtoul(number, NULL, 10) : book->row.number + 1;
    book->row.is_hidden = is_set(attributes, "hidden");
    book->row.count = 0;
}

static void hide_columns(struct workbook *book, const char *const *attributes)
{
    size_t first = strtoul(copy_of(xml_attribute(attributes, "min")), NULL, 10);
    size_t last = strtoul(copy_of(xml_attribute(attributes, "max")), NULL, 10);
    if (!book->hidden_columns)
        book->hidden_columns = scratch_zeroed(SHEET_MAX_COLUMNS + 1);
    if (first <= last && last <= SHEET_MAX_COLUMNS)
        memset(book->hidden_columns + first, true, last - first + 1);
    book->sheet->hidden_columns = book->hidden_columns;
}

/* These two serve the shared strings and the sheet alike. */
static void open_in_data(void *context, const char *name, const char *const *attributes)
{
    struct workbook *book = context;
    if (text_equal(name, "c"))
        open_cell(book, attributes);
    else if (text_equal(name, "mergeCell"))
        merge_down(book, copy_of(xml_attribute(attributes, "ref")));
    else if (text_equal(name, "col") && is_set(attributes, "hidden"))
        hide_columns(book, attributes);
    else if (text_equal(name, "row"))
        open_row(book, attributes);
    book->has_formula = book->has_formula || text_equal(name, "f");
    book->in_phonetic = book->in_phonetic || text_equal(name, "rPh");
}

static void close_in_data(void *context, const char *name, const char *text)
{
    struct workbook *book = context;
    size_t column = book->row.count;
    if (text_equal(name, "v") || (text_equal(name, "t") && !book->in_phonetic))
        buffer_add_text(&book->text, text);
    else if (text_equal(name, "rPh"))
        book->in_phonetic = false;
    else if (text_equal(name, "si"))
        SCRATCH_PUSH(&book->strings, take_text(book));
    else if (text_equal(name, "c"))
        SCRATCH_PUSH(&book->row, take_cell(book, column));
    else if (text_equal(name, "row"))
        sheet_add_row(book->sheet, &book->row);
}

/* Those of a part; or, for "", those of the whole package. */
static bool read_relationships(struct workbook *book, const char *part)
{
    int length = folder_length(part, (int)strlen(part));
    book->folder = scratch_text(part, (size_t)length);
    return archive_read_xml(&book->archive,
                            scratch_format("%s_rels/%s.rels", book->folder, part + length),
                            (struct xml_visitor){.open = open_in_relationships, .context = book});
}

static bool read_main_part(struct workbook *book)
{
    struct archive *archive = &book->archive;
    book->path = "xl/workbook.xml";
    if (archive_has(archive, "_rels/.rels") && !read_relationships(book, ""))
        return false;
    /* That of an .xlsb is not XML. */
    if (archive_has(archive, book->path) && !text_equal(strrchr(book->path, '.'), ".bin") &&
        !archive_read_xml(archive, book->path,
                          (struct xml_visitor){.open = open_in_workbook, .context = book}))
        return false;
    return book->has_sheets ||
           FAIL(archive->error, ERROR_MALFORMED_FILE, "%s", book->if_no_workbook);
}

static bool read_parts(struct workbook *book)
{
    struct archive *archive = &book->archive;
    struct xml_visitor data = {.open = open_in_data, .close = close_in_data, .context = book};
    if (!read_main_part(book))
        return false;
    SCRATCH_PUSH(&book->names, NULL);
    if (!book->sheet_id)
        return FAIL(archive->error, ERROR_INVALID_PARAMETER,
                    "The workbook has no such sheet. It has: %.300s.",
                    text_join(book->names.items));
    book->sheet->names =
        (struct name_list){.items = book->names.items, .count = book->names.count - 1};
    return read_relationships(book, book->path) &&
           (!book->styles_path ||
            archive_read_xml(archive, book->styles_path,
                             (struct xml_visitor){.open = open_in_styles, .context = book})) &&
           (!book->strings_path || archive_read_xml(archive, book->strings_path, data)) &&
           archive_read_xml(archive, book->sheet_path ? book->sheet_path : "of the sheet", data);
}

bool xlsx_read(const struct xlsx_input *input, struct sheet *sheet, struct error *error)
{
    struct workbook book = {.if_no_workbook = input->if_no_workbook,
                            .wanted = input->sheet_name,
                            .format_positions = json_object(),
                            .sheet = sheet};
    *sheet = (struct sheet){.format = "xlsx"};
    size_t most_bytes = input->most_bytes < SHEET_MAX_BYTES ? input->most_bytes : SHEET_MAX_BYTES;
    bool sound = archive_open(&book.archive, input->file, most_bytes, error) && read_parts(&book);
    trust_zeros(&book);
    bitset_free(&book.calculated);
    bitset_free(&book.shown_strings);
    archive_close(&book.archive);
    buffer_free(&book.text);
    return sound;
}
