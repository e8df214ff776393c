/* Reading, creating, changing and deleting an object of any kind. */
#pragma once

#include "model/objects/kind.h"

/* The objects of a kind, in their stable order. */
struct id_list object_list(const struct graph *graph, const struct kind *kind);

/* Fails only if a file's parts contain themselves, or are too many to show. */
json_t *object_read(struct view *view, const struct kind *kind, entity_id id, struct error *error);
/* One field, which the kind must have. */
json_t *object_read_field(struct view *view, const struct kind *kind, entity_id id,
                          const char *name);

/* `reference` is the one in the request's path, or NULL; the new object takes its GlobalId or its
 * identification from it. Returns 0 on failure. */
entity_id object_create(struct edit *edit, const struct kind *kind, const char *reference,
                        json_t *body, const struct path *path);

bool object_update(struct edit *edit, const struct kind *kind, entity_id id, json_t *body,
                   enum write_mode mode, const struct path *path);

/* Without `cascade`, refuses an object that has children or is in use. */
bool object_delete(struct edit *edit, const struct kind *kind, entity_id id, bool cascade);
