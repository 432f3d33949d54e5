// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gtk/gtk.h>

/* These set plain text, and cost no layout if it is the text on show. */
void qs_label_set(GtkLabel *label, const char *text);
void qs_label_set_or_hide(GtkLabel *label, const char *text); /* NULL hides the label */
