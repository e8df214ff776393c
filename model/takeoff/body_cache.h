/* The figures of bodies, kept with the graph once they have been measured. Needs the read lock.
 *
 * The plan reads its products' measures many times in one write, and a model may place one shape a
 * thousand times. */
#pragma once

#include "model/takeoff/body.h"

struct body body_of(const struct graph *graph, entity_id product);
