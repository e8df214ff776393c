/* The path under which a proxy offers the server, such as /muster. It goes before every path that a
 * reply gives. Texts are in scratch memory. */
#pragma once

#include "model/base/error.h"

/* Gives it without a slash at its end, so "/" is the empty one. `source` names it in the error. */
bool prefix_read(const char *source, const char *text, const char **prefix, struct error *error);

/* A request's target without the prefix, for a proxy that passes that on. */
const char *prefix_strip(const char *prefix, const char *target);
