/* What the tests of sheets share. */
#pragma once

#include "tests/api.h"

/* The project Depot, with T1 "Frame" from Monday 2027-03-29 for five days. On it are W1 "Worker
 * One", at 50 and 75 in overtime, and W2 "Worker Two", at 40 and 60. */
void given_workers(void);
/* Deletes the project, and makes it again: empty, or as above. */
void start_again(void);
void start_again_with_workers(void);

/* `query` is "" or starts with a question mark. Gives the reply, whatever its status. */
json_t *send_sheet(const char *query, const char *text);
/* The text of GET /export?format=csv, with more of a query. */
const char *exported_sheet(const char *query);

/* "422 Column" for a refusal, and otherwise the codes of the warnings but for `unused-columns`. */
const char *outcome_of(json_t *reply);
/* "8 h, 400" for all that has been booked. */
const char *booked_so_far(void);
/* What each column was read as, with a dash for none. */
const char *read_as(json_t *reply);
