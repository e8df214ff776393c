#include "model/views/expect.h"

#include "model/base/message.h"

bool edit_expect(struct edit *edit, const json_t *value, json_type kind, const struct path *path)
{
    static const char *const names[] = {
        [JSON_OBJECT] = "an object",    [JSON_ARRAY] = "a list",  [JSON_STRING] = "a string",
        [JSON_INTEGER] = "a number",    [JSON_REAL] = "a number", [JSON_TRUE] = "true or false",
        [JSON_FALSE] = "true or false", [JSON_NULL] = "null",
    };
    if (!value)
        return INVALID(edit, path, "This is required, and must be %s.", names[kind]);
    const char *given = names[json_typeof(value)];
    return text_equal(given, names[kind]) ||
           INVALID(edit, path, "This must be %s, not %s.", names[kind], given);
}

bool edit_expect_keys(struct edit *edit, const json_t *object, const char *const *keys,
                      const struct path *path)
{
    if (!edit_expect(edit, object, JSON_OBJECT, path))
        return false;
    bool known = true;
    for (void *member = json_object_iter((json_t *)object);
         member && (known || edit->error->count < ERROR_MAX_FAULTS);
         member = json_object_iter_next((json_t *)object, member)) {
        const char *key = json_object_iter_key(member);
        if (!text_is_one_of(key, keys))
            known = FAIL_AT(edit->error, ERROR_UNKNOWN_FIELD, PATH_KEY(path, key),
                            "There is no field \"%.80s\".%s", key, message_offer(key, keys));
    }
    return known;
}
