/* IfcGloballyUniqueId: a UUID, read as one big-endian number and written in 22 digits of base 64.
 */
#pragma once

#include <stdbool.h>

enum {
    GLOBAL_ID_SIZE = 23,
    UUID_TEXT_SIZE = 37
};

void global_id_generate(char id[GLOBAL_ID_SIZE]);
bool global_id_is_valid(const char *text);

/* Both return false if the input is not of its form. A UUID may come without its hyphens. */
bool global_id_from_uuid(const char *uuid, char id[GLOBAL_ID_SIZE]);
bool global_id_to_uuid(const char *id, char uuid[UUID_TEXT_SIZE]);
