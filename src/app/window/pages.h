// SPDX-License-Identifier: GPL-3.0-or-later
/* The pages in the middle of the window, "plot", "numbers" and "import", and the bar below them. */
#pragma once

#include "app/window/results.h"
#include "app/window/status-view.h"

typedef struct QsPages QsPages;

typedef struct {
    GtkStack *stack; /* with the plot's page; the others are added when they are needed */
    GtkWidget *import_button, *plot_tools;
    QsStatusView *status;
} QsPageWidgets;

/* Free it with g_free(). */
QsPages *qs_pages_new(QsShell *shell, QsResults *results, QsPageWidgets widgets);

void qs_pages_show(QsPages *self, const char *page);
gboolean qs_pages_is_on_show(const QsPages *self, const char *page);

/* The import view cannot be shown until it is offered. */
QsImportView *qs_pages_add_import_view(QsPages *self);
void qs_pages_offer_import_view(QsPages *self, gboolean offered);
gboolean qs_pages_is_importing(const QsPages *self);
