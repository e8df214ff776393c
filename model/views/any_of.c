#include "model/views/any_of.h"

#include "model/base/arena.h"
#include "model/base/set.h"
#include "model/formats/query.h"
#include "model/views/ranges.h"

bool any_of(narrowing *narrow, void *context, const char *name, const json_t *member,
            struct id_list *ids)
{
    struct name_list values = query_values(member);
    if (values.count == 1)
        return narrow(context, name, values.items[0], ids);
    const char *range = values.count == 2 ? range_join(values.items[0], values.items[1]) : NULL;
    if (range)
        return narrow(context, name, range, ids);
    struct bitset passed = {0};
    bool is_sound = true;
    for (size_t i = 0; i < values.count && is_sound; i++) {
        struct id_list rest = {0};
        for (size_t j = 0; j < ids->count; j++) {
            if (!bitset_has(&passed, ids->items[j]))
                SCRATCH_PUSH(&rest, ids->items[j]);
        }
        is_sound = narrow(context, name, values.items[i], &rest);
        for (size_t j = 0; j < rest.count; j++)
            bitset_add(&passed, rest.items[j]);
    }
    size_t kept = 0;
    for (size_t i = 0; i < ids->count; i++) {
        if (bitset_has(&passed, ids->items[i]))
            ids->items[kept++] = ids->items[i];
    }
    ids->count = kept;
    bitset_free(&passed);
    return is_sound;
}
