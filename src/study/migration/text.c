// SPDX-License-Identifier: GPL-3.0-or-later
/* The finding and the table of the Steal or Share study. */
#include "study/migration/migration.h"

#include "study/common/format.h"
#include "study/common/method-list.h"

#include <glib/gi18n.h>
#include <math.h>

#define DIGITS 3
#define TABLE_DIGITS 4

static char *state_finding(const QsProject *project, const QsMigrationNumbers *numbers,
                           const QsMigrationAnswer *answer)
{
    const QsMigration migration = qs_project_scenario(project).migration;
    const double steal = answer->solutions[QS_SIDE_STEAL]->mean_response;
    const double share = answer->solutions[QS_SIDE_SHARE]->mean_response;
    g_autofree char *load = qs_format_load(answer->scenario.load);
    g_autofree char *stealing = qs_format_time(steal, DIGITS);
    g_autofree char *sharing = qs_format_time(share, DIGITS);
    g_autofree char *crossover = qs_format_load(numbers->crossover.load);

    if (migration.probe_limit > 0) {
        g_autofree char *steal_spent =
            qs_format_number(answer->solutions[QS_SIDE_STEAL]->probes_spent, DIGITS);
        g_autofree char *share_spent =
            qs_format_number(answer->solutions[QS_SIDE_SHARE]->probes_spent, DIGITS);
        return g_strdup_printf(_("At load %s, stealing gives a mean response of %s at a probe rate "
                                 "of %s, and sharing %s at a rate of %s."),
                               load, stealing, steal_spent, sharing, share_spent);
    }
    if (isinf(steal) && isinf(share))
        return g_strdup_printf(
            _("At load %s, the mean response is infinite under both stealing and sharing."), load);
    if (isinf(steal))
        return g_strdup_printf(_("At load %s, sharing wins, with a mean response of %s; under "
                                 "stealing it is infinite."),
                               load, sharing);
    if (isinf(share))
        return g_strdup_printf(_("At load %s, stealing wins, with a mean response of %s; under "
                                 "sharing it is infinite."),
                               load, stealing);
    if (migration.probe_rate == 0)
        return g_strdup_printf(
            _("With no probes no job moves, and the mean response at load %s is %s."), load,
            stealing);
    if (strcmp(stealing, sharing) == 0)
        return g_strdup_printf(_("At load %s, both give a mean response of about %s; sharing wins "
                                 "below a load of %s, and stealing above."),
                               load, stealing, crossover);
    if (steal < share)
        return g_strdup_printf(_("At load %s, stealing wins, with a mean response of %s against "
                                 "%s; sharing wins below a load of %s."),
                               load, stealing, sharing, crossover);
    return g_strdup_printf(_("At load %s, sharing wins, with a mean response of %s against %s; "
                             "stealing wins above a load of %s."),
                           load, sharing, stealing, crossover);
}

static void add_row(QsReport *report, const char *name, const QsSolution *solution, double typical)
{
    qs_report_add_row(report, name);
    qs_report_take_cell(report,
                        qs_format_time_like(solution->mean_response, typical, TABLE_DIGITS));
    qs_report_take_cell(report, qs_format_time_like(solution->mean_wait, typical, TABLE_DIGITS));
    qs_report_take_cell(report, qs_format_number(solution->mean_queue, TABLE_DIGITS));
    qs_report_take_cell(report, qs_format_number(fmax(solution->probes_spent, 0), TABLE_DIGITS));
}

static void describe_method(const QsMigrationNumbers *numbers, const QsMigrationAnswer *answer,
                            QsReport *report)
{
    g_autoptr(QsMethodList) methods = qs_method_list_new();
    for (int side = 0; side < QS_N_SIDES; side++)
        qs_method_list_add(methods, answer->solutions[side]->method,
                           answer->solutions[side]->error_estimate);
    if (numbers->sweep)
        qs_method_list_add(methods, NULL, qs_sweep_largest(numbers->sweep, QS_MIGRATION_ERROR));
    qs_method_list_describe(methods, report);
}

void qs_migration_describe(const QsProject *project, const QsMigrationNumbers *numbers,
                           const QsMigrationAnswer *answer, QsReport *report)
{
    const double typical = qs_size_mean(answer->scenario.size);

    report->finding = state_finding(project, numbers, answer);
    describe_method(numbers, answer, report);
    qs_report_add_load_heading(report, project);
    qs_report_add_cells(report, _("Mean response"), _("Mean wait"), _("Jobs per server"),
                        _("Probe rate"), NULL);
    for (QsSide side = 0; side < QS_N_SIDES; side++)
        add_row(report, _(qs_side_policy(side)->label), answer->solutions[side], typical);
    add_row(report, _("Neither"), answer->unmoved, typical);
}
