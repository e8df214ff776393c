#include "model/exchange/merge/entries.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "model/base/message.h"
#include "model/base/number.h"
#include "model/entities/codes.h"
#include "model/entities/limits.h"
#include "model/entities/nesting.h"
#include "model/exchange/merge/digests.h"
#include "model/time/moment.h"
#include "model/views/object.h"
#include "model/views/values_json.h"

const char *merge_label(const char *text)
{
    if (!outline_is_given(text))
        return NULL;
    size_t length = 0;
    for (size_t count = 0; text[length]; length++) {
        if ((text[length] & 0xC0) != 0x80 && count++ == LABEL_CHARACTERS)
            break;
    }
    return scratch_text(text, length);
}

const char *entry_describe(const struct entry *entry)
{
    const char *name = entry->item->name;
    return message_format("%s %.40s%s", item_type_name(entry->item_type), entry->item->uid,
                          outline_is_given(name) ? message_format(" (%.60s)", name) : "");
}

struct entry *entries_find(struct merge *merge, enum item_type item_type, const char *uid,
                           size_t line)
{
    const json_t *position =
        outline_is_given(uid) ? json_object_get(merge->entries[item_type].positions, uid) : NULL;
    if (!position && line && outline_is_given(uid))
        outline_warn(merge->warnings, "unknown-uid", line,
                     "%s %.40s is not in the file, so what refers to it was left out.",
                     item_type_name(item_type), uid);
    return position ? &merge->entries[item_type].items[json_integer_value(position)] : NULL;
}

const char *merge_plan_key(const struct outline *outline)
{
    if (outline_is_given(outline->key))
        return merge_label(outline->key);
    return outline_is_given(outline->name) ? merge_label(outline->name) : "plan";
}

const char *merge_shared_key(const struct outline *outline)
{
    return scratch_format("%s resources", outline->tool);
}

bool merge_claim(struct merge *merge, entity_id id, enum item_type item_type)
{
    if (multimap_get(&merge->claimed, id)->count)
        return false;
    multimap_add(&merge->claimed, id, item_type);
    return true;
}

enum item_type merge_item_type(const struct merge *merge, entity_id id)
{
    const struct set *item_types = multimap_get(&merge->claimed, id);
    if (!item_types->count)
        item_types = multimap_get(&merge->earlier_objects, id);
    return item_types->count ? (enum item_type)set_at(item_types, 0) : ITEM_COUNT;
}

/* From each entry it climbs to the first ancestor that is listed, and lists that line from its
 * top. A line that is longer than any nesting may be is a circle, or too deep. */
bool entries_parents_first(struct merge *merge, enum item_type item_type, struct entry_list *order)
{
    struct entries entries = merge->entries[item_type];
    bool *is_listed = scratch_zeroed(entries.count);
    *order = (struct entry_list){0};
    for (size_t i = 0; i < entries.count; i++) {
        struct entry *line[NESTING_MAX_DEPTH];
        size_t count = 0;
        for (struct entry *at = &entries.items[i]; at && !is_listed[at - entries.items];
             at = at->parent) {
            if (count == NESTING_MAX_DEPTH)
                return outline_refuse(merge->edit->error, at->item->line,
                                      "%s lies under itself, or more than %d levels deep.",
                                      entry_describe(at), NESTING_MAX_DEPTH);
            line[count++] = at;
        }
        while (count--) {
            is_listed[line[count] - entries.items] = true;
            SCRATCH_PUSH(order, line[count]);
            if (line[count]->parent)
                line[count]->parent->has_children = true;
        }
    }
    return true;
}

static void add_external_id(struct merge *merge, struct entry *entry)
{
    const struct outline *outline = merge->outline;
    bool is_shared = outline->shares_pools &&
                     (entry->item_type == ITEM_POOL || entry->item_type == ITEM_CALENDAR);
    entity_id *document = is_shared ? &merge->shared_document : &merge->document;
    const char *key = is_shared ? merge_shared_key(outline) : merge_plan_key(outline);
    if (!*document) {
        bool is_named = !is_shared && outline_is_given(outline->name);
        const char *name = is_named ? merge_label(outline->name) : key;
        *document = external_ids_add_document(merge->edit, outline->tool, key, name);
    }
    entry->external = (struct external_id){
        .object = entry->id, .item_type = entry->item_type, .uid = entry->item->uid};
    entry->external.reference = external_ids_add(merge->edit, *document, entry->external);
    merge_claim(merge, entry->id, entry->item_type);
}

/* An object of the earlier copy gives its code up, since a tool may number its items anew. */
static bool is_code_free(struct merge *merge, const struct entry *entry, const char *code)
{
    const struct kind *kind = item_type_kind(entry->item_type);
    entity_id holder = id_list_first(selector_filter(
        kind->selector, merge->graph, code_find(merge->graph, kind->selector->classes, code)));
    if (!holder || text_equal(code_of(merge->graph, entry->id), code))
        return true;
    bool is_of_this_plan = false;
    if (multimap_get(&merge->earlier_objects, holder)->count)
        is_of_this_plan = multimap_get(&merge->claimed, holder)->count ||
                          !merge->outline->shares_pools || entry->item_type != ITEM_POOL;
    if (is_of_this_plan && !bitset_has(&merge->written, holder))
        return object_update(merge->edit, kind, holder, json_pack("{sn}", "identification"),
                             WRITE_MERGE, NULL, NULL);
    outline_warn(merge->warnings, "duplicate-code", entry->item->line,
                 "%s did not get the identification \"%.60s\", which another %s has.",
                 entry_describe(entry), code, kind->selector->noun);
    return false;
}

/* A text that the file lacks may have been given in Muster, so it stays. */
static void add_texts(struct merge *merge, const struct entry *entry, json_t *body)
{
    const struct outline_item *item = entry->item;
    const struct field *fields = item_type_kind(entry->item_type)->fields;
    if (outline_is_given(item->name) && text_character_count(item->name) > LABEL_CHARACTERS)
        outline_warn(merge->warnings, "cut-name", item->line,
                     "The name of %s was cut to %d characters.", entry_describe(entry),
                     LABEL_CHARACTERS);
    /* An export may have had to spell a name in another way. */
    bool is_as_exported = entry->id && entry->known && text_equal(item->name, entry->known->name);
    if (outline_is_given(item->name) && !is_as_exported)
        payload_put(body, "name", payload_text(item->name));
    if (payload_member_text(body, "name"))
        payload_put(body, "name", payload_text(merge_label(payload_member_text(body, "name"))));
    if (outline_is_given(item->notes))
        payload_put(body,
                    field_named(fields, "longDescription") ? "longDescription" : "description",
                    payload_text(item->notes));
    if (outline_is_given(item->code) && is_code_free(merge, entry, merge_label(item->code)))
        payload_put(body, "identification", payload_text(merge_label(item->code)));
}

/* Without the nulls that clear nothing, which would leave empty parts behind. */
static json_t *pruned(json_t *patch, const json_t *stored)
{
    if (!json_is_object(patch))
        return json_is_null(patch) && !stored ? NULL : patch;
    json_t *left = json_object();
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (patch, key, value)
        payload_put(left, key, pruned(value, payload_member(stored, key)));
    return payload_unless_empty(left);
}

static json_t *effective_patch(struct merge *merge, const struct entry *entry, json_t *body)
{
    json_t *stored = json_object();
    for (void *member = entry->id ? json_object_iter(body) : NULL; member;
         member = json_object_iter_next(body, member)) {
        const char *key = json_object_iter_key(member);
        json_t *value = json_object_iter_value(member);
        if (json_is_object(value) || json_is_null(value))
            payload_put(stored, key,
                        object_read_field(merge->edit->graph, item_type_kind(entry->item_type),
                                          entry->id, key));
    }
    body = pruned(body, stored);
    return body ? body : json_object();
}

bool entry_write(struct merge *merge, struct entry *entry, json_t *body)
{
    const struct kind *kind = item_type_kind(entry->item_type);
    json_t *changed = json_object();
    if (!entry->is_written)
        add_texts(merge, entry, body);
    entry->stated_fields |= digests_stated_fields(body);
    body = effective_patch(merge, entry, body);
    if (!entry->id) {
        entry->id = object_create(merge->edit, kind, NULL, body, NULL);
        entry->is_new = true;
    } else {
        object_update(merge->edit, kind, entry->id, body, WRITE_MERGE, NULL, changed);
    }
    if (merge->edit->error->code)
        return entry_blame(merge, entry);
    entry->is_changed |= entry->is_new || !entry->external.reference || json_object_size(changed);
    entry->is_written = true;
    bitset_add(&merge->written, entry->id);
    if (!entry->external.reference)
        add_external_id(merge, entry);
    return true;
}

json_t *body_differences(json_t *body, const json_t *known)
{
    json_t *left = json_object();
    const char *key = NULL;
    json_t *value = NULL;
    json_object_foreach (body, key, value) {
        if (!json_object_get(known, key) || !payload_same(value, json_object_get(known, key)))
            payload_put(left, key, value);
    }
    return left;
}

bool entry_write_changes(struct merge *merge, struct entry *entry, body_maker *make)
{
    json_t *body = make(merge, entry);
    if (body && entry->known) {
        struct entry known = *entry;
        known.item = entry->known;
        body = body_differences(body, make(merge, &known));
    }
    return body && entry_write(merge, entry, body);
}

bool entry_blame(struct merge *merge, const struct entry *entry)
{
    struct error *error = merge->edit->error;
    struct fault *fault = &error->faults[0];
    const char *detail =
        scratch_format("%s%s%s: %s", entry_describe(entry), *fault->pointer ? ", at " : "",
                       fault->pointer, fault->detail);
    error_reword(fault, "%s", detail);
    *fault->pointer = 0;
    error->count = 1;
    error->line = entry->item->line;
    return false;
}

void entry_set_property(struct merge *merge, struct entry *entry,
                        const struct property_place *place, const char *text)
{
    if (text_equal(value_text(property_get(merge->graph, entry->id, place)), text))
        return;
    property_set_text(merge->edit, entry->id, place, text);
    entry->is_changed = true;
}

json_t *entry_json(const struct merge *merge, const struct entry *entry)
{
    return entry && entry->id ? reference_to_json(merge->graph, entry->id) : json_null();
}

json_t *moment_json(int64_t moment)
{
    return moment ? payload_text(moment_format(moment)) : json_null();
}

json_t *work_json(struct stated seconds)
{
    return seconds.is_given ? payload_text(duration_format_seconds(round(seconds.value)))
                            : json_null();
}

json_t *positive_json(struct stated number)
{
    return number.is_given && number.value > 0 ? payload_number(number_tidy(number.value))
                                               : json_null();
}

json_t *list_json(json_t *list)
{
    return json_array_size(list) ? list : json_null();
}
