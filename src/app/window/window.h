// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "app/document/document.h"
#include "study/report.h"

#include <adwaita.h>

#define QS_TYPE_WINDOW (qs_window_get_type())
G_DECLARE_FINAL_TYPE(QsWindow, qs_window, QS, WINDOW, AdwApplicationWindow)

/* The window restores the state kept in the folder, and presents itself once it has a plot to
 * show. The settings may be NULL. */
QsWindow *qs_window_new(GtkApplication *application, GSettings *settings, const char *state_folder);

/* A project or a trace. */
void qs_window_open(QsWindow *self, GFile *file);
/* Several logs are merged into one trace. */
void qs_window_open_all(QsWindow *self, GFile *const *files, guint count);
void qs_window_save_as(QsWindow *self, GFile *file);

QsDocument *qs_window_get_document(QsWindow *self);
const QsReport *qs_window_get_report(QsWindow *self); /* the one on show; may be NULL */
/* Whether anything is being restored, read, saved or computed. */
gboolean qs_window_is_busy(QsWindow *self);
