/* The graph as SPF. Both functions need the read lock; what they produce does not. */
#pragma once

#include "model/base/rope.h"
#include "model/graph/graph.h"

/* The file that the graph was opened from, byte for byte, but for the instances that differ. New
 * ones follow the last of the file's. */
void export_graph(const struct graph *graph, struct rope *out);

/* A file of one object and what it needs: all that it refers to, the project, and whatever it is
 * nested in, typed by, assigned to or described by, in turn. `now` is seconds of UTC. Each instance
 * passes through `adjust`, which returns it or a changed copy. */
typedef struct value instance_filter(const struct graph *graph, entity_id id,
                                     struct value instance);
void export_object(const struct graph *graph, entity_id id, int64_t now, instance_filter *adjust,
                   struct buffer *out);
