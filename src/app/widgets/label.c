// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/widgets/label.h"

void qs_label_set_or_hide(GtkLabel *label, const char *text)
{
    gtk_label_set_text(label, text ? text : "");
    gtk_widget_set_visible(GTK_WIDGET(label), text != NULL);
}
