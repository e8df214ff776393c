#include "model/views/fields/lost_products.h"

#include "model/entities/lost_products.h"
#include "model/views/expect.h"

static json_t *read_lost(struct view *view, entity_id id, const struct field *field)
{
    (void)field;
    struct lost_products lost = lost_products_of(view->graph, id);
    json_t *list = lost.count ? json_array() : NULL;
    for (size_t i = 0; i < lost.count; i++)
        json_array_append(list, json_pack("{sO* sO* sO*}", "product",
                                          payload_text(lost.items[i].global_id), "type",
                                          payload_text(lost.items[i].class), "detail",
                                          payload_text(lost.items[i].description)));
    return list;
}

static bool write_lost(struct edit *edit, const struct field_target *target, json_t *wanted)
{
    if (wanted && !edit_expect(edit, wanted, JSON_ARRAY, target->path))
        return false;
    struct lost_products lost = lost_products_of(edit->graph, target->id);
    json_t *positions = json_object();
    for (size_t i = 0; i < lost.count; i++)
        payload_put(positions, lost.items[i].global_id, payload_count(i));
    struct lost_products kept = {0};
    for (size_t i = 0; i < json_array_size(wanted); i++) {
        const char *product = payload_member_text(json_array_get(wanted, i), "product");
        json_t *position = product ? payload_member(positions, product) : NULL;
        if (!position || !lost.items)
            return INVALID(edit, PATH_INDEX(target->path, i),
                           "This is not among the products that the task has lost. The list can "
                           "only be shortened, or cleared with null.");
        SCRATCH_PUSH(&kept, lost.items[json_integer_value(position)]);
        json_object_del(positions, product);
    }
    lost_products_set(edit, target->id, kept);
    return true;
}

const struct field_type lost_products_field = {read_lost, write_lost};
