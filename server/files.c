#include "server/files.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>

#include "model/base/arena.h"

enum {
    MOST_BYTES = 1 << 20
};

const char *files_read(const char *option, const char *path, struct error *error)
{
    FILE *file = fopen(path, "rbe");
    char *text = scratch(MOST_BYTES + 1);
    size_t length = file ? fread(text, 1, MOST_BYTES, file) : 0;
    const char *fault = !file || ferror(file)  ? strerror(errno)
                        : length == MOST_BYTES ? "It is larger than 1 MiB"
                                               : NULL;
    if (file)
        fclose(file);
    text[length] = '\0';
    return !fault || FAIL(error, ERROR_INVALID_PARAMETER, "Can't read %s %s: %s.", option, path,
                          fault)
               ? text
               : NULL;
}
