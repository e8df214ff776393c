#include "model/graph/journal.h"

#include <string.h>

#include "model/base/arena.h"
#include "model/base/unwind.h"
#include "model/graph/mutate.h"
#include "model/graph/records.h"
#include "model/step/parser.h"
#include "model/step/writer.h"

static void write_line(struct buffer *out, char sign, entity_id id, struct value value)
{
    buffer_add_char(out, sign);
    step_write_statement(out, id, value);
    buffer_add_char(out, '\n');
}

static void write_change(struct buffer *out, const struct graph *graph, const struct change *change)
{
    if (change->kind == CHANGE_ATTRIBUTE) {
        struct value setting[] = {value_integer(change->position), change->value.items[0],
                                  change->value.items[1]};
        write_line(out, '=', change->id, value_list(setting, COUNT_OF(setting)));
        return;
    }
    if (change->kind != CHANGE_INSTANCE) {
        struct value splice[] = {value_integer(change->position), value_integer(change->index),
                                 change->value};
        write_line(out, change->kind == CHANGE_INSERT ? '>' : '<', change->id,
                   value_list(splice, COUNT_OF(splice)));
        return;
    }
    struct value after = graph_instance(graph, change->id);
    if (value_equal(change->value, after))
        return;
    if (change->value.kind)
        write_line(out, '-', change->id, change->value);
    write_line(out, '+', change->id, after);
}

void journal_write(struct buffer *out, const struct transaction *transaction)
{
    /* An entity's first whole change is written with its final state, which covers all later ones.
     */
    struct bitset written = {0};
    for (size_t i = 0; i < transaction->changes.count; i++) {
        const struct change *change = &transaction->changes.items[i];
        if (bitset_has(&written, change->id))
            continue;
        if (change->kind == CHANGE_INSTANCE)
            bitset_add(&written, change->id);
        struct arena mark = scratch_mark();
        write_change(out, transaction->graph, change);
        scratch_rewind(mark);
    }
    bitset_free(&written);
}

void journal_write_snapshot(struct buffer *out, const struct graph *graph)
{
    size_t end = slot_count(graph);
    for (size_t slot = record_next_changed(graph, 0); slot < end;
         slot = record_next_changed(graph, slot + 1)) {
        struct arena mark = scratch_mark();
        write_line(out, '+', slot_id(graph, slot), record_instance(record_at(graph, slot)));
        scratch_rewind(mark);
    }
    /* Older revisions name deleted ids, so those must never be given out again. */
    entity_id last = graph->next_id - 1;
    if (last > graph->file.last_id && !graph_exists(graph, last))
        write_line(out, '+', last, VALUE_NONE);
}

static bool replay_splice(struct graph *graph, char sign, entity_id id, struct value splice)
{
    if (splice.count != 3 || splice.items[0].kind != VALUE_INTEGER ||
        splice.items[1].kind != VALUE_INTEGER)
        return false;
    size_t position = (size_t)splice.items[0].integer;
    size_t index = (size_t)splice.items[1].integer;
    struct value instance = graph_instance(graph, id);
    if (position >= instance.count || instance.items[position].kind != VALUE_LIST)
        return false;
    struct value list = instance.items[position];
    if (sign == '>' && index <= list.count)
        mutate_insert(graph, id, position, index, value_copy(splice.items[2]));
    else if (sign == '<' && index < list.count && value_equal(list.items[index], splice.items[2]))
        value_free(mutate_extract(graph, id, position, index));
    else
        return false;
    return true;
}

static bool replay_setting(struct graph *graph, entity_id id, struct value setting)
{
    struct value instance = graph_instance(graph, id);
    if (setting.count != 3 || setting.items[0].kind != VALUE_INTEGER ||
        (uint64_t)setting.items[0].integer >= instance.count)
        return false;
    value_free(mutate_attribute(graph, id, (size_t)setting.items[0].integer,
                                value_copy(setting.items[2])));
    return true;
}

bool journal_is_instance(const struct schema *schema, struct value value)
{
    if (schema->declarations[value.type].kind == SCHEMA_ENTITY)
        return value.count == schema->layouts[value.type].count;
    return value.kind == VALUE_NULL || value.kind > VALUE_LIST;
}

static bool replay_line(struct graph *graph, char sign, const struct step_statement *statement)
{
    size_t slot = 0;
    if (!slot_find(graph, statement->id, &slot))
        return false;
    if (sign == '=')
        return replay_setting(graph, statement->id, statement->value);
    if (sign == '>' || sign == '<')
        return replay_splice(graph, sign, statement->id, statement->value);
    if (sign != '+' || !journal_is_instance(graph_schema(graph), statement->value))
        return sign == '-';
    value_free(mutate_instance(graph, statement->id, value_copy(statement->value)));
    return true;
}

bool journal_replay(struct graph *graph, const char *text, struct error *error)
{
    while (*text) {
        struct arena mark = scratch_mark();
        struct step_statement statement;
        bool is_sound = step_parse_statement(text + 1, &statement) && *statement.end == '\n';
        unwind_shield();
        is_sound = is_sound && replay_line(graph, *text, &statement);
        unwind_unshield();
        if (!is_sound)
            return FAIL(error, ERROR_STORE_DAMAGED, "The stored journal is damaged at \"%.60s\".",
                        text);
        text = statement.end + 1;
        scratch_rewind(mark);
    }
    return true;
}

int64_t journal_surplus(const char *text, size_t length)
{
    int64_t saved = 0;
    for (const char *line = text, *end; line < text + length; line = end + 1) {
        end = memchr(line, '\n', (size_t)(text + length - line));
        end = end ? end : text + length;
        /* With a `-` line goes the earlier `+` line that it repeats. */
        saved += (end + 1 - line) * (*line == '-' ? 2 : *line != '+');
    }
    return 2 * saved - (int64_t)length;
}
