// SPDX-License-Identifier: GPL-3.0-or-later
#include "cli/load-rows.h"

#include <glib/gi18n.h>

gboolean qs_add_load_rows(const QsArguments *arguments, const GArray *loads,
                          const QsChoice *columns, gsize n_columns, QsSweepPoint point,
                          gconstpointer data, QsOutput *output, GError **error)
{
    const QsSweepPlan plan = {.lines = 1,
                              .length = loads->len,
                              .width = n_columns,
                              .x = (const double *)loads->data,
                              .point = point,
                              .data = data};
    const QsWork *work = qs_arguments_work(arguments);
    g_autoptr(QsSweep) sweep = qs_sweep_run(&plan, work, error);
    if (!sweep)
        return FALSE;

    gsize failed = 0;
    for (gsize i = 0; i < sweep->length; i++) {
        QsOutput *row = qs_output_row(output);
        qs_output_number(row, "load", _("Load"), sweep->x[i]);
        for (gsize j = 0; j < n_columns; j++)
            qs_output_number(row, columns[j].key, _(columns[j].label),
                             qs_sweep_values(sweep, 0, i)[j]);
        qs_output_text(row, "failure", NULL, sweep->failures[i]);
        qs_output_warn(output, sweep->failures[i]);
        failed += sweep->failures[i] != NULL;
    }
    /* A sweep keeps only a failure's words, and the exit code needs its kind. */
    g_autofree double *values = g_new(double, n_columns);
    return failed < sweep->length || point(0, sweep->x[0], values, data, work, error);
}
