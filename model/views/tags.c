#include "model/views/tags.h"

#include <endian.h>
#include <stdio.h>

#include "model/base/arena.h"
#include "model/base/digest.h"
#include "model/base/text.h"

const char *tag_of_text(const char *text, size_t length)
{
    uint64_t hash = htobe64(text_hash(text, length));
    return text_concatenate(NAMES("\"", digest_hexadecimal((void *)&hash, sizeof hash), "\""));
}

const char *tag_of_json(const json_t *object)
{
    struct buffer text = {0};
    payload_print(&text, object);
    const char *tag = tag_of_text(text.bytes, text.length);
    buffer_free(&text);
    return tag;
}

void tag_put(json_t *item, json_t *object)
{
    struct arena mark = scratch_mark();
    json_t *own = json_copy(object);
    json_object_del(own, "effective");
    char tag[TAG_SIZE];
    snprintf(tag, sizeof tag, "%s", tag_of_json(own));
    scratch_rewind(mark);
    payload_put(item, "etag", payload_text(tag));
}
