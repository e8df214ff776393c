#include "tests/test.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

static VECTOR(struct CMUnitTest) tests;
static VECTOR(struct deferred {
    void (*function)(void *);
    void *argument;
}) deferred;
static struct arena arena;
static uint64_t random_state;
static size_t running;

static int begin_test(void **state)
{
    (void)state;
    arena_enter(&arena);
    running++;
    return 0;
}

static int end_test(void **state)
{
    (void)state;
    arena_enter(&arena);
    while (deferred.count--)
        deferred.items[deferred.count].function(deferred.items[deferred.count].argument);
    deferred.count = 0;
    arena_free(&arena);
    return 0;
}

void test_register(const char *name, CMUnitTestFunction function)
{
    VECTOR_PUSH(&tests, ((struct CMUnitTest){name, function, begin_test, end_test, NULL}));
}

size_t test_ordinal(void)
{
    return running;
}

void test_defer(void (*function)(void *), void *argument)
{
    VECTOR_PUSH(&deferred, ((struct deferred){function, argument}));
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static void remove_folder(void *path)
{
    nftw(path, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
}

const char *test_folder(void)
{
    char *path =
        mkdtemp(scratch_format("%s/muster-XXXXXX", getenv("TMPDIR") ? getenv("TMPDIR") : "/tmp"));
    assert_non_null(path);
    test_defer(remove_folder, path);
    return path;
}

static void fail_at(const char *actual, const char *relation, const char *expected,
                    const char *file, int line)
{
    fprintf(stderr, "%s:%d:\n  %.3000s\n%s\n  %.3000s\n", file, line, actual, relation, expected);
    _fail(file, line);
}

void test_number(double actual, double expected, const char *file, int line)
{
    if (actual != expected)
        fail_at(scratch_format("%.17g", actual), "is not", scratch_format("%.17g", expected), file,
                line);
}

void test_text(const char *actual, const char *expected, bool part, const char *file, int line)
{
    if (!(part ? actual && strstr(actual, expected) : text_equal(actual, expected)))
        fail_at(actual ? actual : "(nothing)", part ? "lacks" : "is not",
                expected ? expected : "(nothing)", file, line);
}

static bool has(const json_t *actual, json_t *expected)
{
    const char *key = NULL;
    json_t *member = NULL;
    json_object_foreach (expected, key, member) {
        if (!has(json_object_get(actual, key), member))
            return false;
    }
    for (size_t i = 0; i < json_array_size(expected); i++) {
        if (!has(json_array_get(actual, i), json_array_get(expected, i)))
            return false;
    }
    if (json_is_array(expected))
        return json_is_array(actual) && json_array_size(actual) == json_array_size(expected);
    return json_is_object(expected) ? json_is_object(actual) : payload_same(actual, expected);
}

void test_json(const json_t *actual, const char *expected, bool whole, const char *file, int line)
{
    json_t *wanted = json_loads(requote(expected), JSON_DECODE_ANY, NULL);
    if (!wanted)
        fail_at(expected, "is not", "JSON", file, line);
    if (!(whole ? payload_same(actual, wanted) : has(actual, wanted)))
        fail_at(printed(actual), whole ? "is not" : "lacks", printed(wanted), file, line);
}

const char *requote(const char *text)
{
    char *copy = scratch_text(text, strlen(text));
    for (char *c = copy; *c; c++) {
        if (*c == '\'' || *c == '`')
            *c = *c == '`' ? '\'' : '"';
    }
    return copy;
}

const char *printed(const json_t *value)
{
    struct buffer text = {0};
    payload_print(&text, value);
    return buffer_to_scratch(&text);
}

json_t *at(json_t *value, const char *path)
{
    for (; path; path = strchr(path, '.') ? strchr(path, '.') + 1 : NULL) {
        const char *step = scratch_text(path, strcspn(path, "."));
        value = json_is_array(value) ? json_array_get(value, strtoul(step, NULL, 10))
                                     : json_object_get(value, step);
    }
    return value;
}

size_t occurrences(const char *text, const char *part)
{
    size_t count = 0;
    for (; (text = strstr(text, part)); text++)
        count++;
    return count;
}

void random_seed(uint64_t seed)
{
    random_state = seed;
}

uint64_t random_bits(void)
{
    random_state = random_state * 6364136223846793005U + 1442695040888963407U;
    uint64_t bits = (random_state ^ random_state >> 32) * 0xD6E8FEB86659FD93U;
    return bits ^ bits >> 32;
}

size_t random_below(size_t bound)
{
    return bound ? random_bits() % bound : 0;
}

const char *random_of(const char *const *choices)
{
    size_t count = 0;
    while (choices[count])
        count++;
    return choices[random_below(count)];
}

const char *random_text(void)
{
    struct buffer text = {0};
    for (size_t length = 1 + random_below(12); length; length--) {
        char utf8[4];
        if (random_below(3))
            buffer_add_text(&text,
                            random_of(NAMES("'", "\\", "/*", "*/", "\\X2\\", "\\X0\\", "\\S\\",
                                            "\n", "\t", ";", "\"", "#1", "a", " ", "é", "Ж", "😀")));
        else
            buffer_add(&text, utf8,
                       text_encode((uint32_t)(random_below(2) ? 1 + random_below(0xD7FF)
                                                              : 0xE000 + random_below(0x102000)),
                                   utf8));
    }
    return buffer_to_scratch(&text);
}

/* An argument runs only the tests whose names match it, with * and ?. */
int main(int count, char **arguments)
{
    payload_use_scratch();
    if (count > 1)
        cmocka_set_test_filter(arguments[1]);
    if (count > 2)
        cmocka_set_skip_filter(arguments[2]);
    return _cmocka_run_group_tests("muster", tests.items, tests.count, NULL, NULL) != 0;
}
