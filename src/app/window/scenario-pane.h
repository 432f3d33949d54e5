// SPDX-License-Identifier: GPL-3.0-or-later
/* The main controls of the panel on show, then the job sizes, then the rest folded away. */
#pragma once

#include "app/document/document.h"

#include <gtk/gtk.h>

#define QS_TYPE_SCENARIO_PANE (qs_scenario_pane_get_type())
G_DECLARE_FINAL_TYPE(QsScenarioPane, qs_scenario_pane, QS, SCENARIO_PANE, GtkBox)

/* Shows the document's project. The controls edit that document. */
void qs_scenario_pane_show(QsScenarioPane *self, QsDocument *document);
