/* One request's writes, and the simplest changes to entities. An edit lives on the stack, and needs
 * the write lock. */
#pragma once

#include "model/base/arena.h"
#include "model/base/text.h"
#include "model/graph/transaction.h"

/* An object that is gone, as the change feed names it. The edit owns the last two texts, either of
 * which may be NULL. */
struct deleted_object {
    const char *collection;
    char *global_id, *identification;
};

struct edit {
    const struct graph *graph;
    struct transaction *transaction;
    struct error *error;
    struct warnings *warnings; /* for the reply; NULL if nobody listens */
    bool takes_any_value;      /* as from another tool's file; see plausible.h */
    const char *user;
    int64_t now; /* seconds of UTC */

    VECTOR(entity_id) changed; /* objects whose owner history edit_finish() is to sign */
    VECTOR(struct deleted_object) deleted;

    /* Owner histories, which the objects of one edit share. */
    entity_id creation_history;
    entity_id earlier_history, later_history;
};

struct edit edit_begin(struct transaction *transaction, const char *user, int64_t now,
                       struct error *error);

/* Frees what it holds. An edit that is to be kept needs edit_finish() first. */
void edit_end(struct edit *edit);

/* For edit_finish() to sign. */
void edit_note_change(struct edit *edit, entity_id object);

/* A new entity, with a new GlobalId if it is rooted. */
entity_id edit_create(struct edit *edit, ifc_type type);
void edit_set(struct edit *edit, entity_id id, ifc_attribute attribute, struct value value);

/* The project's IfcProject, which is made if the file had none. */
entity_id edit_project(struct edit *edit);
/* The same, but 0 if there is none. */
entity_id project_entity(const struct graph *graph);

/* The entity behind an attribute, safe to change: a copy, if others use it too. 0 if none. */
entity_id edit_own(struct edit *edit, entity_id owner, ifc_attribute attribute);
/* Sets an attribute of the part behind an object's attribute, which is made, as a `type`, or copied
 * if need be. Notes the object as changed, and returns true, if that is a change. */
bool edit_set_in_part(struct edit *edit, entity_id object, ifc_attribute part, ifc_type type,
                      ifc_attribute attribute, struct value value);
/* A shallow copy. A copy of a rooted entity gets its own GlobalId. */
entity_id edit_copy(struct edit *edit, entity_id id);

/* Says in the reply that something was accepted, but may not be what was meant. */
#define WARN(edit, code, ...) warnings_add((edit)->warnings, code, 0, __VA_ARGS__)

/* Refuses a value in the request. Is false. */
#define INVALID(edit, path, ...) FAIL_AT((edit)->error, ERROR_INVALID_VALUE, path, __VA_ARGS__)
