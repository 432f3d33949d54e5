// SPDX-License-Identifier: GPL-3.0-or-later
/* The help that is built into the program: first steps, the panels, and a glossary. */
#pragma once

#include <gtk/gtk.h>

/* The parent may be NULL. */
void qs_help_present(GtkWindow *parent);
