// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/plan/plan.h"

#include "trace/import/options.h"
#include "trace/import/report.h"
#include "trace/import/table/totals.h"

/* In a log that mixes services, those of the chosen one may be written in another way. */
static void fit_to_filter(QsPlan *plan, QsTable *table)
{
    const char *wanted = plan->options->values[QS_IMPORT_FILTER_VALUE];
    int column;
    if (!wanted || !table->dialect.reader ||
        !qs_import_options_column(plan->options, QS_IMPORT_FILTER_COLUMN, table, plan->report,
                                  &column, NULL) ||
        column < 0)
        return;
    g_autoptr(GArray) rows = g_array_new(FALSE, FALSE, sizeof(QsSampleRow));
    for (guint i = 0; i < table->rows->len; i++)
        if (qs_cell_is(qs_table_cell(table, i, column), wanted))
            g_array_append_vals(rows, qs_row_at(table->rows, i), 1);
    if (rows->len == 0 || !plan->format.known)
        return;
    for (guint i = 0; i < table->width; i++)
        table->profiles[i] = qs_profile_column(rows, table->width, i);
    plan->format = qs_format_recognise(table);
    qs_import_report_free(plan->report);
    plan->report = qs_report_for_table(table, &plan->format);
}

QsPlan qs_plan_new(const QsImportOptions *options, QsTable *table, gboolean by_totals)
{
    QsPlan plan = {options,
                   table,
                   qs_format_recognise(table),
                   .filter_column = -1,
                   .group_column = -1,
                   .waits = {-1, -1, -1},
                   .unit_column = -1};
    for (QsRole role = 0; role < QS_N_ROLES; role++)
        plan.columns[role] = -1;
    plan.report = qs_report_for_table(table, &plan.format);
    fit_to_filter(&plan, table);
    /* A proxy that answers by itself, or passes on a connection, has only its own time. */
    int *columns = plan.format.columns;
    if (columns[QS_ROLE_TOTAL] >= 0 && (by_totals || columns[QS_ROLE_DURATION] < 0)) {
        columns[QS_ROLE_DURATION] = columns[QS_ROLE_TOTAL];
        columns[QS_ROLE_TOTAL] = plan.format.waits[0] = -1;
    }
    return plan;
}

gboolean qs_plan_make(QsPlan *plan, GError **error)
{
    if (!qs_plan_roles(plan, error))
        return FALSE;
    qs_plan_units(plan);
    qs_plan_trim_roles(plan);
    if (!qs_plan_confirm_units(plan, error))
        return FALSE;
    plan->may_have_totals = !plan->table->dialect.reader && qs_may_have_totals(plan->table);
    plan->has_visits = qs_plan_has(plan, QS_ROLE_SERVER) || qs_plan_has(plan, QS_ROLE_TOTAL) ||
                       qs_plan_has_delays(plan);
    return TRUE;
}

QsRole qs_plan_arrival_source(const QsPlan *plan)
{
    QsRole role = QS_ROLE_ARRIVAL;
    while (role <= QS_ROLE_END && !qs_plan_has(plan, role))
        role++;
    return role <= QS_ROLE_END ? role : QS_N_ROLES;
}

gboolean qs_plan_has_whole_seconds(const QsPlan *plan)
{
    const QsRole source = qs_plan_arrival_source(plan);
    const QsProfile *profile = source < QS_N_ROLES ? qs_plan_profile(plan, source) : NULL;
    return profile && !profile->has_fraction &&
           (profile->kind == QS_KIND_DATE || profile->kind == QS_KIND_CLOCK ||
            qs_profile_epoch_unit(profile) == QS_UNIT_S);
}
