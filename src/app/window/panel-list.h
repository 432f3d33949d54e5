// SPDX-License-Identifier: GPL-3.0-or-later
/* The list of panels at the window's side, and the actions that move through it. */
#pragma once

#include "app/window/shell.h"
#include "study/study.h"

void qs_panel_list_set_up(GtkListBox *list, QsShell *shell);
void qs_panel_list_select(GtkListBox *list, const QsStudy *study);
