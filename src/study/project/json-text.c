// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/project/json-text.h"

void qs_json_append_string(GString *json, const char *text)
{
    g_autofree char *valid = g_utf8_make_valid(text, -1);
    g_string_append_c(json, '"');
    for (const char *at = valid; *at; at++) {
        if (g_ascii_iscntrl(*at))
            g_string_append_printf(json, "\\u%04x", (guint)*at);
        else
            g_string_append_printf(json, "%s%c", *at == '"' || *at == '\\' ? "\\" : "", *at);
    }
    g_string_append_c(json, '"');
}
