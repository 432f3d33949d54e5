// SPDX-License-Identifier: GPL-3.0-or-later
/* Edits a phase-type law as text, so that a matrix can be pasted from a paper or a program.
 *
 * Signal "applied" (const char *spec): the text is a valid law. Faults show in the editor. */
#pragma once

#include "model/size.h"

#include <gtk/gtk.h>

#define QS_TYPE_PHASE_TYPE_EDITOR (qs_phase_type_editor_get_type())
G_DECLARE_FINAL_TYPE(QsPhaseTypeEditor, qs_phase_type_editor, QS, PHASE_TYPE_EDITOR, GtkBox)

void qs_phase_type_editor_show(QsPhaseTypeEditor *self, const QsPhaseType *law);
