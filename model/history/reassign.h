/* After a plan was copied to a new revision of its building: brings the products of its tasks and
 * cost items up to date, and notes those that are lost. Work does not follow. */
#pragma once

#include "model/entities/edit.h"
#include "model/history/counterparts.h"

void reassign_products(struct edit *edit, const struct counterparts *counterparts);
