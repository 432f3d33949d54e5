// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/cells/cell.h"

/* Blanks, NULs, DOS's end of file, no-break spaces, and the byte-order marks that joining files
 * leaves inside them. */
QsCell qs_cell_trim(QsCell cell)
{
    while (cell.start < cell.end &&
           !(g_ascii_isalnum(*cell.start) && g_ascii_isalnum(cell.end[-1]))) {
        const gssize length = cell.end - cell.start;
        if (g_ascii_isspace(*cell.start))
            cell.start++;
        else if (g_ascii_isspace(cell.end[-1]) || cell.end[-1] == 0 || cell.end[-1] == '\032')
            cell.end--;
        else if (length >= 2 && memcmp(cell.start, "\xc2\xa0", 2) == 0)
            cell.start += 2;
        else if (length >= 2 && memcmp(cell.end - 2, "\xc2\xa0", 2) == 0)
            cell.end -= 2;
        else if (length >= 3 && memcmp(cell.start, "\xef\xbb\xbf", 3) == 0)
            cell.start += 3;
        else
            break;
    }
    return cell;
}

gboolean qs_cell_is(QsCell cell, const char *text)
{
    const gsize length = strlen(text);
    if ((gsize)(cell.end - cell.start) < length)
        return FALSE;
    cell = qs_cell_trim(cell);
    return (gsize)(cell.end - cell.start) == length &&
           g_ascii_strncasecmp(cell.start, text, length) == 0;
}

gboolean qs_cell_is_any(QsCell cell, const char *const *texts)
{
    cell = qs_cell_trim(cell);
    const int first = cell.start < cell.end ? *cell.start | 0x20 : 0x20; /* in either case */
    while (*texts && ((**texts | 0x20) != first || !qs_cell_is(cell, *texts)))
        texts++;
    return *texts != NULL;
}

void qs_cell_copy(QsCell cell, GString *bytes)
{
    const gboolean quoted = cell.start < cell.end && cell.start[-1] == '"';
    cell = qs_cell_trim(cell);
    g_string_truncate(bytes, 0);
    for (const char *at = cell.start; at < cell.end; at++) {
        g_string_append_c(bytes, *at ? *at : ' ');
        at += quoted && *at == '"';
    }
}

char *qs_bytes_to_text(const char *bytes)
{
    if (g_utf8_validate(bytes, -1, NULL))
        return g_strdup(bytes);
    char *text = g_convert(bytes, -1, "UTF-8", "WINDOWS-1252", NULL, NULL, NULL);
    return text ? text : g_utf8_make_valid(bytes, -1);
}

char *qs_cell_text(QsCell cell)
{
    g_autoptr(GString) bytes = g_string_new(NULL);
    qs_cell_copy(cell, bytes);
    return qs_bytes_to_text(bytes->str);
}
