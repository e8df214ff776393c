#include "model/exchange/sheets/heading.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/arena.h"
#include "model/engine/rate_names.h"

enum {
    LONGEST_HEADER = 200,
    PERIOD_RANK = 6,       /* "Day rate" comes after "Rate" and "Unit price", and before "Cost" */
    LOST_REMARK_RANK = 100 /* after all that are wholly understood */
};

static const char *trimmed(const char *text)
{
    return text_trimmed(text, strlen(text));
}

/* Where a slash or a word for "per" starts that has more after it; or NULL. */
static const char *find_per(const char *text)
{
    const char *slash = strchr(text, '/');
    if (slash)
        return slash;
    for (const char *word = text; *word; word += strspn(word, " _")) {
        size_t length = strcspn(word, " _");
        struct meaning meaning = meaning_of(scratch_text(word, length));
        if (word[length] && meaning_is(&meaning, "per"))
            return word;
        word += length;
    }
    return NULL;
}

static char *with_blanks(const char *text)
{
    char *copy = scratch_copy(text);
    for (char *c = strchr(copy, '_'); c; c = strchr(c, '_'))
        *c = ' ';
    return copy;
}

/* Takes what the text is per, and gives the text before that. Outside brackets, a slash may be a
 * part of a name, as in "O/T" and "Date/Time". "Per unit" names no unit. */
static const char *take_per(struct heading *heading, const char *text, bool is_in_brackets)
{
    const char *per = find_per(text);
    if (!per)
        return text;
    struct meaning after = meaning_of(per);
    struct measure measure = measure_read(with_blanks(per));
    bool follows_letter = per > text && isalpha((unsigned char)per[-1]) &&
                          (per == text + 1 || !isalpha((unsigned char)per[-2]));
    if (meaning_rank(&after, "unit, per unit"))
        return is_in_brackets ? "" : text;
    if (!measure.unit ||
        (*per == '/' && (follows_letter || (!is_in_brackets && !measure.is_known))))
        return text;
    heading->measure = measure;
    /* "Price per 1000" is per so many of the row's unit. */
    if (!measure.unit[strspn(measure.unit, "0123456789")])
        heading->measure = (struct measure){.count = strtod(measure.unit, NULL)};
    heading->is_per = true;
    return text_trimmed(text, (size_t)(per - text));
}

static void read_bracket(struct heading *heading, const char *inside)
{
    inside = take_per(heading, trimmed(inside), true);
    struct measure measure = measure_read(inside);
    if (measure.is_known && !heading->is_per && !text_equal(measure.unit, "%"))
        heading->measure = measure;
    else if (*inside && !text_equal(inside, "%"))
        heading->remark = trimmed(scratch_format("%s %s", heading->remark, inside));
}

/* Takes a last word such as the m3 of "Quantity m3". */
static const char *take_last_unit(struct heading *heading, const char *text)
{
    const char *last = strrchr(with_blanks(text), ' ');
    struct measure measure = last ? measure_read(last + 1) : (struct measure){0};
    enum dimension dimension = measure_dimension(measure);
    if (!last || heading->measure.unit || dimension < DIMENSION_LENGTH ||
        dimension > DIMENSION_MASS || text_is_one_of(measure.unit, NAMES("in", "mm")))
        return text;
    heading->measure = measure;
    return text_trimmed(text, strlen(text) - strlen(last));
}

struct heading heading_read(const char *text, const char *spelt_out)
{
    struct heading heading = {.text = text, .label = "", .remark = ""};
    /* A question is answered with yes or no. */
    if (strnlen(spelt_out, LONGEST_HEADER) == LONGEST_HEADER || strchr(spelt_out, '?')) {
        heading.meaning.has_unknown = true;
        return heading;
    }
    const char *rest = spelt_out;
    for (const char *found; (found = currency_take(&rest));)
        heading.currency = found;
    if (strstr(rest, "（"))
        rest = text_fold(rest);
    for (const char *open; (open = strpbrk(rest, "(["));) {
        size_t length = strcspn(open + 1, ")]");
        const char *after = open + 1 + length;
        read_bracket(&heading, scratch_text(open + 1, length));
        rest = scratch_format("%.*s %s", (int)(open - rest), rest, after + (*after != '\0'));
    }
    heading.label = take_last_unit(&heading, take_per(&heading, trimmed(rest), false));
    heading.meaning = meaning_of(scratch_format("%s %s", heading.label, heading.remark));
    /* "EUR/h" and "Per day" need no other word. */
    if (!*heading.label && heading.is_per && heading.measure.is_known)
        heading.meaning = meaning_of("rate");
    bool says_percent = strchr(spelt_out, '%') || meaning_has(&heading.meaning, "percent");
    heading.is_percent = says_percent && heading.meaning.number == 0;
    return heading;
}

const char *heading_kind_of_hours(const char *text)
{
    struct meaning meaning = meaning_of(text);
    meaning_remove(&meaning, "hour time work total among");
    if (meaning_rank(&meaning, "regular, base"))
        return "Standard";
    if (meaning_is(&meaning, "overtime"))
        return "Overtime";
    if (meaning_rank(&meaning, "double, double overtime"))
        return "Double time";
    meaning.number = 0;
    meaning_remove(&meaning, "yes"); /* the x of "OT x1.5" */
    if (meaning_rank(&meaning, "overtime, night, night shift, night overtime"))
        return text;
    /* One word for premium time, with no others but those for hours. */
    struct name_list words = words_split(text);
    size_t premium_count = 0;
    for (size_t i = 0; i < words.count; i++) {
        struct meaning word = meaning_of(words.items[i]);
        if (rate_name_premium(words.items[i]))
            premium_count++;
        else if (!meaning_rank(&word, "hour, time, work"))
            return NULL;
    }
    return premium_count ? text : NULL;
}

static bool match_phrases(struct heading *heading, const struct meaning *meaning,
                          enum sheet_kind kind)
{
    for (const struct column_headers *next = columns_of_kind(kind); next->column; next++) {
        heading->rank = meaning_rank(meaning, next->phrases);
        if (heading->rank) {
            heading->column = next->column;
            return true;
        }
    }
    return false;
}

/* "Day rate" is a rate per day, and "Break minutes" is a break in minutes. */
static bool match_with_period(struct heading *heading, struct meaning meaning, enum sheet_kind kind)
{
    struct heading trial = *heading;
    trial.measure = measure_take_period(&meaning);
    /* A hire list may have only "4-Week" over a price. */
    if (!meaning.count && kind == SHEET_RESOURCES && !meaning.has_unknown &&
        trial.measure.count > 1)
        meaning = meaning_of("rate");
    if (!trial.measure.unit || !match_phrases(&trial, &meaning, kind))
        return false;
    bool is_price = trial.column == COLUMN_RATE || trial.column == COLUMN_OVERTIME;
    bool is_length = trial.column == COLUMN_BREAK || trial.column == COLUMN_DURATION ||
                     ((trial.column == COLUMN_HOURS || trial.column == COLUMN_TOTAL_HOURS) &&
                      !meaning_has(&meaning, "hour") && !text_equal(trial.measure.unit, "week"));
    /* "Min price" and "Second rate" are no prices for a time. */
    if (is_price ? text_is_one_of(trial.measure.unit, NAMES("minute", "second")) : !is_length)
        return false;
    if (is_price && kind == SHEET_RESOURCES && trial.rank < PERIOD_RANK)
        trial.rank = PERIOD_RANK;
    trial.is_per = is_price;
    if (heading->measure.unit)
        trial.measure = heading->measure;
    *heading = trial;
    return true;
}

static void match_hours_of_a_rate(struct heading *heading)
{
    const char *name = heading_kind_of_hours(
        *heading->remark ? scratch_format("%s %s", heading->label, heading->remark)
                         : heading->label);
    if (!name)
        return;
    heading->rate_name = name;
    heading->column = text_equal(name, "Overtime") ? COLUMN_OVERTIME : COLUMN_HOURS;
}

/* "Saturday rate" and "Double time". */
static void match_premium_rate(struct heading *heading)
{
    const char *label = heading->label;
    const char *last = strrchr(label, ' ');
    struct meaning last_word = meaning_of(last ? last : "");
    if (last && meaning_rank(&last_word, "rate, price, cost"))
        label = text_trimmed(label, (size_t)(last - label));
    heading->rate_name = heading_kind_of_hours(label);
    if (heading->rate_name && !text_equal(heading->rate_name, "Standard"))
        heading->column = COLUMN_OTHER_RATE;
    else
        heading->rate_name = NULL;
}

/* "Material" and "Labour cost". */
static void match_part_of_rate(struct heading *heading)
{
    struct meaning meaning = heading->meaning;
    bool has_money_word = meaning_remove(&meaning, "rate price cost unit");
    if (!meaning_rank(&meaning, "material, labour, equipment, subcontract"))
        return;
    const char *last = strrchr(heading->label, ' ');
    const char *first_words =
        last ? text_trimmed(heading->label, (size_t)(last - heading->label)) : "";
    bool is_shortened = has_money_word && words_resource_class(first_words);
    heading->rate_name = is_shortened ? first_words : heading->label;
    heading->column = COLUMN_OTHER_RATE;
}

static bool match_meaning(struct heading *heading, struct meaning meaning, enum sheet_kind kind)
{
    if (match_phrases(heading, &meaning, kind)) {
        if (meaning_rank(&meaning, "minute, second, days, work days"))
            heading->measure = measure_take_period(&meaning);
        return true;
    }
    return match_with_period(heading, meaning, kind);
}

void heading_match(struct heading *heading, enum sheet_kind kind)
{
    if (!match_meaning(heading, heading->meaning, kind)) {
        if (kind == SHEET_TIMESHEET)
            match_hours_of_a_rate(heading);
        else if (kind == SHEET_RESOURCES)
            match_premium_rate(heading);
        else if (kind == SHEET_BILL)
            match_part_of_rate(heading);
    }
    struct meaning remark = meaning_of(heading->remark);
    bool remark_is_money = meaning_remove(&remark, "rate price cost amount pay value");
    if (!heading->column && *heading->remark && (!remark_is_money || kind != SHEET_TIMESHEET)) {
        struct heading bare = *heading;
        bare.remark = "";
        bare.meaning = meaning_of(heading->label);
        heading_match(&bare, kind);
        bare.remark = heading->remark;
        bare.has_lost_remark = true;
        bare.rank += LOST_REMARK_RANK;
        *heading = bare.column ? bare : *heading;
    }
    if (heading->is_percent && column_content(heading->column) != HOLDS_FIGURES)
        heading->column = COLUMN_NONE;
    bool is_hours = heading->column == COLUMN_HOURS || heading->column == COLUMN_OVERTIME ||
                    heading->column == COLUMN_TOTAL_HOURS;
    if (kind == SHEET_TIMESHEET && is_hours &&
        (heading->currency || heading->is_per || heading->is_percent)) {
        heading->column = COLUMN_NONE;
        heading->rate_name = NULL;
    }
}

bool heading_is_for_a_day(const struct heading *heading)
{
    return heading->weekday || heading->date;
}

bool heading_may_repeat(const struct heading *heading)
{
    return heading->rate_name || heading_is_for_a_day(heading);
}
