/* What follows from creating, changing or deleting an object. The caller does the writing, between
 * two calls: the first reads how things stand, and the second compares and recalculates.
 *
 * An object's kind is told by its selector. All is in scratch memory. */
#pragma once

#include "model/entities/cost_links.h"
#include "model/entities/ledger.h"
#include "model/entities/ledger_columns.h"
#include "model/entities/ledger_totals.h"
#include "model/entities/selectors.h"
#include "model/plan/allocation.h"
#include "model/plan/calendar_edits.h"
#include "model/plan/rate_doubts.h"
#include "model/plan/task_edits.h"

/* Texts are as they are stored, or NULL. */
struct resource_state {
    struct allocation allocation;
    entity_id parent;
    const char *start, *finish;
    int64_t stated_work; /* see allocation_stated_work() */
};

struct object_change {
    const struct selector *selector;
    entity_id id;
    struct edited_fields fields;
    struct task_state task;
    struct resource_state resource;
    struct calendar_watch calendars;
    struct ledger_watch ledgers;
    struct rate_doubts doubts;
    struct cost_links cost_links;
    struct id_list cost_items; /* that a product was assigned to */
};

/* Of the fields that bear on calendars, `fields.given` need only have those that may differ. */
bool change_begin(struct planner *planner, struct object_change *change,
                  const struct selector *selector, entity_id id, struct edited_fields fields);
/* `changed` has the fields that writing has changed. */
bool change_follow(struct planner *planner, struct object_change *change, unsigned changed,
                   const struct path *path);

/* A new object has no first call. */
bool creation_follow(struct planner *planner, const struct selector *selector, entity_id id,
                     unsigned given, const struct path *path);

/* After a task's products were changed in another way. */
bool products_follow(struct planner *planner, entity_id task);

struct deletion {
    const struct selector *selector;
    struct id_list dependents;                /* allocations whose productivity may give less */
    SCRATCH_LIST(struct allocation) bereft;   /* of a task */
    SCRATCH_LIST(struct totals_place) totals; /* in which entries that go are counted */
    struct calendar_watch calendars;
    struct ledger_watch ledgers;
    struct cost_links cost_links;
};

/* `doomed` is the object, and all that goes with it. */
struct deletion deletion_begin(struct planner *planner, const struct selector *selector,
                               struct id_list doomed);
bool deletion_follow(struct planner *planner, const struct deletion *deletion);
