#include "model/views/queries.h"

#include "model/entities/selectors.h"
#include "model/views/any_of.h"
#include "model/views/product_filters.h"

/* A classification that is asked for within one system is matched with that, as a plain filter. */
static bool is_product_filter(const struct filters *filters, json_t *query, const char *name)
{
    if (filters->kind->selector != &product_selector || !product_filter_is_own(name))
        return false;
    const char *other = NULL;
    json_t *member = NULL;
    json_object_foreach (query, other, member) {
        if (text_equal(name, "classification") && text_starts_with(other, "classifications."))
            return false;
    }
    return true;
}

static bool narrow_products(void *context, const char *name, const char *text, struct id_list *ids)
{
    return product_filter_apply(context, name, text, ids);
}

/* With the filters that have one value, since those that reach into a list hold for one entry. */
static bool narrow_plainly(void *context, const char *name, const char *text, struct id_list *ids)
{
    struct filters filters = *(const struct filters *)context;
    filters.capacity = 0;
    if (!filters_add(&filters, name, text))
        return false;
    *ids = filters_apply(&filters, *ids);
    return true;
}

bool query_apply(struct filters filters, json_t *query, struct id_list *ids)
{
    struct name_list later = {0};
    const char *name = NULL;
    json_t *member = NULL;
    json_object_foreach (query, name, member) {
        if (text_is_one_of(name, filters.other_names))
            continue;
        if (json_is_array(member) || is_product_filter(&filters, query, name))
            SCRATCH_PUSH(&later, name);
        else if (!filters_add(&filters, name, json_string_value(member)))
            return false;
    }
    *ids = filters_apply(&filters, *ids);
    for (size_t i = 0; i < later.count; i++) {
        name = later.items[i];
        narrowing *narrow =
            is_product_filter(&filters, query, name) ? narrow_products : narrow_plainly;
        if (!any_of(narrow, &filters, name, json_object_get(query, name), ids))
            return false;
    }
    return true;
}
