/* ETags, with their quotes, in scratch memory. An object's is made from its JSON. */
#pragma once

#include "model/formats/payload.h"

enum {
    TAG_SIZE = 20
};

const char *tag_of_text(const char *text, size_t length);
const char *tag_of_json(const json_t *object);

/* Gives an item of a list the `etag` of its object, which it may show whole or in part. */
void tag_put(json_t *item, json_t *object);
