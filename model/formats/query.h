/* The query of a URL, such as `type=IfcWall&storey=Ground%20floor`. All is in scratch memory. */
#pragma once

#include "model/base/text.h"
#include "model/formats/payload.h"

/* Undoes percent-encoding; with `in_query`, a plus is a space. Refuses a bad escape, a NUL, and
 * bytes that are not UTF-8. */
const char *query_decode(const char *text, size_t length, bool in_query, struct error *error);
const char *query_encode(const char *text);

/* An object from each name to its text, or to a list of texts if it is repeated. NULL on failure.
 */
json_t *query_parse(const char *text, struct error *error);
/* The other way, without a question mark. */
const char *query_format(json_t *query);

/* The texts of one member of such an object. */
struct name_list query_values(const json_t *member);
