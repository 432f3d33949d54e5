// SPDX-License-Identifier: GPL-3.0-or-later
/* A quiet line above the plot that invites a newcomer to open a log. */
#pragma once

#include "app/window/shell.h"

/* Keeps it at the top of the box, until a trace has been opened or it has been dismissed. In a
 * narrow box its buttons stand alone. */
void qs_invitation_show(QsShell *shell, GtkBox *box, gboolean narrow);
