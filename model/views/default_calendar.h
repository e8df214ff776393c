/* The calendar that a project works by when it has none. */
#pragma once

#include "model/entities/edit.h"

/* Writes it into a project that has no calendar, so that other tools work by it too. */
void default_calendar_write(struct edit *edit);
