#include "server/memory_limit.h"

#include <stdio.h>

#include "model/store/folder.h"
#include "tests/test.h"

static void write_file(const char *root, const char *name, const char *text)
{
    const char *path = scratch_format("%s/%s", root, name);
    folder_make_for(path);
    FILE *file = fopen(path, "w");
    assert_non_null(file);
    fputs(text, file);
    fclose(file);
}

TEST(the_limit_of_a_cgroup_is_the_least_of_its_own_and_those_above_it)
{
    const char *root = test_folder();
    assert_true(memory_limit_of_cgroup("0::/a/b\n", root) == UINT64_MAX);
    write_file(root, "a/b/memory.max", "max\n");
    write_file(root, "a/memory.max", "3000\n");
    assert_int_equal(memory_limit_of_cgroup("0::/a/b\n", root), 3000);
    write_file(root, "memory.max", "2000\n");
    assert_int_equal(memory_limit_of_cgroup("0::/elsewhere\n", root), 2000);
    write_file(root, "memory/c/memory.limit_in_bytes", "1000\n");
    assert_int_equal(memory_limit_of_cgroup("5:cpu:/a\n4:memory:/c\n", root), 1000);
}
