// SPDX-License-Identifier: GPL-3.0-or-later
/* Takes a result out of the window: into a file, or onto the clipboard. */
#pragma once

#include "app/window/results.h"

typedef struct QsOutput QsOutput;

QsOutput *qs_output_new(QsShell *shell, QsResults *results);
void qs_output_free(QsOutput *self);
