/* Deleting without leaving a dangling reference, an empty relationship or an orphan. */
#pragma once

#include "model/graph/transaction.h"

/* Deletes an entity and takes it out of all that refers to it. What can't stand without it, such as
 * a relationship left empty, goes too. What it referred to waits for cleanup_orphans(). */
void cleanup_delete(struct transaction *transaction, entity_id id);

/* Takes a member out of a list. An empty list becomes `$`, or, if it is required, ends its owner.
 */
void cleanup_remove(struct transaction *transaction, entity_id id, ifc_attribute attribute,
                    entity_id member);

/* Deletes what has lost its last user in this transaction, and has no life of its own: anything
 * without a GlobalId, and property sets. */
void cleanup_orphans(struct transaction *transaction);

/* Whether more than one reference uses the entity, so that it must be copied to be edited. */
bool cleanup_is_shared(const struct graph *graph, entity_id id);

/* Whether a reference only says something about its target, as a style does about a solid. */
bool cleanup_is_annotation(const struct graph *graph, struct link link);
