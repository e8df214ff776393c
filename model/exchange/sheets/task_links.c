#include "model/exchange/sheets/task_links.h"

#include <ctype.h>
#include <math.h>
#include <string.h>
#include <strings.h>

#include "model/base/number.h"
#include "model/entities/codes.h"
#include "model/entities/references.h"
#include "model/entities/selectors.h"
#include "model/views/values_json.h"

enum {
    LONGEST_LINK = 300
};

/* In English, German, French, Dutch and Spanish. */
static const struct {
    const char *type;
    const char *const *spellings;
} link_types[] = {
    {"FINISH_START", NAMES("FS", "EA", "FD", "EB", "FC")},
    {"START_START", NAMES("SS", "AA", "DD", "BB", "CC")},
    {"FINISH_FINISH", NAMES("FF", "EE")},
    {"START_FINISH", NAMES("SF", "AE", "DF", "BE", "CF")},
};

const char *task_links_iso_length(struct length_of_time length)
{
    struct duration duration = length.duration;
    duration.days += duration.months * (length.is_elapsed ? 30 : 20);
    duration.months = 0;
    return duration_format(duration);
}

const char *task_links_format_length(const char *text, bool is_elapsed)
{
    struct duration duration;
    if (!text || !duration_parse(text, &duration))
        return text;
    const struct {
        double count;
        const char *unit;
    } parts[] = {
        {duration.weeks, "week"}, {duration.days, "day"}, {duration.seconds / 3600, "hour"}};
    size_t found = 1;
    size_t count = 0;
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        found = parts[i].count != 0 ? i : found;
        count += parts[i].count != 0;
    }
    /* Three decimals could be taken for thousands. */
    double number = parts[found].count;
    if (count > 1 || duration.months != 0 || 100 * number != round(100 * number))
        return text;
    return scratch_format("%.15g %s%s%s", number, is_elapsed ? "e" : "", parts[found].unit,
                          fabs(number) == 1 ? "" : "s");
}

static const char *take_type(const char **text)
{
    for (size_t i = 0; i < COUNT_OF(link_types); i++) {
        if (strlen(*text) >= 2 && text_match(scratch_text(*text, 2), link_types[i].spellings)) {
            *text += 2;
            return link_types[i].type;
        }
    }
    return NULL;
}

static bool read_lag(struct sheet_locale locale, const char *text, json_t *link)
{
    struct cell cell = {.text = text};
    struct amount share;
    struct length_of_time length;
    if (!*text)
        return true;
    if (!spellings_amount(locale, cell, &share) && share.is_percent) {
        payload_put(link, "timeLag", payload_number(number_tidy(share.value)));
        return true;
    }
    if (spellings_length(locale, (struct cell){.text = text + (text[0] == '+')}, "day", &length))
        return false;
    struct duration lag = length.duration;
    if (lag.months != 0 || lag.weeks != 0 || lag.days != 0 || lag.seconds != 0) {
        payload_put(link, "timeLag", payload_text(task_links_iso_length(length)));
        payload_put(link, "durationType",
                    payload_text(length.is_elapsed ? "ELAPSEDTIME" : "WORKTIME"));
    }
    return true;
}

/* A code may end as a type of link does, so the longest start that names a task is taken. */
static json_t *read_link(struct table *table, const char *text, struct task_finder finder)
{
    for (size_t length = strlen(text); length && length < LONGEST_LINK; length--) {
        const char *rest = text + length + strspn(text + length, " :");
        const char *type = take_type(&rest);
        rest += strspn(rest, " ");
        if (!type && *rest && !strchr("+-", *rest))
            continue;
        json_t *link = json_pack("{ss}", "sequenceType", type ? type : "FINISH_START");
        /* "3-5" may be a range of tasks, so a lag needs a type or a unit. */
        bool is_bare = !type && *rest == '-' && isdigit((unsigned char)rest[strlen(rest) - 1]);
        entity_id task = !is_bare && read_lag(table->locale, rest, link)
                             ? finder.find(finder.context, text_trimmed(text, length))
                             : 0;
        if (task) {
            payload_put(link, "task", reference_to_json(table->graph, task));
            return link;
        }
    }
    return NULL;
}

/* The length of the first link in a list. The comma of "+1,5 days" parts none. */
static size_t link_length(const char *list, const char *separators)
{
    size_t length = strcspn(list, separators);
    size_t start = length;
    while (start && isdigit((unsigned char)list[start - 1]))
        start--;
    if (list[length] != ',' || start == length || !start || !strchr("+-", list[start - 1]))
        return length;
    const char *after = list + length + 1 + strspn(list + length + 1, "0123456789");
    bool has_decimals = after > list + length + 1;
    after += strspn(after, " ");
    const char *unit = after;
    if (has_decimals && isalpha((unsigned char)*after) && !take_type(&unit))
        return (size_t)(after - list) + strcspn(after, separators);
    return length;
}

static const char *format_link(const struct graph *graph, const json_t *link)
{
    const char *global_id = payload_member_text(link, "task");
    entity_id task =
        id_list_first(reference_matches(graph, &task_selector, global_id ? global_id : ""));
    const char *code = code_of(graph, task);
    bool is_usable =
        code && !strpbrk(code, ",;\n") &&
        reference_matches(graph, &task_selector, scratch_format("code:%s", code)).count == 1;
    const json_t *lag = payload_member(link, "timeLag");
    bool is_elapsed = text_equal(payload_member_text(link, "durationType"), "ELAPSEDTIME");
    const char *length = json_is_number(lag)
                             ? scratch_format("%.15g%%", 100 * json_number_value(lag))
                             : task_links_format_length(json_string_value(lag), is_elapsed);
    const char *type = length ? "FS" : "";
    for (size_t i = 1; i < COUNT_OF(link_types); i++) {
        if (text_equal(payload_member_text(link, "sequenceType"), link_types[i].type))
            type = link_types[i].spellings[0];
    }
    return scratch_format("%s%s%s%s%s", is_usable ? code : global_id, *type ? " " : "", type,
                          length && *length != '-' ? "+" : "", length ? length : "");
}

const char *task_links_format(const struct graph *graph, const json_t *predecessors)
{
    struct name_list links = {0};
    for (size_t i = 0; i < json_array_size(predecessors); i++)
        SCRATCH_PUSH(&links, format_link(graph, json_array_get(predecessors, i)));
    SCRATCH_PUSH(&links, NULL);
    return links.count > 1 ? text_join(links.items) : NULL;
}

/* The stored link that says the same, if there is one. A lag of 0 is no lag. */
static json_t *as_stored(struct table *table, json_t *link, const json_t *stored,
                         struct task_finder finder)
{
    for (size_t i = 0; i < json_array_size(stored); i++) {
        json_t *old = json_array_get(stored, i);
        if (payload_same(payload_member(old, "task"), payload_member(link, "task")) &&
            payload_same(read_link(table, format_link(table->graph, old), finder), link))
            return old;
    }
    return link;
}

json_t *task_links_read(struct table *table, const struct sheet_row *row, struct task_finder finder,
                        const json_t *stored)
{
    const char *list = table_text(table, row, COLUMN_PREDECESSORS);
    const char *separators = strchr(list, ';') ? ";\n" : ",\n";
    json_t *links = json_array();
    while (!spellings_is_blank(list)) {
        size_t length = link_length(list, separators);
        const char *text = text_trimmed(list, length);
        list += length + (list[length] != '\0');
        json_t *link = *text ? read_link(table, text, finder) : NULL;
        if (link) {
            json_array_append(links, as_stored(table, link, stored, finder));
        } else if (*text) {
            table_fault(table, row, table->positions[COLUMN_PREDECESSORS],
                        "\"%.60s\" does not name one task, with a link such as 3 or 3FS+2d.", text);
            return NULL;
        }
    }
    return links;
}
