#include "model/step/value.h"

#include <assert.h>
#include <string.h>

#include "model/base/arena.h"
#include "model/base/global_id.h"
#include "model/base/memory.h"
#include "model/base/set.h"

struct value value_string(const char *text)
{
    return (struct value){.kind = text ? VALUE_STRING : VALUE_NULL, .text = text};
}

struct value value_enumeration(const char *item)
{
    return (struct value){.kind = item ? VALUE_ENUMERATION : VALUE_NULL, .text = item};
}

struct value value_reference(entity_id id)
{
    return (struct value){.kind = id ? VALUE_REFERENCE : VALUE_NULL, .id = id};
}

struct value value_global_id(void)
{
    char *global_id = scratch(GLOBAL_ID_SIZE);
    global_id_generate(global_id);
    return value_string(global_id);
}

struct value value_integer(int64_t integer)
{
    return (struct value){.kind = VALUE_INTEGER, .integer = integer};
}

struct value value_real(double real)
{
    return (struct value){.kind = VALUE_REAL, .real = real};
}

struct value value_boolean(bool truth)
{
    return value_enumeration(truth ? "T" : "F");
}

static struct value with_items(enum value_kind kind, ifc_type type, size_t count)
{
    return (struct value){.kind = (uint16_t)kind,
                          .type = (uint16_t)type,
                          .count = (uint32_t)count,
                          .items = scratch_zeroed(count * sizeof(struct value))};
}

struct value value_list(const struct value *items, size_t count)
{
    struct value list = with_items(VALUE_LIST, IFC_NONE, count);
    for (size_t i = 0; i < count; i++)
        list.items[i] = items[i];
    return list;
}

struct value value_references(struct id_list ids)
{
    if (!ids.count)
        return VALUE_NONE;
    struct value list = with_items(VALUE_LIST, IFC_NONE, ids.count);
    for (size_t i = 0; i < ids.count; i++)
        list.items[i] = value_reference(ids.items[i]);
    return list;
}

struct value value_typed(ifc_type type, struct value inner)
{
    if (inner.kind == VALUE_NULL)
        return inner;
    struct value typed = with_items(VALUE_TYPED, type, 1);
    typed.items[0] = inner;
    return typed;
}

struct value value_instance(const struct schema *schema, ifc_type type)
{
    const struct schema_layout *layout = &schema->layouts[type];
    struct value instance = with_items(VALUE_TYPED, type, layout->count);
    for (size_t i = 0; layout->has_derived && i < layout->count; i++) {
        if (schema_is_derived(schema, type, layout->attributes[i]->name))
            instance.items[i].kind = VALUE_DERIVED;
    }
    return instance;
}

static bool has_text(struct value value)
{
    return value.kind >= VALUE_STRING && value.kind <= VALUE_VERBATIM;
}

void value_append(struct value *list, struct value item)
{
    size_t capacity = list->room ? (size_t)1 << list->room : 0;
    if (list->count >= capacity) {
        uint8_t room = 2;
        while ((size_t)1 << room <= list->count)
            room++;
        struct value *items = scratch(sizeof *items << room);
        if (list->count)
            memcpy(items, list->items, list->count * sizeof *items);
        list->items = items;
        list->room = room;
    }
    list->items[list->count++] = item;
}

bool value_has_items(struct value value)
{
    return value.kind >= VALUE_LIST;
}

struct value value_untyped(struct value value)
{
    return value.kind == VALUE_TYPED && value.count == 1 ? value.items[0] : value;
}

const char *value_text(struct value value)
{
    value = value_untyped(value);
    return value.kind == VALUE_STRING || value.kind == VALUE_ENUMERATION ? value.text : NULL;
}

bool value_number(struct value value, double *number)
{
    value = value_untyped(value);
    if (value.kind == VALUE_INTEGER)
        *number = (double)value.integer;
    else if (value.kind == VALUE_REAL)
        *number = value.real;
    return value.kind == VALUE_INTEGER || value.kind == VALUE_REAL;
}

bool value_equal(struct value a, struct value b)
{
    if (a.kind != b.kind || a.type != b.type || a.count != b.count)
        return false;
    if (has_text(a))
        return strcmp(a.text, b.text) == 0;
    if (!value_has_items(a))
        return a.kind <= VALUE_DERIVED || a.integer == b.integer; /* reals by their bits */
    for (size_t i = 0; i < a.count; i++) {
        if (!value_equal(a.items[i], b.items[i]))
            return false;
    }
    return true;
}

void value_collect_references(struct value value, struct id_list *ids)
{
    if (value.kind == VALUE_REFERENCE)
        SCRATCH_PUSH(ids, value.id);
    for (size_t i = 0; i < value.count; i++)
        value_collect_references(value.items[i], ids);
}

/* Long lists have room up to a power of two, so that appending to them is cheap. */
static size_t room_for(size_t count)
{
    size_t room = 32;
    while (room < count)
        room *= 2;
    return (count < 32 ? count : room) * sizeof(struct value);
}

static bool owns_memory(struct value value)
{
    return value.kind >= VALUE_STRING;
}

struct value value_copy(struct value value)
{
    struct value copy = value;
    copy.room = 0;
    if (has_text(value))
        copy.text = memory_copy_text(value.text);
    if (value_has_items(value))
        copy.items = memory_resize(NULL, room_for(value.count));
    for (size_t i = 0; i < value.count; i++)
        copy.items[i] = owns_memory(value.items[i]) ? value_copy(value.items[i]) : value.items[i];
    return copy;
}

void value_free(struct value value)
{
    for (size_t i = 0; i < value.count; i++) {
        if (owns_memory(value.items[i]))
            value_free(value.items[i]);
    }
    if (has_text(value))
        memory_free((char *)value.text);
    else if (value_has_items(value))
        memory_free(value.items);
}

void value_insert(struct value *list, size_t index, struct value member)
{
    assert(list->kind == VALUE_LIST && index <= list->count);
    if (room_for(list->count + 1) > room_for(list->count))
        list->items = memory_resize(list->items, room_for(list->count + 1));
    memmove(list->items + index + 1, list->items + index, (list->count++ - index) * sizeof member);
    list->items[index] = member;
}

struct value value_extract(struct value *list, size_t index)
{
    assert(list->kind == VALUE_LIST && index < list->count);
    struct value member = list->items[index];
    memmove(list->items + index, list->items + index + 1, (--list->count - index) * sizeof member);
    return member;
}
