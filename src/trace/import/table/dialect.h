// SPDX-License-Identifier: GPL-3.0-or-later
/* Works out how a text is split into cells. */
#pragma once

#include "trace/import/table/record.h"

/* `separator` is the key of the one that the user chose, or NULL; `header_line` is as for
 * qs_header_find(). Moves past a "sep=" line, and up to a header that lies far down. The ruler
 * points into the text. `guessed` says whether nothing stated the separator. */
QsDialect qs_dialect_find(QsCursor *text, const char *separator, gint64 header_line,
                          gboolean *guessed);

const char *qs_separator_key(char separator); /* NULL for an unusual one */
