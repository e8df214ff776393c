/* Elements that are made of others. All is in scratch memory. */
#pragma once

#include "model/graph/graph.h"

/* The elements that an element is made of, and the one that it is a part of or 0. */
struct id_list assembly_parts(const struct graph *graph, entity_id whole);
entity_id assembly_whole(const struct graph *graph, entity_id part);

/* The element and all its parts; and the elements that it is a part of, the nearest first. */
struct id_list assembly_family(const struct graph *graph, entity_id whole);
struct id_list assembly_wholes(const struct graph *graph, entity_id part);
