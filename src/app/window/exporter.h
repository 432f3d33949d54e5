// SPDX-License-Identifier: GPL-3.0-or-later
/* Takes a result out of the window: into a file, or onto the clipboard. */
#pragma once

#include "app/window/results.h"

typedef struct QsExporter QsExporter;

QsExporter *qs_exporter_new(QsShell *shell, QsResults *results);
void qs_exporter_free(QsExporter *self);
