#include "model/exchange/sheets/measures.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "model/base/arena.h"
#include "model/base/memory.h"

/* Each sign with the codes that it is used for. Longer signs come before those that they hold. */
static const struct {
    const char *sign, *codes;
} signs[] = {
    {"US$", "USD"},
    {"CA$", "CAD"},
    {"AU$", "AUD"},
    {"NZ$", "NZD"},
    {"HK$", "HKD"},
    {"C$", "CAD"},
    {"A$", "AUD"},
    {"R$", "BRL"},
    {"€", "EUR"},
    {"Euro", "EUR"},
    {"Euros", "EUR"},
    {"£", "GBP EGP GIP"},
    {"¥", "JPY CNY"},
    {"₹", "INR"},
    {"zł", "PLN"},
    {"kr", "SEK NOK DKK ISK"},
    {"$", "USD CAD AUD NZD SGD HKD MXN BRL ARS CLP COP TWD"},
};

/* Those that are no everyday word. */
static const char codes[] = "EUR USD GBP CHF CAD AUD NZD JPY CNY INR SEK NOK DKK PLN CZK HUF ZAR "
                            "AED SAR QAR SGD HKD MXN BRL ARS CLP ";

/* Where a text has a mark that is no part of a longer word; or NULL. */
static const char *find_mark(const char *text, const char *mark)
{
    size_t length = strlen(mark);
    for (const char *at = strcasestr(text, mark); at; at = strcasestr(at + 1, mark)) {
        bool continues_word =
            isalpha((unsigned char)*mark) && at > text && isalpha((unsigned char)at[-1]);
        bool is_continued = isalpha((unsigned char)mark[length - 1]) &&
                            (isalpha((unsigned char)at[length]) || at[length] == '\xC3');
        if (!continues_word && !is_continued)
            return at;
    }
    return NULL;
}

static bool take_mark(const char **text, const char *mark)
{
    const char *at = find_mark(*text, mark);
    if (at)
        *text = scratch_format("%.*s %s", (int)(at - *text), *text, at + strlen(mark));
    return at;
}

const char *currency_take(const char **text)
{
    const char *found = NULL;
    for (size_t i = 0; i < COUNT_OF(signs) && !found; i++) {
        if (take_mark(text, signs[i].sign))
            found = signs[i].sign;
    }
    for (const char *next = codes; *next; next += 4) {
        const char code[] = {next[0], next[1], next[2], '\0'};
        if (take_mark(text, code))
            return scratch_text(code, 3);
    }
    return found;
}

static const char *codes_of(const char *currency)
{
    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        if (text_equal(currency, signs[i].sign))
            return signs[i].codes;
    }
    return currency;
}

bool currency_fits(const char *a, const char *b)
{
    return !a || !b || strcasestr(codes_of(a), codes_of(b)) || strcasestr(codes_of(b), codes_of(a));
}

struct measure measure_take_period(struct meaning *meaning)
{
    static const char *const periods[][2] = {
        {"second", "second"}, {"minute", "minute"}, {"hour", "hour"}, {"day days", "day"},
        {"week", "week"},     {"month", "month"},   {"year", "year"}, {"shift", "shift"},
    };
    for (size_t i = 0; i < COUNT_OF(periods); i++) {
        if (!meaning_remove(meaning, periods[i][0]))
            continue;
        struct measure period = {meaning->number != 0 ? meaning->number : 1, periods[i][1], true};
        meaning->number = 0;
        if (text_is_one_of(period.unit, NAMES("day", "week")) &&
            meaning_remove(meaning, "calendar"))
            period.unit = scratch_format("calendar-%s", period.unit);
        return period;
    }
    return (struct measure){0};
}

/* NULL for a word that is not known. */
static const char *known_unit(const char *text)
{
    const char *bare = text_fold(text);
    if (*bare && bare[strlen(bare) - 1] == '.')
        bare = scratch_text(bare, strlen(bare) - 1);
    if (unit_named(bare).dimension != DIMENSION_OTHER)
        return unit_named(bare).name;
    /* Alone, these are pieces, though in a header they are more. */
    if (text_is_one_of(bare, NAMES("st", "u", "un", "unit", "units")))
        return "each";
    if (text_equal(bare, "j"))
        return "day";
    if (text_equal(bare, "sum"))
        return "lump";
    struct meaning meaning = meaning_of(text);
    for (const char *const *unit = NAMES("each", "lump", "use", "m", "m2", "t"); *unit; unit++) {
        if (meaning_is(&meaning, *unit))
            return *unit;
    }
    struct measure period = measure_take_period(&meaning);
    meaning_remove(&meaning, "rate equipment worker labour work crew hire");
    return !meaning.count && !meaning.has_unknown && period.count == 1 ? period.unit : NULL;
}

static const char *without_per(const char *text)
{
    text += strspn(text, " /");
    size_t length = strcspn(text, " ");
    struct meaning first = meaning_of(scratch_text(text, length));
    if (text[length] && meaning_is(&first, "per"))
        text += length;
    return text_trimmed(text, strlen(text));
}

struct measure measure_read(const char *text)
{
    if (unit_named(text).dimension != DIMENSION_OTHER)
        return (struct measure){1, unit_named(text).name, true};
    currency_take(&text);
    text = without_per(text);
    if (!*text)
        return (struct measure){0};
    const char *unit = known_unit(text);
    if (unit)
        return (struct measure){1, unit, true};

    /* In a count, a mark before three digits parts thousands: 1,000 bricks, 1.000 Stk. */
    size_t digits = strspn(text, "0123456789");
    double count = strtod(scratch_text(text, digits), NULL);
    if (count > 0 && text[digits] && strchr(".,", text[digits]) &&
        strspn(text + digits + 1, "0123456789") == 3) {
        count = 1000 * count + strtod(scratch_text(text + digits + 1, 3), NULL);
        digits += 4;
    }
    const char *rest = text + digits + strspn(text + digits, " -");
    unit = count > 0 && *rest && !strchr(".,", *rest) ? known_unit(rest) : NULL;
    return unit ? (struct measure){count, unit, true} : (struct measure){1, text, false};
}

bool measure_is_mentioned(const char *text)
{
    struct meaning meaning = meaning_of(text);
    bool says_per = meaning_remove(&meaning, "per rate") || strchr(text, '/');
    return says_per && meaning_remove(&meaning, "day week month");
}

const char *measure_format(struct measure measure)
{
    if (!measure.unit || measure.count == 1)
        return measure.unit;
    return scratch_format("%.15g %s", measure.count, measure.unit);
}

bool measure_equal(struct measure a, struct measure b)
{
    return a.count == b.count && text_alike(a.unit, b.unit);
}

enum dimension measure_dimension(struct measure measure)
{
    return measure.unit ? unit_named(measure.unit).dimension : DIMENSION_OTHER;
}

bool measure_is_period(struct measure measure)
{
    enum dimension dimension = measure_dimension(measure);
    return dimension == DIMENSION_TIME || dimension == DIMENSION_HIRE;
}
