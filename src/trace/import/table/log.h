// SPDX-License-Identifier: GPL-3.0-or-later
/* Works out which reader, if any, takes a text's lines, and what fields they have. */
#pragma once

#include "trace/import/table/sample.h"

/* Sets the dialect's reader and its new fields, or leaves them NULL. With a pattern no other reader
 * is tried, and it is an error if no line fits. */
gboolean qs_log_find(QsCursor text, const QsLineReader *const *readers, const char *pattern,
                     QsDialect *dialect, gboolean *from_first_line, GError **error);
