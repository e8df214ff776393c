/* Finding the objects that a sheet names, by code or by name. All is in scratch memory. */
#pragma once

#include "model/entities/edit.h"
#include "model/entities/selector.h"
#include "model/exchange/sheets/table.h"
#include "model/formats/payload.h"

/* Those that a GlobalId or a code names. A code may have lost its leading zeros. */
struct id_list lookup_code(struct table *table, const struct selector *selector, const char *key);

/* The same for a row that may make the object. 7 and 007 in one sheet are two. */
struct id_list lookup_stored_code(struct table *table, const struct edit *edit,
                                  const struct selector *selector, const char *code);

/* A collection by name. Case, accents and the order of words make no difference, so "ONE, Worker"
 * finds "Worker One". */
struct name_index {
    const struct selector *selector;
    json_t *ids; /* from a name's key to a list */
};

struct name_index lookup_index(const struct graph *graph, const struct selector *selector);
void lookup_add(struct name_index *index, const char *name, entity_id id);

/* By code, else by name, else by the code of "A120 - Pour walls". Where an object has the name of
 * one above it, as an allocation may have its pool's, the one above is meant. */
struct id_list lookup_any(struct table *table, const struct name_index *index, const char *text);
struct id_list lookup_name(const struct graph *graph, const struct name_index *index,
                           const char *name);
