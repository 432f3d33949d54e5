// SPDX-License-Identifier: GPL-3.0-or-later
/* Names and descriptions for screen readers. */
#pragma once

#include <gtk/gtk.h>

void qs_accessible_name(GtkWidget *widget, const char *name);
void qs_accessible_describe(GtkWidget *widget, const char *description);
