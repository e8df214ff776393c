/* The collections of resources and of resource types. */
#pragma once

#include "model/objects/kind.h"

extern const struct kind resource_kind, resource_type_kind;
