// SPDX-License-Identifier: GPL-3.0-or-later
#include "study/report.h"

#include <glib/gi18n.h>

static void action_free(gpointer data)
{
    QsAction *action = data;
    g_free(action->label);
    g_clear_pointer(&action->changes, g_variant_unref);
    g_free(action->copy);
    g_free(action);
}

QsReport *qs_report_new(void)
{
    QsReport *report = g_atomic_rc_box_new0(QsReport);
    report->warnings = g_ptr_array_new_with_free_func(g_free);
    report->table = g_ptr_array_new_with_free_func((GDestroyNotify)g_strfreev);
    report->actions = g_ptr_array_new_with_free_func(action_free);
    return report;
}

static void clear(gpointer box)
{
    QsReport *report = box;
    g_free(report->finding);
    g_free(report->method);
    g_free(report->accuracy);
    g_ptr_array_unref(report->warnings);
    g_clear_pointer(&report->figure, qs_figure_unref);
    g_ptr_array_unref(report->table);
    g_ptr_array_unref(report->actions);
    g_clear_pointer(&report->kept, qs_kept_result_unref);
    g_clear_pointer(&report->computed, qs_computed_unref);
}

QS_DEFINE_SHARED(QsReport, qs_report, clear)

char *qs_report_method_and_accuracy(const QsReport *report)
{
    return report->method ? g_strjoin(" ", report->method, report->accuracy, NULL)
                          : g_strdup(report->accuracy);
}

void qs_report_add_row(QsReport *report, const char *name)
{
    g_ptr_array_add(report->table, g_new0(char *, 1));
    qs_report_add_cell(report, name);
}

void qs_report_add_cell(QsReport *report, const char *text)
{
    qs_report_take_cell(report, g_strdup(text ? text : ""));
}

void qs_report_add_cells(QsReport *report, ...)
{
    va_list texts;
    va_start(texts, report);
    for (const char *text; (text = va_arg(texts, const char *));)
        qs_report_add_cell(report, text);
    va_end(texts);
}

void qs_report_take_cell(QsReport *report, char *text)
{
    gpointer *last = &report->table->pdata[report->table->len - 1];
    const guint length = g_strv_length(*last);
    char **row = *last = g_renew(char *, *last, length + 2);
    row[length] = text;
    row[length + 1] = NULL;
}

QsAction *qs_report_add_action(QsReport *report, const char *label, GVariant *changes)
{
    QsAction *action = g_new(QsAction, 1);
    *action = (QsAction){.label = g_strdup(label),
                         .changes = changes ? g_variant_ref_sink(changes) : NULL,
                         .row = -1};
    g_ptr_array_add(report->actions, action);
    return action;
}

void qs_report_offer_setting(QsReport *report, char *setting, int row, gboolean suggested)
{
    if (!setting)
        return;
    QsAction *action = qs_report_add_action(report, _("Copy Setting"), NULL);
    action->copy = setting;
    action->row = row;
    action->suggested = suggested;
}
