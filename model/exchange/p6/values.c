#include "model/exchange/p6/values.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "model/base/memory.h"
#include "model/base/message.h"
#include "model/time/moment.h"

/* P6 writes the decimal mark of the machine that it runs on, and never groups digits. */
struct stated p6_number(const struct record *row, const char *name)
{
    const struct record *field = record_field(row, name);
    const char *comma = field ? strchr(field->text, ',') : NULL;
    if (!comma || strpbrk(comma + 1, ",.") || strchr(field->text, '.'))
        return record_number(row, name);
    struct record pointed = *field;
    pointed.text = scratch_format("%.*s.%s", (int)(comma - field->text), field->text, comma + 1);
    return record_number(&pointed, NULL);
}

struct stated p6_hours(const struct record *row, const char *name)
{
    struct stated stated = p6_number(row, name);
    stated.value *= SECONDS_PER_HOUR;
    return stated;
}

/* No-break spaces too. */
static const char *after_blanks(const char *text)
{
    while (*text == ' ' || text_starts_with(text, "\xC2\xA0"))
        text += *text == ' ' ? 1 : 2;
    return text;
}

/* Oracle's documents have "Price / Unit2" where files have "Price / Unit 2". */
static bool is_same_but_for_blanks(const char *a, const char *b)
{
    for (;; a++, b++) {
        a = after_blanks(a);
        b = after_blanks(b);
        if (!*a || tolower((unsigned char)*a) != tolower((unsigned char)*b))
            return !*a && !*b;
    }
}

/* The one that `text` names, else the empty one at the end. */
static const struct p6_choice *find_choice(const char *text, const struct p6_choice *choices)
{
    while (choices->xml && !(text && (is_same_but_for_blanks(text, choices->xml) ||
                                      is_same_but_for_blanks(text, choices->xer))))
        choices++;
    return choices;
}

int p6_choose(const struct p6_database *p6, const struct record *row, const char *name,
              const struct p6_choice *choices)
{
    const char *text = record_text(row, name);
    const struct p6_choice *found = find_choice(text, choices);
    if (found->xml || !text)
        return found->value;
    struct name_list known = {0};
    for (; choices->xml; choices++)
        SCRATCH_PUSH(&known, P6_NAME(choices->xml, choices->xer));
    SCRATCH_PUSH(&known, NULL);
    record_refuse(row, name, scratch_format("one of %s", text_join(known.items)));
    return found->value;
}

int p6_choose_or_warn(struct p6_database *p6, const struct record *row, const char *name,
                      const struct p6_choice *choices)
{
    const char *text = record_text(row, name);
    const struct p6_choice *found = find_choice(text, choices);
    if (found->xml || !text)
        return found->value;
    while (choices->xml && choices->value != found->value)
        choices++;
    p6_warn_of_value(p6, record_field(row, name),
                     choices->xml ? P6_NAME(choices->xml, choices->xer) : "blank");
    return found->value;
}

void p6_warn_of_value(struct p6_database *p6, const struct record *field, const char *reading)
{
    const char *text = record_text(field, NULL);
    for (size_t i = 0; i < p6->odd_values.count; i++) {
        struct p6_odd_value *odd = &p6->odd_values.items[i];
        if (text_equal(odd->field, field->name) && text_equal(odd->reading, reading)) {
            odd->count++;
            return;
        }
    }
    SCRATCH_PUSH(&p6->odd_values, ((struct p6_odd_value){scratch_format("%s", field->name), text,
                                                         reading, field->line, 1}));
}

void p6_report_odd_values(const struct p6_database *p6)
{
    const char *list = "";
    for (size_t i = 0; i < p6->odd_values.count; i++) {
        const struct p6_odd_value *odd = &p6->odd_values.items[i];
        list = message_format("%s%s %s \"%.40s\" as %s (%zu)", list, i ? ";" : "", odd->field,
                              odd->text, odd->reading, odd->count);
    }
    if (p6->odd_values.count)
        outline_warn(p6->input->warnings, "odd-value", p6->odd_values.items[0].line,
                     "Unusual values were read:%s.", list);
}

/* P6 may write a time with the separator of the machine that it runs on, as in 08.00, and an hour
 * with one digit. */
const char *p6_plain_time(struct p6_database *p6, const char *text, size_t line)
{
    size_t digits = strspn(text, "0123456789");
    if (digits < 1 || digits > 2)
        return text;
    char *plain = scratch_text(scratch_format("%s%s", digits == 1 ? "0" : "", text),
                               strlen(text) + 2 - digits);
    if (plain[2] != '.')
        return plain;
    plain[2] = ':';
    if (strlen(plain) > strlen("08:00") && plain[5] == '.')
        plain[5] = ':';
    p6_warn_of_value(p6, &(struct record){"the time", text, .line = line}, "hours and minutes");
    return plain;
}

int64_t p6_moment(struct p6_database *p6, const struct record *row, const char *name)
{
    const char *text = record_text(row, name);
    struct moment_text parsed;
    /* P6 may write day 0 of its own count for no date. */
    if (!text || text_starts_with(text, "1899-12-30"))
        return 0;
    if (moment_parse(text, &parsed))
        return parsed.moment;
    int length = (int)strcspn(text, " T");
    const char *time = "";
    if (text[length])
        time = p6_plain_time(p6, text + length + 1, record_field(row, name)->line);
    if (*time && moment_parse(scratch_format("%.*sT%s", length, text, time), &parsed))
        return parsed.moment;
    return record_moment(row, name);
}

const char *p6_prefixed(const char *prefix, const char *uid)
{
    return uid ? scratch_format("%s%s", prefix, uid) : NULL;
}

struct outline_item p6_item(const struct p6_database *p6, const struct record *row,
                            const char *prefix, const char *xer_key)
{
    const char *key = P6_NAME("ObjectId", xer_key);
    if (!record_text(row, key))
        record_refuse(row, key, "the number by which P6 knows it");
    return (struct outline_item){.uid = p6_prefixed(prefix, record_text(row, key)),
                                 .line = row->line};
}

/* XER has a GUID's 16 bytes in base 64, as Windows holds them: the first three groups reversed. */
static const char *xer_guid(const char *text)
{
    static const char alphabet[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    static const int order[] = {3, 2, 1, 0, 5, 4, 7, 6, 8, 9, 10, 11, 12, 13, 14, 15};
    enum {
        LENGTH = 22
    };
    if (strspn(text, alphabet) != LENGTH || text[LENGTH + strspn(text + LENGTH, "=")])
        return NULL;
    unsigned char bytes[COUNT_OF(order)] = {0};
    for (size_t bit = 0; bit < 8 * sizeof bytes; bit++) {
        long digit = strchr(alphabet, text[bit / 6]) - alphabet;
        if (digit & (32 >> bit % 6))
            bytes[bit / 8] |= (unsigned char)(128 >> bit % 8);
    }
    char *guid = scratch(sizeof "00000000-0000-0000-0000-000000000000");
    char *out = guid;
    for (size_t i = 0; i < COUNT_OF(order); i++) {
        if (i == 4 || i == 6 || i == 8 || i == 10)
            *out++ = '-';
        out += snprintf(out, sizeof "00", "%02X", bytes[order[i]]);
    }
    return guid;
}

const char *p6_guid(const struct p6_database *p6, const struct record *row)
{
    const size_t length = strlen("00000000-0000-0000-0000-000000000000");
    const char *text = record_text(row, P6_NAME("GUID", "guid"));
    if (!text)
        return NULL;
    if (p6->is_xer)
        return xer_guid(text);
    text += *text == '{';
    if (strspn(text, "0123456789abcdefABCDEF-") != length)
        return NULL;
    return text_to_capitals(scratch_text(text, length));
}
