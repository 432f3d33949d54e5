// SPDX-License-Identifier: GPL-3.0-or-later
#include "trace/import/plan/plan.h"

#include "trace/import/report.h"
#include "trace/import/table/totals.h"

QsPlan qs_plan_new(const QsImportOptions *options, QsTable *table)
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
