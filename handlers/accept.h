/* The Accept and Accept-Encoding headers, as RFC 9110 has them. A header may be NULL. */
#pragma once

#include <stdbool.h>

/* Whether the header names a type or an encoding itself, with a quality above 0. */
bool accept_names(const char *header, const char *name);

/* Whether the client would rather have `other` than the JSON that it gets unasked. */
bool accept_prefers_to_json(const char *header, const char *other);
