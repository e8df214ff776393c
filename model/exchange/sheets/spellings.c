#include "model/exchange/sheets/spellings.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/arena.h"
#include "model/base/message.h"
#include "model/base/number.h"
#include "model/time/moment.h"

enum {
    LONGEST_NUMBER = 400
};

static const char digits[] = "0123456789";

static size_t prefix_length(const char *text, const char *const *prefixes)
{
    while (*prefixes && !text_starts_with(text, *prefixes))
        prefixes++;
    return *prefixes ? strlen(*prefixes) : 0;
}

bool spellings_is_blank(const char *text)
{
    return !*text || text_is_one_of(text, NAMES("-", "--", "–", "—"));
}

/* A number's text in its parts. */
struct number_text {
    const char *currency;
    bool is_negative;
    const char *digits; /* with its marks, and with _ for a blank or an apostrophe among them */
    const char *rest;
};

/* Takes the digits that a text starts with. */
static const char *take_digits(const char **text)
{
    char *taken = scratch_zeroed(strlen(*text) + 1);
    const char *at = *text;
    for (size_t length = 0;; length++) {
        size_t gap = length ? prefix_length(at, NAMES(" ", "'", "’")) : 0;
        size_t exponent = length ? prefix_length(at, NAMES("e+", "e-", "e")) : 0;
        if (gap && isdigit((unsigned char)at[gap])) {
            taken[length] = '_';
            at += gap;
        } else if (exponent && isdigit((unsigned char)at[exponent])) {
            memcpy(taken + length, at, exponent);
            length += exponent - 1;
            at += exponent;
        } else if (*at && strchr("0123456789.,", *at)) {
            taken[length] = *at++;
        } else {
            *text = at + strspn(at, " ");
            return taken;
        }
    }
}

static struct number_text split_number(const char *text)
{
    if (!text[strspn(text, "0123456789.,")])
        return (struct number_text){.digits = text, .rest = ""};
    if (strnlen(text, LONGEST_NUMBER) == LONGEST_NUMBER)
        return (struct number_text){.digits = "", .rest = ""};
    struct number_text number = {.currency = currency_take(&text)};
    text = text_fold(text);
    text = text_trimmed(text, strlen(text));
    size_t length = strlen(text);
    bool is_bracketed = *text == '(' && text[length - 1] == ')';
    if (is_bracketed)
        text = text_trimmed(text + 1, length - 2);
    size_t minus = prefix_length(text, NAMES("-", "−"));
    text += minus ? minus : *text == '+';
    text += strspn(text, " ");
    number.digits = take_digits(&text);
    number.rest = text;
    number.is_negative = is_bracketed || minus;
    /* "50-" is negative, but "50,-" is a round sum. */
    if (*number.digits && *text == '-' && !number.is_negative) {
        length = strlen(number.digits);
        number.is_negative = isdigit((unsigned char)number.digits[length - 1]);
        number.digits = scratch_text(number.digits, length - !number.is_negative);
        number.rest += strspn(text, "- ");
    }
    return number;
}

bool spellings_looks_numeric(const char *text)
{
    struct number_text number = split_number(text);
    return strpbrk(number.digits, digits) &&
           (!*number.rest || strchr("%:/", *number.rest) || measure_read(number.rest).is_known) &&
           !isdigit((unsigned char)number.rest[*number.rest == '/']);
}

/* Thousands come in threes, or in India in twos before the last three. */
static bool parse_with(const char *bare, char decimal, double *number)
{
    char *plain = scratch_zeroed(strlen(bare) + 1);
    size_t length = strspn(bare, digits);
    const char *at = bare + length;
    size_t group = 3;
    bool may_group = length && length <= 3 && *bare != '0';
    memcpy(plain, bare, length);
    while (may_group && (*at == '_' || *at == (decimal == '.' ? ',' : '.')) &&
           (group = strspn(at + 1, digits)) >= 2 && group <= 3) {
        memcpy(plain + length, at + 1, group);
        length += group;
        at += 1 + group;
    }
    if (group != 3 || (*at && *at != decimal && *at != 'e'))
        return false;
    memcpy(plain + length, at, strlen(at));
    if (*at == decimal)
        plain[length] = '.';
    char *end = NULL;
    *number = strtod(plain, &end);
    return end != plain && !*end && isfinite(*number);
}

void spellings_learn_number(struct sheet_locale *locale, struct cell cell, char delimiter)
{
    if (locale->decimal || cell.is_exact || !strpbrk(cell.text, ".,"))
        return;
    const char *bare = split_number(cell.text).digits;
    double number = 0;
    bool by_point = parse_with(bare, '.', &number);
    bool by_comma = parse_with(bare, ',', &number);
    if (by_point != by_comma)
        locale->decimal = by_point ? '.' : ',';
    /* Where the comma is decimal, spreadsheets separate the cells by semicolons. */
    else if (by_point && delimiter == ',' && strchr(bare, '.'))
        locale->decimal = '.';
}

static const char *not_a_number(struct cell cell)
{
    return message_format("\"%.40s\" is not a number.", cell.text);
}

static const char *read_digits(struct sheet_locale locale, struct cell cell, const char *bare,
                               double *number)
{
    char decimal = (char)(cell.is_exact ? '.' : locale.decimal);
    double other = 0;
    if (!parse_with(bare, (char)(decimal ? decimal : '.'), number)) {
        bool has_comma = decimal == ',';
        if (!parse_with(bare, has_comma ? '.' : ',', decimal ? &other : number))
            return not_a_number(cell);
        if (!decimal)
            return NULL;
        return message_format("\"%.40s\" is not a number with a decimal %s, as the file has.",
                              cell.text, has_comma ? "comma" : "point");
    }
    if (!decimal && parse_with(bare, ',', &other) && other != *number)
        return message_format("\"%.40s\" may be %g or %g. Say which sign is decimal: "
                              "?decimal=point or ?decimal=comma.",
                              cell.text, *number, other);
    return NULL;
}

const char *spellings_amount(struct sheet_locale locale, struct cell cell, struct amount *amount)
{
    struct number_text number = split_number(cell.text);
    *amount = (struct amount){.currency = number.currency, .is_percent = *number.rest == '%'};
    const char *fault = read_digits(locale, cell, number.digits, &amount->value);
    if (fault)
        return fault;
    if (number.is_negative && amount->value != 0)
        amount->value = -amount->value;
    if (amount->is_percent) {
        amount->value /= 100;
        return number.rest[1] ? not_a_number(cell) : NULL;
    }
    if (!*number.rest)
        return NULL;
    struct meaning rest = meaning_of(number.rest);
    amount->is_per = *number.rest == '/' || meaning_has(&rest, "per");
    amount->measure = measure_read(number.rest);
    /* "1/2" and "50/75" are not per anything. */
    bool is_word = amount->measure.unit && isalpha((unsigned char)*amount->measure.unit);
    return is_word ? NULL : not_a_number(cell);
}

/* Adds so many of a unit. MS Project puts an e before those of elapsed time. */
static bool add_part(struct length_of_time *length, double count, const char *word)
{
    const char *unit = text_equal(word, "m") ? "minute" : measure_read(word).unit;
    if (text_equal(word, "t"))
        unit = "day";
    if (text_equal(word, "u"))
        unit = "hour";
    if (unit && unit_named(unit).dimension == DIMENSION_OTHER && *word == 'e' &&
        !length->is_elapsed) {
        length->is_elapsed = true;
        return add_part(length, count, word + 1);
    }
    if (unit && text_starts_with(unit, "calendar-")) {
        length->is_elapsed = true;
        unit += strlen("calendar-");
    }
    if (text_equal(unit, "month"))
        length->duration.months += count;
    else if (text_equal(unit, "week"))
        length->duration.weeks += count;
    else if (text_equal(unit, "day"))
        length->duration.days += count;
    else if (unit && unit_named(unit).dimension == DIMENSION_TIME)
        length->duration.seconds += round(count * unit_named(unit).factor);
    else
        return false;
    return true;
}

static const char *read_clock_length(struct cell cell, struct number_text number, double *seconds)
{
    if (cell.hides_days)
        return message_format("This cell holds %.40s hours, but its format shows less than a day. "
                              "Give it the format [h]:mm, or type the hours as a number.",
                              cell.text);
    size_t length = strspn(number.rest, "0123456789:");
    const char *after = number.rest + length;
    struct moment_text rest;
    if (number.digits[strspn(number.digits, digits)] || strlen(number.digits) > 6 ||
        !moment_parse_time(scratch_format("00%.*s", (int)length, number.rest), &rest) ||
        (*after && !text_equal(measure_read(after).unit, "hour")))
        return message_format("\"%.40s\" is not hours and minutes, such as 7:30.", cell.text);
    *seconds = strtod(number.digits, NULL) * SECONDS_PER_HOUR + (double)rest.moment;
    return NULL;
}

/* Reads numbers that each have a unit. After hours, a number without one is minutes. */
static const char *read_parts(struct sheet_locale locale, struct cell cell,
                              struct number_text number, const char *usual,
                              struct length_of_time *length)
{
    for (;;) {
        double count = 0;
        const char *fault = read_digits(locale, cell, number.digits, &count);
        if (fault)
            return fault;
        size_t letters = strcspn(number.rest, "0123456789?");
        const char *word = letters ? text_trimmed(number.rest, letters) : usual;
        if (!word || !add_part(length, count, word))
            return message_format("\"%.40s\" is no length of time, such as 7.5, 7:30 or 2 days.",
                                  cell.text);
        /* MS Project marks an estimate with a question mark. */
        number.rest += letters + (number.rest[letters] == '?');
        if (!*number.rest)
            return NULL;
        usual = text_equal(measure_read(word).unit, "hour") ? "minute" : NULL;
        number.digits = take_digits(&number.rest);
    }
}

const char *spellings_length(struct sheet_locale locale, struct cell cell, const char *usual,
                             struct length_of_time *length)
{
    *length = (struct length_of_time){0};
    struct duration *duration = &length->duration;
    if (duration_parse(cell.text, duration))
        return NULL;
    *duration = (struct duration){0};
    struct number_text number = split_number(cell.text);
    if (number.currency)
        return message_format("\"%.40s\" is money, not time.", cell.text);
    const char *fault = *number.digits && *number.rest == ':'
                            ? read_clock_length(cell, number, &duration->seconds)
                            : read_parts(locale, cell, number, usual, length);
    if (number.is_negative)
        *duration = (struct duration){0 - duration->months, 0 - duration->weeks, 0 - duration->days,
                                      0 - duration->seconds};
    return fault;
}
