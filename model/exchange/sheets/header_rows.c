#include "model/exchange/sheets/header_rows.h"

#include <string.h>

#include "model/base/arena.h"
#include "model/exchange/sheets/date_spellings.h"
#include "model/exchange/sheets/dictionary.h"

enum {
    MOST_COLUMNS = 500 /* that are looked at */
};

/* Such as "h", "€/day", "%" or "(dd/mm/yyyy)". */
static bool is_unit(const char *text)
{
    if (spellings_looks_numeric(text))
        return false;
    const char *rest = text;
    bool has_currency = currency_take(&rest);
    struct measure measure = measure_read(rest);
    return measure.is_known || (has_currency && !measure.unit) || strchr("([", *text) ||
           strcasestr(text, "yy") || strcasestr(text, "h:mm");
}

static bool starts_as_weekday(const char *text)
{
    struct name_list words = words_split(text);
    for (int language = 0; words.count && language < LANGUAGE_COUNT; language++) {
        if (words_weekdays(words.items[0], language))
            return true;
    }
    return false;
}

/* Whether the column says who or what a row is about. */
static bool is_key(const char *header)
{
    struct meaning meaning = heading_read(header, header).meaning;
    return !meaning.has_unknown &&
           meaning_remove(&meaning, "guid code id name description resource worker task item");
}

/* A second row of the header leaves the keys empty, and has only units, or words for columns. */
static bool is_second_row(const struct sheet_row *header, const struct sheet_row *row)
{
    bool has_key = false;
    bool has_words = false;
    for (size_t position = 1; position <= MOST_COLUMNS; position++) {
        const char *above = sheet_cell(header, position).text;
        struct cell cell = sheet_cell(row, position);
        bool is_of_key = *above && is_key(above);
        has_key = has_key || is_of_key;
        if (!*cell.text || cell.merged_from)
            continue;
        has_words = true;
        if (spellings_is_blank(cell.text))
            continue;
        struct meaning meaning = meaning_of(cell.text);
        bool is_label = meaning.count && !meaning.has_unknown &&
                        !spellings_looks_numeric(cell.text) && !meaning_has(&meaning, "total");
        bool is_day = (starts_as_weekday(above) && spellings_looks_like_date(cell.text)) ||
                      (starts_as_weekday(cell.text) && words_split(cell.text).count == 1);
        if (is_of_key || !(is_unit(cell.text) || is_label || is_day))
            return false;
    }
    return has_key && has_words;
}

/* A group's name stands only over its first column. */
static const char *group_over(const struct sheet_row *row, size_t position)
{
    while (position > 1 && !*sheet_cell(row, position).text)
        position--;
    return sheet_cell(row, position).text;
}

static struct heading read_joined(const char *first, const char *second)
{
    const char *text = scratch_format("%.100s %.100s", first, second);
    return heading_read(text, text);
}

static struct heading read_two_rows(const struct sheet_row *header, const struct sheet_row *second,
                                    size_t position)
{
    const char *text = sheet_cell(header, position).text;
    struct cell below = sheet_cell(second, position);
    if (spellings_is_blank(below.text) || below.merged_from)
        return heading_read(text, text);
    const char *group = group_over(header, position);
    if (spellings_looks_like_date(group) && starts_as_weekday(below.text))
        return heading_read(group, group);
    bool starts_group = position < second->count && !*sheet_cell(header, position + 1).text &&
                        *sheet_cell(second, position + 1).text;
    if (!*text || starts_group || !is_unit(below.text))
        return read_joined(group, below.text);
    bool has_brackets = strchr("([", *below.text);
    return heading_read(
        text, scratch_format(has_brackets ? "%.200s %.40s" : "%.200s (%.40s)", text, below.text));
}

static bool is_repeated(const struct sheet_row *row, size_t position)
{
    const char *text = sheet_cell(row, position).text;
    for (size_t other = 1; other <= row->count && other <= MOST_COLUMNS && strlen(text) > 1;
         other++) {
        if (other != position && text_equal(sheet_cell(row, other).text, text))
            return true;
    }
    return false;
}

struct headings header_rows_read(const struct sheet *sheet, size_t index, size_t *next)
{
    const struct sheet_row *row = &sheet->items[index];
    const struct sheet_row *second =
        index + 1 < sheet->count && is_second_row(row, row + 1) ? row + 1 : NULL;
    /* The names of groups, in the row above, tell apart headers that are the same. */
    const struct sheet_row *groups =
        index && row[-1].count > 1 && row[-1].number + 1 == row->number ? row - 1 : NULL;
    size_t count = second && second->count > row->count ? second->count : row->count;
    struct headings headings = {0};
    for (size_t position = 1; position <= count; position++) {
        const char *text = sheet_cell(row, position).text;
        struct heading heading;
        if (position > MOST_COLUMNS)
            heading = heading_read(text, "");
        else if (second)
            heading = read_two_rows(row, second, position);
        else if (groups && *group_over(groups, position) && is_repeated(row, position))
            heading = read_joined(group_over(groups, position), text);
        else
            heading = heading_read(text, text);
        SCRATCH_PUSH(&headings, heading);
    }
    *next = index + (second ? 2 : 1);
    return headings;
}
