/* JSON in and out. jansson parses and holds the values, in scratch memory, so nothing is ever
 * released by hand. Printing is ours, because jansson 2.14 prints 0.1 with 17 digits. */
#pragma once

#include <jansson.h>

#include "model/base/blob.h"
#include "model/base/buffer.h"
#include "model/base/error.h"
#include "model/formats/payload_limits.h"

/* Call once, before any thread starts. */
void payload_use_scratch(void);

/* Reads UTF-8 or UTF-16, with or without a mark. Returns NULL with the line and column. */
json_t *payload_parse(const struct blob *blob, struct error *error);

/* Bytes that are not UTF-8 are printed as U+FFFD, so the output is always valid. */
void payload_print(struct buffer *out, const json_t *value);
void payload_print_text(struct buffer *out, const char *text);
/* About how many bytes it would print, found far more quickly. */
size_t payload_size(const json_t *value);

/* NULL, which stands for an absent value, from NULL or from what JSON can't hold. */
json_t *payload_text(const char *text);
json_t *payload_number(double number);
json_t *payload_count(size_t count);
/* NULL for an empty array or object, else the value. */
json_t *payload_unless_empty(json_t *value);

/* Sets a member, unless the value is NULL. */
void payload_put(json_t *object, const char *key, json_t *value);
/* The same, unless the object has that key already. */
void payload_put_default(json_t *object, const char *key, json_t *value);
/* A member, or NULL if it is absent or null. */
json_t *payload_member(const json_t *object, const char *key);
const char *payload_member_text(const json_t *object, const char *key);

/* Equality in which 1 is 1.0, and null is the same as absent. */
bool payload_same(const json_t *a, const json_t *b);

/* RFC 7396, but a removed member stays as null, so that a misspelt key can still be refused.
 * Changes neither argument, and returns NULL where the patch removes the target. */
json_t *payload_merge_patch(json_t *target, json_t *patch);
