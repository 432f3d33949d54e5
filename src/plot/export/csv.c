// SPDX-License-Identifier: GPL-3.0-or-later
#include "plot/export/csv.h"

#include <string.h>

void qs_csv_append_text(GString *csv, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_autoptr(GString) cell = g_string_new(valid);
    /* A spreadsheet would run these as formulas, even inside quotes. */
    const char first = valid[strspn(valid, " ")];
    if (first && strchr("=+-@\t\r\n", first))
        g_string_prepend_c(cell, '\'');

    if (strpbrk(cell->str, ",;\"\t\r\n")) {
        g_string_replace(cell, "\"", "\"\"", 0);
        g_string_append_printf(csv, "\"%s\"", cell->str);
    } else {
        g_string_append(csv, cell->str);
    }
}
