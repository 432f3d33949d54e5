// SPDX-License-Identifier: GPL-3.0-or-later
/* A cell of a table, as a stretch of the text that holds it. */
#pragma once

#include <glib.h>

typedef struct {
    const char *start, *end; /* without its quotes */
} QsCell;

QsCell qs_cell_trim(QsCell cell);
gboolean qs_cell_is(QsCell cell, const char *text); /* trimmed, and in any letter case */
gboolean qs_cell_is_any(QsCell cell, const char *const *texts);
/* Trimmed, with doubled quotes made single. */
void qs_cell_copy(QsCell cell, GString *bytes);
/* The same as UTF-8; bytes that are not UTF-8 are taken as Windows-1252. */
char *qs_cell_text(QsCell cell);
char *qs_bytes_to_text(const char *bytes);
