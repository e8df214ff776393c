#include <stdlib.h>

#include "model/base/memory.h"
#include "model/store/database.h"
#include "tests/test.h"

int64_t test_query(const char *data, const char *sql)
{
    struct error error = {0};
    struct database database = {0};
    assert_true(database_locate(&database, data, &error));
    struct connection connection = {.driver = database.driver};
    connection_open(&connection, database.address, true);
    int64_t result = connection_run(&connection, sql, NULL);
    connection_end(&connection, &error);
    connection_close(&connection);
    memory_free(database.address);
    assert_text(error.faults[0].detail, "");
    return result;
}

const char *test_store(void)
{
    const char *database = getenv("TEST_DATABASE");
    if (database)
        test_query(database, "DROP SCHEMA IF EXISTS muster CASCADE");
    return database ? database : test_folder();
}
