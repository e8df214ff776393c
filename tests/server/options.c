#include "server/options.h"

#include <stdlib.h>

#include "server/guards.h"
#include "tests/test.h"

static const char *parse(const char *const *arguments, struct options *options)
{
    struct error error = {0};
    options_parse((char *const *)arguments, options, &error);
    return scratch_format("%s", error.faults[0].detail);
}

TEST(the_command_line_wins_over_the_environment_and_that_over_the_default)
{
    struct options options;
    setenv("MUSTER_MAX_UPLOAD", "3M", 1);
    setenv("MUSTER_PORT", "1", 1);
    const char *fault = parse(NAMES("--port=2", "--demo", "--data", "d"), &options);
    unsetenv("MUSTER_MAX_UPLOAD");
    unsetenv("MUSTER_PORT");
    assert_text(fault, "");
    assert_true(options.port == 2 && options.max_upload == 3 << 20 && options.demo);
    assert_text(options.data, "d");
    assert_text(options.host, "127.0.0.1");
}

TEST(the_address_of_a_service_is_no_port)
{
    struct options options;
    setenv("MUSTER_PORT", "tcp://10.96.0.7:80", 1);
    const char *fault = parse(NAMES("--demo"), &options);
    unsetenv("MUSTER_PORT");
    assert_text(fault, "");
    assert_int_equal(options.port, 8080);
    assert_contains(parse(NAMES("--port", "tcp://10.96.0.7:80"), &options), "takes a number");
    assert_contains(parse(NAMES("--base-path", "muster"), &options), "takes a path");
}

TEST(bad_options_are_named)
{
    struct options options;
    assert_contains(parse(NAMES("--prot", "1"), &options), "\"--port\"?");
    assert_contains(parse(NAMES("--port", "65536"), &options), "--port takes a number");
    assert_contains(parse(NAMES("--port", "-1"), &options), "--port takes a number");
    assert_contains(parse(NAMES("--max-upload", "1X"), &options), "--max-upload");
    assert_contains(parse(NAMES("--max-upload", "17179869184G"), &options), "--max-upload");
    assert_contains(parse(NAMES("--data", "--demo"), &options), "--data needs a value");
}

TEST(only_this_machines_hosts_and_origins_pass)
{
    for (const char *const *host =
             NAMES("localhost", "LOCALHOST:8080", "127.0.0.1:1", "127.8.9.1", "[::1]:8080");
         *host; host++)
        assert_true(guards_check(&(struct options){0}, *host, scratch_format("http://%s", *host),
                                 &(struct error){0}));
    for (const char *const *host =
             NAMES("", "example.test", "localhost.example.test", "127.0.0.1.example.test",
                   "localhost:80@example.test", "[::1", "[::2]", "0.0.0.0");
         *host; host++)
        assert_false(guards_check(&(struct options){0}, *host, NULL, &(struct error){0}));
    for (const char *const *origin = NAMES("null", "http://example.test", "http://localhost:3000");
         *origin; origin++)
        assert_false(
            guards_check(&(struct options){0}, "localhost:8080", *origin, &(struct error){0}));
}
