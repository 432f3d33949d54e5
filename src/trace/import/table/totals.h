// SPDX-License-Identifier: GPL-3.0-or-later
/* The rows of totals that people add below a table. */
#pragma once

#include "trace/import/table/table.h"

gboolean qs_may_have_totals(const QsTable *table);
/* `label` is a row's first cell, and `after` the rest of the file. */
gboolean qs_is_totals_row(const QsDialect *dialect, QsCell label, const QsCursor *after);
