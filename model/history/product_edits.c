#include "model/history/product_edits.h"

#include "model/entities/cost_links.h"
#include "model/entities/owner_history.h"
#include "model/entities/references.h"
#include "model/entities/typing.h"
#include "model/views/kinds/products.h"
#include "model/views/object.h"
#include "model/views/values_json.h"

/* Links to the plan are copied with the plan. */
static const char *const *const carried_fields =
    NAMES("identification", "name", "description", "predefinedType", "objectType", "elementType",
          "applicableOccurrence", "material", "propertySets", "quantitySets", "classifications",
          "documents", "libraries", "approvals");

/* Types come first, since a product's edit may rest on its type's. */
static struct id_list signed_here(const struct graph *graph)
{
    struct id_list all = graph_instances(graph, IFC_TYPES(IfcTypeProduct));
    id_list_add_all(&all, graph_instances(graph, IFC_TYPES(IfcProduct)));
    struct id_list ours = {0};
    for (size_t i = 0; i < all.count; i++) {
        if (owner_history_is_ours(graph, all.items[i]))
            SCRATCH_PUSH(&ours, all.items[i]);
    }
    return ours;
}

bool product_edits_exist(const struct graph *graph)
{
    return signed_here(graph).count;
}

/* Whether the new file has something that was made in this project. */
static bool is_export_of_project(const struct counterparts *counterparts,
                                 const struct graph *source)
{
    const struct graph *new = counterparts->new;
    struct id_list objects = graph_instances(new, IFC_TYPES(IfcObjectDefinition));
    for (size_t i = 0; i < objects.count; i++) {
        entity_id id = objects.items[i];
        if (graph_type(new, id) != IfcProject &&
            counterpart_by_global_id(new, id, counterparts->old) &&
            !counterpart_by_global_id(new, id, source))
            return true;
    }
    return false;
}

struct id_list product_edits_made(const struct counterparts *counterparts,
                                  const struct graph *source)
{
    const struct graph *old = counterparts->old;
    struct id_list ours = source ? signed_here(old) : (struct id_list){0};
    struct id_list made = {0};
    for (size_t i = 0; i < ours.count; i++) {
        entity_id id = ours.items[i];
        if (!counterpart_of(counterparts, id) && !graph_reference(old, id, ATTR_Representation) &&
            !counterpart_by_global_id(old, id, source))
            SCRATCH_PUSH(&made, id);
    }
    return made.count && is_export_of_project(counterparts, source) ? (struct id_list){0} : made;
}

/* One value in the source, in the project, and in the new file. */
struct versions {
    json_t *source, *ours, *theirs;
};

/* The whole value that keeps both sides' changes. Sets are merged for `depth` levels, down to their
 * members. `*conflict` gets the name of a value that both have changed. */
static json_t *merged(struct versions versions, int depth, const char *name, const char **conflict)
{
    if (payload_same(versions.source, versions.ours) ||
        payload_same(versions.ours, versions.theirs))
        return versions.theirs;
    if (payload_same(versions.source, versions.theirs))
        return versions.ours;
    if (!depth) {
        *conflict = name;
        return versions.theirs;
    }
    json_t *keys = json_object();
    json_object_update(keys, versions.theirs);
    json_object_update(keys, versions.ours);
    json_t *result = json_object();
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach (keys, key, member) {
        struct versions inner = {payload_member(versions.source, key),
                                 payload_member(versions.ours, key),
                                 payload_member(versions.theirs, key)};
        payload_put(result, key,
                    merged(inner, depth - 1, scratch_format("%s.%s", name, key), conflict));
    }
    return payload_unless_empty(result);
}

/* The merge patch that turns one value into another. */
static json_t *patch_between(json_t *from, json_t *to)
{
    if (!to)
        return json_null();
    if (!json_is_object(from) || !json_is_object(to))
        return to;
    json_t *patch = json_object();
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach (from, key, member) {
        if (!payload_member(to, key))
            payload_put(patch, key, json_null());
    }
    json_object_foreach (to, key, member) {
        if (!payload_same(member, payload_member(from, key)))
            payload_put(patch, key, patch_between(payload_member(from, key), member));
    }
    return patch;
}

struct carrier {
    struct edit *edit;
    const struct counterparts *counterparts;
    const struct graph *source;
    const struct kind *kind;
    entity_id in_source, in_old, in_new;
};

/* Each version is the GlobalId that the type has in the new graph. */
static struct versions type_versions(const struct carrier *carrier)
{
    const struct counterparts *counterparts = carrier->counterparts;
    const struct graph *new = counterparts->new;
    entity_id first = counterpart_by_global_id(
        carrier->source, typing_type_of(carrier->source, carrier->in_source), counterparts->old);
    entity_id ours = typing_type_of(counterparts->old, carrier->in_old);
    return (struct versions){reference_to_json(new, counterpart_of(counterparts, first)),
                             reference_to_json(new, counterpart_of(counterparts, ours)),
                             reference_to_json(new, typing_type_of(new, carrier->in_new))};
}

static void add_change(const struct carrier *carrier, const char *name, struct versions versions,
                       json_t *patch)
{
    const char *conflict = NULL;
    int depth = text_is_one_of(name, NAMES("propertySets", "quantitySets")) ? 2 : 0;
    json_t *wanted = merged(versions, depth, name, &conflict);
    if (!payload_same(wanted, versions.theirs))
        payload_put(patch, name, patch_between(versions.theirs, wanted));
    if (conflict)
        WARN(
            carrier->edit, "edit-overwritten",
            "The file has changed %.120s of %s, which was edited here too. The file's value holds.",
            conflict, reference_describe(carrier->counterparts->new, carrier->in_new));
}

static void carry(const struct carrier *carrier)
{
    struct edit *edit = carrier->edit;
    const struct kind *kind = carrier->kind;
    json_t *patch = json_object();
    for (const char *const *name = carried_fields; *name; name++) {
        if (!field_named(kind->fields, *name))
            continue;
        struct versions versions = {
            object_read_field(carrier->source, kind, carrier->in_source, *name),
            object_read_field(carrier->counterparts->old, kind, carrier->in_old, *name),
            object_read_field(edit->graph, kind, carrier->in_new, *name)};
        add_change(carrier, *name, versions, patch);
    }
    if (kind == &product_kind)
        add_change(carrier, "typedBy", type_versions(carrier), patch);
    if (!json_object_size(patch))
        return;
    entity_id id = carrier->in_new;
    size_t savepoint = transaction_savepoint(edit->transaction);
    struct cost_links links = cost_links_watch(edit->graph, id_list_over(&id, 1));
    if (object_update(edit, kind, id, patch, WRITE_MERGE, NULL, NULL)) {
        cost_links_follow(edit, links);
        return;
    }
    transaction_rollback_to(edit->transaction, savepoint);
    WARN(edit, "edit-overwritten", "The edits of %s do not fit the new file, and are lost. %s",
         reference_describe(edit->graph, id), edit->error->faults[0].detail);
    *edit->error = (struct error){0};
}

void product_edits_carry(struct edit *edit, const struct counterparts *counterparts,
                         const struct graph *source)
{
    const struct graph *old = counterparts->old;
    struct id_list ours = source ? signed_here(old) : (struct id_list){0};
    for (size_t i = 0; i < ours.count; i++) {
        struct arena mark = scratch_mark();
        struct carrier carrier = {
            .edit = edit,
            .counterparts = counterparts,
            .source = source,
            .kind = graph_is_a(old, ours.items[i], IfcProduct) ? &product_kind : &product_type_kind,
            .in_source = counterpart_by_global_id(old, ours.items[i], source),
            .in_old = ours.items[i],
            .in_new = counterpart_of(counterparts, ours.items[i])};
        if (carrier.in_source &&
            selector_holds(carrier.kind->selector, edit->graph, carrier.in_new))
            carry(&carrier);
        scratch_rewind(mark);
    }
}
