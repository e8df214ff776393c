/* The one way to change a graph. Needs the write lock from beginning to end.
 *
 * Changes take effect at once, and the transaction remembers what they replaced. It ends with
 * transaction_keep() or transaction_rollback(). Several may be open on one graph, if only the
 * latest is written to and they are rolled back latest first.
 *
 * Values are copied in. Nothing here checks the schema or minds other entities: see cleanup.h. */
#pragma once

#include "model/base/memory.h"
#include "model/base/set.h"
#include "model/graph/graph.h"

struct change {
    enum {
        CHANGE_INSTANCE,
        CHANGE_INSERT,
        CHANGE_EXTRACT,
        CHANGE_ATTRIBUTE
    } kind;
    entity_id id;
    struct value value; /* owned: the instance before, the member, or the values before and after */
    uint32_t position, index;
};

struct transaction {
    struct graph *graph;
    VECTOR(struct change) changes;
    VECTOR(entity_id) released;    /* lost a reference, so they may be orphans */
    struct bitset saved;           /* entities whose earlier instance is among the changes */
    VECTOR(struct value) replaced; /* kept to the end, for callers that still hold them */
    entity_id first_id;
};

void transaction_begin(struct transaction *transaction, struct graph *graph);
void transaction_keep(struct transaction *transaction);
void transaction_rollback(struct transaction *transaction);

/* Anything that changes after a savepoint makes `changes.count` greater than it. */
size_t transaction_savepoint(struct transaction *transaction);
void transaction_rollback_to(struct transaction *transaction, size_t savepoint);

/* Makes the graph as it was before `earlier`, by changes of the transaction that was begun after
 * it. Rolling that back gives the graph as `earlier` left it. */
void transaction_undo(struct transaction *later, const struct transaction *earlier);

/* Whether the graph differs from what it was at the beginning. */
bool transaction_has_effect(const struct transaction *transaction);

/* A new entity with no attribute set, or a copy of `instance`. */
entity_id transaction_create(struct transaction *transaction, ifc_type type);
entity_id transaction_create_from(struct transaction *transaction, struct value instance);
/* Gives an id another instance, of any type. `$` deletes it. */
void transaction_replace(struct transaction *transaction, entity_id id, struct value instance);

/* The entity must have the attribute. Setting the value that it has is no change. */
void transaction_set(struct transaction *transaction, entity_id id, ifc_attribute attribute,
                     struct value value);
void transaction_set_at(struct transaction *transaction, entity_id id, size_t position,
                        struct value value);

/* As transaction_set(), but it does not cost more where another attribute is a long list. To set a
 * value and then set it back counts as a change. */
void transaction_set_alone(struct transaction *transaction, entity_id id, ifc_attribute attribute,
                           struct value value);

/* These cost the same however long the list is, but for moving its later members. An index beyond
 * the end appends, and a `$` becomes a list. Removing the last member leaves an empty list. */
void transaction_insert(struct transaction *transaction, entity_id id, ifc_attribute attribute,
                        size_t index, struct value member);
void transaction_append(struct transaction *transaction, entity_id id, ifc_attribute attribute,
                        entity_id member);
/* Removes every occurrence. */
void transaction_remove(struct transaction *transaction, entity_id id, ifc_attribute attribute,
                        entity_id member);
