#include "model/formats/csv_reader.h"

#include <string.h>
#include <strings.h>

#include "model/base/arena.h"
#include "model/base/buffer.h"
#include "model/base/encoding.h"
#include "model/base/text.h"
#include "model/formats/csv_writer.h"

static const char delimiters[] = ",;\t|";

const char *csv_opening(const struct blob *file)
{
    char start[4096];
    size_t length = 0;
    bool is_wide = encoding_detect_wide(file);
    for (size_t i = 0; i < file->length && length + 1 < sizeof start; i++) {
        /* After a line of text, the reader can say where the NUL is. */
        if (!file->bytes[i] && !is_wide && !memchr(start, '\n', length))
            return NULL;
        if (file->bytes[i] > 0)
            start[length++] = file->bytes[i];
    }
    start[length] = '\0';
    return strpbrk(start, delimiters) ? scratch_text(start, length) : NULL;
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

/* Leaves `text` at what ends the cell. NULL if a quote is never closed. As in a spreadsheet, text
 * may follow the closing quote; but not on a later line, where that quote is rather another cell's.
 */
static const char *take_cell(const char **text, char delimiter)
{
    const char ends[] = {delimiter, '\r', '\n', '\0'};
    struct buffer cell = {0};
    const char *at = *text + strspn(*text, " ");
    at += at[0] == '=' && at[1] == '"'; /* ="007" is how Excel is told to keep zeros */
    for (const char *close; *at == '"' && (close = strchr(at + 1, '"')); at = close + 1)
        buffer_add(&cell, at + 1, (size_t)(close - at - 1) + (close[1] == '"'));
    *text = at + strcspn(at, ends);
    bool is_open = *at == '"' || (cell.length && strpbrk(cell.bytes, "\r\n") &&
                                  *text_trimmed(at, (size_t)(*text - at)));
    buffer_add(&cell, at, (size_t)(*text - at));
    const char *bytes = cell.length ? cell.bytes : "";
    size_t guard = *bytes == '\'' && csv_needs_guard(bytes + 1);
    const char *trimmed = is_open ? NULL : text_trimmed(bytes + guard, cell.length - guard);
    buffer_free(&cell);
    return trimmed;
}

/* A program that writes CRLF to a file that translates LF leaves CR CR LF. */
static size_t line_end_length(const char *at)
{
    return text_starts_with(at, "\r\r\n") ? 3 : text_starts_with(at, "\r\n") ? 2 : *at != '\0';
}

bool csv_read(const struct blob *file, const char *encoding, struct sheet *sheet,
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
    const char *at = text + (is_told ? 5 : 0);
    struct sheet_row row = {0};
    for (size_t number = 1; *at; number++) {
        row.number = number;
        do {
            const char *start = at += row.count > 0;
            SCRATCH_PUSH(&row, ((struct cell){.text = take_cell(&at, sheet->delimiter)}));
            if (!row.items[row.count - 1].text) {
                error_locate(error, text, (size_t)(start - text));
                return FAIL(error, ERROR_MALFORMED_FILE,
                            "In row %zu, a cell opens a quote, and does not end by closing it.",
                            number);
            }
            if (!sheet_count_cells(sheet, 1, error))
                return false;
        } while (*at == sheet->delimiter);
        at += line_end_length(at);
        /* Text that is copied from a chat or a wiki stands between two lines of backticks. */
        if (row.count == 1 && text_starts_with(row.items[0].text, "```"))
            row.count = 0;
        sheet_add_row(sheet, &row);
    }
    return true;
}
