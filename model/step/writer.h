/* Writes STEP: printable ASCII only, with every real exact. */
#pragma once

#include "model/base/buffer.h"
#include "model/step/value.h"

void step_write_value(struct buffer *out, struct value value);

/* `#12=VALUE;`, with no line break. */
void step_write_statement(struct buffer *out, entity_id id, struct value value);

/* What comes before and after the instances of a file of our own. `now` is seconds of UTC. */
void step_write_opening(struct buffer *out, const struct schema *schema, const char *name,
                        int64_t now);
void step_write_closing(struct buffer *out);
