// SPDX-License-Identifier: GPL-3.0-or-later
/* What GtkWidget lacks. */
#pragma once

#include <gtk/gtk.h>

void qs_widget_set_css_class(GtkWidget *widget, const char *name, gboolean present);
/* gtk_widget_set_tooltip_text() waits for the display server, even if the text is the same. */
void qs_widget_set_tooltip(GtkWidget *widget, const char *text);
/* The size of its font: what CSS calls 1em. */
double qs_widget_font_pixels(GtkWidget *widget);
int qs_widget_least_size(GtkWidget *widget, GtkOrientation orientation, int for_size);
/* Leaves the wheel to the widgets around it, but for these directions. */
void qs_widget_limit_wheel(GtkWidget *widget, GtkEventControllerScrollFlags directions);
/* GTK can leave the focus in a menu that has closed, and then no key works. Call it once. */
void qs_window_keep_focus_in_sight(GtkWindow *window);
