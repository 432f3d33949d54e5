// SPDX-License-Identifier: GPL-3.0-or-later
/* A report's table, with its rows' buttons. A long one is shown a page at a time. */
#pragma once

#include "study/report.h"

#include <gtk/gtk.h>

#define QS_TYPE_REPORT_TABLE (qs_report_table_get_type())
G_DECLARE_FINAL_TYPE(QsReportTable, qs_report_table, QS, REPORT_TABLE, GtkBox)

/* The report may be NULL. */
void qs_report_table_show(QsReportTable *self, const QsReport *report);

/* Fills a box with a button for each action of a row, or of row −1. Each button activates
 * "report.act" with the action's index. */
void qs_report_show_actions(const QsReport *report, int row, GtkBox *box);

/* The whole table, tab-separated, as spreadsheets take it. */
char *qs_report_table_text(const QsReport *report);
