// SPDX-License-Identifier: GPL-3.0-or-later
/* queuescope-cli tolerance: the overhead that late binding can afford, load by load. */
#include "cli/load-rows.h"
#include "study/common/comparison.h"

#include <glib/gi18n.h>

static const QsFlag flags[] = {QS_LOADS_FLAGS, {0}};

static const QsChoice columns[QS_TOLERATED_COUNT] = {
    [QS_TOLERATED_OVERHEAD] = {"overhead", N_("Tolerable overhead")},
    [QS_TOLERATED_SHARE] = {"share", N_("Share of the mean job")},
    [QS_TOLERATED_ERROR] = {"error_estimate", N_("Relative error")},
};

static gboolean tolerate_at(gsize line, double load, double *values, gconstpointer data,
                            const QsWork *work, GError **error)
{
    QsScenario scenario = *(const QsScenario *)data;
    scenario.load = load;
    return qs_tolerate(&scenario, values, work, error);
}

static gboolean run(QsArguments *arguments, QsOutput *output, GError **error)
{
    QsScenario scenario;
    g_autoptr(GArray) loads = qs_arguments_loads(arguments, error);
    if (!loads || !qs_arguments_scenario(arguments, &scenario, error))
        return FALSE;
    qs_output_text(output, "method_name", _("Method"), _(QS_TOLERANCE_METHOD));
    return qs_add_load_rows(arguments, loads, columns, G_N_ELEMENTS(columns), tolerate_at,
                            &scenario, output, error);
}

const QsCommand qs_tolerance_command = {
    .name = "tolerance",
    .summary = N_("The largest overhead at which late binding still wins, over loads"),
    .takes = QS_TAKES("size", "d"),
    .flags = flags,
    .run = run,
};
