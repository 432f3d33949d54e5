// SPDX-License-Identifier: GPL-3.0-or-later
/* What the info button shows: a panel's explanation, and the method behind its answer. */
#pragma once

#include "study/study.h"

#include <gtk/gtk.h>

#define QS_TYPE_EXPLANATION (qs_explanation_get_type())
G_DECLARE_FINAL_TYPE(QsExplanation, qs_explanation, QS, EXPLANATION, GtkPopover)

/* The report may be NULL. */
void qs_explanation_show(QsExplanation *self, const QsStudy *study, const QsReport *report);
