// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/command.h"

#include "study/migration/solve.h"

#include <glib/gi18n.h>

static const QsFlag flags[] = {
    {"probe-rate", "R", N_("Probes that a server may send per mean job size")},
    {0},
};

static gboolean run(QsArguments *arguments, QsOutput *output, GError **error)
{
    double probe_rate = 0;
    QsScenario scenario;
    if (!qs_arguments_require(arguments, "probe-rate", error) ||
        !qs_arguments_number(arguments, "probe-rate", 0, QS_MAX_PROBE_RATE, &probe_rate, error) ||
        !qs_arguments_scenario(arguments, &scenario, error))
        return FALSE;

    const QsWork *work = qs_arguments_work(arguments);
    g_autoptr(GPtrArray) warnings = g_ptr_array_new_with_free_func(g_free);
    g_autoptr(QsSize) size = qs_migration_size(scenario.size, warnings, work, error);
    QsCrossover crossover;
    if (!size || !qs_migration_crossover(size, probe_rate, &crossover, work, error))
        return FALSE;

    qs_output_number(output, "load", _("Sharing wins below a load of"), crossover.load);
    qs_output_number(output, "bound", _("It wins for any job sizes below"),
                     qs_migration_sharing_bound(probe_rate));
    qs_output_text(output, "method", NULL, crossover.method->key);
    qs_output_text(output, "method_name", _("Method"), _(crossover.method->label));
    qs_output_number(output, "error_estimate", _("Estimated relative error"),
                     qs_migration_crossover_error(scenario.size, size, &crossover));
    qs_output_warn_all(output, warnings);
    if (probe_rate == 0)
        qs_output_warn(output, _("With no probes the two are the same. This load is the limit as "
                                 "the probe rate falls to 0."));
    return TRUE;
}

const QsCommand qs_crossover_command = {
    .name = "crossover",
    .summary = N_("Find the load below which work sharing beats work stealing"),
    .takes = QS_TAKES_SIZE,
    .flags = flags,
    .run = run,
};
