// SPDX-License-Identifier: GPL-3.0-or-later
/* A panel's page: the finding, warnings, plot, table, buttons, method and explanation.
 *
 * Signal "action-chosen" (const QsAction *action): one of the report's buttons was pressed. */
#pragma once

#include "app/plot/plot-view.h"
#include "study/study.h"

#include <gtk/gtk.h>

#define QS_TYPE_REPORT_VIEW (qs_report_view_get_type())
G_DECLARE_FINAL_TYPE(QsReportView, qs_report_view, QS, REPORT_VIEW, GtkWidget)

/* What the page offers in place of a plot. */
typedef enum {
    QS_OFFER_NOTHING,
    QS_OFFER_RUN,
    QS_OFFER_TRACE,
} QsOffer;

void qs_report_view_set_study(QsReportView *self, const QsStudy *study);
/* The report may be NULL. One that is not current stays bright for a moment, and is then dimmed
 * until a current one comes, so that a drag does not flicker. */
void qs_report_view_set_report(QsReportView *self, const QsReport *report, gboolean current);
void qs_report_view_set_failure(QsReportView *self, const char *message); /* may be NULL */
void qs_report_view_set_offer(QsReportView *self, QsOffer offer);

const QsReport *qs_report_view_get_report(QsReportView *self);
QsPlotView *qs_report_view_get_plot(QsReportView *self);
