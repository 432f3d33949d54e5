// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/reports.h"

#include <math.h>

void qs_test_change(QsProject **project, const char *change)
{
    g_auto(GStrv) parts = g_strsplit(change, "=", 2);
    g_autoptr(GError) error = NULL;
    qs_project_set_text(project, parts[0], parts[1], &error);
    g_assert_no_error(error);
}

QsProject *qs_test_project(const char *change, ...)
{
    QsProject *project = qs_project_new();
    va_list changes;
    va_start(changes, change);
    for (; change; change = va_arg(changes, const char *))
        qs_test_change(&project, change);
    va_end(changes);
    return project;
}

QsReport *qs_test_report(const QsProject *project)
{
    g_autoptr(GError) error = NULL;
    QsReport *report = qs_study_run(project, (QsRange){NAN, NAN}, NULL, &(QsWork){.threads = 2},
                                    NULL, NULL, &error);
    g_assert_no_error(error);
    return report;
}

const char *qs_test_cell(const QsReport *report, guint row, guint column)
{
    g_assert_cmpuint(row, <, report->table->len);
    char **cells = report->table->pdata[row];
    g_assert_cmpuint(column, <, g_strv_length(cells));
    return cells[column];
}

const QsSeries *qs_test_series(const QsReport *report, const char *label)
{
    for (guint i = 0; report->figure && i < report->figure->series->len; i++) {
        const QsSeries *series = report->figure->series->pdata[i];
        if (g_strcmp0(series->label, label) == 0 || g_strcmp0(series->name, label) == 0)
            return series;
    }
    g_error("The figure has no series called %s", label);
}

gboolean qs_test_warned(const QsReport *report, const char *words)
{
    for (guint i = 0; i < report->warnings->len; i++) {
        if (strstr(report->warnings->pdata[i], words))
            return TRUE;
    }
    return FALSE;
}
