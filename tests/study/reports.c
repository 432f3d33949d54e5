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

static void append_axis(GString *text, const QsAxis *axis)
{
    g_string_append_printf(text, "%s %d %g %.9g %.9g\n", axis->title, axis->scale, axis->unit_size,
                           axis->range.min, axis->range.max);
}

static void append_figure(GString *text, const QsFigure *figure)
{
    append_axis(text, &figure->x);
    append_axis(text, &figure->y);
    for (guint i = 0; i < figure->series->len; i++) {
        const QsSeries *series = figure->series->pdata[i];
        double sum = 0;
        for (guint k = 0; k < series->points->len; k++) {
            const QsPoint point = g_array_index(series->points, QsPoint, k);
            const double parts[] = {point.x, point.y, point.low, point.high};
            for (gsize part = 0; part < G_N_ELEMENTS(parts); part++)
                sum += isfinite(parts[part]) ? (k + 1) * parts[part] : 0;
        }
        g_string_append_printf(text, "%s %.9g\n", series->label ? series->label : "", sum);
    }
    for (guint i = 0; i < figure->marks->len; i++) {
        const QsMark *mark = &g_array_index(figure->marks, QsMark, i);
        g_string_append_printf(text, "%.9g %.9g %.9g\n", mark->x, mark->y, mark->x_end);
    }
    const QsHeatMap *map = figure->heat_map;
    double sum = 0;
    for (gsize i = 0; map && i < map->rows * map->columns; i++)
        sum += isfinite(map->values[i]) ? (double)i * map->values[i] : 0;
    g_string_append_printf(text, "%.9g\n", sum);
}

char *qs_test_report_text(const QsReport *report)
{
    g_autofree char *method = qs_report_method_and_accuracy(report);
    GString *text = g_string_new(NULL);
    g_string_printf(text, "%s\n%s\n", report->finding, method ? method : "");
    for (guint i = 0; i < report->warnings->len; i++)
        g_string_append_printf(text, "%s\n", (const char *)report->warnings->pdata[i]);
    for (guint i = 0; i < report->table->len; i++) {
        g_autofree char *row = g_strjoinv("\t", report->table->pdata[i]);
        g_string_append_printf(text, "%s\n", row);
    }
    for (guint i = 0; i < report->actions->len; i++) {
        const QsAction *action = report->actions->pdata[i];
        g_string_append_printf(text, "%s %s\n", action->label, action->copy ? action->copy : "");
    }
    if (report->figure)
        append_figure(text, report->figure);
    return g_string_free(text, FALSE);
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
