// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

#include "app/import/import-preview.h"
#include "app/import/import-request.h"
#include "app/import/import-view.h"

struct _QsImportView {
    AdwBin parent;
    GtkStack *pages;
    GtkLabel *title, *subtitle, *problem, *doubts, *skipped, *guesses;
    GtkWidget *table_page, *problem_bar, *progress_bar;
    GtkProgressBar *progress_meter;
    GtkFlowBox *answers;
    GtkWidget *format_button;
    GtkDropDown *filter_column, *filter_value;
    QsImportPreview *preview;
    GActionMap *actions;

    QsImportRequest shown, wanted; /* they differ only while `task` runs */
    QsImportReport *report;        /* of what is shown; NULL if nothing is */
    char *typed_format;            /* kept for another try, where it did not fit */
    GTask *task;
    guint ticker;
    gboolean showing; /* so a change in a control is not the user's */
};

/* Reads `wanted`. */
void qs_import_view_read(QsImportView *self);

/* import-view-controls.c */
void qs_import_view_add_controls(QsImportView *self);
void qs_import_view_show_controls(QsImportView *self);

/* import-view-notes.c */
void qs_import_view_show_notes(QsImportView *self, const QsTrace *trace, const char *problem);
