#include "model/exchange/sheets/told_columns.h"

#include <string.h>

#include "model/base/arena.h"

enum {
    MOST_TOLD = 200
};

static struct told_column read_one(const char *item)
{
    size_t name_length = strcspn(item, "/@:");
    const char *colon = strchr(item, ':');
    const char *rest = item + name_length;
    struct told_column told = {.name = text_trimmed(item, name_length), .header = colon + 1};
    if (*rest == '/') {
        size_t length = strcspn(rest, "@:");
        told.measure = measure_read(scratch_text(rest, length));
        rest += length;
    }
    if (*rest == '@')
        told.rate_name = text_trimmed(rest + 1, (size_t)(colon - rest - 1));
    return told;
}

bool told_columns_read(const char *text, struct told_columns *told, struct error *error)
{
    *told = (struct told_columns){0};
    while (text && *text) {
        const char *item = scratch_text(text, strcspn(text, ","));
        text += strlen(item);
        text += *text == ',';
        if (told->count == MOST_TOLD || (!strchr(item, ':') && !told->count))
            return FAIL(error, ERROR_INVALID_PARAMETER,
                        "\"columns\" is a list such as hours:Std,date:Tag,none:Invoiced, of at "
                        "most %d.",
                        MOST_TOLD);
        if (strchr(item, ':')) {
            SCRATCH_PUSH(told, read_one(item));
            continue;
        }
        /* The comma was a part of the header. */
        struct told_column *last = &told->items[told->count - 1];
        last->header = scratch_format("%s,%s", last->header, item);
    }
    return true;
}

/* By its name, or by any header that stands for it. COLUMN_COUNT if the kind has no such column. */
static enum column column_named(const char *name, enum sheet_kind kind)
{
    if (text_alike(name, column_name(COLUMN_NONE)))
        return COLUMN_NONE;
    for (const struct column_headers *next = columns_of_kind(kind); next->column; next++) {
        if (text_alike(name, column_name(next->column)))
            return next->column;
    }
    struct heading heading = heading_read(name, name);
    heading_match(&heading, kind);
    return heading.column && !heading.rate_name ? heading.column : COLUMN_COUNT;
}

static size_t position_of_letters(const char *text)
{
    size_t position = 0;
    if (strlen(text) > 2 || text[strspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ")])
        return 0;
    for (; *text; text++)
        position = 26 * position + (size_t)(*text - 'A' + 1);
    return position;
}

/* By its text; else by its words; else by the letters of its column. NULL if there is none. */
static struct heading *find_heading(struct headings headings, const char *header)
{
    const char *text = text_trimmed(header, strlen(header));
    const char *key = words_key(header);
    for (size_t i = 0; i < headings.count && *text; i++) {
        if (text_alike(headings.items[i].text, text))
            return &headings.items[i];
    }
    for (size_t i = 0; i < headings.count && *key; i++) {
        if (*headings.items[i].label && text_equal(words_key(headings.items[i].text), key))
            return &headings.items[i];
    }
    size_t position = position_of_letters(text);
    return position && position <= headings.count ? &headings.items[position - 1] : NULL;
}

static void apply_one(const struct told_column *told, enum column column, enum sheet_kind kind,
                      struct heading *heading)
{
    bool is_hours =
        kind == SHEET_TIMESHEET && (column == COLUMN_HOURS || column == COLUMN_OVERTIME);
    bool was_hours = heading->column == COLUMN_HOURS || heading->column == COLUMN_OVERTIME;
    if (told->rate_name)
        heading->rate_name = told->rate_name;
    else if (is_hours && column == COLUMN_OVERTIME)
        heading->rate_name = "Overtime";
    else if (column == COLUMN_OTHER_RATE && !heading->rate_name)
        heading->rate_name = *heading->label ? heading->label : heading->text;
    else if (column != COLUMN_OTHER_RATE && !(is_hours && was_hours))
        heading->rate_name = NULL;
    /* A price that is to be the cost is that of an hour, or of one unit. */
    if (column == COLUMN_COST && heading->column == COLUMN_RATE)
        heading->is_per = true;
    if (told->measure.unit) {
        heading->measure = told->measure;
        heading->is_per = !is_hours;
    }
    heading->column = column;
    heading->rank = 0;
    heading->is_told = true;
    heading->has_lost_remark = false;
}

size_t told_columns_apply(struct told_columns told, enum sheet_kind kind, struct headings headings)
{
    size_t count = 0;
    for (size_t i = 0; i < told.count; i++) {
        enum column column = column_named(told.items[i].name, kind);
        struct heading *heading = find_heading(headings, told.items[i].header);
        if (column == COLUMN_COUNT || !heading)
            continue;
        apply_one(&told.items[i], column, kind, heading);
        count++;
    }
    return count;
}

bool told_columns_check(struct told_columns told, enum sheet_kind kind, struct headings headings,
                        struct error *error)
{
    struct name_list names = {0};
    for (const struct column_headers *next = columns_of_kind(kind); next->column; next++)
        SCRATCH_PUSH(&names, column_name(next->column));
    SCRATCH_PUSH(&names, column_name(COLUMN_NONE));
    SCRATCH_PUSH(&names, NULL);
    for (size_t i = 0; i < told.count; i++) {
        const struct told_column *one = &told.items[i];
        if (!find_heading(headings, one->header))
            return FAIL(error, ERROR_INVALID_PARAMETER,
                        "?columns= names the header \"%.60s\", which the sheet lacks.",
                        one->header);
        if (column_named(one->name, kind) == COLUMN_COUNT)
            return FAIL(
                error, ERROR_INVALID_PARAMETER,
                "With ?kind=%s, ?columns= can't read a column as \"%.40s\". It takes: %.380s.",
                sheet_kind_names[kind], one->name, text_join(names.items));
    }
    return true;
}
