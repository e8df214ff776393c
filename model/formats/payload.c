#include "model/formats/payload.h"

#include <math.h>
#include <string.h>

#include "model/base/arena.h"
#include "model/base/encoding.h"
#include "model/base/number.h"
#include "model/base/text.h"
#include "model/formats/payload_plain.h"

static void leave_to_arena(void *block)
{
    (void)block;
}

void payload_use_scratch(void)
{
    json_set_alloc_funcs(scratch, leave_to_arena);
    json_object_seed(0);
}

/* Whether the bracket is closed again with nothing in it. A blob ends with a NUL. */
static bool opens_nothing(const char *bracket)
{
    char next = bracket[1 + strspn(bracket + 1, " \t\r\n")];
    return next == ']' || next == '}';
}

/* Runs before the parser, whose memory grows with the number of values, not with the bytes. Each
 * value inside the outermost follows a bracket or a comma. */
static bool check_limits(const char *text, size_t length, struct error *error)
{
    long depth = 0;
    size_t values = 0;
    bool in_string = false;
    for (size_t i = 0; i < length; i++) {
        char c = text[i];
        if (in_string) {
            i += c == '\\';
            in_string = c != '"';
            continue;
        }
        bool opens = c == '[' || c == '{';
        in_string = c == '"';
        values += c == ',' || (opens && !opens_nothing(text + i));
        depth += opens - (c == ']' || c == '}');
        if (depth > PAYLOAD_MAX_DEPTH) {
            error_locate(error, text, i);
            return FAIL(error, ERROR_TOO_DEEP, "The JSON depth limit is %d levels.",
                        PAYLOAD_MAX_DEPTH);
        }
    }
    if (values > PAYLOAD_MAX_VALUES)
        return FAIL(error, ERROR_TOO_LARGE,
                    "The JSON size limit is %d values. Send the data in several requests.",
                    PAYLOAD_MAX_VALUES);
    return true;
}

static json_t *parse_utf8(const struct blob *blob, struct error *error)
{
    size_t mark = encoding_mark_length(blob);
    struct arena before = scratch_mark();
    json_t *plain = payload_read_plain(blob->bytes + mark, blob->length - mark);
    if (plain)
        return plain;
    scratch_rewind(before);
    if (!check_limits(blob->bytes + mark, blob->length - mark, error))
        return NULL;
    json_error_t fault;
    json_t *value = json_loadb(blob->bytes + mark, blob->length - mark,
                               JSON_REJECT_DUPLICATES | JSON_DECODE_ANY, &fault);
    if (value)
        return value;

    const char *cause = fault.text;
    if (json_error_code(&fault) == json_error_invalid_utf8)
        cause = "a byte here is not UTF-8; save the text as UTF-8";
    if (json_error_code(&fault) == json_error_null_character)
        cause = "a string can't hold \\u0000";
    error->line = fault.line > 0 ? (size_t)fault.line : 1;
    error->column = fault.column > 0 ? (size_t)fault.column : 1;
    error_add(error, ERROR_MALFORMED_JSON, NULL, "The body is not JSON: %s.", cause);
    return NULL;
}

json_t *payload_parse(const struct blob *blob, struct error *error)
{
    const char *wide = encoding_detect_wide(blob);
    if (!wide)
        return parse_utf8(blob, error);
    struct blob *converted = encoding_to_utf8(blob, wide, error);
    json_t *value = converted ? parse_utf8(converted, error) : NULL;
    blob_release(converted);
    return value;
}

static void print_escape(struct buffer *out, unsigned char c)
{
    if (c == '"' || c == '\\')
        buffer_format(out, "\\%c", c);
    else if (c == '\n')
        buffer_add_text(out, "\\n");
    else
        buffer_format(out, "\\u%04x", c < 0x80 ? c : TEXT_REPLACEMENT);
}

static void print_string(struct buffer *out, const char *text, size_t length)
{
    size_t plain = 0;
    size_t at = text_plain_length(text, length, '"');
    if (at == length) {
        char *quoted = buffer_extend(out, length + 2);
        quoted[0] = quoted[length + 1] = '"';
        memcpy(quoted + 1, text, length);
        return;
    }
    buffer_add_char(out, '"');
    while ((at += text_plain_length(text + at, length - at, '"')) < length) {
        unsigned char c = (unsigned char)text[at];
        uint32_t character = 0;
        size_t used = c >= 0x80 ? text_decode(text + at, length - at, &character) : c == 0x7F;
        if (used) {
            at += used;
            continue;
        }
        buffer_add(out, text + plain, at - plain);
        print_escape(out, c);
        plain = ++at;
    }
    buffer_add(out, text + plain, length - plain);
    buffer_add_char(out, '"');
}

static void print_object(struct buffer *out, const json_t *object)
{
    const char *key = NULL;
    json_t *member = NULL;
    size_t count = 0;
    buffer_add_char(out, '{');
    json_object_foreach ((json_t *)object, key, member) {
        if (count++)
            buffer_add_char(out, ',');
        payload_print_text(out, key);
        buffer_add_char(out, ':');
        payload_print(out, member);
    }
    buffer_add_char(out, '}');
}

void payload_print_text(struct buffer *out, const char *text)
{
    print_string(out, text, strlen(text));
}

void payload_print(struct buffer *out, const json_t *value)
{
    char number[NUMBER_TEXT_SIZE];
    if (json_is_object(value)) {
        print_object(out, value);
    } else if (json_is_array(value)) {
        buffer_add_char(out, '[');
        for (size_t i = 0; i < json_array_size(value); i++) {
            if (i)
                buffer_add_char(out, ',');
            payload_print(out, json_array_get(value, i));
        }
        buffer_add_char(out, ']');
    } else if (json_is_string(value)) {
        print_string(out, json_string_value(value), json_string_length(value));
    } else if (json_is_integer(value)) {
        buffer_add_integer(out, json_integer_value(value));
    } else if (json_is_real(value)) {
        buffer_add(out, number, number_format(json_real_value(value), number));
    } else if (json_is_boolean(value)) {
        buffer_add_text(out, json_is_true(value) ? "true" : "false");
    } else {
        buffer_add_text(out, "null");
    }
}

size_t payload_size(const json_t *value)
{
    enum {
        PUNCTUATION = 3, /* two quotes or brackets, and a comma or a colon */
        SHORT_VALUE = 5
    };
    if (json_is_string(value))
        return json_string_length(value) + PUNCTUATION;
    if (!json_is_object(value) && !json_is_array(value))
        return SHORT_VALUE;
    size_t size = PUNCTUATION;
    for (size_t i = 0; i < json_array_size(value); i++)
        size += payload_size(json_array_get(value, i));
    for (void *member = json_object_iter((json_t *)value); member;
         member = json_object_iter_next((json_t *)value, member))
        size += json_object_iter_key_len(member) + PUNCTUATION +
                payload_size(json_object_iter_value(member));
    return size;
}

json_t *payload_text(const char *text)
{
    return text ? json_string_nocheck(text) : NULL;
}

json_t *payload_number(double number)
{
    return isfinite(number) ? json_real(number) : NULL;
}

json_t *payload_count(size_t count)
{
    return json_integer((json_int_t)count);
}

json_t *payload_unless_empty(json_t *value)
{
    bool container = json_is_array(value) || json_is_object(value);
    return container && !json_array_size(value) && !json_object_size(value) ? NULL : value;
}

void payload_put(json_t *object, const char *key, json_t *value)
{
    if (value)
        json_object_set_nocheck(object, key, value);
}

void payload_put_default(json_t *object, const char *key, json_t *value)
{
    if (!json_object_get(object, key))
        payload_put(object, key, value);
}

json_t *payload_member(const json_t *object, const char *key)
{
    json_t *member = json_object_get(object, key);
    return json_is_null(member) ? NULL : member;
}

const char *payload_member_text(const json_t *object, const char *key)
{
    return json_string_value(json_object_get(object, key));
}

static bool same_members(const json_t *a, const json_t *b)
{
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach ((json_t *)a, key, member) {
        if (!payload_same(member, json_object_get(b, key)))
            return false;
    }
    json_object_foreach ((json_t *)b, key, member) {
        if (!json_is_null(member) && !json_object_get(a, key))
            return false;
    }
    return true;
}

bool payload_same(const json_t *a, const json_t *b)
{
    if (!a || !b)
        return (!a || json_is_null(a)) && (!b || json_is_null(b));
    if (json_is_number(a) && json_is_number(b) && json_typeof(a) != json_typeof(b))
        return json_number_value(a) == json_number_value(b);
    if (json_is_object(a) && json_is_object(b))
        return same_members(a, b);
    if (!json_is_array(a) || json_array_size(a) != json_array_size(b) || !json_is_array(b))
        return json_equal(a, b);
    for (size_t i = 0; i < json_array_size(a); i++) {
        if (!payload_same(json_array_get(a, i), json_array_get(b, i)))
            return false;
    }
    return true;
}

json_t *payload_merge_patch(json_t *target, json_t *patch)
{
    if (!json_is_object(patch))
        return json_is_null(patch) ? NULL : patch;
    json_t *merged = json_is_object(target) ? json_copy(target) : json_object();
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach (patch, key, member) {
        json_t *value = payload_merge_patch(json_object_get(target, key), member);
        payload_put(merged, key, value ? value : json_null());
    }
    return merged;
}
