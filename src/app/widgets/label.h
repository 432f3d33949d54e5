// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include <gtk/gtk.h>

/* The text is plain. NULL hides the label. */
void qs_label_set_or_hide(GtkLabel *label, const char *text);
/* At most so many characters, of which the last is an ellipsis if the text was longer. */
char *qs_ellipsise(const char *text, glong most);
