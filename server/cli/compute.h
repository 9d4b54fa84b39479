// Answers one call on workers of its own, for the commands that need no server.
#pragma once

#include "server/process/work.h"

// The work has received its call. With a `label`, a terminal on standard error shows how long work
// goes, and is cleared again.
MUST_CHECK bool compute(Context *ctx, Work *work, size_t workers, const char *label);
