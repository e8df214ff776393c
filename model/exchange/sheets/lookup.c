#include "model/exchange/sheets/lookup.h"

#include <stdlib.h>
#include <string.h>

#include "model/entities/codes.h"
#include "model/entities/nesting.h"
#include "model/entities/references.h"

static struct id_list with_code(const struct graph *graph, const struct selector *selector,
                                const char *code)
{
    return reference_matches(graph, selector, text_concatenate(NAMES("code:", code)));
}

struct id_list lookup_code(struct table *table, const struct selector *selector, const char *key)
{
    const struct graph *graph = table->graph;
    if (!*key)
        return (struct id_list){0};
    struct id_list found = with_code(graph, selector, key);
    if (!found.count)
        found = reference_matches(graph, selector, key);
    bool may_lack_zeros = !found.count && *key != '0' && !key[strspn(key, "0123456789")];
    for (int zeros = 1; may_lack_zeros && zeros < 12; zeros++)
        id_list_add_all(&found,
                        with_code(graph, selector, scratch_format("%0*d%s", zeros, 0, key)));
    if (may_lack_zeros && found.count)
        warnings_add(table->warnings, "leading-zeros", 0,
                     "The code %.40s was taken for %s, since spreadsheets drop leading zeros.", key,
                     reference_describe(graph, found.items[0]));
    return found;
}

struct id_list lookup_stored_code(struct table *table, const struct edit *edit,
                                  const struct selector *selector, const char *code)
{
    struct id_list found = lookup_code(table, selector, code);
    if (found.count == 1 && found.items[0] >= edit->transaction->first_id &&
        !text_equal(code_of(table->graph, found.items[0]), code))
        found.count = 0;
    return found;
}

static int compare_texts(const void *left, const void *right)
{
    return strcmp(*(const char *const *)left, *(const char *const *)right);
}

static const char *key_of(const char *name)
{
    struct name_list words = words_split(name);
    /* "Block 1 level 2" is not "Block 2 level 1". */
    if (words.count > 1 && words.count <= 4 && !strpbrk(name, "0123456789"))
        qsort((void *)words.items, words.count, sizeof *words.items, compare_texts);
    SCRATCH_PUSH(&words, NULL);
    return text_join(words.items);
}

void lookup_add(struct name_index *index, const char *name, entity_id id)
{
    const char *key = name ? key_of(name) : "";
    if (!*key)
        return;
    if (!payload_member(index->ids, key))
        payload_put(index->ids, key, json_array());
    json_array_append(payload_member(index->ids, key), payload_count(id));
}

struct name_index lookup_index(const struct graph *graph, const struct selector *selector)
{
    struct name_index index = {selector, json_object()};
    struct id_list all =
        selector_filter(selector, graph, graph_instances(graph, selector->classes));
    for (size_t i = 0; i < all.count; i++)
        lookup_add(&index, graph_text(graph, all.items[i], ATTR_Name), all.items[i]);
    return index;
}

struct id_list lookup_name(const struct graph *graph, const struct name_index *index,
                           const char *name)
{
    const char *key = key_of(name);
    const json_t *ids = payload_member(index->ids, key);
    struct id_list found = {0};
    for (size_t i = 0; i < json_array_size(ids); i++) {
        entity_id id = (entity_id)json_integer_value(json_array_get(ids, i));
        entity_id parent = nesting_parent(graph, index->selector, id);
        if (!parent ||
            !text_equal(graph_text(graph, parent, ATTR_Name), graph_text(graph, id, ATTR_Name)))
            SCRATCH_PUSH(&found, id);
    }
    return found;
}

struct id_list lookup_any(struct table *table, const struct name_index *index, const char *text)
{
    struct id_list found = lookup_code(table, index->selector, text);
    if (!found.count && *text)
        found = lookup_name(table->graph, index, text);
    size_t length = strcspn(text, " :");
    if (found.count || !length || !text[length])
        return found;
    found = with_code(table->graph, index->selector, scratch_text(text, length));
    const char *name =
        found.count == 1 ? graph_text(table->graph, found.items[0], ATTR_Name) : NULL;
    return name && text_equal(key_of(name), key_of(text + length)) ? found : (struct id_list){0};
}
