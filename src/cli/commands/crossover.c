// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/command.h"

#include "solver/migration/migration.h"

#include <glib/gi18n.h>

static gboolean run(QsArguments *arguments, QsOutput *output, GError **error)
{
    QsScenario scenario;
    QsCrossover crossover;
    if (!qs_arguments_require(arguments, "probe-rate", error) ||
        !qs_arguments_scenario(arguments, &scenario, error) ||
        !qs_migration_crossover(&scenario, &crossover, qs_arguments_work(arguments), error))
        return FALSE;

    qs_output_number(output, "load", _("Sharing wins below a load of"), crossover.load);
    qs_output_number(output, "bound", _("It wins for any job sizes below"),
                     qs_migration_sharing_bound(scenario.migration.probe_rate));
    qs_output_method(output, crossover.method);
    qs_output_number(output, "error_estimate", _("Estimated relative error"),
                     crossover.error_estimate);
    if (scenario.migration.probe_rate == 0)
        qs_output_warn(output, _("With no probes the two are the same. This load is the limit as "
                                 "the probe rate falls to 0."));
    return TRUE;
}

const QsCommand qs_crossover_command = {
    .name = "crossover",
    .summary = N_("Find the load below which work sharing beats work stealing"),
    .takes = QS_TAKES("size", "migration.probe-rate"),
    .run = run,
};
