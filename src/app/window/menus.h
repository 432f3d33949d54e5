// SPDX-License-Identifier: GPL-3.0-or-later
/* The header bar's menus, each built when it is opened. */
#pragma once

#include <gtk/gtk.h>

/* The settings, which hold the recent files, may be NULL. */
void qs_menus_set_up(GtkMenuButton *open, GtkMenuButton *examples, GtkMenuButton *export,
                     GtkMenuButton *primary, GSettings *settings);
