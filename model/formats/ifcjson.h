/* ifcJSON, in and out, by the schema tables. */
#pragma once

#include "model/base/buffer.h"
#include "model/graph/graph.h"

bool ifcjson_is(const struct blob *file);
/* The same model as SPF, in a new blob; or NULL. `now` is seconds of UTC. */
struct blob *ifcjson_read(const struct blob *file, int64_t now, struct warnings *warnings,
                          struct error *error);

/* An entity without a GlobalId stands inside its one user, or else has a `globalId` of its own in
 * the file. Fails on an entity that the schema lacks. Needs the read lock. */
bool ifcjson_write(const struct graph *graph, struct buffer *out, struct error *error);
