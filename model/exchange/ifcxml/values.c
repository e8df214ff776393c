#include "model/exchange/ifcxml/values.h"

#include <ctype.h>
#include <errno.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model/base/arena.h"
#include "model/base/message.h"
#include "model/base/number.h"
#include "model/base/text.h"
#include "model/exchange/model_builder.h"
#include "model/formats/xml.h"
#include "model/step/writer.h"

#define BLANKS " \t\r\n"
#define HEX_DIGITS "0123456789ABCDEF"

struct ifcxml_form ifcxml_form(const struct schema *schema, const struct schema_shape *shape)
{
    struct ifcxml_form form = {0};
    do {
        for (const struct schema_level *level = shape->levels;
             level < shape->levels + SCHEMA_MAX_LEVELS && level->kind; level++) {
            if (form.depth++)
                form.width = level->least == level->most ? level->most : 0;
            else
                form.may_be_empty = !level->least;
        }
        form.type = shape->type;
        form.primitive = schema_primitive(schema, shape->type);
        shape = &schema->declarations[form.primitive].underlying;
    } while (shape->type);
    return form;
}

struct ifcxml_form ifcxml_form_of_type(const struct schema *schema, ifc_type type)
{
    return ifcxml_form(schema, &(struct schema_shape){.type = type});
}

bool ifcxml_needs_elements(const struct schema *schema, struct ifcxml_form form)
{
    enum schema_kind kind = schema->declarations[form.type].kind;
    return kind == SCHEMA_ENTITY || kind == SCHEMA_SELECT;
}

/* The four bits from `first` on, in `count` hexadecimal digits with zeros on both sides. */
static char digit_at(const char *digits, size_t count, ptrdiff_t first)
{
    int digit = 0;
    for (ptrdiff_t bit = first; bit < first + 4; bit++) {
        bool is_inside = bit >= 0 && (size_t)bit / 4 < count;
        digit = digit << 1 | (is_inside && text_hex_digit(digits[bit / 4]) >> (3 - bit % 4) & 1);
    }
    return HEX_DIGITS[digit];
}

/* XML fills the last byte of a binary, and SPF its first digit, after a digit that says how far. */
static struct value parse_binary(const char *text, size_t length, unsigned extra_bits)
{
    if (strspn(text, HEX_DIGITS "abcdef") < length || extra_bits > length * 4)
        return VALUE_NONE;
    size_t bits = length * 4 - extra_bits;
    size_t unused = (4 - bits % 4) % 4;
    struct buffer out = {0};
    buffer_format(&out, "\"%zu", unused);
    for (size_t bit = 0; bit < bits + unused; bit += 4)
        buffer_add_char(&out, digit_at(text, length, (ptrdiff_t)bit - (ptrdiff_t)unused));
    buffer_add_char(&out, '"');
    return (struct value){.kind = VALUE_VERBATIM, .text = buffer_to_scratch(&out)};
}

static struct value parse_number(const char *text, size_t length, bool is_integer)
{
    char *end = NULL;
    errno = 0;
    int64_t integer = is_integer ? strtoll(text, &end, 10) : 0;
    if (end == text + length && !errno)
        return value_integer(integer);
    double real = strtod(text, &end);
    if (end != text + length || strspn(text, "0123456789+-.eE") < length || !isfinite(real))
        return VALUE_NONE;
    if (!is_integer)
        return value_real(real);
    return real == floor(real) && fabs(real) < 9e15 ? value_integer((int64_t)real) : VALUE_NONE;
}

static struct value parse_truth(const char *word)
{
    if (text_alike(word, "unknown"))
        return value_enumeration("U");
    bool truth = text_match(word, NAMES("true", "1"));
    return truth || text_match(word, NAMES("false", "0")) ? value_boolean(truth) : VALUE_NONE;
}

static struct value parse_listed_text(const char *text, size_t length)
{
    char *plain = scratch(length + 1);
    char *end = plain;
    for (size_t i = 0; i < length; i++) {
        bool is_space = text_starts_with(text + i, TEXT_NO_BREAK_SPACE);
        *end++ = (char)(is_space ? ' ' : text[i]);
        i += is_space;
    }
    *end = '\0';
    return value_string(plain);
}

static const char *parse_word(const struct schema *schema, ifc_type type, const char *text,
                              size_t length, unsigned extra_bits, struct value *value)
{
    const char *wanted = "a number with a point for its decimals";
    if (type == EXPRESS_STRING) {
        *value = parse_listed_text(text, length);
    } else if (type == EXPRESS_BINARY) {
        *value = parse_binary(text, length, extra_bits);
        wanted = "hexadecimal digits";
    } else if (type == EXPRESS_BOOLEAN || type == EXPRESS_LOGICAL) {
        *value = parse_truth(scratch_text(text, length));
        wanted = "true or false";
    } else if (schema->declarations[type].kind == SCHEMA_ENUMERATION) {
        *value = model_builder_enumeration(schema, type, scratch_text(text, length));
        wanted = value->kind ? NULL : scratch_format("an item of %s", schema_type_name(type));
    } else {
        *value = parse_number(text, length, type == EXPRESS_INTEGER);
        wanted = type == EXPRESS_INTEGER ? "a whole number" : wanted;
    }
    return value->kind
               ? NULL
               : message_format("must be %s, not \"%.40s\"", wanted, scratch_text(text, length));
}

const char *ifcxml_cut_rows(struct value *list, size_t width)
{
    if (!width)
        return "is a list of lists, and needs an arraySize, or a pos on each member, to part them";
    if (list->count % width)
        return scratch_format("has %u values, which don't make rows of %zu", list->count, width);
    struct value rows = {.kind = VALUE_LIST};
    for (size_t i = 0; i < list->count; i += width)
        value_append(&rows,
                     ((struct value){
                         .kind = VALUE_LIST, .count = (uint32_t)width, .items = list->items + i}));
    *list = rows;
    return NULL;
}

const char *ifcxml_parse(const struct schema *schema, struct ifcxml_form form, const char *text,
                         unsigned extra_bits, struct value *value)
{
    *value = (struct value){.kind = form.depth ? VALUE_LIST : VALUE_NULL};
    if (!form.depth && form.primitive == EXPRESS_STRING) {
        *value = value_string(scratch_copy(text));
        return NULL;
    }
    text += strspn(text, BLANKS);
    if (*text && ifcxml_needs_elements(schema, form))
        return message_format("must hold an element for its %s, not the text \"%.40s\"",
                              schema_type_name(form.type), text);
    if (!form.depth) {
        size_t length = strlen(text);
        while (length && strchr(BLANKS, text[length - 1]))
            length--;
        return length || form.primitive == EXPRESS_BINARY
                   ? parse_word(schema, form.primitive, text, length, extra_bits, value)
                   : NULL;
    }
    for (size_t length; (length = strcspn(text, BLANKS));
         text += length + strspn(text + length, BLANKS)) {
        struct value member;
        const char *fault = parse_word(schema, form.primitive, text, length, 0, &member);
        if (fault)
            return fault;
        value_append(value, member);
    }
    return form.depth > 1 && value->count ? ifcxml_cut_rows(value, form.width) : NULL;
}

/* -1 if it is no binary. */
static ptrdiff_t bit_count(struct value value)
{
    if (value.kind != VALUE_VERBATIM || *value.text != '"')
        return -1;
    return (ptrdiff_t)strcspn(value.text + 1, "\"") * 4 - 4 - (value.text[1] - '0');
}

unsigned ifcxml_extra_bits(struct value value)
{
    ptrdiff_t bits = bit_count(value_untyped(value));
    return bits < 0 ? 0 : (unsigned)(8 - bits % 8) % 8;
}

static bool print_binary(struct buffer *out, struct value value, bool is_listed)
{
    ptrdiff_t bits = bit_count(value);
    if (bits < 0 || (is_listed && (!bits || bits % 8)))
        return false;
    size_t count = strcspn(value.text + 2, "\"");
    for (ptrdiff_t bit = 0; bit < bits || bit % 8; bit += 4)
        buffer_add_char(out, digit_at(value.text + 2, count, bit + value.text[1] - '0'));
    return true;
}

/* Blanks part the members of a list, so a space inside one is written as a no-break space. */
static bool print_listed_text(struct buffer *out, const char *text)
{
    if (!*text || strpbrk(text, "\t\r\n") || strstr(text, TEXT_NO_BREAK_SPACE))
        return false;
    for (;; text++) {
        size_t length = strcspn(text, " ");
        if (!xml_add_text(out, scratch_text(text, length)))
            return false;
        if (!*(text += length))
            return true;
        buffer_add_text(out, TEXT_NO_BREAK_SPACE);
    }
}

static bool print_item(struct buffer *out, const char *item, bool is_truth)
{
    if (is_truth && !text_is_one_of(item, NAMES("T", "F", "U")))
        return false;
    if (is_truth && *item == 'T')
        item = "true";
    else if (is_truth)
        item = *item == 'F' ? "false" : "unknown";
    for (; *item; item++)
        buffer_add_char(out, (char)tolower((unsigned char)*item));
    return true;
}

static bool print_word(struct buffer *out, const struct schema *schema, ifc_type type,
                       struct value value, bool is_listed)
{
    bool is_truth = type == EXPRESS_BOOLEAN || type == EXPRESS_LOGICAL;
    char text[NUMBER_TEXT_SIZE];
    if (type == EXPRESS_STRING)
        return value.kind == VALUE_STRING &&
               (is_listed ? print_listed_text : xml_add_text)(out, value.text);
    if (type == EXPRESS_BINARY)
        return print_binary(out, value, is_listed);
    if (is_truth || schema->declarations[type].kind == SCHEMA_ENUMERATION)
        return value.kind == VALUE_ENUMERATION && print_item(out, value.text, is_truth);
    if (value.kind == VALUE_INTEGER)
        step_write_value(out, value);
    else if (value.kind == VALUE_REAL)
        buffer_add(out, text, number_format(value.real, text));
    return value.kind == VALUE_INTEGER ||
           (value.kind == VALUE_REAL &&
            (type != EXPRESS_INTEGER || parse_number(text, strlen(text), true).kind));
}

static bool print_level(struct buffer *out, const struct schema *schema, struct ifcxml_form form,
                        struct value value, size_t level)
{
    value = value_untyped(value);
    if (level == form.depth)
        return print_word(out, schema, form.primitive, value, level > 0);
    if (value.kind != VALUE_LIST || (level && (!form.width || value.count != form.width)))
        return false;
    for (size_t i = 0; i < value.count; i++) {
        if (i)
            buffer_add_char(out, ' ');
        if (!print_level(out, schema, form, value.items[i], level + 1))
            return false;
    }
    return true;
}

bool ifcxml_print(struct buffer *out, const struct schema *schema, struct ifcxml_form form,
                  struct value value)
{
    size_t before = out->length;
    if (!ifcxml_needs_elements(schema, form) && print_level(out, schema, form, value, 0))
        return true;
    out->length = before;
    return false;
}
