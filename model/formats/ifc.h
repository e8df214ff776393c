/* Opening an uploaded IFC model. */
#pragma once

#include "model/graph/graph.h"

/* Returns an unedited graph, or NULL. Its blob is `upload` itself, unless that had to be converted
 * from UTF-16 or from `encoding`, which may be NULL. The warnings' offsets are into that blob. */
struct graph *ifc_open(struct blob *upload, const char *encoding, struct warnings *warnings,
                       struct error *error);
