#include "model/views/product_filters.h"

#include "model/entities/references.h"
#include "model/entities/typing.h"
#include "model/takeoff/materials.h"
#include "model/takeoff/product_groups.h"
#include "model/takeoff/storeys.h"

const char *const product_filter_names[] = {"storey", NULL};

struct product_filter {
    const struct graph *graph;
    const char *text;
    bool is_none;
    struct id_list storeys;
    /* For a property: whether an object lacks it, and the ways in which it may have the value. */
    struct filters lacks, matches[2];
};

bool product_filter_is_own(const char *name)
{
    return text_is_one_of(name, NAMES("storey", "material", "classification")) ||
           text_starts_with(name, "propertySets.") || text_starts_with(name, "quantitySets.");
}

static bool is_same_name(const char *a, const char *b)
{
    return a && text_alike(text_name_key(text_tidy_name(a)), text_name_key(text_tidy_name(b)));
}

static bool find_storeys(struct product_filter *filter, struct error *error)
{
    const struct selector storey_selector = {.noun = "storey",
                                             .classes = IFC_TYPES(IfcBuildingStorey)};
    struct id_list all = graph_of_type(filter->graph, IfcBuildingStorey);
    struct name_list names = {0};
    filter->storeys = reference_matches(filter->graph, &storey_selector, filter->text);
    for (size_t i = 0; i < all.count; i++) {
        const char *name = graph_text(filter->graph, all.items[i], ATTR_Name);
        if (is_same_name(name, filter->text))
            SCRATCH_PUSH(&filter->storeys, all.items[i]);
        if (name)
            SCRATCH_PUSH(&names, name);
    }
    SCRATCH_PUSH(&names, NULL);
    if (filter->is_none)
        SCRATCH_PUSH(&filter->storeys, 0);
    return filter->storeys.count ||
           FAIL(error, ERROR_UNKNOWN_REFERENCE,
                "There is no storey \"%.60s\". The model has %.300s.", filter->text,
                names.count > 1 ? text_join(names.items) : "none");
}

static bool is_on_storey(const struct product_filter *filter, entity_id product)
{
    bool is_storey = graph_type(filter->graph, product) == IfcBuildingStorey;
    return !is_storey && id_list_has(filter->storeys, storey_of(filter->graph, product));
}

/* A star at the end stands for any rest. */
static bool fits_prefix(const char *pattern, const char *text)
{
    size_t length = strlen(pattern);
    return text && length && pattern[length - 1] == '*' &&
           strncasecmp(pattern, text, length - 1) == 0;
}

static bool has_material(const struct product_filter *filter, entity_id product)
{
    struct name_list names = materials_names(filter->graph, product);
    if (filter->is_none)
        return !names.count;
    for (size_t i = 0; i < names.count; i++) {
        if (is_same_name(names.items[i], filter->text) || fits_prefix(filter->text, names.items[i]))
            return true;
    }
    SCRATCH_PUSH(&names, NULL);
    return names.count > 2 && text_equal(text_join(names.items), filter->text);
}

static bool has_classification(const struct product_filter *filter, entity_id product)
{
    struct id_list references = product_classifications(filter->graph, product);
    for (size_t i = 0; i < references.count; i++) {
        const char *code = graph_text(filter->graph, references.items[i], ATTR_Identification);
        if (code && filter->is_none)
            return false;
        if (text_equal(code, filter->text) || fits_prefix(filter->text, code))
            return true;
    }
    return filter->is_none;
}

static bool passes(const struct filters *filters, entity_id id)
{
    return filters_apply(filters, id_list_over(&id, 1)).count;
}

/* A product's own value hides its type's. */
static bool has_property(const struct product_filter *filter, entity_id product)
{
    entity_id type = typing_type_of(filter->graph, product);
    entity_id owner = type && passes(&filter->lacks, product) ? type : product;
    if (filter->is_none)
        return passes(&filter->lacks, owner);
    for (size_t i = 0; i < COUNT_OF(filter->matches); i++) {
        if (passes(&filter->matches[i], owner))
            return true;
    }
    return false;
}

/* A value that has a unit, or is one of an enumeration, lies a step further in. */
static bool prepare_property(struct product_filter *filter, struct filters blank, const char *name)
{
    static const char *const endings[] = {"", ".value"};
    filter->lacks = blank;
    bool is_sound = filters_add(&filter->lacks, name, "none");
    for (size_t i = 0; i < COUNT_OF(endings) && is_sound; i++) {
        filter->matches[i] = blank;
        is_sound = filters_add(&filter->matches[i], scratch_format("%s%s", name, endings[i]),
                               filter->text);
    }
    return is_sound;
}

bool product_filter_apply(const struct filters *plain, const char *name, const char *text,
                          struct id_list *products)
{
    struct filters blank = {.graph = plain->graph,
                            .kind = plain->kind,
                            .other_names = plain->other_names,
                            .error = plain->error};
    struct product_filter filter = {
        .graph = plain->graph, .text = text, .is_none = text_equal(text, "none")};
    bool (*test)(const struct product_filter *, entity_id) = has_property;
    if (text_equal(name, "storey"))
        test = is_on_storey;
    else if (text_equal(name, "material"))
        test = has_material;
    else if (text_equal(name, "classification"))
        test = has_classification;
    if ((test == is_on_storey && !find_storeys(&filter, plain->error)) ||
        (test == has_property && !prepare_property(&filter, blank, name)))
        return false;
    size_t kept = 0;
    for (size_t i = 0; i < products->count; i++) {
        struct arena mark = scratch_mark();
        if (test(&filter, products->items[i]))
            products->items[kept++] = products->items[i];
        scratch_rewind(mark);
    }
    products->count = kept;
    return true;
}
