#include "model/entities/owner_history.h"

#include "model/base/version.h"
#include "model/graph/cleanup.h"

static const char product_name[] = "Muster";

static int64_t read_instant(const struct graph *graph, entity_id history, ifc_attribute attribute)
{
    struct value stamp = graph_get(graph, history, attribute);
    const int64_t year_10000 = 253402300800;
    if (stamp.kind != VALUE_INTEGER || stamp.integer < 0 || stamp.integer >= year_10000)
        return -1;
    return stamp.integer;
}

static const char *user_name(const struct graph *graph, entity_id user)
{
    entity_id person = graph_reference(graph, user, ATTR_ThePerson);
    const char *name = graph_text(graph, person, ATTR_Identification);
    if (name && *name)
        return name;
    const char *given = graph_text(graph, person, ATTR_GivenName);
    const char *family = graph_text(graph, person, ATTR_FamilyName);
    if (given && *given && family && *family)
        return scratch_format("%s %s", given, family);
    name = family && *family ? family : given;
    return name && *name ? name : NULL;
}

struct owner_history owner_history_of(const struct graph *graph, entity_id id)
{
    entity_id history = graph_reference(graph, id, ATTR_OwnerHistory);
    return (struct owner_history){
        .created = read_instant(graph, history, ATTR_CreationDate),
        .modified = read_instant(graph, history, ATTR_LastModifiedDate),
        .user = user_name(graph, graph_reference(graph, history, ATTR_LastModifyingUser)),
    };
}

bool owner_history_is_ours(const struct graph *graph, entity_id id)
{
    entity_id history = graph_reference(graph, id, ATTR_OwnerHistory);
    entity_id application = graph_reference(graph, history, ATTR_LastModifyingApplication);
    return text_equal(graph_text(graph, application, ATTR_ApplicationFullName), product_name);
}

/* The entity of `type` with that Identification, made if need be. */
static entity_id identified(struct edit *edit, ifc_type type, const char *identification)
{
    struct id_list found = graph_find(edit->graph, ATTR_Identification, identification);
    for (size_t i = 0; i < found.count; i++) {
        /* An actor's person or organization is the user's to rename or delete. */
        if (graph_type(edit->graph, found.items[i]) == type &&
            !graph_referrers(edit->graph, found.items[i], IfcActor, ATTR_TheActor).count)
            return found.items[i];
    }
    entity_id id = transaction_create(edit->transaction, type);
    edit_set(edit, id, ATTR_Identification, value_string(identification));
    edit_set(edit, id, type == IfcPerson ? ATTR_FamilyName : ATTR_Name,
             value_string(identification));
    return id;
}

static entity_id current_user(struct edit *edit)
{
    entity_id person = identified(edit, IfcPerson, edit->user);
    entity_id user = id_list_first(
        graph_referrers(edit->graph, person, IfcPersonAndOrganization, ATTR_ThePerson));
    if (!user) {
        user = transaction_create(edit->transaction, IfcPersonAndOrganization);
        edit_set(edit, user, ATTR_ThePerson, value_reference(person));
        edit_set(edit, user, ATTR_TheOrganization,
                 value_reference(identified(edit, IfcOrganization, product_name)));
    }
    return user;
}

static entity_id current_application(struct edit *edit)
{
    static const char identifier[] = "Muster " MUSTER_VERSION;
    struct id_list known = graph_of_type(edit->graph, IfcApplication);
    for (size_t i = known.count; i--;) {
        if (text_equal(graph_text(edit->graph, known.items[i], ATTR_ApplicationIdentifier),
                       identifier))
            return known.items[i];
    }
    entity_id id = transaction_create(edit->transaction, IfcApplication);
    edit_set(edit, id, ATTR_ApplicationDeveloper,
             value_reference(identified(edit, IfcOrganization, product_name)));
    edit_set(edit, id, ATTR_Version, value_string(MUSTER_VERSION));
    edit_set(edit, id, ATTR_ApplicationFullName, value_string(product_name));
    edit_set(edit, id, ATTR_ApplicationIdentifier, value_string(identifier));
    return id;
}

/* Signs `history`. It keeps the origin of `earlier`, which may be itself or 0. */
static entity_id sign(struct edit *edit, entity_id history, entity_id earlier, const char *action)
{
    const struct graph *graph = edit->graph;
    entity_id user = current_user(edit);
    entity_id application = current_application(edit);
    entity_id owner = graph_reference(graph, earlier, ATTR_OwningUser);
    entity_id origin = graph_reference(graph, earlier, ATTR_OwningApplication);
    struct value created = graph_get(graph, earlier, ATTR_CreationDate);
    edit_set(edit, history, ATTR_OwningUser,
             value_reference(graph_is_a(graph, owner, IfcPersonAndOrganization) ? owner : user));
    edit_set(edit, history, ATTR_OwningApplication,
             value_reference(graph_is_a(graph, origin, IfcApplication) ? origin : application));
    edit_set(edit, history, ATTR_CreationDate,
             created.kind == VALUE_INTEGER ? created : value_integer(edit->now));
    edit_set(edit, history, ATTR_ChangeAction, value_enumeration(action));
    edit_set(edit, history, ATTR_LastModifiedDate, value_integer(edit->now));
    edit_set(edit, history, ATTR_LastModifyingUser, value_reference(user));
    edit_set(edit, history, ATTR_LastModifyingApplication, value_reference(application));
    return history;
}

void owner_history_note_creation(struct edit *edit, entity_id id)
{
    if (!graph_exists(edit->graph, edit->creation_history))
        edit->creation_history =
            sign(edit, transaction_create(edit->transaction, IfcOwnerHistory), 0, "ADDED");
    edit_set(edit, id, ATTR_OwnerHistory, value_reference(edit->creation_history));
}

void owner_history_note_change(struct edit *edit, entity_id id)
{
    const struct graph *graph = edit->graph;
    entity_id earlier = graph_reference(graph, id, ATTR_OwnerHistory);
    if (!graph_is_a(graph, earlier, IfcOwnerHistory))
        earlier = 0;
    if (earlier >= edit->transaction->first_id)
        return; /* signed by this edit already */
    if (earlier != edit->earlier_history || !graph_exists(graph, edit->later_history)) {
        bool in_place = earlier && !cleanup_is_shared(graph, earlier);
        edit->earlier_history = earlier;
        edit->later_history =
            sign(edit, in_place ? earlier : transaction_create(edit->transaction, IfcOwnerHistory),
                 earlier, "MODIFIED");
    }
    edit_set(edit, id, ATTR_OwnerHistory, value_reference(edit->later_history));
}
