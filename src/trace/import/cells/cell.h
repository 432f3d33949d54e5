// SPDX-License-Identifier: GPL-3.0-or-later
/* A cell of a table, as a stretch of the text that holds it. */
#pragma once

#include <glib.h>
#include <string.h>

typedef struct {
    const char *start, *end; /* without its quotes */
} QsCell;

static inline gboolean qs_cell_is_empty(QsCell cell)
{
    return cell.start == cell.end;
}

#define QS_STARTS_WITH(cell, bytes)                                                                \
    ((gsize)((cell).end - (cell).start) >= sizeof(bytes) - 1 &&                                    \
     memcmp((cell).start, bytes, sizeof(bytes) - 1) == 0)

QsCell qs_cell_trim(QsCell cell);
gboolean qs_cell_is(QsCell cell, const char *text); /* trimmed, and in any letter case */
gboolean qs_cell_is_any(QsCell cell, const char *const *texts);
/* Whether it is this text, or starts with it if it ends in a star. */
gboolean qs_cell_matches(QsCell cell, const char *text);
/* The first place of the text in the cell, or NULL. */
const char *qs_cell_find(QsCell cell, const char *text);
/* Whether it is digits alone, from `least` to `most` of them. */
gboolean qs_cell_is_digits(QsCell cell, int least, int most);
/* Appends it with the backslash escapes of JSON and of web servers undone. */
void qs_cell_unescape(QsCell cell, GString *bytes);
/* Trimmed, with doubled quotes made single. */
void qs_cell_copy(QsCell cell, GString *bytes);
/* The same as UTF-8; bytes that are not UTF-8 are taken as Windows-1252. */
char *qs_cell_text(QsCell cell);
char *qs_bytes_to_text(const char *bytes);
