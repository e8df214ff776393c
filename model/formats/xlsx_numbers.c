#include "model/formats/xlsx_numbers.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "model/base/arena.h"
#include "model/base/buffer.h"
#include "model/base/memory.h"
#include "model/base/number.h"
#include "model/time/moment.h"

enum {
    /* 1970-01-01, in the two ways of counting days. */
    SERIAL_FROM_1900 = 25569,
    SERIAL_FROM_1904 = 24107,
    MOST_DAYS = 2900000,
    MOST_PADDING = 19,
    LONGEST_CODE = 255 /* as in Excel */
};

/* ECMA-376, 18.8.30. From 27 to 36 and from 50 on they are East Asian and Thai. */
static const struct {
    long first, last;
    enum xlsx_meaning meaning;
} built_in[] = {
    {9, 10, XLSX_PERCENTAGE}, {14, 17, XLSX_DATE},         {18, 21, XLSX_TIME},
    {22, 22, XLSX_DATE},      {27, 31, XLSX_DATE},         {32, 33, XLSX_TIME},
    {34, 36, XLSX_DATE},      {46, 46, XLSX_ELAPSED_TIME}, {45, 47, XLSX_TIME},
    {50, 58, XLSX_DATE},      {67, 68, XLSX_PERCENTAGE},   {71, 74, XLSX_DATE},
    {75, 76, XLSX_TIME},      {77, 77, XLSX_DATE},         {79, 79, XLSX_ELAPSED_TIME},
    {78, 80, XLSX_TIME},      {81, 81, XLSX_DATE},
};

/* In lower case, without what is quoted, escaped, or in brackets; but elapsed time, such as [mm],
 * is an h and a [. */
static const char *bare_code(const char *code)
{
    char *bare = scratch_zeroed(strlen(code) + 1);
    for (size_t length = 0; *code; code += *code != '\0') {
        if (*code == '[' && code[1] != ']' && code[1 + strspn(code + 1, "hmsHMS")] == ']') {
            bare[length++] = 'h';
            bare[length++] = '[';
        }
        if (*code == '"' || *code == '[')
            code += 1 + strcspn(code + 1, *code == '"' ? "\"" : "]");
        else if (strchr("\\_*", *code))
            code++;
        else
            bare[length++] = *code;
    }
    return text_fold(bare);
}

/* The sections after the first only dress negative numbers, zero and text. */
static enum xlsx_meaning meaning_of(const char *sections)
{
    const char *bare = scratch_text(sections, strcspn(sections, ";"));
    /* Beside a place for digits, as in `0.0 h`, letters are a unit that nobody has quoted. */
    bool is_number = strpbrk(bare, "#?") || strcspn(bare, "0") < strcspn(bare, "dyhms") ||
                     strstr(bare, "standard");
    if (!is_number && (strpbrk(bare, "dy") || text_starts_with(bare, "mmm")))
        return XLSX_DATE;
    if (!is_number && (strchr(bare, 'h') || strstr(bare, "m:s")))
        return strchr(bare, '[') ? XLSX_ELAPSED_TIME : XLSX_TIME;
    return strchr(bare, '%') ? XLSX_PERCENTAGE : XLSX_NUMBER;
}

/* Adds what the next piece of a code shows as it stands, and gives what follows the piece. */
static const char *take_literal(const char *code, struct buffer *text)
{
    if (*code == '"' || *code == '[') {
        size_t length = strcspn(code + 1, *code == '"' ? "\"" : "]");
        /* A currency is given with its country, as in [$€-407]. Other brackets show nothing. */
        if (*code == '"')
            buffer_add(text, code + 1, length);
        else if (code[1] == '$')
            buffer_add(text, code + 2, strcspn(code + 2, "-]"));
        return code + 1 + length + (code[1 + length] != '\0');
    }
    bool has_prefix = strchr("\\_*", *code) && code[1];
    const char *character = code + has_prefix;
    size_t length = 1;
    while ((character[length] & 0xC0) == 0x80)
        length++;
    /* After _ or *, a character only makes room. */
    if (!has_prefix || *code == '\\')
        buffer_add(text, character, length);
    return character + length;
}

/* The length of the places for digits that a code starts with. */
static size_t digits_length(const char *code)
{
    for (const char *const *name = NAMES("General", "Standard"); *name; name++) {
        if (strncasecmp(code, *name, strlen(*name)) == 0)
            return strlen(*name);
    }
    if (!strchr("0#?@", *code))
        return 0;
    size_t length = strspn(code, "0#?@.,");
    bool has_exponent = code[length] == 'E' && code[length + 1] && strchr("+-", code[length + 1]);
    return has_exponent ? length + 2 + strspn(code + length + 2, "0#") : length;
}

/* Reads the text before the first digit and after the last, in the code's first section. */
static void read_literals(const char *code, struct xlsx_format *format)
{
    struct buffer text = {0};
    bool is_scaled = false;
    while (*code && *code != ';') {
        size_t digits = digits_length(code);
        if (!digits) {
            code = take_literal(code, &text);
            continue;
        }
        const char *before = buffer_to_scratch(&text);
        text = (struct buffer){0};
        format->before = format->before ? format->before : before;
        code += digits;
        is_scaled = code[-1] == ',';
    }
    const char *after = buffer_to_scratch(&text);
    /* In 0,"k" the letter makes up for digits that are left out, and we leave none out. */
    format->after = format->before && !is_scaled ? after : NULL;
}

struct xlsx_format xlsx_format_of_code(const char *code)
{
    const char *bare = bare_code(code);
    struct xlsx_format format = {.meaning = meaning_of(bare)};
    if (format.meaning != XLSX_NUMBER || strlen(code) > LONGEST_CODE)
        return format;
    size_t zeros = strspn(bare, "0");
    const char *point = bare + strcspn(bare, ".;");
    size_t decimals = *point == '.' ? strspn(point + 1, "0") : 0;
    if ((!bare[zeros] || bare[zeros] == '.') && zeros > 1 && zeros <= MOST_PADDING)
        format.least_digits = (int)zeros;
    if (decimals <= MOST_PADDING)
        format.least_decimals = (int)decimals;
    read_literals(code, &format);
    return format;
}

struct xlsx_format xlsx_built_in_format(long id)
{
    if (id == 2 || id == 4)
        return xlsx_format_of_code("0.00");
    for (size_t i = 0; i < COUNT_OF(built_in); i++) {
        if (id >= built_in[i].first && id <= built_in[i].last)
            return (struct xlsx_format){.meaning = built_in[i].meaning};
    }
    return (struct xlsx_format){0};
}

static const char *date_text(int64_t moment)
{
    return moment % SECONDS_PER_DAY ? moment_format(moment) : moment_format_date(moment);
}

/* Of a number that is not negative, with the zeros that the format adds. */
static const char *padded_digits(double number, struct xlsx_format format)
{
    char digits[NUMBER_TEXT_SIZE];
    int length = (int)number_format(number_tidy(number), digits);
    const char *text = scratch_text(digits, (size_t)length);
    if (strpbrk(text, "eE"))
        return text;
    int whole = (int)strcspn(text, ".");
    int decimals = text[whole] ? length - whole - 1 : 0;
    if (whole < format.least_digits)
        text = scratch_format("%0*d%s", format.least_digits - whole, 0, text);
    if (decimals < format.least_decimals)
        text = scratch_format("%s%s%0*d", text, decimals ? "" : ".",
                              format.least_decimals - decimals, 0);
    return text;
}

static const char *number_text(double number, struct xlsx_format format, bool is_1904)
{
    int64_t seconds = llround(fmin(fabs(number), MOST_DAYS) * SECONDS_PER_DAY);
    int64_t epoch = is_1904 ? SERIAL_FROM_1904 : SERIAL_FROM_1900;
    if (format.meaning == XLSX_DATE && number >= 0)
        return date_text(seconds - epoch * SECONDS_PER_DAY);
    if (format.meaning == XLSX_TIME || format.meaning == XLSX_ELAPSED_TIME)
        return scratch_format("%s%d:%02d:%02d", number < 0 && seconds ? "-" : "",
                              (int)(seconds / SECONDS_PER_HOUR), (int)(seconds / 60 % 60),
                              (int)(seconds % 60));
    if (format.meaning == XLSX_PERCENTAGE)
        return scratch_format("%.15g%%", 100 * number);
    const char *digits = padded_digits(fabs(number), format);
    const char *before = format.before ? format.before : "";
    const char *after = format.after ? format.after : "";
    if (number >= 0 && !*before && !*after)
        return digits;
    const char *text = text_concatenate(NAMES(number < 0 ? "-" : "", before, digits, after));
    return text_trimmed(text, strlen(text));
}

struct cell xlsx_number_cell(const char *text, struct xlsx_format format, bool is_1904)
{
    char *end = NULL;
    double number = strtod(text, &end);
    if (*end || !isfinite(number))
        return (struct cell){.text = text};
    return (struct cell){.text = number_text(number, format, is_1904),
                         .is_exact = true,
                         .hides_days = format.meaning == XLSX_TIME && fabs(number) >= 1};
}

struct cell xlsx_date_cell(const char *text)
{
    struct moment_text parsed;
    bool is_date = moment_parse(text, &parsed);
    return (struct cell){.text = is_date ? date_text(parsed.moment) : text, .is_exact = is_date};
}

bool xlsx_serial_of(int64_t moment, double *serial)
{
    int64_t day = moment_day(moment);
    *serial = SERIAL_FROM_1900 + (double)moment / SECONDS_PER_DAY;
    return day >= day_from_date((struct date){1900, 3, 1}) &&
           day <= day_from_date((struct date){9999, 12, 31});
}
