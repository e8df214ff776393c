#include <string.h>
#include <strings.h>

#include "model/base/arena.h"
#include "model/base/buffer.h"
#include "model/base/encoding.h"
#include "model/base/text.h"
#include "model/formats/sheet.h"

static const char delimiters[] = ",;\t|";
static const char no_break_space[] = "\xC2\xA0";

const char *sheet_trimmed(const char *text, size_t length)
{
    for (size_t before = 0; before != length;) {
        before = length;
        size_t first = length && strchr(" \t\r\n", *text)                   ? 1
                       : length > 1 && memcmp(text, no_break_space, 2) == 0 ? 2
                                                                            : 0;
        text += first;
        length -= first;
        length -= length && strchr(" \t\r\n", text[length - 1])                     ? 1
                  : length > 1 && memcmp(text + length - 2, no_break_space, 2) == 0 ? 2
                                                                                    : 0;
    }
    return length ? scratch_text(text, length) : "";
}

void sheet_add_row(struct sheet *sheet, struct sheet_row row)
{
    while (row.count && !*row.items[row.count - 1].text)
        row.count--;
    if (row.count)
        SCRATCH_PUSH(sheet, row);
}

/* An SPF file, even with a damaged start. A cell that only mentions these words is not one. */
static bool has_step_statement(const char *text)
{
    for (; *(text += strspn(text, " \t\r\n")); text += strcspn(text, "\r\n")) {
        bool is_instance =
            *text == '#' && text_starts_with(text + strspn(text, "#0123456789"), "=IFC");
        if (is_instance || strncasecmp(text, "ISO-10303", strlen("ISO-10303")) == 0 ||
            text_starts_with(text, "FILE_SCHEMA"))
            return true;
    }
    return false;
}

bool sheet_is_csv(const struct blob *file)
{
    char start[4096];
    size_t length = 0;
    bool is_wide = encoding_detect_wide(file);
    for (size_t i = 0; i < file->length && length + 1 < sizeof start; i++) {
        if (!file->bytes[i] && !is_wide)
            return false;
        if (file->bytes[i] > 0)
            start[length++] = file->bytes[i];
    }
    start[length] = '\0';
    const char *first = start + strspn(start, " \t\r\n");
    bool is_other = strchr("<{[", *first) || text_starts_with(first, "/*") ||
                    text_starts_with(first, "ERMHDR") || has_step_statement(start);
    return !is_other && strpbrk(start, delimiters);
}

/* The one that the most lines have the same number of, and then the most of. */
static char find_delimiter(const char *text)
{
    enum {
        LINES = 30
    };
    size_t best = 0;
    char found = ',';
    for (const char *delimiter = delimiters; *delimiter; delimiter++) {
        size_t counts[LINES] = {0};
        size_t line = 0;
        bool quoted = false;
        for (const char *c = text; *c && line < LINES; c++) {
            quoted ^= *c == '"' &&
                      (quoted || c == text || strchr("\r\n\"", c[-1]) || strchr(delimiters, c[-1]));
            counts[line] += !quoted && *c == *delimiter;
            line += !quoted && (*c == '\n' || (*c == '\r' && c[1] != '\n'));
        }
        for (size_t i = 0; i < LINES; i++) {
            size_t alike = 0;
            for (size_t j = 0; j < LINES && counts[i]; j++)
                alike += counts[j] == counts[i];
            if (alike * 1000 + counts[i] > best) {
                found = *delimiter;
                best = alike * 1000 + counts[i];
            }
        }
    }
    return found;
}

/* NULL if a quote is never closed. */
static const char *take_cell(const char **text, char delimiter)
{
    const char ends[] = {delimiter, '\r', '\n', '\0'};
    struct buffer cell = {0};
    const char *at = *text + strspn(*text, " ");
    at += at[0] == '=' && at[1] == '"'; /* ="007" is how Excel is told to keep zeros */
    for (bool quoted = *at == '"'; quoted; quoted = *at == '"') {
        const char *close = strchr(at + 1, '"');
        if (!close) {
            buffer_free(&cell);
            return NULL;
        }
        buffer_add(&cell, at + 1, (size_t)(close - at - 1) + (close[1] == '"'));
        at = close + 1;
    }
    *text = at + strcspn(at, ends);
    buffer_add(&cell, at, (size_t)(*text - at));
    /* See csv_writer.h. */
    const char *bytes = cell.length ? cell.bytes : "";
    size_t guard = *bytes == '\'' && bytes[1 + strspn(bytes + 1, " ")] &&
                   strchr("=+-@\t\r'", bytes[1 + strspn(bytes + 1, " ")]);
    const char *trimmed = sheet_trimmed(bytes + guard, cell.length - guard);
    buffer_free(&cell);
    return trimmed;
}

bool sheet_read_csv(const struct blob *file, const char *encoding, struct sheet *sheet,
                    struct warnings *warnings, struct error *error)
{
    if (file->length > SHEET_MAX_BYTES)
        return FAIL(error, ERROR_TOO_LARGE, "The limit for a sheet is %d MiB. Send it in parts.",
                    SHEET_MAX_BYTES >> 20);
    const char *text = encoding_read_text(file, encoding, warnings, error);
    if (!text)
        return false;
    bool is_told = strncasecmp(text, "sep=", 4) == 0 && text[4] && strchr(delimiters, text[4]);
    *sheet = (struct sheet){.format = "csv",
                            .delimiter = (char)(is_told ? text[4] : find_delimiter(text))};
    size_t cells = 0;
    const char *at = text + (is_told ? 5 : 0);
    for (size_t number = 1; *at; number++) {
        struct sheet_row row = {.number = number};
        do {
            const char *start = at += row.count > 0;
            SCRATCH_PUSH(&row, ((struct cell){take_cell(&at, sheet->delimiter), false}));
            if (!row.items[row.count - 1].text) {
                error_locate(error, text, (size_t)(start - text));
                return FAIL(error, ERROR_MALFORMED_FILE,
                            "In row %zu, a cell opens a quote that is never closed.", number);
            }
            if (++cells > SHEET_MAX_CELLS)
                return FAIL(error, ERROR_TOO_LARGE,
                            "The limit for a sheet is %d cells. Send it in parts.",
                            SHEET_MAX_CELLS);
        } while (*at == sheet->delimiter);
        at += strspn(at, "\r") && at[strspn(at, "\r")] == '\n' ? strspn(at, "\r") + 1 : *at != '\0';
        sheet_add_row(sheet, row);
    }
    return true;
}
