#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/arena.h"
#include "model/base/json.h"
#include "model/base/moment.h"
#include "model/base/number.h"
#include "model/base/text.h"
#include "model/formats/archive.h"
#include "model/formats/sheet.h"

struct workbook {
    struct archive archive;
    const char *wanted;
    const char *sheet_id, *sheet_path, *strings_path, *styles_path;
    struct name_list names; /* of the visible sheets */
    bool is_1904;

    json_t *formats;         /* from a number format's id to its code */
    struct name_list styles; /* the code of each */
    struct name_list strings;
    bool in_cell_styles, in_phonetic;
    struct buffer text;

    struct sheet *sheet;
    struct sheet_row row;
    size_t cells, style;
    const char *cell_type;
    bool has_formula;
};

static const char *copy_of(const char *text)
{
    return scratch_format("%s", text ? text : "");
}

static void open_in_workbook(void *context, const char *name, const char *const *attributes)
{
    struct workbook *book = context;
    if (text_equal(name, "workbookPr"))
        book->is_1904 =
            text_is_one_of(copy_of(xml_attribute(attributes, "date1904")), NAMES("1", "true"));
    if (!text_equal(name, "sheet"))
        return;
    const char *title = copy_of(xml_attribute(attributes, "name"));
    bool is_visible = !strcasestr(copy_of(xml_attribute(attributes, "state")), "hidden");
    if (is_visible)
        SCRATCH_PUSH(&book->names, title);
    if (!book->sheet_id &&
        (book->wanted ? text_match(title, NAMES(book->wanted)) != NULL : is_visible)) {
        book->sheet_id = copy_of(xml_attribute(attributes, "id"));
    }
}

static void open_in_relationships(void *context, const char *name, const char *const *attributes)
{
    struct workbook *book = context;
    const char *target = copy_of(xml_attribute(attributes, "Target"));
    const char *type = strrchr(copy_of(xml_attribute(attributes, "Type")), '/');
    (void)name;
    target = *target == '/' ? target + 1 : scratch_format("xl/%s", target);
    if (text_equal(xml_attribute(attributes, "Id"), book->sheet_id))
        book->sheet_path = target;
    else if (text_equal(type, "/sharedStrings"))
        book->strings_path = target;
    else if (text_equal(type, "/styles"))
        book->styles_path = target;
}

/* Of the built-in formats, only what they mean matters. */
static const char *built_in_format(long id)
{
    if ((id >= 14 && id <= 17) || id == 22 || (id >= 27 && id <= 36) || (id >= 50 && id <= 58))
        return "d";
    return (id >= 18 && id <= 21) || (id >= 45 && id <= 47) ? "h" : id == 9 || id == 10 ? "%" : "";
}

/* Without what is quoted, escaped, or a colour or a locale in brackets. */
static const char *bare_format(const char *code)
{
    char *bare = scratch_zeroed(strlen(code) + 1);
    for (size_t length = 0; *code; code += *code != '\0') {
        if (*code == '"' || (*code == '[' && !strchr("hH", code[1])))
            code += 1 + strcspn(code + 1, *code == '"' ? "\"" : "]");
        else if (strchr("\\_*", *code))
            code++;
        else
            bare[length++] = *code;
    }
    return text_fold(bare);
}

static void open_in_styles(void *context, const char *name, const char *const *attributes)
{
    struct workbook *book = context;
    const char *id = copy_of(xml_attribute(attributes, "numFmtId"));
    if (text_equal(name, "numFmt"))
        json_put(book->formats, id,
                 json_text(bare_format(copy_of(xml_attribute(attributes, "formatCode")))));
    else if (text_equal(name, "xf") && book->in_cell_styles)
        SCRATCH_PUSH(&book->styles, json_member(book->formats, id)
                                        ? json_member_text(book->formats, id)
                                        : built_in_format(strtol(id, NULL, 10)));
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
    return sheet_trimmed(text, length);
}

static struct cell number_cell(const struct workbook *book, const char *text)
{
    const char *format = book->style < book->styles.count ? book->styles.items[book->style] : "";
    char *end = NULL;
    double number = strtod(text, &end);
    char digits[NUMBER_TEXT_SIZE];
    if (*end || !isfinite(number))
        return (struct cell){text, false};
    int64_t seconds = llround(fmin(fabs(number), 2900000) * SECONDS_PER_DAY);
    if (number >= 0 && (strpbrk(format, "dy") || text_starts_with(format, "mmm")) &&
        !strstr(format, "standard")) {
        int64_t moment = seconds - (int64_t)(book->is_1904 ? 24107 : 25569) * SECONDS_PER_DAY;
        return (struct cell){
            seconds % SECONDS_PER_DAY ? moment_format(moment) : moment_format_date(moment), true};
    }
    if (number >= 0 && strchr(format, 'h'))
        return (struct cell){scratch_format("%d:%02d:%02d", (int)(seconds / 3600),
                                            (int)(seconds / 60 % 60), (int)(seconds % 60)),
                             true};
    if (strchr(format, '%'))
        return (struct cell){scratch_format("%.15g%%", 100 * number), true};
    /* A format such as 00000 is how a code keeps its zeros. */
    if (*format && !format[strspn(format, "0")] && number == floor(number) && number < 1e15 &&
        strlen(format) < 20)
        return (struct cell){scratch_format("%0*.0f", (int)strlen(format), number), true};
    return (struct cell){scratch_text(digits, number_format(number_tidy(number), digits)), true};
}

static struct cell take_cell(struct workbook *book)
{
    const char *text = take_text(book);
    /* A formula that was never calculated must not pass for an empty cell. */
    if (!*text)
        return (struct cell){
            book->has_formula && !text_equal(book->cell_type, "str") ? "#NOT CALCULATED" : "",
            false};
    if (text_equal(book->cell_type, "s")) {
        size_t index = strtoul(text, NULL, 10);
        if (index >= book->strings.count)
            error_add(book->archive.error, ERROR_MALFORMED_FILE, NULL,
                      "Row %zu refers to a text that the file lacks.", book->row.number);
        return (struct cell){index < book->strings.count ? book->strings.items[index] : "", false};
    }
    if (text_equal(book->cell_type, "b"))
        return (struct cell){text_equal(text, "1") ? "TRUE" : "FALSE", false};
    return !*book->cell_type || text_equal(book->cell_type, "n") ? number_cell(book, text)
                                                                 : (struct cell){text, false};
}

static void open_cell(struct workbook *book, const char *const *attributes)
{
    size_t column = 0;
    for (const char *c = xml_attribute(attributes, "r");
         c && *c >= 'A' && *c <= 'Z' && column < SHEET_MAX_COLUMNS; c++)
        column = 26 * column + (size_t)(*c - 'A' + 1);
    for (; book->row.count + 1 < column && column <= SHEET_MAX_COLUMNS; book->cells++)
        SCRATCH_PUSH(&book->row, ((struct cell){"", false}));
    if (++book->cells > SHEET_MAX_CELLS)
        error_add(book->archive.error, ERROR_TOO_LARGE, NULL,
                  "The limit for a sheet is %d cells. Send it in parts.", SHEET_MAX_CELLS);
    book->cell_type = copy_of(xml_attribute(attributes, "t"));
    book->style =
        xml_attribute(attributes, "s") ? strtoul(xml_attribute(attributes, "s"), NULL, 10) : 0;
    book->has_formula = false;
    book->text.length = 0;
}

/* These two serve the shared strings and the sheet alike. */
static void open_in_data(void *context, const char *name, const char *const *attributes)
{
    struct workbook *book = context;
    const char *number = xml_attribute(attributes, "r");
    if (text_equal(name, "c"))
        open_cell(book, attributes);
    else if (text_equal(name, "row"))
        book->row =
            (struct sheet_row){.number = number ? strtoul(number, NULL, 10) : book->row.number + 1};
    book->has_formula = book->has_formula || text_equal(name, "f");
    book->in_phonetic = book->in_phonetic || text_equal(name, "rPh");
}

static void close_in_data(void *context, const char *name, const char *text)
{
    struct workbook *book = context;
    if (text_equal(name, "v") || (text_equal(name, "t") && !book->in_phonetic))
        buffer_add_text(&book->text, text);
    else if (text_equal(name, "rPh"))
        book->in_phonetic = false;
    else if (text_equal(name, "si"))
        SCRATCH_PUSH(&book->strings, take_text(book));
    else if (text_equal(name, "c"))
        SCRATCH_PUSH(&book->row, take_cell(book));
    else if (text_equal(name, "row"))
        sheet_add_row(book->sheet, book->row);
}

static bool read_parts(struct workbook *book)
{
    struct archive *archive = &book->archive;
    struct xml_visitor data = {.open = open_in_data, .close = close_in_data, .context = book};
    if (!archive_has(archive, "xl/workbook.xml"))
        return FAIL(archive->error, ERROR_MALFORMED_FILE,
                    "This ZIP archive holds neither an .ifc model nor an xlsx workbook. Save a "
                    "sheet as .xlsx or CSV.");
    if (!archive_read_xml(archive, "xl/workbook.xml",
                          (struct xml_visitor){.open = open_in_workbook, .context = book}))
        return false;
    SCRATCH_PUSH(&book->names, NULL);
    if (!book->sheet_id)
        return FAIL(archive->error, ERROR_INVALID_PARAMETER,
                    "The workbook has no such sheet. It has: %.300s.",
                    text_join(book->names.items));
    book->sheet->names = (struct name_list){book->names.items, book->names.count - 1};
    return archive_read_xml(archive, "xl/_rels/workbook.xml.rels",
                            (struct xml_visitor){.open = open_in_relationships, .context = book}) &&
           (!book->styles_path ||
            archive_read_xml(archive, book->styles_path,
                             (struct xml_visitor){.open = open_in_styles, .context = book})) &&
           (!book->strings_path || archive_read_xml(archive, book->strings_path, data)) &&
           archive_read_xml(archive, book->sheet_path ? book->sheet_path : "of the sheet", data);
}

bool sheet_read_xlsx(const struct blob *file, const char *name, size_t most_bytes,
                     struct sheet *sheet, struct error *error)
{
    struct workbook book = {.wanted = name, .formats = json_object(), .sheet = sheet};
    *sheet = (struct sheet){.format = "xlsx"};
    bool sound = archive_open(&book.archive, file,
                              most_bytes < SHEET_MAX_BYTES ? most_bytes : SHEET_MAX_BYTES, error) &&
                 read_parts(&book);
    archive_close(&book.archive);
    buffer_free(&book.text);
    return sound;
}
