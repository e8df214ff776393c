#include "model/store/checksum.h"

#include <assert.h>
#include <endian.h>
#include <xxhash.h>

int64_t checksum_add(int64_t sum, struct datum datum)
{
    if (datum.kind != DATUM_INTEGER)
        return (int64_t)XXH3_64bits_withSeed(datum.bytes, (size_t)datum.integer, (uint64_t)sum);
    uint64_t bytes = htole64((uint64_t)datum.integer);
    return (int64_t)XXH3_64bits_withSeed(&bytes, sizeof bytes, (uint64_t)sum);
}

void checksum_write_row(struct connection *writer, const char *sql, const struct datum *checked,
                        const struct datum *rest)
{
    struct datum row[CONNECTION_MAX_PARAMETERS + 1] = {0};
    size_t count = 0;
    int64_t sum = 0;
    for (; checked->kind; checked++) {
        sum = checksum_add(sum, *checked);
        row[count++] = *checked;
    }
    row[count++] = sql_integer(sum);
    for (; rest && rest->kind; rest++)
        row[count++] = *rest;
    assert(count <= CONNECTION_MAX_PARAMETERS);
    connection_run(writer, sql, row);
}

bool checksum_holds(struct connection *reader, int count)
{
    int64_t sum = 0;
    for (int column = 0; column < count; column++)
        sum = checksum_add(sum, connection_column(reader, column));
    return sum == connection_column(reader, count).integer;
}

bool checksum_fail(struct error *error, const char *part)
{
    return FAIL(error, ERROR_STORE_DAMAGED, "%s is damaged or missing in the store.", part);
}
