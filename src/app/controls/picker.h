// SPDX-License-Identifier: GPL-3.0-or-later
/* A drop-down that fits a narrow pane: the button shortens a long label, and the list does not. */
#pragma once

#include <gtk/gtk.h>

/* Its model is an empty GtkStringList. */
GtkDropDown *qs_picker_new(void);
