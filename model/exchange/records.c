#include "model/exchange/records.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "model/formats/xml.h"
#include "model/time/moment.h"

enum {
    MOST_DEPTH = 64
};

static const char white_space[] = " \t\r\n";

struct stream {
    struct record_visitor visitor;
    struct error *error;
    size_t line;
    struct arena arena; /* of the record in hand */
    size_t depth;
    struct level {
        const char *container;
        struct record *record, *last_field;
    } levels[MOST_DEPTH + 1];
};

static void on_open(void *context, const char *name, const char *const *attributes)
{
    struct stream *stream = context;
    struct level *outer = &stream->levels[stream->depth];
    struct level *level = &stream->levels[++stream->depth];
    (void)attributes;
    if (!outer->record &&
        (stream->depth == 1 || text_is_one_of(name, stream->visitor.containers))) {
        *level = (struct level){.container = scratch_copy(name)};
        if (stream->visitor.enter)
            stream->visitor.enter(stream->visitor.context, level->container, stream->line);
        return;
    }
    struct arena *request = arena_enter(&stream->arena);
    *level = (struct level){.record = scratch(sizeof *level->record)};
    *level->record =
        (struct record){.name = scratch_copy(name), .line = stream->line, .error = stream->error};
    arena_enter(request);
    if (outer->record) {
        *(outer->last_field ? &outer->last_field->next : &outer->record->first) = level->record;
        outer->last_field = level->record;
    }
}

static void on_close(void *context, const char *name, const char *text)
{
    struct stream *stream = context;
    struct record *record = stream->levels[stream->depth--].record;
    const char *container = stream->levels[stream->depth].container;
    (void)name;
    if (!record)
        return;
    struct arena *request = arena_enter(&stream->arena);
    record->text = record->first ? "" : scratch_copy(text);
    arena_enter(request);
    if (container) {
        stream->visitor.visit(stream->visitor.context, container, record);
        arena_free(&stream->arena);
        stream->arena = (struct arena){0};
    }
}

bool records_read_xml(const struct outline_input *input, struct record_visitor visitor)
{
    struct stream stream = {.visitor = visitor, .error = input->error};
    struct xml_visitor elements = {on_open,
                                   on_close,
                                   &stream,
                                   &stream.line,
                                   .most_depth = MOST_DEPTH,
                                   .mends_characters = true,
                                   .warnings = input->warnings};
    bool sound = xml_read(input->file, input->encoding, elements, input->error);
    arena_free(&stream.arena);
    return sound;
}

static const struct record *first_named(const struct record *field, const char *name)
{
    while (field && strcmp(field->name, name) != 0)
        field = field->next;
    return field;
}

const struct record *record_field(const struct record *record, const char *name)
{
    return record && name ? first_named(record->first, name) : record;
}

const struct record *record_next(const struct record *field)
{
    return first_named(field->next, field->name);
}

const char *record_text(const struct record *record, const char *name)
{
    const struct record *field = record_field(record, name);
    if (!field)
        return NULL;
    const char *text = field->text + strspn(field->text, white_space);
    size_t length = strlen(text);
    while (length && strchr(white_space, text[length - 1]))
        length--;
    return length ? scratch_text(text, length) : NULL;
}

void record_refuse(const struct record *record, const char *name, const char *expected)
{
    const struct record *field = record_field(record, name);
    if (field)
        outline_refuse(field->error, field->line, "%.60s is \"%.60s\", but must be %s.",
                       field->name, field->text, expected);
    else
        outline_refuse(record->error, record->line, "This %.60s has no %s, which must be %s.",
                       record->name, name, expected);
}

struct stated record_number(const struct record *record, const char *name)
{
    const char *text = record_text(record, name);
    if (!text)
        return (struct stated){0};
    char *end;
    double number = strtod(text, &end);
    if (!*end && !text[strspn(text, "0123456789+-.eE")] && fabs(number) < 1e15)
        return STATED(number);
    record_refuse(record, name, "a number such as 12.5, of at most 15 digits before the point");
    return (struct stated){0};
}

int record_integer(const struct record *record, const char *name, int least, int most, int usual)
{
    struct stated number = record_number(record, name);
    if (!number.is_given)
        return usual;
    if (number.value >= least && number.value <= most && number.value == floor(number.value))
        return (int)number.value;
    record_refuse(record, name, scratch_format("a whole number from %d to %d", least, most));
    return usual;
}

bool record_flag(const struct record *record, const char *name, bool usual)
{
    const char *text = record_text(record, name);
    if (!text)
        return usual;
    if (text_match(text, NAMES("1", "true", "Y")))
        return true;
    if (!text_match(text, NAMES("0", "false", "N")))
        record_refuse(record, name, "1 or 0");
    return false;
}

int64_t record_moment(const struct record *record, const char *name)
{
    const char *text = record_text(record, name);
    if (!text)
        return 0;
    struct moment_text parsed;
    if (moment_parse(text, &parsed))
        return parsed.moment;
    record_refuse(record, name, "a date and time such as 2027-03-01T08:00:00");
    return 0;
}

struct stated record_time(const struct record *record, const char *name)
{
    const char *text = record_text(record, name);
    struct moment_text parsed;
    if (text && moment_parse_time(text, &parsed))
        return STATED((double)parsed.moment);
    if (text)
        record_refuse(record, name, "a time such as 08:00:00");
    return (struct stated){0};
}
