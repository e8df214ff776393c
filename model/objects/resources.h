/* The six kinds of IfcConstructionResource. */
#pragma once

#include "model/objects/kind.h"

extern const struct selector resource_selector;
extern const struct kind resource_kind;
