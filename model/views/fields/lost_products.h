/* A task's `unpriced`: the products that it has lost. To leave one out of the list dismisses it. */
#pragma once

#include "model/views/field.h"

extern const struct field_type lost_products_field;
