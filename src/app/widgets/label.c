// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/widgets/label.h"

void qs_label_set(GtkLabel *label, const char *text)
{
    if (!g_str_equal(gtk_label_get_text(label), text))
        gtk_label_set_text(label, text);
}

void qs_label_set_or_hide(GtkLabel *label, const char *text)
{
    qs_label_set(label, text ? text : "");
    gtk_widget_set_visible(GTK_WIDGET(label), text != NULL);
}
