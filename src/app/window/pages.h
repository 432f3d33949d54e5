// SPDX-License-Identifier: GPL-3.0-or-later
/* The pages in the middle of the window, and the bar below them: the plot, its numbers, and the
 * table through which a trace file comes into the document. */
#pragma once

#include "app/window/results.h"
#include "app/window/status-view.h"

typedef struct QsPages QsPages;

typedef struct {
    GtkStack *stack; /* with the plot's page; the others are added when they are needed */
    GtkWidget *import_button, *plot_tools;
    QsStatusView *status;
} QsPageWidgets;

QsPages *qs_pages_new(QsShell *shell, QsResults *results, QsPageWidgets widgets);
void qs_pages_free(QsPages *self);

void qs_pages_follow_document(QsPages *self);
/* For when another project has taken the document's place. */
void qs_pages_reset(QsPages *self);

void qs_pages_import(QsPages *self, GPtrArray *files); /* of GFile, to be merged */
void qs_pages_cancel_import(QsPages *self);
gboolean qs_pages_is_importing(const QsPages *self);
