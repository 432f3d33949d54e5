// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/widgets/label.h"

void qs_label_set_or_hide(GtkLabel *label, const char *text)
{
    gtk_label_set_text(label, text ? text : "");
    gtk_widget_set_visible(GTK_WIDGET(label), text != NULL);
}

char *qs_ellipsise(const char *text, glong most)
{
    if (g_utf8_strlen(text, -1) <= most)
        return g_strdup(text);
    g_autofree char *start = g_utf8_substring(text, 0, most - 1);
    return g_strconcat(start, "…", NULL);
}
