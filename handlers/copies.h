/* What-ifs: a copy of a project under another name, and the variance between two projects. */
#pragma once

#include "handlers/call.h"

handler copy_project, get_project_variance;
