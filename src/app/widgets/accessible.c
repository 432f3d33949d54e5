// SPDX-License-Identifier: GPL-3.0-or-later
#include "app/widgets/accessible.h"

void qs_accessible_name(GtkWidget *widget, const char *name)
{
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);

    /* The focus goes to the button inside these, so that is the one whose name is read out. */
    if (GTK_IS_MENU_BUTTON(widget) || GTK_IS_DROP_DOWN(widget))
        qs_accessible_name(gtk_widget_get_first_child(widget), name);
}

void qs_accessible_describe(GtkWidget *widget, const char *description)
{
    gtk_accessible_update_property(GTK_ACCESSIBLE(widget), GTK_ACCESSIBLE_PROPERTY_DESCRIPTION,
                                   description, -1);
}
